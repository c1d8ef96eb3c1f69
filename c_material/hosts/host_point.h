/* What the UMAT and MFront adapters share: one point of the paper's two layers, described by the
 * 13 constants, in the library's order of components. */
#ifndef SHALE_HOSTS_HOST_POINT_H
#define SHALE_HOSTS_HOST_POINT_H

#include "hosts/pair_constants.h"
#include <shale/shale.h>

/* Where both hosts' xx, yy, zz, xy, xz, yz stand in the library's order. */
static const int SLOT[6] = {0, 1, 2, 5, 4, 3};

typedef struct host_point {
  const shale_material *material;
  double history[HOST_STATE_VARIABLES]; /* all zeros before the first step */
  double stress[6], tangent[36];
} host_point;

/* Takes a point whose history and stress the caller has filled in, and readies it for a step.
 * `components` is 4 or 6. `rotation` is row-major, has already turned the stress, and may be NULL.
 * Returns NULL, or what is wrong with the host's input. */
const char *host_point_prepare(host_point *point, const double *constants, int components,
                               const double *rotation);

/* Sets the tangent of a prepared point to its elastic stiffness. */
void host_point_use_stiffness(host_point *point);

#endif
