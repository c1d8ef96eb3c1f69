#include "solve/step_error.h"

namespace borehole {
namespace {

// Errors count against at least this share of the model's width, or a start from rest could never
// be accurate.
constexpr double least_displacement = 1e-6;

// A pressure's error peaks in single nodes, and smooths itself out in later steps.
constexpr double looser_pressure = 3;

// An excess pressure that has drained away still counts against a share of the loads that raised
// it.
double least_pressure(const Settings &settings) {
  constexpr double share = 0.25;
  constexpr double at_rest = 1e-4; // of the in-situ stress, where nothing loads the rock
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

struct Deviations {
  Fields gap, bend;
};

Deviations deviations_of(const StepStates &step) {
  Deviations found{step.end.solution, step.end.solution};
  found.gap -= step.whole.solution;
  found.bend.add(1, step.start.solution, -2, step.middle.solution);
  found.bend /= 2;
  return found;
}

// Creep that slows down forgets an error, and creep that speeds up, as before it localises, makes
// one grow. The pace is the movement in the second half over that in the first.
double weight_for_pace(const Layout &layout, const StepStates &step) {
  constexpr double slowing = 0.9, quickening = 1.05; // paces, between which the weight is linear
  constexpr double if_slowing = 0.5, if_quickening = 4;
  const auto movement = [&](const Model::State &from, const Model::State &to) {
    Field change = to.solution.block(displacement_block);
    return layout.largest(change -= from.solution.block(displacement_block));
  };
  const double first = movement(step.start, step.middle), second = movement(step.middle, step.end);
  const double pace = first > 0 ? std::clamp(second / first, slowing, quickening) : quickening;
  return if_slowing + (if_quickening - if_slowing) * (pace - slowing) / (quickening - slowing);
}

double displacement_error(const Layout &layout, const StepStates &step, const Deviations &off) {
  const auto largest = [&](const Fields &fields) {
    return layout.largest(fields.block(displacement_block));
  };
  const double width = layout.high[0] - layout.low[0];
  return weight_for_pace(layout, step) * std::max(largest(off.gap), largest(off.bend)) /
         std::max({least_displacement * width, largest(step.start.solution),
                   largest(step.end.solution)});
}

double contact_pressure_error(const StepStates &step, double least_size) {
  const double at_end = step.end.contacts.mean_pressure();
  const double gap = at_end - step.whole.contacts.mean_pressure();
  const double bend =
      (step.start.contacts.mean_pressure() + at_end) / 2 - step.middle.contacts.mean_pressure();
  return std::max(std::abs(gap), std::abs(bend)) / std::max(least_size, at_end);
}

double pore_pressure_error(const StepStates &step, const Deviations &off, double least_size) {
  const auto largest = [](const Fields &fields) {
    return fields.block(pressure_block).linfty_norm();
  };
  // Each node that meets the pipe puts a kink into its own pore pressure.
  const bool is_settling = step.end.contacts.fraction() > 0 && step.start.contacts.fraction() < 1;
  return std::max(largest(off.gap), is_settling ? 0 : largest(off.bend)) /
         std::max({least_size, largest(step.start.solution), largest(step.end.solution)});
}

} // namespace

double step_error(const Model &model, const StepStates &step) {
  const Deviations off = deviations_of(step);
  const double least_size = least_pressure(model.settings);
  double in_pressure = contact_pressure_error(step, least_size);
  if (model.flow) in_pressure = std::max(in_pressure, pore_pressure_error(step, off, least_size));
  return std::max(displacement_error(model.layout, step, off), in_pressure / looser_pressure);
}

} // namespace borehole
