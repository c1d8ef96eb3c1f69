/* `Fit/Samples`: the ensemble, its bands, and what is said of them. */
#include "base/memory.h"
#include "cli/console.h"
#include "cli/files.h"
#include "command/fit_output.h"
#include "fit/prior.h"
#include "keys/schema.h"
#include "report/page.h"
#include "study/bands.h"
#include "text/material_block.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

enum { MOST_SETS_IN_A_BAND = 1000 };
static const double LENGTHS_FORECAST = 100;
static const double BAND_FINENESS = 3; /* of the steps; it keeps to about the default tolerance */

static const char *const BAND_COLUMNS[DATA_QUANTITIES] = {"time_s",
                                                          "axial_strain",
                                                          "lateral_strain",
                                                          "axial_stress_Pa",
                                                          "differential_stress_Pa",
                                                          "pore_pressure_Pa",
                                                          "excess_pore_pressure_Pa"};

const char *band_column_of(data_quantity quantity) { return BAND_COLUMNS[quantity]; }

static void show_progress(double power, double disagreement, size_t simulations) {
  const double quiet_seconds = 2;
  static double last_shown = -INFINITY;
  if (wall_seconds() < last_shown + quiet_seconds) return;
  last_shown = wall_seconds();
  if (isnan(disagreement))
    say("  sampling: the data count by %.3g %%, after %zu simulations", 100 * power, simulations);
  else
    say("  settling: R = %.3f, after %zu simulations", disagreement, simulations);
}

static void judge(fit_result *result) {
  const ensemble *samples = &result->samples;
  const fit *problem = result->problem;
  text_buffer *words = &result->convergence;
  if (ensemble_has_converged(samples)) {
    text_add(words,
             "The samples have converged: independent groups agree to R = %.3f, within the limit "
             "of %g.\n",
             samples->disagreement, ENSEMBLE_LARGEST_DISAGREEMENT);
    return;
  }
  const char *lead = "The samples have not converged";
  if (samples->disagreement > ENSEMBLE_LARGEST_DISAGREEMENT)
    text_add(words,
             "%s: independent groups differ in %s by R = %.3f, above the limit of %g. Raise "
             "'Fit/Effort', narrow the bounds, or free fewer parameters.\n",
             lead,
             samples->least_settled < problem->free_count
                 ? problem->free[samples->least_settled].name
                 : "their misfit",
             samples->disagreement, ENSEMBLE_LARGEST_DISAGREEMENT);
  if (!samples->reaches_best_fit)
    text_add(words,
             "%s: none comes near the best fit, whose minimum is too narrow to be found. Narrow "
             "the bounds around it, or raise 'Fit/Effort'.\n",
             lead);
  if (!samples->steps_serve)
    text_add(words,
             "%s: the sampler's time steps cannot follow these tests as closely as the data ask, "
             "so the sets may fit worse than they should.\n",
             lead);
}

/* Noise that wanders can excuse a poor fit, and a posterior can lie far out in a prior. */
static void warn_of_conflicts(const fit_result *result, text_buffer *warnings) {
  const double poor_misfit = 3, far_out = 3; /* times the best; spreads */
  const fit *problem = result->problem;
  const table *sets = &result->samples.sets;
  if (result->samples.misfit > poor_misfit)
    text_add(warnings,
             "the samples miss the data by %.3g times as much as the best fit does, and put that "
             "down to wandering noise. Check that the priors and the data can both be true\n",
             result->samples.misfit);
  for (size_t j = 0; j < problem->free_count; j++) {
    const free_parameter *p = problem->free + j;
    double spreads = 0;
    for (size_t row = 0; p->prior_spread > 0 && row < sets->row_count; row++)
      spreads += prior_spreads_to(p, table_row(sets, row)[j]) / (double)sets->row_count;
    if (fabs(spreads) > far_out)
      text_add(warnings, "the data put %s %.2g spreads away from its prior\n", p->name,
               fabs(spreads));
  }
}

/* It is written too, for an input file that gives every fraction. */
static double remaining_fraction(const fit *problem, const double *values) {
  shale_material *material = fit_material_of(problem, values);
  double fraction = NAN;
  shale_material_get(material, problem->remainder, &fraction);
  shale_material_destroy(material);
  return fraction;
}

