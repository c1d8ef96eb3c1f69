// The discretised model, and Newton's method for one step of it.
#pragma once

#include "physics/loads.h"
#include "solve/linear_solver.h"

// The committed displacement, and the last two steps that led to it, latest first.
struct Motion {
  Vector displacement;
  std::array<Vector, 2> increments;
  std::array<double, 2> steps{}; // their durations; 0 where a step is no guide to the next
};

struct Target {
  double time, dt;
  double drilled = 1;
};

struct Iteration {
  double residual; // over the load
  unsigned linear_iterations;
};

class Equilibrium {
public:
  explicit Equilibrium(const Settings &settings);

  // A trial step from the committed state. On failure `failure` says why. `patient` adds a slower
  // method that can follow a sudden local collapse.
  bool solve(const Target &target, bool patient = false);
  void commit(double dt);

  // The last trial's increment, and the way back to it after others.
  const Vector &trial() const { return increment; }
  void restore_trial(const Target &target, const Vector &kept);

  const Grid grid;
  Rock rock;
  const std::unique_ptr<Elements> elements;
  Casing casing;
  LinearSolver linear;
  Motion motion;
  std::vector<Iteration> iterations; // of the last trial; the first is its starting residual
  std::string failure;

private:
  void predict(double dt);
  double evaluate(double dt); // the residual's norm over the load; infinite if the material fails
  double move(double share, double dt);
  bool find_step(double norm);
  bool newton(double dt);
  bool relax(double dt);

  const Loads loads;
  const double tolerance;
  const std::size_t iteration_limit;
  Vector increment, external, residual, step;
  bool contact_changed = false;
};
