#include "cell/creeping.h"

#include "cell/batch.h"

#include <string.h>

/* Points for each call of the kernel: a whole tile, whose lags then stay in the cache. */
enum { CHUNK = 4 * BLOCK_POINTS };

void creeping_prepare(const shale_material *material, double dt, creeping_stack *stack) {
  stack->material = material;
  stack->dt = dt;
  for (size_t m = 0; m < material->layer_count; m++) {
    stack->layers[m] = material->layers[m];
    if (!material->layers[m].creeps) continue;
    creep_step_of(material->chains + m, dt, stack->steps + m);
    layer_soften(stack->layers + m, stack->steps[m].stiffness_share,
                 1 / (1 + material->chains[m].instant));
  }
  kernel_model_of(material, stack->layers, &stack->kernel);
}

/* The next two work on the evolving values of one block, or with `points` = 1 on those of a flat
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

bool creeping_update_point(const creeping_stack *stack, const double *before, const double *strain,
                           double *after, double *stress, double *tangent) {
  const shale_material *material = stack->material;
  const size_t fixed = material->fixed_size;
  double start[MAX_HISTORY];
  memcpy(start, before, fixed * sizeof *start);
  relax(stack, 1, before + fixed, start + fixed, after + fixed);
  const bool updated = cell_update(material, stack->layers, &stack->kernel, start, strain,
                                   stack->dt, after, stress, tangent);
  if (updated) follow(stack, 1, before + fixed, after + fixed);
  return updated;
}

bool creeping_update_blocks(const creeping_stack *stack, int width, const point_batch *batch) {
  const size_t size = stack->material->history_size - stack->material->fixed_size;
  bool finite = true;
  for (size_t done = 0; done < batch->count; done += CHUNK) {
    const size_t left = batch->count - done;
    point_batch part = point_batch_part(batch, done, left < CHUNK ? left : CHUNK);
    part.before = part.after; /* the relaxed start is put there, and the kernel works in place */
    const size_t begin = block_index(part.first, size), end = begin + part.count * size;
    for (size_t at = begin; at < end; at += BLOCK_POINTS * size)
      relax(stack, BLOCK_POINTS, batch->before + at, batch->after + at, batch->after + at);
    finite &= kernel_update(&stack->kernel, width, &part);
    for (size_t at = begin; at < end; at += BLOCK_POINTS * size)
      follow(stack, BLOCK_POINTS, batch->before + at, batch->after + at);
  }
  return finite;
}
