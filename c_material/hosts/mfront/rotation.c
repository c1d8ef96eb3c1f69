/* Hosts whose elements have axes of their own turn the strain into those, and the results back.
 * The bedding normal is then given in those axes. */
#include "hosts/stack_constants.h"

#include <math.h>
#include <shale/status.h>
#include <stddef.h>
#include <string.h>

/* In this interface's components, tensors turn by an orthogonal matrix. `axes` takes a vector from
 * the model's axes to the element's, and is column-major. */
static void tensor_rotation(const double *axes, double matrix[6][6]) {
  static const size_t ROW[6] = {0, 1, 2, 0, 0, 1}, COLUMN[6] = {0, 1, 2, 1, 2, 2};
  for (size_t a = 0; a < 6; a++)
    for (size_t b = 0; b < 6; b++) {
      const size_t i = ROW[a], j = COLUMN[a], k = ROW[b], l = COLUMN[b];
      const double sum = axes[3 * k + i] * axes[3 * l + j] + axes[3 * l + i] * axes[3 * k + j];
      matrix[a][b] = sum * (a < 3 ? M_SQRT1_2 : 1) * (b < 3 ? M_SQRT1_2 : 1);
    }
}

typedef enum direction { INTO_ELEMENT, INTO_MODEL } direction;

/* In place. The tensor's components are `stride` apart. */
static void turn(double matrix[6][6], direction way, size_t count, size_t stride, double *tensor) {
  double turned[6] = {0};
  for (size_t a = 0; a < count; a++)
    for (size_t b = 0; b < count; b++)
      turned[a] += (way == INTO_ELEMENT ? matrix[a][b] : matrix[b][a]) * tensor[b * stride];
  for (size_t a = 0; a < count; a++) tensor[a * stride] = turned[a];
}

static void turn_tensors(direction way, size_t count, double *to, const double *from,
                         const double *axes, size_t points) {
  double matrix[6][6];
  tensor_rotation(axes, matrix);
  memmove(to, from, points * count * sizeof *to);
  for (size_t point = 0; point < points; point++) turn(matrix, way, count, 1, to + point * count);
}

static void turn_tangents(direction way, size_t count, double *to, const double *from,
                          const double *axes, size_t points) {
  double matrix[6][6];
  tensor_rotation(axes, matrix);
  turn_tensors(way, count, to, from, axes, points * count); /* the rows */
  for (size_t point = 0; point < points; point++)
    for (size_t j = 0; j < count; j++)
      turn(matrix, way, count, count, to + point * count * count + j);
}

/* clang-format off */
#define ROTATION(entry, what, function, way, count)                                                \
  SHALE_API void entry##_rotate##what(double *to, const double *from, const double *axes);         \
  SHALE_API void entry##_rotateArrayOf##what(double *to, const double *from, const double *axes,   \
                                             size_t points);                                       \
  void entry##_rotate##what(double *to, const double *from, const double *axes) {                  \
    function(way, count, to, from, axes, 1);                                                       \
  }                                                                                                \
  void entry##_rotateArrayOf##what(double *to, const double *from, const double *axes,             \
                                   size_t points) {                                                \
    function(way, count, to, from, axes, points);                                                  \
  }

#define ROTATIONS_OF(entry, count)                                                                 \
  ROTATION(entry, Gradients, turn_tensors, INTO_ELEMENT, count)                                    \
  ROTATION(entry, ThermodynamicForces, turn_tensors, INTO_MODEL, count)                            \
  ROTATION(entry, TangentOperatorBlocks, turn_tangents, INTO_MODEL, count)

#define ROTATIONS(name)                                                                            \
  ROTATIONS_OF(name##_Tridimensional, 6)                                                           \
  ROTATIONS_OF(name##_PlaneStrain, 4)                                                              \
  ROTATIONS_OF(name##_Axisymmetrical, 4)

#define STACK_ROTATIONS(variables, constants) ROTATIONS(ShaleStack##variables)

ROTATIONS(Shale)
STACK_BEHAVIOUR_LIST(STACK_ROTATIONS)
/* clang-format on */
