#include "motion.h"

#include "error.h"
#include "laws/tensor.h"

static const double UNIT_MATRIX[9] = {1, 0, 0, 0, 1, 0, 0, 0, 1};

/* Both iterations below have converged long before these, unless a length changes tenfold. */
enum { MAX_POLAR_ITERATIONS = 12, MAX_SERIES_TERMS = 100 };

/* Returns the determinant. The cofactors are that times the inverse's transpose. */
static inline double cofactors_of(const double *matrix, double *cofactors) {
  for (size_t i = 0; i < 3; i++) {
    const double *a = matrix + 3 * ((i + 1) % 3), *b = matrix + 3 * ((i + 2) % 3);
    for (size_t j = 0; j < 3; j++)
      cofactors[3 * i + j] = a[(j + 1) % 3] * b[(j + 2) % 3] - a[(j + 2) % 3] * b[(j + 1) % 3];
  }
  return dot3(matrix, cofactors);
}

/* a times the transpose of b, where that is known to be symmetric. */
static inline void symmetric_product(const double *a, const double *b, double *product) {
  for (size_t k = 0; k < 6; k++)
    product[3 * ROW[k] + COLUMN[k]] = product[3 * COLUMN[k] + ROW[k]] =
        dot3(a + 3 * ROW[k], b + 3 * COLUMN[k]);
}

static inline double sum_of_squares(const double *matrix) {
  return dot3(matrix, matrix) + dot3(matrix + 3, matrix + 3) + dot3(matrix + 6, matrix + 6);
}

/* The mean of a matrix and its inverse's transpose doubles the digits of its rotation (Higham,
 * 1986). */
static bool polar_rotation(const double *deformation, double *rotation) {
  const double half_the_digits = 1e-8;
  memcpy(rotation, deformation, 9 * sizeof *rotation);
  for (int iteration = 0; iteration < MAX_POLAR_ITERATIONS; iteration++) {
    double change[9];
    const double by_volume = 1 / cofactors_of(rotation, change);
    for (size_t i = 0; i < 9; i++) change[i] = (by_volume * change[i] - rotation[i]) / 2;
    for (size_t i = 0; i < 9; i++) rotation[i] += change[i];
    if (sum_of_squares(change) < half_the_digits * half_the_digits) return true;
  }
  return false;
}

/* ln V = 2 (z + z^3 / 3 + z^5 / 5 + ...), with z = (V - 1) (V + 1)^-1. Unlike eigenvectors, this
 * minds no stretches that are equal. */
static bool logarithm(const double *stretch, double *strain) {
  const double rounding = 1e-16;
  double less[9], more[9], inverse[9], z[9], square[9], power[9], sum[9];
  for (size_t i = 0; i < 9; i++) less[i] = stretch[i] - UNIT_MATRIX[i];
  for (size_t i = 0; i < 9; i++) more[i] = stretch[i] + UNIT_MATRIX[i];
  const double by_volume = 1 / cofactors_of(more, inverse);
  symmetric_product(less, inverse, z);
  for (size_t i = 0; i < 9; i++) sum[i] = power[i] = z[i] *= by_volume;
  symmetric_product(z, z, square);
  const double shrinking = sum_of_squares(square); /* bounds that of one term to the next */
  for (int term = 1; sum_of_squares(power) * shrinking > rounding * rounding; term++) {
    if (term == MAX_SERIES_TERMS) return false;
    double next[9];
    symmetric_product(power, square, next);
    for (size_t i = 0; i < 9; i++) sum[i] += (power[i] = next[i]) * (1. / (2 * term + 1));
  }
  for (size_t k = 0; k < 6; k++) strain[k] = (k < 3 ? 2 : 4) * sum[3 * ROW[k] + COLUMN[k]];
  return true;
}

motion rigid_motion(const double *rotation) {
  motion result;
  memcpy(result.rotation, rotation, sizeof result.rotation);
  memcpy(result.of_planes, rotation, sizeof result.of_planes);
  return result;
}

bool motion_of(const double *deformation, motion *result, double *strain) {
  const double absurd = 1e6; /* beyond these the arithmetic could overflow */
  if (all_finite(deformation, 9) && sum_of_squares(deformation) < absurd &&
      cofactors_of(deformation, result->of_planes) > 1 / absurd &&
      polar_rotation(deformation, result->rotation)) {
    double stretch[9];
    symmetric_product(deformation, result->rotation, stretch);
    if (logarithm(stretch, strain)) return true;
  }
  *result = rigid_motion(UNIT_MATRIX);
  for (size_t k = 0; k < 6; k++) strain[k] = NAN;
  return false;
}

