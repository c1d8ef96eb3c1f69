#include "cli/study.h"

#include "base/memory.h"
#include "cli/files.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

typedef struct value_list {
  char *text, **items;
  size_t count;
} value_list;

static value_list split_values(const prm_node *key) {
  value_list values = {new_text("%s", key->value), allocate(STUDY_MAX_CASES, sizeof(char *)), 0};

  char *rest = values.text;
  while (rest && values.count < STUDY_MAX_CASES) {
    char *item = next_item(&rest, list_separator(key));
    if (*item) values.items[values.count++] = unquote(item);
  }
  if (rest) prm_error(key, "a study may have at most %d values", STUDY_MAX_CASES);
  check_list(key);
  if (values.count == 0) prm_error(key, "there are no values");
  return values;
}

/* The key to vary, or NULL for a single run. */
static const prm_node *find_study(prm_document *document) {
  const prm_node *vary = prm_find(&document->root, "Study/Vary");
  const char *values = prm_word(&document->root, "Study/Values");
  if (vary && (!vary->value || !*vary->value)) return NULL;
  if (!vary != !values)
    prm_error(prm_find(&document->root, "Study"), "a study needs both 'Vary' and 'Values'");
  if (!vary || !values) return NULL;
  if (starts_with(vary->value, "Study/")) prm_error(vary, "a study cannot vary itself");
  const prm_node *target = prm_find(&document->root, vary->value);
  return target && target->value && !target->place.line ? NULL : vary; /* --set pins it */
}

static char *case_folder(const study *runs, const char *label) {
  text_buffer name = {0};
  add_plain_name(label, ".-", &name);
  char *folder = new_text("%s/%.100s", runs->folder, text_string(&name));
  for (size_t i = 0; i < runs->count; i++) {
    if (strcmp(runs->cases[i].folder, folder) != 0) continue;
    free(folder);
    folder = new_text("%s/%.100s~%zu", runs->folder, text_string(&name), runs->count + 1);
  }
  text_free(&name);
  return folder;
}

static void add_varied_case(const command_line *line, const char *path, const char *value,
                            prm_place place, study *runs) {
  bool readable;
  prm_document *document = command_line_read(line, &readable);
  place.file = prm_keep_name(document, place.file);
  const prm_node *varied = prm_set(&document->root, path, value, place);
  char *label = new_text("%s = %s", varied ? varied->name : "", value);
  runs->cases[runs->count] =
      (study_case){.document = document, .label = label, .folder = case_folder(runs, label)};
  runs->count++;
}

bool study_load(const command_line *line, const key_row *schema,
                void (*read_case)(prm_document *document, void *context), void *context,
                study *runs) {
  bool readable;
  prm_document *base = command_line_read(line, &readable);
  const prm_node *vary = readable ? find_study(base) : NULL;
  const prm_node *list = prm_find(&base->root, "Study/Values");
  const value_list values = vary ? split_values(list) : (value_list){0};
  *runs =
      (study){allocate(values.count + 1, sizeof(study_case)), 0, values.count > 0, line->output};
  for (size_t i = 0; i < values.count; i++)
    add_varied_case(line, vary->value, values.items[i], list->place, runs);
  if (!runs->varies)
    runs->cases[runs->count++] = (study_case){
        .document = base, .label = new_text("%s", ""), .folder = new_text("%s", line->output)};

  text_buffer printed = {0};
  bool mistaken = print_mistakes(base, &printed);
  for (size_t i = 0; readable && i < runs->count && printed.length < 8000; i++) {
    prm_document *document = runs->cases[i].document;
    schema_check(document, schema);
    prm_remove(prm_find(&document->root, "Study"));
    read_case(document, context);
    if (vary && runs->varies) {
      runs->cases[i].varied = prm_find(&document->root, vary->value);
      if (!runs->cases[i].varied && !document->error_count)
        prm_error_at(document, vary->place, "Study/Vary: '%s' has no effect here", vary->value);
    }
    mistaken |= print_mistakes(document, &printed);
  }
  if (runs->varies) prm_destroy(base);
  text_free(&printed);
  free(values.text);
  free(values.items);
  return !mistaken;
}

