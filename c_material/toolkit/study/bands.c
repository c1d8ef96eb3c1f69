#include "study/bands.h"

#include "base/memory.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

const char *const BAND_SUFFIXES[BAND_LEVELS] = {"_p05", "_p50", "_p95"};
static const double SHARES[BAND_LEVELS] = {0.05, 0.5, 0.95};

enum { MOST_ROWS = 5000 };
static const double TIME_ROUNDING = 1e-11; /* as a share; times may have come through a file */

static int by_value(const void *a, const void *b) {
  return (*(const double *)a > *(const double *)b) - (*(const double *)a < *(const double *)b);
}

static double blend(double from, double to, double weight) {
  if (weight == 0 || weight == 1) return weight == 0 ? from : to;
  if (isinf(from) || isinf(to)) return isinf(to) ? to : from;
  return from + weight * (to - from);
}

void band_of(double *values, size_t count, double *levels) {
  size_t known = 0;
  for (size_t i = 0; i < count; i++)
    if (!isnan(values[i])) values[known++] = values[i];
  qsort(values, known, sizeof *values, by_value);
  for (size_t level = 0; level < BAND_LEVELS; level++) {
    const double place = SHARES[level] * fmax((double)known - 1, 0);
    levels[level] = known ? blend(values[(size_t)floor(place)], values[(size_t)ceil(place)],
                                  place - floor(place))
                          : NAN;
  }
}

static double time_of(const table *curves, size_t row) { return table_row(curves, row)[0]; }

static bool is_later(double time, double other) { return time > other * (1 + TIME_ROUNDING); }

/* Of those that go furthest, the one with the most rows. NULL if none has any. */
static const table *leader_of(const band_member *members, size_t count) {
  const table *leader = NULL;
  for (size_t i = 0; i < count; i++) {
    const table *own = members[i].curves;
    if (!own->row_count) continue;
    const double end = time_of(own, own->row_count - 1),
                 best = leader ? time_of(leader, leader->row_count - 1) : 0;
    if (!leader || is_later(end, best) ||
        (!is_later(best, end) && own->row_count > leader->row_count))
      leader = own;
  }
  return leader;
}

/* Where a time falls in one run. */
typedef struct place {
  size_t row;    /* the last that is not later */
  double weight; /* of the next */
  bool has_ended;
} place;

/* An instant load gives several rows at one time. `is_first` asks for the one before the load. */
static void move_to(const table *curves, double time, bool is_first, place *at) {
  while (at->row + 1 < curves->row_count && !is_later(time_of(curves, at->row + 1), time) &&
         !(is_first && !is_later(time, time_of(curves, at->row))))
    at->row++;
  const bool is_between = curves->row_count && is_later(time, time_of(curves, at->row));
  at->has_ended = !curves->row_count || (is_between && at->row + 1 == curves->row_count);
  at->weight = 0;
  if (is_between && !at->has_ended)
    at->weight = (time - time_of(curves, at->row)) /
                 (time_of(curves, at->row + 1) - time_of(curves, at->row));
}

/* The rows of the leader that the bands have: of an instant load only the first and the last. */
static bool is_kept(const table *leader, size_t row, bool *is_first) {
  const bool has_next = row + 1 < leader->row_count;
  const bool repeats = row > 0 && !is_later(time_of(leader, row), time_of(leader, row - 1));
  *is_first = has_next && !is_later(time_of(leader, row + 1), time_of(leader, row));
  if (repeats || *is_first) return !(repeats && *is_first);
  return !has_next || row % (1 + leader->row_count / MOST_ROWS) == 0;
}

static bool is_among(const char *name, const char *const *names) {
  while (*names && strcmp(*names, name) != 0) names++;
  return *names != NULL;
}

/* Fills the three columns for one of the leader's, or with column 0 the time and the count. */
static void fill_column(const band_member *members, size_t count, const table *leader,
                        size_t column, bool runs_away, table *bands) {
  place *places = allocate(count, sizeof *places);
  size_t *own_columns = allocate(count, sizeof *own_columns);
  double *values = allocate(count, sizeof *values);
  for (size_t i = 0; i < count; i++)
    own_columns[i] = table_find(members[i].curves, leader->names[column]);
  for (size_t row = 0, out = 0; row < leader->row_count; row++) {
    bool is_first;
    if (!is_kept(leader, row, &is_first)) continue;
    double *result = column ? table_row(bands, out++) : table_add_row(bands), running = 0;
    for (size_t i = 0; i < count; i++) {
      const table *curves = members[i].curves;
      place *at = places + i;
      move_to(curves, time_of(leader, row), is_first, at);
      running += !at->has_ended;
      values[i] = at->has_ended && runs_away && members[i].runs_away
                      ? members[i].runs_away * HUGE_VAL
                      : NAN;
      if (at->has_ended || own_columns[i] == curves->column_count) continue;
      values[i] = blend(table_row(curves, at->row)[own_columns[i]],
                        table_row(curves, at->row + (at->weight > 0))[own_columns[i]], at->weight);
    }
    result[0] = time_of(leader, row);
    result[bands->column_count - 1] = running;
    if (column) band_of(values, count, result + 1 + BAND_LEVELS * (column - 1));
  }
  free(places);
  free(own_columns);
  free(values);
}

table bands_of(const band_member *members, size_t count, const char *const *runaway_columns) {
  const table *leader = leader_of(members, count);
  const size_t columns = leader ? leader->column_count : 0;
  table bands = {0};
  table_add_column(&bands, "time_s");
  for (size_t column = 1; column < columns; column++)
    for (size_t level = 0; level < BAND_LEVELS; level++) {
      char *name = new_text("%s%s", leader->names[column], BAND_SUFFIXES[level]);
      table_add_column(&bands, name);
      free(name);
    }
  table_add_column(&bands, BANDS_RUNNING);
  for (size_t column = 0; column < columns; column++)
    fill_column(members, count, leader, column, is_among(leader->names[column], runaway_columns),
                &bands);
  return bands;
}

bool plot_add_band(plot *picture, const table *bands, const char *column, size_t colour,
                   double time_unit, double unit) {
  static const struct {
    size_t level;
    const char *label;
    line_style style;
  } CURVES[] = {{BAND_LOW, "", LINE_EDGE},
                {BAND_HIGH, "5 to 95 %", LINE_SHADED},
                {BAND_MIDDLE, "median", LINE_SOLID}};
  char *name = new_text("%s%s", column, BAND_SUFFIXES[BAND_LOW]);
  const size_t first = table_find(bands, name);
  free(name);
  if (first == bands->column_count || !bands->row_count) return false;
  for (size_t i = 0; i < COUNT_OF(CURVES); i++)
    plot_add(picture, CURVES[i].label, colour, CURVES[i].style, bands->row_count,
             table_column(bands, 0, time_unit), table_column(bands, first + CURVES[i].level, unit));
  return true;
}
