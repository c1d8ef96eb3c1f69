/* The return of a traction to Coulomb's planes, in its shear and its normal part. */
#ifndef SHALE_LAWS_INTERFACE_RETURN_H
#define SHALE_LAWS_INTERFACE_RETURN_H

#include "laws/interface.h"
#include "laws/lanes.h"

enum { SHEAR, NORMAL };

typedef struct plane_return {
  lanes traction[2];  /* the normal part is a tension */
  lanes slopes[2][2]; /* by the trial traction */
  lanes turning;      /* the slope of a shear across the trial one */
  lane_mask moves;
} plane_return;

/* `shear` is not negative. `along` and `across` are the stiffnesses against slip and opening. */
LANE_INLINE plane_return coulomb_return(const coulomb_plane *plane, lanes along, lanes across,
                                        lanes shear, lanes tension) {
  const lanes none = splat(0), one = splat(1);
  const lanes excess = shear + plane->friction * tension - plane->cohesion;
  plane_return r = {
      {shear, tension}, {{one, none}, {none, one}}, one, (excess > 0) | (tension > plane->tension)};
  if (!mask_any(r.moves)) return r;
  const lanes compliance =
      choose(excess > 0, 1 / (along + plane->friction * plane->dilatancy * across), none);
  const lanes unload[2] = {along * compliance, plane->dilatancy * across * compliance};
  UNROLLED for (int i = 0; i < 2; i++) {
    r.traction[i] -= unload[i] * excess;
    r.slopes[i][SHEAR] -= unload[i];
    r.slopes[i][NORMAL] -= unload[i] * plane->friction;
  }
  const lane_mask opens = r.traction[NORMAL] > plane->tension;
  if (mask_any(opens)) {
    const lanes strength =
        lanes_max(splat(plane->cohesion - plane->friction * plane->tension), none);
    r.traction[SHEAR] = choose(opens, lanes_min(shear, strength), r.traction[SHEAR]);
    r.traction[NORMAL] = choose(opens, splat(plane->tension), r.traction[NORMAL]);
    r.slopes[SHEAR][SHEAR] =
        choose(opens, choose(shear < strength, one, none), r.slopes[SHEAR][SHEAR]);
    UNROLLED for (int k = 1; k < 4; k++) r.slopes[k / 2][k % 2] =
        choose(opens, none, r.slopes[k / 2][k % 2]);
  }
  r.turning =
      choose(shear > 0, r.traction[SHEAR] / choose(shear > 0, shear, one), r.slopes[SHEAR][SHEAR]);
  return r;
}

#endif
