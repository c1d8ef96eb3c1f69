#include "data/data_file.h"

#include "base/memory.h"
#include "data/clock.h"
#include "data/layout.h"
#include "data/values.h"
#include "text/units.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

#define DAY 86400.0

typedef struct reader {
  layout found;
  data_file data;
  double factors[DATA_QUANTITIES];
  decimal_marks marks;
  bool clock;        /* times are stamps, not numbers */
  first_field first; /* of a stamp */
  bool durations;    /* stamps count days, so they are elapsed time */
  table stamps;      /* each row's time if dates are month first */
  bool ambiguous;    /* a number was; that is data, not a footer */
  double midnights;
  size_t skipped, first_skipped;
} reader;

static bool PRINTF_LIKE(3) refuse(reader *r, size_t line, const char *format, ...) {
  va_list arguments;
  va_start(arguments, format);
  r->data.error.length = 0;
  text_add_list(&r->data.error, format, arguments);
  va_end(arguments);
  r->data.error_line = line;
  return false;
}

static const char *unit_key(int quantity) {
  if (quantity == DATA_TIME) return "Time unit";
  if (quantity >= DATA_PORE_PRESSURE) return "Pore pressure unit";
  return *QUANTITY_UNITS[quantity] ? "Stress unit" : "Strain unit";
}

/* Looks over all rows once, for their decimal marks and the kind of time. */
static void survey(reader *r) {
  size_t stamps = 0, numbers = 0;
  for (line_cursor line = r->found.body; next_line(&line);) {
    if (line_is_filler(&line)) continue;
    layout_split_row(&r->found, &line);
    const char *time = cell_at(&r->found.row, r->found.columns[DATA_TIME].index);
    stamp parsed;
    const bool is_stamp = stamp_parse(time, "", r->first, &parsed);
    stamps += is_stamp;
    numbers += !is_stamp && is_digit(*time);
    for (int q = is_stamp; q < DATA_QUANTITIES; q++)
      decimal_marks_observe(&r->marks, cell_at(&r->found.row, r->found.columns[q].index));
  }
  r->clock = stamps > numbers;
  r->marks.distrust_points = r->found.separator == ';';
}

static bool settle_column(reader *r, int q, const char *unit_by_hand) {
  const data_column *column = r->found.columns + q;
  const char *name = cell_at(&r->found.header, column->index);
  const char *unit = unit_by_hand ? unit_by_hand : column->parts.unit;
  const size_t line = r->found.body.number - (r->found.units.count > 0);
  if (column->rival != NO_COLUMN)
    return refuse(r, line,
                  "columns %zu ('%.60s') and %zu ('%.60s') both fit; choose with '%s column'",
                  column->index + 1, name, column->rival + 1,
                  cell_at(&r->found.header, column->rival), QUANTITY_NAMES[q]);
  const bool stamped = q == DATA_TIME && r->clock;
  r->data.has[q] = true;
  r->data.named_by_hand[q] = column->named_by_hand;
  r->data.has_unit[q] = *unit || stamped;
  r->factors[q] = !*unit || !strcmp(unit, "1") ? 1 : unit_factor(unit, QUANTITY_UNITS[q]);
  if (r->factors[q] == 0 && !stamped)
    return refuse(r, line, "column %zu ('%.60s'): unknown unit '%.40s' for %s; give it with '%s'",
                  column->index + 1, name, unit, QUANTITY_NAMES[q], unit_key(q));
  text_add(&r->data.notes, "column %zu '%.60s': %s, ", column->index + 1, name, QUANTITY_NAMES[q]);
  if (stamped)
    text_add(&r->data.notes, "as clock stamps\n");
  else if (*unit)
    text_add(&r->data.notes, "in %s\n", unit);
  else
    text_add(&r->data.notes, "with no unit, so taken as %s\n",
             *QUANTITY_UNITS[q] ? QUANTITY_UNITS[q] : "plain strain");
  return true;
}

static void note_unused_columns(reader *r) {
  size_t listed = 0;
  for (size_t i = 0; i < r->found.header.count && listed < 8; i++) {
    bool used = r->clock && i == r->found.date_column;
    for (int q = 0; q < DATA_QUANTITIES; q++) used |= r->found.columns[q].index == i;
    if (!used && *r->found.header.items[i])
      text_add(&r->data.notes, "%s'%.60s'",
               listed++ ? ", " : "not used: ", r->found.header.items[i]);
  }
  if (listed) text_add(&r->data.notes, listed == 8 ? ", ...\n" : "\n");
}

