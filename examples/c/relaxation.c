/* Squeezes one point of Haynesville shale across its bedding, holds the strain for an hour, and
 * prints how the stress relaxes. */
#include <shale/shale.h>
#include <stdio.h>

static shale_status relax(shale_state *state) {
  const double initial_stress[6] = {-18e6, -18e6, -18e6, 0, 0, 0}, normal[3] = {0, 0, 1};
  const double squeeze[6] = {0, 0, -1e-3, 0, 0, 0}, hold[6] = {0};
  shale_status status = shale_state_initialize(state, 0, 1, initial_stress, normal);
  for (int second = 0; second <= 3600 && !status; second++) {
    double stress[6], tangent[36], pc;
    status =
        shale_state_update(state, 0, 1, second ? hold : squeeze, second ? 1 : 0, stress, tangent);
    if (!status) status = shale_state_commit(state);
    if (!status) status = shale_state_get(state, "Soft layer/Preconsolidation pressure", 0, 1, &pc);
    if (!status && second % 600 == 0)
      printf("%4d s: stress zz %.3f MPa, pc %.3f MPa\n", second, stress[2] / 1e6, pc / 1e6);
  }
  return status;
}

int main(void) {
  shale_material *material = NULL;
  shale_state *state = NULL;
  shale_status status = shale_material_preset("haynesville", &material);
  if (!status) status = shale_state_create(material, 1, &state);
  if (!status) status = relax(state);
  if (status) (void)fprintf(stderr, "%s\n", shale_last_error());
  shale_state_destroy(state);
  shale_material_destroy(material);
  return status ? 1 : 0;
}
