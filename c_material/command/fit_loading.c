/* A test that is driven by the stress history in its own data. */
#include "base/memory.h"
#include "command/fit_input.h"
#include "command/series.h"
#include "lab/load_history.h"

#include <math.h>
#include <string.h>

/* Shares of the largest stress. Beyond the first, a load counts as being there. */
static const double NOTABLE_LOAD = 0.05, STEADY_DRIFT = 0.02;

bool follows_data(const prm_node *section) {
  return prm_word(section, "Loading") ? prm_is(section, "Loading", "data")
                                      : !prm_word(section, "Protocol");
}

/* What the stages before the recorded ones leave; NaN if they control the lateral strain. */
static double confinement_before(const protocol *lab) {
  double pressure = lab->initial_stress;
  for (size_t i = 0; i <= lab->first_recorded && i < lab->stage_count; i++)
    if (lab->stages[i].lateral.by != CONTROL_KEPT)
      pressure = lab->stages[i].lateral.by == CONTROL_STRESS ? lab->stages[i].lateral.target : NAN;
  return pressure;
}

/* The rows between the test's two times that have all the stresses. A `confining` of NaN stands for
 * the file's own column. */
static table history_of(const prm_node *section, const data_file *data, double confining) {
  const double start = prm_number(section, "Start time");
  const double sign = sign_for(section, DATA_DIFFERENTIAL);
  table history = {.column_count = LOAD_COLUMNS};
  for (size_t i = 0; i < data->rows.row_count; i++) {
    const double *row = table_row(&data->rows, i);
    const double lateral = isnan(confining) ? row[DATA_CONFINING] : confining;
    const double differential = data->has[DATA_DIFFERENTIAL]
                                    ? sign * row[DATA_DIFFERENTIAL]
                                    : sign * row[DATA_AXIAL_STRESS] - lateral;
    if (isnan(differential + lateral) || row[DATA_TIME] < start ||
        row[DATA_TIME] > prm_number(section, "End time"))
      continue;
    double *load = table_add_row(&history);
    load[LOAD_TIME] = row[DATA_TIME];
    load[LOAD_DIFFERENTIAL] = differential;
    load[LOAD_CONFINING] = lateral;
  }
  return history;
}

/* Returns NULL, or why the history cannot be a test's. */
static const char *fault_of(const prm_node *section, const data_file *data, const table *history) {
  const double least_load = 1e5; /* Pa */
  double least = 0, most = 0, confining = 0;
  for (size_t i = 0; i < history->row_count; i++) {
    const double *load = table_row(history, i);
    if (i > 0 && load[LOAD_TIME] < table_row(history, i - 1)[LOAD_TIME])
      return "its time falls from one row to the next; it must run on through all stages, so "
             "perhaps another 'Time column' is the right one";
    least = fmin(least, load[LOAD_DIFFERENTIAL]), most = fmax(most, load[LOAD_DIFFERENTIAL]);
    confining += load[LOAD_CONFINING];
  }
  if (history->row_count < 2 ||
      table_row(history, history->row_count - 1)[LOAD_TIME] == history->values[LOAD_TIME])
    return "it has no two times with a stress between 'Start time' and 'End time'";
  if (!data->has_unit[DATA_TIME]) return "its time has no unit; give 'Time unit'";
  const data_quantity axial = data->has[DATA_DIFFERENTIAL] ? DATA_DIFFERENTIAL : DATA_AXIAL_STRESS;
  if ((!data->has_unit[axial] && most - least < least_load) ||
      (data->has[DATA_CONFINING] && !data->has_unit[DATA_CONFINING] &&
       confining < least_load * (double)history->row_count))
    return "a stress has no unit, and is too small to be in Pa; give 'Stress unit'";
  if (confining < -least_load * (double)history->row_count)
    return "its confining pressure is negative; give 'Confining pressure' instead";
  if (axial == DATA_AXIAL_STRESS && -least > NOTABLE_LOAD * most && !prm_word(section, "Flip sign"))
    return "its axial stress falls below the confining pressure. If it is the differential stress, "
           "name it with 'Differential stress column'; if it is right, set 'Flip sign = no'";
  if (-least > most && !prm_word(section, "Flip sign"))
    return "its differential stress is negative. Compression is positive here; set 'Flip sign' to "
           "yes or stress, or to no for a test in extension";
  return NULL;
}

/* The first corner is reached at once, before the record starts. */
static void replace_stages(protocol *lab, const table *corners, double largest) {
  const size_t kept = lab->first_recorded;
  stage next = kept < lab->stage_count ? lab->stages[kept]
                                       : (stage){.back_pressure = lab->initial_pore_pressure};
  lab->stages = resize(lab->stages, kept + corners->row_count, sizeof *lab->stages);
  next.duration = 0;
  next.steps = 0;
  for (size_t i = 0; i < corners->row_count; i++) {
    const double *load = table_row(corners, i), *last = table_row(corners, i ? i - 1 : 0);
    next.start += next.duration;
    next.duration = load[LOAD_TIME] - last[LOAD_TIME];
    next.axial = (loading){CONTROL_DIFFERENTIAL, load[LOAD_DIFFERENTIAL]};
    next.lateral = (loading){CONTROL_STRESS, load[LOAD_CONFINING]};
    next.is_steady = fabs(load[LOAD_DIFFERENTIAL] - last[LOAD_DIFFERENTIAL]) +
                         fabs(load[LOAD_CONFINING] - last[LOAD_CONFINING]) <
                     STEADY_DRIFT * largest;
    lab->stages[kept + i] = next;
  }
  lab->stage_count = kept + corners->row_count;
  lab->first_recorded = kept + 1;
}

