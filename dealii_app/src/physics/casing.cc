#include "physics/casing.h"

#include "mesh/discretization.h"
#include "physics/loads.h"

#include <deal.II/lac/full_matrix.h>
#include <deal.II/lac/trilinos_sparse_matrix.h>

namespace borehole {

template <int dim>
Casing::Casing(const Settings &settings, const Discretization<dim> &discretization,
               const Wall &hole_wall, const Rock &rock)
    : layout(discretization), wall(hole_wall), is_present(settings.casing) {
  if (!is_present) return;
  gap = settings.casing->gap;
  // Stiffer than the rock's cells at the wall, so that Newton's method finds the contact quickly.
  constexpr double stiffer = 10;
  const double moderate =
      stiffer * settings.mesh.degree() * rock.stiffness_bound()[0][0][0][0] / wall.thinnest_cell;
  softness = moderate / (moderate + settings.casing->stiffness);

  const Field areas =
      boundary_forces(discretization, wall_boundary,
                      [](const Vector3 & /*position*/, const Vector3 &normal) { return normal; });
  for (std::size_t node = 0; node < layout.nodes.size(); ++node) {
    const Vector3 inward = -unit(wall.hole.radial(layout.nodes[node]));
    const double area =
        layout.at_node(areas, node) * inward; // zero off the wall, and where it is held
    if (area > 0)
      contacts.push_back({node, inward, area, area * softness * settings.casing->stiffness});
  }
}

bool Casing::react(const Field &displacement, const Field &increment, Field &residual) {
  bool changed = false;
  for (Contact &c : contacts) {
    const double penetration =
        (layout.at_node(displacement, c.node) + layout.at_node(increment, c.node)) * c.inward - gap;
    const double force = layout.at_node(residual, c.node) * c.inward;
    const double reaction = (1 - softness) * force + c.stiffness * penetration;
    changed = changed || c.touching != (reaction > 0);
    c.touching = reaction > 0;
    c.force = c.touching ? std::max(force, 0.0) : 0;
    if (c.touching) layout.add_at_node(-reaction * c.inward, c.node, residual);
  }
  return is_present && on_any_rank(changed, layout.ranks);
}

void Casing::apply_tangent(const Field &displacement, Field &forces) const {
  for (const Contact &c : contacts) {
    if (!c.touching) continue;
    const double change = c.stiffness * (layout.at_node(displacement, c.node) * c.inward) -
                          (1 - softness) * (layout.at_node(forces, c.node) * c.inward);
    layout.add_at_node(change * c.inward, c.node, forces);
  }
}

void Casing::assemble_tangent(TrilinosWrappers::SparseMatrix &matrix) const {
  if (!is_present) return;
  FullMatrix<double> spring(layout.components);
  std::vector<types::global_dof_index> indices(layout.components);
  for (const Contact &c : contacts) {
    if (!c.touching) continue;
    for (unsigned i = 0; i < layout.components; ++i) {
      indices[i] = layout.partitioner->local_to_global(c.node * layout.components + i);
      for (unsigned j = 0; j < layout.components; ++j)
        spring(i, j) = c.stiffness * c.inward[i] * c.inward[j];
    }
    layout.constraints.distribute_local_to_global(spring, indices, matrix);
  }
  matrix.compress(VectorOperation::add);
}

double Casing::contact_fraction() const {
  if (!is_present) return 0;
  double free = 0, touching = 0;
  for (const Contact &c : contacts) (c.touching ? touching : free) += c.area;
  touching = MPI::sum(touching, layout.ranks);
  return touching > 0 ? touching / (MPI::sum(free, layout.ranks) + touching) : 0;
}

std::vector<double> Casing::pressures() const {
  std::vector<double> pressures(wall.nodes.size());
  if (!is_present) return pressures;
  // As a vector field, so that the constraints carry it to a periodic end.
  Field tractions = layout.zero_displacement();
  for (const Contact &c : contacts)
    layout.add_at_node(c.force / c.area * c.inward, c.node, tractions);
  layout.constraints.distribute(tractions);
  const std::vector<Vector3> at_wall = wall.values_of(tractions);
  std::transform(at_wall.begin(), at_wall.end(), pressures.begin(),
                 [](const Vector3 &traction) { return traction.norm(); });
  return pressures;
}

template Casing::Casing(const Settings &, const Discretization<2> &, const Wall &, const Rock &);
template Casing::Casing(const Settings &, const Discretization<3> &, const Wall &, const Rock &);

} // namespace borehole
