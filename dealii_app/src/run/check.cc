#include "run/check.h"

#include "common/text.h"
#include "output/casing_findings.h"
#include "physics/layers.h"
#include "run/mud_window.h"
#include "run/repeat.h"
#include "run/signals.h"

namespace borehole {
namespace {

// The same list for a case and for its repeats. A value is NaN where there is no such result.
std::vector<Estimate> headlines(const Case &run) {
  const Settings &settings = run.settings;
  const Results &results = *run.results;
  const ResultTable &rows = results.closure;
  std::vector<Estimate> list;
  if (run.mud_window)
    for (const auto &[name, heading] : {std::pair{"Collapse pressure", column::collapse},
                                        {"Fracture pressure", column::fracture}})
      list.push_back({name, Estimate::stress, run.mud_window->last(heading),
                      settings.ground.largest_stress / 10});
  if (run.mud_window && settings.mud_window->stands_alone) return list;

  const auto at_end = [&](const char *name) { return run.failed() ? NAN : rows.last(name); };
  const double closure = std::abs(at_end(column::closure_max));
  list.push_back({"Time of failure", Estimate::time,
                  !run.failed()  ? NAN
                  : rows.empty() ? 0
                                 : rows.last(column::time)});
  list.push_back({"Largest closure", Estimate::closure, at_end(column::closure_max)});
  list.push_back({"Closure along x", Estimate::closure, at_end(column::closure_x), closure});
  list.push_back({"Closure along y", Estimate::closure, at_end(column::closure_y), closure});
  list.push_back(
      {"Largest viscoplastic strain", Estimate::strain, at_end(column::viscoplastic_strain)});
  if (settings.is_coupled())
    for (const auto &[name, heading] :
         {std::pair{"Wall pore pressure on the x axis", column::wall_pore_x},
          {"Wall pore pressure on the y axis", column::wall_pore_y}})
      list.push_back(
          {name, Estimate::stress, at_end(heading), settings.ground.largest_stress / 10});
  if (can_break(settings))
    list.push_back({"Breakout width", Estimate::angle,
                    run.failed() ? NAN : std::max(results.breakout.width, results.slip.width), 90});
  if (!settings.casing) return list;
  list.push_back({"First contact", Estimate::time, results.first_contact});
  list.push_back({"Annulus closed all round", Estimate::time, results.annulus_closed});
  list.push_back(
      {"Largest casing pressure", Estimate::stress, at_end(column::casing_pressure_max)});
  list.push_back({"Least casing pressure", Estimate::stress, at_end(column::casing_pressure_min),
                  at_end(column::casing_pressure_max) / 10});
  list.push_back({"Largest stress in the pipe", Estimate::stress,
                  run.failed() ? NAN : rows.peak(column::casing_stress)});
  list.push_back({"Barrier holds", Estimate::time, barrier_time(settings, results)});
  return list;
}

struct Repeat {
  const char *name;
  Estimate::Source source;
  double factor; // the case's error over its distance from the repeat
  Settings settings;
};

// Rings of cells are added outside, so that those inside stay as they are.
Settings with_farther_rim(Settings settings) {
  constexpr double farther = 5;
  MeshSettings &mesh = settings.mesh;
  const MeshSettings near = mesh;
  while (mesh.half_width < farther * near.half_width) {
    const double rings = 1.0 * ++mesh.cells_radial / near.cells_radial;
    mesh.grading = std::pow(near.grading, rings);
    const double reach = near.grading > 1 ? (mesh.grading - 1) / (near.grading - 1) : rings;
    mesh.half_width = near.radius * std::pow(near.half_width / near.radius, reach);
  }
  return settings;
}

// A repeat whose own error is a share s of the case's gives a factor of 1 / (1 - s). Halved cells
// leave a quarter to a half, halved steps a half, and the rim's effect falls with its square.
std::vector<Repeat> repeats_of(const Settings &settings) {
  std::vector<Repeat> repeats = {{"finer cells", Estimate::cells, 1.5, settings}};
  ++repeats.back().settings.mesh.refinements;
  // Cells that lock can be wrong, and yet change little.
  if (settings.mesh.element != Element::quadratic) {
    repeats.push_back({"quadratic cells", Estimate::cells, 1.1, settings});
    repeats.back().settings.mesh.element = Element::quadratic;
  }
  if (settings.time.end > 0) {
    repeats.push_back({"finer steps", Estimate::steps, 2, settings});
    TimeSettings &time = repeats.back().settings.time;
    time.tolerance /= 4;
    if (time.step) *time.step = std::min(*time.step, time.end) / 2;
  }
  if (!settings.mesh.file)
    repeats.push_back({"a farther rim", Estimate::rim, 1.1, with_farther_rim(settings)});
  return repeats;
}

std::vector<Estimate> run_repeat(const Settings &settings, MPI_Comm ranks) {
  Case repeat;
  repeat.settings = settings;
  repeat.results = std::make_unique<Results>(settings);
  if (settings.mud_window) repeat.mud_window = find_mud_window(settings, ranks);
  if (settings.has_run()) repeat.ending = run_quietly(repeat.settings, ranks, *repeat.results);
  return headlines(repeat);
}

} // namespace

void check_case(Case &run, MPI_Comm ranks) {
  std::vector<Estimate> estimates = headlines(run);
  for (const Repeat &repeat : repeats_of(run.settings)) {
    say("  Repeating with %s", repeat.name);
    try {
      const std::vector<Estimate> found = run_repeat(repeat.settings, ranks);
      for (std::size_t i = 0; i < estimates.size(); ++i) {
        const double value = estimates[i].value, other = found[i].value;
        const double gap = std::isnan(value) != std::isnan(other) ? HUGE_VAL
                           : std::isnan(value)                    ? 0
                                                                  : std::abs(other - value);
        estimates[i].errors[repeat.source] =
            std::max(estimates[i].errors[repeat.source], repeat.factor * gap);
      }
    } catch (const Interrupted &) {
      throw;
    } catch (const Stop &stop) {
      run.findings.push_back(formatted(
          "The check could not repeat the case with %s, so its estimates leave that out: %s",
          repeat.name, stop.what()));
    }
  }
  if (run.settings.mesh.file)
    run.findings.emplace_back(
        "The check cannot move the boundaries of a Gmsh mesh, so its estimates leave out the rim");
  // An event that the case lacks is a result only if a repeat has it.
  std::copy_if(estimates.begin(), estimates.end(), std::back_inserter(run.estimates),
               [](const Estimate &each) {
                 return !std::isnan(each.value) ||
                        (each.kind == Estimate::time && each.error() > 0);
               });
}

} // namespace borehole
