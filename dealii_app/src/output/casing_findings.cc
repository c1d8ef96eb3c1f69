#include "output/casing_findings.h"

#include "common/text.h"
#include "physics/ring.h"

namespace borehole {
namespace {

// When a column passed a level, between a row and the one before. It had `start` at `start_time`.
double crossing(const ResultTable &rows, std::size_t row, const char *name, double level,
                double start, double start_time) {
  const double end = rows.at(row, name), end_time = rows.at(row, column::time);
  if (std::isnan(start) || end == start) return end_time;
  return start_time +
         (end_time - start_time) * std::clamp((level - start) / (end - start), 0.0, 1.0);
}

bool has_ever_held(const ResultTable &rows) {
  for (std::size_t row = 0; row < rows.row_count; ++row)
    if (rows.at(row, column::barrier_holds) == 1) return true;
  return false;
}

std::string barrier_in_words(const Case &run, double pressure) {
  const double time = barrier_time(run.settings, *run.results);
  const std::string held = run.settings.output.stress(pressure);
  if (!std::isnan(time)) return "holds " + held + " from " + in_words(time) + " on";
  return (has_ever_held(run.results->closure) ? "no longer holds " : "does not hold ") + held;
}

bool is_set(const Case &run) {
  return !run.results->closure.empty() &&
         !std::isnan(run.results->closure.last(column::casing_stress));
}

double yield_time(const ResultTable &rows) {
  for (std::size_t row = 0; rows.has(column::yield_margin) && row < rows.row_count; ++row) {
    if (!(rows.at(row, column::yield_margin) < 0)) continue;
    if (row == 0) return 0;
    return crossing(rows, row, column::yield_margin, 0, rows.at(row - 1, column::yield_margin),
                    rows.at(row - 1, column::time));
  }
  return NAN;
}

// A pressure test may long be over at the end of a run, so this takes the pipe at its worst.
std::string pipe_in_words(const ResultTable &rows, const OutputSettings &units) {
  const std::size_t worst = rows.peak_row(column::casing_stress);
  std::string words = "Pipe: largest stress " + units.stress(rows.at(worst, column::casing_stress));
  if (units.stress(rows.at(worst, column::casing_stress)) !=
      units.stress(rows.last(column::casing_stress)))
    words += formatted(" at %s, and %s now", in_words(rows.at(worst, column::time)).c_str(),
                       units.stress(rows.last(column::casing_stress)).c_str());
  words += formatted("; ovality %.3f %%", 100 * rows.last(column::ovality));
  if (rows.has(column::yield_margin))
    words += formatted("; least margin against yield %.3g %%",
                       100 * rows.at(worst, column::yield_margin));
  return words;
}

} // namespace

double barrier_time(const Settings &settings, const Results &results) {
  const ResultTable &rows = results.closure;
  if (!settings.casing || !settings.casing->barrier_pressure) return NAN;
  std::size_t first = rows.row_count;
  while (first > 0 && rows.at(first - 1, column::barrier_holds) == 1) --first;
  if (first == rows.row_count) return NAN;
  if (first == 0) return 0;
  // The least pressure only starts to rise when the annulus closes, perhaps within that step.
  return crossing(rows, first, column::casing_pressure_min, *settings.casing->barrier_pressure,
                  rows.at(first - 1, column::casing_pressure_min),
                  std::fmax(rows.at(first - 1, column::time), results.annulus_closed));
}

std::string casing_verdict(const Case &run) {
  const Results &results = *run.results;
  const std::optional<CasingSettings> &casing = run.settings.casing;
  if (!casing) return "";
  if (!is_set(run)) return "; the casing is not set";
  std::string words;
  if (std::isnan(results.annulus_closed))
    words = std::isnan(results.first_contact) ? "; the rock does not reach the casing"
                                              : "; the rock touches the casing, but not all round";
  else
    words =
        "; the rock closes on the casing all round after " + in_words(results.annulus_closed) +
        (results.closure.last(column::contact_fraction) < 1
             ? ", but has left it again"
             : ", and presses with at least " +
                   run.settings.output.stress(results.closure.last(column::casing_pressure_min)));
  if (casing->barrier_pressure)
    words += "; the barrier " + barrier_in_words(run, *casing->barrier_pressure);
  return words + (std::isnan(yield_time(results.closure)) ? "" : "; the pipe yields");
}

std::vector<std::string> casing_summary(const Case &run) {
  const std::optional<CasingSettings> &casing = run.settings.casing;
  if (!casing) return {};
  if (!is_set(run)) return {"Casing: not set"};
  const Results &results = *run.results;
  const ResultTable &rows = results.closure;
  const OutputSettings &units = run.settings.output;
  const auto when = [](double time) { return std::isnan(time) ? "not reached" : in_words(time); };
  const auto stress = [&](const char *name) { return units.stress(rows.last(name)); };
  std::vector<std::string> lines = {
      formatted(
          "Casing: first contact %s; annulus closed all round %s; %.3g %% of the wall touches "
          "now, with up to %s",
          when(results.first_contact).c_str(), when(results.annulus_closed).c_str(),
          100 * rows.last(column::contact_fraction), stress(column::casing_pressure_max).c_str()),
      "Annulus: least contact pressure " + stress(column::casing_pressure_min) +
          "; widest gap left " + units.closure(rows.last(column::widest_gap)),
      pipe_in_words(rows, units)};
  if (casing->barrier_pressure)
    lines.push_back("Barrier: it " + barrier_in_words(run, *casing->barrier_pressure));
  return lines;
}

std::vector<std::string> casing_warnings(const Case &run) {
  const Settings &settings = run.settings;
  if (!settings.casing || !is_set(run)) return {};
  const CasingSettings &casing = *settings.casing;
  const ResultTable &rows = run.results->closure;
  std::vector<std::string> warnings;
  if (const double time = yield_time(rows); !std::isnan(time))
    warnings.push_back("the pipe yields at " + in_words(time) +
                       ". The model keeps it elastic, so from then on it carries more than a real "
                       "pipe would");
  const double buckling = Ring(casing, settings.mesh.radius - casing.gap, 1).buckling_pressure();
  for (std::size_t row = 0; casing.inside && row < rows.row_count; ++row) {
    const double time = rows.at(row, column::time);
    if (std::isnan(rows.at(row, column::casing_stress)) ||
        rows.at(row, column::mud_pressure) - casing.inside->pressure.at(time) < buckling)
      continue;
    warnings.push_back("at " + in_words(time) +
                       " the mud exceeds the pressure in the pipe by more than " +
                       settings.output.stress(buckling) +
                       ", under which a free pipe buckles. The model does not follow that");
    break;
  }
  return warnings;
}

} // namespace borehole
