#include "laws/layer.h"

#include "laws/tensor.h"

#include <string.h>

static const shale_variable STRESS = {"Stress", "Pa", SHALE_STRESS, "The layer's own stress."};
static const shale_variable STRAIN = {"Viscoplastic strain", "", SHALE_STRAIN,
                                      "The layer's inelastic strain, whatever its law."};

void layer_derive(layer *self) {
  const shale_law *table = self->law->table;
  const double poisson = self->values[LAYER_POISSON];
  const double young = layer_extras(self)[EXTRA_YOUNG];
  self->bulk = isnan(young) ? self->values[LAYER_BULK] : young / (3 * (1 - 2 * poisson));
  self->shear = 1.5 * self->bulk * (1 - 2 * poisson) / (1 + poisson);
  self->size = table->update ? LAYER_VARIABLES + law_value_count(table) : LAYER_STRAIN;
  self->time_exponent = 0;
  for (size_t i = 0; law_parameter(self->law, i); i++)
    if (!strcmp(law_parameter(self->law, i)->name, TIME_EXPONENT_NAME))
      self->time_exponent = self->values[i];
  self->creeps = layer_extras(self)[EXTRA_CREEP_COEFFICIENT] > 0;
  self->stiffness_share = self->instant_share = 1;
}

void layer_soften(layer *self, double stiffness_share, double instant_share) {
  self->bulk *= stiffness_share;
  self->shear *= stiffness_share;
  self->stiffness_share = stiffness_share;
  self->instant_share = instant_share;
}

const shale_variable *layer_variable(const layer *self, size_t index, size_t *offset) {
  const shale_law *table = self->law->table;
  *offset = index == 0 ? LAYER_STRESS : LAYER_STRAIN;
  if (index == 0) return &STRESS;
  if (!table->update || index - 1 > table->variable_count) return NULL;
  if (index == 1) return &STRAIN;
  *offset = LAYER_VARIABLES;
  for (size_t i = 0; i < index - 2; i++) *offset += kind_size(table->variables[i].kind);
  return table->variables + (index - 2);
}

static shale_law_context context_of(const layer *self, const double *history, double dt) {
  return (shale_law_context){self->values + LAYER_LAW_PARAMETERS,
                             self->bulk,
                             self->shear,
                             dt,
                             history + LAYER_STRAIN,
                             self->stiffness_share};
}

const char *layer_initialize(const layer *self, const double *stress, double *history) {
  memset(history, 0, self->size * sizeof *history);
  memcpy(history + LAYER_STRESS, stress, 6 * sizeof *stress);
  if (!self->law->table->initialize) return NULL;
  const shale_law_context context = context_of(self, history, 0);
  const char *fault = self->law->table->initialize(&context, stress, history + LAYER_VARIABLES);
  return fault || all_finite(history, self->size) ? fault : "its initial history is not finite";
}

static void blend(const double *start, double weight, size_t count, double *end) {
  for (size_t i = 0; i < count; i++) end[i] = (1 - weight) * start[i] + weight * end[i];
}

/* Duvaut-Lions: how far a step goes towards the rate-independent answer. The two weights differ
 * only with lasting creep; docs/laws.md says why. */
typedef struct viscous_weights {
  double stress, variables;
  double stiffening; /* their ratio, and that of the return's moduli to the step's */
} viscous_weights;

static viscous_weights weights_of(const layer *self, const double *before, double dt) {
  const double tau = relaxation_time(layer_relaxation(self), before + LAYER_STRAIN);
  const double for_stress = dt + tau / self->stiffness_share,
               for_variables = dt + tau / self->instant_share;
  return (viscous_weights){dt / for_stress, dt / for_variables,
                           self->creeps ? for_stress / for_variables : 1};
}

bool layer_update(const layer *self, const double *before, const double *strain, double dt,
                  bool keep_elastic, double *after, double *tangent) {
  memcpy(after, before, self->size * sizeof *after);
  add_elastic_stress(self->bulk, self->shear, strain, after + LAYER_STRESS);
  isotropic_stiffness(self->bulk, self->shear, tangent);
  if (keep_elastic || !self->law->table->update || (self->law->viscous && dt == 0)) return true;

  double trial[6], elastic[36];
  memcpy(trial, after + LAYER_STRESS, sizeof trial);
  memcpy(elastic, tangent, sizeof elastic);
  const viscous_weights weights =
      self->law->viscous ? weights_of(self, before, dt) : (viscous_weights){1, 1, 1};
  shale_law_context context = context_of(self, before, dt);
  if (weights.stiffening != 1) {
    context.bulk_modulus *= weights.stiffening;
    context.shear_modulus *= weights.stiffening;
    context.stiffness_share *= weights.stiffening;
    isotropic_stiffness(context.bulk_modulus, context.shear_modulus, tangent);
  }
  if (self->law->table->update(&context, after + LAYER_STRESS, after + LAYER_VARIABLES, tangent))
    return false;
  for (int i = 0; weights.stiffening != 1 && i < 36; i++) tangent[i] /= weights.stiffening;
  bool yielded = false;
  for (int i = 0; i < 6; i++) yielded |= after[LAYER_STRESS + i] != trial[i];
  if (self->law->viscous && yielded) {
    blend(trial, weights.stress, 6, after + LAYER_STRESS);
    blend(before + LAYER_VARIABLES, weights.variables, self->size - LAYER_VARIABLES,
          after + LAYER_VARIABLES);
    blend(elastic, weights.stress, 36, tangent);
  }

  double relaxed[6], deviator[6];
  for (int i = 0; i < 6; i++) relaxed[i] = trial[i] - after[LAYER_STRESS + i];
  const double pressure = split_stress(relaxed, deviator);
  for (int i = 0; i < 3; i++) {
    after[LAYER_STRAIN + i] += deviator[i] / (2 * self->shear) - pressure / (3 * self->bulk);
    after[LAYER_STRAIN + 3 + i] += deviator[3 + i] / self->shear;
  }
  return all_finite(after, self->size) && all_finite(tangent, 36);
}
