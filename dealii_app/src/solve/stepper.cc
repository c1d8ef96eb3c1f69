#include "solve/stepper.h"

#include "common/text.h"
#include "solve/step_error.h"

namespace borehole {
namespace {

// A fixed step that fails is taken in pieces, down to this share of it.
constexpr double smallest_piece = 1.0 / 4096;
constexpr double patient_piece = 1.0 / 8; // from here on, cutting alone is unlikely to help
constexpr int max_failed_pieces = 60;

// An automatic step gives up after so many failures, or at this share of the time so far.
constexpr int max_failed_steps = 10;
constexpr double shortest_step = 1e-10;
// No step is short enough for a sudden collapse. It is taken as it comes at this share of the time
// so far, or after so many attempts.
constexpr double sudden_step = 1e-6;
constexpr int max_attempts = 20;

// A step that collapses the hole may only have been too long. But shorter and shorter ones would
// just follow a real collapse into states that mean nothing.
constexpr int max_collapses = 3;

// The time of contact is bisected to this share of itself, in at most so many solves.
constexpr double contact_precision = 1e-4;
constexpr int max_bisections = 12;
constexpr double any_contact = 1e-12; // as a share of the wall

// Steps that differ by less than this share are equal.
constexpr double step_rounding = 1e-6;

} // namespace

Stepper::Stepper(Model &equations)
    : plan(equations.settings), model(equations), newton(equations),
      increment(equations.layout.zero_fields()) {
  progress.increments = {increment, increment};
}

bool Stepper::drill() {
  progress.solves.clear();
  return take_in_pieces([](double /*from*/, double to) { return Target{0, 0, to, /*opening=*/0}; });
}

bool Stepper::advance() {
  if (next_row) {
    go_to(*std::exchange(next_row, std::nullopt));
    return true;
  }
  progress.solves.clear();
  if (!set_pipe_if_due()) return false;
  if (model.flow && plan.is_automatic() && progress.time == 0 && !open_drains()) return false;
  if (plan.is_corner(progress.time)) progress.durations = {}; // the past is no guide from here
  if (plan.is_automatic()) return advance_automatically();
  const double start = progress.time, end = plan.next_end(start);
  return take_in_pieces([=](double from, double to) {
    return Target{to == 1 ? end : start + to * (end - start), (to - from) * (end - start)};
  });
}

bool Stepper::set_pipe_if_due() {
  const std::optional<CasingSettings> &pipe = model.settings.casing;
  if (!pipe || model.casing.is_set() || is_before(progress.time, pipe->setting_time.value_or(0)))
    return true;
  pipe_is_stuck = !model.casing.set(model.displacement());
  if (pipe_is_stuck) failure = "the hole has closed too far for the pipe to be set";
  return !pipe_is_stuck;
}

// A drained boundary takes its pressure just after time 0. No step is short enough to follow that
// jump, so it is an instant step of its own.
bool Stepper::open_drains() {
  return take_in_pieces([](double from, double to) {
    return Target{0, 0, 1, (to - from) / (1 - from)};
  });
}

// The guess continues the last step's rate, and over equal steps its change too. Where steps grow,
// creep is slowing by as much, so the guess does not grow with them.
bool Stepper::solve(const Target &target, bool patient) {
  const auto [last, earlier] = progress.durations;
  const bool equal_steps =
      earlier > 0 &&
      std::abs(last - target.dt) + std::abs(earlier - target.dt) < step_rounding * target.dt;
  increment = progress.increments[0];
  if (equal_steps)
    increment.sadd(2, -1, progress.increments[1]);
  else
    increment *= last > 0 ? std::min(target.dt / last, 1.0) : 0;
  if (!newton.solve(target, increment, patient)) {
    failure = newton.failure;
    return false;
  }
  if (!model.would_collapse(increment)) return true;
  failure = "the displacement would exceed the size of the opening";
  ++collapses;
  collapsed_at = target;
  return false;
}

void Stepper::commit(const Target &target) {
  model.commit(increment);
  progress.increments[1].swap(progress.increments[0]);
  progress.increments[0] = increment;
  progress.durations = {target.dt, progress.durations[0]};
}

void Stepper::accept(const Target &target) {
  AssertThrow(target.dt >= 0 && target.time >= progress.time, ExcMessage("time cannot run back"));
  progress.solves.emplace_back(target.time, newton.iterations);
  const double touching = model.casing.contact_fraction();
  const bool first = touching > 0 && std::isnan(progress.first_contact);
  const bool sealed = touching == 1 && std::isnan(progress.annulus_closed);
  if (first || sealed) { // the search overwrites the trial, which is then taken again
    const Fields kept = increment;
    if (first) progress.first_contact = time_of_contact(target, any_contact);
    if (sealed) progress.annulus_closed = time_of_contact(target, 1);
    increment = kept;
    newton.restore(target, increment);
  }
  commit(target);
  progress.time = target.time;
  if (target.time >= collapsed_at.time && target.drilled >= collapsed_at.drilled) collapses = 0;
}

double Stepper::time_of_contact(const Target &target, double fraction) {
  double low = 0, high = target.dt;
  for (int i = 0; i < max_bisections && high - low > contact_precision * target.time; ++i) {
    const double middle = (low + high) / 2;
    if (!solve({progress.time + middle, middle})) break;
    (model.casing.contact_fraction() >= fraction ? high : low) = middle;
  }
  return progress.time + (low + high) / 2;
}

bool Stepper::take_in_pieces(const std::function<Target(double, double)> &target_between) {
  double done = 0, piece = 1;
  for (int failures = 0; done < 1;) {
    const double next = std::min(done + piece, 1.0);
    const Target target = target_between(done, next);
    if (solve(target, piece <= patient_piece)) {
      accept(target);
      piece = 2 * (next - done);
      done = next;
      continue;
    }
    piece = (next - done) / 2;
    progress.durations = {};
    ++cuts;
    if (collapses >= max_collapses) return false;
    if (++failures > max_failed_pieces || piece < smallest_piece) {
      failure +=
          formatted(", %.3g %% into the step, although it was cut %d times", 100 * done, failures);
      return false;
    }
  }
  return true;
}

bool Stepper::advance_automatically() {
  const Row start{model.state(), progress};
  const double time = progress.time;
  for (int failures = 0, attempts = 1;; ++attempts) {
    const double end = plan.next_end(time), dt = end - time;
    const bool sudden = dt < sudden_step * time || attempts > max_attempts;
    std::optional<DoubledStep> step = try_doubled(end, start.state, failures > 0);
    if (step) {
      const double error =
          step_error(model, {start.state, step->whole, step->middle.state, step->end.state});
      plan.adapt(dt, sudden ? 0 : error);
      if (sudden || plan.accepts(error)) {
        keep(std::move(*step), plan.accepts(error));
        return true;
      }
    }
    go_to(start);
    if (step) continue; // it was solved, but too inexactly, and the plan has a shorter one
    plan.shorten(dt);
    progress.durations = {};
    ++cuts;
    if (collapses >= max_collapses) return false;
    if (++failures == max_failed_steps || plan.length < shortest_step * time) {
      failure += formatted(", although the step was cut %d times", failures);
      return false;
    }
  }
}

std::optional<Stepper::DoubledStep> Stepper::try_doubled(double end, const Model::State &start,
                                                         bool patient) {
  const double dt = end - progress.time;
  if (!solve({end, dt}, patient)) return {};
  commit({end, dt});
  Model::State whole = model.state();
  model.restore(start);

  const Target first{progress.time + dt / 2, dt / 2}, second{end, dt / 2};
  if (!solve(first, patient)) return {};
  accept(first);
  Row middle{model.state(), progress};
  progress.solves.clear();
  if (!solve(second, patient)) return {};
  accept(second);
  return DoubledStep{std::move(whole), std::move(middle), {model.state(), progress}};
}

// The halves differ from the whole step by their own error, of which the middle has half. Taking
// that away leaves both rows of second order. Across a change of contact, or a sudden collapse, it
// would overshoot.
void Stepper::keep(DoubledStep step, bool is_smooth) {
  if (is_smooth && step.whole.contacts.fraction() == step.end.state.contacts.fraction()) {
    if (step.middle.state.contacts.fraction() == step.end.state.contacts.fraction())
      step.middle.state.correct(0.5, step.end.state, step.whole);
    step.end.state.correct(1, step.end.state, step.whole);
  }
  go_to(std::move(step.middle));
  next_row = std::move(step.end);
}

void Stepper::go_to(Row row) {
  model.restore(std::move(row.state));
  progress = std::move(row.progress);
}

} // namespace borehole
