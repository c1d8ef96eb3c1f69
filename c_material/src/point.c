/* The stateless interface. */
#include "cell/batch.h"
#include "cell/creeping.h"
#include "cell/energy.h"
#include "cell/general.h"
#include "error.h"
#include "history.h"
#include "laws/tensor.h"
#include "motion.h"
#include <shale/large.h>
#include <shale/point.h>

#include <string.h>

shale_status shale_point_initialize(const shale_material *material, const double *stress,
                                    const double *normal, double *history) {
  REQUIRE_GIVEN(material);
  REQUIRE_GIVEN(stress);
  REQUIRE_GIVEN(normal);
  REQUIRE_GIVEN(history);
  double fresh[MAX_HISTORY];
  TRY(history_initialize(material, stress, normal, fresh));
  memcpy(history, fresh, material->history_size * sizeof *history);
  return SHALE_SUCCESS;
}

static bool step(const shale_material *material, const double *before, const double *strain,
                 double dt, double *after, double *stress, double *tangent) {
  if (material->has_creep) {
    creeping_stack stack;
    creeping_prepare(material, dt, &stack);
    return creeping_update_point(&stack, before, strain, after, stress, tangent);
  }
  return cell_update(material, material->layers, &material->kernel, before, strain, dt, after,
                     stress, tangent);
}

shale_status shale_point_update(const shale_material *material, const double *before,
                                const double *strain_increment, double dt, double *after,
                                double *stress, double *tangent) {
  REQUIRE_GIVEN(material);
  REQUIRE_GIVEN(before);
  REQUIRE_GIVEN(strain_increment);
  REQUIRE_GIVEN(after);
  REQUIRE_GIVEN(stress);
  TRY(time_step_check(dt));
  TRY(history_check(material, before));
  double trial[MAX_HISTORY];
  if (!all_finite(strain_increment, 6) ||
      !step(material, before, strain_increment, dt, trial, stress, tangent))
    return explain_failed_step(material, strain_increment);
  memcpy(after, trial, material->history_size * sizeof *after);
  return SHALE_SUCCESS;
}

shale_status shale_point_step_hint(const shale_material *material, const double *before,
                                   const double *after, double *factor) {
  REQUIRE_GIVEN(material);
  REQUIRE_GIVEN(before);
  REQUIRE_GIVEN(after);
  REQUIRE_GIVEN(factor);
  *factor = stack_step_hint(material, before, after);
  return SHALE_SUCCESS;
}

shale_status shale_point_get(const shale_material *material, const double *history,
                             const char *name, double *values) {
  REQUIRE_GIVEN(material);
  REQUIRE_GIVEN(history);
  REQUIRE_GIVEN(values);
  history_slot slot;
  TRY(history_find(material, name, &slot));
  history_read(material, history, slot, values);
  return SHALE_SUCCESS;
}

shale_status shale_point_energy(const shale_material *material, const double *history,
                                double *energy) {
  REQUIRE_GIVEN(material);
  REQUIRE_GIVEN(history);
  REQUIRE_GIVEN(energy);
  TRY(history_check(material, history));
  *energy = stored_energy(material, history);
  return SHALE_SUCCESS;
}

shale_status shale_point_rotate(const shale_material *material, const double *rotation,
                                double *history) {
  REQUIRE_GIVEN(material);
  REQUIRE_GIVEN(rotation);
  REQUIRE_GIVEN(history);
  for (size_t i = 0; i < 3; i++)
    for (size_t j = 0; j <= i; j++)
      REQUIRE(fabs(dot3(rotation + 3 * i, rotation + 3 * j) - (i == j)) < 1e-6,
              SHALE_ERROR_ARGUMENT, "the rotation matrix is not orthogonal");
  TRY(history_check(material, history));
  const motion turn = rigid_motion(rotation);
  turn_history(material, &turn, history);
  return SHALE_SUCCESS;
}

shale_status shale_point_deform(const shale_material *material, const double *before,
                                const double *deformation, double *turned,
                                double *strain_increment) {
  REQUIRE_GIVEN(material);
  REQUIRE_GIVEN(before);
  REQUIRE_GIVEN(deformation);
  REQUIRE_GIVEN(turned);
  REQUIRE_GIVEN(strain_increment);
  TRY(history_check(material, before));
  motion step;
  double strain[6];
  if (!motion_of(deformation, &step, strain)) return explain_failed_motion(deformation);
  memcpy(strain_increment, strain, sizeof strain);
  memmove(turned, before, material->history_size * sizeof *turned);
  turn_history(material, &step, turned);
  return SHALE_SUCCESS;
}

static double largest_magnitude(const double *values, size_t count) {
  double largest = 0;
  for (size_t i = 0; i < count; i++) largest = fmax(largest, fabs(values[i]));
  return largest;
}

shale_status shale_point_check_tangent(const shale_material *material, const double *history,
                                       const double *strain_increment, double dt, double *error) {
  REQUIRE_GIVEN(error);
  double after[MAX_HISTORY], stress[2][6] = {{0}}, tangent[36] = {0}, elastic[36];
  TRY(shale_point_update(material, history, strain_increment, dt, after, stress[0], tangent));
  general_stiffness(material, history, elastic);
  const double stiffness = largest_magnitude(elastic, 36);
  const double scale =
      largest_magnitude(strain_increment, 6) + largest_magnitude(stress[0], 6) / stiffness;
  *error = INFINITY;
  /* No one size of difference suits both sharp curvature and rounding, so the best one counts. */
  for (int decade = 4; decade <= 7; decade++) {
    const double nudge = fmax(scale, 1e-12) * pow(10, -decade);
    double worst = 0;
    for (int j = 0; j < 6; j++) {
      for (int side = 0; side < 2; side++) {
        double strain[6];
        memcpy(strain, strain_increment, sizeof strain);
        strain[j] += side ? nudge : -nudge;
        TRY(shale_point_update(material, history, strain, dt, after, stress[side], NULL));
      }
      for (int i = 0; i < 6; i++)
        worst = fmax(worst, fabs((stress[1][i] - stress[0][i]) / (2 * nudge) - tangent[6 * i + j]));
    }
    *error = fmin(*error, worst / stiffness);
  }
  return SHALE_SUCCESS;
}
