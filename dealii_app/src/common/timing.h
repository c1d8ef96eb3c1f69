// Where the time goes, for --timing.
#pragma once

namespace borehole {

// Until this is called nothing is measured, as deal.II's timers would slow small cases.
void start_timing();

// Charges the time of its scope to a task. Scopes do not nest.
class Timed {
public:
  explicit Timed(const char *name);
  Timed(const Timed &) = delete;
  Timed &operator=(const Timed &) = delete;
  ~Timed();

private:
  const char *task;
};

// Each time that a step, or a try at one, goes to Newton's method.
void count_solve();

// Collective.
void print_timing_table();

} // namespace borehole
