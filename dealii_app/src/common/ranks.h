// What the ranks do together, beyond Utilities::MPI. Every rank must make each of these calls.
#pragma once

#include "common/stop.h"

#include <deal.II/base/mpi.h>

#include <vector>

namespace borehole {
using namespace dealii;
namespace MPI = Utilities::MPI;

inline bool is_first_rank(MPI_Comm ranks) { return MPI::this_mpi_process(ranks) == 0; }
inline bool on_any_rank(bool value, MPI_Comm ranks) {
  return MPI::max(value ? 1U : 0U, ranks) != 0;
}
inline bool on_all_ranks(bool value, MPI_Comm ranks) { return !on_any_rank(!value, ranks); }

// Every rank's values, in the order of the ranks, on every rank.
std::vector<double> joined(const std::vector<double> &values, MPI_Comm ranks);

// The first rank's message that is not empty, on every rank.
std::string first_message(const std::string &message, MPI_Comm ranks);

// Throws Stop on all ranks if any has a complaint.
void stop_if_any(const std::string &complaint, MPI_Comm ranks, int status = EXIT_RUN_FAILED);

// For work that prints its own errors: throws Stop on all ranks if it failed on any.
void require_everywhere(bool succeeded, MPI_Comm ranks);

} // namespace borehole
