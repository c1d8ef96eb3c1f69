#include "run/repeat.h"

#include "run/signals.h"
#include "run/simulation.h"

namespace borehole {
namespace {

template <int dim>
Case::Ending run_in(const Settings &settings, MPI_Comm ranks, Results &results,
                    const Observer &observe) {
  Simulation<dim> simulation(settings, ranks, "", results);
  while (!simulation.is_finished()) {
    if (!simulation.step())
      return simulation.stepper.has_collapsed() ? Case::collapsed : Case::stopped;
    if (const int signal = received_signal(ranks)) throw Interrupted("interrupted", signal);
    if (observe && !observe(simulation.model, simulation.wall_rock)) break;
  }
  return Case::completed;
}

} // namespace

Case::Ending run_quietly(const Settings &settings, MPI_Comm ranks, Results &results,
                         const Observer &observe) {
  return (settings.mesh.dim == 2 ? run_in<2> : run_in<3>)(settings, ranks, results, observe);
}

} // namespace borehole
