#include "output/recorder.h"

#include "common/timing.h"

namespace borehole {

template <int dim>
Recorder::Recorder(const Discretization<dim> &discretization, const Model &observed,
                   const std::string &folder, Results &record)
    : model(observed), results(record), outputs{closure_output(observed), failure_output(observed),
                                                newton_output(), wall_output()} {
  if (!model.settings.output.probes.empty())
    outputs.push_back(probe_output(discretization, model.settings));
  if (!folder.empty() && model.settings.output.details)
    outputs.push_back(snapshot_output(discretization));
  if (!folder.empty() && model.settings.output.fields)
    outputs.push_back(field_output(discretization, folder));

  constexpr double radii_shown = 2, share_of_body_shown = 0.55;
  const Vector3 extent = model.layout.high - model.layout.low;
  results.hole = model.wall.hole;
  results.is_section = dim == 2;
  results.radius = model.wall.radius;
  results.window = model.wall.empty() ? share_of_body_shown * std::max(extent[0], extent[1])
                                      : radii_shown * results.radius;
}

bool Recorder::output_is_due(double time) const {
  const TimeSettings &clock = model.settings.time;
  if (time == 0 || !is_before(time, clock.end)) return true;
  if (!clock.outputs.empty()) return holds_time(clock.outputs, time);
  if (!clock.step) {
    // Automatic steps crowd where things happen, so there it goes by rows, ever more sparsely.
    constexpr double first_spacing = 4, spacing_growth = 0.25;
    const double mean_spacing = first_spacing + spacing_growth * results.outputs;
    return static_cast<double>(results.closure.row_count + 1) > results.outputs * mean_spacing;
  }
  constexpr double rounding = 1e-9;
  const auto tenth = [&](double at) { return std::floor(10 * at / clock.end + rounding); };
  return tenth(time) > tenth(results.closure.last(column::time));
}

void Recorder::record(const Moment &now) {
  const Timed timed(now.is_output_time ? "output" : "measuring");
  for (const Output &output : outputs) output(now, results);
  if (now.is_output_time) ++results.outputs;
}

void Recorder::record_row(const WallRock &wall_rock, const Stepper &stepper) {
  const bool is_due = output_is_due(stepper.progress.time);
  record({model, wall_rock, stepper.progress, true, is_due, stepper.is_finished()});
  results.cuts = stepper.cuts;
  last_output = is_due ? stepper.progress.time : last_output;
}

void Recorder::record_last_state(const WallRock &wall_rock, const Stepper &stepper) {
  results.cuts = stepper.cuts;
  if (!results.closure.empty())
    record({model, wall_rock, stepper.progress, false, stepper.progress.time > last_output, true});
}

template Recorder::Recorder(const Discretization<2> &, const Model &, const std::string &,
                            Results &);
template Recorder::Recorder(const Discretization<3> &, const Model &, const std::string &,
                            Results &);

} // namespace borehole
