// Makes the cells of a Gmsh file fit for deal.II, or says why they are not.
#include "mesh/gmsh_file.h"

#include <algorithm>
#include <set>

namespace {

// How many of a cell's corners have a positive Jacobian, less how many have a negative one.
int handedness(const GmshMesh &mesh, const GmshElement &cell) {
  int balance = 0;
  for (unsigned corner = 0; corner < 1U << mesh.dim; ++corner) {
    std::array<Point3, 3> edges = {Point3{}, Point3{}, Point3{0, 0, 1}};
    for (int d = 0; d < mesh.dim; ++d)
      edges[d] =
          mesh.nodes[cell.nodes[corner | 1U << d]] - mesh.nodes[cell.nodes[corner & ~(1U << d)]];
    const double volume = dot(cross(edges[0], edges[1]), edges[2]);
    const double rounding = 1e-9 * length(edges[0]) * length(edges[1]) * length(edges[2]);
    balance += static_cast<int>(volume > rounding) - static_cast<int>(volume < -rounding);
  }
  return balance;
}

[[noreturn]] void refuse(const GmshMesh &mesh, unsigned node, const char *what) {
  const Point3 &at = mesh.nodes[node];
  throw GmshError(0, formatted("the cell at (%g, %g, %g) %s", at[0], at[1], at[2], what));
}

void orient(const GmshMesh &mesh, GmshElement &cell) {
  const int corners = 1 << mesh.dim, balance = handedness(mesh, cell);
  const Point3 &first = mesh.nodes[mesh.elements[mesh.dim][0].nodes[0]],
               &here = mesh.nodes[cell.nodes[0]];
  for (int i = 0; mesh.dim == 2 && i < corners; ++i)
    if (std::abs(mesh.nodes[cell.nodes[i]][2] - first[2]) >
        1e-9 * length(mesh.nodes[cell.nodes[3]] - here))
      refuse(mesh, cell.nodes[0],
             "leaves the x-y plane. Draw a 2D mesh in that plane; give a 3D one a Physical Volume");
  // A straight corner passes: recombination leaves some, and the Gauss points lie inside.
  if (std::abs(balance) < corners - corners / 4)
    refuse(mesh, cell.nodes[0], "is twisted, flat or not convex; remesh there");
  for (int i = 0; balance < 0 && i < corners; i += 2) std::swap(cell.nodes[i], cell.nodes[i + 1]);
}

} // namespace

FaceKey face_key(const std::array<unsigned, 8> &corners, int dim, unsigned face) {
  FaceKey key = {~0U, ~0U, ~0U, ~0U};
  for (unsigned corner = 0, count = 0; corner < 1U << dim; ++corner)
    if ((corner >> face / 2 & 1) == face % 2) key[count++] = corners[corner];
  std::sort(key.begin(), key.end());
  return key;
}

void mend_cells(GmshMesh &mesh) {
  std::set<std::array<unsigned, 8>> seen;
  std::map<FaceKey, int> uses;
  for (GmshElement &cell : mesh.elements[mesh.dim]) {
    orient(mesh, cell);
    std::array<unsigned, 8> sorted = cell.nodes;
    std::sort(sorted.begin(), sorted.end());
    if (!seen.insert(sorted).second)
      refuse(mesh, cell.nodes[0], "appears twice; let each cell belong to one physical region");
    for (unsigned face = 0; face < 2U * mesh.dim; ++face)
      if (++uses[face_key(cell.nodes, mesh.dim, face)] > 2)
        refuse(mesh, cell.nodes[0], "overlaps another");
  }
  for (const auto &[key, count] : uses)
    if (count == 1) mesh.outer_faces.emplace_hint(mesh.outer_faces.end(), key, std::vector<int>());
  for (const GmshElement &face : mesh.elements[mesh.dim - 1]) {
    // A face's corners are those of the bottom face of a cell.
    const auto outer = mesh.outer_faces.find(face_key(face.nodes, mesh.dim, 2U * mesh.dim - 2));
    if (outer != mesh.outer_faces.end()) outer->second.push_back(face.tag);
  }
}
