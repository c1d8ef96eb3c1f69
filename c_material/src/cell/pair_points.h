/* What the fast solver knows of one vector of points, and the tensor algebra on it. */
#ifndef SHALE_CELL_PAIR_POINTS_H
#define SHALE_CELL_PAIR_POINTS_H

#include "laws/cam_clay_system.h"
#include "laws/tensor.h"

/* One vector of points, from its trial state to its root. */
typedef struct points {
  lanes normal[3], soft_fraction;
  lanes deviator[6], soft_shear[3]; /* s* and its traction along the bedding */
  lanes hard[6], hard_shear[3], hard_normal;
  lanes shear_load[3];
  lanes pc_weight; /* as problem.weight is for the stress */
  cam_clay_problem problem;
  cam_clay_search search;
  cam_clay_cell cell;     /* at the search's position */
  cam_clay_linear linear; /* there too */
  lane_mask plastic;
} points;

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

#endif
