#include "run/repeat.h"

#include "run/signals.h"
#include "run/simulation.h"

namespace borehole {
namespace {

template <int dim>
case_ending run_in(const Settings &settings, MPI_Comm ranks, Results &results,
                   const Observer &observe) {
  Simulation<dim> simulation(settings, ranks, "", results);
  while (!simulation.is_finished()) {
    if (!simulation.step())
      return simulation.stepper.has_collapsed() ? CASE_COLLAPSED : CASE_STOPPED;
    if (const int signal = received_signal(ranks)) throw Interrupted("interrupted", signal);
    if (observe && !observe(simulation.model, simulation.wall_rock)) break;
  }
  return CASE_COMPLETED;
}

} // namespace

case_ending run_quietly(const Settings &settings, MPI_Comm ranks, Results &results,
                        const Observer &observe) {
  return (settings.mesh.dim == 2 ? run_in<2> : run_in<3>)(settings, ranks, results, observe);
}

} // namespace borehole
