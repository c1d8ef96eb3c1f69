// Lasting creep against its power law, and around both solvers.
#include "host.h"

#include <gmock/gmock.h>

#include <cmath>

namespace {

using testing::HasSubstr;
using testing::ThrowsMessage;

constexpr double day = 86400, bulk = 10e9;
const char *const lasting = "Creep coefficient = 1.8; Creep exponent = 0.1;";

std::string elastic(const std::string &keys) {
  return section("Only layer",
                 "Law = elastic; Bulk modulus = 10 GPa; Poisson ratio = 0.25;" + keys);
}

// Takes the step that ends at this pressure, in rock that is linear. Returns its compaction.
double press(Point &point, double to, double dt) {
  Point probe = point;
  const double relaxed = mean_pressure(probe.step({}, dt));
  const double compaction = (to - relaxed) / ((probe.tangent[0] + 2 * probe.tangent[1]) / 3);
  point.step(pressure(compaction / 3), dt);
  return compaction;
}

TEST(LastingCreep, FollowsThePowerLawOverItsWholeRange) {
  for (const double exponent : {0.02, 0.1, 0.3, 0.5, 0.9}) {
    Point point(
        parse(elastic("Creep coefficient = 0.7; Creep exponent = " + std::to_string(exponent))),
        pressure(30e6));
    double strain = press(point, 31e6, 0), time = 0;
    for (int i = 0; i <= 110; ++i) {
      const double next = SHALE_CREEP_SHORTEST_TIME * std::pow(SHALE_CREEP_LONGEST_TIME, i / 110.0);
      strain += press(point, 31e6, next - time);
      time = next;
      const double exact = 1e6 / bulk * 0.7 * std::pow(time / day, exponent);
      const double allowed = time >= 10 && time <= 1000 * 365.25 * day ? 7e-4 : 3.5e-3;
      ASSERT_NEAR((strain - 1e6 / bulk) / exact, 1, allowed) << exponent << " " << time;
      ASSERT_NEAR(3 * mean_pressure(point.get("Only layer/Creep strain")) / exact, 1, allowed);
    }
  }
}

TEST(LastingCreep, RockAtRestStaysAtRest) {
  const Tensor stress = {-9e6, -11e6, -10e6, 1e6, -2e5, 5e5};
  Point point(parse(haynesville(lasting)), stress);
  EXPECT_LT(distance(point.step({}, 1e9), stress), 1e-6);
  EXPECT_LT(distance(point.get("Soft layer/Creep strain"), Tensor{}), 1e-16);
}

TEST(LastingCreep, TheStrainsOfALayerAddUp) {
  Point point(parse(haynesville(std::string(lasting) + "Volume fraction = 1")), pressure(18e6));
  Random random(1);
  Tensor rest{};
  for (int step = 0; step < 20; ++step) {
    const Tensor strain = random.tensor(4e-4);
    point.step(strain, random.decades(0.1, 1e6));
    for (std::size_t i = 0; i < 6; ++i) rest[i] += strain[i];
  }
  const Tensor stress = point.get("Stress"), crept = point.get("Soft layer/Creep strain"),
               flowed = point.get("Soft layer/Viscoplastic strain");
  const double shear = shear_modulus(5.9e9, 0.28), p = mean_pressure(stress);
  for (std::size_t i = 0; i < 6; ++i) {
    const double elastic_part =
        i < 3 ? (stress[i] + p) / (2 * shear) - (p - 18e6) / (3 * 5.9e9) : stress[i] / shear;
    EXPECT_NEAR(rest[i], elastic_part + crept[i] + flowed[i], 1e-15);
    EXPECT_GT(std::min(std::abs(crept[i]), std::abs(flowed[i])), 1e-7);
  }
}

// With hardening, a return that took the softer moduli of a long step would be off at any length.
TEST(LastingCreep, ViscousStepsConvergeAtFirstOrder) {
  for (const std::string law : {"viscoplastic cam-clay", "perzyna cam-clay"}) {
    const auto relaxed = [&](int steps) {
      Point point(
          parse(haynesville(
              lasting + ("Relaxation time = 1 year; Relaxation time exponent = 0; Law = " + law))),
          pressure(18e6));
      double p = 0;
      for (int i = 0; i < steps; ++i)
        p = mean_pressure(point.step(pressure(2e-3 / steps), 1e8 / steps));
      return p;
    };
    const double coarse = relaxed(200), middle = relaxed(400), fine = relaxed(800);
    EXPECT_NEAR((coarse - middle) / (middle - fine), 2, 0.25) << law;
  }
}

TEST(LastingCreep, ThePairKeepsItsKernelAndAgreesWithTheGeneralSolver) {
  constexpr std::size_t count = 75;
  const std::string layers =
      haynesville(lasting) + section("Hard layer", "Creep coefficient = 0.2; Creep exponent = 0.3");
  for (const int width : {1, 2, 4, 8}) {
    Random random(2);
    const State state = make_state(parse(layers), count, pressure(18e6));
    EXPECT_GE(shale_state_vector_width(state.get()), 2);
    require(shale_state_limit_vector_width(state.get(), width));
    std::vector<Point> points(count, Point(parse(general_solver + layers), pressure(18e6)));
    for (std::size_t split = 0; split < 12; ++split) {
      const double dt = split == 3 ? 0 : random.decades(0.1, 1e4);
      std::vector<Tensor> strain(count), stress(count);
      std::vector<Tangent> tangent(count);
      for (Tensor &each : strain) each = random.tensor(3e-4);
      for (const auto &[first, size] : {std::pair{split, count - split}, {0, count}, {0, split}})
        require(shale_state_update(state.get(), first, size, strain[first].data(), dt,
                                   stress[first].data(), tangent[first].data()));
      require(shale_state_commit(state.get()));
      for (std::size_t i = 0; i < count; ++i) {
        ASSERT_LT(distance(stress[i], points[i].step(strain[i], dt)), 1e-3) << width << " " << i;
        ASSERT_LT(distance(tangent[i], points[i].tangent), 10);
        std::vector<double> history(points[i].history.size());
        require(shale_state_export(state.get(), i, 1, history.data()));
        ASSERT_LT(distance(history, points[i].history), 1e-3);
      }
    }
  }
}

TEST(LastingCreep, OnlyALayerThatHasItPaysForIt) {
  const auto size = [](const std::string &keys) {
    return shale_material_history_size(parse(haynesville(keys)).get());
  };
  EXPECT_EQ(size(""), 24U);
  EXPECT_EQ(size("Creep coefficient = 0; Creep exponent = 0.1"), 24U);
  EXPECT_EQ(size(lasting), 24U + 6 + 6 * 18);
}

TEST(LastingCreep, NeedsBothItsParameters) {
  EXPECT_THAT([] { parse(elastic("Creep coefficient = 1")); },
              ThrowsMessage<std::exception>(HasSubstr("Creep exponent is missing")));
  EXPECT_THAT([] { parse(elastic("Creep exponent = 0.1")); },
              ThrowsMessage<std::exception>(HasSubstr("Creep coefficient is missing")));
}

int stays_elastic(const shale_law_context * /*context*/, double * /*stress*/,
                  double * /*variables*/, double * /*tangent*/) {
  return 0;
}

TEST(LastingCreep, ALawKeepsAParameterOfTheSameName) {
  static const shale_parameter own = {"Creep exponent", "", 1, 10, 0, 0, 0, 0, "Norton's"};
  shale_law law{};
  law.size = sizeof law, law.name = "norton", law.update = stays_elastic;
  law.parameters = &own, law.parameter_count = 1;
  require(shale_law_register(&law));
  const std::string keys = "Law = norton; Creep exponent = 4;";
  EXPECT_FALSE(shale_material_has_creep(parse(elastic(keys)).get()));
  Point point(parse(elastic(keys + "Lasting creep coefficient = 2; Lasting creep exponent = 0.1")),
              {});
  const double instant = press(point, 1e6, 0);
  EXPECT_NEAR((instant + press(point, 1e6, day)) * bulk / 1e6, 3, 2e-3);
}

} // namespace
