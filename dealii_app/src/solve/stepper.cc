#include "solve/stepper.h"

#include "ranks.h"

#include <algorithm>

Stepper::Stepper(const Settings &input, Equilibrium &equilibrium, Results &record)
    : plan(input), settings(input), model(equilibrium), results(record) {}

// Bisects the step for the moment at which this share of the wall, or any at all, touches.
double Stepper::time_of_contact(const Target &target, double fraction) {
  double low = 0, high = target.dt;
  for (int halving = 0; halving < 12 && high - low > 1e-4 * target.time; ++halving) {
    const double middle = (low + high) / 2;
    if (!model.solve({time + middle, middle})) break;
    (model.casing.contact_fraction() >= fraction ? high : low) = middle;
  }
  return time + (low + high) / 2;
}

void Stepper::accept(const Target &target) {
  for (std::size_t i = 0; i < model.iterations.size(); ++i)
    results.newton.add({target.time, static_cast<double>(i), model.iterations[i].residual,
                        static_cast<double>(model.iterations[i].linear_iterations)});
  newton_iterations += static_cast<unsigned>(model.iterations.size() - 1);
  const double touching = settings.casing ? model.casing.contact_fraction() : 0;
  const bool first = touching > 0 && std::isnan(results.first_contact);
  const bool sealed = touching == 1 && std::isnan(results.annulus_closed);
  if (first || sealed) {
    const Vector kept = model.trial();
    if (first) results.first_contact = time_of_contact(target, 1e-12);
    if (sealed) results.annulus_closed = time_of_contact(target, 1);
    model.restore_trial(target, kept);
  }
  model.commit(target.dt);
  time = target.time;
}

// Goes from share 0 to share 1 of a step, in pieces if need be.
template <typename Along>
bool Stepper::cover(Along target_between) {
  constexpr double smallest = 1.0 / 4096;
  double done = 0, piece = 1;
  for (int failures = 0; done < 1;) {
    const double next = std::min(done + piece, 1.0);
    const Target target = target_between(done, next);
    if (model.solve(target, piece <= 1.0 / 8)) {
      accept(target);
      piece = 2 * (next - done);
      done = next;
    } else {
      piece = (next - done) / 2;
      model.motion.steps = {};
      ++results.cuts;
      if (piece < smallest || ++failures > 60) {
        model.failure += formatted(", %.3g %% into the step, although it was cut %d times",
                                   100 * done, failures + 1);
        return false;
      }
    }
  }
  return true;
}

bool Stepper::drill() {
  newton_iterations = 0;
  return cover([](double /*from*/, double to) { return Target{0, 0, to}; });
}

// The largest gap between the whole step and the two halves, or between the middle and a straight
// line, over the largest displacement.
double Stepper::error_of(const Vector &start, const Vector &whole) const {
  const Grid &grid = model.grid;
  const Motion &halves = model.motion;
  const auto [low, high] = grid.extent(0);
  double gap = 0, size = 1e-6 * (high - low); // or a start from rest could never be accurate
  for (std::size_t node = 0; node < grid.nodes.size(); ++node) {
    const Point3 end = grid.value(halves.displacement, node);
    gap = std::max(
        {gap, length(end - grid.value(whole, node)),
         length(grid.value(halves.increments[0], node) - grid.value(halves.increments[1], node)) /
             2});
    size = std::max({size, length(end), length(grid.value(start, node))});
  }
  return ranks::max(gap) / ranks::max(size);
}

// Takes the step whole and in two halves. Their difference measures the error of the halves, and
// adding it once more cancels the first order of that error. Returns the error, or nothing if a
// solve failed; either way the state has moved on.
std::optional<double> Stepper::doubled_step(double end, const Vector &history, bool patient) {
  const double dt = end - time;
  Vector &displacement = model.motion.displacement;
  const Vector start = displacement;
  if (!model.solve({end, dt}, patient)) return {};
  model.commit(dt);
  const Vector whole = displacement, whole_history = model.rock.history();
  const double touching = model.casing.contact_fraction();
  displacement = start;
  model.rock.restore(history);
  for (const double stop : {time + dt / 2, end}) {
    if (!model.solve({stop, dt / 2}, patient)) return {};
    accept({stop, dt / 2});
  }
  const double error = error_of(start, whole);
  // Across a change of contact, or a sudden collapse, extrapolation would overshoot.
  if (touching == model.casing.contact_fraction() && plan.accepts(error)) {
    for (std::size_t i = 0; i < whole.size(); ++i) displacement[i] += displacement[i] - whole[i];
    model.rock.extrapolate(whole_history);
  }
  return error;
}

bool Stepper::advance_automatically() {
  const Vector history = model.rock.history();
  const Motion motion = model.motion;
  const auto marks = [&] {
    return std::tie(time, newton_iterations, results.newton.row_count, results.first_contact,
                    results.annulus_closed);
  };
  const std::tuple<double, unsigned, std::size_t, double, double> start = marks();
  for (int failures = 0, attempts = 1;; ++attempts) {
    const double end = plan.next_end(time), dt = end - time;
    // No step is short enough for a sudden collapse, so after a while it is taken as it comes.
    const bool sudden = dt < 1e-6 * time || attempts > 20;
    const std::optional<double> error = doubled_step(end, history, failures > 0);
    if (error) plan.adapt(dt, sudden ? 0 : *error);
    if (error && (sudden || plan.accepts(*error))) return true;
    marks() = start;
    model.motion = motion;
    model.rock.restore(history);
    if (error) continue;
    plan.shorten(dt);
    model.motion.steps = {};
    ++results.cuts;
    if (++failures == 10 || plan.length < 1e-10 * time) {
      model.failure += formatted(", although the step was cut %d times", failures);
      return false;
    }
  }
}

bool Stepper::advance() {
  newton_iterations = 0;
  if (plan.is_corner(time)) model.motion.steps = {};
  if (plan.is_automatic()) return advance_automatically();
  const double start = time, end = plan.next_end(time);
  return cover([=](double from, double to) {
    return Target{to == 1 ? end : start + to * (end - start), (to - from) * (end - start)};
  });
}
