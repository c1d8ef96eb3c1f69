/* Where a point of the sampler may try to go next, learnt from other points, the guides.
 *
 * A move is a multiple of the difference between two guides (ter Braak, 2006). Data mostly leave
 * thin and curved ridges, off which such a step would fall. So the space is cut into a few patches,
 * and within each the step is taken in coordinates that straighten the ridge: each parameter less a
 * quadratic in those before it (after Parno and Marzouk, 2018). That keeps volumes, so every
 * proposal is as likely as its reverse. */
#ifndef SHALE_FIT_PROPOSAL_H
#define SHALE_FIT_PROPOSAL_H

#include "fit/fit.h"

#include <stdint.h>

typedef struct particle {
  double point[FIT_MAX_FREE];
  double log_prior, log_likelihood;
} particle;

typedef struct proposal proposal;

/* The guides must last as long as the result, and must not be among the points that it moves. */
proposal *proposal_learn(const particle *guides, size_t count, size_t dimension, uint64_t *random);
void proposal_free(proposal *self);

/* `stride` multiplies the steps along a ridge. */
typedef enum move_kind { MOVE_NONE, MOVE_ALONG_RIDGE, MOVE_OTHER } move_kind;
move_kind proposal_draw(const proposal *self, const double *from, double stride, uint64_t *random,
                        double *to);

#endif
