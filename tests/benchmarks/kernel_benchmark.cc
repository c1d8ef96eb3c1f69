// Time for each point of the fast solver at every width, and of the general solver, on the same
// creep histories, with stress and tangent. Compare the rows of one run.
#include "host.h"

#include <benchmark/benchmark.h>

namespace {

void creep(benchmark::State &run, const std::string &layers, int width, std::size_t batch) {
  constexpr std::size_t count = 7776, steps = 20;
  const Material material = parse(layers);
  Random random(1);
  std::vector<Tensor> loading(count), drift(count), stress(count);
  std::vector<Tangent> tangent(count);
  for (std::size_t i = 0; i < count; ++i) {
    loading[i] = random.tensor(7e-4);
    for (std::size_t j = 0; j < 3; ++j) loading[i][j] -= 2e-4;
    for (std::size_t j = 0; j < 6; ++j) drift[i][j] = loading[i][j] / 20;
  }
  while (run.KeepRunning()) {
    run.PauseTiming();
    const State state = make_state(material, count, pressure(18e6));
    require(shale_state_limit_vector_width(state.get(), width));
    run.SetLabel("width " + std::to_string(shale_state_vector_width(state.get())));
    run.ResumeTiming();
    for (std::size_t step = 0; step < steps; ++step) {
      for (std::size_t i = 0; i < count; i += batch)
        require(shale_state_update(state.get(), i, batch, (step ? drift : loading)[i].data(), 6,
                                   stress[i].data(), tangent[i].data()));
      require(shale_state_commit(state.get()));
    }
  }
  run.counters["per_point"] = benchmark::Counter(
      count * steps, benchmark::Counter::kIsIterationInvariantRate | benchmark::Counter::kInvert);
}

BENCHMARK_CAPTURE(creep, general, general_solver + haynesville(), 1, 7776);
BENCHMARK_CAPTURE(creep, perzyna, haynesville("Law = perzyna cam-clay"), 1, 7776);
BENCHMARK_CAPTURE(creep, fast_one_point_a_call, haynesville(), 8, 1);
BENCHMARK_CAPTURE(creep, fast_2, haynesville(), 2, 7776);
BENCHMARK_CAPTURE(creep, fast_4, haynesville(), 4, 7776);
BENCHMARK_CAPTURE(creep, fast_8, haynesville(), 8, 7776);
BENCHMARK_CAPTURE(creep, fast_with_lasting_creep,
                  haynesville("Creep coefficient = 1.8; Creep exponent = 0.1"), 8, 7776);

} // namespace

BENCHMARK_MAIN();
