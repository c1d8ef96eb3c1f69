/* What lasting creep does before a step and after it. */
#ifndef SHALE_CELL_CREEP_LAGS_H
#define SHALE_CELL_CREEP_LAGS_H

#include "cell/creeping.h"

#include <string.h>

/* Both work on the evolving values of one block, or with `points` = 1 on those of a flat
 * history. Either way a tensor is 6 x points values in a row. They inline, so that it is known. */
#define FOR_ANY_POINTS static inline __attribute__((always_inline))

/* Fills `start` with the cell's values after the lags have relaxed the stresses. The creep that
 * they release, as a stress, waits in the place of the creep strain in `after`. */
FOR_ANY_POINTS void relax(const creeping_stack *stack, size_t points, const double *before,
                          double *start, double *after) {
  const shale_material *material = stack->material;
  const size_t fixed = material->fixed_size, width = 6 * points;
  memcpy(start, before, (material->cell_size - fixed) * points * sizeof *start);
  for (size_t m = 0; m < material->layer_count; m++) {
    const layer *each = material->layers + m;
    if (!each->creeps) continue;
    const creep_step *step = stack->steps + m;
    const size_t own = (each->creep_offset - fixed) * points;
    const double *lags = before + own + CREEP_LAGS * points;
    double *stress = start + (each->offset + LAYER_STRESS - fixed) * points;
    double released[6 * BLOCK_POINTS];
    for (size_t k = 0; k < width; k++) released[k] = 0;
    for (size_t unit = 0; unit < CREEP_UNITS; unit++, lags += width)
      for (size_t k = 0; k < width; k++) released[k] += step->released[unit] * lags[k];
    for (size_t k = 0; k < width; k++) stress[k] -= step->stiffness_share * released[k];
    memcpy(after + own + CREEP_STRAIN * points, released, width * sizeof *after);
  }
}

/* Brings the lags and the creep strains up to the stresses that the solver left in `after`. */
FOR_ANY_POINTS void follow(const creeping_stack *stack, size_t points,
                           const double *restrict before, double *restrict after) {
  const shale_material *material = stack->material;
  const size_t fixed = material->fixed_size, width = 6 * points;
  for (size_t m = 0; m < material->layer_count; m++) {
    const layer *each = material->layers + m;
    if (!each->creeps) continue;
    const creep_step *step = stack->steps + m;
    const size_t stress = (each->offset + LAYER_STRESS - fixed) * points,
                 strain = (each->creep_offset + CREEP_STRAIN - fixed) * points;
    double change[6 * BLOCK_POINTS], crept[6 * BLOCK_POINTS]; /* the latter as a stress */
    for (size_t k = 0; k < width; k++) {
      change[k] = after[stress + k] - before[stress + k];
      crept[k] = after[strain + k] + (1 / step->stiffness_share - 1) * change[k];
    }
    size_t lag = (each->creep_offset + CREEP_LAGS - fixed) * points;
    for (size_t unit = 0; unit < CREEP_UNITS; unit++, lag += width) {
      const double kept = step->kept[unit], gained = step->gained[unit];
      for (size_t k = 0; k < width; k++)
        after[lag + k] = kept * before[lag + k] + gained * change[k];
    }
    const double by_shear = 1 / each->shear, by_trace = 1 / (9 * each->bulk) - by_shear / 6;
    for (size_t p = 0; p < points; p++) {
      const double trace = crept[p] + crept[points + p] + crept[2 * points + p];
      for (size_t i = 0, k = p; i < 6; i++, k += points)
        after[strain + k] = before[strain + k] + (i < 3 ? by_shear / 2 * crept[k] + by_trace * trace
                                                        : by_shear * crept[k]);
    }
  }
}

#endif
