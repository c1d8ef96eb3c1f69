#include "data/layout.h"

#include "text/units.h"

#include <stdlib.h>
#include <string.h>

enum { LONGEST_PREAMBLE = 2000, LOOK_AHEAD_LINES = 200, LONGEST_HEADER = 1 << 16 };

bool next_line(line_cursor *line) {
  const char *next = line->start + line->length;
  next += line->number > 0 && *next;
  if (!*next) return false;
  *line = (line_cursor){next, strcspn(next, "\n"), line->number + 1};
  return true;
}

bool line_is_filler(const line_cursor *line) {
  return strspn(line->start, " \t,;|\"-=_:") >= line->length ||
         line->start[strspn(line->start, " \t")] == '#';
}

void layout_split_row(layout *found, const line_cursor *line) {
  cell_list *row = &found->row;
  cells_split(row, line->start, line->length, found->separator);
  const size_t time = found->columns[DATA_TIME].index;
  /* "2026-11-03 14:03" under one heading, in a file that blanks separate. */
  if (found->separator != SPLIT_BLANKS || row->count != found->width + 1 || time >= found->width ||
      !strchr(row->items[time + 1], ':'))
    return;
  for (char *gap = row->items[time]; gap < row->items[time + 1]; gap++)
    if (!*gap || *gap == '\t') *gap = ' ';
  row->count--;
  memmove(row->items + time + 1, row->items + time + 2, (row->count - time - 1) * sizeof(char *));
}

static bool starts_like_a_number(const char *cell) {
  double value;
  return scan_number(cell + (*cell == ','), &value) > 0;
}

static size_t column_number(const char *name) {
  char *end;
  const unsigned long number = name ? strtoul(name, &end, 10) : 0;
  return number > 0 && number <= MAX_CELLS && !*end ? number - 1 : NO_COLUMN;
}

static void choose_column(const layout *found, data_quantity quantity, const char *wanted,
                          data_column *column) {
  enum { BY_HAND = 100 };
  const size_t numbered = column_number(wanted);
  *column = (data_column){numbered, NO_COLUMN, .named_by_hand = numbered != NO_COLUMN};
  int best = 0;
  for (size_t i = 0; i < found->header.count; i++) {
    const char *cell = found->header.items[i];
    heading parts = heading_split(cell, QUANTITY_UNITS[quantity]);
    if (!*parts.unit && *cell_at(&found->units, i)) {
      const heading below = heading_split(found->units.items[i], QUANTITY_UNITS[quantity]);
      format_into(parts.unit, sizeof parts.unit, "%s",
                  *below.unit ? below.unit : found->units.items[i]);
    }
    int score = numbered == NO_COLUMN ? heading_score(&parts, quantity) : 0;
    if (i == numbered || (wanted && (names_equal(cell, wanted) || names_equal(parts.name, wanted))))
      score = BY_HAND;
    if (score > 0 && score == best) column->rival = i;
    if (score > best) *column = (data_column){i, NO_COLUMN, parts, score == BY_HAND};
    if (score > best) best = score;
  }
}

/* In "Time (min), Axial, Time, Radial" each gauge has its own clock. */
static void find_second_clock(layout *found) {
  size_t first = NO_COLUMN, last = 0;
  for (const data_column *each = found->columns + 1; each < found->columns + DATA_QUANTITIES;
       each++) {
    if (each->index < first) first = each->index;
    if (each->index != NO_COLUMN && each->index > last) last = each->index;
  }
  data_column *time = found->columns + DATA_TIME;
  for (size_t i = first; !time->named_by_hand && i < last; i++) {
    const heading parts = heading_split(cell_at(&found->header, i), "s");
    if (i != time->index && names_equal(parts.name, time->parts.name)) time->rival = i;
  }
}

static bool choose_columns(layout *found, const data_options *options) {
  bool measured = false;
  for (data_quantity q = DATA_TIME; q < DATA_QUANTITIES; q++) {
    found->columns[q] = (data_column){NO_COLUMN, .rival = NO_COLUMN};
    if (q >= found->leading && (q < DATA_PORE_PRESSURE || options->reads_pore_pressure))
      choose_column(found, q, options->columns[q], found->columns + q);
    if (q == found->leading && found->columns[q].index == NO_COLUMN) return false;
  }
  for (int q = 1; q < DATA_QUANTITIES; q++) {
    data_column *column = found->columns + q;
    for (int other = 0; other < DATA_QUANTITIES; other++) /* the user's word outweighs a heading */
      if (!column->named_by_hand && found->columns[other].named_by_hand &&
          found->columns[other].index == column->index)
        column->index = NO_COLUMN;
    measured |= q > (int)found->leading && column->index != NO_COLUMN;
  }
  if (found->leading == DATA_TIME) find_second_clock(found);
  found->date_column = NO_COLUMN;
  for (size_t i = 0; i < found->header.count; i++)
    if (names_equal(heading_split(found->header.items[i], "s").name, "date"))
      found->date_column = i;
  return measured;
}

static bool is_row_of_units(const cell_list *cells) {
  for (size_t i = 0; i < cells->count; i++) {
    const char *cell = cells->items[i];
    if (starts_like_a_number(cell) && !starts_with(cell, "10^") && !starts_with(cell, "10⁻") &&
        strcmp(cell, "1") != 0)
      return false;
  }
  return cells->count > 1 || (cells->count == 1 && unit_factor(cells->items[0], "s") > 0) ||
         strpbrk(cell_at(cells, 0), "([");
}

static bool row_has_values(const layout *found) {
  for (data_quantity q = found->leading + 1; q < DATA_QUANTITIES; q++)
    if (starts_like_a_number(cell_at(&found->row, found->columns[q].index))) return true;
  return false;
}

