/* A step for many points, by whichever solver suits the material. */
#ifndef SHALE_CELL_BATCH_H
#define SHALE_CELL_BATCH_H

#include "cell/stack.h"

/* As kernel_update, for any material. The batch's histories lie in blocks, and must differ. */
bool batch_update(const shale_material *material, int width, const point_batch *batch);

/* As general_update, with a kernel first if these layers have one. */
bool cell_update(const shale_material *material, const layer *layers, const kernel_model *fast,
                 const double *before, const double *strain, double dt, double *after,
                 double *stress, double *tangent);

#endif
