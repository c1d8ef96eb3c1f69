// How the unknowns are shared among the ranks, in deal.II's terms.
#pragma once

#include <deal.II/lac/affine_constraints.h>
#include <deal.II/lac/la_parallel_vector.h>

using SharedVector = dealii::LinearAlgebra::distributed::Vector<double>;

struct Distribution {
  dealii::AffineConstraints<double> constraints;
  SharedVector exchange; // its partitioner maps local to global indices
};
