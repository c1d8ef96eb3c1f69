/* What the Cam-Clay laws and the fast cell solver share, apart from the equations. */
#ifndef SHALE_LAWS_CAM_CLAY_H
#define SHALE_LAWS_CAM_CLAY_H

enum { CAM_CLAY_SLOPE, CAM_CLAY_PC, CAM_CLAY_OCR, CAM_CLAY_LAMBDA, CAM_CLAY_PARAMETER_COUNT };
enum { PERZYNA_TIME = CAM_CLAY_PARAMETER_COUNT, PERZYNA_TIME_EXPONENT, PERZYNA_POWER };

typedef struct cam_clay_constants {
  double bulk, shear, four_thirds_shear;
  double two_c;     /* M^2 / 3G */
  double q2_factor; /* 3 / (2 M^2) */
  double over_lambda;
  double floor, ceiling; /* on pc / 2, so that its square stays a normal number */
} cam_clay_constants;

cam_clay_constants cam_clay_constants_of(double bulk, double shear, const double *parameters);

/* Of tau over dt: far beyond any flow, and far from overflow. */
#define PERZYNA_FROZEN 1e60

/* Perzyna's power law. A viscosity of zero gives the rate-independent return. */
typedef struct overstress_law {
  double viscosity; /* K tau / dt */
  double exponent;
} overstress_law;

typedef struct bracketed_root {
  double d, beta;
  double complement; /* 1 - beta, accurate also when it is tiny */
  double overstress;
} bracketed_root;

/* Slow and certain: finds the root nearest beta = 1 for a trial state that yields.
 * `problem` holds the members of one cam_clay_problem, in order. */
bracketed_root cam_clay_bracket(const cam_clay_constants *constants, const double *problem,
                                overstress_law rate);

#endif
