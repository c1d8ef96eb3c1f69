#include "common/timing.h"

#include "common/ranks.h"

#include <deal.II/base/timer.h>

#include <iostream>
#include <optional>
#include <sys/resource.h>

namespace borehole {
namespace {
std::optional<TimerOutput> timer;
double start = 0;
std::size_t solves = 0;
} // namespace

void start_timing() {
  timer.emplace(std::cout, TimerOutput::never, TimerOutput::wall_times);
  start = wall_seconds();
}

void count_solve() { ++solves; }

Timed::Timed(const char *name) : task(name) {
  if (timer) timer->enter_subsection(task);
}

Timed::~Timed() {
  if (timer) timer->leave_subsection(task);
}

void print_timing_table() {
  const double total = wall_seconds() - start;
  const auto calls = timer->get_summary_data(TimerOutput::n_calls);
  double other = total;
  say("\n%-24s %9s %9s %6s", "Task, on the first rank", "calls", "seconds", "share");
  for (const auto &[task, seconds] : timer->get_summary_data(TimerOutput::total_wall_time)) {
    say("%-24s %9.0f %9.3f %5.1f%%", task.c_str(), calls.at(task), seconds, 100 * seconds / total);
    other -= seconds;
  }
  say("%-24s %9s %9.3f %5.1f%%", "other", "", other, 100 * other / total);
  say("%-24s %9s %9.3f", "total", "", total);
  say("%-24s %9zu", "nonlinear solves", solves);
  timer.reset(); // while MPI is still there

  rusage usage{};
  getrusage(RUSAGE_SELF, &usage);
  const double gigabytes = static_cast<double>(usage.ru_maxrss) * 1024 / 1e9;
  say("Peak memory: %.3f GB in all, %.3f GB on one rank", MPI::sum(gigabytes, MPI_COMM_WORLD),
      MPI::max(gigabytes, MPI_COMM_WORLD));
}

} // namespace borehole
