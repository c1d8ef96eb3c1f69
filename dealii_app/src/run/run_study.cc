#include "run/run_study.h"

#include "common/timing.h"
#include "output/findings.h"
#include "output/outcome.h"
#include "run/run_case.h"
#include "run/signals.h"

extern "C" {
#include "cli/files.h"
#include "study/outcome.h"
#include "study/share.h"
#include "study/summary.h"
}

#include <algorithm>

namespace borehole {
namespace {

// Above this, a case is worth all the ranks, and several at once might not fit in memory.
constexpr double most_points_of_a_small_case = 1e5;

constexpr std::size_t cases_with_curves = 30;

bool is_small(const Case &run) {
  const MeshSettings &mesh = run.settings.mesh;
  return mesh.n_cells() * std::pow(mesh.degree() + 1, mesh.dim) <= most_points_of_a_small_case;
}

bool has_curves_shown(const study &runs, std::size_t index) {
  return study_is_shown(&runs, index,
                        runs.is_brief ? std::size_t{STUDY_FEW_CASES} : cases_with_curves) ||
         (!runs.is_table && study_is_shown(&runs, index, cases_with_sections));
}

// For the bands of a mud window: no pressure holds the hole, or none fractures it.
void rank_missing_bounds_highest(table &window) {
  std::replace_if(
      window.values, window.values + window.row_count * window.column_count,
      [](double value) { return std::isnan(value); }, HUGE_VAL);
}

void warn_of_mixed_elements(const study &runs, const std::vector<Case> &cases) {
  const auto is_mesh_key = [](const char *path) { return starts_with(path, "Mesh/"); };
  const auto differs = [&](const Case &run) {
    return run.settings.mesh.element != cases[0].settings.mesh.element;
  };
  if (std::none_of(runs.paths, runs.paths + runs.path_count, is_mesh_key) &&
      std::any_of(cases.begin(), cases.end(), differs))
    print_warning("the cases default to different elements and meshes, as only some have pores, "
                  "lasting creep or a mud window. "
                  "To compare them, set the keys of 'Mesh'");
}

class StudyRunner {
public:
  StudyRunner(const StudyOptions &given, study &all_runs, std::vector<Case> &all_cases)
      : options(given), runs(all_runs), cases(all_cases) {
    for (std::size_t i = 0; runs.is_brief && i < cases.size(); ++i) {
      OutputSettings &output = cases[i].settings.output;
      output.fields = output.asks_for_fields;
      output.details = false;
    }
  }

  // Each on all the ranks.
  void run_in_turn() {
    require_everywhere(!is_first_rank(world) || make_folders(runs.folder), world);
    for (std::size_t i = 0; i < cases.size(); ++i) {
      run_case({options.line.file, options.resume, options.check, runs.varies}, runs.cases[i],
               world, cases[i]);
      print_summary(cases[i]);
      record_outcome(cases[i], runs.cases[i]);
      require_everywhere(!is_first_rank(world) || study_update_summary(&runs, i), world);
      if (!runs.wants_bands) table_free(&runs.cases[i].curves);
      if (!study_is_shown(&runs, i, cases_with_sections)) cases[i].results->snapshots.clear();
      if (!has_curves_shown(runs, i)) cases[i].results.reset();
    }
  }

  // Each on one rank; or, without mpirun, on one core.
  void run_side_by_side() {
    for (std::size_t i = 0; i < cases.size(); ++i) {
      Settings &settings = cases[i].settings;
      settings.output.checkpoints = settings.output.asks_for_checkpoints; // outcomes stand in
      for (const auto &[key, entry] : settings.physics) // with the checksums of the data files
        text_add(&runs.cases[i].identity, "%s\n", entry.value.c_str());
      if (options.check) text_add(&runs.cases[i].identity, "check\n");
    }
    if (options.resume) share_recall(&runs);
    MPI_Barrier(world);
    require_everywhere(!is_first_rank(world) || share_begin(&runs), world);
    const unsigned ranks = MPI::n_mpi_processes(world);
    const auto run_one = [](std::size_t index, void *self) {
      return static_cast<StudyRunner *>(self)->run_alone(index);
    };
    const sharing how = {run_one, this, ranks > 1 ? 1 : options.line.jobs,
                         MPI::this_mpi_process(world), ranks};
    const int status = MPI::max(share_run(&runs, &how), world);
    if (const int end = MPI::max(is_first_rank(world) ? share_end(&runs, status) : 0, world))
      throw Stop("", end);
    for (std::size_t i = 0; is_first_rank(world) && i < cases.size(); ++i)
      recall_outcome(runs.cases[i], has_curves_shown(runs, i), cases[i]);
  }

private:
  // C calls this, so nothing may be thrown out of it.
  int run_alone(std::size_t index) noexcept {
    catch_signals();
    study_case &where = runs.cases[index];
    std::vector<Case> alone(1);
    Case &run = alone[0];
    try {
      run.settings = cases[index].settings;
      const bool resume = options.resume && run.settings.output.checkpoints;
      if (!make_folders(where.folder)) return EXIT_RUN_FAILED;
      run_case({options.line.file, resume, options.check, true}, where, MPI_COMM_SELF, run);
      record_outcome(run, where);
      const study single = {&where, 1,     nullptr,      0,      false, false,
                            false,  false, where.folder, nullptr};
      if (!runs.is_brief && !write_report(options.line.file, single, alone)) return EXIT_RUN_FAILED;
      add_estimates(run, where);
      return outcome_save(&where, curves_file(run)) ? 0 : EXIT_RUN_FAILED;
    } catch (const Interrupted &stop) {
      return stop.status;
    } catch (const std::exception &error) {
      if (*error.what() != '\0') print_own_error("%s: %s", where.label, error.what());
      return EXIT_RUN_FAILED;
    }
  }

  const MPI_Comm world = MPI_COMM_WORLD;
  const StudyOptions &options;
  study &runs;
  std::vector<Case> &cases;
};

} // namespace

int run_study(const StudyOptions &options, study &runs, std::vector<Case> &cases) {
  const MPI_Comm world = MPI_COMM_WORLD;
  catch_signals();
  const double start = wall_seconds();
  runs.late_columns = column::late_in_study.data();
  warn_of_mixed_elements(runs, cases);
  StudyRunner runner(options, runs, cases);
  if (runs.is_table && std::all_of(cases.begin(), cases.end(), is_small))
    runner.run_side_by_side();
  else
    runner.run_in_turn();
  for (std::size_t i = 0; i < cases.size(); ++i)
    if (!cases[i].settings.has_run()) rank_missing_bounds_highest(runs.cases[i].curves);
  const Timed timed("output");
  require_everywhere(!is_first_rank(world) || write_report(options.line.file, runs, cases), world);
  const bool failed =
      on_any_rank(is_first_rank(world) && study_count(&runs, CASE_COMPLETED) < runs.count, world);
  say("%s in %.1f s. Report: %s/report.html", failed ? "Ended with failures" : "Done",
      wall_seconds() - start, runs.folder);
  return failed ? EXIT_RUN_FAILED : 0;
}

} // namespace borehole
