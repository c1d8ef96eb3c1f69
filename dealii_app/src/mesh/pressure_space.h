// Sets up the unknowns of the pore pressure.
#pragma once

#include "mesh/discretization.h"

namespace borehole {

// Collective. Numbers them, and makes both sets of constraints.
template <int dim>
void number_pressures(const Settings &settings, DoFHandler<dim> &dofs, PressureSpace &space);

// The rest of `space`, once the cell loop has given the cells their order.
template <int dim>
void locate_pressures(const Settings &settings, const Discretization<dim> &discretization,
                      PressureSpace &space);

} // namespace borehole
