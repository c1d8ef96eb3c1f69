#include "solve/stepper.h"

#include "common/text.h"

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

// Errors count against at least this share of the model's width, or a start from rest could never
// be accurate.
constexpr double least_displacement = 1e-6;

// The pressure's error peaks in single nodes, and smooths itself out in later steps.
constexpr double looser_pressure = 5;

// An excess pressure that has drained away still counts against a share of the loads that raised
// it.
double least_pressure(const Settings &settings) {
  constexpr double share = 0.25, at_rest = 1e-4;
  const Ground &ground = settings.ground;
  double load = at_rest * std::max(ground.largest_stress, 1.0);
  for (const BoundaryCondition &boundary : settings.boundaries) {
    for (const double pressure : boundary.load.pressure.y)
      load = std::max({load, std::abs(pressure - ground.largest_stress),
                       std::abs(pressure - ground.least_stress)});
    for (const double pressure : boundary.pore_pressure.pressure.y)
      load = std::max(load, std::abs(pressure - ground.pore_pressure({})));
  }
  return share * load;
}

} // namespace

Stepper::Stepper(Model &equations)
    : plan(equations.settings), model(equations), newton(equations),
      increment(equations.layout.zero_fields()) {
  progress.increments = {increment, increment};
}

bool Stepper::drill() {
  progress.solves.clear();
  return cover([](double /*from*/, double to) { return Target{0, 0, to, /*opening=*/0}; });
}

bool Stepper::advance() {
  progress.solves.clear();
  if (!set_pipe_if_due()) return false;
  if (model.flow && plan.is_automatic() && progress.time == 0 && !open_drains()) return false;
  if (plan.is_corner(progress.time)) progress.durations = {};
  if (plan.is_automatic()) return advance_automatically();
  const double start = progress.time, end = plan.next_end(start);
  return cover([=](double from, double to) {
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
  return cover([](double from, double to) { return Target{0, 0, 1, (to - from) / (1 - from)}; });
}

// The guess continues the last step's rate, and over equal steps its change too. Where steps grow,
// creep is slowing by as much, so the guess does not grow with them.
bool Stepper::solve(const Target &target, bool patient) {
  const auto [last, earlier] = progress.durations;
  const bool equal_steps =
      earlier > 0 && std::abs(last - target.dt) + std::abs(earlier - target.dt) < 1e-6 * target.dt;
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

// Commits a step as part of the results.
void Stepper::accept(const Target &target) {
  progress.solves.emplace_back(target.time, newton.iterations);
  const double touching = model.casing.contact_fraction();
  const bool first = touching > 0 && std::isnan(progress.first_contact);
  const bool sealed = touching == 1 && std::isnan(progress.annulus_closed);
  if (first || sealed) {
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

// Bisects the step for the moment at which this share of the wall touches.
double Stepper::time_of_contact(const Target &target, double fraction) {
  double low = 0, high = target.dt;
  for (int i = 0; i < max_bisections && high - low > contact_precision * target.time; ++i) {
    const double middle = (low + high) / 2;
    if (!solve({progress.time + middle, middle})) break;
    (model.casing.contact_fraction() >= fraction ? high : low) = middle;
  }
  return progress.time + (low + high) / 2;
}

// Goes from share 0 to share 1 of a step, in pieces if need be.
bool Stepper::cover(const std::function<Target(double, double)> &target_between) {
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
  const Rock::History history = model.rock.history();
  const Fields solution = model.solution;
  const Progress start = progress;
  for (int failures = 0, attempts = 1;; ++attempts) {
    const double end = plan.next_end(start.time), dt = end - start.time;
    const bool sudden = dt < sudden_step * start.time || attempts > max_attempts;
    const std::optional<double> error = doubled_step(end, history, failures > 0);
    if (error) plan.adapt(dt, sudden ? 0 : *error);
    if (error && (sudden || plan.accepts(*error))) return true;
    progress = start;
    model.solution = solution;
    model.rock.restore(history);
    if (error) continue;
    plan.shorten(dt);
    progress.durations = {};
    ++cuts;
    if (collapses >= max_collapses) return false;
    if (++failures == max_failed_steps || plan.length < shortest_step * start.time) {
      failure += formatted(", although the step was cut %d times", failures);
      return false;
    }
  }
}

// Takes the step whole and in two halves. Their difference measures the error of the halves, and
// adding it once more cancels the first order of that error. Returns the error, or nothing if a
// solve failed; either way the state has moved on.
std::optional<double> Stepper::doubled_step(double end, const Rock::History &history,
                                            bool patient) {
  const double dt = end - progress.time;
  const Fields start = model.solution;
  const bool was_closed = !std::isnan(progress.annulus_closed);
  if (!solve({end, dt}, patient)) return {};
  commit({end, dt});
  const Fields whole = model.solution;
  const Rock::History whole_history = model.rock.history();
  const double touching = model.casing.contact_fraction();

  model.solution = start;
  model.rock.restore(history);
  for (const double stop : {progress.time + dt / 2, end}) {
    if (!solve({stop, dt / 2}, patient)) return {};
    accept({stop, dt / 2});
  }
  const double error = error_of(start, whole, was_closed);
  // Across a change of contact, or a sudden collapse, extrapolation would overshoot.
  if (touching == model.casing.contact_fraction() && plan.accepts(error)) {
    model.solution.sadd(2, -1, whole);
    model.rock.extrapolate(whole_history);
  }
  return error;
}

// The largest gap between the whole step and the two halves, or between the middle and a straight
// line, over the size of that field.
double Stepper::error_of(const Fields &start, const Fields &whole, bool was_closed) const {
  const Layout &layout = model.layout;
  // Each node that meets the pipe puts a kink into its own pore pressure.
  const bool is_settling = model.casing.contact_fraction() > 0 && !was_closed;
  const auto error_in = [&](unsigned block, double least_size) {
    const auto size_of = [&](const Field &field) {
      return block == displacement_block ? layout.largest(field) : field.linfty_norm();
    };
    const auto distance = [&](const Fields &a, const Fields &b) {
      Field difference = a.block(block);
      return size_of(difference -= b.block(block));
    };
    const double bend = distance(progress.increments[0], progress.increments[1]) / 2;
    const double gap = std::max(distance(model.solution, whole),
                                block == pressure_block && is_settling ? 0 : bend);
    return gap / std::max({least_size, size_of(model.solution.block(block)),
                           size_of(start.block(block))});
  };
  const double error =
      error_in(displacement_block, least_displacement * (layout.high[0] - layout.low[0]));
  if (!model.flow) return error;
  return std::max(error,
                  error_in(pressure_block, least_pressure(model.settings)) / looser_pressure);
}

} // namespace borehole
