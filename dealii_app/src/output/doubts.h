// Reasons to doubt a run's numbers that are cheap to see in its last state.
#pragma once

#include "output/results.h"
#include "physics/model.h"

namespace borehole {

// Each is a warning that names its cure, or else empty.
struct Doubts {
  std::string locking, rim, localisation, coarse_steps;
};

// Collective.
Doubts find_doubts(const Model &model, const Results &results);

} // namespace borehole
