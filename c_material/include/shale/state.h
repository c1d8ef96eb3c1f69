/* The committed and trial history of many points, owned by the library.
 *
 * Functions that take `first` and `count` work on that range of points. Their arrays hold `count`
 * consecutive points and start with point `first`. */
#ifndef SHALE_STATE_H
#define SHALE_STATE_H

#include <shale/material.h>

#ifdef __cplusplus
extern "C" {
#endif

typedef struct shale_state shale_state;

/* The state keeps a copy of the material: they may be destroyed in either order. */
SHALE_API shale_status shale_state_create(const shale_material *material, size_t count,
                                          shale_state **state);

/* Accepts NULL. */
SHALE_API void shale_state_destroy(shale_state *state);

/* Starts points afresh, from 6 stress values and a bedding normal (3 values, any length) each.
 * Every layer carries the given stress. A failure changes nothing. */
SHALE_API shale_status shale_state_initialize(shale_state *state, size_t first, size_t count,
                                              const double *stress, const double *normal);

/* Gives initialised points their own volume fractions: one value for each layer of each point. */
SHALE_API shale_status shale_state_set_fractions(shale_state *state, size_t first, size_t count,
                                                 const double *fractions);

/* Takes a trial step from the committed state. `tangent` may be NULL. It allocates nothing, and
 * may run on disjoint ranges from several threads. If some points fail, the message names the
 * first, the others are still updated, and the committed state stays whole. */
SHALE_API shale_status shale_state_update(shale_state *state, size_t first, size_t count,
                                          const double *strain_increment, double dt, double *stress,
                                          double *tangent);

/* Accepts each point's last update, and leaves alone a point that had none. It refuses, and
 * changes nothing, while any point's last update has failed. */
SHALE_API shale_status shale_state_commit(shale_state *state);

/* Forgets every update since the last commit, failed ones too. */
SHALE_API shale_status shale_state_revert(shale_state *state);

/* Advice from the updates since the last commit: multiply the time step by *factor. It is 0.25
 * after a failure, and otherwise between 0.25 and 2, by how much the viscosity changed. */
SHALE_API shale_status shale_state_step_hint(const shale_state *state, double *factor);

/* Reads a committed variable, such as "Soft layer/Preconsolidation pressure" or "Stress".
 * shale_material_variable_size gives the number of values for each point. */
SHALE_API shale_status shale_state_get(const shale_state *state, const char *name, size_t first,
                                       size_t count, double *values);

/* Copies committed history to or from flat arrays (see point.h), for instance to move points
 * between ranks. A failed import changes nothing. */
SHALE_API shale_status shale_state_export(const shale_state *state, size_t first, size_t count,
                                          double *history);
SHALE_API shale_status shale_state_import(shale_state *state, size_t first, size_t count,
                                          const double *history);

/* Writes the material and the committed history in a portable, versioned and checksummed form,
 * which every later release can load. *size receives the number of bytes. With capacity 0 it only
 * measures. */
SHALE_API shale_status shale_state_save(const shale_state *state, void *bytes, size_t capacity,
                                        size_t *size);

/* Makes a state, which the caller destroys, from saved bytes. Register your own laws first. */
SHALE_API shale_status shale_state_load(const void *bytes, size_t size, shale_state **state);

SHALE_API size_t shale_state_count(const shale_state *state);

/* The state's own copy, valid as long as the state. */
SHALE_API const shale_material *shale_state_material(const shale_state *state);

/* How many points the fast solver takes at once: 1, 2, 4 or 8. The general solver gives 0. */
SHALE_API int shale_state_vector_width(const shale_state *state);

/* Uses the widest kernel that this processor has, up to `width`. */
SHALE_API shale_status shale_state_limit_vector_width(shale_state *state, int width);

#ifdef __cplusplus
}
#endif
#endif
