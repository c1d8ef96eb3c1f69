#ifndef SHALE_CELL_ENERGY_H
#define SHALE_CELL_ENERGY_H

#include "cell/stack.h"

/* See shale_point_energy. */
double stored_energy(const shale_material *material, const double *history);

#endif
