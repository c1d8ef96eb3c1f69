/* One step of large deformation, and how a history turns with it. Matrices are row-major. */
#ifndef SHALE_MOTION_H
#define SHALE_MOTION_H

#include "cell/stack.h"

/* For the step's deformation gradient f = V R. */
typedef struct motion {
  double rotation[9];  /* R */
  double of_planes[9]; /* f^-T, times a positive number: what becomes of a plane's normal */
} motion;

/* Also gives the strain ln V. If f is not finite, turns the point inside out, or stretches it
 * beyond all reason, the result is false, the motion is none, and the strain is NaN. */
bool motion_of(const double *deformation, motion *result, double *strain);

/* Says which of those it was. */
shale_status explain_failed_motion(const double *deformation);

motion rigid_motion(const double *rotation);

/* Turns a flat history in place. */
void turn_history(const shale_material *material, const motion *by, double *history);

/* The same for the points from `begin` to `end` of one block, whose fixed and evolving values are
 * laid out as in a state. `by` starts with that of `begin`. */
void turn_block(const shale_material *material, const motion *by, size_t begin, size_t end,
                double *fixed, double *evolving);

#endif
