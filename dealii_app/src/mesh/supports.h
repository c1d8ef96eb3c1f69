// Fixed, roller and periodic boundaries, as constraints on the displacement.
#pragma once

#include "mesh/discretization.h"

namespace borehole {

// Fills and closes `constraints`. The unknowns must be numbered.
template <int dim>
void make_supports(const Settings &settings, const Discretization<dim> &discretization,
                   AffineConstraints<double> &constraints);

// Collective. Throws Stop if the supports let the whole model slide or turn.
void require_support(const Layout &layout);

} // namespace borehole