/* Blanks, and tabs that only align, give no sign of an empty cell: the counts have to agree. */
static bool row_lines_up(const layout *found) {
  if (found->separator == SPLIT_BLANKS) return found->row.count == found->width;
  for (size_t i = 1; found->separator == '\t' && found->header.count && i < found->row.count; i++)
    if (!*cell_at(&found->header, i) && *found->row.items[i] && !*found->row.items[i - 1])
      return false;
  return true;
}

/* Among the measured columns; NO_COLUMN in a file without a header. */
static size_t first_headed_column(const layout *found) {
  for (data_quantity q = found->leading + 1; q < DATA_QUANTITIES; q++) {
    const size_t index = found->columns[q].index;
    if (index < found->header.count) return index;
  }
  return NO_COLUMN;
}

/* A gauge may start long after the clock. For speed, only one header is followed that far. */
static bool data_follows(layout *found, size_t header_line, int text_lines_allowed) {
  const size_t gauge = found->empty.line ? NO_COLUMN : first_headed_column(found);
  size_t last_silent = found->body.number; /* the last row with a time and no reading */
  line_cursor line = found->body;
  while (next_line(&line) && line.number < last_silent + LOOK_AHEAD_LINES &&
         text_lines_allowed >= 0) {
    if (line_is_filler(&line)) continue;
    layout_split_row(found, &line);
    if (!found->header.count) found->width = found->row.count;
    if (!starts_like_a_number(cell_at(&found->row, found->columns[found->leading].index)))
      text_lines_allowed--;
    else if (row_has_values(found))
      return row_lines_up(found);
    else if (gauge != NO_COLUMN)
      last_silent = line.number;
  }
  if (last_silent == found->body.number) return false;
  found->empty = (empty_column){.line = header_line, .index = gauge};
  format_into(found->empty.name, sizeof found->empty.name, "%s", found->header.items[gauge]);
  return false;
}

static int count_units(const cell_list *cells) {
  int count = 0;
  for (size_t i = 0; i < cells->count; i++)
    for (int q = 0; q < DATA_QUANTITIES; q++) {
      const heading parts = heading_split(cells->items[i], QUANTITY_UNITS[q]);
      const char *unit = *parts.unit ? parts.unit : parts.name;
      count += *unit && !names_equal(unit, "strain") && unit_factor(unit, QUANTITY_UNITS[q]) > 0;
    }
  return count;
}

static bool split_units(layout *found, const line_cursor *line) {
  const size_t marks = *line->start == '#' ? 1 : 0;
  cells_split(&found->units, line->start + marks, line->length - marks, found->separator);
  return is_row_of_units(&found->units) &&
         (found->separator != SPLIT_BLANKS || found->units.count == found->width);
}

/* Of the rows of text under the header, the one with the most units; others may name sensors. */
static void find_units(layout *found, line_cursor line) {
  int most = -1;
  for (const size_t last = line.number + 20; line.number < last && next_line(&line);) {
    if (line_is_filler(&line) && *line.start != '#') continue;
    if (!split_units(found, &line)) break;
    const int count = count_units(&found->units);
    if (count > most) most = count, found->body = line;
  }
  if (most < 0 || !split_units(found, &found->body)) found->units.count = 0;
}

/* Tries the line after `before` as the header, or as the first row of a file that has none. */
static bool try_header(layout *found, const data_options *options, line_cursor before,
                       int splitting) {
  line_cursor line = before;
  next_line(&line);
  const size_t hashes = strspn(line.start, "# ");
  const size_t skipped = memchr(line.start, '#', hashes) && hashes < line.length ? hashes : 0;
  const size_t numbered = column_number(options->columns[found->leading]);
  found->separator = splitting == '\t' || splitting > SPLIT_BLANKS ? splitting : SPLIT_BLANKS;
  cells_split(&found->header, line.start + skipped, line.length - skipped, splitting);
  if (found->header.count < 2) return false;
  found->width = found->header.count;
  found->units.count = 0;
  found->body = line;
  if (starts_like_a_number(cell_at(&found->header, numbered))) {
    found->header.count = 0;
    found->body = before;
    return choose_columns(found, options) && data_follows(found, line.number, 0);
  }
  if (!choose_columns(found, options) && found->columns[found->leading].index == NO_COLUMN)
    return false;
  find_units(found, line);
  /* Blanks hide which column a lone unit stands under, so such a row cannot be passed over. */
  const bool strict = numbered != NO_COLUMN || found->separator == SPLIT_BLANKS;
  return choose_columns(found, options) && data_follows(found, line.number, strict ? 0 : 3);
}

static bool find_header(const char *text, const data_options *options, layout *found) {
  static const int SPLITTINGS[] = {
      ';', '\t', '|', ',', SPLIT_WIDE_BLANKS, SPLIT_HEADING_WORDS, SPLIT_BLANKS};
  line_cursor line = {text, 0, 0};
  for (line_cursor before = line; next_line(&line) && line.number <= LONGEST_PREAMBLE;
       before = line)
    for (size_t i = 0; line.length <= LONGEST_HEADER && i < COUNT_OF(SPLITTINGS); i++)
      if (try_header(found, options, before, SPLITTINGS[i])) return true;
  return false;
}

bool layout_find(const char *text, const data_options *options, layout *found) {
  found->leading = DATA_TIME;
  if (find_header(text, options, found)) return true;
  found->leading = DATA_AXIAL_STRAIN;
  return options->may_lack_time && find_header(text, options, found);
}

void layout_free(layout *found) {
  text_free(&found->header.storage);
  text_free(&found->units.storage);
  text_free(&found->row.storage);
}
