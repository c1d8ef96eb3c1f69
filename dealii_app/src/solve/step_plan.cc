#include "solve/step_plan.h"

#include <algorithm>

namespace borehole {
namespace {

// Errors add up over the steps. This share for each is calibrated on the paper's borehole.
constexpr double share_of_tolerance = 0.55;
constexpr double accepted_excess = 2; // a step is repeated only if it misses by more

// The first step is a share of the run, and at most some seconds, as creep starts fast.
constexpr double first_share = 4e-3, longest_first = 20, shortest_first = 1e-30;

// Factors on the length from one step to the next.
constexpr double least_factor = 0.1, greatest_factor = 9, after_failure = 0.25;
constexpr double stretch = 1.2;       // to reach a stop, rather than leave a sliver
constexpr double recovery_limit = 10; // after a step that was cut short to land on a stop

// A fixed step's end within this share of a step from a stop is that stop.
constexpr double grid_rounding = 1e-7;

// Down to a power of 2^(1/8), so that the solver's noise, which differs with the number of ranks,
// does not change the sequence of steps.
double rounded(double length) { return std::exp2(std::floor(8 * std::log2(length) + 1e-6) / 8); }

} // namespace

bool holds_time(const std::vector<double> &times, double time) {
  const auto next = std::lower_bound(times.begin(), times.end(), time * (1 - time_rounding));
  return next != times.end() && std::abs(*next - time) <= time_rounding * time;
}

StepPlan::StepPlan(const Settings &settings)
    : length(rounded(std::clamp(first_share * settings.time.end, shortest_first, longest_first))),
      clock(settings.time), local_tolerance(share_of_tolerance * settings.time.tolerance) {
  for (const Schedule *schedule : settings.schedules())
    corners.insert(corners.end(), schedule->pressure.x.begin(), schedule->pressure.x.end());
  if (settings.casing && settings.casing->setting_time)
    corners.push_back(*settings.casing->setting_time);
  std::sort(corners.begin(), corners.end());
  std::merge(corners.begin(), corners.end(), clock.outputs.begin(), clock.outputs.end(),
             std::back_inserter(stops));
}

double StepPlan::next_end(double time) const {
  const auto later = std::upper_bound(stops.begin(), stops.end(), time * (1 + time_rounding));
  const double stop = later != stops.end() && is_before(*later, clock.end) ? *later : clock.end;
  if (clock.step) {
    const double on_grid = (std::floor(time / *clock.step + grid_rounding) + 1) * *clock.step;
    return on_grid < stop - grid_rounding * *clock.step ? on_grid : stop;
  }
  if (time + stretch * length >= stop) return stop;
  return time + 2 * length > stop ? (time + stop) / 2 : time + length;
}

bool StepPlan::accepts(double error) const { return error <= accepted_excess * local_tolerance; }

// The error of one step goes with the square of its length.
void StepPlan::adapt(double dt, double error) {
  const double ideal = error > 0 ? std::sqrt(local_tolerance / error) : HUGE_VAL;
  const double next = rounded(dt * std::clamp(ideal, least_factor, greatest_factor));
  // A step that was cut short to land somewhere says little against the length before it.
  length = ideal >= 1 ? std::max(std::min(length, recovery_limit * dt), next) : next;
}

void StepPlan::shorten(double dt) { length = rounded(after_failure * dt); }

} // namespace borehole
