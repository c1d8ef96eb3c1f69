#include "run/run_case.h"

#include "common/text.h"
#include "common/timing.h"
#include "output/findings.h"
#include "output/table_files.h"
#include "physics/far_field.h"
#include "run/check.h"
#include "run/mud_window.h"
#include "run/signals.h"
#include "run/simulation.h"

extern "C" {
#include "cli/files.h"
}

namespace borehole {
namespace {

std::string labelled(const study_case &where, const std::string &message) {
  return where.label + std::string(*where.label != 0 ? ": " : "") + message;
}

void fail(const study_case &where, case_ending ending, const std::string &message, Case &run) {
  run.ending = ending;
  run.failure = message;
  print_error("%s", labelled(where, message).c_str());
}

std::string underbalance_warning(const Settings &settings) {
  const double pore = settings.ground.pore_pressure({});
  for (const BoundaryCondition &boundary : settings.boundaries) {
    if (boundary.type != BoundaryCondition::wall || boundary.drainage != BoundaryCondition::closed)
      continue;
    const double least =
        *std::min_element(boundary.load.pressure.y.begin(), boundary.load.pressure.y.end());
    constexpr double rounding = 1e-9; // the two may be one weight, given in different units
    if (pore > 0 && least < pore * (1 - rounding))
      return formatted("the mud pressure, %s, is below the pore pressure, %s. The model keeps the "
                       "wall sealed, and so puts it in tension. For a wall that drains, %sset "
                       "'Well/Wall = permeable'",
                       settings.output.stress(least).c_str(), settings.output.stress(pore).c_str(),
                       settings.is_coupled() ? "" : "give the Material 'Pores', and ");
  }
  return "";
}

template <int dim>
class CaseRunner {
public:
  CaseRunner(const study_case &place, MPI_Comm communicator, Case &outcome)
      : where(place), ranks(communicator), run(outcome), settings(run.settings),
        files(*run.results, place.folder, settings.output.details) {
    const Timed timed("set-up");
    simulation.emplace(settings, ranks, where.folder, *run.results);
  }

  void execute(const RunOptions &options) {
    introduce();
    const bool has_mud = run.settings.has_run();
    if (has_mud) warn(underbalance_warning(settings));
    if (has_mud && options.resume) resume_if_possible();
    require_everywhere(!is_first_rank(ranks) || study_begin_case(&where, options.input_file),
                       ranks);
    flush();
    if (!has_mud) return;
    while (!simulation->is_finished() && take_step()) {
      show_progress();
      if (!simulation->stepper.is_halfway()) keep_checkpoint();
    }
    const Timed timed("measuring");
    run.doubts = find_doubts(simulation->model, *run.results);
    for (const std::string &warning : warnings_of(run)) warn(warning);
  }

private:
  double time() const { return simulation->stepper.progress.time; }

  void warn(const std::string &message) {
    if (message.empty()) return;
    run.warnings.push_back(message);
    print_warning("%s", labelled(where, message).c_str());
  }

  void introduce() {
    const unsigned count = MPI::n_mpi_processes(ranks);
    say("%s", labelled(where, formatted("%zu cells, %zu unknowns, %s solver, %u rank%s",
                                        simulation->discretization.n_cells,
                                        simulation->discretization.n_unknowns,
                                        simulation->stepper.is_direct() ? "direct" : "multigrid",
                                        count, count > 1 ? "s" : ""))
                  .c_str());
    if (!settings.variation.table_note.empty()) say("  %s", settings.variation.table_note.c_str());
    const auto &[right, high, along] = simulation->model.wall.hole.axes;
    if (along[2] != 1)
      say("  The hole runs along (%.4g, %.4g, %.4g), so closure x is along (%.4g, %.4g, %.4g) and "
          "y along (%.4g, %.4g, %.4g)",
          along[0] + 0.0, along[1] + 0.0, along[2] + 0.0, right[0] + 0.0, right[1] + 0.0,
          right[2] + 0.0, high[0] + 0.0, high[1] + 0.0, high[2] + 0.0);
    for (const std::string &warning : settings.warnings) warn(warning);
    warn(far_field_warning(simulation->model.rock, ranks));
  }

  void resume_if_possible() {
    if (!has_checkpoint(where.folder, ranks)) {
      print_warning("there is no checkpoint in '%s', so this case starts from time 0",
                    where.folder);
      return;
    }
    read_checkpoint(where.folder, simulation->discretization, simulation->state());
    say("  Resuming from %s", in_words(time()).c_str());
  }

  void flush() {
    const Timed timed("output");
    require_everywhere(!is_first_rank(ranks) || files.flush(), ranks);
  }

