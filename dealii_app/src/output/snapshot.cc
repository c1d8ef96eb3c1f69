// The cells of one section near the hole, few enough for a picture in the report.
#include "mesh/discretization.h"
#include "output/output.h"

#include <cstring>

namespace borehole {
namespace {

using Quadrilateral = Snapshot::Quadrilateral;

constexpr double most_cells = 12000;  // beyond this a picture is thinned
constexpr double thinned_across = 60; // to so many lattice points in half its width
constexpr double margin = 1.25;       // cells from outside the window move into it

struct Corner {
  Vector3 place, displacement; // in the hole's axes, from its centre
};

// The corners of a cell, or of its cut by the section, in no order.
template <int dim>
std::vector<Corner> corners_in_section(const typename Discretization<dim>::Cell &cell,
                                       const Field &displacement, const Hole &hole) {
  std::map<unsigned, Corner> vertices;
  for (const unsigned v : cell->vertex_indices()) {
    Vector3 moved;
    for (unsigned c = 0; c < dim; ++c) moved[c] = displacement(cell->vertex_dof_index(v, c));
    vertices[cell->vertex_index(v)] = {hole.local(padded(cell->vertex(v))), hole.in_axes(moved)};
  }
  std::vector<Corner> corners;
  if (dim == 2) {
    for (const auto &[index, corner] : vertices) corners.push_back(corner);
    return corners;
  }
  const double height = 1e-6 * cell->diameter(); // a section on a face belongs to the cell above it
  for (const unsigned line : cell->line_indices()) {
    const Corner &a = vertices[cell->line(line)->vertex_index(0)],
                 &b = vertices[cell->line(line)->vertex_index(1)];
    if ((a.place[2] > height) == (b.place[2] > height)) continue;
    const double share = (height - a.place[2]) / (b.place[2] - a.place[2]);
    corners.push_back({a.place + share * (b.place - a.place),
                       a.displacement + share * (b.displacement - a.displacement)});
  }
  return corners;
}

// A convex polygon as a fan of quadrilaterals; a triangle has its last corner twice.
void add_polygon(std::vector<Corner> corners, const Vector3 &centre, Quadrilateral piece,
                 std::vector<Quadrilateral> &cells) {
  Vector3 middle;
  for (const Corner &corner : corners) middle += corner.place / static_cast<double>(corners.size());
  const auto bearing = [&](const Corner &corner) {
    return std::atan2(corner.place[1] - middle[1], corner.place[0] - middle[0]);
  };
  std::sort(corners.begin(), corners.end(),
            [&](const Corner &a, const Corner &b) { return bearing(a) < bearing(b); });
  for (std::size_t first = 1; first + 1 < corners.size(); first += 2) {
    const std::array<std::size_t, 4> used = {0, first, first + 1,
                                             std::min(first + 2, corners.size() - 1)};
    for (std::size_t k = 0; k < piece.corners.size(); ++k) {
      piece.corners[k] = centre[k % 2] + corners[used[k / 2]].place[k % 2];
      piece.displacements[k] = corners[used[k / 2]].displacement[k % 2];
    }
    cells.push_back(piece);
  }
}

// Snapped to a coarse lattice the cells still tile the plane, and most shrink to nothing.
void thin(std::vector<Quadrilateral> &cells, double spacing) {
  for (Quadrilateral &cell : cells)
    for (double &coordinate : cell.corners)
      coordinate = spacing * std::round(coordinate / spacing + 1e-3);
  const auto has_no_area = [](const Quadrilateral &cell) {
    const auto &c = cell.corners;
    return (c[4] - c[0]) * (c[7] - c[3]) == (c[6] - c[2]) * (c[5] - c[1]);
  };
  cells.erase(std::remove_if(cells.begin(), cells.end(), has_no_area), cells.end());
}

std::vector<Quadrilateral> from_all_ranks(const std::vector<Quadrilateral> &cells, MPI_Comm ranks) {
  constexpr std::size_t values = sizeof(Quadrilateral) / sizeof(double);
  std::vector<double> flat(values * cells.size());
  std::memcpy(flat.data(), cells.data(), flat.size() * sizeof(double));
  flat = joined(flat, ranks);
  std::vector<Quadrilateral> all(flat.size() / values);
  std::memcpy(all.data(), flat.data(), flat.size() * sizeof(double));
  return all;
}

// Over each cell's corners; zeros without pores.
template <int dim>
std::vector<double> mean_pore_pressures(const Discretization<dim> &discretization,
                                        const Model &model) {
  std::vector<double> means(discretization.cells.size());
  if (!model.flow) return means;
  const Field excess =
      discretization.with_ghosts(model.solution.block(pressure_block), pressure_block);
  for (std::size_t index = 0; index < means.size(); ++index) {
    const auto cell = discretization.in_block(discretization.cells[index], pressure_block);
    means[index] = model.settings.ground.pore_pressure(padded(cell->center()));
    for (const unsigned v : cell->vertex_indices())
      means[index] += excess(cell->vertex_dof_index(v, 0)) / cell->n_vertices();
  }
  return means;
}

template <int dim>
Snapshot take_snapshot(const Discretization<dim> &discretization, const Moment &now,
                       double window) {
  const Rock &rock = now.model.rock;
  const Hole &hole = now.model.wall.hole;
  const std::vector<double> strain = rock.cell_means(rock.viscoplastic_strain()),
                            slip = rock.cell_means(rock.slip());
  const Field displacement = discretization.with_ghosts(now.model.displacement());
  const std::vector<double> pores = mean_pore_pressures(discretization, now.model);
  std::vector<Quadrilateral> cells;
  for (std::size_t index = 0; index < discretization.cells.size(); ++index) {
    const auto &cell = discretization.cells[index];
    const Vector3 at = hole.local(padded(cell->center()));
    const double reach = cell->diameter() / 2;
    if (std::max(std::abs(at[0]), std::abs(at[1])) > margin * window + reach ||
        std::abs(at[2]) > 2 * reach)
      continue;
    add_polygon(corners_in_section<dim>(cell, displacement, hole), hole.in_axes(hole.centre),
                {{}, {}, strain[index], slip[index], pores[index]}, cells);
  }
  if (MPI::sum(static_cast<double>(cells.size()), discretization.ranks) > most_cells)
    thin(cells, window / thinned_across);
  return {now.progress.time, from_all_ranks(cells, discretization.ranks)};
}

// The start, two times between, and the end. Creep over days or more is seen on a logarithmic
// scale.
bool is_due(const Moment &now, const Results &results) {
  constexpr double day = 86400;
  const double time = now.progress.time, end = now.model.settings.time.end;
  const std::array<double, 3> shares = {0, end > day ? 1e-4 : 1.0 / 30, end > day ? 1e-2 : 1.0 / 6};
  const std::size_t taken = results.snapshots.size();
  if (taken > 0 && results.snapshots.back().time >= time) return false;
  return now.is_last || (taken < shares.size() && !is_before(time, shares[taken] * end));
}

} // namespace

template <int dim>
Output snapshot_output(const Discretization<dim> &discretization) {
  return [&discretization](const Moment &now, Results &results) {
    if (is_due(now, results))
      results.snapshots.push_back(take_snapshot(discretization, now, results.window));
  };
}

template Output snapshot_output(const Discretization<2> &);
template Output snapshot_output(const Discretization<3> &);

} // namespace borehole
