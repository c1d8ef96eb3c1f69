// The rock before drilling, seen in the well's axes: x to the right, y the high side, z up the
// hole.
#pragma once

#include "basics.h"

class Ground {
public:
  // From a checked document, to which mistakes go.
  void read(const prm_node *root);

  // Pointing up, for a dip below 90 degrees. Angles are in degrees.
  Point3 bedding_normal(double dip, double dip_direction) const;

  // How far below the origin a point lies.
  double below(const Point3 &position) const { return dot(down, position); }

  Voigt effective_stress(const Point3 &position) const;
  double pore_pressure(const Point3 &position) const;

  double depth = NAN; // of the origin
  double dip = 0, dip_direction = 0;
  bool has_gravity = false;
  double mud_gradient = NAN;  // where a mud density is given
  Point3 unbalanced_weight{}; // the part of the body force that the initial stress does not carry
  std::string warning;

private:
  Point3 in_well_axes(const Point3 &north_east_down) const;
  Voigt principal(double vertical, double largest, double smallest) const;
  void read_gravity(const prm_node *root, const Point3 &effective);

  std::array<Point3, 3> axes{};
  Point3 down{};
  double stress_azimuth = 0, pore = 0, pore_gradient = 0;
  Voigt stress{}, stress_gradient{};
};
