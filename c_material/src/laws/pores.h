/* Pore pressure. The layers share one pressure and one grain modulus, so the grains' compression is
 * the same strain in each of them, and the drained cell serves unchanged whatever its laws. */
#ifndef SHALE_LAWS_PORES_H
#define SHALE_LAWS_PORES_H

#include <shale/law.h>

enum { PORE_PARAMETER_COUNT = 6 };
extern const shale_parameter PORE_PARAMETERS[PORE_PARAMETER_COUNT];

typedef struct pore_space {
  double grain_strain; /* along each axis, for a unit of pressure: 1 / (3 Ks) */
  double storage;      /* of the grains and the fluid: (1 - porosity) / Ks + porosity / Kf */
  double permeability_along, permeability_across;
} pore_space;

pore_space pore_space_of(const double *parameters);

/* The increment that the skeleton feels: the strain without the grains' own compression. */
void skeleton_strain(const pore_space *pores, const double *strain, double pressure_increment,
                     double *skeleton);

/* `effective_change` is that of the effective stress's trace. */
double fluid_gained(const pore_space *pores, const double *strain, double pressure_increment,
                    double effective_change);

/* From the skeleton's 6 x 6 tangent to the 7 x 7 one. */
void coupled_tangent(const pore_space *pores, const double *drained, double *coupled);

/* The tensor's own six components, for a unit normal. */
void permeability_of(const pore_space *pores, const double *normal, double *permeability);

/* NULL, or why a skeleton of this elastic stiffness cannot be made of these grains. */
const char *pore_space_check(const pore_space *pores, const double *stiffness);

#endif
