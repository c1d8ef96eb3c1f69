#include "base/memory.h"
#include "cli/console.h"
#include "cli/files.h"
#include "command/commands.h"
#include "command/lab_input.h"
#include "command/lab_report.h"
#include "lab/sample.h"
#include "report/page.h"
#include "text/material_block.h"

#include <math.h>
#include <stdlib.h>

typedef struct case_list {
  lab_case *cases;
  size_t count;
} case_list;

static void read_case(prm_document *document, void *context) {
  case_list *list = context;
  list->cases = resize(list->cases, list->count + 1, sizeof(lab_case));
  lab_case *each = list->cases + list->count++;
  *each = (lab_case){.material = material_block_read(&document->root, BARE_MUST_BE_PASCALS)};
  each->test = protocol_read(document, each->material);
  if (document->error_count) return;
  sample core;
  if (!sample_start(&core, each->material, &each->test))
    prm_error(prm_find(&document->root, "Material"), "%s; see 'Sample/Initial stress'",
              shale_last_error());
  sample_free(&core);
}

static double largest_in(const table *rows, size_t column) {
  double largest = 0;
  for (size_t i = 0; i < rows->row_count; i++)
    largest = fmax(largest, fabs(table_row(rows, i)[column]));
  return largest;
}

/* On the terminal and in the report. Takes over `words`. */
static void tell(void (*print)(const char *, ...), const char *label, char *words, lab_case *each) {
  print("%s%s%s", label, *label ? ": " : "", words);
  text_add(&each->warnings, "%s%s%s\n", label, *label ? ": " : "", words);
  free(words);
}

static void warn_of_limits(const char *label, lab_case *each) {
  const double small_strain = 0.05;
  const double strong_shale = 150e6;   /* a differential stress that few shales carry unconfined */
  const double gain_with_pressure = 3; /* that of a friction angle of 37 degrees */
  const table *rows = &each->rows;
  if (fmax(largest_in(rows, LAB_AXIAL_STRAIN),
           fmax(largest_in(rows, LAB_STRAIN_X), largest_in(rows, LAB_STRAIN_Y))) > small_strain)
    tell(print_warning, label, new_text("strains pass 5 %%, and the model assumes small ones"),
         each);
  const size_t pore = table_find(rows, LAB_PORE_PRESSURE);
  for (size_t i = 0; pore < rows->column_count && i < rows->row_count; i++) {
    const double *row = table_row(rows, i), rounding = 1; /* Pa */
    if (row[pore] > -rounding) continue;
    tell(print_warning, label,
         new_text("the pore pressure falls below zero at %s. The model lets the fluid carry "
                  "tension, where real fluid may cavitate; raise the back pressure",
                  time_in_words(row[LAB_TIME]).words),
         each);
    break;
  }
  const double carried = largest_in(rows, LAB_DIFFERENTIAL);
  const char *layer = elastic_layer_of(each->material);
  if (layer && carried > strong_shale + gain_with_pressure * largest_in(rows, LAB_CONFINING))
    tell(print_warning, label,
         new_text("the sample carries a differential stress of %.4g MPa, but that is no strength: "
                  "'%s' is elastic, and an elastic layer never fails. Give it 'Law = "
                  "drucker-prager' to let it break",
                  carried / 1e6, layer),
         each);
}

/* False if the results could not be written. */
static bool run_case(const char *input_file, study *runs, size_t index, lab_case *each) {
  const study_case *where = runs->cases + index;
  if (!study_begin_case(where, input_file)) return false;
  trace result = simulate(each->material, &each->test, true);
  each->failed = result.end != TRACE_COMPLETE;
  if (each->failed)
    tell(print_error, where->label, describe_end(&result, &each->test), each);
  else if (result.error > each->test.tolerance)
    tell(print_warning, where->label,
         new_text("automatic steps reached an estimated error of %.2g, not the tolerance %g; "
                  "the response may have a sudden drop",
                  result.error, each->test.tolerance),
         each);
  each->rows = lab_table(&result, each->material, &each->test);
  if (!each->failed) {
    const double *last = table_row(&each->rows, each->rows.row_count - 1);
    say("%s%safter %s, axial strain %.6g, lateral strain %.6g, axial stress %.6g MPa (%zu steps)",
        where->label, *where->label ? ": " : "", time_in_words(last[LAB_TIME]).words,
        last[LAB_AXIAL_STRAIN], last[LAB_LATERAL_STRAIN], last[LAB_AXIAL_STRESS] / 1e6,
        result.rows.row_count - each->test.stage_count);
  }
  warn_of_limits(where->label, each);
  table_free(&result.rows);
  const bool saved = table_save(&each->rows, where->folder, "lab.csv") &&
                     study_record(runs, index, &each->rows, !each->failed);
  if (!study_is_shown(runs, index, 40)) table_free(&each->rows);
  return saved;
}

static int run_all(const char *input_file, study *runs, lab_case *cases) {
  bool completed = true;
  for (size_t i = 0; i < runs->count; i++) {
    if (!run_case(input_file, runs, i, cases + i)) return EXIT_RUN_FAILED;
    completed &= !cases[i].failed;
  }
  if (!lab_report(input_file, runs, cases)) return EXIT_RUN_FAILED;
  say("Report: %s/report.html", runs->folder);
  return completed ? 0 : EXIT_RUN_FAILED;
}

int lab_command(const command_line *line) {
  case_list list = {0};
  study runs;
  const int status = study_load(line, LAB_KEYS, read_case, &list, &runs)
                         ? run_all(line->file, &runs, list.cases)
                         : EXIT_BAD_INPUT;
  for (size_t i = 0; i < list.count; i++) {
    shale_material_destroy(list.cases[i].material);
    protocol_free(&list.cases[i].test);
    table_free(&list.cases[i].rows);
    text_free(&list.cases[i].warnings);
  }
  free(list.cases);
  study_free(&runs);
  return status;
}