/* A stamp without a date starts a new day when it falls by more than half of one. */
static bool read_stamp(reader *r, const char *cell, double *time, double *month_first) {
  stamp parsed;
  if (!stamp_parse(cell, cell_at(&r->found.row, r->found.date_column), r->first, &parsed))
    return false;
  r->durations |= parsed.is_duration;
  const size_t count = r->data.rows.row_count;
  if (!parsed.has_date && count &&
      parsed.seconds + DAY * (r->midnights + 0.5) < table_row(&r->data.rows, count - 1)[DATA_TIME])
    r->midnights += 1;
  *time = parsed.seconds + DAY * (parsed.has_date ? parsed.days[0] - 730000 : r->midnights);
  *month_first = parsed.has_date ? parsed.seconds + DAY * (parsed.days[1] - 730000) : *time;
  if (parsed.has_date) r->midnights = fmin(parsed.days[0], parsed.days[1]) - 730000;
  return true;
}

static cell_reading read_cell(const reader *r, int q, const char *cell, double *value) {
  const char *unit;
  const cell_reading reading = cell_number(cell, r->marks, value, &unit);
  if (reading != CELL_NUMBER) return reading;
  const double factor = *unit ? unit_factor(unit, QUANTITY_UNITS[q]) : r->factors[q];
  *value *= factor;
  return factor > 0 && isfinite(*value) ? CELL_NUMBER : CELL_TEXT;
}

typedef enum row_kind { ROW_DATA, ROW_EMPTY, ROW_REMARK, ROW_BROKEN } row_kind;

/* A broken row leaves its message in the error, for the case that more data follow it. */
static row_kind read_row(reader *r, size_t line, double *values, double *month_first) {
  const cell_list *row = &r->found.row;
  size_t numbers = 0, faults = 0;
  for (int q = 0; q < DATA_QUANTITIES; q++) {
    const char *cell = cell_at(row, r->found.columns[q].index);
    values[q] = NAN;
    if (cell_is_missing(cell)) continue;
    cell_reading reading = CELL_TEXT;
    if (q != DATA_TIME || !r->clock)
      reading = read_cell(r, q, cell, values + q);
    else if (read_stamp(r, cell, values, month_first))
      reading = CELL_NUMBER;
    numbers += reading != CELL_TEXT;
    r->ambiguous |= reading == CELL_AMBIGUOUS;
    if (reading != CELL_NUMBER && !faults++ && !r->data.error_line)
      refuse(r, 0, "%s: '%.60s' is %s", QUANTITY_NAMES[q], cell,
             reading == CELL_TEXT ? "not a value that can be read"
                                  : "ambiguous; save the file without thousands separators");
  }
  const bool miscounted = r->found.separator == SPLIT_BLANKS
                              ? row->count != r->found.width
                              : r->found.separator == ',' && row->count > r->found.width;
  if (numbers == 0) return faults ? ROW_REMARK : ROW_EMPTY;
  if (!faults && !miscounted) {
    const bool placed = !cell_is_missing(cell_at(row, r->found.columns[r->found.leading].index));
    return placed && numbers > 1 ? ROW_DATA : ROW_EMPTY;
  }
  if (miscounted && !r->data.error_line)
    refuse(r, 0, "this row has %zu cells under %zu headings; %s", row->count, r->found.width,
           r->found.separator == ',' ? "with decimal commas, separate the cells by semicolons"
                                     : "where blanks separate cells, write NaN for an empty one");
  if (!r->data.error_line) r->data.error_line = line;
  return ROW_BROKEN;
}

/* A header may be repeated, as on each page of a print-out, but the columns must not change. */
static const char *changed_heading(const layout *found) {
  const heading first = heading_split(cell_at(&found->row, found->columns[found->leading].index),
                                      QUANTITY_UNITS[found->leading]);
  for (int q = 0; q < DATA_QUANTITIES && heading_score(&first, found->leading) > 1; q++) {
    const char *cell = cell_at(&found->row, found->columns[q].index);
    if (*cell && !names_equal(cell, cell_at(&found->header, found->columns[q].index)) &&
        !names_equal(cell, cell_at(&found->units, found->columns[q].index)))
      return cell;
  }
  return NULL;
}

static bool read_rows(reader *r) {
  char changed[MAX_HEADING] = "";
  size_t changed_line = 0;
  size_t broken = 0;
  for (line_cursor line = r->found.body; next_line(&line);) {
    if (line_is_filler(&line)) continue;
    layout_split_row(&r->found, &line);
    double values[DATA_QUANTITIES], month_first = 0;
    const row_kind kind = read_row(r, line.number, values, &month_first);
    if (kind == ROW_REMARK && r->data.rows.row_count && changed_heading(&r->found)) {
      format_into(changed, sizeof changed, "%s", changed_heading(&r->found));
      changed_line = line.number;
    }
    if (kind != ROW_DATA) {
      broken += kind == ROW_BROKEN;
      if (!r->skipped++) r->first_skipped = line.number;
      continue;
    }
    if (broken) return false;
    if (changed_line)
      return refuse(r, changed_line,
                    "a table with another heading, '%s', starts here; give it a file of its own",
                    changed);
    memcpy(table_add_row(&r->data.rows), values, sizeof values);
    if (r->clock) *table_add_row(&r->stamps) = month_first;
  }
  if (r->ambiguous || broken >= r->data.rows.row_count || broken > 20) /* not a footer */
    return broken ? false : refuse(r, 0, "there are no rows with both a time and a value");
  if (broken)
    text_add(&r->data.warnings, "line %zu and what follows is taken as a footer (%s)\n",
             r->data.error_line, text_string(&r->data.error));
  text_free(&r->data.error);
  r->data.error_line = 0;
  return true;
}

