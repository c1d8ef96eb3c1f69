#include "mesh/supports.h"

#include "ranks.h"

extern "C" {
#include "algebra/dense.h"
}

void Support::add_roller(const Point3 &normal) {
  for (Point3 &sum : normals)
    if (dot(sum, normal) > 0.8 * length(sum)) {
      sum = sum + normal;
      return;
    }
  normals.push_back(normal);
}

std::vector<Tie> Support::ties(std::size_t components) const {
  // Row reduction of the equations normal . u = 0.
  std::vector<std::pair<unsigned, Point3>> rows;
  for (Point3 row : is_fixed ? std::vector<Point3>{{1, 0, 0}, {0, 1, 0}, {0, 0, 1}} : normals) {
    row = 1 / length(row) * row;
    for (const auto &[pivot, earlier] : rows) row = row - row[pivot] * earlier;
    unsigned best = 0;
    for (unsigned c = 1; c < components; ++c) // the margin keeps rounding from swaying a tie
      if (std::abs(row[c]) > 1.001 * std::abs(row[best])) best = c;
    if (std::abs(row[best]) < 0.05) continue;
    row = 1 / row[best] * row;
    for (auto &[pivot, earlier] : rows) earlier = earlier - earlier[best] * row;
    rows.emplace_back(best, row);
  }
  std::vector<Tie> result;
  for (const auto &[pivot, row] : rows)
    for (unsigned c = 0; c < components; ++c)
      if (std::abs(row[c]) > 1e-12) result.push_back({pivot, c, -row[c]});
  return result;
}

void require_support(const Grid &grid) {
  // A mix of rigid motions that violates no constraint makes this Gram matrix singular.
  std::vector<Vector> violations = grid.rigid_motions();
  for (Vector &motion : violations)
    for (const Tie &tie : grid.ties) motion[tie.slave] -= tie.weight * motion[tie.master];
  const std::size_t count = violations.size();
  Vector gram(count * count);
  for (std::size_t i = 0; i < gram.size(); ++i)
    for (const unsigned slave : grid.constrained)
      gram[i] += violations[i / count][slave] * violations[i % count][slave];
  ranks::sum(gram);
  if (!dense_solve(count, count, gram.data(), 1e-9))
    throw Stop(grid.dim == 2 && grid.components == 3
                   ? "the bedding or the stress leaves the plane, so the model can slide along z: "
                     "make a boundary fixed"
                   : "the boundaries let the model slide or turn as a whole: make more of them "
                     "fixed or rollers",
               EXIT_BAD_INPUT);
}
