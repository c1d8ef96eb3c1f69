// The ground is three-dimensional even where the mesh is not. Tension is positive.
#pragma once

#include <deal.II/base/symmetric_tensor.h>

namespace borehole {
using namespace dealii;

using Vector3 = Tensor<1, 3>;
using Stress = SymmetricTensor<2, 3>;

inline Vector3 vector3(double x, double y, double z) { return Vector3({x, y, z}); }

// With zeros for the directions that `vector` lacks.
template <int dim>
Vector3 padded(const Tensor<1, dim> &vector) {
  Vector3 result;
  for (unsigned d = 0; d < dim; ++d) result[d] = vector[d];
  return result;
}

inline Vector3 unit(const Vector3 &vector) { return vector / vector.norm(); }

// The symmetric part of the outer product.
inline SymmetricTensor<2, 3> dyad(const Vector3 &a, const Vector3 &b) {
  return symmetrize(outer_product(a, b));
}

} // namespace borehole
