/* Drucker-Prager, matched to Mohr-Coulomb in triaxial compression:
 * f = q - eta p - xi c(kappa), with eta = 6 sin(phi) / (3 - sin(phi)) and xi likewise with cos. */
#include "laws/laws.h"
#include "laws/tensor.h"
#include "text/units.h"

enum { COHESION, FRICTION, DILATION, HARDENING, RESIDUAL };

static const shale_parameter PARAMETERS[] = {
    COULOMB_PARAMETERS,
    {"Hardening modulus", "Pa", -INFINITY, INFINITY, SHALE_OPTIONAL, 0, -1e11, 1e11,
     "Change of cohesion with equivalent plastic strain; negative softens."},
    {"Residual cohesion", "Pa", 0, INFINITY, SHALE_OPTIONAL, 0, 0, 1e9,
     "Where softening ends. If it is above the cohesion, hardening ends there."},
};

static const shale_variable VARIABLES[] = {
    {"Equivalent plastic strain", "", SHALE_SCALAR, "κ, the accumulated plastic shear strain."}};

static const char *check(const double *parameters) {
  if (parameters[HARDENING] < 0 && parameters[RESIDUAL] > parameters[COHESION])
    return "'Residual cohesion' must not exceed 'Cohesion' when 'Hardening modulus' is negative";
  return coulomb_check(parameters);
}

/* The cohesion is linear in kappa up to the returned value, and constant from there. */
static double end_of_hardening(const double *parameters) {
  if (parameters[HARDENING] == 0) return 0;
  if (parameters[HARDENING] > 0 && parameters[RESIDUAL] <= parameters[COHESION]) return INFINITY;
  return (parameters[RESIDUAL] - parameters[COHESION]) / parameters[HARDENING];
}

static double cohesion_at(const double *parameters, double kappa) {
  return parameters[COHESION] + parameters[HARDENING] * fmin(kappa, end_of_hardening(parameters));
}

/* eta for an angle of friction, or its like for one of dilation. */
static double cone_slope(double degrees) {
  const double sine = sin(degrees * DEGREE);
  return 6 * sine / (3 - sine);
}

/* xi */
static double cone_intercept(double degrees) {
  const double sine = sin(degrees * DEGREE);
  return 6 * sqrt(1 - sine * sine) / (3 - sine);
}

double drucker_prager_yield_function(const double *parameters, const double *stress,
                                     const double *kappa) {
  double deviator[6];
  const double p = split_stress(stress, deviator), q = sqrt(1.5 * stress_norm_squared(deviator));
  return q - cone_slope(parameters[FRICTION]) * p -
         cone_intercept(parameters[FRICTION]) * cohesion_at(parameters, *kappa);
}

static int update(const shale_law_context *context, double *stress, double *kappa,
                  double *tangent) {
  const double *parameters = context->parameters, end = end_of_hardening(parameters);
  const double bulk = context->bulk_modulus, shear = context->shear_modulus;
  const double eta = cone_slope(parameters[FRICTION]), xi = cone_intercept(parameters[FRICTION]);
  double deviator[6];
  const double p = split_stress(stress, deviator), q = sqrt(1.5 * stress_norm_squared(deviator));
  const double excess = q - eta * p - xi * cohesion_at(parameters, *kappa);
  if (excess <= 1e-14 * (q + eta * fabs(p))) return 0;

  const double eta_flow = cone_slope(parameters[DILATION]);
  const double elastic = 3 * shear + bulk * eta * eta_flow;
  double modulus = elastic + xi * parameters[HARDENING];
  double multiplier = modulus > 0 ? excess / modulus : INFINITY;
  if (*kappa + multiplier > end) {
    modulus = elastic;
    multiplier = (q - eta * p - xi * cohesion_at(parameters, end)) / elastic;
  }

  if (3 * shear * multiplier >= q && eta > 0) { /* the apex */
    *kappa += q / (3 * shear);
    const double tension = xi * cohesion_at(parameters, *kappa) / eta;
    for (int i = 0; i < 6; i++) stress[i] = tension * IDENTITY[i];
    isotropic_stiffness(0, 0, tangent);
    if (*kappa < end && q > 0)
      add_outer(xi * parameters[HARDENING] / (eta * q), IDENTITY, deviator, tangent);
    return 0;
  }

  const double beta = 1 - 3 * shear * multiplier / q;
  double flow[6], gradient[6]; /* the stiffness times the normals of the potential and of f */
  for (int i = 0; i < 6; i++) {
    flow[i] = 3 * shear * deviator[i] / q + bulk * eta_flow * IDENTITY[i];
    gradient[i] = 3 * shear * deviator[i] / q + bulk * eta * IDENTITY[i];
    stress[i] -= multiplier * flow[i];
  }
  *kappa += multiplier;
  isotropic_stiffness(bulk, beta * shear, tangent);
  add_outer(3 * shear * (1 - beta) / (q * q), deviator, deviator, tangent);
  add_outer(-1 / modulus, flow, gradient, tangent);
  return 0;
}

const shale_law DRUCKER_PRAGER_LAW = {
    .description = "A brittle, frictional solid whose cohesion hardens or softens linearly.",
    .parameters = PARAMETERS,
    .parameter_count = COUNT_OF(PARAMETERS),
    .variables = VARIABLES,
    .variable_count = COUNT_OF(VARIABLES),
    .check = check,
    .update = update};
