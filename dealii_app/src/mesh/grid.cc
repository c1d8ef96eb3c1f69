#include "mesh/grid.h"

#include "mesh/distribution.h"
#include "ranks.h"

Point3 Grid::point(std::size_t cell, std::size_t index) const {
  Point3 position{};
  for (std::size_t a = 0; a < cell_size; ++a)
    position = position + shape[index * cell_size + a] * nodes[node(cell, a)];
  return position;
}

Point3 Grid::value(const Vector &unknowns, std::size_t at_node) const {
  Point3 result{};
  std::copy_n(&unknowns[at_node * components], components, result.begin());
  return result;
}

void Grid::add(const Point3 &force, std::size_t at_node, Vector &forces) const {
  for (std::size_t c = 0; c < components; ++c) forces[at_node * components + c] += force[c];
}

void Grid::spread(Vector &displacements) const {
  if (ranks::count() > 1) {
    SharedVector &shared = distribution->exchange;
    std::copy_n(displacements.begin(), owned_size, shared.begin());
    shared.update_ghost_values();
    std::copy_n(shared.begin() + owned_size, size() - owned_size,
                displacements.data() + owned_size);
    shared.zero_out_ghost_values();
  }
  for (const unsigned slave : constrained) displacements[slave] = 0;
  for (const Tie &tie : ties) displacements[tie.slave] += tie.weight * displacements[tie.master];
}

void Grid::collect(Vector &forces) const {
  for (const Tie &tie : ties) forces[tie.master] += tie.weight * forces[tie.slave];
  for (const unsigned slave : constrained) forces[slave] = 0;
  if (ranks::count() == 1) return;
  SharedVector &shared = distribution->exchange;
  std::copy(forces.begin(), forces.end(), shared.begin());
  shared.compress(dealii::VectorOperation::add);
  std::copy_n(shared.begin(), size(), forces.begin());
}

double Grid::norm(const Vector &collected) const {
  double squares = 0;
  for (std::size_t i = 0; i < owned_size; ++i) squares += collected[i] * collected[i];
  return std::sqrt(ranks::sum(squares));
}

std::pair<double, double> Grid::extent(std::size_t direction) const {
  double low = HUGE_VAL, high = -HUGE_VAL;
  for (const unsigned used : cell_nodes) // a node that is only a master here has no position
    low = std::min(low, nodes[used][direction]), high = std::max(high, nodes[used][direction]);
  return {ranks::min(low), ranks::max(high)};
}

std::vector<Vector> Grid::rigid_motions() const {
  Point3 centre{};
  double reach = 0;
  for (std::size_t d = 0; d < 3; ++d) {
    const auto [low, high] = extent(d);
    centre[d] = (low + high) / 2;
    reach = std::max(reach, high - low);
  }
  std::vector<Vector> motions;
  for (std::size_t kind = 0; kind < 6; ++kind) {
    const bool turns = kind >= 3;
    if (turns ? dim == 2 && kind != 5 : kind >= components) continue;
    Point3 axis{};
    axis[kind % 3] = 1;
    Vector &motion = motions.emplace_back(size());
    for (std::size_t n = 0; n < nodes.size(); ++n)
      add(turns ? 1 / reach * cross(axis, nodes[n] - centre) : axis, n, motion);
  }
  return motions;
}
