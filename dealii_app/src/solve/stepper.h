// Takes the model from one row of results to the next, cutting steps that fail.
#pragma once

#include "output/results.h"
#include "solve/equilibrium.h"
#include "solve/step_plan.h"

class Stepper {
public:
  Stepper(const Settings &input, Equilibrium &equilibrium, Results &record);

  // Each returns false if the run must stop; the model's `failure` says why.
  bool drill();
  bool advance();

  StepPlan plan;
  double time = 0;
  unsigned newton_iterations = 0; // since the last row, over the steps that were kept

private:
  template <typename Along>
  bool cover(Along target_between);
  bool advance_automatically();
  std::optional<double> doubled_step(double end, const Vector &history, bool patient);
  double error_of(const Vector &start, const Vector &whole) const;
  void accept(const Target &target);
  double time_of_contact(const Target &target, double fraction);

  const Settings &settings;
  Equilibrium &model;
  Results &results;
};
