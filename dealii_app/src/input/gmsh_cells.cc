// Makes the cells of a Gmsh file fit for deal.II, or says why they are not.
#include "input/gmsh_mesh.h"

#include <deal.II/grid/reference_cell.h>

namespace borehole {
namespace {

using Corners = std::vector<unsigned>;

// A cell is flat at a corner whose edges span less than this share of their box.
constexpr double flatness = 1e-9;

[[noreturn]] void refuse(const GmshMesh &mesh, const GmshElement &cell, const std::string &what) {
  throw GmshError("the cell at " + mesh.place_of(cell.corners[0]) + " " + what);
}

// An element is listed once for each of its groups in the older formats.
void merge_repeats(std::vector<GmshElement> &elements) {
  std::vector<GmshElement> merged;
  std::map<Corners, std::size_t> seen;
  for (const GmshElement &element : elements) {
    const auto [first, is_new] = seen.emplace(face_key(element.corners), merged.size());
    if (is_new) merged.push_back({element.corners, {}});
    std::vector<int> &groups = merged[first->second].groups;
    groups.insert(groups.end(), element.groups.begin(), element.groups.end());
    std::sort(groups.begin(), groups.end());
    groups.erase(std::unique(groups.begin(), groups.end()), groups.end());
  }
  elements = std::move(merged);
}

// The sides of an element in Gmsh's order of corners, each of which goes round its outline.
std::vector<Corners> sides_of(const Corners &corners, int dim) {
  static const std::map<std::pair<int, std::size_t>, std::vector<Corners>> shapes = {
      {{2, 4}, {{0, 1}, {1, 2}, {2, 3}, {3, 0}}},
      {{3, 5}, {{0, 1, 2, 3}, {0, 1, 4}, {1, 2, 4}, {2, 3, 4}, {3, 0, 4}}},
      {{3, 6}, {{0, 1, 2}, {3, 4, 5}, {0, 1, 4, 3}, {1, 2, 5, 4}, {2, 0, 3, 5}}},
      {{3, 8},
       {{0, 1, 2, 3}, {4, 5, 6, 7}, {0, 1, 5, 4}, {1, 2, 6, 5}, {2, 3, 7, 6}, {3, 0, 4, 7}}}};
  const auto shape = shapes.find({dim, corners.size()});
  if (shape == shapes.end())
    throw GmshError("the mesh has polygons or other elements of unknown shape");
  std::vector<Corners> sides = shape->second;
  for (Corners &side : sides)
    for (unsigned &corner : side) corner = corners[corner];
  return sides;
}

// Joins the lowest-numbered corner to each side that does not hold it. Neighbours then cut the
// side that they share in the same way.
std::vector<Corners> as_simplices(const Corners &corners, int dim) {
  if (corners.size() == dim + 1U) return {corners};
  const unsigned apex = *std::min_element(corners.begin(), corners.end());
  std::vector<Corners> simplices;
  for (const Corners &side : sides_of(corners, dim)) {
    if (std::count(side.begin(), side.end(), apex) != 0) continue;
    for (Corners &base : as_simplices(side, dim - 1)) {
      base.push_back(apex);
      simplices.push_back(base);
    }
  }
  return simplices;
}

void cut_into_simplices(std::vector<GmshElement> &elements, int dim) {
  std::vector<GmshElement> pieces;
  for (const GmshElement &element : elements)
    for (const Corners &corners : as_simplices(element.corners, dim))
      pieces.push_back({corners, element.groups});
  elements = std::move(pieces);
}

// 1 or -1 by the sign of the volume that these edges span, or 0 if they are flat.
int handedness(const std::array<Vector3, 3> &edges) {
  const double volume = cross_product_3d(edges[0], edges[1]) * edges[2];
  const double least = flatness * edges[0].norm() * edges[1].norm() * edges[2].norm();
  return static_cast<int>(volume > least) - static_cast<int>(volume < -least);
}

void orient_simplex(const GmshMesh &mesh, GmshElement &cell) {
  std::array<Vector3, 3> edges = {Vector3(), Vector3(), vector3(0, 0, 1)};
  for (int d = 0; d < mesh.dim; ++d)
    edges[d] = mesh.nodes[cell.corners[d + 1]] - mesh.nodes[cell.corners[0]];
  const int sign = handedness(edges);
  if (sign == 0) refuse(mesh, cell, "is flat; remesh there");
  if (sign < 0) std::swap(cell.corners[0], cell.corners[1]);
}

void orient_hypercube(const GmshMesh &mesh, GmshElement &cell) {
  Corners &corners = cell.corners;
  // Gmsh goes round a face, and deal.II row by row: bit d of a corner's number is its side along d.
  for (unsigned face = 0; face < corners.size(); face += 4)
    std::swap(corners[face + 2], corners[face + 3]);
  int balance = 0;
  for (unsigned corner = 0; corner < corners.size(); ++corner) {
    std::array<Vector3, 3> edges = {Vector3(), Vector3(), vector3(0, 0, 1)};
    for (int d = 0; d < mesh.dim; ++d)
      edges[d] = mesh.nodes[corners[corner | 1U << d]] - mesh.nodes[corners[corner & ~(1U << d)]];
    balance += handedness(edges);
  }
  // A straight corner passes: recombination leaves some, and the Gauss points lie inside.
  if (4U * std::abs(balance) < 3 * corners.size())
    refuse(mesh, cell, "is twisted, flat or not convex; remesh there");
  for (unsigned i = 0; balance < 0 && i < corners.size(); i += 2)
    std::swap(corners[i], corners[i + 1]);
}

void require_plane(const GmshMesh &mesh, const GmshElement &cell) {
  const double z = mesh.nodes[mesh.cells[0].corners[0]][2];
  const double size = (mesh.nodes[cell.corners[2]] - mesh.nodes[cell.corners[0]]).norm();
  for (const unsigned corner : cell.corners)
    if (std::abs(mesh.nodes[corner][2] - z) > flatness * size)
      refuse(mesh, cell,
             "leaves the x-y plane. Draw a 2D mesh in that plane; give a 3D one a Physical Volume");
}

void find_outer_faces(GmshMesh &mesh) {
  const ReferenceCell shape =
      ReferenceCell::n_vertices_to_type(mesh.dim, mesh.cells[0].corners.size());
  std::map<FaceKey, int> uses;
  for (const GmshElement &cell : mesh.cells)
    for (const unsigned face : shape.face_indices()) {
      Corners corners;
      for (const unsigned corner : shape.face_reference_cell(face).vertex_indices())
        corners.push_back(cell.corners[shape.face_to_cell_vertices(face, corner, 1)]);
      if (++uses[face_key(corners)] > 2) refuse(mesh, cell, "overlaps another");
    }
  for (const auto &[key, count] : uses)
    if (count == 1) mesh.outer_faces.emplace_hint(mesh.outer_faces.end(), key, std::vector<int>());
  for (const GmshElement &face : mesh.faces) {
    const auto outer = mesh.outer_faces.find(face_key(face.corners));
    if (outer != mesh.outer_faces.end()) outer->second = face.groups;
  }
}

} // namespace

void mend_cells(GmshMesh &mesh) {
  merge_repeats(mesh.cells);
  merge_repeats(mesh.faces);
  const bool only_hypercubes =
      std::all_of(mesh.cells.begin(), mesh.cells.end(),
                  [&](const GmshElement &cell) { return cell.corners.size() == 1U << mesh.dim; });
  if (!only_hypercubes) {
    cut_into_simplices(mesh.cells, mesh.dim);
    cut_into_simplices(mesh.faces, mesh.dim - 1);
  }
  for (GmshElement &cell : mesh.cells) {
    if (cell.groups.empty()) cell.groups = {0};
    if (mesh.dim == 2) require_plane(mesh, cell);
    only_hypercubes ? orient_hypercube(mesh, cell) : orient_simplex(mesh, cell);
  }
  find_outer_faces(mesh);
}

} // namespace borehole
