/* The coupled updates, which wrap the drained ones. */
#include "error.h"
#include "history.h"
#include "laws/tensor.h"
#include "state_layout.h"
#include "text/material_block.h"
#include <shale/point.h>
#include <shale/pores.h>

#include <string.h>

/* Points for each drained update: whole vectors, and few enough for the stack. */
enum { CHUNK = 4 * BLOCK_POINTS };

int shale_material_has_pores(const shale_material *material) {
  return material && material->has_pores;
}

static shale_status require_pores(const shale_material *material) {
  REQUIRE(material, SHALE_ERROR_ARGUMENT, "the argument 'material' is NULL");
  REQUIRE(material->has_pores, SHALE_ERROR_ARGUMENT, "the material has no '" PORES_NAME "'");
  return SHALE_SUCCESS;
}

static shale_status pressure_check(double pressure, double increment) {
  REQUIRE(isfinite(pressure + increment), SHALE_ERROR_NOT_FINITE,
          "the pore pressure or its increment is not finite");
  return SHALE_SUCCESS;
}

shale_status shale_point_update_coupled(const shale_material *material, const double *before,
                                        const double *strain_increment, double pressure,
                                        double pressure_increment, double dt, double *after,
                                        double *stress, double *fluid_gain, double *tangent) {
  TRY(require_pores(material));
  REQUIRE_GIVEN(before);
  REQUIRE_GIVEN(strain_increment);
  REQUIRE_GIVEN(fluid_gain);
  TRY(pressure_check(pressure, pressure_increment));
  const pore_space *pores = &material->pores;
  double start[6], skeleton[6], drained[36];
  stack_stress(material, before, start);
  skeleton_strain(pores, strain_increment, pressure_increment, skeleton);
  TRY(shale_point_update(material, before, skeleton, dt, after, stress, tangent ? drained : NULL));
  *fluid_gain =
      fluid_gained(pores, strain_increment, pressure_increment, trace(stress) - trace(start));
  for (size_t i = 0; i < 3; i++) stress[i] -= pressure + pressure_increment;
  if (tangent) coupled_tangent(pores, drained, tangent);
  return SHALE_SUCCESS;
}

/* Of the committed effective stress. It reads the blocks in place, as every update needs it. */
static double committed_trace(const shale_state *state, size_t point) {
  const shale_material *material = &state->material;
  const size_t fixed = material->fixed_size, rest = material->history_size - fixed;
  const double *fractions = state->fixed + block_index(point, fixed);
  const double *history = state->committed + block_index(point, rest);
  double sum = 0;
  for (size_t m = 0; m < material->layer_count; m++)
    for (size_t i = 0; i < 3; i++)
      sum += fractions[(HISTORY_FRACTIONS + m) * BLOCK_POINTS] *
             history[(material->layers[m].offset + LAYER_STRESS - fixed + i) * BLOCK_POINTS];
  return sum;
}

/* The arguments of shale_state_update_coupled. */
typedef struct coupled_step {
  size_t first;
  const double *strain, *pressure, *pressure_increment;
  double dt;
  double *stress, *fluid_gain, *tangent;
} coupled_step;

/* The entries from `begin` to `end` of the step's arrays. False if any point fails. */
static bool update_chunk(shale_state *state, const coupled_step *step, size_t begin, size_t end) {
  const pore_space *pores = &state->material.pores;
  double skeleton[CHUNK][6] = {{0}}, drained[CHUNK][36];
  for (size_t i = begin; i < end; i++)
    skeleton_strain(pores, step->strain + 6 * i, step->pressure_increment[i], skeleton[i - begin]);
  bool all_updated = state_step(state, step->first + begin, end - begin, skeleton[0], step->dt,
                                step->stress + 6 * begin, step->tangent ? drained[0] : NULL);
  for (size_t i = begin; i < end; i++) {
    const size_t point = step->first + i;
    const double pressure = step->pressure[i] + step->pressure_increment[i];
    if (!isfinite(pressure)) state->marks[point] = POINT_FAILED, all_updated = false;
    if (state->marks[point] == POINT_FAILED) continue;
    double *stress = step->stress + 6 * i;
    step->fluid_gain[i] = fluid_gained(pores, step->strain + 6 * i, step->pressure_increment[i],
                                       trace(stress) - committed_trace(state, point));
    for (size_t k = 0; k < 3; k++) stress[k] -= pressure;
    if (step->tangent) coupled_tangent(pores, drained[i - begin], step->tangent + 49 * i);
  }
  return all_updated;
}

static shale_status check_step(const shale_state *state, const coupled_step *step) {
  TRY(require_pores(&state->material));
  REQUIRE(step->strain && step->pressure && step->pressure_increment && step->stress &&
              step->fluid_gain,
          SHALE_ERROR_ARGUMENT, "shale_state_update_coupled: only 'tangent' may be NULL");
  return time_step_check(step->dt);
}

shale_status shale_state_update_coupled(shale_state *state, size_t first, size_t count,
                                        const double *strain_increment, const double *pressure,
                                        const double *pressure_increment, double dt, double *stress,
                                        double *fluid_gain, double *tangent) {
  TRY(state_check_initialized(state, first, count));
  if (count == 0) return time_step_check(dt);
  coupled_step step = {first, strain_increment, pressure, pressure_increment, .dt = dt};
  step.stress = stress, step.fluid_gain = fluid_gain, step.tangent = tangent;
  const shale_status refusal = check_step(state, &step);
  if (refusal) {
    memset(state->marks + first, POINT_FAILED, count);
    return refusal;
  }
  bool all_updated = true;
  for (size_t begin = 0, end = 0; begin < count; begin = end) {
    end = begin + CHUNK - (first + begin) % CHUNK;
    end = end < count ? end : count;
    all_updated &= update_chunk(state, &step, begin, end);
  }
  if (all_updated) return SHALE_SUCCESS;
  size_t failed = 0;
  while (state->marks[first + failed] != POINT_FAILED) failed++;
  TRY(at_point(first + failed, pressure_check(pressure[failed], pressure_increment[failed])));
  return at_point(first + failed,
                  explain_failed_step(&state->material, strain_increment + 6 * failed));
}

shale_status shale_material_coupled_stiffness(const shale_material *material, const double *normal,
                                              double *stiffness) {
  TRY(require_pores(material));
  REQUIRE_GIVEN(stiffness);
  double drained[36];
  TRY(shale_material_stiffness(material, normal, drained));
  coupled_tangent(&material->pores, drained, stiffness);
  return SHALE_SUCCESS;
}

shale_status shale_material_permeability(const shale_material *material, const double *normal,
                                         double *permeability) {
  static const size_t ROW[6] = {0, 1, 2, 1, 0, 0}, COLUMN[6] = {0, 1, 2, 2, 2, 1};
  TRY(require_pores(material));
  REQUIRE_GIVEN(normal);
  REQUIRE_GIVEN(permeability);
  double history[MAX_HISTORY];
  TRY(history_orient(material, normal, history));
  const double *n = history + HISTORY_NORMAL;
  for (size_t i = 0; i < 6; i++) {
    const double across = n[ROW[i]] * n[COLUMN[i]];
    permeability[i] = material->pores.permeability_along * (IDENTITY[i] - across) +
                      material->pores.permeability_across * across;
  }
  return SHALE_SUCCESS;
}