static bool save_ensemble(const fit_result *result, const char *folder) {
  const fit *problem = result->problem;
  const table *sets = &result->samples.sets;
  table rows = {0};
  for (size_t j = 0; j < problem->free_count + (problem->remainder != NULL); j++) {
    const bool is_free = j < problem->free_count;
    const char *unit = is_free ? problem->free[j].unit : "";
    char *title = new_text(*unit ? "Material/%s [%s]" : "Material/%s%s",
                           is_free ? problem->free[j].name : problem->remainder, unit);
    table_add_column(&rows, title);
    free(title);
  }
  for (size_t row = 0; row < sets->row_count; row++) {
    double *values =
        memcpy(table_add_row(&rows), table_row(sets, row), problem->free_count * sizeof *values);
    if (problem->remainder) values[problem->free_count] = remaining_fraction(problem, values);
  }
  text_buffer text = {0};
  table_to_csv(&rows, 0, &text);
  table_free(&rows);
  const bool saved = write_file(folder, "ensemble.csv", text.data, text.length, WRITE_ATOMIC);
  text_free(&text);
  return saved;
}

static table curves_of(const trace *model, bool has_pores) {
  const double straightness = 1e-4, stiffness = 1e10; /* the latter only sets floors */
  const size_t count = has_pores ? DATA_QUANTITIES : DATA_PORE_PRESSURE;
  table curves = {0};
  double ranges[TRACE_HISTORY];
  trace_ranges(model, stiffness, ranges);
  for (size_t q = 0; q < count; q++) table_add_column(&curves, BAND_COLUMNS[q]);
  for (size_t row = model->first_recorded; row < model->rows.row_count;) {
    double *out = table_add_row(&curves);
    for (size_t q = 0; q < count; q++)
      out[q] = table_row(&model->rows, row)[trace_column_of((data_quantity)q)];
    const size_t reach = trace_reach(model, row, ranges, straightness);
    row = reach > row ? reach : row + 2; /* a stage starts with the row that ended the one before */
  }
  return curves;
}

/* Returns the number of sets whose sample fails. */
static size_t find_band(const fit_result *result, const protocol *test, int jobs, table *band) {
  const table *sets = &result->samples.sets;
  const size_t count =
      sets->row_count < MOST_SETS_IN_A_BAND ? sets->row_count : MOST_SETS_IN_A_BAND;
  table *curves = allocate(count, sizeof *curves);
  band_member *members = allocate(count, sizeof *members);
  trace grid = quick_grid(test, BAND_FINENESS);
  size_t failed = 0;
#pragma omp parallel for schedule(dynamic) num_threads(jobs) reduction(+ : failed)
  for (size_t i = 0; i < count; i++) {
    shale_material *material = fit_material_of(result->problem, table_row(sets, i));
    trace model = simulate_on(material, test, &grid);
    curves[i] = curves_of(&model, shale_material_has_pores(material));
    const int sign = table_last(curves + i, BAND_COLUMNS[DATA_AXIAL_STRAIN]) < 0 ? -1 : 1;
    members[i] = (band_member){curves + i, model.end == TRACE_OVERLOADED ? sign : 0};
    failed += model.end != TRACE_COMPLETE;
    table_free(&model.rows);
    shale_material_destroy(material);
  }
  const char *const runaway[] = {
      protocol_controls_strain(test) ? NULL : BAND_COLUMNS[DATA_AXIAL_STRAIN], NULL};
  *band = bands_of(members, count, runaway, NAN);
  for (size_t i = 0; i < count; i++) table_free(curves + i);
  table_free(&grid.rows);
  free(curves);
  free(members);
  return failed;
}

