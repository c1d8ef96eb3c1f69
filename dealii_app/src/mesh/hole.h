// Where the hole lies in a mesh, and which way it runs.
#pragma once

#include "input/settings.h"

namespace borehole {

struct Hole {
  Vector3 centre; // half way along it
  // Across it to the right and to the high side, and along it: x, y and z, unless it is drawn
  // along another direction.
  std::array<Vector3, 3> axes = {vector3(1, 0, 0), vector3(0, 1, 0), vector3(0, 0, 1)};
  bool is_round = false;
  double rim = HUGE_VAL; // from the axis to the nearest fixed boundary that faces it

  // In those axes, from the centre.
  Vector3 local(const Vector3 &position) const { return in_axes(position - centre); }
  Vector3 in_axes(const Vector3 &v) const { return vector3(axes[0] * v, axes[1] * v, axes[2] * v); }

  // The shortest way from the axis to a point.
  Vector3 radial(const Vector3 &position) const { return across(position - centre); }
  Vector3 across(const Vector3 &v) const { return v - (v * axes[2]) * axes[2]; }

  // From the first axis towards the second, from 0 to 360 degrees.
  double angle(const Vector3 &position) const;
};

// An outer face of the mesh as it is drawn.
struct OuterFace {
  BoundaryCondition::Type type;
  std::vector<Vector3> corners;
  Vector3 centre, normal; // the normal points out of the rock
  double area;
};

// From the faces of type `wall`; the default if there is none. Throws Stop if they form no hole.
Hole find_hole(const std::vector<OuterFace> &faces, int dim);

} // namespace borehole
