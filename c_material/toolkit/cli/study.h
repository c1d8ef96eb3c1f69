/* The runs that one input file asks for: a single one, or one for each value of a `Study`. */
#ifndef SHALE_CLI_STUDY_H
#define SHALE_CLI_STUDY_H

#include "base/table.h"
#include "cli/command_line.h"
#include "keys/schema.h"

enum { STUDY_MAX_CASES = 10000 };

typedef struct study_case {
  prm_document *document;
  const prm_node *varied; /* NULL for a single run */
  char *label;            /* "Dip = 45 deg"; "" for a single run */
  char *folder;
  table last_row; /* for study.csv; set by study_record */
  bool completed;
} study_case;

typedef struct study {
  study_case *cases;
  size_t count;
  bool varies;
  const char *folder;
} study;

/* Reads and checks every case before any runs. `read_case` makes the program's own checks, for
 * cases 0, 1, ... in turn. Returns false after printing all mistakes. Free `runs` in either case.
 */
bool study_load(const command_line *line, const key_row *schema,
                void (*read_case)(prm_document *document, void *context), void *context,
                study *runs);
void study_free(study *runs);

/* Makes the case's folder and writes parameters.prm, the input as resolved. */
bool study_begin_case(const study_case *each, const char *input_file);

/* Keeps the last row of a case's results, and rewrites study.csv. */
bool study_record(study *runs, size_t index, const table *results, bool completed);

/* Whether a case is among about `limit` that stand for a long study in the report. */
bool study_is_shown(const study *runs, size_t index, size_t limit);

/* The varied values as typed, if they are numbers in one unit, and else in SI. `label` receives
 * the name and unit for an axis. False if they are no numbers. */
bool study_axis(const study *runs, double *values, text_buffer *label);

#endif
