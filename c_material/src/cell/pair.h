/* What the fastest kernel knows of one Cam-Clay layer bonded to one elastic layer. */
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

#endif
