// One case, from drilling to its last row. It reads and writes no file but the fields.
#pragma once

#include "mesh/discretization.h"
#include "output/checkpoint.h"
#include "output/recorder.h"
#include "solve/unlocking.h"

namespace borehole {

// All calls are collective.
template <int dim>
struct Simulation {
  // With an empty `folder`, nothing is drawn or written. Throws Stop for bad input.
  Simulation(const Settings &settings, MPI_Comm ranks, const std::string &folder, Results &record)
      : discretization(settings, ranks), model(settings, discretization), wall_rock(model),
        stepper(model), results(record), recorder(discretization, model, folder, record) {
    if (Unlocking::is_needed(settings) && !model.wall.empty())
      unlocking.emplace(model, discretization);
  }

  bool is_finished() const { return !results.closure.empty() && stepper.is_finished(); }

  // Drills, or takes the next step, and records a row. False if the run must stop.
  bool step() {
    const bool drilled = !results.closure.empty();
    const bool solved = drilled ? stepper.advance() : stepper.drill();
    if (!solved && !drilled) return false;
    if (!solved) model.rest(stepper.progress.time);
    if (unlocking)
      wall_rock.follow(stepper.progress.time, unlocking->displacement());
    else
      wall_rock.follow(stepper.progress.time, model.displacement());
    solved ? recorder.record_row(wall_rock, stepper)
           : recorder.record_last_state(wall_rock, stepper);
    return solved;
  }

  RunState state() { return {model, wall_rock, stepper, results}; }

  const Discretization<dim> discretization;
  Model model;
  std::optional<Unlocking> unlocking;
  WallRock wall_rock;
  Stepper stepper;
  Results &results;
  Recorder recorder;
};

} // namespace borehole
