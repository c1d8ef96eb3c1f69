#include "cell/batch.h"

#include "cell/creeping.h"
#include "cell/general.h"
#include "laws/tensor.h"

/* The points from `first` to `end` of a batch, one at a time. `creep` is NULL without any. */
static bool update_singly(const shale_material *material, const creeping_stack *creep,
                          const pair_batch *batch, size_t first, size_t end) {
  bool all_updated = true;
  for (size_t point = first; point < end; point++) {
    const size_t i = point - batch->first;
    const double *strain = batch->strain + 6 * i;
    double *stress = batch->stress + 6 * i,
           *tangent = batch->tangent ? batch->tangent + 36 * i : NULL;
    double before[MAX_HISTORY], after[MAX_HISTORY];
    gather_history(material, batch->fixed, batch->before, point, before);
    const bool updated =
        all_finite(strain, 6) &&
        (creep ? creeping_update_point(creep, before, strain, after, stress, tangent)
               : general_update(material, material->layers, before, strain, batch->dt, after,
                                stress, tangent));
    if (updated) scatter_history(material, after, point, batch->after);
    batch->marks[point] = updated ? POINT_UPDATED : POINT_FAILED;
    all_updated &= updated;
  }
  return all_updated;
}

/* A pair goes by whole blocks, but for the ragged ends, whose neighbours may be another thread's.
 */
static bool update_creeping(const shale_material *material, int width, const pair_batch *batch) {
  creeping_stack creep;
  creeping_prepare(material, batch->dt, &creep);
  const size_t end = batch->first + batch->count, head = -batch->first % BLOCK_POINTS;
  if (!material->is_pair || head + BLOCK_POINTS > batch->count)
    return update_singly(material, &creep, batch, batch->first, end);
  const pair_batch blocks =
      pair_batch_part(batch, head, (batch->count - head) / BLOCK_POINTS * BLOCK_POINTS);
  bool all_updated = update_singly(material, &creep, batch, batch->first, blocks.first);
  all_updated &= creeping_update_blocks(&creep, width, &blocks);
  all_updated &= update_singly(material, &creep, batch, blocks.first + blocks.count, end);
  return all_updated;
}

bool batch_update(const shale_material *material, int width, const pair_batch *batch) {
  if (material->has_creep) return update_creeping(material, width, batch);
  if (material->is_pair) return pair_update(&material->pair, width, batch);
  return update_singly(material, NULL, batch, batch->first, batch->first + batch->count);
}
