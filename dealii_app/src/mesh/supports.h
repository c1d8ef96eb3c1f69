// Fixed and roller boundaries as constraints on the unknowns of their nodes.
#pragma once

#include "mesh/grid.h"

// The directions in which one node may not move.
class Support {
public:
  void fix() { is_fixed = true; }
  // The faces of one smooth boundary share a mean normal; faces at an angle make a corner.
  void add_roller(const Point3 &normal);

  // One Tie for each constrained component and each free one; indices are components.
  // A component that is simply zero has a tie to itself.
  std::vector<Tie> ties(std::size_t components) const;

private:
  bool is_fixed = false;
  std::vector<Point3> normals; // sums
};

// Throws Stop if the supports let the whole model slide or turn.
void require_support(const Grid &grid);
