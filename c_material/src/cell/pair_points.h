/* What the pair's kernel knows of one vector of points. */
#ifndef SHALE_CELL_PAIR_POINTS_H
#define SHALE_CELL_PAIR_POINTS_H

#include "cell/lane_points.h"
#include "laws/cam_clay_system.h"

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

#endif
