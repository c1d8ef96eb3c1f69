// Where the time goes, for --timing.
#pragma once

enum class Task {
  setup,
  material,
  tangent_product,
  assembly,
  preconditioner_setup,
  preconditioner,
  krylov,
  measuring,
  output,
  checkpoint,
  count
};

// Charges the time of its scope to a task, less that of the scopes within it.
class Timed {
public:
  explicit Timed(Task task);
  Timed(const Timed &) = delete;
  Timed &operator=(const Timed &) = delete;
  ~Timed();

private:
  Task outer;
};

// Collective.
void print_timing_table();
