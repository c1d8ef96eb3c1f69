#include "timing.h"

#include "ranks.h"

#include <numeric>
#include <sys/resource.h>

namespace {
constexpr std::size_t slots = static_cast<std::size_t>(Task::count) + 1;
constexpr std::array<const char *, slots> names = {"set-up",
                                                   "material and residual",
                                                   "tangent products",
                                                   "matrix assembly",
                                                   "preconditioner set-up",
                                                   "preconditioner",
                                                   "rest of GMRES",
                                                   "measuring",
                                                   "output",
                                                   "checkpoints",
                                                   "other"};

std::array<double, slots> seconds{};
std::array<long, slots> calls{};
Task current = Task::count;
double since = 0;

Task switch_to(Task task) {
  const double now = wall_seconds();
  if (since > 0) seconds[static_cast<std::size_t>(current)] += now - since;
  since = now;
  std::swap(current, task);
  return task;
}
} // namespace

Timed::Timed(Task task) : outer(switch_to(task)) { ++calls[static_cast<std::size_t>(task)]; }

Timed::~Timed() { switch_to(outer); }

void print_timing_table() {
  switch_to(current);
  const double total = std::accumulate(seconds.begin(), seconds.end(), 0.0);
  say("\n%-24s %9s %9s %6s", "Task, on the first rank", "calls", "seconds", "share");
  for (std::size_t i = 0; i < slots; ++i)
    say("%-24s %9ld %9.3f %5.1f%%", names[i], calls[i], seconds[i], 100 * seconds[i] / total);
  rusage usage{};
  getrusage(RUSAGE_SELF, &usage);
  const double peak = static_cast<double>(usage.ru_maxrss) * 1024 / 1e9;
  say("%-24s %9s %9.3f", "total", "", total);
  say("Peak memory: %.3f GB in all, %.3f GB on one rank", ranks::sum(peak), ranks::max(peak));
}
