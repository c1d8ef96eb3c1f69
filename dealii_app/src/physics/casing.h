// Contact with the pipe, as one radial spring for each wall node.
//
// With the rock's inward force f on a node and its penetration g, the law is f = k max(g, 0). A
// rigid pipe would make that hopelessly stiff, so it is solved in the equivalent form
// f = max(0, (1 - s) f + c g), where c is k in series with a moderate stiffness, and s = c / k.
#pragma once

#include "input/settings.h"
#include "mesh/grid.h"

class Casing {
public:
  struct Contact {
    unsigned node;
    Point3 inward;
    double area, stiffness, softness; // c and s
    bool touching = false;
    double force = 0;
  };

  // Empty if the settings have no casing.
  Casing(const Settings &settings, const Grid &mesh, double rock_modulus);

  // Turns the rock's unbalanced forces into the residual. True if any node changed its mind.
  bool react(const Vector &displacement, const Vector &increment, Vector &residual);

  // Turns the rock's tangent product into that of the residual.
  void linearize(const Vector &displacements, Vector &forces) const;

  // Collective, for the last call of `react`.
  double contact_fraction() const;
  double largest_pressure() const;
  Vector pressures() const; // along each node's inward direction, as a field of unknowns

  std::vector<Contact> contacts; // owned and free

private:
  const Grid &grid;
  double gap = 0;
};
