#include "mesh/triangulation.h"

#include <deal.II/grid/grid_tools.h>
#include <deal.II/grid/manifold_lib.h>

using namespace dealii;

namespace {

template <int dim>
using Distributed = parallel::distributed::Triangulation<dim>;

// The chart is the angle, the share of the way from the wall to the square on a geometric scale,
// and z. Refining in it gives the same nodes as asking for more cells.
template <int dim>
class HoleInSquare : public ChartManifold<dim, dim, dim> {
public:
  HoleInSquare(double hole_radius, double square_half_width)
      : ChartManifold<dim, dim, dim>(2 * numbers::PI * Point<dim>::unit_vector(0)),
        radius(hole_radius), half_width(square_half_width) {}

  std::unique_ptr<Manifold<dim, dim>> clone() const override {
    return std::make_unique<HoleInSquare>(radius, half_width);
  }

  Point<dim> pull_back(const Point<dim> &point) const override {
    Point<dim> chart = point;
    chart[0] = std::atan2(-point[1], -point[0]) + numbers::PI;
    chart[1] = std::log(std::hypot(point[0], point[1]) / radius) / std::log(stretch(chart[0]));
    return chart;
  }

  Point<dim> push_forward(const Point<dim> &chart) const override {
    const double distance = radius * std::pow(stretch(chart[0]), chart[1]);
    Point<dim> point = chart;
    point[0] = distance * std::cos(chart[0]);
    point[1] = distance * std::sin(chart[0]);
    return point;
  }

private:
  double stretch(double angle) const {
    return half_width / radius / std::max(std::abs(std::cos(angle)), std::abs(std::sin(angle)));
  }
  double radius, half_width;
};

template <int dim>
void make_built_in(const Settings &settings, Distributed<dim> &triangulation) {
  const MeshSettings &mesh = settings.mesh;
  const HoleInSquare<dim> manifold(mesh.radius, mesh.half_width);
  const unsigned around = mesh.cells[0], radial = mesh.cells[1],
                 along = dim == 3 ? mesh.cells[2] : 0;
  const unsigned layer = around * (radial + 1);
  std::vector<Point<dim>> nodes;
  std::vector<CellData<dim>> cells;
  for (unsigned index = 0; index < layer * (along + 1); ++index) {
    const unsigned j = index % around, i = index % layer / around, k = index / layer;
    Point<dim> chart;
    chart[0] = 2 * numbers::PI * j / around;
    chart[1] = 1.0 * i / radial;
    if (dim == 3) chart[dim - 1] = mesh.length * (1.0 * k / along - 0.5);
    nodes.push_back(manifold.push_forward(chart));
    if (i == radial || (dim == 3 && k == along)) continue;
    CellData<dim> &cell = cells.emplace_back();
    for (unsigned corner = 0; corner < 1U << dim; ++corner)
      cell.vertices[corner] = (k + (corner >> 2)) * layer + (i + (corner & 1)) * around +
                              (j + (corner >> 1 & 1)) % around;
  }
  triangulation.create_triangulation(nodes, cells, SubCellData());
  constexpr std::array<unsigned, 6> boundary_of_face = {wall_boundary, outer_boundary, 0, 0,
                                                        lower_end,     upper_end};
  for (const auto &cell : triangulation.active_cell_iterators())
    for (const unsigned face : cell->face_indices())
      if (cell->at_boundary(face)) cell->face(face)->set_boundary_id(boundary_of_face[face]);
  triangulation.set_all_manifold_ids(0);
  triangulation.set_manifold(0, manifold);
  if (dim == 2 || settings.boundaries[lower_end].type != Boundary::periodic) return;
  std::vector<GridTools::PeriodicFacePair<typename Triangulation<dim>::cell_iterator>> pairs;
  GridTools::collect_periodic_faces(static_cast<Triangulation<dim> &>(triangulation), lower_end,
                                    upper_end, dim - 1, pairs);
  triangulation.add_periodicity(pairs);
}

// If the wall is a circle about the z axis, new nodes stay on it.
template <int dim>
void keep_wall_round(const Settings &settings, Distributed<dim> &triangulation) {
  std::vector<typename Triangulation<dim>::face_iterator> wall;
  double nearest = HUGE_VAL, furthest = 0;
  for (const auto &face : triangulation.active_face_iterators()) {
    if (!face->at_boundary() || settings.boundaries[face->boundary_id()].type != Boundary::wall)
      continue;
    wall.push_back(face);
    for (const unsigned corner : face->vertex_indices()) {
      const double radius = std::hypot(face->vertex(corner)[0], face->vertex(corner)[1]);
      nearest = std::min(nearest, radius), furthest = std::max(furthest, radius);
    }
  }
  if (wall.size() < 5 || furthest - nearest > 1e-6 * furthest)
    return; // a square's corners fit a circle too
  for (const auto &face : wall) face->set_all_manifold_ids(0);
  if constexpr (dim == 2)
    triangulation.set_manifold(0, PolarManifold<2>());
  else
    triangulation.set_manifold(0, CylindricalManifold<3>(2));
}

template <int dim>
void make_from_file(const Settings &settings, Distributed<dim> &triangulation) {
  const MeshSettings &mesh = settings.mesh;
  std::vector<Point<dim>> nodes;
  std::vector<CellData<dim>> cells;
  std::vector<unsigned> in_file,
      renumbered(mesh.file->nodes.size(), ~0U); // only used nodes are kept
  for (const GmshElement &element : mesh.file->elements[dim]) {
    CellData<dim> &cell = cells.emplace_back();
    cell.material_id = mesh.region_of_tag.at(element.tag);
    for (unsigned corner = 0; corner < 1U << dim; ++corner) {
      const unsigned node = element.nodes[corner];
      if (renumbered[node] == ~0U) {
        renumbered[node] = nodes.size();
        in_file.push_back(node);
        nodes.emplace_back();
        for (int d = 0; d < dim; ++d) nodes.back()[d] = mesh.file_unit * mesh.file->nodes[node][d];
      }
      cell.vertices[corner] = renumbered[node];
    }
  }
  try {
    GridTools::consistently_order_cells(cells);
    triangulation.create_triangulation(nodes, cells, SubCellData());
  } catch (const ExceptionBase &) {
    throw Stop(
        "Mesh/File: deal.II cannot orient the edges of this mesh consistently; remesh it, for "
        "instance by extrusion or by subdividing tetrahedra",
        EXIT_BAD_INPUT);
  }
  for (const auto &cell : triangulation.active_cell_iterators()) {
    std::array<unsigned, 8> corners{};
    for (const unsigned corner : cell->vertex_indices())
      corners[corner] = in_file[cell->vertex_index(corner)];
    for (const unsigned face : cell->face_indices()) {
      if (!cell->at_boundary(face)) continue;
      for (const int tag : mesh.file->outer_faces.at(face_key(corners, dim, face)))
        if (mesh.boundary_of_tag.count(tag) != 0)
          cell->face(face)->set_boundary_id(mesh.boundary_of_tag.at(tag));
    }
  }
  keep_wall_round(settings, triangulation);
}

} // namespace

template <int dim>
void make_triangulation(const Settings &settings, Distributed<dim> &triangulation) {
  if (settings.mesh.file)
    make_from_file(settings, triangulation);
  else
    make_built_in(settings, triangulation);
  triangulation.refine_global(settings.mesh.refinements);
}

template void make_triangulation(const Settings &, Distributed<2> &);
template void make_triangulation(const Settings &, Distributed<3> &);
