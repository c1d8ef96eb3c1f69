// With large strains, a fluid presses on a boundary where it now is. Loads has its pressure on the
// undeformed boundary, so this adds the difference: for every test function v,
//
//   -(v, pressure (deformed area - undeformed area)), with each area along its own normal.
#pragma once

#include "physics/momentum.h"

#include <deal.II/lac/full_matrix.h>

namespace borehole {

// All calls are collective. With small strains they do nothing.
class FollowerLoad {
public:
  template <int dim>
  FollowerLoad(const Settings &input, const Discretization<dim> &discretization);

  // As for Loads::forces.
  void aim_at(double time, double drilled);

  // Adds the forces after this increment, and keeps their tangent.
  void add_forces(const Field &committed, const Field &increment, Field &forces);

  // That tangent, with the sign of a stiffness: added for a displacement, and added to a matrix.
  void apply_tangent(const Field &displacement, Field &forces) const;
  void assemble_tangent(TrilinosWrappers::SparseMatrix &matrix) const;

private:
  struct GaussPoint {
    Vector3 position, normal;
    double area;
    std::vector<double> shapes;     // of each of the face's nodes
    std::vector<Vector3> gradients; // of those
    double pressure = 0;            // over the in-situ pore pressure
  };
  struct Face {
    const BoundaryCondition *boundary;
    std::vector<types::global_dof_index> unknowns; // node by node
    std::vector<GaussPoint> points;
    FullMatrix<double> tangent;
  };
  Vector<double> values_on(const Face &face, const Field &field) const;
  Vector<double> integrate(const Vector<double> &displacements, Face &face) const;

  const Settings &settings;
  const Layout &layout;
  std::vector<Face> faces; // this rank's
};

} // namespace borehole
