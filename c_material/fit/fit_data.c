/* From a test's data files to the series that the fit compares with. */
#include "cli/program.h"
#include "data/data_file.h"
#include "fit/fit_input.h"
#include "input/decode.h"
#include "lab/sample.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

static void add_lines(text_buffer *to, const char *file, text_buffer *lines) {
  for (char *rest = lines->data; rest && *rest;)
    text_add(to, "%s: %s\n", file, next_item(&rest, '\n'));
}

static double sign_for(const prm_node *section, int quantity) {
  static const char *const OWN[DATA_QUANTITIES] = {"", "axial", "lateral", "stress", "stress"};
  const bool flipped = prm_is(section, "Flip sign", "yes") ||
                       prm_is(section, "Flip sign", OWN[quantity]) ||
                       (quantity < DATA_AXIAL_STRESS && prm_is(section, "Flip sign", "strains"));
  return flipped ? -1 : 1;
}

/* Zeroes the clock, and empties the rows outside the protocol. False if they make no sense. */
static bool place_in_time(fit *self, const prm_node *section, const char *file, double span,
                          data_file *data) {
  const double start = prm_number(section, "Start time"), slack = 1e-5 * span; /* rounded times */
  size_t outside = 0;
  double latest = 0;
  for (size_t i = 0; i < data->rows.row_count; i++) {
    double *time = table_row(&data->rows, i) + DATA_TIME;
    *time -= isnan(start) ? 0 : start;
    const bool inside = *time >= -slack && *time <= span + slack;
    *time = inside ? fmin(fmax(*time, 0), span) : NAN;
    outside += !inside;
    latest = fmax(latest, *time);
  }
  const prm_node *key = prm_find(section, "Data");
  if (outside == data->rows.row_count) {
    prm_error(key,
              "%s: all %zu rows lie outside the protocol, which records from 0 to %g s; check "
              "'Time unit' and 'Start time'",
              file, outside, span);
    return false;
  }
  if (!data->has_unit[DATA_TIME] && latest < 0.05 * span) {
    prm_error(key,
              "%s: time has no unit, and as seconds it covers only %g of the protocol's %g s; "
              "give 'Time unit'",
              file, latest, span);
    return false;
  }
  if (outside)
    text_add(&self->warnings,
             "%s: %zu of %zu rows lie beyond the protocol (0 to %g s) and are left out\n", file,
             outside, data->rows.row_count, span);
  return true;
}

static void add_series(fit *self, const prm_node *section, size_t test, const char *file,
                       const data_file *data, int quantity) {
  measured_series series = {test,
                            NULL,
                            (data_quantity)quantity,
                            {.column_count = 2},
                            1e6 * prm_number(section, "Weight"),
                            prm_word(section, "Flip sign") != NULL,
                            data->has_unit[quantity]};
  /* A stress counts as the elastic strain that it causes. */
  if (quantity >= DATA_AXIAL_STRESS && self->start)
    series.weight /= axial_modulus(self->start, self->tests[test].test.bedding_angle);
  const double sign = sign_for(section, quantity);
  for (size_t i = 0; i < data->rows.row_count; i++) {
    const double *row = table_row(&data->rows, i);
    if (isnan(row[DATA_TIME]) || isnan(row[quantity])) continue;
    double *point = table_add_row(&series.points);
    point[0] = row[DATA_TIME];
    point[1] = sign * row[quantity];
  }
  if (series.points.row_count == 0) {
    text_add(&self->warnings, "%s: %s has no values\n", file, QUANTITY_NAMES[quantity]);
    return;
  }
  series.file = new_text("%s", file);
  self->point_count += series.points.row_count;
  self->series = resize(self->series, self->series_count + 1, sizeof series);
  self->series[self->series_count++] = series;
}

/* A protocol with the wrong load gives a plausible fit and wrong parameters. */
static void check_prescribed_stress(fit *self, const protocol *lab, const char *file,
                                    const data_file *data, int quantity) {
  text_add(&self->notes, "%s: %s is not fitted, as the protocol prescribes it\n", file,
           QUANTITY_NAMES[quantity]);
  if (!self->start || self->document->error_count || !data->has_unit[quantity]) return;
  trace model = simulate(self->start, lab, false);
  size_t rows = 0, apart = 0, cursor = 0;
  double example[3] = {0}; /* the time, the measured and the prescribed stress */
  for (size_t i = 0; !model.end && i < data->rows.row_count; i++) {
    const double time = table_row(&data->rows, i)[DATA_TIME],
                 measured = fabs(table_row(&data->rows, i)[quantity]);
    if (isnan(time) || isnan(measured)) continue;
    const double prescribed =
        fabs(trace_value(&model, trace_column_of((data_quantity)quantity), time, &cursor));
    /* Many machines call the differential stress axial. */
    const double differential = fabs(trace_value(&model, TRACE_DIFFERENTIAL, time, &cursor));
    rows++;
    if (fmin(fabs(measured - prescribed), fabs(measured - differential)) < 0.03 * prescribed + 2e5)
      continue;
    apart++;
    example[0] = time, example[1] = measured, example[2] = prescribed;
  }
  table_free(&model.rows);
  if (3 * apart > rows)
    text_add(&self->warnings,
             "%s: %s disagrees with the protocol in %zu of %zu rows; at %g s it is %.4g MPa, not "
             "%.4g MPa\n",
             file, QUANTITY_NAMES[quantity], apart, rows, example[0], example[1] / 1e6,
             example[2] / 1e6);
}

