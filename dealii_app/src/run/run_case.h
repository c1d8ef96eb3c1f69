// One case with its files, its messages and its checkpoints.
#pragma once

#include "common/ranks.h"
#include "output/report.h"

namespace borehole {

// Makes SIGINT and SIGTERM end the run after the present step, with a checkpoint.
void catch_signals();

// Collective. Fills run.results, and run.failed if the solution could not go on. Throws Stop for
// bad input, output that cannot be written, and a signal.
void run_case(const char *input_file, const study_case &where, bool resume, MPI_Comm ranks,
              Case &run);

} // namespace borehole