static void warn_of_unknown_start(fit *self, const protocol *lab, const named_data *source,
                                  const table *corners, double largest) {
  const double *first = table_row(corners, 0);
  if (lab->first_recorded == 0 && fabs(first[LOAD_DIFFERENTIAL]) > NOTABLE_LOAD * largest)
    text_add(
        &self->warnings,
        "%s: the record starts under a differential stress of %.4g MPa, which is taken to have "
        "come at that instant; a 'Protocol' can say what went before\n",
        source->file, first[LOAD_DIFFERENTIAL] / 1e6);
  const double pore_pressure = source->data.rows.values[DATA_PORE_PRESSURE];
  if (!lab->names_pore_pressure && pore_pressure > NOTABLE_LOAD * first[LOAD_CONFINING])
    text_add(&self->warnings,
             "%s: the pore pressure starts at %.4g MPa, but the sample has none; give a 'Protocol' "
             "with 'Sample/Initial pore pressure'\n",
             source->file, pore_pressure / 1e6);
}

static void warn_of_spike(fit *self, const named_data *source, const table *history,
                          double largest) {
  const size_t many_rows = 20; /* with fewer, one row may be a whole stage */
  for (size_t i = 1; history->row_count >= many_rows && i + 1 < history->row_count; i++) {
    const double *load = table_row(history, i);
    const double rise = load[LOAD_DIFFERENTIAL] - table_row(history, i - 1)[LOAD_DIFFERENTIAL];
    const double fall = load[LOAD_DIFFERENTIAL] - table_row(history, i + 1)[LOAD_DIFFERENTIAL];
    if (rise * fall <= 0 || fmin(fabs(rise), fabs(fall)) < 0.3 * largest) continue;
    text_add(&self->warnings,
             "%s: the stress is %.4g MPa for one row, at %g s, and the load follows that; if it is "
             "a glitch, empty that entry\n",
             source->file, load[LOAD_DIFFERENTIAL] / 1e6, load[LOAD_TIME]);
    return;
  }
}

static void take_history(fit *self, const prm_node *section, protocol *lab,
                         const named_data *source, const table *history) {
  double misfit, largest = 0;
  table corners = load_corners(history, &misfit);
  for (size_t i = 0; i < corners.row_count; i++)
    largest = fmax(
        largest, fabs(table_row(&corners, i)[LOAD_DIFFERENTIAL]) +
                     fabs(table_row(&corners, i)[LOAD_CONFINING] - corners.values[LOAD_CONFINING]));
  if (!prm_word(section, "Protocol") || (lab->stage_count == 0 && lab->initial_stress == 0))
    lab->initial_stress = fmax(corners.values[LOAD_CONFINING], lab->initial_pore_pressure);
  text_add(
      &self->notes,
      "%s: the load follows the data from %g s to %g s, in %zu ramps that miss its readings by "
      "%.2g MPa (RMS); it starts at a confining pressure of %.4g MPa\n",
      source->file, corners.values[LOAD_TIME],
      table_row(&corners, corners.row_count - 1)[LOAD_TIME], corners.row_count - 1, misfit / 1e6,
      corners.values[LOAD_CONFINING] / 1e6);
  if (misfit > STEADY_DRIFT * largest)
    text_add(&self->warnings,
             "%s: the ramps miss the logged stress by %.0f %% of its range; it is "
             "noisy, or has too many cycles, and 'End time' can shorten it\n",
             source->file, 100 * misfit / largest);
  warn_of_spike(self, source, history, largest);
  warn_of_unknown_start(self, lab, source, &corners, largest);
  replace_stages(lab, &corners, largest);
  table_free(&corners);
}

bool fit_follow_data(fit *self, const prm_node *section, protocol *lab, named_data *files,
                     size_t count) {
  const prm_node *key = prm_find(section, "Data");
  const named_data *source = NULL;
  for (size_t i = count; i-- > 0;)
    if (files[i].data.has[DATA_DIFFERENTIAL] || files[i].data.has[DATA_AXIAL_STRESS])
      source = files + i;
  if (!source) {
    prm_error(key, "these files hold no stress to drive the test; give a 'Protocol' with stages, "
                   "name the 'Differential stress column', or give 'Core diameter' for a load");
    return false;
  }
  double confining = prm_number(section, "Confining pressure");
  if (isnan(confining) && !source->data.has[DATA_CONFINING] && prm_word(section, "Protocol"))
    confining = confinement_before(lab);
  if (isnan(confining) && !source->data.has[DATA_CONFINING]) {
    prm_error(key,
              "%s has no confining pressure; give the test's 'Confining pressure', which may be 0",
              source->file);
    return false;
  }
  table history = history_of(section, &source->data, confining);
  const char *fault = fault_of(section, &source->data, &history);
  const char *doubts = text_string(&source->data.warnings); /* they may be its cause */
  if (fault)
    prm_error(key, "%s: %s%s%.*s", source->file, fault, *doubts ? ". Also, " : "",
              (int)strcspn(doubts, "\n"), doubts);
  if (!fault) take_history(self, section, lab, source, &history);
  const double first_time = history.values ? history.values[LOAD_TIME] : 0;
  for (size_t i = 0; !fault && i < count; i++) {
    data_file *data = &files[i].data;
    data->has[DATA_DIFFERENTIAL] = data->has[DATA_AXIAL_STRESS] = false;
    if (!shale_material_has_pores(self->start))
      data->has[DATA_PORE_PRESSURE] = data->has[DATA_EXCESS_PRESSURE] = false;
    for (size_t row = 0; row < data->rows.row_count; row++)
      table_row(&data->rows, row)[DATA_TIME] += prm_number(section, "Start time") - first_time;
  }
  table_free(&history);
  return !fault;
}