static void use_data(fit *self, const prm_node *section, size_t test, const char *file,
                     data_file *data) {
  const protocol *lab = &self->tests[test].test;
  add_lines(&self->notes, file, &data->notes);
  add_lines(&self->warnings, file, &data->warnings);
  if (!place_in_time(self, section, file, protocol_span(lab), data)) return;
  for (int q = DATA_AXIAL_STRAIN; q < DATA_QUANTITIES; q++) {
    if (!data->has[q]) continue;
    if (q >= DATA_AXIAL_STRESS && !protocol_controls_strain(lab))
      check_prescribed_stress(self, lab, file, data, q);
    else if (q != DATA_AXIAL_STRESS || !data->has[DATA_DIFFERENTIAL]) /* the same measurement */
      add_series(self, section, test, file, data, q);
  }
}

static const prm_node *column_key(const prm_node *section, int quantity) {
  char name[64];
  format_into(name, sizeof name, "%s column", QUANTITY_NAMES[quantity]);
  return prm_find(section, name);
}

/* It has no rows if it cannot be read. */
static data_file read_file(fit *self, const prm_node *section, const char *file) {
  static const char *const UNIT_KEYS[DATA_QUANTITIES] = {"Time unit", "Strain unit", "Strain unit",
                                                         "Stress unit", "Stress unit"};
  data_options options;
  for (int q = 0; q < DATA_QUANTITIES; q++) {
    options.columns[q] = column_key(section, q) ? column_key(section, q)->value : NULL;
    options.units[q] = prm_word(section, UNIT_KEYS[q]);
  }
  text_buffer text = {0};
  const char *fault = read_text(file, DATA_MAX_BYTES, &text);
  data_file data = fault ? (data_file){.clock_start = NAN} : data_file_parse(text.data, &options);
  text_free(&text);
  if (fault)
    prm_error(prm_find(section, "Data"), "cannot read '%s': %s", file, fault);
  else if (data.error.length)
    prm_error_at(self->document, (prm_place){file, (int)data.error_line}, "%s", data.error.data);
  return data;
}

typedef struct named_data {
  char *file;
  data_file data;
} named_data;

/* A stamp without a date is below a day, and lies within half a day of the other. */
static double clock_gap(double stamp, double other) {
  return fmin(fabs(stamp), fabs(other)) < 86400 ? remainder(stamp - other, 86400) : stamp - other;
}

/* Files with wall-clock stamps count from the earliest of them all. */
static void align_clocks(named_data *files, size_t count) {
  double zero = NAN;
  for (size_t i = 0; i < count; i++)
    if (isnan(zero) || clock_gap(files[i].data.clock_start, zero) < 0)
      zero = files[i].data.clock_start;
  for (size_t i = 0; i < count; i++) {
    data_file *data = &files[i].data;
    for (size_t row = 0; !isnan(data->clock_start) && row < data->rows.row_count; row++)
      table_row(&data->rows, row)[DATA_TIME] += clock_gap(data->clock_start, zero);
  }
}

void fit_read_data(fit *self, const prm_node *section, size_t test) {
  const prm_node *key = prm_find(section, "Data");
  const int earlier_errors = self->document->error_count;
  const size_t earlier_series = self->series_count;
  bool named[DATA_QUANTITIES] = {false};
  char *list = new_text("%s", key->value);
  named_data *files = NULL;
  size_t count = 0;
  for (char *rest = list; rest;) {
    char *name = next_item(&rest, list_separator(key));
    if (!*name) continue;
    char *file = file_named_by(key, unquote(name));
    files = resize(files, count + 1, sizeof *files);
    files[count++] = (named_data){file, read_file(self, section, file)};
  }
  align_clocks(files, count);
  for (size_t i = 0; i < count; i++) {
    if (files[i].data.rows.row_count) use_data(self, section, test, files[i].file, &files[i].data);
    for (int q = 0; q < DATA_QUANTITIES; q++) named[q] |= files[i].data.named_by_hand[q];
    data_file_free(&files[i].data);
    free(files[i].file);
  }
  free(files);
  free(list);
  if (self->document->error_count > earlier_errors) return;
  for (int q = 0; q < DATA_QUANTITIES; q++)
    if (column_key(section, q) && !named[q])
      prm_error(column_key(section, q), "no data file has a column '%s'",
                column_key(section, q)->value);
  if (self->series_count == earlier_series)
    prm_error(key, "these files hold nothing that the protocol leaves to be fitted");
}
