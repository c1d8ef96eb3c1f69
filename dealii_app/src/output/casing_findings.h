// What a run says of the pipe and of the barrier around it. Without a casing there are no words.
#pragma once

#include "output/case.h"

namespace borehole {

// From when the barrier holds its pressure to the end of the results. NaN if it does not, or if no
// such pressure is given.
double barrier_time(const Settings &settings, const Results &results);

// Clauses for the verdict, each with a leading semicolon.
std::string casing_verdict(const Case &run);

// A sentence each on the contact, the pipe and the barrier.
std::vector<std::string> casing_summary(const Case &run);

std::vector<std::string> casing_warnings(const Case &run);

} // namespace borehole
