#include "common/ranks.h"

namespace borehole {

std::vector<double> joined(const std::vector<double> &values, MPI_Comm ranks) {
  std::vector<double> all;
  for (const std::vector<double> &part : MPI::all_gather(ranks, values))
    all.insert(all.end(), part.begin(), part.end());
  return all;
}

std::string first_message(const std::string &message, MPI_Comm ranks) {
  if (on_all_ranks(message.empty(), ranks)) return "";
  for (const std::vector<char> &each :
       MPI::all_gather(ranks, std::vector<char>(message.begin(), message.end())))
    if (!each.empty()) return {each.begin(), each.end()};
  return "";
}

void stop_if_any(const std::string &complaint, MPI_Comm ranks, int status) {
  const std::string first = first_message(complaint, ranks);
  if (!first.empty()) throw Stop(first, status);
}

void require_everywhere(bool succeeded, MPI_Comm ranks) {
  if (!on_all_ranks(succeeded, ranks)) throw Stop("");
}

} // namespace borehole
