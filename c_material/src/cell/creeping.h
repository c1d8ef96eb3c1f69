/* Lasting creep, around either solver. A step with it is an ordinary step of softer layers, from a
 * start at which their stresses have relaxed. */
#ifndef SHALE_CELL_CREEPING_H
#define SHALE_CELL_CREEPING_H

#include "cell/stack.h"

/* A material as steps of one length find it. */
typedef struct creeping_stack {
  const shale_material *material;
  double dt;
  layer layers[SHALE_MAX_LAYERS]; /* softened */
  kernel_model kernel;            /* of those layers */
  creep_step steps[SHALE_MAX_LAYERS];
} creeping_stack;

void creeping_prepare(const shale_material *material, double dt, creeping_stack *stack);

/* As general_update, with whichever solver suits the material. */
bool creeping_update_point(const creeping_stack *stack, const double *before, const double *strain,
                           double *after, double *stress, double *tangent);

#endif
