/* The fast solver: one Cam-Clay layer bonded to one elastic layer, many points at a time. */
#ifndef SHALE_CELL_PAIR_H
#define SHALE_CELL_PAIR_H

#include "laws/cam_clay.h"

#include <stdbool.h>
#include <stddef.h>

typedef struct pair_model {
  cam_clay_constants soft;
  double soft_lame, over_soft_shear;
  double hard_lame, hard_shear, hard_normal, over_hard_normal; /* normal: K + 4G/3 */
  bool viscous;
  double relaxation_time, time_exponent;
  double time_for_pc;              /* as a share of that for the stress; 1 without lasting creep */
  size_t evolving_size;            /* of a point's history, with that of any lasting creep */
  size_t soft_index;               /* of the two layers */
  size_t soft_offset, hard_offset; /* within the evolving values */
} pair_model;

/* The values that the kernel works on. */
enum { PAIR_FIXED_SIZE = 5, PAIR_EVOLVING_SIZE = 19 };

/* A state keeps points in blocks, value by value, so that a vector loads without shuffling. */
enum { BLOCK_POINTS = 8 };

/* Where a point's first value lies among blocks of `size` values. The next is BLOCK_POINTS on. */
static inline size_t block_index(size_t point, size_t size) {
  return point / BLOCK_POINTS * BLOCK_POINTS * size + point % BLOCK_POINTS;
}

/* A point that is moved is one that is updated, and has a new normal too. */
typedef enum point_mark {
  POINT_UNSET,
  POINT_READY,
  POINT_UPDATED,
  POINT_MOVED,
  POINT_FAILED
} point_mark;

typedef struct pair_batch {
  /* These four start at point 0. `before` may be `after`. */
  const double *fixed, *before;
  double *after;
  unsigned char *marks;
  size_t stride; /* BLOCK_POINTS, or 1 for a single flat history */
  size_t first, count;
  /* These start at point `first`. */
  const double *strain;
  double *stress, *tangent;
  double dt;
} pair_batch;

/* `count` of its points, after the first `skipped`. */
static inline pair_batch pair_batch_part(const pair_batch *batch, size_t skipped, size_t count) {
  pair_batch part = *batch;
  part.first += skipped;
  part.count = count;
  part.strain += 6 * skipped;
  part.stress += 6 * skipped;
  if (part.tangent) part.tangent += 36 * skipped;
  return part;
}

/* Marks each point as updated or failed, and returns whether none failed. Only values that are
 * not finite fail. For a kernel of width W, `first` and `count` must be multiples of W. */
typedef bool pair_kernel(const pair_model *model, const pair_batch *batch);

/* The widest kernel that this processor can run. */
int pair_widest(void);

/* Takes any range, with kernels no wider than `width`. */
bool pair_update(const pair_model *model, int width, const pair_batch *batch);

/* As general_update. */
bool pair_update_point(const pair_model *model, const double *before, const double *strain,
                       double dt, double *after, double *stress, double *tangent);

#endif
