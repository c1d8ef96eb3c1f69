/* A Coulomb plane along the bedding, rigid until it slips. */
#ifndef SHALE_LAWS_INTERFACE_H
#define SHALE_LAWS_INTERFACE_H

#include <shale/law.h>

enum { INTERFACE_PARAMETER_COUNT = 4 };
extern const shale_parameter INTERFACE_PARAMETERS[INTERFACE_PARAMETER_COUNT];
extern const shale_variable INTERFACE_SLIP;

typedef struct coulomb_plane {
  double cohesion, friction, dilatancy; /* the last two as tangents */
  double tension;                       /* the cut-off, or else the apex */
} coulomb_plane;

coulomb_plane coulomb_plane_of(const double *parameters);

/* The shear traction less the strength: negative while the plane holds. */
double coulomb_yield_function(const coulomb_plane *plane, const double *normal,
                              const double *stress);

/* Returns a trial traction to the strength, as for a plane with these stiffnesses along and across
 * it. `derivative` receives d traction / d trial, 3 x 3. */
void coulomb_plane_return(const coulomb_plane *plane, const double *normal, double along,
                          double across, double *traction, double *derivative);

#endif
