/* The general solver: Newton's method on the layers' strain jumps, for any stack and any laws. */
#ifndef SHALE_CELL_GENERAL_H
#define SHALE_CELL_GENERAL_H

#include "cell/stack.h"

/* One step on flat histories, which must differ. `layers` are the material's, or softened ones.
 * `tangent` may be NULL. Returns false if it found no state with equal tractions; `after` is then
 * undefined. */
bool general_update(const shale_material *material, const layer *layers, const double *before,
                    const double *strain, double dt, double *after, double *stress,
                    double *tangent);

/* The Backus average, for a history that holds the normal and the fractions. */
void general_stiffness(const shale_material *material, const double *history, double *stiffness);

#endif
