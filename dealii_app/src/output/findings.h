// The results of a case in plain words.
#pragma once

#include "output/case.h"

namespace borehole {

// Failures that make the later results meaningless, and limits of the model that were passed.
std::vector<std::string> warnings_of(const Case &run);

// Failures that the model follows, and what this rock cannot do.
std::vector<std::string> findings_of(const Case &run);

// What to try after the solver has failed at this time.
std::string advice_after_failure(const Settings &settings, double time);

std::string verdict_of(const Case &run);

// "0.575 mm", and "0.575 mm ± 0.004 mm" or "0.575 mm, not converged: ...".
std::string value_in_words(const Estimate &estimate, double value, const OutputSettings &units);
std::string accuracy_in_words(const Estimate &estimate, const Case &run);
bool has_converged(const Estimate &estimate);

void print_summary(const Case &run);

} // namespace borehole
