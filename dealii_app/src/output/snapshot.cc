// The cells of one section near the hole, few enough for a picture.
#include "output/recorder.h"
#include "ranks.h"

#include <algorithm>

namespace {

// A cell's outline in the section, or nothing if the section misses it. Corners come first among
// a cell's nodes, row by row.
std::optional<std::array<unsigned, 4>> outline(const Grid &grid, std::size_t cell, double z) {
  std::array<unsigned, 4> best = {grid.node(cell, 0), grid.node(cell, 1), grid.node(cell, 3),
                                  grid.node(cell, 2)};
  if (grid.dim == 2) return best;
  double lowest = HUGE_VAL, highest = -HUGE_VAL;
  for (unsigned face = 0; face < 6; ++face) {
    std::array<unsigned, 4> corners{};
    double height = 0;
    for (unsigned corner = 0, count = 0; corner < 8; ++corner) {
      if ((corner >> face / 2 & 1) != face % 2) continue;
      corners[count ^ count >> 1] = grid.node(cell, corner);
      height += grid.nodes[grid.node(cell, corner)][2] / 4;
      ++count;
    }
    if (height < lowest) best = corners;
    lowest = std::min(lowest, height), highest = std::max(highest, height);
  }
  z += 1e-6 * (highest - lowest);
  if (z < lowest || z >= highest) return {};
  return best;
}

// Snapped to a coarse lattice the cells still tile the plane, and most shrink to nothing.
Vector thinned(const Vector &cells, double spacing) {
  Vector kept;
  for (std::size_t start = 0; start < cells.size(); start += Snapshot::cell_size) {
    Vector cell(&cells[start], &cells[start] + Snapshot::cell_size);
    for (std::size_t k = 0; k < 8; ++k) cell[k] = spacing * std::round(cell[k] / spacing + 1e-3);
    if ((cell[4] - cell[0]) * (cell[7] - cell[3]) != (cell[6] - cell[2]) * (cell[5] - cell[1]))
      kept.insert(kept.end(), cell.begin(), cell.end());
  }
  return kept;
}

} // namespace

Snapshot take_snapshot(double time, const Equilibrium &model, const Point3 &centre, double window) {
  const Grid &grid = model.grid;
  const std::vector<float> strain = cell_means(grid, model.rock.viscoplastic_strain());
  const std::vector<float> slip = cell_means(grid, model.rock.slip());
  Vector cells;
  for (std::size_t cell = 0; cell < grid.cell_count; ++cell) {
    const auto corners = outline(grid, cell, centre[2]);
    const auto is_near = [&](unsigned node) {
      const Point3 offset = grid.nodes[node] - centre;
      return std::max(std::abs(offset[0]), std::abs(offset[1])) < 1.25 * window;
    };
    if (!corners || std::none_of(corners->begin(), corners->end(), is_near)) continue;
    for (const unsigned node : *corners)
      cells.insert(cells.end(), {grid.nodes[node][0], grid.nodes[node][1]});
    for (const unsigned node : *corners) {
      const Point3 moved = grid.value(model.motion.displacement, node);
      cells.insert(cells.end(), {moved[0], moved[1]});
    }
    cells.insert(cells.end(), {strain[cell], slip[cell]});
  }
  if (ranks::sum(static_cast<double>(cells.size())) > 12000.0 * Snapshot::cell_size)
    cells = thinned(cells, window / 60);
  return {time, ranks::join(cells)};
}
