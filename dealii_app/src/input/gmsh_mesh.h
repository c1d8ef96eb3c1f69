// A Gmsh file as plain data. Lengths are in the file's own unit.
#pragma once

#include "common/tensors.h"

#include <algorithm>
#include <cstdint>
#include <map>
#include <stdexcept>
#include <vector>

namespace borehole {

struct GmshElement {
  std::vector<unsigned> corners; // indices into `nodes`
  std::vector<int> groups;       // physical tags, sorted; a cell that has none is in group 0

  template <typename Archive>
  void serialize(Archive &archive, unsigned /*version*/) {
    archive &corners &groups;
  }
};

// A face's corners, sorted.
using FaceKey = std::vector<unsigned>;

inline FaceKey face_key(std::vector<unsigned> corners) {
  std::sort(corners.begin(), corners.end());
  return corners;
}

struct GmshMesh {
  int dim = 0, order = 1;
  std::vector<Vector3> nodes;
  // The cells are all hypercubes or all simplices, with deal.II's order of corners and a positive
  // volume. They keep the order of the file, because checkpoints number them by it.
  std::vector<GmshElement> cells, faces;
  // For each two corners of a curved element, lower first: its point half way between them.
  std::map<std::pair<unsigned, unsigned>, Vector3> middles;
  std::map<std::pair<int, int>, std::string> names; // of physical groups, by dimension and tag
  std::map<FaceKey, std::vector<int>> outer_faces;  // with their groups
  std::uint64_t checksum = 0;

  bool has_simplices() const { return cells[0].corners.size() == dim + 1U; }
  std::string place_of(unsigned node) const; // "(x, y, z)"

  // What Gmsh itself has to tell.
  template <typename Archive>
  void serialize(Archive &archive, unsigned /*version*/) {
    archive &dim &order &nodes &cells &faces &middles &names;
  }
};

class GmshError : public std::runtime_error {
public:
  using std::runtime_error::runtime_error;
};

// Takes any version of the .msh format, as text or binary. It and its two steps throw GmshError.
GmshMesh read_gmsh(const std::string &path);

// The first step: what Gmsh's library makes of the bytes, with the corners in Gmsh's order.
GmshMesh parse_with_gmsh(const std::string &bytes, double version, bool is_binary);

// The second: makes the cells fit for deal.II, and finds the outer faces.
void mend_cells(GmshMesh &mesh);

} // namespace borehole
