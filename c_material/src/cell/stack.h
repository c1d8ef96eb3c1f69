/* The inside of a material. It is plain data, so a copy is a whole material. */
#ifndef SHALE_CELL_STACK_H
#define SHALE_CELL_STACK_H

#include "cell/pair.h"
#include "laws/creep.h"
#include "laws/features.h"
#include "laws/interface.h"
#include "laws/layer.h"
#include "laws/pores.h"
#include <shale/material.h>

/* A point's flat history: the normal, the fractions, each layer's part, the slip, and the creep of
 * each layer that has it. Hosts store it and saved states hold it, so this order is kept for good.
 */
enum { HISTORY_NORMAL = 0, HISTORY_FRACTIONS = 3 };
enum { MAX_HISTORY = 3 + SHALE_MAX_LAYERS * (1 + LAYER_MAX_HISTORY + CREEP_HISTORY) + 3 };

struct shale_material {
  size_t layer_count;
  layer layers[SHALE_MAX_LAYERS];
  double feature_values[FEATURE_COUNT][FEATURE_MAX_PARAMETERS]; /* all NaN where it is absent */
  bool wants_general_solver;
  /* Set by stack_derive. */
  double fractions[SHALE_MAX_LAYERS];
  bool has_interface, has_pores, has_creep;
  kelvin_chain chains[SHALE_MAX_LAYERS]; /* of the layers that creep */
  coulomb_plane plane;
  pore_space pores;
  size_t fixed_size; /* the leading values of the history, which no step changes */
  size_t cell_size;  /* those that the solvers work on: all but the creep */
  size_t slip_offset, history_size;
  unsigned char kinds[MAX_HISTORY]; /* at each variable's offset, its shale_kind */
  bool is_pair;                     /* the fast solver applies */
  pair_model pair;
};

bool has_feature(const shale_material *material, size_t which);

/* Completes a material whose parameters have been checked. */
void stack_derive(shale_material *material);

/* For a material that is a pair, with its own layers or with softened ones. */
pair_model pair_model_of(const shale_material *material, const layer *layers);

/* Between blocks of points and one point's flat history. */
void gather_history(const shale_material *material, const double *fixed, const double *evolving,
                    size_t point, double *history);
void scatter_history(const shale_material *material, const double *history, size_t point,
                     double *evolving);

/* The stress of the whole: the layers' stresses, weighted by their fractions. */
void stack_stress(const shale_material *material, const double *history, double *stress);

/* The factor on the time step that would change each relaxation time by about a quarter. */
double stack_step_hint(const shale_material *material, const double *before, const double *after);

#endif