/* The sum of the jumps; the right order of day and month gives the smaller. NaN if it fails. */
static double wandering(const double *times, size_t stride, size_t count) {
  double sum = 0 * times[0];
  for (size_t i = 1; i < count; i++) sum += fabs(times[i * stride] - times[(i - 1) * stride]);
  return sum;
}

static bool settle_clock(reader *r) {
  table *rows = &r->data.rows;
  const double day_first = wandering(rows->values, DATA_QUANTITIES, rows->row_count);
  const double month_first = wandering(r->stamps.values, 1, rows->row_count);
  if (isnan(day_first) && isnan(month_first))
    return refuse(r, 0, "the dates are neither all day first nor all month first");
  const bool swap = isnan(day_first) || month_first < day_first;
  if (!(day_first == month_first))
    text_add(&r->data.notes, "dates are read %s first\n", swap ? "month" : "day");
  const char *name = r->found.columns[DATA_TIME].parts.name;
  const double first = swap ? r->stamps.values[0] : rows->values[0];
  const bool said_so =
      r->durations || starts_with(name, "elapsed") || starts_with(name, "duration");
  /* A wall clock seldom starts within ten minutes of midnight. */
  const bool elapsed = fabs(first) < (said_so ? 1e6 : 600);
  if (elapsed && !said_so && first >= 60)
    text_add(&r->data.warnings,
             "the first stamp is taken as %g s into the test; if it is a time of day, set "
             "'Start time' to %g s\n",
             first, first);
  r->data.clock_start = elapsed ? NAN : first;
  for (size_t i = 0; i < rows->row_count; i++) {
    double *time = table_row(rows, i) + DATA_TIME;
    *time = (swap ? r->stamps.values[i] : *time) - (elapsed ? 0 : first);
  }
  text_add(&r->data.notes, elapsed ? "the stamps are taken as elapsed time\n"
                                   : "time counts from the test's first stamp\n");
  return true;
}

static bool check_values(reader *r) {
  if (!data_check_values(&r->data, r->factors)) return false;
  if (r->marks.commas) text_add(&r->data.notes, ", with decimal commas");
  if (r->skipped)
    text_add(&r->data.notes, "; %zu without data passed over, from line %zu", r->skipped,
             r->first_skipped);
  text_add(&r->data.notes, "\n");
  return true;
}

static bool explain_missing_table(reader *r, const char *text) {
  const empty_column *empty = &r->found.empty;
  if (empty->line)
    return refuse(r, empty->line,
                  "column %zu ('%.60s') holds no numbers; it is empty, or the rows are separated "
                  "differently from the header",
                  empty->index + 1, empty->name);
  line_cursor line = {text, 0, 0}, header = line;
  while (next_line(&line) && !is_digit(line.start[strspn(line.start, " \t\"-")]))
    if (!line_is_filler(&line) && *line.start != '[') header = line;
  return refuse(
      r, header.number,
      "found no header with a time and a strain or stress above rows of numbers%s%.*s%s. "
      "Name the columns with 'Time column', 'Axial strain column' and so on; where blanks "
      "separate cells, every row needs one for each heading. Only a test that records one ramp of "
      "'Axial strain' can do without a time",
      header.number ? ", only '" : "", header.length < 200 ? (int)header.length : 200, header.start,
      header.number ? "'" : "");
}

static bool read_table(reader *r, const char *text, const data_options *options) {
  if (!layout_find(text, options, &r->found)) return explain_missing_table(r, text);
  const char *time_unit = options->units[DATA_TIME];
  r->first = stamp_first_field(time_unit ? time_unit : r->found.columns[DATA_TIME].parts.unit);
  survey(r);
  for (int q = 0; q < DATA_QUANTITIES; q++)
    if (r->found.columns[q].index != NO_COLUMN && !settle_column(r, q, options->units[q]))
      return false;
  note_unused_columns(r);
  return read_rows(r) && (!r->clock || settle_clock(r)) && check_values(r);
}

data_file data_file_parse(const char *text, const data_options *options) {
  reader *r = allocate(1, sizeof *r);
  r->data.rows.column_count = DATA_QUANTITIES;
  r->stamps.column_count = 1;
  r->data.clock_start = NAN;
  if (!read_table(r, text, options)) table_free(&r->data.rows);
  const data_file data = r->data;
  layout_free(&r->found);
  table_free(&r->stamps);
  free(r);
  return data;
}

void data_file_free(data_file *data) {
  table_free(&data->rows);
  text_free(&data->notes);
  text_free(&data->warnings);
  text_free(&data->error);
}
