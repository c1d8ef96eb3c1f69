// Contact with the pipe, as one radial spring for each wall node.
//
// With the rock's inward force f on a node and its penetration g, the law is f = k max(g, 0). A
// rigid pipe would make that hopelessly stiff, so it is solved in the equivalent form
// f = max(0, (1 - s) f + c g), where c is k in series with a moderate stiffness, and s = c / k.
#pragma once

#include "mesh/wall.h"
#include "physics/momentum.h"

namespace borehole {

// All calls are collective. Without a casing in the settings nothing ever touches.
class Casing {
public:
  template <int dim>
  Casing(const Settings &settings, const Discretization<dim> &discretization, const Wall &wall,
         const Rock &rock);

  // Turns the rock's unbalanced forces into the residual. True if any node changed its mind.
  bool react(const Field &displacement, const Field &increment, Field &residual);

  // Turns the rock's tangent product into that of the residual.
  void apply_tangent(const Field &displacement, Field &forces) const;

  // Adds the springs, which is near enough for a preconditioner.
  void assemble_tangent(TrilinosWrappers::SparseMatrix &matrix) const;

  // Takes over which nodes touch, from a casing on the same mesh.
  void touch_as(const Casing &other) { contacts = other.contacts; }

  // For the last call of `react`.
  double contact_fraction() const;
  std::vector<double> pressures() const; // at each node of the wall

private:
  struct Contact {
    std::size_t node;
    Vector3 inward;
    double area, stiffness; // the latter is c
    bool touching = false;
    double force = 0;
  };

  const Layout &layout;
  const Wall &wall;
  const bool is_present;
  double gap = 0, softness = 0;  // the latter is s
  std::vector<Contact> contacts; // this rank's
};

} // namespace borehole
