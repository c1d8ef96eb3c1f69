#include "common/ranks.h"
#include "common/text.h"
#include "common/timing.h"
#include "input/read_settings.h"
#include "run/run_study.h"

extern "C" {
#include "input/keys.h"
}

#include <deal.II/base/mpi.h>

#include <csignal>

namespace borehole {
namespace {

int read_and_run(const StudyOptions &options, study &runs) {
  std::vector<Case> cases;
  const auto read_case = [](prm_document *document, void *list) {
    static_cast<std::vector<Case> *>(list)->emplace_back().settings = read_settings(document);
  };
  if (!on_all_ranks(study_load(&options.line, BOREHOLE_KEYS, read_case, &cases, &runs),
                    MPI_COMM_WORLD))
    return EXIT_BAD_INPUT;
  return run_study(options, runs, cases);
}

int run(int count, char **arguments) {
  if (count == 2 && std::string(arguments[1]) == "--keys") {
    Text keys;
    schema_describe(BOREHOLE_KEYS, &keys);
    say("## dealii_app\n%s", keys.str().c_str());
    return 0;
  }
  std::array<option, 4> options = {
      {{"--resume", nullptr, "go on from the checkpoints and finished cases in the output folder",
        nullptr},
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
      if (line.is_piped && MPI::n_mpi_processes(MPI_COMM_WORLD) > 1)
        throw Stop("only one rank gets standard input; under mpirun, name a file", EXIT_BAD_INPUT);
      if (timing.value != nullptr) start_timing();
      status = read_and_run({line, resume.value != nullptr, check.value != nullptr}, runs);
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
  // Nor does it need a network, for which the search takes longer than a small case.
  if (std::getenv("OMPI_COMM_WORLD_SIZE") == nullptr && std::getenv("PMIX_RANK") == nullptr &&
      std::getenv("PMI_RANK") == nullptr) {
    setenv("OMPI_MCA_pml", "ob1", 0);
    setenv("OMPI_MCA_btl", "self", 0);
  }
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
