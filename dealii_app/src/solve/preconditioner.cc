#include "solve/preconditioner.h"

#include "common/timing.h"

#include <Teuchos_ParameterList.hpp>

namespace borehole {

Preconditioner::Preconditioner(const Layout &unknowns, bool use_direct)
    : layout(unknowns), is_direct(use_direct) {
  layout.shape_matrix(matrix);
}

bool Preconditioner::renew(const Model &model) {
  multigrid.clear(); // frees its memory first
  model.assemble_tangent(matrix);
  const Timed timed("preconditioner set-up");
  bool regular = true;
  try {
    is_direct ? factors.initialize(matrix) : make_hierarchy();
  } catch (const ExceptionBase &) {
    regular = false;
  }
  return on_all_ranks(regular, layout.ranks);
}

void Preconditioner::make_hierarchy() {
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

void Preconditioner::vmult(Fields &step, const Fields &residual) const {
  const Timed timed("preconditioner");
  Field &displacement = step.block(displacement_block);
  if (is_direct)
    factors.solve(displacement, residual.block(displacement_block));
  else
    multigrid.vmult(displacement, residual.block(displacement_block));
  for (const unsigned constrained : layout.constrained_unknowns)
    displacement.local_element(constrained) = 0;
}

} // namespace borehole
