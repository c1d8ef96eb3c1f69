// The assembled tangent, and Trilinos's factorisation or multigrid hierarchy of it.
#pragma once

#include "physics/model.h"

#include <deal.II/lac/trilinos_precondition.h>
#include <deal.II/lac/trilinos_solver.h>
#include <deal.II/lac/trilinos_sparse_matrix.h>

namespace borehole {

// All calls are collective.
class Preconditioner {
public:
  Preconditioner(const Layout &unknowns, bool use_direct);

  // From the model's present tangent. False if that is singular.
  bool renew(const Model &model);

  void vmult(Fields &step, const Fields &residual) const;

private:
  void make_hierarchy();

  const Layout &layout;
  const bool is_direct;
  TrilinosWrappers::SparseMatrix matrix;
  SolverControl unused_control;
  mutable TrilinosWrappers::SolverDirect factors{unused_control};
  TrilinosWrappers::PreconditionAMG multigrid;
};

} // namespace borehole
