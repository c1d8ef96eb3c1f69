// Where steps end: on a fixed grid or by the error of the last, and on every time that matters.
#pragma once

#include "input/settings.h"

namespace borehole {

// Times that differ by less than this share are the same.
constexpr double time_rounding = 1e-11;

inline bool is_before(double time, double later) { return time < later * (1 - time_rounding); }

// Whether a sorted list holds this time.
bool holds_time(const std::vector<double> &times, double time);

class StepPlan {
public:
  explicit StepPlan(const Settings &settings);

  bool is_automatic() const { return !clock.step; }
  double next_end(double time) const;

  // Whether a schedule turns here, so that the past is no guide to the next step.
  bool is_corner(double time) const { return holds_time(corners, time); }

  // For automatic steps: whether to keep a step, and the next length after one that ended or
  // failed.
  bool accepts(double error) const;
  void adapt(double dt, double error);
  void shorten(double dt);

  double length = 0; // of the next automatic step; part of a checkpoint

private:
  const TimeSettings &clock;
  std::vector<double> corners, stops;
  const double local_tolerance;
};

} // namespace borehole
