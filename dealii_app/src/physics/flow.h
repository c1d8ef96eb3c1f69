// The pore fluid's part of the model: the drained boundaries, and the weight of its equation.
#pragma once

#include "physics/darcy.h"

namespace borehole {

// All calls are collective.
class Flow {
public:
  Flow(const Settings &input, const Layout &unknowns, Momentum &momentum);

  // `opening` is the share of the way that the drained boundaries go to their pressures at this
  // time. At 0 they are closed.
  void aim_at(double time, double dt, double opening);

  // Gives the drained nodes of an increment their values. No step changes those.
  void impose(const Field &committed, Field &increment) const;

  // Volumes of fluid cannot be compared with forces. So each node's imbalance becomes the force of
  // the pressure that would mend it. That of a drained node becomes zero.
  void as_forces(Field &volumes) const { volumes.scale(weights); }
  void as_volumes(Field &forces) const { forces.scale(inverse_weights); }

  const AffineConstraints<double> &constraints() const {
    return step.drains ? space.drained_constraints : space.constraints;
  }

  // The size of the forces that the drained boundaries' pressures cause at their largest.
  double largest_load() const;

  const std::unique_ptr<Darcy> darcy;
  FlowStep step{0, false};

private:
  double drain_pressure(const PressureSpace::Drain &drain, double time) const;

  const Settings &settings;
  const PressureSpace &space;
  const MPI_Comm ranks;
  const Darcy::NodeSizes sizes;
  Field weights, inverse_weights;
  double target_time = 0, opened_share = 0;
};

} // namespace borehole
