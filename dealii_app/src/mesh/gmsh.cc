// From a Gmsh mesh to a triangulation with its conditions and its curves.
#include "common/stop.h"
#include "mesh/curves.h"
#include "mesh/mesh.h"

#include <deal.II/fe/fe_q.h>
#include <deal.II/grid/grid_tools.h>
#include <deal.II/grid/manifold_lib.h>

namespace borehole {
namespace {

template <int dim>
Point<dim> leading(const Vector3 &position) {
  Point<dim> point;
  for (unsigned d = 0; d < dim; ++d) point[d] = position[d];
  return point;
}

template <int dim>
class GmshTriangulator {
public:
  GmshTriangulator(const Settings &input, Triangulation<dim> &result)
      : settings(input), file(*input.mesh.file), triangulation(result) {}

  Hole make() {
    make_cells();
    const Hole hole = find_hole(mark_boundaries(), dim);
    if (file.order > 1)
      follow_curved_cells();
    else if (hole.is_round)
      keep_wall_round(hole);
    return hole;
  }

private:
  using Cell = typename Triangulation<dim>::active_cell_iterator;

  Point<dim> in_metres(const Vector3 &position) const {
    return leading<dim>(settings.mesh.file_unit * position);
  }

  // Vertices are numbered as the cells first use them. The direction of each cell's own axes
  // follows from that, and checkpoints rely on it.
  void make_cells() {
    std::vector<Point<dim>> vertices;
    std::vector<CellData<dim>> cells;
    std::vector<unsigned> vertex_of_node(file.nodes.size(), numbers::invalid_unsigned_int);
    for (const GmshElement &element : file.cells) {
      CellData<dim> cell(0);
      cell.material_id = settings.mesh.region_of_cell[cells.size()];
      for (const unsigned node : element.corners) {
        if (vertex_of_node[node] == numbers::invalid_unsigned_int) {
          vertex_of_node[node] = vertices.size();
          node_of_vertex.push_back(node);
          vertices.push_back(in_metres(file.nodes[node]));
        }
        cell.vertices.push_back(vertex_of_node[node]);
      }
      cells.push_back(cell);
    }
    try {
      if (!file.has_simplices()) GridTools::consistently_order_cells(cells);
      triangulation.create_triangulation(vertices, cells, SubCellData());
    } catch (const ExceptionBase &) {
      throw Stop(
          "Mesh/File: deal.II cannot orient the edges of this mesh consistently; remesh it, for "
          "instance by extrusion or with tetrahedra",
          EXIT_BAD_INPUT);
    }
  }

  static Vector3 area_direction(const std::vector<Vector3> &corners) {
    if (dim == 2) return cross_product_3d(corners[1] - corners[0], vector3(0, 0, 1));
    return cross_product_3d(corners.back() - corners[0], corners[2] - corners[1]); // the diagonals
  }

  std::vector<OuterFace> mark_boundaries() {
    std::vector<OuterFace> outer;
    for (const Cell &cell : triangulation.active_cell_iterators())
      for (const auto &face : cell->face_iterators()) {
        if (!face->at_boundary()) continue;
        std::vector<unsigned> nodes;
        std::vector<Vector3> corners;
        for (const unsigned corner : face->vertex_indices()) {
          nodes.push_back(node_of_vertex[face->vertex_index(corner)]);
          corners.push_back(padded(face->vertex(corner)));
        }
        face->set_boundary_id(settings.mesh.boundary_of_face.at(face_key(nodes)));
        const Vector3 area = area_direction(corners) / (dim - 1);
        const double side = area * padded(face->center() - cell->center()) > 0 ? 1 : -1;
        outer.push_back({settings.boundaries[face->boundary_id()].type, corners,
                         padded(face->center()), side * unit(area), area.norm()});
      }
    return outer;
  }

  void keep_wall_round(const Hole &hole) {
    for (const auto &face : triangulation.active_face_iterators())
      if (face->at_boundary() &&
          settings.boundaries[face->boundary_id()].type == BoundaryCondition::wall)
        face->set_all_manifold_ids(0);
    if constexpr (dim == 2) {
      triangulation.set_manifold(0, PolarManifold<2>(leading<2>(hole.centre)));
    } else {
      // The default tolerance is a share of the distance from the origin, and would put all of a
      // hole at map coordinates on its axis.
      constexpr double on_axis = 1e-30;
      triangulation.set_manifold(
          0, CylindricalManifold<3>(hole.axes[2], leading<3>(hole.centre), on_axis));
    }
  }

  // The point of the file's geometry half way between two vertices.
  Point<dim> middle(unsigned a, unsigned b) const {
    const auto found = file.middles.find(std::minmax(node_of_vertex[a], node_of_vertex[b]));
    return in_metres(found != file.middles.end()
                         ? found->second
                         : (file.nodes[node_of_vertex[a]] + file.nodes[node_of_vertex[b]]) / 2);
  }

  bool is_curved(const Cell &cell) const {
    constexpr double straight = 1e-7; // as a share of the edge's length
    for (const unsigned index : cell->line_indices()) {
      const auto line = cell->line(index);
      if (middle(line->vertex_index(0), line->vertex_index(1)).distance(line->center()) >
          straight * line->measure())
        return true;
    }
    return false;
  }

  // Every node of a quadratic element lies half way between two corners, or on one.
  static std::vector<std::pair<unsigned, unsigned>>
  corners_about_nodes(const FiniteElement<dim> &fe) {
    const std::vector<Point<dim>> &nodes = fe.get_unit_support_points(); // the corners come first
    std::vector<std::pair<unsigned, unsigned>> pairs(nodes.size());
    for (unsigned node = 0; node < nodes.size(); ++node)
      for (const unsigned a : fe.reference_cell().vertex_indices())
        for (unsigned b = 0; b <= a; ++b)
          if (nodes[node].distance((nodes[a] + nodes[b]) / 2) < 1e-12) pairs[node] = {a, b};
    return pairs;
  }

  // Two cells agree on what they share, so it does not matter whose manifold that takes.
  void follow_curved_cells() {
    std::shared_ptr<const FiniteElement<dim>> fe = std::make_shared<FE_Q<dim>>(2);
    if (file.has_simplices()) fe = std::make_shared<FE_SimplexP<dim>>(2);
    const auto pairs = corners_about_nodes(*fe);
    for (const Cell &cell : triangulation.active_cell_iterators()) {
      if (!is_curved(cell)) continue;
      std::vector<Point<dim>> nodes;
      nodes.reserve(pairs.size());
      for (const auto &[a, b] : pairs)
        nodes.push_back(middle(cell->vertex_index(a), cell->vertex_index(b)));
      cell->set_all_manifold_ids(cell->active_cell_index());
      triangulation.set_manifold(cell->active_cell_index(), CurvedCell<dim>(fe, nodes));
    }
  }

  const Settings &settings;
  const GmshMesh &file;
  Triangulation<dim> &triangulation;
  std::vector<unsigned> node_of_vertex;
};

} // namespace

template <int dim>
Hole make_gmsh_mesh(const Settings &settings, Triangulation<dim> &triangulation) {
  return GmshTriangulator<dim>(settings, triangulation).make();
}

template Hole make_gmsh_mesh(const Settings &, Triangulation<2> &);
template Hole make_gmsh_mesh(const Settings &, Triangulation<3> &);

} // namespace borehole
