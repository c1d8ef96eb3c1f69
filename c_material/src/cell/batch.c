#include "cell/batch.h"

#include "cell/creeping.h"
#include "cell/general.h"
#include "laws/tensor.h"

bool cell_update(const shale_material *material, const layer *layers, const kernel_model *fast,
                 const double *before, const double *strain, double dt, double *after,
                 double *stress, double *tangent) {
  if (fast->kind != KERNEL_NONE &&
      kernel_update_point(fast, before, strain, dt, after, stress, tangent))
    return true;
  return fast->kind != KERNEL_PAIR &&
         general_update(material, layers, before, strain, dt, after, stress, tangent);
}

/* One point of a batch, on its own. `creep` is NULL without any. */
static bool update_singly(const shale_material *material, const creeping_stack *creep,
                          const point_batch *batch, size_t point) {
  const size_t i = point - batch->first;
  const double *strain = batch->strain + 6 * i;
  double *stress = batch->stress + 6 * i,
         *tangent = batch->tangent ? batch->tangent + 36 * i : NULL;
  double before[MAX_HISTORY], after[MAX_HISTORY];
  gather_history(material, batch->fixed, batch->before, point, before);
  const bool updated = all_finite(strain, 6) &&
                       (creep ? creeping_update_point(creep, before, strain, after, stress, tangent)
                              : material->kernel.kind != KERNEL_PAIR &&
                                    general_update(material, material->layers, before, strain,
                                                   batch->dt, after, stress, tangent));
  if (updated) scatter_history(material, after, point, batch->after);
  batch->marks[point] = updated ? POINT_UPDATED : POINT_FAILED;
  return updated;
}

/* Gives the points that are marked as failed a try of their own. */
static bool update_the_rest(const shale_material *material, const creeping_stack *creep,
                            const point_batch *batch) {
  bool all_updated = true;
  for (size_t point = batch->first; point < batch->first + batch->count; point++)
    if (batch->marks[point] == POINT_FAILED)
      all_updated &= update_singly(material, creep, batch, point);
  return all_updated;
}

/* It goes by whole blocks, but for the ragged ends, whose neighbours may be another thread's. */
static bool update_creeping(const shale_material *material, int width, const point_batch *batch) {
  creeping_stack creep;
  creeping_prepare(material, batch->dt, &creep);
  memset(batch->marks + batch->first, POINT_FAILED, batch->count);
  const size_t head = -batch->first % BLOCK_POINTS;
  if (creep.kernel.kind != KERNEL_NONE && head + BLOCK_POINTS <= batch->count) {
    const point_batch blocks =
        point_batch_part(batch, head, (batch->count - head) / BLOCK_POINTS * BLOCK_POINTS);
    if (creeping_update_blocks(&creep, width, &blocks) && blocks.count == batch->count) return true;
  }
  return update_the_rest(material, &creep, batch);
}

bool batch_update(const shale_material *material, int width, const point_batch *batch) {
  if (material->has_creep) return update_creeping(material, width, batch);
  if (material->kernel.kind == KERNEL_NONE)
    memset(batch->marks + batch->first, POINT_FAILED, batch->count);
  else if (kernel_update(&material->kernel, width, batch))
    return true;
  return update_the_rest(material, NULL, batch);
}