void study_free(study *runs) {
  for (study_case *each = runs->cases; each < runs->cases + runs->count; each++) {
    prm_destroy(each->document);
    table_free(&each->last_row);
    free(each->label);
    free(each->folder);
  }
  free(runs->cases);
}

bool study_begin_case(const study_case *each, const char *input_file) {
  if (!make_folders(each->folder)) return false;
  if (is_same_file(input_file, each->folder, "parameters.prm")) return true;
  text_buffer text = {0};
  text_add(&text, "# The input as resolved, with includes, overrides and defaults.\n");
  prm_write(&each->document->root, &text);
  return save_text(each->folder, "parameters.prm", &text);
}

/* The unit of the varied values; NULL unless they are all numbers of one dimension. */
static const char *varied_unit(const study *runs) {
  for (const study_case *each = runs->cases; each < runs->cases + runs->count; each++)
    if (!each->varied || !each->varied->unit ||
        strcmp(each->varied->unit, runs->cases[0].varied->unit) != 0)
      return NULL;
  return runs->cases[0].varied->unit;
}

static void add_study_row(const study *runs, const study_case *each, bool numeric,
                          const table *columns, text_buffer *text) {
  if (numeric)
    text_add(text, CSV_NUMBER, each->varied->number);
  else
    csv_add_text(each->varied->value, text);
  for (size_t column = 0; column < columns->column_count; column++) {
    const size_t own = table_find(&each->last_row, columns->names[column]);
    text_add(text, ",");
    if (own < each->last_row.column_count && each->last_row.row_count &&
        !isnan(table_row(&each->last_row, 0)[own]))
      text_add(text, CSV_NUMBER, table_row(&each->last_row, 0)[own]);
  }
  text_add(text, ",%d,", each->completed);
  csv_add_text(each->folder + strlen(runs->folder) + 1, text);
  text_add(text, "\n");
}

bool study_record(study *runs, size_t index, const table *results, bool completed) {
  study_case *each = runs->cases + index;
  each->completed = completed;
  for (size_t column = 0; column < results->column_count; column++)
    table_add_column(&each->last_row, results->names[column]);
  if (results->row_count)
    memcpy(table_add_row(&each->last_row), table_row(results, results->row_count - 1),
           results->column_count * sizeof(double));
  /* A long study is written now and then, so that the work does not grow with its square. */
  if (!runs->varies || (index >= 100 && index % 100 && index + 1 < runs->count)) return true;
  const table *first = &runs->cases[0].last_row;
  const char *unit = varied_unit(runs);
  table columns = {0};
  text_buffer name = {0}, text = {0};
  add_column_name(each->varied->name, unit ? unit : "", &name);
  csv_add_text(text_string(&name), &text);
  for (size_t column = 0; column < first->column_count; column++) {
    if (!strcmp(first->names[column], text_string(&name))) continue; /* no name stands twice */
    table_add_column(&columns, first->names[column]);
    text_add(&text, ",");
    csv_add_text(first->names[column], &text);
  }
  text_add(&text, ",completed,folder\n");
  for (size_t i = 0; i <= index; i++)
    add_study_row(runs, runs->cases + i, unit != NULL, &columns, &text);
  table_free(&columns);
  text_free(&name);
  return save_text(runs->folder, "study.csv", &text);
}

bool study_is_shown(const study *runs, size_t index, size_t limit) {
  return index % (1 + (runs->count - 1) / limit) == 0 || index + 1 == runs->count;
}

bool study_axis(const study *runs, double *values, text_buffer *label) {
  const char *unit = NULL;
  bool one_unit = true;
  const char *common = varied_unit(runs);
  if (!common) return false;
  for (size_t i = 0; i < runs->count; i++) {
    const prm_node *key = runs->cases[i].varied;
    const char *typed = key->value + scan_number(key->value, values + i);
    typed += strspn(typed, " \t");
    if (!*typed) typed = common;
    one_unit &= !unit || names_equal(unit, typed);
    unit = typed;
  }
  if (!unit || !one_unit) unit = common;
  for (size_t i = 0; !one_unit && i < runs->count; i++) values[i] = runs->cases[i].varied->number;
  text_add(label, *unit ? "%s (%s)" : "%s%s", runs->cases[0].varied->name, unit);
  return true;
}
