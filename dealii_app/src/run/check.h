// --check: the errors of a case's headline results, from repeats that are each more accurate in one
// way.
#pragma once

#include "output/case.h"

namespace borehole {

// Collective. Fills run.estimates, and adds a finding for each repeat that cannot be made.
void check_case(Case &run, MPI_Comm ranks);

} // namespace borehole
