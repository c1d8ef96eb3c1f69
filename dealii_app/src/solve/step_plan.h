// Where steps end: on a fixed grid or by the error of the last, and on every time that matters.
#pragma once

#include "input/settings.h"

class StepPlan {
public:
  explicit StepPlan(const Settings &input);

  bool is_automatic() const { return std::isnan(settings.step); }
  double next_end(double time) const;

  // Whether a schedule turns here, so that the past is no guide to the next step.
  bool is_corner(double time) const;

  // For automatic steps: whether to keep a step, and the next length after one that ended or
  // failed.
  bool accepts(double error) const { return error <= 2 * local_tolerance; }
  void adapt(double dt, double error);
  void shorten(double dt);

  double length = 0; // of the next automatic step; part of a checkpoint

private:
  const Settings &settings;
  Vector corners, stops;
  double local_tolerance;
};

// Whether two times differ only by rounding.
inline bool same_time(double a, double b) { return std::abs(a - b) <= 1e-11 * std::abs(b); }
