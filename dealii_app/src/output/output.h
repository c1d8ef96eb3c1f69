// Each kind of result has a file of its own in this folder, and a line in recorder.cc.
#pragma once

#include "output/results.h"
#include "physics/wall_rock.h"
#include "solve/stepper.h"

namespace borehole {

// The committed state of a run.
struct Moment {
  const Model &model;
  const WallRock &wall_rock;
  const Progress &progress;
  bool is_new_row;     // false if a run that must stop returns to its last row
  bool is_output_time; // fields and wall stresses are due
  bool is_last;
};

// Collective. Measures the state, and adds to the results.
using Output = std::function<void(const Moment &, Results &)>;

Output closure_output(const Model &model);
Output failure_output(const Model &model); // must follow the closure
Output newton_output();
Output wall_output();
template <int dim>
Output probe_output(const Discretization<dim> &discretization, const Settings &settings);
template <int dim>
Output snapshot_output(const Discretization<dim> &discretization);
template <int dim>
Output field_output(const Discretization<dim> &discretization, const std::string &folder);

} // namespace borehole
