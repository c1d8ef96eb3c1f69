#include "run/threshold.h"

#include <algorithm>
#include <vector>

namespace borehole {
namespace {

// In tolerances. Over such distances a margin is taken to be nearly straight.
constexpr double straight_bracket = 4, straight_secant = 12;

// Margins are stresses, and change at least about so fast with the load.
constexpr double gentlest_slope = 0.3;

} // namespace

// Through the two values that are nearest to zero; through one, with the guessed slope.
std::optional<double> Threshold::secant_root(double &slope, bool &is_trusted) const {
  std::vector<std::pair<double, double>> finite;
  std::copy_if(margins.begin(), margins.end(), std::back_inserter(finite),
               [](const auto &each) { return std::isfinite(each.second); });
  std::stable_sort(finite.begin(), finite.end(), [](const auto &a, const auto &b) {
    return std::abs(a.second) < std::abs(b.second);
  });
  is_trusted = false;
  if (finite.empty()) return {};
  const auto [load, margin] = finite[0];
  bool is_local = false;
  if (finite.size() > 1) {
    const double found = (finite[1].second - margin) / (finite[1].first - load);
    if (!(found > 0)) return {};
    slope = found;
    is_local = std::abs(finite[1].first - load) <= straight_secant * plan.tolerance;
  }
  is_trusted =
      std::abs(margin) <= plan.tolerance * (is_local ? slope : std::min(slope, gentlest_slope));
  return load - margin / slope;
}

Threshold::Estimate Threshold::next(double start, double &slope) {
  if (margins.empty()) return {std::clamp(start, plan.lowest, plan.highest), false};
  bool is_trusted = false;
  const std::optional<double> root = secant_root(slope, is_trusted);
  const auto stands = [](const auto &each) { return each.second <= 0; };
  const auto first_standing = std::find_if(margins.begin(), margins.end(), stands);
  const auto failing = std::find_if_not(first_standing, margins.end(), stands);

  if (failing == margins.end()) { // all lie on one side
    const double sense = first_standing == margins.end() ? -1 : 1;
    const double edge = sense < 0 ? margins.begin()->first : margins.rbegin()->first;
    if (edge == (sense < 0 ? plan.lowest : plan.highest)) return {sense * HUGE_VAL, true};
    const double step = root && sense * (*root - edge) >= 0 ? sense * (*root - edge) : plan.stride;
    const bool is_settled = is_trusted && step <= plan.tolerance;
    const double taken = is_settled ? step : std::clamp(step, plan.tolerance, plan.stride);
    return {std::clamp(edge + sense * taken, plan.lowest, plan.highest), is_settled};
  }

  const auto [low, below] = *std::prev(failing);
  const auto [high, above] = *failing;
  const double width = high - low;
  const bool is_finite = std::isfinite(above - below),
             is_inside = root && *root >= low && *root <= high;
  const double chord = low + width * (is_finite ? below / (below - above) : 0.5);
  const double best = is_inside ? *root : chord;
  if ((is_inside && is_trusted) || width <= plan.tolerance * (is_finite ? straight_bracket : 2))
    return {best, true};

  // Bisection takes over if two tries have not halved the bracket.
  const bool is_slow = width > widths[1] / 2;
  widths = {width, widths[0]};
  return {is_slow ? low + width / 2 : std::clamp(best, low + plan.tolerance, high - plan.tolerance),
          false};
}

} // namespace borehole
