// All the cases of an input file, and their report.
#pragma once

#include "output/case.h"

namespace borehole {

struct StudyOptions {
  const command_line &line;
  bool resume, check;
};

// Collective over all ranks. `cases` have their settings. Returns the exit status, or throws Stop.
int run_study(const StudyOptions &options, study &runs, std::vector<Case> &cases);

} // namespace borehole
