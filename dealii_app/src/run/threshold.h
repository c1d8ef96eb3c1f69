// The search for the load at which a margin rises through zero, where each value costs a whole run
// and other searches may supply some for nothing.
#pragma once

#include <array>
#include <cmath>
#include <map>
#include <optional>

namespace borehole {

class Threshold {
public:
  struct Plan {
    double lowest, highest; // the loads that may be tried
    double tolerance;
    double stride; // the longest step into the unknown
  };
  explicit Threshold(const Plan &limits) : plan(limits) {}

  // An infinite margin only tells the side.
  void add(double load, double margin) { margins[load] = margin; }

  struct Estimate {
    double load;     // the threshold if it is settled, and else the load to try next
    bool is_settled; // a threshold beyond the plan's limits is infinite
  };
  // `slope` is a guess at that of the margin, and is improved where the values allow.
  Estimate next(double start, double &slope);

private:
  std::optional<double> secant_root(double &slope, bool &is_trusted) const;

  Plan plan;
  std::map<double, double> margins;
  std::array<double, 2> widths = {HUGE_VAL, HUGE_VAL}; // of the last brackets, latest first
};

} // namespace borehole
