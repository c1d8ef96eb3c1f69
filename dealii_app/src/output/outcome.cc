#include "output/outcome.h"

#include "output/casing_findings.h"
#include "output/findings.h"
#include "output/report.h"

extern "C" {
#include "cli/files.h"
}

#include <algorithm>

namespace borehole {
namespace {

// The last row of closure.csv, the times of contact, the pipe's worst state, and the mud window at
// the end.
table last_row_of(const Case &run) {
  const ResultTable &rows = run.results->closure;
  std::vector<std::pair<const char *, double>> values;
  for (std::size_t i = 0; i < rows.column_count; ++i)
    values.emplace_back(rows.names[i], table_last(&rows, rows.names[i]));
  values.emplace_back(column::first_contact, run.results->first_contact);
  values.emplace_back(column::annulus_closed, run.results->annulus_closed);
  if (rows.has(column::barrier_holds))
    values.emplace_back(column::barrier_time, barrier_time(run.settings, *run.results));
  if (rows.has(column::casing_stress)) {
    const auto at_peak = [&](const char *name) {
      return rows.empty() ? NAN : rows.at(rows.peak_row(column::casing_stress), name);
    };
    values.emplace_back(column::peak_stress, at_peak(column::casing_stress));
    if (rows.has(column::yield_margin))
      values.emplace_back(column::least_margin, at_peak(column::yield_margin));
  }
  if (run.mud_window && rows.empty()) values[0].second = run.mud_window->last(column::time);
  if (run.settings.mud_window)
    for (const char *name : {column::collapse, column::fracture, column::least_stress})
      values.emplace_back(name, run.mud_window ? run.mud_window->last(name) : NAN);
  table last{};
  for (const auto &[name, value] : values) table_add_column(&last, name);
  if (!rows.empty() || run.mud_window)
    std::transform(values.begin(), values.end(), table_add_row(&last),
                   [](const auto &each) { return each.second; });
  return last;
}

void add_remark(remark_kind kind, std::string words, study_case &where) {
  std::replace(words.begin(), words.end(), '\n', ' ');
  if (!words.empty()) text_add(&where.remarks[kind], "%s\n", words.c_str());
}

} // namespace

const char *curves_file(const Case &run) {
  return run.settings.has_run() ? "closure.csv" : "mud_window.csv";
}

void record_outcome(const Case &run, study_case &where) {
  where.is_done = true;
  where.ending = run.ending;
  where.last_row = last_row_of(run);
  where.curves = table_copy(
      run.settings.has_run() || !run.mud_window ? &run.results->closure : run.mud_window.get(), 0);
  add_remark(REMARK_VERDICT, run.verdict, where);
  add_remark(REMARK_FAILURE, run.failure, where);
  for (const std::string &warning : run.warnings) add_remark(REMARK_WARNING, warning, where);
  for (const std::string &finding : run.findings) add_remark(REMARK_FINDING, finding, where);
}

void add_estimates(const Case &run, study_case &where) {
  for (const Estimate &each : run.estimates)
    add_remark(has_converged(each) ? REMARK_FINDING : REMARK_WARNING,
               each.name + ": " + value_in_words(each, each.value, run.settings.output) + "; " +
                   accuracy_in_words(each, run),
               where);
}

void recall_outcome(const study_case &where, bool with_curves, Case &run) {
  run.ending = where.ending;
  run.verdict = text_string(&where.remarks[REMARK_VERDICT]);
  if (run.settings.mud_window && where.last_row.row_count > 0)
    run.mud_window = std::make_unique<ResultTable>(table_load(where.folder, "mud_window.csv"));
  if (run.mud_window && run.mud_window->empty()) run.mud_window.reset();
  if (!with_curves || !run.settings.has_run() || where.curves.row_count == 0) return;
  run.results = std::make_unique<Results>(run.settings);
  table &closure = run.results->closure;
  table_free(&closure);
  closure = table_copy(&where.curves, 0);
}

} // namespace borehole
