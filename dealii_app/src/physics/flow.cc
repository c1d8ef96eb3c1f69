#include "physics/flow.h"

#include "physics/loads.h"

namespace borehole {

Flow::Flow(const Settings &input, const Layout &unknowns, Momentum &momentum)
    : darcy(momentum.coupled()), settings(input), space(*unknowns.pressure), ranks(unknowns.ranks),
      sizes(darcy->node_sizes()), weights(space.partitioner), inverse_weights(space.partitioner) {}

void Flow::aim_at(double time, double dt, double opening) {
  step = {dt, opening > 0};
  target_time = time;
  opened_share = opening;
  for (unsigned node = 0; node < space.nodes.size(); ++node) {
    const double force = sizes.force.local_element(node); // zero at a periodic copy
    const double volume =
        sizes.storage.local_element(node) + dt * sizes.conductance.local_element(node);
    weights.local_element(node) = force > 0 ? force / volume : 0;
    inverse_weights.local_element(node) = force > 0 ? volume / force : 0;
  }
  if (!step.drains) return;
  for (const PressureSpace::Drain &drain : space.drains) weights.local_element(drain.node) = 0;
}

// Over the in-situ value.
double Flow::drain_pressure(const PressureSpace::Drain &drain, double time) const {
  const Ground &ground = settings.ground;
  const BoundaryCondition &boundary = settings.boundaries[drain.boundary];
  const Vector3 &position = space.nodes[drain.node];
  const Schedule &own = boundary.pore_pressure;
  switch (boundary.drainage) {
  case BoundaryCondition::as_load:
    return fluid_pressure(ground, boundary, boundary.load.pressure.at(time), position) -
           ground.pore_pressure(position);
  case BoundaryCondition::scheduled:
    return scheduled_pressure(ground, own, own.pressure.at(time), position) -
           ground.pore_pressure(position);
  default: return 0;
  }
}

void Flow::impose(const Field &committed, Field &increment) const {
  if (!step.drains) return;
  for (const PressureSpace::Drain &drain : space.drains)
    increment.local_element(drain.node) =
        opened_share * (drain_pressure(drain, target_time) - committed.local_element(drain.node));
}

double Flow::largest_load() const {
  double squares = 0;
  for (const PressureSpace::Drain &drain : space.drains) {
    const BoundaryCondition &boundary = settings.boundaries[drain.boundary];
    double largest = 0;
    for (const Schedule *schedule : {&boundary.load, &boundary.pore_pressure})
      for (const double time : schedule->pressure.x)
        largest = std::max(largest, std::abs(drain_pressure(drain, time)));
    squares += std::pow(largest * sizes.force.local_element(drain.node), 2);
  }
  return std::sqrt(MPI::sum(squares, ranks));
}

} // namespace borehole
