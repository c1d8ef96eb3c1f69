// The coupled update against Biot's theory, against differences, and against the drained update.
#include "host.h"

#include <gmock/gmock.h>

#include <cmath>
#include <thread>

namespace {

using Coupled = std::array<double, 7>; // strains and pressure, or stresses and fluid
using CoupledTangent = std::array<double, 49>;
constexpr double pore = 4e6;

std::string pores(const std::string &grains = "; Grain bulk modulus = 60 GPa") {
  return section("Pores", "Porosity = 0.1; Permeability along bedding = 5 nD; Permeability across "
                          "bedding = 1 nD; Fluid viscosity = 1 cP; Fluid bulk modulus = 2 GPa" +
                              grains);
}

Coupled response(const Point &point, const Coupled &step, double dt, double *tangent = nullptr) {
  std::vector<double> after(point.history.size());
  Coupled result{};
  require(shale_point_update_coupled(point.material.get(), point.history.data(), step.data(), pore,
                                     step[6], dt, after.data(), result.data(), &result[6],
                                     tangent));
  return result;
}

Coupled random_step(Random &random) {
  Coupled step{};
  const Tensor strain = random.tensor(1e-3);
  std::copy(strain.begin(), strain.end(), step.begin());
  step[6] = random.uniform(-5e6, 5e6);
  return step;
}

TEST(Pores, IsotropicRockHasBiotsConstants) {
  const double bulk = 12e9, biot = 1 - bulk / 60e9, storage = (biot - 0.1) / 60e9 + 0.1 / 2e9;
  const Point point(
      parse(section("Only layer", "Law = elastic; Bulk modulus = 12 GPa; Poisson ratio = 0.2") +
            pores()),
      pressure(1e7));
  const Coupled found = response(point, {1e-4, 1e-4, 1e-4, 0, 0, 0, 2e6}, 0);
  EXPECT_NEAR(found[0], -1e7 - pore + bulk * 3e-4 - biot * 2e6, 1e-3);
  EXPECT_NEAR(found[6], biot * 3e-4 + storage * 2e6, 1e-17);
}

TEST(Pores, TheSamePressureInsideAndOutStrainsOnlyTheGrains) {
  const Point point(parse(haynesville() + pores()), pressure(1e7));
  const double rise = 3e8, strain = -rise / (3 * 60e9);
  const Coupled found = response(point, {strain, strain, strain, 0, 0, 0, rise}, 100);
  for (std::size_t i = 0; i < 6; ++i) EXPECT_NEAR(found[i], pressure(1e7 + pore + rise)[i], 1e-3);
  EXPECT_NEAR(found[6], 0.1 * rise * (1 / 2e9 - 1 / 60e9), 1e-15);
}

TEST(Pores, TheWholeTangentMatchesDifferences) {
  Random random(7);
  for (const char *solver : {"", general_solver}) {
    const Point point(parse(haynesville() + pores() + solver), pressure(18e6));
    for (int trial = 0; trial < 20; ++trial) {
      const Coupled step = random_step(random);
      CoupledTangent tangent{};
      response(point, step, 50, tangent.data());
      for (std::size_t k = 0; k < tangent.size(); ++k) {
        const std::size_t i = k / 7, j = k % 7;
        const double stiffness = 3e10, nudge = j < 6 ? 1e-8 : 300;
        Coupled more = step, less = step;
        more[j] += nudge;
        less[j] -= nudge;
        const double slope =
            (response(point, more, 50)[i] - response(point, less, 50)[i]) / 2 / nudge;
        EXPECT_NEAR(tangent[k], slope, 1e-5 * (i < 6 ? stiffness : 1) / (j < 6 ? 1 : stiffness));
      }
    }
  }
}

TEST(Pores, TwoThreadsOnAStateGiveWhatSinglePointsDo) {
  constexpr std::size_t count = 101, split = 37;
  const Material material = parse(haynesville() + pores());
  const State state = make_state(material, count, pressure(18e6));
  Random random(3);
  std::vector<Coupled> steps(count);
  std::vector<Tensor> strains(count), stresses(count);
  std::vector<CoupledTangent> tangents(count);
  std::vector<double> pressures(count, pore), rises(count), gains(count);
  for (std::size_t p = 0; p < count; ++p) {
    steps[p] = random_step(random);
    std::copy_n(steps[p].begin(), 6, strains[p].begin());
    rises[p] = steps[p][6];
  }
  const auto update = [&](std::size_t first, std::size_t end) {
    EXPECT_EQ(shale_state_update_coupled(
                  state.get(), first, end - first, strains[first].data(), &pressures[first],
                  &rises[first], 50, stresses[first].data(), &gains[first], tangents[first].data()),
              SHALE_SUCCESS);
  };
  std::thread other(update, 0, split);
  update(split, count);
  other.join();
  EXPECT_GT(shale_state_vector_width(state.get()), 0);
  for (std::size_t p = 0; p < count; ++p) {
    CoupledTangent tangent{};
    const Coupled expected =
        response(Point(material, pressure(18e6)), steps[p], 50, tangent.data());
    for (std::size_t i = 0; i < 6; ++i) EXPECT_NEAR(stresses[p][i], expected[i], 0.1);
    EXPECT_NEAR(gains[p], expected[6], 1e-11);
    for (std::size_t k = 0; k < tangent.size(); ++k)
      EXPECT_NEAR(tangents[p][k], tangent[k],
                  1e-6 * std::abs(tangent[k]) + (k < 42 && k % 7 < 6 ? 1e3 : 1e-8));
  }
}

TEST(Pores, TheDrainedUpdateIsTheSkeletons) {
  Point porous(parse(haynesville() + pores()), pressure(18e6)),
      dry(parse(haynesville()), pressure(18e6));
  const Tensor strain = Random(1).tensor(1e-3);
  EXPECT_EQ(porous.step(strain, 50), dry.step(strain, 50));
  EXPECT_EQ(porous.history, dry.history);
}

TEST(Pores, PermeabilityFollowsTheBedding) {
  const double nanodarcy = 9.869233e-22;
  Tensor permeability{};
  require(shale_material_permeability(parse(haynesville() + pores("")).get(), oblique.data(),
                                      permeability.data()));
  const Vector along = {2. / 3, 1. / 3, -2. / 3};
  for (std::size_t i = 0; i < 3; ++i) {
    EXPECT_NEAR(traction(permeability, oblique)[i] / nanodarcy, oblique[i], 1e-12);
    EXPECT_NEAR(traction(permeability, along)[i] / nanodarcy, 5 * along[i], 1e-12);
  }
}

TEST(Pores, AFailedUpdateNamesItsCauseAndCannotBeCommitted) {
  const std::array<Tensor, 2> strains{};
  const std::array<double, 2> pressures = {0, NAN}, rises{};
  std::array<Tensor, 2> stresses{};
  std::array<double, 2> gains{};
  for (const auto &[contents, words] : {std::pair{haynesville(), "has no 'Pores'"},
                                        {haynesville() + pores(), "point 1: the pore pressure"}}) {
    const State state = make_state(parse(contents), 2, pressure(1e7));
    EXPECT_NE(shale_state_update_coupled(state.get(), 0, 2, strains[0].data(), pressures.data(),
                                         rises.data(), 1, stresses[0].data(), gains.data(),
                                         nullptr),
              SHALE_SUCCESS);
    EXPECT_THAT(shale_last_error(), testing::HasSubstr(words));
    EXPECT_EQ(shale_state_commit(state.get()), SHALE_ERROR_ORDER);
  }
}

} // namespace
