// Whether the rock can bear the in-situ stress before there is a hole in it.
#pragma once

#include "physics/rock.h"

namespace borehole {

// Collective. What to change if it would creep with no hole; else empty. The rock must not have
// moved yet, and is left as it is.
std::string far_field_warning(Rock &rock, MPI_Comm ranks);

// The preconsolidation pressure at which a layer would just yield under this stress, by the name of
// each layer that has one.
std::map<std::string, double> normally_consolidated(const shale::Material &material,
                                                    const Stress &stress);

} // namespace borehole
