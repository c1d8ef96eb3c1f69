// Each trial is a whole run at one mud pressure. It gives a bound's margin at every output time
// that it reaches, so the searches for those times share their trials.
#include "run/mud_window.h"

#include "mesh/wall_rings.h"
#include "physics/layers.h"
#include "physics/wall_strength.h"
#include "run/repeat.h"
#include "run/threshold.h"
#include "solve/step_plan.h"

namespace borehole {
namespace {

// Shares of the largest in-situ stress.
constexpr double tolerance = 0.002;
constexpr double stride = 0.25; // a deep failure is slow to compute, so it is approached by steps
constexpr double plainly_failed = 0.2; // a margin at which a trial has told all that it can
constexpr double highest_mud = 4;

// A pressure to 0.2 % needs the closure to far less than a forecast of it does.
constexpr double looser_steps = 8;

// Heavy mud may shear the wall before it is in tension. That relieves the tension, and would hide
// the fracture. So that bound is found in rock whose brittle layers and bedding stay whole.
void make_unbreakable(Region &region) {
  constexpr double unbreakable = 1e15; // Pa
  for (const std::string &layer : layers_with(region, "Cohesion"))
    region.material = region.material.with(layer + "/Cohesion", unbreakable);
  if (has_bedding_planes(region))
    region.material = region.material.with("Bedding interface/Cohesion", unbreakable)
                          .with("Bedding interface/Tension cut-off", unbreakable);
}

class WindowSearch {
public:
  WindowSearch(const Settings &input, MPI_Comm communicator)
      : settings(input), limits(*input.mud_window), ranks(communicator),
        scale(input.ground.largest_stress) {
    const Stress in_situ = settings.ground.effective_stress({});
    balancing = settings.ground.pore_pressure({}) - (in_situ[0][0] + in_situ[1][1]) / 2;
    for (const double time : settings.time.outputs)
      if (is_before(times.back(), time) && is_before(time, settings.time.end))
        times.push_back(time);
    if (settings.time.end > 0) times.push_back(settings.time.end);
    hidden_yield.resize(times.size());
    // Less mud is more load on the collapse side, so there the load is the pressure's negative.
    collapse.searches.resize(
        times.size(), Threshold({-highest_mud * scale, 0, tolerance * scale, stride * scale}));
    fracture.searches.resize(
        times.size(), Threshold({0, highest_mud * scale, tolerance * scale, stride * scale}));
  }

  std::unique_ptr<ResultTable> table() {
    const std::vector<double> low = bounds(collapse), high = bounds(fracture);
    auto rows = std::make_unique<ResultTable>(std::vector<const char *>{
        column::time, column::collapse, column::fracture, column::least_stress});
    const auto as_result = [](double pressure) {
      return pressure == HUGE_VAL ? NAN : std::max(pressure, 0.0);
    };
    for (std::size_t k = 0; k < times.size(); ++k)
      rows->add_row({{column::time, times[k]},
                     {column::collapse, as_result(low[k])},
                     {column::fracture, as_result(high[k])},
                     {column::least_stress, settings.ground.least_stress}});
    return rows;
  }

private:
  struct Side {
    double sense;                    // the load over the pressure
    std::vector<Threshold> searches; // one for each time
  };

  // Drilling is cheapest and gives the rest their start. The end comes next, as its trials pass all
  // the times between.
  std::vector<double> bounds(Side &side) {
    std::vector<std::size_t> order(times.size());
    std::iota(order.begin(), order.end(), 0);
    std::reverse(order.begin() + 1, order.end());
    std::vector<double> loads(times.size());
    double start = side.sense * balancing, slope = 1;
    for (const std::size_t k : order) {
      Threshold::Estimate estimate{};
      while (!(estimate = side.searches[k].next(start, slope)).is_settled)
        try_out(side.sense * estimate.load, k, side);
      start = estimate.load;
      loads[k] = &side == &collapse && yields_at(-start, k) ? -HUGE_VAL : start;
    }
    for (std::size_t k = 1; k < times.size(); ++k)
      loads[k] = std::min(loads[k], loads[k - 1]); // what has failed stays so
    for (double &load : loads) load *= side.sense;
    return loads;
  }

