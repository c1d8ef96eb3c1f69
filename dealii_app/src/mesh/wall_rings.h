// Rings around the hole, on which to measure over how wide an arc something holds. A half or a
// quarter model is completed by its mirror images. Angles are in degrees.
#pragma once

#include "mesh/wall.h"

namespace borehole {

// Each function takes a value for every node of the wall.
class WallRings {
public:
  explicit WallRings(const Wall &wall);

  // The width of the widest arc over which the values are positive.
  double widest_positive_arc(const std::vector<double> &values) const;

  // The highest level that they keep over a whole arc of this width. It is positive just when the
  // arc above is wider than that, and unlike that arc it changes smoothly with the load.
  double level_kept_over(double width, const std::vector<double> &values) const;

private:
  using Ring = std::vector<Wall::Spot>; // evenly spaced; the last is followed by the first
  std::vector<Ring> rings;
};

} // namespace borehole
