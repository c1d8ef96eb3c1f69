// Between a Case and its outcome in the study, which is all that passes from process to process.
#pragma once

#include "output/case.h"

namespace borehole {

// The file that holds the case's curves: the closure, or else the mud window.
const char *curves_file(const Case &run);

void record_outcome(const Case &run, study_case &where);

// Those of --check, as findings.
void add_estimates(const Case &run, study_case &where);

// What the study's report needs of a case that ran elsewhere.
void recall_outcome(const study_case &where, bool with_curves, Case &run);

} // namespace borehole
