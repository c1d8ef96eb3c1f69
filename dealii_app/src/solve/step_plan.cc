#include "solve/step_plan.h"

#include <algorithm>

namespace {
// Rounded down to a power of 2^(1/8), so that the solver's noise, which differs with the number of
// ranks, does not change the sequence of steps.
double rounded(double length) { return std::exp2(std::floor(8 * std::log2(length) + 1e-6) / 8); }
} // namespace

StepPlan::StepPlan(const Settings &input) : settings(input) {
  for (const Boundary &boundary : settings.boundaries)
    corners.insert(corners.end(), boundary.load.pressure.x.begin(), boundary.load.pressure.x.end());
  std::sort(corners.begin(), corners.end());
  stops = settings.output_times;
  stops.insert(stops.end(), corners.begin(), corners.end());
  std::sort(stops.begin(), stops.end());
  // Errors add up over the steps; the factor is calibrated on the paper's borehole.
  local_tolerance = 0.13 * prm_number(settings.root, "Time/Tolerance");
  length = rounded(std::clamp(settings.end / 1000, 1e-30, 10.0));
}

double StepPlan::next_end(double time) const {
  const auto later = std::upper_bound(stops.begin(), stops.end(), time * (1 + 1e-11));
  const double stop =
      later == stops.end() || *later * (1 + 1e-11) > settings.end ? settings.end : *later;
  if (!is_automatic()) {
    const double on_grid = (std::floor(time / settings.step + 1e-7) + 1) * settings.step;
    return on_grid < stop - 1e-7 * settings.step ? on_grid : stop;
  }
  if (time + 1.2 * length >= stop) return stop;
  return time + 2 * length > stop ? (time + stop) / 2 : time + length;
}

bool StepPlan::is_corner(double time) const {
  const auto next = std::lower_bound(corners.begin(), corners.end(), time * (1 - 1e-11));
  return next != corners.end() && same_time(*next, time);
}

void StepPlan::adapt(double dt, double error) {
  const double factor = std::clamp(std::sqrt(local_tolerance / (error + 1e-300)), 0.1, 3.0);
  // A step that was cut short to land somewhere says little against the length before it.
  length = factor >= 1 ? std::max(std::min(length, 10 * dt), rounded(dt * factor))
                       : rounded(dt * factor);
}

void StepPlan::shorten(double dt) { length = rounded(dt / 4); }
