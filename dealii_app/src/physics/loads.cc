#include "physics/loads.h"

#include "ranks.h"

#include <algorithm>

Loads::Loads(const Settings &settings, const Grid &grid)
    : initial(grid.size()), steady(grid.size()) {
  double squares = 0; // of the terms whose rounding limits the residual
  for (std::size_t point = 0; point < grid.weights.size(); ++point) {
    const std::size_t cell = point / grid.cell_size, q = point % grid.cell_size;
    const Voigt stress = settings.ground.effective_stress(grid.point(cell, q));
    for (std::size_t a = 0; a < grid.cell_size; ++a) {
      Point3 gradient{};
      std::copy_n(&grid.gradients[(point * grid.cell_size + a) * grid.dim], grid.dim,
                  gradient.begin());
      const Point3 force = grid.weights[point] * traction(stress, gradient);
      squares += dot(force, force);
      grid.add(force, grid.node(cell, a), initial);
      grid.add(grid.weights[point] * grid.shape[q * grid.cell_size + a] *
                   settings.ground.unbalanced_weight,
               grid.node(cell, a), steady);
    }
  }
  for (unsigned index = 0; index < settings.boundaries.size(); ++index)
    if (settings.boundaries[index].is_loaded()) add_boundary(settings, grid, index);
  grid.collect(initial);
  grid.collect(steady);

  // The size is convex in each pressure, so trying each one's extremes is enough.
  scale = std::max(1e-5 * std::sqrt(ranks::sum(squares)), pressed.empty() ? grid.norm(steady) : 0);
  Vector change;
  for (const Pressed &each : pressed) {
    const Vector &values = each.pressure.y;
    for (const auto extreme : {std::min_element(values.begin(), values.end()),
                               std::max_element(values.begin(), values.end())}) {
      forces(each.pressure.x[extreme - values.begin()], 1, change);
      for (std::size_t i = 0; i < change.size(); ++i) change[i] -= initial[i];
      scale = std::max(scale, grid.norm(change));
    }
  }
}

void Loads::add_boundary(const Settings &settings, const Grid &grid, unsigned index) {
  const Ground &ground = settings.ground;
  const Boundary &boundary = settings.boundaries[index];
  // Under gravity a fluid's pressure grows by its density if that is given, or else by its weight.
  const bool by_density = boundary.type == Boundary::wall && !std::isnan(ground.mud_gradient);
  const double gradient = by_density ? ground.mud_gradient : 0;
  const double growth =
      ground.has_gravity && !by_density && boundary.load.by_weight ? 1 / ground.depth : 0;
  Vector unit_forces(grid.size());
  for (const LoadedFace &face : grid.faces) {
    if (face.boundary != index) continue;
    for (const FacePoint &point : face.points) {
      const double below = ground.below(point.position);
      const Point3 released =
          (ground.pore_pressure(point.position) - gradient * below) * point.area -
          traction(ground.effective_stress(point.position), point.area);
      for (std::size_t a = 0; a < face.nodes.size(); ++a) {
        const unsigned node = grid.node(face.cell, face.nodes[a]);
        grid.add(point.shape[a] * released, node, steady);
        grid.add(-point.shape[a] * (1 + growth * below) * point.area, node, unit_forces);
      }
    }
  }
  grid.collect(unit_forces);
  pressed.push_back({boundary.load.pressure, std::move(unit_forces)});
}

void Loads::forces(double time, double drilled, Vector &result) const {
  result = steady;
  for (const Pressed &each : pressed) {
    const double pressure = each.pressure.at(time);
    for (std::size_t i = 0; i < result.size(); ++i) result[i] += pressure * each.unit_forces[i];
  }
  for (std::size_t i = 0; i < result.size(); ++i) result[i] = initial[i] + drilled * result[i];
}
