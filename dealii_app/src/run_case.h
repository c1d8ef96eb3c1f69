// One case from its input to its last row. Collective.
#pragma once

#include "output/report.h"

// Makes SIGINT and SIGTERM end the run after the present step, with a checkpoint.
void catch_signals();

// Fills run.results, and run.failed if the solution could not go on. Throws Stop for bad input,
// output that cannot be written, and a signal.
void run_case(const char *input_file, const study_case &where, bool resume, Case &run);
