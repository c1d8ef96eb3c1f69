// The library against answers that can be written down.
#include "host.h"

#include <cmath>
#include <gtest/gtest.h>

namespace {

std::string lame_layer(const std::string &name, double fraction, double lame, double shear) {
  std::ostringstream keys;
  keys.precision(17);
  keys << "Law = elastic; Volume fraction = " << fraction
       << "; Bulk modulus = " << lame + 2 * shear / 3
       << " Pa; Poisson ratio = " << lame / (2 * (lame + shear));
  return section(name + " layer", keys.str());
}

TEST(Backus, ThreeLayers) {
  Point point(parse(lame_layer("A", 0.1, 15, 20) + lame_layer("B", 0.2, 20, 10) +
                    lame_layer("C", 0.7, 10, 15)),
              {}, upright);
  point.step({}, 1);
  Tangent stiffness;
  require(shale_material_stiffness(point.material.get(), upright.data(), stiffness.data()));
  for (const Tangent &c : {point.tangent, stiffness}) {
    EXPECT_NEAR(c[0], 41.0981308, 1e-7);
    EXPECT_NEAR(c[14], 41.1214953, 1e-7);
    EXPECT_NEAR(c[2], 12.4299065, 1e-7);
    EXPECT_NEAR(c[21], 13.9534884, 1e-7);
    EXPECT_NEAR(c[35], 14.5, 1e-7);
  }
}

TEST(Backus, FastSolverIsElasticAtZeroTimeStep) {
  Point point(parse(haynesville()), pressure(18e6), upright);
  point.step({1e-3, -2e-3, 3e-3, 1e-3, 2e-3, 0}, 0);
  const double soft = shear_modulus(5.9e9, 0.28), hard = shear_modulus(41e9, 0.36);
  EXPECT_NEAR(point.tangent[14],
              1 / (0.455 / (5.9e9 + 4 * soft / 3) + 0.545 / (41e9 + 4 * hard / 3)), 1e-3);
  EXPECT_NEAR(point.tangent[21], 1 / (0.455 / soft + 0.545 / hard), 1e-3);
  EXPECT_NEAR(point.tangent[35], 0.455 * soft + 0.545 * hard, 1e-3);
}

TEST(Lekhnitskii, ClosureOfThePapersHole) {
  Point point(parse(haynesville()), pressure(18e6), {0, 1, 0});
  point.step({}, 0);
  const Tangent &c = point.tangent;
  const double det = c[0] * c[7] - c[1] * c[6];
  const double b11 = c[7] / det, b22 = c[0] / det, b12 = -c[1] / det, b66 = 1 / c[35];
  const double k = std::sqrt(b22 / b11), m = std::sqrt(2 * k + (2 * b12 + b66) / b11);
  const double load = 2 * 18e6 * 0.1;
  EXPECT_NEAR(load * (b11 * (m - k) - b12), 2.48145e-4, 1e-9);
  EXPECT_NEAR(load * (b22 * (m - 1) / k - b12), 3.48572e-4, 1e-9);
}

class OneSoftLayer : public testing::TestWithParam<const char *> {
protected:
  static Material soft(const std::string &keys) {
    return parse(GetParam() + haynesville("Volume fraction = 1;" + keys));
  }
};
INSTANTIATE_TEST_SUITE_P(Solvers, OneSoftLayer, testing::Values("", general_solver));

// Without hardening, backward Euler shrinks the overstress by 1 + dt / tau each step.
TEST_P(OneSoftLayer, RelaxesGeometrically) {
  for (const char *law : {"viscoplastic cam-clay", "perzyna cam-clay"}) {
    Point point(soft(std::string("Plastic compressibility = 1e12; Relaxation time exponent = 0;"
                                 "Law = ") +
                     law),
                pressure(30e6));
    for (int step = 1; step <= 20; ++step)
      EXPECT_NEAR(mean_pressure(point.step({}, 5)), 18e6 + 12e6 * std::pow(1.25, -step), 1e-3);
  }
}

TEST_P(OneSoftLayer, RelaxesExponentiallyInSmallSteps) {
  Point point(soft("Plastic compressibility = 1e12; Relaxation time exponent = 0"), pressure(30e6));
  for (int step = 0; step < 4000; ++step) point.step({}, 0.005);
  EXPECT_NEAR(mean_pressure(point.get("Stress")), 18e6 + 12e6 / std::exp(1), 12e6 * 1e-4);
}

// With dp/dt = -(p - pc)^2 / (pc tau), the inverse of the overstress grows linearly.
TEST_P(OneSoftLayer, PerzynaFollowsItsPowerLaw) {
  Point point(soft("Plastic compressibility = 1e12; Relaxation time exponent = 0;"
                   "Law = perzyna cam-clay; Overstress exponent = 2"),
              pressure(27e6));
  for (int step = 0; step < 4000; ++step) point.step({}, 0.01);
  EXPECT_NEAR(mean_pressure(point.get("Stress")), 18e6 + 1 / (1 / 9e6 + 2 / 18e6), 9e6 * 1e-4);
}

TEST_P(OneSoftLayer, FollowsTheNormalCompressionLine) {
  Point point(soft("Law = cam-clay"), pressure(18e6));
  const double third = -(0.0008 * std::log(50. / 18) + 32e6 / 5.9e9) / 3;
  EXPECT_LT(distance(point.step({third, third, third, 0, 0, 0}, 0), pressure(50e6)), 1e-4);
  EXPECT_NEAR(point.get("Soft layer/Preconsolidation pressure")[0], 50e6, 1e-4);
}

TEST_P(OneSoftLayer, ShearsAtCriticalStateWithoutChange) {
  const Tensor critical = {-9e6, -9e6, -9e6, 0, 0, 0.9 * 9e6 / std::sqrt(3)};
  Point point(soft("Law = cam-clay"), critical);
  EXPECT_LT(distance(point.step({0, 0, 0, 0, 0, 0.01}, 1), critical), 1e-4);
  EXPECT_NEAR(point.get("Soft layer/Viscoplastic strain")[5], 0.01, 1e-14);
}

TEST_P(OneSoftLayer, OverconsolidationRatioScalesTheSurfaceThroughTheStress) {
  const Point point(soft("Overconsolidation ratio = 1.5"), {-10e6, -10e6, -19e6, 0, 0, 0});
  EXPECT_NEAR(point.get("Soft layer/Preconsolidation pressure")[0],
              1.5 * (13e6 + 81e12 / (0.81 * 13e6)), 1e-6);
  EXPECT_THROW(Point(point.material, {}), std::runtime_error);
}

Material brittle(const std::string &keys) {
  return parse(section("Only layer", "Law = drucker-prager; Bulk modulus = 20 GPa;"
                                     "Poisson ratio = 0.25; Cohesion = 10 MPa;" +
                                         keys));
}

TEST(DruckerPrager, MatchesMohrCoulombInTriaxialCompression) {
  Point point(brittle("Friction angle = 30; Dilation angle = 10"), pressure(5e6));
  const Tensor stress = point.step({4e-3, 4e-3, -1e-2, 0, 0, 0}, 1);
  EXPECT_NEAR(-stress[2], 3 * -stress[0] + 2 * std::sqrt(3) * 10e6, 1e-4);
  const Tensor flow = point.get("Only layer/Viscoplastic strain");
  const double sine = std::sin(M_PI / 18);
  EXPECT_NEAR((flow[0] + flow[1]) / -flow[2], (1 + sine) / (1 - sine), 1e-12);
}

TEST(DruckerPrager, ReturnsToTheApex) {
  Point point(brittle("Friction angle = 30"), {});
  EXPECT_LT(distance(point.step({1e-2, 1e-2, 1e-2, 1e-4, 0, 0}, 1), pressure(-10e6 * std::sqrt(3))),
            1e-5);
}

TEST(DruckerPrager, SoftensLinearlyToTheResidualCohesion) {
  Point point(brittle("Friction angle = 0; Hardening modulus = -1 GPa; Residual cohesion = 4 MPa"),
              {});
  for (int step = 0; step < 10; ++step) {
    const double q = von_mises(point.step({0, 0, 0, 0, 0, 2e-3}, 1));
    const double kappa = ((step + 1) * 2e-3 - q / std::sqrt(3) / 12e9) / std::sqrt(3);
    EXPECT_NEAR(q, 2 * std::max(10e6 - 1e9 * kappa, 4e6), 1e-4);
  }
}

TEST(Interface, IsRigidUntilItSlipsThenFollowsCoulomb) {
  const std::string rock =
      section("Only layer", "Law = elastic; Bulk modulus = 20 GPa; Poisson ratio = 0.25");
  const std::string plane = "Cohesion = 2 MPa; Friction angle = 45;";
  Point point(parse(rock + section("Bedding interface", plane)), pressure(10e6), upright);
  EXPECT_NEAR(point.step({0, 0, 0, 0, 5e-4, 0}, 1)[4], 6e6, 1e-5);
  EXPECT_EQ(point.get("Bedding interface/Slip"), Tensor{});
  EXPECT_NEAR(point.step({0, 0, 0, 0, 25e-4, 0}, 1)[4], 12e6, 1e-5);
  EXPECT_NEAR(point.get("Bedding interface/Slip")[0], 2e-3, 1e-15);

  Point opened(parse(rock + section("Bedding interface", plane + "Tension cut-off = 0.5 MPa")), {},
               upright);
  EXPECT_NEAR(opened.step({0, 0, 1e-3, 0, 0, 0}, 1)[2], 0.5e6, 1e-5);
  EXPECT_NEAR(opened.get("Bedding interface/Slip")[2], 1e-3 - 0.5e6 / 36e9, 1e-15);
}

} // namespace
