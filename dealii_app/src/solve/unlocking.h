// In nearly incompressible rock, linear cells give too little displacement, and the stresses on the
// wall would inherit that. One elastic solve with b-bar cells finds what locking has held back. It
// serves only those stresses: the closure stays that of the chosen element.
#pragma once

#include "solve/linear_solver.h"

namespace borehole {

// All calls are collective.
class Unlocking {
public:
  static bool is_needed(const Settings &settings);

  template <int dim>
  Unlocking(const Model &locked_model, const Discretization<dim> &discretization)
      : locked(locked_model), settings(with_b_bar(locked.settings)),
        relaxed(settings, discretization), solver(relaxed) {
    relaxed.rest(0); // which gives it the elastic tangent
  }

  // The model's committed displacement, with that correction.
  Field displacement();

private:
  static Settings with_b_bar(Settings input);

  const Model &locked;
  const Settings settings;
  Model relaxed;
  LinearSolver solver;
};

} // namespace borehole
