/* What the kernels share: tensor algebra across lanes, and their way to a batch's points. */
#ifndef SHALE_CELL_LANE_POINTS_H
#define SHALE_CELL_LANE_POINTS_H

#include "cell/points.h"
#include "laws/lanes.h"
#include "laws/tensor.h"

LANE_INLINE lanes dot(const lanes *a, const lanes *b) {
  return a[0] * b[0] + a[1] * b[1] + a[2] * b[2];
}

/* Component i of a (x) n + n (x) a. */
LANE_INLINE lanes symmetric(const lanes *a, const lanes *n, int i) {
  return a[ROW[i]] * n[COLUMN[i]] + a[COLUMN[i]] * n[ROW[i]];
}

/* Adds a multiple of the identity to component i. */
LANE_INLINE lanes plus_identity(lanes component, lanes multiple, int i) {
  return i < 3 ? component + multiple : component;
}

/* Returns n.s.n, and the rest of the traction in `shear`. */
LANE_INLINE lanes split_traction(const lanes *s, const lanes *n, lanes *shear) {
  const lanes traction[3] = {s[0] * n[0] + s[5] * n[1] + s[4] * n[2],
                             s[5] * n[0] + s[1] * n[1] + s[3] * n[2],
                             s[4] * n[0] + s[3] * n[1] + s[2] * n[2]};
  const lanes normal = dot(traction, n);
  UNROLLED for (int i = 0; i < 3; i++) shear[i] = traction[i] - normal * n[i];
  return normal;
}

LANE_INLINE size_t stride_of(const point_batch *batch) {
  return LANE_COUNT == 1 ? batch->stride : BLOCK_POINTS;
}

/* Returns whether none has failed. */
LANE_INLINE bool mark_points(const point_batch *batch, size_t point, lane_mask failed) {
  memset(batch->marks + point, POINT_UPDATED, LANE_COUNT);
  if (!mask_any(failed)) return true;
  for (size_t lane = 0; lane < LANE_COUNT; lane++)
    if (LANE(failed, lane)) batch->marks[point + lane] = POINT_FAILED;
  return false;
}

#endif
