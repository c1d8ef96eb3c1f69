// What the ranks do together. Every rank must make each of these calls.
#pragma once

#include "basics.h"

namespace ranks {
int own();
int count();
inline bool is_first() { return own() == 0; }

double sum(double value);
double max(double value);
inline double min(double value) { return -max(-value); }
inline bool all(bool value) { return max(value ? 0 : 1) == 0; }
void sum(Vector &values);

// Every rank's values, in the order of the ranks, on every rank.
Vector join(const Vector &values);

// Throws Stop on all ranks if any has a complaint, with that of the first such rank.
void stop_if_any(const std::string &complaint, int status = EXIT_RUN_FAILED);

// For work that prints its own errors: throws Stop on all ranks if it failed on any.
void require(bool succeeded);
} // namespace ranks
