#include "physics/follower.h"

#include "mesh/discretization.h"
#include "physics/loads.h"

#include <deal.II/fe/fe_values.h>
#include <deal.II/lac/trilinos_sparse_matrix.h>

namespace borehole {

template <int dim>
FollowerLoad::FollowerLoad(const Settings &input, const Discretization<dim> &discretization)
    : settings(input), layout(discretization) {
  if (!settings.has_large_strains) return;
  const FiniteElement<dim> &fe = discretization.fe();
  FEFaceValues<dim> values(discretization.mapping(), discretization.scalar_fe(),
                           discretization.face_quadrature,
                           update_values | update_gradients | update_quadrature_points |
                               update_normal_vectors | update_JxW_values);
  std::vector<types::global_dof_index> of_cell(fe.n_dofs_per_cell());
  for (const auto &cell : discretization.cells)
    for (const unsigned number : cell->face_indices()) {
      if (!cell->at_boundary(number)) continue;
      const BoundaryCondition &boundary = settings.boundaries[cell->face(number)->boundary_id()];
      if (!boundary.is_loaded()) continue;
      Face &face = faces.emplace_back();
      face.boundary = &boundary;
      values.reinit(typename Triangulation<dim>::cell_iterator(cell), number);
      for (const unsigned q : values.quadrature_point_indices())
        face.points.push_back({padded(values.quadrature_point(q)),
                               padded(values.normal_vector(q)),
                               values.JxW(q),
                               {},
                               {}});
      cell->get_dof_indices(of_cell);
      for (const unsigned node : discretization.nodes_of_face(number)) {
        for (unsigned c = 0; c < layout.components; ++c)
          face.unknowns.push_back(of_cell[fe.component_to_system_index(c, node)]);
        for (const unsigned q : values.quadrature_point_indices()) {
          face.points[q].shapes.push_back(values.shape_value(node, q));
          face.points[q].gradients.push_back(padded(values.shape_grad(node, q)));
        }
      }
      face.tangent.reinit(face.unknowns.size(), face.unknowns.size());
    }
}

void FollowerLoad::aim_at(double time, double drilled) {
  const Ground &ground = settings.ground;
  for (Face &face : faces) {
    const double at_origin = face.boundary->load.pressure.at(time);
    for (GaussPoint &point : face.points)
      point.pressure =
          drilled * (fluid_pressure(ground, *face.boundary, at_origin, point.position) -
                     ground.pore_pressure(point.position));
  }
}

// Constrained entries of a field hold nothing, so they are worked out from their masters.
Vector<double> FollowerLoad::values_on(const Face &face, const Field &field) const {
  Vector<double> values(face.unknowns.size());
  for (unsigned i = 0; i < values.size(); ++i) {
    const auto *masters = layout.constraints.get_constraint_entries(face.unknowns[i]);
    if (masters == nullptr)
      values(i) = field(face.unknowns[i]);
    else
      for (const auto &[master, weight] : *masters) values(i) += weight * field(master);
  }
  return values;
}

// With the displacement gradient H, the face's unit tangents a and b become a + H a and b + H b.
// Their cross product is the deformed normal times the deformed area. Loads already has the
// pressure on a x b, so only the growth beyond that is added here. Unknown j belongs to the node
// j / components, and moves it along the axis j % components.
Vector<double> FollowerLoad::integrate(const Vector<double> &displacements, Face &face) const {
  const unsigned components = layout.components, size = displacements.size();
  AssertDimension(size, face.points[0].shapes.size() * components);
  Vector<double> forces(size);
  face.tangent = 0;
  for (const GaussPoint &point : face.points) {
    Tensor<2, 3> gradient;
    for (unsigned j = 0; j < size; ++j)
      gradient[j % components] += displacements(j) * point.gradients[j / components];
    const auto [first, second] = tangents_to(point.normal);
    const Vector3 moved_first = first + gradient * first, moved_second = second + gradient * second;
    const Vector3 growth = cross_product_3d(gradient * first, moved_second) +
                           cross_product_3d(first, gradient * second);
    const double force = point.pressure * point.area;
    for (unsigned j = 0; j < size; ++j) {
      forces(j) -= force * point.shapes[j / components] * growth[j % components];
      const Vector3 &slope = point.gradients[j / components];
      const Vector3 growth_by_j =
          cross_product_3d(unit_matrix<3>()[j % components],
                           (slope * first) * moved_second - (slope * second) * moved_first);
      for (unsigned i = 0; i < size; ++i)
        face.tangent(i, j) += force * point.shapes[i / components] * growth_by_j[i % components];
    }
  }
  return forces;
}

void FollowerLoad::add_forces(const Field &committed, const Field &increment, Field &forces) {
  if (!settings.has_large_strains) return;
  Field displacement = committed;
  displacement += increment;
  displacement.update_ghost_values();
  for (Face &face : faces)
    layout.constraints.distribute_local_to_global(integrate(values_on(face, displacement), face),
                                                  face.unknowns, forces);
  forces.compress(VectorOperation::add);
}

void FollowerLoad::apply_tangent(const Field &displacement, Field &forces) const {
  if (!settings.has_large_strains) return;
  displacement.update_ghost_values();
  for (const Face &face : faces) {
    Vector<double> product(face.unknowns.size());
    face.tangent.vmult(product, values_on(face, displacement));
    layout.constraints.distribute_local_to_global(product, face.unknowns, forces);
  }
  displacement.zero_out_ghost_values();
  forces.compress(VectorOperation::add);
}

void FollowerLoad::assemble_tangent(TrilinosWrappers::SparseMatrix &matrix) const {
  if (!settings.has_large_strains) return;
  for (const Face &face : faces)
    layout.constraints.distribute_local_to_global(face.tangent, face.unknowns, matrix);
  matrix.compress(VectorOperation::add);
}

template FollowerLoad::FollowerLoad(const Settings &, const Discretization<2> &);
template FollowerLoad::FollowerLoad(const Settings &, const Discretization<3> &);

} // namespace borehole
