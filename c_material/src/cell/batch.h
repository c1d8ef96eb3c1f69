/* A step for many points, by whichever solver suits the material. */
#ifndef SHALE_CELL_BATCH_H
#define SHALE_CELL_BATCH_H

#include "cell/stack.h"

/* As pair_update, for any material. The batch's histories lie in blocks, and must differ. */
bool batch_update(const shale_material *material, int width, const pair_batch *batch);

#endif
