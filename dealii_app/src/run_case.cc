#include "run_case.h"

#include "output/checkpoint.h"
#include "output/recorder.h"
#include "ranks.h"
#include "timing.h"

extern "C" {
#include "report/page.h"
}

#include <algorithm>
#include <csignal>

namespace {

volatile std::sig_atomic_t received_signal = 0;

extern "C" void note_signal(int number) { received_signal = number; }

std::unique_ptr<Equilibrium> set_up(const Settings &settings) {
  const Timed timed(Task::setup);
  return std::make_unique<Equilibrium>(settings);
}

std::string underbalance_warning(const Settings &settings) {
  const double pore = settings.ground.pore_pressure({});
  for (const Boundary &boundary : settings.boundaries) {
    const Vector &mud = boundary.load.pressure.y;
    const double least =
        boundary.type == Boundary::wall ? *std::min_element(mud.begin(), mud.end()) : pore;
    if (pore > 0 && least < pore * (1 - 1e-9))
      return formatted(
          "the mud pressure, %.4g MPa, is below the pore pressure, %.4g MPa. The model "
          "keeps the wall sealed, and so puts it in tension",
          least / 1e6, pore / 1e6);
  }
  return "";
}

class Run {
public:
  Run(const study_case &place, Case &outcome)
      : where(place), run(outcome), settings(run.settings), results(*run.results),
        model(set_up(settings)), stepper(settings, *model, results),
        recorder(settings, *model, results, where.folder) {}

  void execute(const char *input_file, bool resume) {
    say("%s%s%zu cells, %zu unknowns, %s solver, %d rank%s", where.label,
        *where.label != 0 ? ": " : "", model->grid.total_cells, model->grid.total_unknowns,
        model->linear.is_direct() ? "direct" : "multigrid", ranks::count(),
        ranks::count() > 1 ? "s" : "");
    if (!settings.variation.table_note.empty()) say("  %s", settings.variation.table_note.c_str());
    warn(settings.ground.warning);
    warn(underbalance_warning(settings));
    warn(model->rock.far_field_warning());
    const bool resumed = resume && read_checkpoint(where.folder, checkpointed());
    if (resumed) say("  Resuming from %s", time_in_words(stepper.time).words);
    if (resume && !resumed)
      print_warning("there is no checkpoint in '%s', so this case starts from time 0",
                    where.folder);
    ranks::require(!ranks::is_first() || study_begin_case(&where, input_file));
    recorder.flush();
    if (resumed) warn_of_large_strain();
    bool going = resumed || conclude(stepper.drill());
    while (going && stepper.time < settings.end * (1 - 1e-11)) going = conclude(stepper.advance());
  }

private:
  Checkpointed checkpointed() { return {settings, *model, stepper, results}; }

  std::string labelled(const std::string &message) const {
    return where.label + std::string(*where.label != 0 ? ": " : "") + message;
  }

  void warn(const std::string &message) {
    if (message.empty()) return;
    run.warnings.push_back(labelled(message));
    print_warning("%s", run.warnings.back().c_str());
  }

  void warn_of_large_strain() {
    if (std::isnan(results.large_strain_time)) return;
    warn(formatted("strains pass 5 %% at %s. The model assumes small strains, so later results are "
                   "only a guide",
                   time_in_words(results.large_strain_time).words));
  }

  bool give_up(const std::string &cause) {
    run.failed = true;
    run.warnings.push_back(
        labelled(formatted("the run stopped %s %s: %s. The results so far are kept",
                           results.closure.row_count == 0 ? "while drilling, at" : "after",
                           time_in_words(stepper.time).words, cause.c_str())));
    print_error("%s", run.warnings.back().c_str());
    recorder.record_last_state(stepper.time);
    return false;
  }

  bool conclude(bool solved) {
    if (!solved)
      return give_up(model->failure +
                     ". The rock may be collapsing: try more support, or a viscous law");
    const bool was_small = std::isnan(results.large_strain_time);
    recorder.record(stepper.time, stepper.newton_iterations);
    if (was_small) warn_of_large_strain();
    show_progress();
    if (results.closure.last(closure_column::displacement) >
        (results.radius > 0 ? results.radius : results.window))
      return give_up("the displacement exceeds the size of the opening, which has collapsed");
    if (static_cast<double>(results.closure.row_count) > 1.1 * max_steps)
      return give_up("it reached the limit on steps");
    keep_checkpoint();
    return true;
  }

  void show_progress() {
    const double now = wall_seconds(), fifth = std::floor(5 * stepper.time / settings.end + 1e-9);
    if (now < last_shown + 2 && !(fifth > fifth_shown && fifth < 5)) return;
    last_shown = now, fifth_shown = fifth;
    const DisplayUnits units(settings);
    say("  %-12s step %zu, closure %.4g %s", time_in_words(stepper.time).words,
        results.closure.row_count - 1,
        results.closure.last(closure_column::max) / units.closure.size, units.closure.name);
  }

  void keep_checkpoint() {
    const int signal = static_cast<int>(ranks::max(received_signal));
    const bool overdue =
        !ranks::all(wall_seconds() - last_saved < prm_number(settings.root, "Checkpoint/Interval"));
    const bool wanted = prm_is(settings.root, "Checkpoint/Write", "yes");
    const bool outdated = stepper.time == 0 && has_checkpoint(where.folder); // an earlier run's
    if (wanted && (signal != 0 || overdue || outdated || stepper.time >= settings.end)) {
      write_checkpoint(where.folder, checkpointed());
      last_saved = wall_seconds();
    }
    if (signal != 0)
      throw Stop(
          labelled(formatted("interrupted at %s%s", time_in_words(stepper.time).words,
                             wanted ? "; a checkpoint is written, so add --resume to go on" : "")),
          128 + signal);
  }

  const study_case &where;
  Case &run;
  const Settings &settings;
  Results &results;
  const std::unique_ptr<Equilibrium> model;
  Stepper stepper;
  Recorder recorder;
  double last_shown = wall_seconds(), last_saved = last_shown, fifth_shown = 0;
};

} // namespace

void catch_signals() {
  struct sigaction action {};
  action.sa_handler = note_signal;
  action.sa_flags = SA_RESTART;
  sigaction(SIGINT, &action, nullptr);
  sigaction(SIGTERM, &action, nullptr);
}

void run_case(const char *input_file, const study_case &where, bool resume, Case &run) {
  run.results = std::make_unique<Results>();
  Run(where, run).execute(input_file, resume);
}
