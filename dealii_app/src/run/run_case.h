// One case with its files, its messages and its checkpoints.
#pragma once

#include "common/ranks.h"
#include "output/report.h"

namespace borehole {

struct RunOptions {
  const char *input_file;
  bool resume, check;
  bool is_one_of_many; // a case that cannot be set up, or that throws, then fails alone
};

// Collective. Fills in the case. Throws Stop for bad input, output that cannot be written, and a
// signal.
void run_case(const RunOptions &options, const study_case &where, MPI_Comm ranks, Case &run);

} // namespace borehole
