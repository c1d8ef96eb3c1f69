#include "mesh/layout.h"

namespace borehole {

Fields Layout::zero_fields() const {
  Fields fields(pressure ? 2 : 1);
  if (pressure) fields.block(pressure_block).reinit(pressure->partitioner);
  fields.block(displacement_block).reinit(partitioner);
  fields.collect_sizes();
  return fields;
}

double Layout::largest(const Field &field) const {
  double square = 0;
  for (std::size_t node = 0; node < nodes.size(); ++node)
    square = std::max(square, at_node(field, node).norm_square());
  return std::sqrt(MPI::max(square, ranks));
}

std::vector<Field> Layout::rigid_motions() const {
  const Vector3 centre = (low + high) / 2;
  const double reach = (high - low).norm();
  std::vector<Field> motions;
  const auto add = [&](const Vector3 &shift, const Vector3 &turn) {
    Field &motion = motions.emplace_back(zero_displacement());
    for (std::size_t node = 0; node < nodes.size(); ++node)
      add_at_node(shift + cross_product_3d(turn, nodes[node] - centre) / reach, node, motion);
  };
  const std::array<Vector3, 3> axes = {vector3(1, 0, 0), vector3(0, 1, 0), vector3(0, 0, 1)};
  for (unsigned c = 0; c < components; ++c) add(axes[c], {});
  for (unsigned c = dimension == 2 ? 2 : 0; c < 3; ++c)
    add({}, axes[c]); // a section turns only about z
  return motions;
}

} // namespace borehole
