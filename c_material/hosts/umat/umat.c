/* The UMAT of Abaqus, CalculiX and MOOSE. STATEV is the library's flat history. */
#include "hosts/host_point.h"

#include <stdio.h>
#include <string.h>

/* A UMAT has no way to return words. Every point would say the same, so repeats are dropped. */
static void complain(int element, int point, const char *cause) {
  static _Thread_local char said[512];
  if (!strncmp(said, cause, sizeof said - 1)) return;
  (void)snprintf(said, sizeof said, "%s", cause);
  (void)fprintf(stderr, "shale UMAT, element %d, point %d: %s\n", element, point, cause);
}

static const char *check_sizes(int direct, int components, int variables, int constants) {
  if (direct != 3 || (components != 4 && components != 6))
    return "plane stress, shells and beams are not supported; use 3D, plane strain or "
           "axisymmetric elements";
  if (variables < HOST_STATE_VARIABLES)
    return "too few state variables: *DEPVAR must be 24 or more";
  if (constants < HOST_CONSTANTS)
    return "too few constants: *USER MATERIAL needs 13, which `shale export` prints";
  return NULL;
}

#define UNUSED __attribute__((unused))
#define UMAT_ARGUMENTS                                                                             \
  double *stress, double *statev, double *ddsdde, UNUSED const double *sse,                        \
      UNUSED const double *spd, UNUSED const double *scd, UNUSED const double *rpl,                \
      UNUSED const double *ddsddt, UNUSED const double *drplde, UNUSED const double *drpldt,       \
      UNUSED const double *stran, const double *dstran, UNUSED const double *time,                 \
      const double *dtime, UNUSED const double *temp, UNUSED const double *dtemp,                  \
      UNUSED const double *predef, UNUSED const double *dpred, UNUSED const char *cmname,          \
      const int *ndi, UNUSED const int *nshr, const int *ntens, const int *nstatv,                 \
      const double *props, const int *nprops, UNUSED const double *coords, const double *drot,     \
      double *pnewdt, UNUSED const double *celent, UNUSED const double *dfgrd0,                    \
      UNUSED const double *dfgrd1, const int *noel, const int *npt, UNUSED const int *layer,       \
      UNUSED const int *kspt, UNUSED const int *kstep, UNUSED const int *kinc,                     \
      UNUSED size_t cmname_length

SHALE_API void umat_(UMAT_ARGUMENTS);

void umat_(UMAT_ARGUMENTS) {
  const int count = *ntens;
  host_point point;
  double strain[6] = {0}, rotation[9];
  const char *mistake = check_sizes(*ndi, count, *nstatv, *nprops);
  if (!mistake) {
    memcpy(point.history, statev, sizeof point.history);
    for (int i = 0; i < 6; i++) point.stress[SLOT[i]] = i < count ? stress[i] : 0;
    for (int i = 0; i < count; i++) strain[SLOT[i]] = dstran[i];
    for (int i = 0; i < 9; i++) rotation[i] = drot[3 * (i % 3) + i / 3];
    mistake = host_point_prepare(&point, props, count, rotation);
  }
  const bool done = !mistake && !shale_point_update(point.material, point.history, strain, *dtime,
                                                    statev, point.stress, point.tangent);
  if (!done) {
    complain(*noel, *npt, mistake ? mistake : shale_last_error());
    /* CalculiX passes -1 and takes any positive value as a failure, so success leaves it alone. */
    if (!(*pnewdt > 0 && *pnewdt < 0.25)) *pnewdt = 0.25;
    if (mistake) return;
    host_point_use_stiffness(&point);
  }
  for (int i = 0; i < count; i++) {
    if (done) stress[i] = point.stress[SLOT[i]];
    for (int j = 0; j < count; j++) ddsdde[i + count * j] = point.tangent[6 * SLOT[i] + SLOT[j]];
  }
}