  // A breakout also ends where the mud passes the hoop stress and shears the wall instead. That is
  // no bound, as the rock yields on both sides of it.
  bool yields_at(double pressure, std::size_t k) const {
    constexpr double near = 10 * tolerance;
    const auto nearest = std::min_element(
        hidden_yield[k].begin(), hidden_yield[k].end(), [&](const auto &a, const auto &b) {
          return std::abs(a.first - pressure) < std::abs(b.first - pressure);
        });
    return nearest != hidden_yield[k].end() && std::abs(nearest->first - pressure) < near * scale &&
           nearest->second > near * scale;
  }

  Settings settings_for(double pressure, std::size_t last) const {
    Settings trial = settings;
    trial.mud = {{{0}, {pressure}},
                 limits.stands_alone ? !std::isnan(settings.ground.depth) : settings.mud.by_weight};
    for (BoundaryCondition &boundary : trial.boundaries)
      if (boundary.type == BoundaryCondition::wall) boundary.load = trial.mud;
    trial.casing.reset(); // the window is that of the open hole
    trial.output.probes.clear();
    trial.time.end = times[last];
    trial.time.outputs = times;
    trial.time.tolerance *= looser_steps;
    return trial;
  }

  double collapse_margin(const Model &model, const WallMargins &margins, const Results &results) {
    double margin = -HUGE_VAL;
    if (can_break(settings) && limits.breakout_width < 360) {
      if (!rings) rings.emplace(model.wall);
      std::vector<double> either = margins.breakout;
      for (std::size_t node = 0; node < either.size(); ++node)
        either[node] = std::max(either[node], margins.slip[node]);
      margin = rings->level_kept_over(limits.breakout_width, either);
    }
    if (!limits.closure) return margin;
    const double stiffness =
        model.rock.stiffness_bound()[0][1][0][1] / model.wall.radius; // of an elastic hole
    return std::max(margin,
                    stiffness * (results.closure.last(column::closure_max) - *limits.closure));
  }

  void show_progress(double pressure, bool seeks_collapse) {
    constexpr double quiet_seconds = 2;
    if (wall_seconds() < last_shown + quiet_seconds) return;
    last_shown = wall_seconds();
    say("  Seeking the %s pressure: tried %s", seeks_collapse ? "collapse" : "fracture",
        settings.pressure_and_weight(pressure).c_str());
  }

  // Runs until times[last], or until the hole has plainly failed on this side.
  void try_out(double pressure, std::size_t last, Side &side) {
    const bool seeks_collapse = &side == &collapse;
    Settings trial = settings_for(pressure, last);
    if (!seeks_collapse)
      std::for_each(trial.regions.begin(), trial.regions.end(), make_unbreakable);
    Results results(trial);
    double margin = -HUGE_VAL, yield = -HUGE_VAL; // the greatest so far
    std::size_t reached = 0;
    const case_ending ending =
        run_quietly(trial, ranks, results, [&](const Model &model, const WallRock &wall_rock) {
          const WallMargins margins(model.wall, wall_rock);
          margin = std::max(margin, seeks_collapse ? collapse_margin(model, margins, results)
                                                   : results.fracture.worst);
          if (seeks_collapse && rings)
            yield =
                std::max(yield, rings->level_kept_over(limits.breakout_width, margins.any_yield));
          for (; reached <= last && !is_before(results.closure.last(column::time), times[reached]);
               ++reached) {
            side.searches[reached].add(side.sense * pressure, margin);
            if (seeks_collapse) hidden_yield[reached][pressure] = yield - std::max(margin, 0.0);
          }
          return margin < plainly_failed * scale;
        });
    show_progress(pressure, seeks_collapse);
    // A hole that gives way under light mud has not fractured.
    const bool is_excused = !seeks_collapse && ending != CASE_COMPLETED && pressure <= balancing;
    for (std::size_t k = reached; k <= last; ++k)
      side.searches[k].add(side.sense * pressure, is_excused ? -HUGE_VAL : HUGE_VAL);
  }

  const Settings &settings;
  const MudWindowSettings &limits;
  const MPI_Comm ranks;
  const double scale;
  double balancing = 0; // the pressure that best stands in for the rock that is drilled out
  std::vector<double> times = {0};
  Side collapse{-1, {}}, fracture{1, {}};
  // For each time and trial pressure: by how much the wall's yield exceeds the collapse margin.
  std::vector<std::map<double, double>> hidden_yield;
  std::optional<WallRings> rings;
  double last_shown = wall_seconds();
};

} // namespace

std::unique_ptr<ResultTable> find_mud_window(const Settings &settings, MPI_Comm ranks) {
  return WindowSearch(settings, ranks).table();
}

} // namespace borehole
