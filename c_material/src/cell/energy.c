#include "cell/energy.h"

#include "laws/tensor.h"

static double elastic_energy(const layer *of, const double *stress) {
  double deviator[6];
  const double pressure = split_stress(stress, deviator);
  return pressure * pressure / (2 * of->bulk) + stress_norm_squared(deviator) / (4 * of->shear);
}

/* What the springs of a chain have gained. The spring of unit i carries the stress less its lag,
 * and all of them started at the initial stress. */
static double creep_energy(const layer *of, const kelvin_chain *chain, const double *stress,
                           const double *creep) {
  double energy = chain->instant * elastic_energy(of, stress), compliance = chain->instant;
  double weighted[6], crept[6] = {0};
  for (size_t k = 0; k < 6; k++) weighted[k] = chain->instant * stress[k];
  for (size_t i = 0; i < CREEP_UNITS; i++) {
    double spring[6];
    for (size_t k = 0; k < 6; k++) {
      spring[k] = stress[k] - creep[CREEP_LAGS + 6 * i + k];
      weighted[k] += chain->compliance[i] * spring[k];
    }
    energy += chain->compliance[i] * elastic_energy(of, spring);
    compliance += chain->compliance[i];
  }
  /* The creep strain is that of all the springs since the start, which gives the initial stress. */
  double initial[6];
  add_elastic_stress(of->bulk, of->shear, creep + CREEP_STRAIN, crept);
  for (size_t k = 0; k < 6; k++) initial[k] = (weighted[k] - crept[k]) / compliance;
  return energy - compliance * elastic_energy(of, initial);
}

double stored_energy(const shale_material *material, const double *history) {
  double total = 0;
  for (size_t m = 0; m < material->layer_count; m++) {
    const layer *each = material->layers + m;
    const double *stress = history + each->offset + LAYER_STRESS;
    double energy = elastic_energy(each, stress);
    if (each->creeps)
      energy += creep_energy(each, material->chains + m, stress, history + each->creep_offset);
    total += history[HISTORY_FRACTIONS + m] * energy;
  }
  return total;
}
