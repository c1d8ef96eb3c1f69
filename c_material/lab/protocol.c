#include "lab/protocol.h"

#include <stdlib.h>

void protocol_free(protocol *test) { free(test->stages); }

double protocol_span(const protocol *test) {
  double span = 0;
  for (size_t i = test->first_recorded; i < test->stage_count; i++)
    span += test->stages[i].duration;
  return span;
}

bool protocol_controls_strain(const protocol *test) {
  for (const stage *s = test->stages; s < test->stages + test->stage_count; s++)
    if (s->axial.by == CONTROL_STRAIN || s->lateral.by == CONTROL_STRAIN) return true;
  return false;
}
