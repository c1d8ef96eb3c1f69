/* One layer: isotropic elasticity, a law, and perhaps Duvaut-Lions viscosity around that law. */
#ifndef SHALE_LAWS_LAYER_H
#define SHALE_LAWS_LAYER_H

#include "laws/laws.h"

enum { LAYER_MAX_NAME = 63 };

/* A layer's history. An elastic layer has only the stress. */
enum { LAYER_STRESS = 0, LAYER_STRAIN = 6, LAYER_VARIABLES = 12 };
enum { LAYER_MAX_HISTORY = LAYER_VARIABLES + SHALE_MAX_LAW_VALUES };

typedef struct layer {
  char name[LAYER_MAX_NAME + 1];
  const named_law *law;
  double values[LAYER_MAX_PARAMETERS]; /* NaN where none is given */
  /* Set by layer_derive. */
  double bulk, shear;
  double time_exponent; /* zeta, or 0 */
  size_t size;          /* of its history */
  bool creeps;          /* lastingly */
  /* Of the elastic stiffness, what lasting creep leaves over this step and in an instant one. */
  double stiffness_share, instant_share;
  /* Set by stack_derive: where its history and that of its creep lie within the point's. */
  size_t offset, creep_offset;
} layer;

void layer_derive(layer *self);

/* Makes a copy of a layer into that layer as one step of lasting creep finds it. */
void layer_soften(layer *self, double stiffness_share, double instant_share);

/* Variable 0, 1, ... and its place in the layer's history; NULL after the last. */
const shale_variable *layer_variable(const layer *self, size_t index, size_t *offset);

/* Returns NULL, or the law's reason. */
const char *layer_initialize(const layer *self, const double *stress, double *history);

/* One step from `before`. Returns false if the law gave no finite answer. */
bool layer_update(const layer *self, const double *before, const double *strain, double dt,
                  bool keep_elastic, double *after, double *tangent);

/* tau0 and zeta of a viscous layer. */
static inline const double *layer_relaxation(const layer *self) {
  return self->values + LAYER_LAW_PARAMETERS + self->law->table->parameter_count;
}

static inline const double *layer_extras(const layer *self) {
  return self->values + law_extras(self->law);
}

#endif
