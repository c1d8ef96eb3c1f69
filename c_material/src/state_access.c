/* Reading and writing a state's committed history. */
#include "error.h"
#include "history.h"
#include "laws/tensor.h"
#include "state_layout.h"

#include <math.h>
#include <string.h>

size_t shale_state_count(const shale_state *state) { return state ? state->count : 0; }

const shale_material *shale_state_material(const shale_state *state) {
  return state ? &state->material : NULL;
}

int shale_state_vector_width(const shale_state *state) {
  return state && state->material.kernel.kind != KERNEL_NONE ? state->vector_width : 0;
}

shale_status shale_state_limit_vector_width(shale_state *state, int width) {
  REQUIRE_GIVEN(state);
  REQUIRE(width >= 1, SHALE_ERROR_ARGUMENT, "the vector width must be at least 1, not %d", width);
  for (state->vector_width = widest_kernel(); state->vector_width > width;)
    state->vector_width /= 2;
  return SHALE_SUCCESS;
}

shale_status shale_state_set_fractions(shale_state *state, size_t first, size_t count,
                                       const double *fractions) {
  TRY(state_check_initialized(state, first, count));
  if (count) REQUIRE_GIVEN(fractions);
  const size_t layers = state->material.layer_count;
  for (size_t i = 0; i < count; i++)
    TRY(at_point(first + i, fractions_check(&state->material, fractions + layers * i)));
  for (size_t i = 0; i < count; i++, fractions += layers) {
    double history[MAX_HISTORY], sum = 0;
    state_gather(state, state->committed, first + i, history);
    for (size_t m = 0; m < layers; m++) sum += fractions[m];
    for (size_t m = 0; m < layers; m++) history[HISTORY_FRACTIONS + m] = fractions[m] / sum;
    state_store(state, history, first + i);
  }
  return SHALE_SUCCESS;
}

shale_status shale_state_get(const shale_state *state, const char *name, size_t first, size_t count,
                             double *values) {
  TRY(state_check_initialized(state, first, count));
  if (count) REQUIRE_GIVEN(values);
  history_slot slot;
  TRY(history_find(&state->material, name, &slot));
  const size_t fixed = state->material.fixed_size, rest = state->material.history_size - fixed;
  for (size_t point = first; point < first + count; point++, values += slot.size) {
    if (slot.offset >= fixed) { /* hosts read these every step, so skip the rest of the history */
      const double *from = state->committed + block_index(point, rest);
      for (size_t i = 0; i < slot.size; i++)
        values[i] = from[(slot.offset - fixed + i) * BLOCK_POINTS];
    } else {
      double history[MAX_HISTORY];
      state_gather(state, state->committed, point, history);
      history_read(&state->material, history, slot, values);
    }
  }
  return SHALE_SUCCESS;
}

shale_status shale_state_export(const shale_state *state, size_t first, size_t count,
                                double *history) {
  TRY(state_check_initialized(state, first, count));
  if (count) REQUIRE_GIVEN(history);
  for (size_t i = 0; i < count; i++)
    state_gather(state, state->committed, first + i, history + i * state->material.history_size);
  return SHALE_SUCCESS;
}

shale_status shale_state_import(shale_state *state, size_t first, size_t count,
                                const double *history) {
  TRY(state_check_range(state, first, count));
  if (count) REQUIRE_GIVEN(history);
  const size_t size = state->material.history_size;
  for (size_t i = 0; i < count; i++)
    TRY(at_point(first + i, history_check(&state->material, history + i * size)));
  for (size_t i = 0; i < count; i++) state_store(state, history + i * size, first + i);
  return SHALE_SUCCESS;
}

static shale_status require_alike(const shale_state *state, const shale_state *other) {
  REQUIRE(state->count == other->count &&
              state->material.history_size == other->material.history_size &&
              state->material.fixed_size == other->material.fixed_size,
          SHALE_ERROR_ARGUMENT,
          "the two states differ in their number of points or their material");
  return SHALE_SUCCESS;
}

shale_status shale_state_copy(shale_state *state, const shale_state *source) {
  REQUIRE_GIVEN(state);
  REQUIRE_GIVEN(source);
  TRY(require_alike(state, source));
  if (state != source) {
    const size_t fixed = state->material.fixed_size, rest = state->material.history_size - fixed;
    const size_t bytes = padded_count(state->count) * sizeof(double);
    memcpy(state->fixed, source->fixed, fixed * bytes);
    memcpy(state->committed, source->committed, rest * bytes);
    memcpy(state->marks, source->marks, state->count);
  }
  return shale_state_revert(state);
}

/* Only large strains move it. */
static void correct_normal(shale_state *state, double share, const shale_state *fine,
                           const shale_state *rough, size_t point) {
  double normal[3], change[3];
  for (size_t i = 0; i < 3; i++) {
    const size_t at =
        block_index(point, state->material.fixed_size) + (HISTORY_NORMAL + i) * BLOCK_POINTS;
    change[i] = share * (fine->fixed[at] - rough->fixed[at]);
    normal[i] = state->fixed[at] + change[i];
  }
  if (dot3(change, change) == 0) return;
  const double length = sqrt(dot3(normal, normal));
  for (size_t i = 0; i < 3; i++) normal[i] /= length;
  state_set_normal(state, point, normal);
}

/* A scalar such as pc must keep its sign, so it moves only while its change is below this share. */
#define LARGEST_SCALAR_CHANGE 0.5

shale_status shale_state_extrapolate(shale_state *state, const shale_state *rough) {
  return shale_state_correct(state, 1, state, rough);
}

shale_status shale_state_correct(shale_state *state, double share, const shale_state *fine,
                                 const shale_state *rough) {
  REQUIRE_GIVEN(state);
  REQUIRE_GIVEN(fine);
  REQUIRE_GIVEN(rough);
  REQUIRE(isfinite(share), SHALE_ERROR_NOT_FINITE, "the share is not finite");
  const shale_state *const all[] = {state, fine, rough};
  for (size_t i = 0; i < 3; i++) {
    TRY(require_alike(state, all[i]));
    TRY(state_check_initialized(all[i], 0, state->count));
  }
  const size_t fixed = state->material.fixed_size, rest = state->material.history_size - fixed;
  for (size_t point = 0; point < state->count; point++)
    correct_normal(state, share, fine, rough, point);
  for (size_t block = 0; block < state->count; block += BLOCK_POINTS) {
    const size_t points = state->count - block < BLOCK_POINTS ? state->count - block : BLOCK_POINTS;
    for (size_t i = 0, end = 0; i < rest;) {
      const shale_kind kind = kind_at(&state->material, fixed + i);
      for (end += kind_size(kind); i < end; i++)
        for (size_t p = 0, at = block * rest + i * BLOCK_POINTS; p < points; p++, at++) {
          const double value = state->committed[at],
                       change = share * (fine->committed[at] - rough->committed[at]);
          if (kind != SHALE_SCALAR || fabs(change) < LARGEST_SCALAR_CHANGE * fabs(value))
            state->committed[at] += change;
        }
    }
  }
  return shale_state_revert(state);
}
