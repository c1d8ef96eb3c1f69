#include "physics/model.h"

#include "common/timing.h"

#include <deal.II/lac/trilinos_sparse_matrix.h>

namespace borehole {

void Model::aim_at(const Target &target) {
  loads.forces(target.time, target.drilled, external);
  follower.aim_at(target.time, target.drilled);
  casing.aim_at(target.time);
  dt = target.dt;
  if (flow) flow->aim_at(target.time, target.dt, target.opening);
}

void Model::impose(Fields &increment) const {
  if (flow) flow->impose(solution.block(pressure_block), increment.block(pressure_block));
}

void Model::distribute(Fields &step) const {
  layout.constraints.distribute(step.block(displacement_block));
  if (flow) flow->constraints().distribute(step.block(pressure_block));
}

Model::Trial Model::evaluate(const Fields &increment, Fields &residual) {
  const Timed timed("material and residual");
  Field &forces = residual.block(displacement_block);
  const Field &movement = increment.block(displacement_block);
  const Verdict verdict = flow ? flow->darcy->evaluate(solution, increment, flow->step, residual)
                               : momentum->internal_forces(displacement(), movement, dt, forces);
  if (verdict != Verdict::solved) return {HUGE_VAL, false, verdict};
  // From the left sides to what they miss the right sides by. That of the fluid is zero.
  if (flow) flow->as_forces(residual.block(pressure_block) *= -1);
  forces.sadd(-1, 1, external);
  follower.add_forces(displacement(), movement, forces);
  const bool contact_changed = casing.react(displacement(), movement, forces);
  const double norm = residual.l2_norm();
  if (!std::isfinite(norm)) return {HUGE_VAL, contact_changed};
  return {norm == 0 ? 0 : norm / load_scale, contact_changed};
}

void Model::vmult(Fields &product, const Fields &step) const {
  if (step.all_zero()) { // GMRES asks this of its first guess
    product = 0;
    return;
  }
  const Timed timed("tangent products");
  if (flow) {
    flow->darcy->apply_tangent(step, product);
    flow->as_forces(product.block(pressure_block));
  } else {
    momentum->apply_tangent(step.block(displacement_block), product.block(displacement_block));
  }
  follower.apply_tangent(step.block(displacement_block), product.block(displacement_block));
  casing.apply_tangent(step.block(displacement_block), product.block(displacement_block));
}

void Model::assemble_tangent(TrilinosWrappers::SparseMatrix &matrix) const {
  const Timed timed("matrix assembly");
  matrix = 0;
  momentum->assemble_tangent(matrix);
  follower.assemble_tangent(matrix);
  casing.assemble_tangent(matrix);
}

void Model::stiffen(double share) { momentum->stiffen(share * rock.stiffness_bound()); }

void Model::commit(const Fields &increment) {
  rock.commit();
  solution += increment;
}

void Model::State::correct(double share, const State &fine, const State &rough) {
  AssertThrow(fine.history.size() == history.size() && rough.history.size() == history.size(),
              ExcMessage("the states must be those of one model"));
  Fields difference = fine.solution;
  solution.add(share, difference -= rough.solution);
  for (std::size_t region = 0; region < history.size(); ++region)
    history[region].correct(share, fine.history[region], rough.history[region]);
  contacts.correct(share, fine.contacts, rough.contacts);
}

void Model::restore(State saved) {
  solution.swap(saved.solution);
  rock.restore(std::move(saved.history));
  casing.touch_as(std::move(saved.contacts));
}

bool Model::would_collapse(const Fields &increment) const {
  const Vector3 extent = layout.high - layout.low;
  Field moved = displacement();
  moved += increment.block(displacement_block);
  if (wall.empty())
    return !settings.has_large_strains &&
           layout.largest(moved) > std::max(extent[0], extent[1]) / 2;
  // With large strains the wall only creeps up on the axis.
  constexpr double as_good_as_shut = 0.9;
  return layout.largest(moved) > (settings.has_large_strains ? as_good_as_shut : 1) * wall.radius;
}

std::vector<double> Model::wall_pore_pressures() const {
  std::vector<double> pressures = flow ? wall.pressures_of(solution.block(pressure_block))
                                       : std::vector<double>(wall.nodes.size());
  for (std::size_t node = 0; node < pressures.size(); ++node)
    pressures[node] += settings.ground.pore_pressure(wall.nodes[node].position);
  return pressures;
}

void Model::rest(double time) {
  Fields residual = layout.zero_fields();
  aim_at({time, 0, 1, /*opening=*/0});
  evaluate(layout.zero_fields(), residual);
  rock.revert();
}

} // namespace borehole
