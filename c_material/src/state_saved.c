/* The saved state. Every number is 8 bytes, little-endian. Format 1:
 *
 *   "SHALESTA", version, points, history size, text size
 *   the material as .prm text, with its NUL
 *   each point's flat history as IEEE doubles; all zeros for a point that is not initialised
 *   the FNV-1a hash of all that precedes it */
#include "error.h"
#include "history.h"
#include "state_layout.h"

#include <stdint.h>
#include <string.h>

enum { FORMAT_VERSION = 1, WORD = 8, HEADER = 5 * WORD };
static const unsigned char MAGIC[WORD] = {'S', 'H', 'A', 'L', 'E', 'S', 'T', 'A'};

static unsigned char *put(unsigned char *at, uint64_t word) {
  for (int i = 0; i < WORD; i++) at[i] = (unsigned char)(word >> 8 * i);
  return at + WORD;
}

static uint64_t take(const unsigned char *words, size_t index) {
  uint64_t word = 0;
  for (size_t i = 0; i < WORD; i++) word |= (uint64_t)words[index * WORD + i] << 8 * i;
  return word;
}

static uint64_t hash(const unsigned char *bytes, size_t count) {
  uint64_t value = 0xcbf29ce484222325;
  for (size_t i = 0; i < count; i++) value = (value ^ bytes[i]) * 0x100000001b3;
  return value;
}

shale_status shale_state_save(const shale_state *state, void *bytes, size_t capacity,
                              size_t *size) {
  REQUIRE_GIVEN(state);
  REQUIRE_GIVEN(size);
  const size_t values = state->material.history_size;
  size_t length;
  TRY(shale_material_format(&state->material, NULL, 0, &length));
  *size = HEADER + length + 1 + state->count * values * WORD + WORD;
  if (capacity == 0) return SHALE_SUCCESS;
  REQUIRE_GIVEN(bytes);
  REQUIRE(capacity >= *size, SHALE_ERROR_ARGUMENT,
          "the saved state needs %zu bytes, but there is room for %zu", *size, capacity);
  unsigned char *at = bytes;
  memcpy(at, MAGIC, WORD);
  at = put(put(put(put(at + WORD, FORMAT_VERSION), state->count), values), length + 1);
  TRY(shale_material_format(&state->material, (char *)at, length + 1, NULL));
  at += length + 1;
  for (size_t point = 0; point < state->count; point++) {
    double history[MAX_HISTORY];
    const bool initialized = state->marks[point] != POINT_UNSET;
    if (initialized) state_gather(state, state->committed, point, history);
    for (size_t i = 0; i < values; i++) {
      uint64_t word = 0;
      if (initialized) memcpy(&word, history + i, WORD);
      at = put(at, word);
    }
  }
  put(at, hash(bytes, *size - WORD));
  return SHALE_SUCCESS;
}

static shale_status load_points(const unsigned char *words, uint64_t values, shale_state *state) {
  REQUIRE(values == state->material.history_size, SHALE_ERROR_FORMAT,
          "the saved history does not fit its material; has a law of your own changed?");
  for (size_t point = 0; point < state->count; point++) {
    double history[MAX_HISTORY];
    uint64_t any = 0;
    for (size_t i = 0; i < values; i++) {
      const uint64_t word = take(words, point * values + i);
      memcpy(history + i, &word, WORD);
      any |= word;
    }
    if (!any) continue;
    REQUIRE(!history_check(&state->material, history), SHALE_ERROR_FORMAT, "saved point %zu: %s",
            point, shale_last_error());
    state_store(state, history, point);
  }
  return SHALE_SUCCESS;
}

shale_status shale_state_load(const void *bytes, size_t size, shale_state **state) {
  REQUIRE_GIVEN(state);
  *state = NULL;
  REQUIRE_GIVEN(bytes);
  const unsigned char *start = bytes;
  REQUIRE(size >= HEADER + WORD && !memcmp(start, MAGIC, WORD), SHALE_ERROR_FORMAT,
          "these bytes are not a saved state, or only the start of one");
  REQUIRE(take(start, 1) == FORMAT_VERSION, SHALE_ERROR_FORMAT,
          "the saved state has format version %llu; this release reads version %d",
          (unsigned long long)take(start, 1), FORMAT_VERSION);
  REQUIRE(take(start + size - WORD, 0) == hash(start, size - WORD), SHALE_ERROR_FORMAT,
          "the saved state is damaged or cut short: its checksum is wrong");
  const uint64_t count = take(start, 2), values = take(start, 3), text = take(start, 4);
  const size_t body = size - HEADER - WORD;
  REQUIRE(text > 0 && text <= body && !start[HEADER + text - 1] && values > 0 &&
              values <= MAX_HISTORY && count <= body && count * values * WORD == body - text,
          SHALE_ERROR_FORMAT, "the saved state is damaged: its sizes do not add up");
  shale_material *material;
  REQUIRE(!shale_material_parse((const char *)start + HEADER, &material), SHALE_ERROR_FORMAT,
          "the saved material cannot be read: %s", shale_last_error());
  shale_status status = shale_state_create(material, count, state);
  shale_material_destroy(material);
  if (!status) status = load_points(start + HEADER + text, values, *state);
  if (status) {
    shale_state_destroy(*state);
    *state = NULL;
  }
  return status;
}