shale_status explain_failed_motion(const double *deformation) {
  double cofactors[9];
  REQUIRE(all_finite(deformation, 9), SHALE_ERROR_NOT_FINITE,
          "the deformation gradient is not finite");
  REQUIRE(cofactors_of(deformation, cofactors) > 0, SHALE_ERROR_CONVERGENCE,
          "the deformation turns the rock inside out; try a smaller step");
  return FAIL(SHALE_ERROR_CONVERGENCE, "the deformation is far too large for one step");
}

/* In all that follows, a point's successive values lie `stride` apart. */
#define FOR_ANY_STRIDE static inline __attribute__((always_inline))

FOR_ANY_STRIDE void transform(const double *matrix, size_t stride, double *vector) {
  const double old[3] = {vector[0], vector[stride], vector[2 * stride]};
  for (size_t i = 0; i < 3; i++) vector[i * stride] = dot3(matrix + 3 * i, old);
}

/* The slip has turned with the rock, which takes the normal to `from`. It belongs to the planes,
 * and so goes on by the least rotation that takes that to `to`: two reflections. */
FOR_ANY_STRIDE void keep_in_plane(const double *from, const double *to, size_t stride,
                                  double *slip) {
  const double old[3] = {slip[0], slip[stride], slip[2 * stride]};
  const double between[3] = {from[0] + to[0], from[1] + to[1], from[2] + to[2]};
  const double mirrored = dot3(between, old) / (1 + dot3(from, to)), opening = dot3(from, old);
  for (size_t i = 0; i < 3; i++) slip[i * stride] += 2 * opening * to[i] - mirrored * between[i];
}

FOR_ANY_STRIDE void turn_vectors(const shale_material *material, const motion *by, size_t stride,
                                 double *fixed, double *evolving) {
  const size_t start = material->fixed_size;
  for (size_t i = start; i < material->cell_size; i += kind_size(kind_at(material, i)))
    if (kind_at(material, i) == SHALE_VECTOR)
      transform(by->rotation, stride, evolving + (i - start) * stride);
  double normal[3], rotated[3];
  for (size_t i = 0; i < 3; i++) normal[i] = rotated[i] = fixed[(HISTORY_NORMAL + i) * stride];
  transform(by->of_planes, 1, normal);
  const double by_length = 1 / sqrt(dot3(normal, normal));
  for (size_t i = 0; i < 3; i++) fixed[(HISTORY_NORMAL + i) * stride] = normal[i] *= by_length;
  if (!material->has_interface) return;
  transform(by->rotation, 1, rotated);
  keep_in_plane(rotated, normal, stride, evolving + (material->slip_offset - start) * stride);
}

/* Across the points, so that the compiler takes several at once. */
FOR_ANY_STRIDE void turn_tensors(const shale_material *material, const motion *by, size_t stride,
                                 size_t points, double *evolving) {
  double of_stress[6][6][BLOCK_POINTS]; /* R s R^T, as a matrix on the six components */
  for (size_t p = 0; p < points; p++)
    for (size_t i = 0; i < 6; i++) {
      const double *a = by[p].rotation + 3 * ROW[i], *b = by[p].rotation + 3 * COLUMN[i];
      for (size_t j = 0; j < 6; j++)
        of_stress[i][j][p] = a[ROW[j]] * b[COLUMN[j]] + (j < 3 ? 0 : a[COLUMN[j]] * b[ROW[j]]);
    }
  const size_t start = material->fixed_size;
  for (size_t at = start; at < material->history_size; at += kind_size(kind_at(material, at))) {
    if (kind_size(kind_at(material, at)) != 6) continue;
    const double shear_factor = kind_at(material, at) == SHALE_STRAIN ? 2 : 1;
    double *tensor = evolving + (at - start) * stride, old[6][BLOCK_POINTS];
    for (size_t j = 0; j < 6; j++)
      for (size_t p = 0; p < points; p++)
        old[j][p] = tensor[j * stride + p] * (j < 3 ? 1 : 1 / shear_factor);
    for (size_t i = 0; i < 6; i++)
      for (size_t p = 0; p < points; p++) {
        double sum = 0;
        for (size_t j = 0; j < 6; j++) sum += of_stress[i][j][p] * old[j][p];
        tensor[i * stride + p] = sum * (i < 3 ? 1 : shear_factor);
      }
  }
}

void turn_history(const shale_material *material, const motion *by, double *history) {
  turn_vectors(material, by, 1, history, history + material->fixed_size);
  turn_tensors(material, by, 1, 1, history + material->fixed_size);
}

void turn_block(const shale_material *material, const motion *by, size_t begin, size_t end,
                double *fixed, double *evolving) {
  for (size_t p = begin; p < end; p++)
    turn_vectors(material, by + (p - begin), BLOCK_POINTS, fixed + p, evolving + p);
  if (end - begin == BLOCK_POINTS) /* the usual case, with a length that the compiler knows */
    turn_tensors(material, by, BLOCK_POINTS, BLOCK_POINTS, evolving);
  else
    turn_tensors(material, by, BLOCK_POINTS, end - begin, evolving + begin);
}
