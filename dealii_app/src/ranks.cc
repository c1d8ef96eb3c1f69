#include "ranks.h"

#define OMPI_SKIP_MPICXX
#include <mpi.h>
#include <numeric>

namespace ranks {

int own() {
  int rank = 0;
  MPI_Comm_rank(MPI_COMM_WORLD, &rank);
  return rank;
}

int count() {
  int size = 1;
  MPI_Comm_size(MPI_COMM_WORLD, &size);
  return size;
}

double sum(double value) {
  MPI_Allreduce(MPI_IN_PLACE, &value, 1, MPI_DOUBLE, MPI_SUM, MPI_COMM_WORLD);
  return value;
}

double max(double value) {
  MPI_Allreduce(MPI_IN_PLACE, &value, 1, MPI_DOUBLE, MPI_MAX, MPI_COMM_WORLD);
  return value;
}

void sum(Vector &values) {
  MPI_Allreduce(MPI_IN_PLACE, values.data(), static_cast<int>(values.size()), MPI_DOUBLE, MPI_SUM,
                MPI_COMM_WORLD);
}

Vector join(const Vector &values) {
  const int size = static_cast<int>(values.size());
  std::vector<int> sizes(count()), starts(count() + 1);
  MPI_Allgather(&size, 1, MPI_INT, sizes.data(), 1, MPI_INT, MPI_COMM_WORLD);
  std::partial_sum(sizes.begin(), sizes.end(), starts.begin() + 1);
  Vector joined(starts.back());
  MPI_Allgatherv(values.data(), size, MPI_DOUBLE, joined.data(), sizes.data(), starts.data(),
                 MPI_DOUBLE, MPI_COMM_WORLD);
  return joined;
}

void stop_if_any(const std::string &complaint, int status) {
  const double speaker = min(complaint.empty() ? count() : own());
  if (speaker == count()) return;
  const Vector letters =
      join(speaker == own() ? Vector(complaint.begin(), complaint.end()) : Vector());
  throw Stop(std::string(letters.begin(), letters.end()), status);
}

void require(bool succeeded) {
  if (!all(succeeded)) throw Stop("");
}

} // namespace ranks
