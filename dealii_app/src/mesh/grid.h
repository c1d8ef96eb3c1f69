// This rank's part of the discretisation, as plain arrays that inner loops can stream through.
// A Vector of unknowns holds `components` values for each node: owned nodes first, then ghosts.
#pragma once

#include "basics.h"

#include <memory>

struct FacePoint {
  Point3 position, area; // the outward normal times the quadrature weight
  Vector shape;          // of each of the face's nodes
};

struct LoadedFace {
  std::size_t cell;
  unsigned boundary;
  std::vector<unsigned> nodes; // within the cell, row by row
  std::vector<FacePoint> points;
};

// unknown[slave] += weight * unknown[master]
struct Tie {
  unsigned slave, master;
  double weight;
};

struct CellField {
  std::string name;
  std::vector<float> values;
};

struct Grid {
  int dim = 0;
  std::size_t components = 0;
  std::size_t cell_size = 0; // the number of nodes in a cell, and of Gauss points
  std::size_t cell_count = 0, owned_size = 0;
  std::size_t total_cells = 0, total_unknowns = 0; // over all ranks

  std::vector<Point3> nodes;
  std::vector<unsigned> cell_nodes;
  std::vector<unsigned> nodes_row_by_row; // of a cell, as indices within it
  std::vector<std::size_t> region_starts; // cells are sorted by region; one more than the regions
  std::vector<std::size_t> cell_keys;     // a numbering that no partition changes
  Vector gradients;                       // by cell, point, node and direction
  Vector weights;                         // by cell and point
  Vector shape, extrapolation;            // point by node, and its inverse
  std::vector<LoadedFace> faces;
  std::vector<unsigned> constrained;
  std::vector<Tie> ties;

  std::shared_ptr<struct Distribution> distribution;

  std::size_t size() const { return nodes.size() * components; }
  unsigned node(std::size_t cell, std::size_t index) const {
    return cell_nodes[cell * cell_size + index];
  }
  Point3 point(std::size_t cell, std::size_t index) const;
  Point3 value(const Vector &unknowns, std::size_t at_node) const;
  void add(const Point3 &force, std::size_t at_node, Vector &forces) const;

  // These are collective. `spread` completes displacements from their owned, free values.
  // `collect` is its transpose: it moves forces to the owned, free unknowns.
  void spread(Vector &displacements) const;
  void collect(Vector &forces) const;
  double norm(const Vector &collected) const;
  std::pair<double, double> extent(std::size_t direction) const;

  // The translations and rotations, one after another, at every local unknown.
  std::vector<Vector> rigid_motions() const;
};

struct Settings;
Grid make_grid(const Settings &settings);
