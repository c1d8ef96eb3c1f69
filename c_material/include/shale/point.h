/* One point whose history the host owns: a flat array of shale_material_history_size doubles, laid
 * out as shale_material_variable lists it. Nothing here allocates or keeps anything. */
#ifndef SHALE_POINT_H
#define SHALE_POINT_H

#include <shale/material.h>

#ifdef __cplusplus
extern "C" {
#endif

/* Fills `history` from a stress, which every layer carries, and a bedding normal of any length. */
SHALE_API shale_status shale_point_initialize(const shale_material *material, const double *stress,
                                              const double *normal, double *history);

/* One step from `before` to `after`, which may be the same array. `tangent` may be NULL.
 * A failure leaves both histories as they were. */
SHALE_API shale_status shale_point_update(const shale_material *material, const double *before,
                                          const double *strain_increment, double dt, double *after,
                                          double *stress, double *tangent);

/* As shale_state_step_hint, for a step that succeeded. */
SHALE_API shale_status shale_point_step_hint(const shale_material *material, const double *before,
                                             const double *after, double *factor);

/* As shale_state_get. */
SHALE_API shale_status shale_point_get(const shale_material *material, const double *history,
                                       const char *name, double *values);

/* Turns the normal and every vector and tensor in the history: v becomes R v, R row-major. */
SHALE_API shale_status shale_point_rotate(const shale_material *material, const double *rotation,
                                          double *history);

/* Compares the tangent of one step with central differences of the stress. *error is the largest
 * difference, over the largest elastic stiffness. A correct law gives less than 1e-6, unless the
 * step ends on a kink such as first yield. */
SHALE_API shale_status shale_point_check_tangent(const shale_material *material,
                                                 const double *history,
                                                 const double *strain_increment, double dt,
                                                 double *error);

#ifdef __cplusplus
}
#endif
#endif
