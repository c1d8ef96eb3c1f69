// Runs that serve another: they write nothing, and say nothing.
#pragma once

#include "output/case.h"
#include "physics/wall_rock.h"

namespace borehole {

// Is shown each row's state, and returns whether to go on.
using Observer = std::function<bool(const Model &, const WallRock &)>;

// Collective. Throws Stop for bad input and for a signal.
case_ending run_quietly(const Settings &settings, MPI_Comm ranks, Results &results,
                        const Observer &observe = {});

} // namespace borehole
