#include "solve/stepper.h"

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

bool Stepper::advance_automatically() {
  for (int failures = 0, rejections = 0;;) {
    const double end = plan.next_end(time);
    const Target target{end, end - time};
    if (!model.solve(target, failures >= 1)) {
      plan.shorten(target.dt);
      model.motion.steps = {};
      ++results.cuts;
      if (++failures < 10 && plan.length > 1e-10 * time) continue;
      model.failure += formatted(", although the step was cut %d times", failures);
      return false;
    }
    // No step is short enough for a sudden collapse, so after a while it is taken as it comes.
    const bool sudden = plan.length < 1e-6 * time || rejections >= 20;
    if (plan.judge(target.dt, sudden ? 0 : model.step_error(target.dt))) {
      accept(target);
      if (sudden) model.motion.steps = {};
      return true;
    }
    ++rejections;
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
