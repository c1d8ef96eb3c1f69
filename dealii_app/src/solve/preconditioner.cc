#include "solve/preconditioner.h"

#include "common/timing.h"

#include <Teuchos_ParameterList.hpp>

namespace borehole {
namespace {

void make_elastic_hierarchy(const Layout &layout, const TrilinosWrappers::SparseMatrix &matrix,
                            TrilinosWrappers::PreconditionAMG &multigrid) {
  // AdditionalData takes only constant modes, and elasticity needs the rotations too.
  const std::vector<Field> motions = layout.rigid_motions();
  std::vector<double> null_space;
  for (const Field &motion : motions)
    null_space.insert(null_space.end(), motion.begin(), motion.end());
  null_space.push_back(0); // a rank without cells still needs an address

  Teuchos::ParameterList options;
  options.set("default values", "SA");
  options.set("ML output", 0);
  options.set("PDE equations", static_cast<int>(layout.components));
  options.set("null space: type", "pre-computed");
  options.set("null space: dimension", static_cast<int>(motions.size()));
  options.set("null space: vectors", null_space.data());
  options.set("aggregation: type", "Uncoupled");
  options.set("prec type", "MGW"); // a V-cycle needs more iterations with each level and each rank
  // Cheaper than Gauss-Seidel, steadier where the rock softens, and the same on any partition.
  options.set("smoother: type", "Chebyshev");
  options.set("smoother: sweeps", 2);
  options.set("smoother: Chebyshev alpha", 10.0);
  options.set("coarse: type", "Amesos-KLU");
  options.set("coarse: max size", 2000);
  options.set("initialize random seed", true); // so that a run repeats exactly
  multigrid.initialize(matrix, options);
}

TrilinosWrappers::PreconditionAMG::AdditionalData diffusion_options() {
  TrilinosWrappers::PreconditionAMG::AdditionalData options;
  options.smoother_sweeps = 2;
  options.w_cycle = true;
  options.aggregation_threshold = 0.05; // so that aggregates follow thin cells and the bedding
  return options;
}

} // namespace

Preconditioner::Preconditioner(const Model &equations, bool use_direct)
    : model(equations), is_direct(use_direct) {
  model.layout.shape_matrix(displacement_block, model.casing.coupled_unknowns(),
                            inverses[displacement_block].matrix);
  if (!model.flow) return;
  model.layout.shape_matrix(pressure_block, {}, inverses[pressure_block].matrix);
  remainder = model.layout.zero_fields();
}

bool Preconditioner::renew() {
  inverses[displacement_block].multigrid.clear(); // frees its memory first
  model.assemble_tangent(inverses[displacement_block].matrix);
  return invert(displacement_block) && (!model.flow || renew_schur());
}

bool Preconditioner::follow_step() {
  constexpr double tolerated = 0.1; // a change of the step by this share costs less than a renewal
  if (!model.flow) return true;
  const FlowStep &step = model.flow->step;
  return (step.drains == schur_step.drains &&
          std::abs(step.dt - schur_step.dt) <= tolerated * step.dt) ||
         renew_schur();
}

bool Preconditioner::renew_schur() {
  Inverse &schur = inverses[pressure_block];
  {
    const Timed timed("matrix assembly");
    schur.multigrid.clear();
    schur.matrix = 0;
    model.flow->darcy->assemble_schur(model.flow->constraints(), schur.matrix);
  }
  const bool regular = invert(pressure_block);
  schur_step = regular ? model.flow->step : FlowStep{NAN, false};
  return regular;
}

bool Preconditioner::invert(unsigned block) {
  const Timed timed("preconditioner set-up");
  Inverse &inverse = inverses[block];
  bool regular = true;
  try {
    if (is_direct)
      inverse.factors.initialize(inverse.matrix);
    else if (block == displacement_block)
      make_elastic_hierarchy(model.layout, inverse.matrix, inverse.multigrid);
    else
      inverse.multigrid.initialize(inverse.matrix, diffusion_options());
  } catch (const ExceptionBase &) {
    regular = false;
  }
  return on_all_ranks(regular, model.layout.ranks);
}

void Preconditioner::apply(unsigned block, Field &result, const Field &right_side) const {
  if (is_direct)
    inverses[block].factors.solve(result, right_side);
  else
    inverses[block].multigrid.vmult(result, right_side);
}

void Preconditioner::vmult(Fields &step, const Fields &residual) const {
  const Timed timed("preconditioner");
  Field &displacement = step.block(displacement_block);
  const Field *forces = &residual.block(displacement_block);
  if (model.flow) {
    Field &pressure = step.block(pressure_block), &volumes = remainder.block(pressure_block),
          &rest = remainder.block(displacement_block);
    model.flow->as_volumes(volumes = residual.block(pressure_block));
    apply(pressure_block, pressure, volumes);
    model.flow->constraints().set_zero(pressure);
    // What is left for the displacement: the forces, less those of that pressure alone.
    model.flow->darcy->apply_to_skeleton(pressure, rest);
    displacement = 0;
    model.casing.apply_tangent(displacement, rest);
    rest.sadd(-1, 1, *forces);
    forces = &rest;
  }
  apply(displacement_block, displacement, *forces);
  for (const unsigned constrained : model.layout.constrained_unknowns)
    displacement.local_element(constrained) = 0;
}

} // namespace borehole
