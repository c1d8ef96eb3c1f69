#include "common/timing.h"
#include "input/read_settings.h"
#include "output/findings.h"
#include "run/run_case.h"
#include "run/signals.h"

extern "C" {
#include "cli/files.h"
#include "input/keys.h"
}

#include <deal.II/base/mpi.h>

#include <csignal>

namespace borehole {
namespace {

// The last row of closure.csv, the times of contact, and the mud window at the end.
bool record_in_study(study &runs, std::size_t index, const Case &run) {
  const ResultTable &rows = run.results->closure;
  std::vector<std::pair<const char *, double>> values;
  for (std::size_t i = 0; i < rows.column_count; ++i)
    values.emplace_back(rows.names[i], rows.empty() ? NAN : rows.last(rows.names[i]));
  values.emplace_back(column::first_contact, run.results->first_contact);
  values.emplace_back(column::annulus_closed, run.results->annulus_closed);
  if (run.mud_window && rows.empty()) values[0].second = run.mud_window->last(column::time);
  if (run.settings.mud_window)
    for (const char *name : {column::collapse, column::fracture, column::least_stress})
      values.emplace_back(name, run.mud_window ? run.mud_window->last(name) : NAN);
  ResultTable last(std::vector<const char *>{});
  for (const auto &[name, value] : values) table_add_column(&last, name);
  if (!rows.empty() || run.mud_window)
    std::transform(values.begin(), values.end(), table_add_row(&last),
                   [](const auto &each) { return each.second; });
  return study_record(&runs, index, &last, !run.failed());
}

int run_study(const command_line &line, study &runs, bool resume, bool check) {
  const MPI_Comm ranks = MPI_COMM_WORLD;
  std::vector<Case> cases;
  const auto read_case = [](prm_document *document, void *list) {
    static_cast<std::vector<Case> *>(list)->emplace_back().settings = read_settings(document);
  };
  if (!on_all_ranks(study_load(&line, BOREHOLE_KEYS, read_case, &cases, &runs), ranks))
    return EXIT_BAD_INPUT;
  require_everywhere(!is_first_rank(ranks) || make_folders(runs.folder), ranks);
  catch_signals();
  const double start = wall_seconds();
  bool failed = false;
  for (std::size_t i = 0; i < cases.size(); ++i) {
    run_case({line.file, resume, check, runs.varies}, runs.cases[i], ranks, cases[i]);
    print_summary(cases[i]);
    require_everywhere(!is_first_rank(ranks) || record_in_study(runs, i, cases[i]), ranks);
    failed = failed || cases[i].failed();
    if (!study_is_shown(&runs, i, 6)) cases[i].results->snapshots.clear();
    if (!study_is_shown(&runs, i, 6) && !study_is_shown(&runs, i, 30)) cases[i].results.reset();
  }
  const Timed timed("output");
  require_everywhere(!is_first_rank(ranks) || write_report(line.file, runs, cases), ranks);
  say("%s in %.1f s. Report: %s/report.html", failed ? "Ended with failures" : "Done",
      wall_seconds() - start, runs.folder);
  return failed ? EXIT_RUN_FAILED : 0;
}

int run(int count, char **arguments) {
  if (count == 2 && std::string(arguments[1]) == "--keys") {
    Text keys;
    schema_describe(BOREHOLE_KEYS, &keys);
    say("## dealii_app\n%s", keys.str().c_str());
    return 0;
  }
  std::array<option, 4> options = {
      {{"--resume", nullptr, "go on from the checkpoints in the output folder", nullptr},
       {"--timing", nullptr, "print where the time and the memory went", nullptr},
       {"--check", nullptr,
        "repeat with finer cells, finer steps and a farther rim, to estimate errors", nullptr},
       {}}};
  const command about = {
      "dealii_app",
      "Predict how a borehole closes in layered rock that creeps. It also runs under mpirun.\n"
      "'dealii_app --keys' prints every key, with its range and meaning.",
      options.data(), false};
  const option &resume = options[0], &timing = options[1], &check = options[2];
  command_line line{};
  study runs{};
  int status = command_line_parse(&about, count - 1, arguments + 1, &line);
  try {
    if (status == COMMAND_PROCEED) {
      if (timing.value != nullptr) start_timing();
      status = run_study(line, runs, resume.value != nullptr, check.value != nullptr);
      if (timing.value != nullptr && status != EXIT_BAD_INPUT) print_timing_table();
    }
  } catch (const Stop &stop) {
    if (*stop.what() != '\0') print_error("%s", stop.what());
    status = stop.status;
  }
  study_free(&runs);
  command_line_free(&line);
  return status;
}

} // namespace
} // namespace borehole

int main(int count, char **arguments) {
  (void)std::signal(SIGXFSZ, SIG_IGN); // a file size limit then gives a message, like a full disk
  // Alone, Open MPI would otherwise start a daemon that this program never uses.
  setenv("OMPI_MCA_ess_singleton_isolated", "1", 0);
  int name_only = 1; // PETSc would take our options for its own
  char **shown = arguments;
  const dealii::Utilities::MPI::MPI_InitFinalize mpi(name_only, shown, 1);
  set_silent(!borehole::is_first_rank(MPI_COMM_WORLD));
  try {
    return finish_output(borehole::run(count, arguments));
  } catch (const std::bad_alloc &) {
    print_own_error("out of memory; use fewer cells, or more machines");
  } catch (const std::exception &error) {
    print_own_error("%s", error.what());
  }
  if (borehole::MPI::n_mpi_processes(MPI_COMM_WORLD) > 1)
    MPI_Abort(MPI_COMM_WORLD, EXIT_RUN_FAILED); // the others would wait for ever
  return EXIT_RUN_FAILED;
}
