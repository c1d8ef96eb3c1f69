// Frictionless contact with the pipe, which is an elastic ring at each section of the wall.
//
// A node with the inward force f from the rock must either be clear of the pipe with f = 0, or lie
// on it. Both are met by asking that f equal the push of a spring of any stiffness c, whose overlap
// is the node's penetration plus f / c. So contact is exact, and even a rigid pipe is well
// conditioned.
#pragma once

#include "mesh/wall.h"
#include "physics/momentum.h"
#include "physics/ring_contact.h"

namespace borehole {

// All calls are collective. Until a pipe is set nothing touches. Every rank holds all of the pipe.
class Casing {
public:
  template <int dim>
  Casing(const Settings &input, const Discretization<dim> &discretization, const Wall &hole_wall,
         const Rock &rock);

  bool is_set() const { return !now.rings.empty(); }

  // Sets the pipe in a hole with this displacement. False if it does not fit.
  bool set(const Field &displacement);

  // From the undrilled wall to the pipe, at each node of the wall; empty until the pipe is set. It
  // is all that a checkpoint must keep.
  const std::vector<double> &clearances() const { return clearance; }
  void set(std::vector<double> saved_clearances);

  void aim_at(double time);

  // Turns the rock's unbalanced forces into the residual. True if any node changed its mind.
  bool react(const Field &displacement, const Field &increment, Field &residual);

  // Turns the rock's tangent product into that of the residual.
  void apply_tangent(const Field &displacement, Field &forces) const;

  // Adds the stiffness of the springs on their rings, which is near enough for a preconditioner.
  void assemble_tangent(TrilinosWrappers::SparseMatrix &matrix) const;
  Layout::Groups coupled_unknowns() const;

  struct Contact {
    std::size_t node;
    double area;            // undeformed
    Vector3 inward;         // towards the axis
    double distance;        // from the axis
    double penetration = 0; // of the undeflected pipe
    double force = 0;
    bool touches = false; // perhaps with no force, as a liner does that has just been cast
  };
  using Section = std::vector<Contact>;

  // How the wall touches, as the last call of `react` found; and the way back to that.
  struct Contacts {
    std::vector<Vector3> displacements; // at each node of the wall
    std::vector<Section> sections;      // of the nodes that are free to move
    std::vector<RingContact> rings;     // one for each of those
    double inside = 0;                  // the pressure in the pipe, over the mud's

    double fraction() const;      // of the wall
    double mean_pressure() const; // over the undeformed wall
    void correct(double share, const Contacts &fine, const Contacts &rough); // as Model::State's
  };
  const Contacts &contacts() const { return now; }
  void touch_as(Contacts other) { now = std::move(other); }

  // The rest is for the last call of `react`.
  double contact_fraction() const { return now.fraction(); }
  std::vector<double> pressures() const; // at each node of the wall

  // The worst over the whole pipe, and where its middle is. NaN until it is set.
  struct Measures {
    double least_pressure = 0, widest_gap = NAN, stress = NAN, ovality = NAN;
    Vector3 centre = vector3(NAN, NAN, 0);
  };
  Measures measure() const;

private:
  double locate(Contact &contact, const Vector3 &displacement) const;
  bool solve(const std::vector<Vector3> &unbalanced);
  void add_force(const Vector3 &force, std::size_t node, Field &forces) const;
  double sideways_stiffness(const Contact &contact) const;
  std::vector<double> contact_areas() const;

  const Settings &settings;
  const Layout &layout;
  const Wall &wall;
  double spring_per_area = 0;
  std::vector<double> clearance;
  Contacts now;
};

} // namespace borehole
