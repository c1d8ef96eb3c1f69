/* The entry points of MFront's generic interface. Its tensors are xx, yy, zz, then xy, xz, yz
 * times the root of 2, for stress and strain alike; 2D has the first four. */
#include "hosts/host_point.h"
#include "hosts/mfront/variables.h"

#include <math.h>
#include <stdio.h>

typedef struct mfront_state {
  double *strain, *stress, *mass_density, *properties, *variables;
  double *stored_energy, *dissipated_energy, *external_variables;
} mfront_state;

typedef struct mfront_data {
  char *error_message; /* NULL, or 512 bytes */
  double dt;
  double *tangent; /* on entry, its first value says what is wanted */
  double *step_factor, *speed_of_sound;
  mfront_state before, after;
} mfront_data;

#define KIND_OF(name, kind) kind,
static const shale_kind KINDS[INTERNAL_VARIABLES] = {INTERNAL_VARIABLE_LIST(KIND_OF)};

/* The library's value of component i over MFront's. */
static double scale(shale_kind kind, int i) {
  return i < 3 ? 1 : kind == SHALE_STRAIN ? M_SQRT2 : M_SQRT1_2;
}

static void read_tensor(const double *from, int count, shale_kind kind, double *to) {
  for (int i = 0; i < 6; i++) to[SLOT[i]] = i < count ? from[i] * scale(kind, i) : 0;
}

static void write_tensor(const double *from, int count, shale_kind kind, double *to) {
  for (int i = 0; i < count; i++) to[i] = from[SLOT[i]] / scale(kind, i);
}

static void read_history(const double *from, int count, double *to) {
  for (int i = 0; i < INTERNAL_VARIABLES; i++)
    if (KINDS[i] == SHALE_SCALAR)
      *to++ = *from++;
    else
      read_tensor(from, count, KINDS[i], to), from += count, to += 6;
}

static void write_history(const double *from, int count, double *to) {
  for (int i = 0; i < INTERNAL_VARIABLES; i++)
    if (KINDS[i] == SHALE_SCALAR)
      *to++ = *from++;
    else
      write_tensor(from, count, KINDS[i], to), from += 6, to += count;
}

static int fail(mfront_data *data, const char *cause) {
  if (data->error_message) (void)snprintf(data->error_message, 512, "shale: %s", cause);
  if (data->step_factor && !(*data->step_factor < 0.25)) *data->step_factor = 0.25;
  return -1;
}

/* That of the fastest wave along or across the bedding. */
static double speed_of_sound(const shale_material *material, double density) {
  const double across[3] = {0, 0, 1};
  double c[36];
  return shale_material_stiffness(material, across, c) ? NAN : sqrt(fmax(c[0], c[14]) / density);
}

static int integrate(mfront_data *data, int count) {
  const bool wants_speed = data->tangent[0] > 50;
  const double request = data->tangent[0] - (wants_speed ? 100 : 0);
  host_point point;
  read_tensor(data->before.stress, count, SHALE_STRESS, point.stress);
  read_history(data->before.variables, count, point.history);
  const char *mistake = host_point_prepare(&point, data->after.properties, count, NULL);
  if (mistake) return fail(data, mistake);
  if (request > -0.25) { /* else only a prediction operator is asked for */
    double change[6], strain[6];
    for (int i = 0; i < count; i++) change[i] = data->after.strain[i] - data->before.strain[i];
    read_tensor(change, count, SHALE_STRAIN, strain);
    if (shale_point_update(point.material, point.history, strain, data->dt, point.history,
                           point.stress, request > 2.5 ? point.tangent : NULL))
      return fail(data, shale_last_error());
    write_tensor(point.stress, count, SHALE_STRESS, data->after.stress);
    write_history(point.history, count, data->after.variables);
  }
  if (wants_speed)
    *data->speed_of_sound = speed_of_sound(point.material, *data->before.mass_density);
  if (fabs(request) < 0.25) return 1;
  if (request < 2.5) host_point_use_stiffness(&point);
  for (int i = 0; i < count; i++)
    for (int j = 0; j < count; j++)
      data->tangent[i * count + j] =
          point.tangent[6 * SLOT[i] + SLOT[j]] * scale(SHALE_STRAIN, i) * scale(SHALE_STRAIN, j);
  return 1;
}

#define ENTRY_POINT(hypothesis, count)                                                             \
  SHALE_API int Shale_##hypothesis(mfront_data *data);                                             \
  int Shale_##hypothesis(mfront_data *data) { return integrate(data, count); }

ENTRY_POINT(Tridimensional, 6)
ENTRY_POINT(PlaneStrain, 4)
ENTRY_POINT(Axisymmetrical, 4)
