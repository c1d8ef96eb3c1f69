#include "hosts/host_point.h"

#include <math.h>
#include <stddef.h>
#include <string.h>

/* Hosts pass the constants on every call, so each thread keeps the last material it made. */
static _Thread_local struct {
  const shale_material *material;
  double constants[SHALE_PAIR_PARAMETERS];
  double storage[SHALE_MATERIAL_STORAGE / sizeof(double)];
} last;

static const shale_material *material_of(const double *constants) {
  bool same = last.material != NULL;
  for (int i = 0; i < SHALE_PAIR_PARAMETERS; i++) same = same && last.constants[i] == constants[i];
  if (same) return last.material;
  memcpy(last.constants, constants, sizeof last.constants);
  if (shale_material_place(constants, last.storage, &last.material)) last.material = NULL;
  return last.material;
}

static bool turns(const double *rotation) {
  bool is_identity = true, is_zero = true; /* a host without rotations may pass either */
  for (int i = 0; rotation && i < 9; i++) {
    is_identity = is_identity && rotation[i] == (i % 4 == 0);
    is_zero = is_zero && rotation[i] == 0;
  }
  return !is_identity && !is_zero;
}

const char *host_point_prepare(host_point *point, const double *constants, int components,
                               const double *rotation) {
  point->material = material_of(constants);
  if (!point->material) return shale_last_error();
  const double *normal = point->history, *given = constants + SHALE_PAIR_PARAMETERS;
  const bool fresh = normal[0] == 0 && normal[1] == 0 && normal[2] == 0;
  if (fresh && shale_point_initialize(point->material, point->stress, given, point->history))
    return shale_last_error();
  if (turns(rotation)) {
    if (shale_point_rotate(point->material, rotation, point->history)) return shale_last_error();
    const double turned[3] = {normal[0], normal[1], normal[2]};
    /* The first stress has been turned already, and the normal had not. */
    if (fresh && shale_point_initialize(point->material, point->stress, turned, point->history))
      return shale_last_error();
  }
  if (components == 4 && fabs(normal[2]) * (fabs(normal[0]) + fabs(normal[1])) > 1e-8)
    return "a 2D element cannot represent this bedding normal: it must lie in the plane (z = 0) or "
           "stand normal to it (x = y = 0), or the rock would shear out of the plane; use 3D "
           "elements";
  return NULL;
}

void host_point_use_stiffness(host_point *point) {
  if (shale_material_stiffness(point->material, point->history, point->tangent))
    memset(point->tangent, 0, sizeof point->tangent); /* the history is damaged */
}
