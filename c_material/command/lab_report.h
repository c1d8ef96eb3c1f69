#ifndef SHALE_COMMAND_LAB_REPORT_H
#define SHALE_COMMAND_LAB_REPORT_H

#include "cli/study.h"
#include "lab/lab_table.h"

typedef struct lab_case {
  shale_material *material;
  protocol test;
  table rows;           /* empty if a long study left this case out of the plots */
  text_buffer warnings; /* a line each, with the cause of a failure */
  bool failed;
} lab_case;

bool lab_report(const char *input_file, const study *runs, const lab_case *cases);

#endif
