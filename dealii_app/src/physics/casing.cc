#include "physics/casing.h"

#include "ranks.h"

Casing::Casing(const Settings &settings, const Grid &mesh, double rock_modulus) : grid(mesh) {
  if (!settings.casing) return;
  gap = settings.casing->gap;
  Vector areas(grid.size());
  double thinnest = HUGE_VAL; // of the cells at the wall
  for (const LoadedFace &face : grid.faces) {
    double area = 0, volume = 0;
    for (const FacePoint &point : face.points) {
      area += length(point.area);
      for (std::size_t a = 0; a < face.nodes.size(); ++a)
        grid.add(point.shape[a] * point.area, grid.node(face.cell, face.nodes[a]), areas);
    }
    for (std::size_t q = 0; q < grid.cell_size; ++q)
      volume += grid.weights[face.cell * grid.cell_size + q];
    thinnest = std::min(thinnest, volume / area);
  }
  grid.collect(areas);
  const double moderate = 10 * settings.mesh.degree * rock_modulus / ranks::min(thinnest);
  const double softness = moderate / (moderate + settings.casing->stiffness);
  for (unsigned node = 0; node < grid.owned_size / grid.components; ++node) {
    const Point3 &at = grid.nodes[node];
    const Point3 inward = -1 / std::hypot(at[0], at[1]) * Point3{at[0], at[1], 0};
    const double area = dot(grid.value(areas, node), inward);
    if (area > 0)
      contacts.push_back(
          {node, inward, area, area * softness * settings.casing->stiffness, softness});
  }
}

bool Casing::react(const Vector &displacement, const Vector &increment, Vector &residual) {
  bool changed = false;
  for (Contact &c : contacts) {
    const double penetration =
        dot(grid.value(displacement, c.node) + grid.value(increment, c.node), c.inward) - gap;
    const double force = dot(grid.value(residual, c.node), c.inward);
    const double reaction = (1 - c.softness) * force + c.stiffness * penetration;
    changed = changed || c.touching != (reaction > 0);
    c.touching = reaction > 0;
    c.force = c.touching ? std::max(force, 0.0) : 0;
    if (c.touching) grid.add(-reaction * c.inward, c.node, residual);
  }
  return changed;
}

void Casing::linearize(const Vector &displacements, Vector &forces) const {
  for (const Contact &c : contacts) {
    if (!c.touching) continue;
    const double change = c.stiffness * dot(grid.value(displacements, c.node), c.inward) -
                          (1 - c.softness) * dot(grid.value(forces, c.node), c.inward);
    grid.add(change * c.inward, c.node, forces);
  }
}

double Casing::contact_fraction() const {
  Vector areas(2); // free and touching
  for (const Contact &c : contacts) areas[c.touching ? 1 : 0] += c.area;
  ranks::sum(areas);
  return areas[1] > 0 ? areas[1] / (areas[0] + areas[1]) : 0;
}

double Casing::largest_pressure() const {
  double largest = 0;
  for (const Contact &c : contacts) largest = std::max(largest, c.force / c.area);
  return ranks::max(largest);
}

Vector Casing::pressures() const {
  Vector field(grid.size());
  for (const Contact &c : contacts) grid.add(c.force / c.area * c.inward, c.node, field);
  grid.spread(field);
  return field;
}
