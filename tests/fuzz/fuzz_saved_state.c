/* Any bytes as a saved state, as they are and with the checksum mended to get past it. */
#include "fuzz.h"

#include <math.h>
#include <shale/shale.h>
#include <string.h>

static void load_and_step(const uint8_t *bytes, size_t count) {
  shale_state *state;
  if (shale_state_load(bytes, count, &state)) {
    EXPECT(!state && *shale_last_error());
    return;
  }
  const double strain[6] = {1e-4, -2e-4, 0, 0, 3e-4, 0};
  double stress[6], tangent[36];
  for (size_t point = 0; point < shale_state_count(state); point++)
    if (!shale_state_update(state, point, 1, strain, 1, stress, tangent))
      for (int i = 0; i < 6; i++) EXPECT(isfinite(stress[i]));
  shale_state_commit(state);
  shale_state_destroy(state);
}

int LLVMFuzzerTestOneInput(const uint8_t *bytes, size_t count) {
  load_and_step(bytes, count);
  uint8_t *mended = count >= 8 ? malloc(count) : NULL;
  if (!mended) return 0;
  uint64_t hash = 0xcbf29ce484222325;
  for (size_t i = 0; i < count - 8; i++) hash = (hash ^ (mended[i] = bytes[i])) * 0x100000001b3;
  for (size_t i = 0; i < 8; i++) mended[count - 8 + i] = (uint8_t)(hash >> 8 * i);
  load_and_step(mended, count);
  free(mended);
  return 0;
}
