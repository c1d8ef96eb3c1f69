#include "mesh/pressure_space.h"

#include "mesh/supports.h"

#include <deal.II/dofs/dof_tools.h>
#include <deal.II/fe/fe_q.h>
#include <deal.II/fe/fe_simplex_p.h>

namespace borehole {
namespace {

template <typename Face>
bool is_drained(const Settings &settings, const Face &face) {
  return face->at_boundary() &&
         settings.boundaries[face->boundary_id()].drainage != BoundaryCondition::closed;
}

// Where two drained boundaries meet, the one that comes first sets the pressure.
template <int dim>
std::vector<PressureSpace::Drain> find_drains(const Settings &settings, const DoFHandler<dim> &dofs,
                                              const PressureSpace &space) {
  std::map<unsigned, unsigned> boundary_of_node;
  for (const auto &cell : dofs.active_cell_iterators()) {
    if (cell->is_artificial()) continue;
    for (const auto &face : cell->face_iterators())
      for (unsigned v = 0; is_drained(settings, face) && v < face->n_vertices(); ++v) {
        const types::global_dof_index unknown = face->vertex_dof_index(v, 0);
        if (!space.partitioner->in_local_range(unknown)) continue;
        unsigned &boundary =
            boundary_of_node
                .emplace(space.partitioner->global_to_local(unknown), face->boundary_id())
                .first->second;
        boundary = std::min(boundary, face->boundary_id());
      }
  }
  std::vector<PressureSpace::Drain> drains;
  drains.reserve(boundary_of_node.size());
  for (const auto &[node, boundary] : boundary_of_node) drains.push_back({node, boundary});
  return drains;
}

template <int dim>
Vector3 skin_of(const Settings &settings, const typename Triangulation<dim>::cell_iterator &cell) {
  for (const auto &face : cell->face_iterators()) {
    if (!is_drained(settings, face)) continue;
    const auto edge = [&](unsigned v) { return padded(face->vertex(v) - face->vertex(0)); };
    const Vector3 normal = unit(cross_product_3d(edge(1), dim == 2 ? vector3(0, 0, 1) : edge(2)));
    // The centre lies half way across a quadrilateral, and a third of the way across a triangle.
    const double centre_share = cell->reference_cell().is_simplex() ? 1.0 / (dim + 1) : 0.5;
    return normal * (normal * padded(cell->center() - face->center())) / centre_share;
  }
  return {};
}

} // namespace

template <int dim>
void number_pressures(const Settings &settings, DoFHandler<dim> &dofs, PressureSpace &space) {
  if (settings.mesh.has_simplices())
    dofs.distribute_dofs(FE_SimplexP<dim>(1));
  else
    dofs.distribute_dofs(FE_Q<dim>(1));
  start_constraints(dofs, space.drained_constraints);
  for (types::boundary_id id = 0; id < settings.boundaries.size(); ++id)
    if (settings.boundaries[id].drainage != BoundaryCondition::closed)
      DoFTools::make_zero_boundary_constraints(dofs, id, space.drained_constraints);
  start_constraints(dofs, space.constraints);
  for (AffineConstraints<double> *each : {&space.constraints, &space.drained_constraints}) {
    join_ends(dofs, *each);
    each->close();
  }
}

template <int dim>
void locate_pressures(const Settings &settings, const Discretization<dim> &discretization,
                      PressureSpace &space) {
  space.nodes.resize(space.partitioner->locally_owned_size());
  for (const auto &own : discretization.cells) {
    const auto cell = discretization.in_block(own, pressure_block);
    for (const unsigned v : cell->vertex_indices()) {
      const types::global_dof_index unknown = cell->vertex_dof_index(v, 0);
      if (space.partitioner->in_local_range(unknown))
        space.nodes[space.partitioner->global_to_local(unknown)] = padded(cell->vertex(v));
    }
    space.skin.push_back(skin_of<dim>(settings, cell));
  }
  space.drains = find_drains(settings, discretization.pressure_dofs, space);
}

template void number_pressures(const Settings &, DoFHandler<2> &, PressureSpace &);
template void number_pressures(const Settings &, DoFHandler<3> &, PressureSpace &);
template void locate_pressures(const Settings &, const Discretization<2> &, PressureSpace &);
template void locate_pressures(const Settings &, const Discretization<3> &, PressureSpace &);

} // namespace borehole
