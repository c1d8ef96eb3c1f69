// FEEvaluation for a displacement, in strains and stresses.
#pragma once

#include "mesh/discretization.h"

#include <deal.II/matrix_free/fe_evaluation.h>

namespace borehole {

// The leading rows and columns of a tensor of the ground: for plane strain, those of x and y.
template <int size>
SymmetricTensor<2, size> leading_part(const SymmetricTensor<2, 3> &tensor) {
  SymmetricTensor<2, size> part;
  for (unsigned i = 0; i < size; ++i)
    for (unsigned j = i; j < size; ++j) part[i][j] = tensor[i][j];
  return part;
}

template <int size>
SymmetricTensor<4, size> leading_part(const SymmetricTensor<4, 3> &tensor) {
  SymmetricTensor<4, size> part;
  for (unsigned i = 0; i < size; ++i)
    for (unsigned j = i; j < size; ++j)
      for (unsigned k = 0; k < size; ++k)
        for (unsigned l = k; l < size; ++l) part[i][j][k][l] = tensor[i][j][k][l];
  return part;
}

// A section has 2 components in plane strain, and 3 if the rock also moves along z. A `degree` of
// -1 serves every element, through the kernels that deal.II has compiled.
template <int dim, int components, int degree>
class CellStrains {
public:
  using Evaluation = FEEvaluation<dim, degree, degree + 1, components, double, Scalar>;
  using Symmetric = SymmetricTensor<2, components>;

  // With `b_bar`, every point takes the mean dilatation of its cell, so that a linear cell can
  // shear at constant volume (Hughes, 1980). In a section that is the dilatation within the plane,
  // and the strain along z stays zero.
  explicit CellStrains(bool b_bar) : is_b_bar(b_bar) {}

  // From the nodal values in `u`, the strain at each point of its cell.
  void evaluate(Evaluation &u, Symmetric *strains) const {
    u.evaluate(EvaluationFlags::gradients);
    for (unsigned q = 0; q < u.n_q_points; ++q) {
      const auto gradient = u.get_gradient(q);
      const auto derivative = [&](unsigned i, unsigned j) {
        return j < dim ? gradient[i][j][0] : 0.0;
      };
      for (unsigned entry = 0; entry < entries; ++entry) {
        const auto [i, j] = indices_of(entry);
        strains[q].access_raw_entry(entry) = (derivative(i, j) + derivative(j, i)) / 2;
      }
    }
    if (is_b_bar) take_mean_trace(u, strains);
  }

  // Into the nodal values of `v`, the integral of strain(v) : stress over its cell. The stresses
  // are used up.
  void integrate(Symmetric *stresses, Evaluation &v) const {
    if (is_b_bar) take_mean_trace(v, stresses); // that projection is its own adjoint
    for (unsigned q = 0; q < v.n_q_points; ++q) {
      typename Evaluation::gradient_type flux;
      for (unsigned entry = 0; entry < entries; ++entry) {
        const auto [i, j] = indices_of(entry);
        if (j < dim) flux[i][j] = stresses[q].access_raw_entry(entry);
        if (i < dim) flux[j][i] = stresses[q].access_raw_entry(entry);
      }
      v.submit_gradient(flux, q);
    }
    v.integrate(EvaluationFlags::gradients);
  }

private:
  static constexpr unsigned entries = Symmetric::n_independent_components;

  const bool is_b_bar;

  static void take_mean_trace(const Evaluation &cell, Symmetric *tensors) {
    const auto trace_at = [&](unsigned q) {
      double sum = 0;
      for (unsigned d = 0; d < dim; ++d) sum += tensors[q].access_raw_entry(d);
      return sum;
    };
    double integral = 0, volume = 0;
    for (unsigned q = 0; q < cell.n_q_points; ++q) {
      integral += cell.JxW(q)[0] * trace_at(q);
      volume += cell.JxW(q)[0];
    }
    for (unsigned q = 0; q < cell.n_q_points; ++q) {
      const double change = (integral / volume - trace_at(q)) / dim;
      for (unsigned d = 0; d < dim; ++d) tensors[q].access_raw_entry(d) += change;
    }
  }

  // As unrolled_to_component_indices, but simple enough for the compiler to resolve.
  static constexpr std::pair<unsigned, unsigned> indices_of(unsigned entry) {
    if (entry < components) return {entry, entry};
    return {entry == 5 ? 1 : 0, entry == components ? 1 : 2};
  }
};

} // namespace borehole