  bool take_step() {
    const bool solved = simulation->step();
    flush();
    const Stepper &stepper = simulation->stepper;
    if (!solved && stepper.has_collapsed())
      return give_up(CASE_COLLAPSED, "the displacement would exceed the size of the opening, "
                                     "which has collapsed. That step is dropped");
    if (stepper.pipe_is_stuck)
      return give_up(CASE_STOPPED, stepper.failure + ". Set it sooner, or take a smaller one");
    if (!solved)
      return give_up(CASE_STOPPED, stepper.failure + ". " + advice_after_failure(settings, time()));
    constexpr double allowance = 1.1; // for the rows that output times add to the planned ones
    if (static_cast<double>(run.results->closure.row_count) > allowance * max_steps)
      return give_up(CASE_STOPPED, "it reached the limit on steps");
    return true;
  }

  bool give_up(case_ending ending, const std::string &cause) {
    fail(where, ending,
         formatted("the run stopped %s %s: %s. The results so far are kept",
                   run.results->closure.empty() ? "while drilling, at" : "after",
                   in_words(time()).c_str(), cause.c_str()),
         run);
    return false;
  }

  // At each fifth of the run, and every few seconds.
  void show_progress() {
    constexpr double quiet_seconds = 2;
    const double now = wall_seconds(), fifth = std::floor(5 * time() / settings.time.end + 1e-9);
    if (now < last_shown + quiet_seconds && !(fifth > fifth_shown && fifth < 5)) return;
    last_shown = now;
    fifth_shown = fifth;
    const ResultTable &rows = run.results->closure;
    say("  %-12s step %zu, closure %s", in_words(time()).c_str(), rows.row_count - 1,
        settings.output.closure(rows.last(column::closure_max)).c_str());
  }

  void keep_checkpoint() {
    const int signal = received_signal(ranks);
    const bool overdue =
        on_any_rank(wall_seconds() - last_saved >= settings.output.checkpoint_interval, ranks);
    const bool wanted = settings.output.checkpoints;
    const bool outdated = time() == 0 && has_checkpoint(where.folder, ranks); // an earlier run's
    if (wanted && (signal != 0 || overdue || outdated || simulation->is_finished())) {
      write_checkpoint(where.folder, simulation->discretization, simulation->state());
      last_saved = wall_seconds();
    }
    if (signal != 0)
      throw Interrupted(
          labelled(where,
                   "interrupted at " + in_words(time()) +
                       (wanted ? "; a checkpoint is written, so add --resume to go on" : "")),
          signal);
  }

  const study_case &where;
  const MPI_Comm ranks;
  Case &run;
  const Settings &settings;
  TableFiles files;
  std::optional<Simulation<dim>> simulation;
  double last_shown = wall_seconds(), last_saved = last_shown, fifth_shown = 0;
};

// Without a window, an earlier run's table would pass for this one's.
bool save_mud_window(const Case &run, const std::string &folder) {
  const char *name = "mud_window.csv";
  if (run.mud_window) return table_save(run.mud_window.get(), folder.c_str(), name);
  remove_file(folder.c_str(), name);
  return true;
}

void run_and_judge(const RunOptions &options, const study_case &where, MPI_Comm ranks, Case &run) {
  run.results = std::make_unique<Results>(run.settings);
  if (run.settings.mesh.dim == 2)
    CaseRunner<2>(where, ranks, run).execute(options);
  else
    CaseRunner<3>(where, ranks, run).execute(options);
  if (run.settings.mud_window) run.mud_window = find_mud_window(run.settings, ranks);
  require_everywhere(!is_first_rank(ranks) || save_mud_window(run, where.folder), ranks);
  run.findings = findings_of(run);
  if (options.check) check_case(run, ranks);
}

// What was half recorded cannot be trusted, so the case counts as one with no result.
void abandon(const study_case &where, const std::string &cause, Case &run) {
  run.results = std::make_unique<Results>(run.settings);
  run.mud_window.reset();
  run.estimates.clear();
  fail(where, CASE_STOPPED, cause, run);
}

} // namespace

void run_case(const RunOptions &options, const study_case &where, MPI_Comm ranks, Case &run) {
  try {
    run_and_judge(options, where, ranks, run);
  } catch (const Stop &stop) {
    if (stop.status != EXIT_BAD_INPUT || !options.is_one_of_many) throw;
    abandon(where, stop.what(), run);
  } catch (const std::exception &error) {
    // Unlike a Stop, it may have been thrown on this rank alone, and the others would wait.
    if (!options.is_one_of_many || MPI::n_mpi_processes(ranks) > 1) throw;
    abandon(where, std::string("the run met an unexpected error: ") + error.what(), run);
  }
  run.verdict = verdict_of(run);
}

} // namespace borehole
