// Gmsh's text formats 2.2 and 4.1. deal.II's own reader drops the names of physical groups, and in
// a release build it checks too little to say what is wrong with a file.
#pragma once

#include "basics.h"

#include <map>

struct GmshElement {
  int tag; // physical; 0 if there is none
  std::array<unsigned, 8> nodes;
};

// A face's nodes, sorted, and padded with the largest unsigned.
using FaceKey = std::array<unsigned, 4>;

struct GmshMesh {
  int dim = 0;
  std::vector<Point3> nodes;
  // By dimension. The cells are in deal.II's order of corners, with positive volume.
  std::array<std::vector<GmshElement>, 4> elements;
  std::map<std::pair<int, int>, std::string> names; // by dimension and tag
  std::map<FaceKey, std::vector<int>> outer_faces;  // with their tags
  std::uint64_t checksum = 0;
};

class GmshError : public std::runtime_error {
public:
  GmshError(int at_line, const std::string &message) : std::runtime_error(message), line(at_line) {}
  int line; // 0 for the whole file
};

GmshMesh read_gmsh(const char *text, std::size_t size);

// Orients the cells, checks their shape and finds the outer faces.
void mend_cells(GmshMesh &mesh);

// Face f of a cell in deal.II's order.
FaceKey face_key(const std::array<unsigned, 8> &corners, int dim, unsigned face);
