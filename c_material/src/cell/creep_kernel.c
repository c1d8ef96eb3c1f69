/* Lasting creep around a kernel, for whole blocks. It is built as they are, for their instructions.
 */
#include "cell/creep_lags.h"

/* Points for each call of the kernel: a whole tile, whose lags then stay in the cache. */
enum { CHUNK = 4 * BLOCK_POINTS };

creep_kernel KERNEL_NAME(creep_kernel);

bool KERNEL_NAME(creep_kernel)(const creeping_stack *stack, int width, const point_batch *batch) {
  const size_t size = stack->material->history_size - stack->material->fixed_size;
  bool all_updated = true;
  for (size_t done = 0; done < batch->count; done += CHUNK) {
    const size_t left = batch->count - done;
    point_batch part = point_batch_part(batch, done, left < CHUNK ? left : CHUNK);
    part.before = part.after; /* the relaxed start is put there, and the kernel works in place */
    const size_t begin = block_index(part.first, size), end = begin + part.count * size;
    for (size_t at = begin; at < end; at += BLOCK_POINTS * size)
      relax(stack, BLOCK_POINTS, batch->before + at, batch->after + at, batch->after + at);
    all_updated &= kernel_update(&stack->kernel, width, &part);
    for (size_t at = begin; at < end; at += BLOCK_POINTS * size)
      follow(stack, BLOCK_POINTS, batch->before + at, batch->after + at);
  }
  return all_updated;
}
