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

bool protocol_has_constant_rate(const protocol *test) {
  const stage *recorded = test->stages + test->first_recorded;
  return test->first_recorded + 1 == test->stage_count && recorded->axial.by == CONTROL_STRAIN &&
         recorded->axial.target != 0 && recorded->duration > 0;
}
