#include "physics/model.h"

#include "common/timing.h"

#include <deal.II/lac/trilinos_sparse_matrix.h>

namespace borehole {

void Model::aim_at(const Target &target) {
  loads.forces(target.time, target.drilled, external);
  dt = target.dt;
}

Model::Trial Model::evaluate(const Fields &increment, Fields &residual) {
  const Timed timed("material and residual");
  Field &forces = residual.block(displacement_block);
  if (!momentum->internal_forces(increment.block(displacement_block), dt, forces))
    return {HUGE_VAL, false};
  forces.sadd(-1, 1, external);
  const bool contact_changed =
      casing.react(displacement(), increment.block(displacement_block), forces);
  const double norm = residual.l2_norm();
  if (!std::isfinite(norm)) return {HUGE_VAL, contact_changed};
  return {norm == 0 ? 0 : norm / loads.scale, contact_changed};
}

void Model::vmult(Fields &product, const Fields &step) const {
  if (step.all_zero()) { // GMRES asks this of its first guess
    product = 0;
    return;
  }
  const Timed timed("tangent products");
  momentum->apply_tangent(step.block(displacement_block), product.block(displacement_block));
  casing.apply_tangent(step.block(displacement_block), product.block(displacement_block));
}

void Model::assemble_tangent(TrilinosWrappers::SparseMatrix &matrix) const {
  const Timed timed("matrix assembly");
  matrix = 0;
  momentum->assemble_tangent(matrix);
  casing.assemble_tangent(matrix);
}

void Model::stiffen(double share) { momentum->stiffen(share * rock.stiffness_bound()); }

void Model::commit(const Fields &increment) {
  rock.commit();
  solution += increment;
}

bool Model::would_collapse(const Fields &increment) const {
  const Vector3 extent = layout.high - layout.low;
  Field moved = displacement();
  moved += increment.block(displacement_block);
  return layout.largest(moved) > (wall.empty() ? std::max(extent[0], extent[1]) / 2 : wall.radius);
}

void Model::rest(double time) {
  Fields residual = layout.zero_fields();
  aim_at({time, 0});
  evaluate(layout.zero_fields(), residual);
  rock.revert();
}

} // namespace borehole
