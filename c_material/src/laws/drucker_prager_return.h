/* The return to the cone or to its apex, in closed form. */
#ifndef SHALE_LAWS_DRUCKER_PRAGER_RETURN_H
#define SHALE_LAWS_DRUCKER_PRAGER_RETURN_H

#include "laws/drucker_prager.h"
#include "laws/radial.h"

LANE_INLINE lanes drucker_prager_strength(const drucker_prager_constants *k, lanes kappa) {
  return k->strength + k->hardening * lanes_min(kappa, splat(k->end));
}

LANE_INLINE lanes drucker_prager_excess(const drucker_prager_constants *k, lanes p, lanes q,
                                        lanes kappa) {
  return q - k->eta * p - drucker_prager_strength(k, kappa);
}

/* By more than rounding. */
LANE_INLINE lane_mask drucker_prager_yields(const drucker_prager_constants *k, lanes p, lanes q,
                                            lanes kappa) {
  return drucker_prager_excess(k, p, q, kappa) > 1e-14 * (q + k->eta * lanes_abs(p));
}

/* For a trial state that yields. Kappa grows by `pace` times the plastic multiplier, which is 1 but
 * in a viscous step with lasting creep. */
LANE_INLINE radial_return drucker_prager_return(const drucker_prager_constants *k, lanes p, lanes q,
                                                lanes kappa, lanes pace) {
  const double shear_3 = 3 * k->shear, elastic = shear_3 + k->bulk * k->eta * k->eta_flow;
  const lanes modulus = elastic + k->hardening * pace,
              excess = drucker_prager_excess(k, p, q, kappa);
  const lane_mask hardens = (modulus > 0) & (excess * pace <= (k->end - kappa) * modulus);
  const lanes compliance = 1 / choose(hardens, modulus, splat(elastic));
  const lanes multiplier =
      choose(hardens, excess, drucker_prager_excess(k, p, q, splat(k->end))) * compliance;
  const lanes over_q = 1 / lanes_max(q, splat(1e-50 * k->shear)), by_q = shear_3 * over_q;
  const double swelling = k->bulk * k->eta_flow, friction = k->bulk * k->eta;
  radial_return r = {p + multiplier * swelling,
                     1 - multiplier * by_q,
                     kappa + multiplier * pace,
                     {-swelling * friction * compliance, -swelling * by_q * compliance,
                      -friction * by_q * compliance,
                      by_q * by_q * (multiplier * over_q - compliance)}};

  const lane_mask at_apex = shear_3 * multiplier >= q;
  if (k->eta == 0 || !mask_any(at_apex)) return r;
  const lanes none = splat(0), reached = kappa + q * pace * (1 / shear_3);
  const lanes slope =
      choose((reached < k->end) & (q > 0), k->hardening / k->eta * pace * over_q, none);
  r.pressure = choose(at_apex, drucker_prager_strength(k, reached) * (-1 / k->eta), r.pressure);
  r.beta = choose(at_apex, none, r.beta);
  r.variable = choose(at_apex, reached, r.variable);
  r.slopes =
      (rank_two){choose(at_apex, splat(-k->bulk), r.slopes.pp), choose(at_apex, slope, r.slopes.ps),
                 choose(at_apex, none, r.slopes.sp), choose(at_apex, none, r.slopes.ss)};
  return r;
}

#endif
