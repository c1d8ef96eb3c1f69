#include "solve/newton.h"

#include "common/text.h"
#include "common/timing.h"

namespace borehole {
namespace {

// The linear solve is only as good as the nonlinearity makes worthwhile: its reduction follows the
// residual between these bounds. A factorisation makes further digits cheap.
constexpr double loosest_direct = 1e-3, loosest_multigrid = 1e-2, tightest_over_loosest = 0.1;
// The last solve aims this far below the tolerance, and no further.
constexpr double tolerance_margin = 0.3;

constexpr int max_halvings = 4; // of a step that raises the residual
constexpr int max_setbacks = 2; // iterations in which even the shortest one does

// Relaxation: the drag is the share of the elastic stiffness that is added to the tangent.
constexpr double first_drag = 0.03;  // about the steepest softening that is met
constexpr double hopeless_drag = 10; // the rock would hardly move any more
constexpr double least_drag = 1e-5;  // below it a bad step would need too many tries to recover
constexpr double drag_growth = 5;    // after a step that was taken back
constexpr double fastest_fading = 0.1, slowest_fading = 0.7; // of the drag, after a good step
constexpr unsigned patience = 12; // times the iterations that Newton's method gets
// A step that goes with the forces may raise the residual on its way over a hill. One that goes
// against them heads for an unstable balance, and must earn its keep.
constexpr double allowed_with_forces = 2, allowed_against_forces = 0.5;

// A node that meets the pipe raises the residual for one iteration, and that is no setback.
bool is_excused(const Model::Trial &trial) {
  return trial.contact_changed && std::isfinite(trial.residual);
}

} // namespace

Newton::Newton(Model &equations)
    : model(equations), settings(equations.settings.solver), linear(equations),
      residual(equations.layout.zero_fields()), step(residual) {}

bool Newton::solve(const Target &target, Fields &increment, bool patient) {
  count_solve();
  model.aim_at(target);
  model.impose(increment);
  met_inverted_cell = false;
  if (iterate(increment) || (patient && relax(increment))) return true;
  if (met_inverted_cell) failure = "a cell of the mesh would turn inside out";
  return false;
}

void Newton::restore(const Target &target, const Fields &increment) {
  model.aim_at(target);
  model.evaluate(increment, residual);
}

bool Newton::iterate(Fields &increment) {
  double norm = evaluate(increment).residual;
  iterations = {{norm, 0}};
  for (int setbacks = 0; norm > settings.tolerance;) {
    if (std::isinf(norm) || iterations.size() > settings.max_iterations ||
        setbacks > max_setbacks) {
      failure = std::isinf(norm) ? "the material found no balance between its layers"
                                 : formatted("Newton's method stalled at a residual of %.2g", norm);
      return false;
    }
    if (!find_step(norm)) return false;
    Model::Trial trial = move(1, increment);
    if (!is_excused(trial)) {
      for (int halving = 1; !(trial.residual < norm) && halving <= max_halvings; ++halving)
        trial = move(-std::ldexp(1, -halving), increment);
      if (!(trial.residual < norm)) ++setbacks;
    }
    iterations.back().residual = norm = trial.residual;
  }
  return true;
}

// Softening can leave no balance nearby. Added stiffness then acts as a drag under which the rock
// slides to the next one, and fades as the residual falls.
bool Newton::relax(Fields &increment) {
  increment = 0;
  model.impose(increment);
  double norm = evaluate(increment).residual, drag = first_drag;
  iterations = {{norm, 0}};
  while (norm > settings.tolerance && std::isfinite(norm) && drag < hopeless_drag &&
         iterations.size() <= patience * settings.max_iterations) {
    model.stiffen(drag);
    const bool found = find_step(norm);
    if (!found) step = 0;
    const double allowed = step.block(displacement_block) * residual.block(displacement_block) > 0
                               ? allowed_with_forces
                               : allowed_against_forces;
    const Model::Trial trial = move(1, increment);
    if (found && (trial.residual < allowed * norm || is_excused(trial))) {
      drag *= std::clamp(trial.residual / norm, fastest_fading, slowest_fading);
      norm = trial.residual;
    } else {
      norm = move(-1, increment).residual;
      drag = std::max(drag_growth * drag, least_drag);
    }
    iterations.back().residual = norm;
  }
  return norm <= settings.tolerance;
}

bool Newton::find_step(double norm) {
  const double loosest = linear.is_direct ? loosest_direct : loosest_multigrid;
  const double reduction = std::max(tolerance_margin * settings.tolerance / norm,
                                    std::clamp(norm, tightest_over_loosest * loosest, loosest));
  const std::optional<unsigned> used = linear.solve(residual, reduction, step);
  if (used)
    iterations.push_back({norm, *used});
  else
    failure = "the tangent is singular, or the linear solver made no progress";
  return used.has_value();
}

Model::Trial Newton::move(double share, Fields &increment) {
  increment.add(share, step);
  return evaluate(increment);
}

Model::Trial Newton::evaluate(const Fields &increment) {
  const Model::Trial trial = model.evaluate(increment, residual);
  met_inverted_cell = met_inverted_cell || trial.verdict == Verdict::cell_inverted;
  return trial;
}

} // namespace borehole
