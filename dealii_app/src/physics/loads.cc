#include "physics/loads.h"

#include "mesh/discretization.h"

#include <deal.II/fe/fe_values.h>

namespace borehole {
namespace {

// Adds (v, force) over the cell or the face that `values` is on.
template <int dim, typename Force>
void add_integral(const FEValuesBase<dim> &values, const typename Discretization<dim>::Cell &cell,
                  Force force_at_point, const Layout &layout, Field &forces) {
  const FiniteElement<dim> &fe = values.get_fe();
  Vector<double> local(fe.n_dofs_per_cell());
  for (const unsigned q : values.quadrature_point_indices()) {
    const Vector3 force = force_at_point(q);
    for (const unsigned i : values.dof_indices())
      local(i) +=
          values.shape_value(i, q) * force[fe.system_to_component_index(i).first] * values.JxW(q);
  }
  std::vector<types::global_dof_index> indices(local.size());
  cell->get_dof_indices(indices);
  layout.constraints.distribute_local_to_global(local, indices, forces);
}

template <int dim>
Field body_forces(const Discretization<dim> &discretization, const Vector3 &weight) {
  Field forces = discretization.zero_displacement();
  if (weight.norm() == 0) return forces;
  FEValues<dim> values(discretization.mapping(), discretization.fe(), discretization.quadrature,
                       update_values | update_JxW_values);
  for (const auto &cell : discretization.cells) {
    values.reinit(cell);
    add_integral<dim>(
        values, cell, [&](unsigned /*q*/) { return weight; }, discretization, forces);
  }
  forces.compress(VectorOperation::add);
  return forces;
}

// The size of the forces that cancel between cells, whose rounding limits the residual.
template <int dim>
double size_of_initial_forces(const Ground &ground, const Discretization<dim> &discretization) {
  double squares = 0;
  for (const auto &cell : discretization.cells)
    squares += std::pow(ground.effective_stress(padded(cell->center())).norm() *
                            std::pow(cell->diameter() / 2, dim - 1),
                        2);
  return std::sqrt(MPI::sum(squares, discretization.ranks));
}

} // namespace

double scheduled_pressure(const Ground &ground, const Schedule &schedule, double at_origin,
                          const Vector3 &position) {
  if (ground.has_gravity && schedule.by_weight)
    return at_origin * (1 + ground.below(position) / ground.depth);
  return at_origin;
}

// The mud's density, if that is given, outranks its weight.
double fluid_pressure(const Ground &ground, const BoundaryCondition &boundary, double at_origin,
                      const Vector3 &position) {
  if (boundary.type == BoundaryCondition::wall && !std::isnan(ground.mud_gradient))
    return at_origin + ground.mud_gradient * ground.below(position);
  return scheduled_pressure(ground, boundary.load, at_origin, position);
}

template <int dim>
Field boundary_forces(const Discretization<dim> &discretization, types::boundary_id boundary,
                      const std::function<Vector3(const Vector3 &, const Vector3 &)> &traction) {
  FEFaceValues<dim> values(
      discretization.mapping(), discretization.fe(), discretization.face_quadrature,
      update_values | update_quadrature_points | update_normal_vectors | update_JxW_values);
  const auto traction_at = [&](unsigned q) {
    return traction(padded(values.quadrature_point(q)), padded(values.normal_vector(q)));
  };
  Field forces = discretization.zero_displacement();
  for (const auto &cell : discretization.cells)
    for (const unsigned face : cell->face_indices()) {
      if (!cell->at_boundary(face) || cell->face(face)->boundary_id() != boundary) continue;
      values.reinit(cell, face);
      add_integral<dim>(values, cell, traction_at, discretization, forces);
    }
  forces.compress(VectorOperation::add);
  return forces;
}

template <int dim>
Loads::Loads(const Settings &settings, const Discretization<dim> &discretization,
             const Momentum &momentum)
    : initial(momentum.forces_of([&](std::size_t point) {
        return settings.ground.effective_stress(discretization.points[point]);
      })),
      steady(body_forces(discretization, settings.ground.unbalanced_weight)) {
  const Ground &ground = settings.ground;
  for (types::boundary_id id = 0; id < settings.boundaries.size(); ++id) {
    const BoundaryCondition &boundary = settings.boundaries[id];
    if (!boundary.is_loaded()) continue;
    // The fluid's pressure, less the pore pressure, replaces the in-situ traction. It is linear in
    // the value of the schedule.
    steady += boundary_forces(discretization, id, [&](const Vector3 &at, const Vector3 &normal) {
      return (ground.pore_pressure(at) - fluid_pressure(ground, boundary, 0, at)) * normal -
             ground.effective_stress(at) * normal;
    });
    pressed.push_back(
        {boundary.load.pressure,
         boundary_forces(discretization, id, [&](const Vector3 &at, const Vector3 &normal) {
           constexpr double trial = 1e9; // large, so that the difference keeps its digits
           return (fluid_pressure(ground, boundary, 0, at) -
                   fluid_pressure(ground, boundary, trial, at)) /
                  trial * normal;
         })});
  }
  constexpr double above_rounding =
      1e-5; // times the default tolerance, a thousand times the rounding
  scale =
      std::max(largest_change(), above_rounding * size_of_initial_forces(ground, discretization));
}

// The size is convex in each pressure, so trying each one's extremes is enough.
double Loads::largest_change() const {
  double largest = pressed.empty() ? steady.l2_norm() : 0;
  Field change = initial;
  for (const Pressed &each : pressed) {
    const std::vector<double> &values = each.pressure.y;
    for (const auto extreme : {std::min_element(values.begin(), values.end()),
                               std::max_element(values.begin(), values.end())}) {
      forces(each.pressure.x[extreme - values.begin()], 1, change);
      change -= initial;
      largest = std::max(largest, change.l2_norm());
    }
  }
  return largest;
}

void Loads::forces(double time, double drilled, Field &result) const {
  result = steady;
  for (const Pressed &each : pressed) result.add(each.pressure.at(time), each.unit_forces);
  result.sadd(drilled, 1, initial);
}

template Loads::Loads(const Settings &, const Discretization<2> &, const Momentum &);
template Loads::Loads(const Settings &, const Discretization<3> &, const Momentum &);
template Field boundary_forces(const Discretization<2> &, types::boundary_id,
                               const std::function<Vector3(const Vector3 &, const Vector3 &)> &);
template Field boundary_forces(const Discretization<3> &, types::boundary_id,
                               const std::function<Vector3(const Vector3 &, const Vector3 &)> &);

} // namespace borehole
