// The contract of states: trial and commit, failures, threads and saving.
#include "host.h"

#include <cmath>
#include <fstream>
#include <gmock/gmock.h>
#include <thread>

namespace {
using testing::HasSubstr;

constexpr Tensor squeeze = {-1e-3, 2e-4, -4e-4, 3e-4, -5e-4, 7e-4};

std::vector<double> exported(const State &state) {
  const std::size_t count = shale_state_count(state.get());
  std::vector<double> history(count *
                              shale_material_history_size(shale_state_material(state.get())));
  require(shale_state_export(state.get(), 0, count, history.data()));
  return history;
}

std::vector<char> saved(const State &state) {
  std::size_t size = 0;
  require(shale_state_save(state.get(), nullptr, 0, &size));
  std::vector<char> bytes(size);
  require(shale_state_save(state.get(), bytes.data(), size, &size));
  return bytes;
}

class States : public testing::TestWithParam<const char *> {
protected:
  static constexpr std::size_t count = 21;
  shale_status update(std::size_t first, std::size_t size, double dt = 6) {
    return shale_state_update(state.get(), first, size, strain[first % count].data(), dt,
                              stress[first % count].data(), nullptr);
  }
  Tensor committed_stress(std::size_t point) const {
    Tensor value;
    require(shale_state_get(state.get(), "Stress", point, 1, value.data()));
    return value;
  }
  // The material is destroyed first, on purpose.
  State state = make_state(parse(GetParam() + haynesville()), count, pressure(18e6));
  std::vector<Tensor> strain = std::vector<Tensor>(count, squeeze), stress = strain;
};
INSTANTIATE_TEST_SUITE_P(Solvers, States, testing::Values("", general_solver));

TEST_P(States, ACopyTakesTheCommittedHistoryOnly) {
  const State copy = make_state(parse(GetParam() + haynesville()), count, pressure(1e6), upright);
  require(update(0, count));
  require(shale_state_commit(state.get()));
  require(update(0, count));
  require(shale_state_copy(copy.get(), state.get()));
  require(shale_state_commit(copy.get()));
  EXPECT_EQ(exported(copy), exported(state));
  const State shorter = make_state(parse(haynesville()), count - 1, pressure(1e6));
  EXPECT_EQ(shale_state_copy(shorter.get(), state.get()), SHALE_ERROR_ARGUMENT);
  EXPECT_EQ(shale_state_extrapolate(shorter.get(), state.get()), SHALE_ERROR_ARGUMENT);
}

TEST_P(States, ExtrapolationCancelsMostOfAStepsError) {
  const auto relaxed = [](int steps) {
    State point = make_state(parse(GetParam() + haynesville()), 1, pressure(18e6));
    Tensor unused;
    for (int step = 0; step <= steps; ++step) {
      const Tensor increment = step == 0 ? squeeze : Tensor{};
      require(shale_state_update(point.get(), 0, 1, increment.data(), step == 0 ? 0 : 0.5 / steps,
                                 unused.data(), nullptr));
      require(shale_state_commit(point.get()));
    }
    return point;
  };
  const auto stress_of = [](const State &point) {
    Tensor value;
    require(shale_state_get(point.get(), "Stress", 0, 1, value.data()));
    return value;
  };
  const Tensor limit = stress_of(relaxed(4000));
  const State halves = relaxed(2);
  const double before = distance(stress_of(halves), limit);
  require(shale_state_extrapolate(halves.get(), relaxed(1).get()));
  EXPECT_LT(distance(stress_of(halves), limit), before / 5);
}

TEST_P(States, ARepeatedUpdateStartsFromTheCommittedState) {
  require(update(0, count));
  const std::vector<Tensor> first = stress;
  require(update(0, count, 1000));
  require(update(0, count));
  EXPECT_EQ(stress, first);
}

TEST_P(States, CommitLeavesAloneThePointsWithoutAnUpdate) {
  require(update(0, count));
  require(shale_state_revert(state.get()));
  require(update(3, 9));
  for (int repeat = 0; repeat < 3; ++repeat) {
    require(shale_state_commit(state.get()));
    for (std::size_t i = 0; i < count; ++i)
      EXPECT_LT(distance(committed_stress(i), i >= 3 && i < 12 ? stress[i] : pressure(18e6)), 1e-7);
  }
}

TEST_P(States, AFailedPointIsNamedAndBlocksTheCommit) {
  for (const double poison : {std::nan(""), HUGE_VAL, 1e200}) {
    const std::vector<double> before = exported(state);
    strain[10][4] = poison;
    EXPECT_NE(update(0, count), SHALE_SUCCESS);
    EXPECT_THAT(shale_last_error(), HasSubstr("point 10"));
    EXPECT_EQ(shale_state_commit(state.get()), SHALE_ERROR_ORDER);
    EXPECT_EQ(exported(state), before);
    strain[10] = squeeze;
    require(update(10, 1));
    require(shale_state_commit(state.get()));
    EXPECT_LT(distance(committed_stress(10), committed_stress(11)), 1e-4);
  }
}

TEST_P(States, BadArgumentsAreNamedAndChangeNothing) {
  const std::vector<double> before = exported(state);
  const auto refused = [](shale_status status, const char *cause) {
    EXPECT_NE(status, SHALE_SUCCESS);
    EXPECT_THAT(shale_last_error(), HasSubstr(cause));
  };
  refused(update(20, 2), "range");
  refused(update(SIZE_MAX, 2), "range");
  refused(update(0, 1, -1), "negative");
  refused(update(0, 1, NAN), "NaN");
  refused(shale_state_update(state.get(), 0, 1, nullptr, 1, stress[0].data(), nullptr), "strain");
  const std::array<Vector, 2> normals = {upright, Vector{}};
  refused(shale_state_initialize(state.get(), 0, 2, stress[0].data(), normals[0].data()),
          "point 1: the bedding normal is zero");
  stress[0][1] = NAN;
  refused(shale_state_initialize(state.get(), 0, 1, stress[0].data(), upright.data()), "yy is NaN");
  refused(shale_state_set_fractions(state.get(), 0, 1, Vector{0.5, 0.6}.data()), "sum to 1.1");
  refused(shale_state_get(state.get(), "pc", 0, 1, stress[0].data()), "Preconsolidation pressure");
  refused(shale_state_import(state.get(), 0, 1, std::vector<double>(24).data()), "unit normal");
  EXPECT_EQ(exported(state), before);

  shale_state *fresh = nullptr;
  refused(shale_state_create(shale_state_material(state.get()), SIZE_MAX, &fresh), "too large");
  require(shale_state_create(shale_state_material(state.get()), count, &fresh));
  state.reset(fresh, shale_state_destroy);
  refused(update(2, 3), "point 2 is not initialized");
}

TEST_P(States, ThreadsMayShareABlock) {
  require(update(0, count));
  const Tensor expected = stress[0];
  std::vector<std::thread> threads;
  for (std::size_t first = 0; first < count; first += 3)
    threads.emplace_back([this, first] {
      for (int repeat = 0; repeat < 200; ++repeat) require(update(first, 3));
    });
  for (std::thread &thread : threads) thread.join();
  require(shale_state_commit(state.get()));
  for (std::size_t i = 0; i < count; ++i) EXPECT_LT(distance(committed_stress(i), expected), 1e-4);
}

TEST_P(States, TheHintShrinksWhenTheViscosityChangesFast) {
  double gentle = 0, abrupt = 0;
  require(update(0, count, 1e-3));
  require(shale_state_step_hint(state.get(), &gentle));
  require(update(0, count, 1e3));
  require(shale_state_step_hint(state.get(), &abrupt));
  EXPECT_EQ(gentle, 2);
  EXPECT_LT(abrupt, 1);
}

TEST_P(States, ALoadedStateContinuesExactly) {
  require(update(0, count));
  require(shale_state_commit(state.get()));
  const std::vector<char> bytes = saved(state);
  require(update(0, count));
  const std::vector<Tensor> expected = stress;
  shale_state *loaded = nullptr;
  require(shale_state_load(bytes.data(), bytes.size(), &loaded));
  state.reset(loaded, shale_state_destroy);
  require(update(0, count));
  EXPECT_EQ(stress, expected);
}

TEST_P(States, DamagedBytesAreRefused) {
  std::vector<char> bytes = saved(state);
  shale_state *loaded = nullptr;
  for (std::size_t at = 0; at < bytes.size(); at += 7) {
    EXPECT_EQ(shale_state_load(bytes.data(), at, &loaded), SHALE_ERROR_FORMAT);
    bytes[at] ^= 4;
    EXPECT_EQ(shale_state_load(bytes.data(), bytes.size(), &loaded), SHALE_ERROR_FORMAT);
    bytes[at] ^= 4;
  }
  bytes[8] = 99;
  EXPECT_EQ(shale_state_load(bytes.data(), bytes.size(), &loaded), SHALE_ERROR_FORMAT);
  EXPECT_THAT(shale_last_error(), HasSubstr("version 99"));
}

} // namespace
