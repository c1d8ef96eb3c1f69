// The constant mud pressures between which the hole stands until each output time.
#pragma once

#include "output/case.h"

namespace borehole {

// Collective. The table of mud_window.csv.
std::unique_ptr<ResultTable> find_mud_window(const Settings &settings, MPI_Comm ranks);

} // namespace borehole
