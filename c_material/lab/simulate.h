/* Takes a sample through a protocol. Free a trace with table_free on its rows. */
#ifndef SHALE_LAB_SIMULATE_H
#define SHALE_LAB_SIMULATE_H

#include "lab/protocol.h"
#include "lab/trace.h"
#include <shale/shale.h>

/* With the stages' own Steps, and elsewhere to the protocol's tolerance. */
trace simulate(const shale_material *material, const protocol *test, bool with_history);

/* With the steps of a complete earlier trace, so that results vary smoothly with the material. */
trace simulate_on(const shale_material *material, const protocol *test, const trace *grid);

/* A few steps a stage, crowded at its start, that suit any material roughly. */
trace rough_grid(const protocol *test);

/* `fineness` times as many, or a stage's own Steps. On this grid a material cuts the steps that are
 * too long for it, each is solved only as well as its length merits, and the result is of second
 * order. */
trace quick_grid(const protocol *test, double fineness);

/* Why the test ended early, with the time and the load. Free the result. */
char *describe_end(const trace *result, const protocol *test);

#endif