static bool forecast(fit_result *result, size_t index, const command_line *line) {
  const fit_test *each = result->problem->tests + index;
  const double given = prm_number(&result->problem->document->root, "Fit/Forecast");
  protocol longer = protocol_for_sampling(
      &each->test, isnan(given) ? LENGTHS_FORECAST * protocol_span(&each->test) : given);
  table *band = result->bands + index;
  const size_t failed = find_band(result, &longer, (int)line->jobs, band);
  const time_text end = time_in_words(protocol_span(&longer));
  if (protocol_controls_strain(&longer))
    say("%s: differential stress after %s: median %.4g MPa; 5 to 95 %%: %.4g to %.4g", each->name,
        end.words, table_last(band, "differential_stress_Pa_p50") / 1e6,
        table_last(band, "differential_stress_Pa_p05") / 1e6,
        table_last(band, "differential_stress_Pa_p95") / 1e6);
  else
    say("%s: axial strain after %s: median %.4g; 5 to 95 %%: %.4g to %.4g", each->name, end.words,
        table_last(band, "axial_strain_p50"), table_last(band, "axial_strain_p05"),
        table_last(band, "axial_strain_p95"));
  if (given < protocol_span(&each->test))
    print_warning("%s: 'Fit/Forecast' lies within the test, so the band ends with the test",
                  each->name);
  if (failed)
    print_warning("%s: with %zu of the sets the sample fails within %s", each->name, failed,
                  end.words);
  const char *beyond = creep_range_warning(result->material, protocol_span(&longer));
  if (beyond && protocol_span(&longer) > SHALE_CREEP_LONGEST_TIME)
    print_warning("%s: %s", each->name, beyond);
  text_buffer name = {0};
  text_add(&name, "forecast_");
  add_plain_name(each->name, "", &name);
  text_add(&name, ".csv");
  const bool saved = table_save(band, line->output, text_string(&name));
  text_free(&name);
  protocol_free(&longer);
  return saved;
}

char *sampled_range(const fit_result *result, size_t index, double *levels) {
  static const char *const SCALES[] = {"", " in the logarithm",
                                       " in the logarithm, but for its lowest thousandth"};
  const table *sets = &result->samples.sets;
  const free_parameter *p = result->problem->free + index;
  double size, *values = allocate(sets->row_count, sizeof *values);
  display_unit(p, &size);
  for (size_t row = 0; row < sets->row_count; row++)
    values[row] = table_row(sets, row)[index] / size;
  band_of(values, sets->row_count, levels);
  free(values);
  if (p->prior_spread == 0)
    return new_text("flat from %.4g to %.4g%s", p->lower / size, p->upper / size,
                    SCALES[p->prior_scale]);
  return new_text("%.4g ± %.4g, normal%s", p->prior_value / size, p->prior_spread / size,
                  SCALES[p->prior_scale]);
}

bool fit_sample(fit_result *result, const command_line *line) {
  const fit *problem = result->problem;
  const prm_node *section = prm_find(&problem->document->root, "Fit");
  const ensemble_options options = {
      (size_t)prm_number(section, "Samples"), prm_number(section, "Effort"),
      (uint64_t)prm_number(section, "Seed"), (int)line->jobs, show_progress};
  double best[FIT_MAX_FREE] = {0};
  for (size_t j = 0; j < problem->free_count; j++) best[j] = result->trust.estimates[j].value;
  say("Drawing %zu samples on %d core%s", options.samples, options.jobs,
      options.jobs > 1 ? "s" : "");
  result->samples = ensemble_draw(problem, best, &result->after, &options);
  if (!result->samples.sets.row_count) {
    print_error("cannot draw samples: hardly any material within the bounds carries every test; "
                "narrow them");
    return false;
  }
  for (size_t j = 0; j < problem->free_count; j++) {
    double size, levels[BAND_LEVELS];
    const char *unit = display_unit(problem->free + j, &size);
    char *prior = sampled_range(result, j, levels);
    say("%s: median %.4g%s%s; 5 to 95 %%: %.4g to %.4g (prior: %s)", problem->free[j].name,
        levels[BAND_MIDDLE], *unit ? " " : "", unit, levels[BAND_LOW], levels[BAND_HIGH], prior);
    free(prior);
  }
  judge(result);
  print_lines(ensemble_has_converged(&result->samples) ? say : print_warning,
              text_string(&result->convergence));
  warn_of_conflicts(result, &result->conflicts);
  print_lines(print_warning, text_string(&result->conflicts));
  result->bands = allocate(problem->test_count, sizeof *result->bands);
  bool saved = save_ensemble(result, line->output);
  for (size_t test = 0; saved && test < problem->test_count; test++)
    saved = forecast(result, test, line);
  if (saved) say("Samples: %s/ensemble.csv", line->output);
  return saved;
}
