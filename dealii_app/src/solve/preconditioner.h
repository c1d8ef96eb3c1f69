// Trilinos's factorisation or multigrid hierarchy of the assembled tangent.
//
// With pores it is block triangular: the pressure first, from an estimate of its Schur complement,
// and then the displacement under that pressure. The estimate has both the storage and the
// conduction, so it holds from the undrained limit to the drained. Only that small block depends on
// the time step.
#pragma once

#include "physics/model.h"

#include <deal.II/lac/trilinos_precondition.h>
#include <deal.II/lac/trilinos_solver.h>
#include <deal.II/lac/trilinos_sparse_matrix.h>

namespace borehole {

// All calls are collective.
class Preconditioner {
public:
  Preconditioner(const Model &equations, bool use_direct);

  // From the model's present tangent. False if that is singular.
  bool renew();

  // Renews the pressure's block if the time step or the drained boundaries have changed.
  bool follow_step();

  void vmult(Fields &step, const Fields &residual) const;

private:
  // One block on the diagonal.
  struct Inverse {
    TrilinosWrappers::SparseMatrix matrix;
    SolverControl unused_control;
    mutable TrilinosWrappers::SolverDirect factors{unused_control};
    TrilinosWrappers::PreconditionAMG multigrid;
  };
  bool renew_schur();
  bool invert(unsigned block);
  void apply(unsigned block, Field &result, const Field &right_side) const;

  const Model &model;
  const bool is_direct;
  std::array<Inverse, 2> inverses;
  FlowStep schur_step{NAN, false};
  mutable Fields remainder;
};

} // namespace borehole
