/* Along E1 = 0, E2 is positive at beta = 1 and negative as beta falls to 0. This search walks down
 * from 1 until the sign changes, then closes in. Its variable is z = ln((1 - beta) / beta). */
#include "laws/cam_clay_system.h"

typedef struct search {
  const cam_clay_constants *constants;
  cam_clay_problem problem;
  overstress_law rate;
  bracketed_root root; /* at the last z tried */
  double size;         /* of the terms of E2 there */
} search;

/* E1 falls strictly with d, so a bracketed Newton iteration cannot miss its zero. */
static cam_clay_linear solve_flow_rule(search *s, double beta) {
  const cam_clay_constants *k = s->constants;
  cam_clay_cell cell = cam_clay_cell_at(k, &s->problem, 0, beta);
  /* With pc frozen E1 is linear in d, and its zero lies beyond the true one. */
  const cam_clay_linear frozen = cam_clay_linearize(k, &s->problem, &cell, 0, 0);
  const double reach = -(cell.pressure - s->problem.half_pc) / frozen.e1_d;
  double low = fmin(reach, 0), high = fmax(reach, 0);
  double d = fmin(fmax(s->root.d, low), high), last_step = INFINITY;
  for (int iteration = 0;; iteration++) {
    const cam_clay_linear l = cam_clay_evaluate(k, &s->problem, (cam_clay_root){d, beta}, &cell);
    const double step = -l.e1 / l.e1_d;
    *(l.e1 > 0 ? &low : &high) = d;
    const double noise = 4e-16 * (fabs(s->problem.pressure) + fabs(cell.pressure) + l.half_pc);
    if (fabs(l.e1) <= noise || !(fmin(fabs(step), high - low) > 1e-15 * fabs(d)) ||
        iteration == 1200) {
      s->root.d = d;
      return l;
    }
    const bool usable = d + step >= low && d + step <= high && fabs(step) < 0.5 * last_step;
    const double next = usable ? d + step : 0.5 * (low + high);
    last_step = usable ? fabs(step) : high - low;
    d = next;
  }
}

static double yield_excess(search *s, double z) {
  const double ratio = exp(z), beta = 1 / (1 + ratio);
  const cam_clay_linear l = solve_flow_rule(s, beta);
  s->root.beta = beta;
  s->root.complement = ratio * beta;
  s->root.overstress =
      s->rate.viscosity > 0
          ? 2 * l.half_pc *
                pow(perzyna_flow(s->constants, &l, ratio * beta, s->rate.viscosity),
                    1 / s->rate.exponent)
          : 0;
  s->size = beta * l.rho + l.half_pc;
  return beta * l.rho - l.half_pc - s->root.overstress;
}

/* Softening can give several roots. Steps that change pc by a tenth at most do not pass over the
 * first. The bound relaxes once pc is too small to matter. */
static double next_step(const search *s, double z) {
  if (z > 7) return z;
  const bracketed_root *at = &s->root;
  const double softening =
      -s->constants->two_c * at->complement * at->d * s->constants->over_lambda;
  return softening > 0 && softening < 40 ? fmin(0.7, 0.1 / (softening * at->beta)) : 0.7;
}

bracketed_root cam_clay_bracket(const cam_clay_constants *constants, const double *problem,
                                overstress_law rate) {
  const double z_limit = 400;
  search s = {.constants = constants, .rate = rate};
  memcpy(&s.problem, problem, sizeof s.problem);
  s.root.d = cam_clay_cell_at(constants, &s.problem, 0, 1).pressure - s.problem.half_pc;
  double low = -log(20 + 10 * constants->two_c * fabs(s.root.d) * constants->over_lambda);
  double high = low, at_low = yield_excess(&s, low), at_high = at_low;
  while (at_high > 0 && high < z_limit) {
    low = high, at_low = at_high;
    high = fmin(high + next_step(&s, high), z_limit);
    at_high = yield_excess(&s, high);
  }
  for (int doubling = 0; at_low <= 0 && low > -z_limit; doubling++) {
    high = low, at_high = at_low;
    low = fmax(low - ldexp(1, doubling), -z_limit);
    at_low = yield_excess(&s, low);
  }
  /* The Illinois form of regula falsi, with a bisection whenever it is slow. */
  double width = 2 * (high - low);
  for (int iteration = 1, last_side = 0; at_low > 0 && at_high < 0; iteration++) {
    double z = low + (high - low) * (at_low / (at_low - at_high));
    if (iteration % 4 == 0) {
      if (high - low > 0.5 * width) z = NAN;
      width = high - low;
    }
    if (!(z > low && z < high)) z = 0.5 * (low + high);
    const double excess = yield_excess(&s, z);
    if (!(fabs(excess) > 4e-16 * s.size) || high - low < 1e-15 * (1 + fabs(z))) break;
    if (excess > 0) {
      if (last_side > 0) at_high /= 2;
      low = z, at_low = excess, last_side = 1;
    } else {
      if (last_side < 0) at_low /= 2;
      high = z, at_high = excess, last_side = -1;
    }
  }
  return s.root;
}
