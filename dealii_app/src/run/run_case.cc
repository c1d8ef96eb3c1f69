#include "run/run_case.h"

#include "common/text.h"
#include "common/timing.h"
#include "output/table_files.h"
#include "physics/far_field.h"
#include "run/simulation.h"

#include <csignal>

namespace borehole {
namespace {

volatile std::sig_atomic_t received_signal = 0;

extern "C" void note_signal(int number) { received_signal = number; }

std::string underbalance_warning(const Settings &settings) {
  const double pore = settings.ground.pore_pressure({});
  for (const BoundaryCondition &boundary : settings.boundaries) {
    if (boundary.type != BoundaryCondition::wall) continue;
    const double least =
        *std::min_element(boundary.load.pressure.y.begin(), boundary.load.pressure.y.end());
    if (pore > 0 && least < pore * (1 - 1e-9))
      return formatted("the mud pressure, %s, is below the pore pressure, %s. The model keeps the "
                       "wall sealed, and so puts it in tension",
                       settings.output.stress(least).c_str(), settings.output.stress(pore).c_str());
  }
  return "";
}

template <int dim>
class CaseRunner {
public:
  CaseRunner(const study_case &place, MPI_Comm communicator, Case &outcome)
      : where(place), ranks(communicator), run(outcome), settings(run.settings),
        files(*run.results, place.folder) {
    const Timed timed("set-up");
    simulation.emplace(settings, ranks, where.folder, *run.results);
  }

  void execute(const char *input_file, bool resume) {
    introduce();
    if (resume) resume_if_possible();
    require_everywhere(!is_first_rank(ranks) || study_begin_case(&where, input_file), ranks);
    flush();
    while (!simulation->is_finished() && take_step()) {
      show_progress();
      keep_checkpoint();
    }
    if (!std::isnan(run.results->large_strain_time))
      warn("strains pass 5 % at " + in_words(run.results->large_strain_time) +
           ". The model assumes small strains, so later results are only a guide");
  }

private:
  double time() const { return simulation->stepper.progress.time; }

  std::string labelled(const std::string &message) const {
    return where.label + std::string(*where.label != 0 ? ": " : "") + message;
  }

  void warn(const std::string &message) {
    if (message.empty()) return;
    run.warnings.push_back(labelled(message));
    print_warning("%s", run.warnings.back().c_str());
  }

  void introduce() {
    const unsigned count = MPI::n_mpi_processes(ranks);
    say("%s", labelled(formatted("%zu cells, %zu unknowns, %s solver, %u rank%s",
                                 simulation->discretization.n_cells,
                                 simulation->discretization.n_unknowns,
                                 simulation->stepper.is_direct() ? "direct" : "multigrid", count,
                                 count > 1 ? "s" : ""))
                  .c_str());
    if (!settings.variation.table_note.empty()) say("  %s", settings.variation.table_note.c_str());
    const auto &[right, high, along] = simulation->model.wall.hole.axes;
    if (along[2] != 1)
      say("  The hole runs along (%.4g, %.4g, %.4g), so closure x is along (%.4g, %.4g, %.4g) and "
          "y along (%.4g, %.4g, %.4g)",
          along[0] + 0.0, along[1] + 0.0, along[2] + 0.0, right[0] + 0.0, right[1] + 0.0,
          right[2] + 0.0, high[0] + 0.0, high[1] + 0.0, high[2] + 0.0);
    for (const std::string &warning : settings.warnings) warn(warning);
    warn(underbalance_warning(settings));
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
    if (!solved)
      return give_up(simulation->stepper.failure +
                     ". The rock may be collapsing: try more support, or a viscous law");
    const Results &results = *run.results;
    if (results.closure.last(column::displacement) >
        (results.radius > 0 ? results.radius : results.window))
      return give_up("the displacement exceeds the size of the opening, which has collapsed");
    if (static_cast<double>(results.closure.row_count) > 1.1 * max_steps)
      return give_up("it reached the limit on steps");
    return true;
  }

  bool give_up(const std::string &cause) {
    run.failed = true;
    run.warnings.push_back(
        labelled(formatted("the run stopped %s %s: %s. The results so far are kept",
                           run.results->closure.empty() ? "while drilling, at" : "after",
                           in_words(time()).c_str(), cause.c_str())));
    print_error("%s", run.warnings.back().c_str());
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
    const int signal = MPI::max(static_cast<int>(received_signal), ranks);
    const bool overdue =
        on_any_rank(wall_seconds() - last_saved >= settings.output.checkpoint_interval, ranks);
    const bool wanted = settings.output.checkpoints;
    const bool outdated = time() == 0 && has_checkpoint(where.folder, ranks); // an earlier run's
    if (wanted && (signal != 0 || overdue || outdated || simulation->is_finished())) {
      write_checkpoint(where.folder, simulation->discretization, simulation->state());
      last_saved = wall_seconds();
    }
    constexpr int killed_by_signal = 128; // as shells report it
    if (signal != 0)
      throw Stop(labelled("interrupted at " + in_words(time()) +
                          (wanted ? "; a checkpoint is written, so add --resume to go on" : "")),
                 killed_by_signal + signal);
  }

  const study_case &where;
  const MPI_Comm ranks;
  Case &run;
  const Settings &settings;
  TableFiles files;
  std::optional<Simulation<dim>> simulation;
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

void run_case(const char *input_file, const study_case &where, bool resume, MPI_Comm ranks,
              Case &run) {
  run.results = std::make_unique<Results>();
  if (run.settings.mesh.dim == 2)
    CaseRunner<2>(where, ranks, run).execute(input_file, resume);
  else
    CaseRunner<3>(where, ranks, run).execute(input_file, resume);
}

} // namespace borehole
