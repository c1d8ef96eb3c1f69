#include "solve/equilibrium.h"

#include "ranks.h"
#include "timing.h"

#include <algorithm>

Equilibrium::Equilibrium(const Settings &settings)
    : grid(make_grid(settings)), rock(settings, grid), elements(make_elements(grid, rock)),
      casing(settings, grid, rock.stiffness()[0]),
      linear(settings, grid, *elements, casing), motion{Vector(grid.size()),
                                                        {Vector(grid.size()), Vector(grid.size())}},
      loads(settings, grid), tolerance(prm_number(settings.root, "Solver/Tolerance")),
      iteration_limit(
          static_cast<std::size_t>(prm_number(settings.root, "Solver/Maximum iterations"))),
      increment(grid.size()), residual(grid.size()), step(grid.size()) {}

// Continues the last step's rate, and over equal steps its change too. Where steps grow, creep is
// slowing by as much, so the guess does not grow with them.
void Equilibrium::predict(double dt) {
  const auto [last, earlier] = motion.steps;
  const bool steady = earlier > 0 && std::abs(last - dt) + std::abs(earlier - dt) < 1e-6 * dt;
  const double scale = last > 0 ? std::min(dt / last, 1.0) : 0;
  for (std::size_t i = 0; i < increment.size(); ++i)
    increment[i] = steady ? 2 * motion.increments[0][i] - motion.increments[1][i]
                          : scale * motion.increments[0][i];
}

double Equilibrium::evaluate(double dt) {
  const Timed timed(Task::material);
  std::fill(residual.begin(), residual.end(), 0);
  if (!ranks::all(elements->update(increment, dt, residual))) return HUGE_VAL;
  grid.collect(residual);
  for (std::size_t i = 0; i < grid.owned_size; ++i) residual[i] = external[i] - residual[i];
  contact_changed = !ranks::all(!casing.react(motion.displacement, increment, residual));
  const double norm = grid.norm(residual);
  if (norm == 0) return 0;
  return std::isfinite(norm) ? norm / loads.scale : HUGE_VAL;
}

double Equilibrium::move(double share, double dt) {
  for (std::size_t i = 0; i < increment.size(); ++i) increment[i] += share * step[i];
  return evaluate(dt);
}

// Inexact Newton: solve only as well as the nonlinearity, or the tolerance, makes worthwhile.
bool Equilibrium::find_step(double norm) {
  const double loosest = linear.is_direct() ? 1e-3 : 1e-2;
  const double reduction =
      std::max(0.3 * tolerance / norm, std::clamp(norm, 0.1 * loosest, loosest));
  const std::optional<unsigned> used = linear.solve(residual, reduction, step);
  if (!used) failure = "the tangent is singular, or the linear solver made no progress";
  if (used) iterations.push_back({norm, *used});
  return used.has_value();
}

bool Equilibrium::newton(double dt) {
  double norm = evaluate(dt);
  iterations = {{norm, 0}};
  for (int setbacks = 0; norm > tolerance;) {
    if (std::isinf(norm) || iterations.size() > iteration_limit || setbacks > 2) {
      failure = std::isinf(norm) ? "the material found no balance between its layers"
                                 : formatted("Newton's method stalled at a residual of %.2g", norm);
      return false;
    }
    if (!find_step(norm)) return false;
    // A node that meets the pipe raises the residual for one iteration, and that is no setback.
    double tried = move(1, dt);
    const bool excused = contact_changed && std::isfinite(tried);
    for (int halving = 1; !excused && !(tried < norm) && halving <= 4; ++halving)
      tried = move(-std::ldexp(1, -halving), dt);
    if (!excused && !(tried < norm)) ++setbacks;
    iterations.back().residual = norm = tried;
  }
  return true;
}

// Softening can leave no balance nearby. Added stiffness then acts as a drag under which the rock
// slides to the next one, and fades as the residual falls.
bool Equilibrium::relax(double dt) {
  const std::array<double, 2> moduli = rock.stiffness();
  std::fill(increment.begin(), increment.end(), 0);
  double norm = evaluate(dt), drag = 0.03;
  iterations = {{norm, 0}};
  while (norm > tolerance && std::isfinite(norm) && drag < 10 &&
         iterations.size() <= 12 * iteration_limit) {
    elements->stiffen({drag * moduli[0], drag * moduli[1]});
    const bool found = find_step(norm);
    double work = 0; // negative if the step goes against the forces, towards an unstable balance
    for (std::size_t i = 0; i < grid.owned_size; ++i) work += step[i] * residual[i];
    work = ranks::sum(work);
    const double tried = move(found ? 1 : 0, dt);
    if (found &&
        (tried < (work > 0 ? 2 : 0.5) * norm || (contact_changed && std::isfinite(tried)))) {
      drag *= std::clamp(tried / norm, 0.1, 0.7);
      norm = tried;
    } else {
      norm = move(found ? -1 : 0, dt);
      drag = std::max(5 * drag, 1e-5);
    }
    iterations.back().residual = norm;
  }
  return norm <= tolerance;
}

bool Equilibrium::solve(const Target &target, bool patient) {
  loads.forces(target.time, target.drilled, external);
  predict(target.dt);
  return newton(target.dt) || (patient && relax(target.dt));
}

void Equilibrium::restore_trial(const Target &target, const Vector &kept) {
  loads.forces(target.time, target.drilled, external);
  increment = kept;
  evaluate(target.dt);
}

void Equilibrium::commit(double dt) {
  rock.commit();
  for (std::size_t i = 0; i < increment.size(); ++i) motion.displacement[i] += increment[i];
  std::swap(motion.increments[0], motion.increments[1]);
  motion.increments[0] = increment;
  motion.steps = {dt, motion.steps[0]};
}
