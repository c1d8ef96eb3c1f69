// The external forces. They are written as those that hold the initial stress in balance, plus the
// change that drilling makes, so that a state in balance stays exactly at rest on any mesh.
#pragma once

#include "physics/momentum.h"

namespace borehole {

class Loads {
public:
  // Collective.
  template <int dim>
  Loads(const Settings &settings, const Discretization<dim> &discretization,
        const Momentum &momentum);

  // `drilled` runs from 0 to 1 as the change is applied at time 0.
  void forces(double time, double drilled, Field &result) const;

  // The size of the change at its largest, against which residuals are measured.
  double scale = 0;

private:
  struct Pressed {
    Polyline pressure;
    Field unit_forces;
  };
  double largest_change() const;

  Field initial, steady;
  std::vector<Pressed> pressed;
};

// Under gravity, a schedule of weights grows with depth. Any other is the same everywhere.
double scheduled_pressure(const Ground &ground, const Schedule &schedule, double at_origin,
                          const Vector3 &position);

// The total pressure on a loaded boundary, given the value of its schedule, which holds at the
// origin.
double fluid_pressure(const Ground &ground, const BoundaryCondition &boundary, double at_origin,
                      const Vector3 &position);

// Collective. The nodal forces of a traction on one boundary, by position and outward normal.
template <int dim>
Field boundary_forces(const Discretization<dim> &discretization, types::boundary_id boundary,
                      const std::function<Vector3(const Vector3 &, const Vector3 &)> &traction);

} // namespace borehole
