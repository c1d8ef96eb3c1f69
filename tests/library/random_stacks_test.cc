// The kernel for built-in laws against the general solver, on stacks and steps drawn at random.
#include "host.h"

#include <cfenv>
#include <gtest/gtest.h>
#include <sstream>

namespace {

std::string random_law(Random &random, bool may_soften) {
  std::ostringstream keys;
  const int kind = static_cast<int>(random.uniform(0, 6));
  keys << "Bulk modulus = " << random.decades(2e9, 5e10)
       << " Pa; Poisson ratio = " << random.uniform(0.05, 0.4) << "; Law = "
       << std::array{"elastic",          "cam-clay",       "viscoplastic cam-clay",
                     "perzyna cam-clay", "drucker-prager", "viscoplastic drucker-prager"}[kind];
  if (kind >= 1 && kind <= 3)
    keys << "; Critical state slope = " << random.uniform(0.6, 1.5)
         << "; Preconsolidation pressure = " << random.decades(1.5e7, 4e7)
         << " Pa; Plastic compressibility = " << random.decades(may_soften ? 5e-4 : 0.02, 0.05);
  if (kind >= 4)
    keys << "; Cohesion = " << random.decades(2e6, 3e7)
         << " Pa; Friction angle = " << random.uniform(15, 40)
         << "; Dilation angle = " << random.uniform(2, 15)
         << "; Hardening modulus = " << random.uniform(may_soften ? -1e9 : 1e8, 1e9) << " Pa";
  if (kind == 2 || kind == 3 || kind == 5) keys << "; Relaxation time = " << random.decades(1, 1e4);
  if (kind == 3) keys << "; Overstress exponent = " << random.uniform(1, 4);
  return keys.str();
}

std::string random_stack(Random &random, bool may_soften) {
  std::string text;
  for (const char *name : {"First layer", "Second layer"})
    if (random.uniform(0, 1) < 0.75)
      text += section(name, random_law(random, may_soften) +
                                "; Volume fraction = " + std::to_string(random.uniform(0.1, 0.45)));
  text += section("Last layer", random_law(random, may_soften));
  if (random.uniform(0, 1) < 0.5)
    text += section("Bedding interface", "Cohesion = 2 MPa; Dilation angle = 3; Friction angle = " +
                                             std::to_string(random.uniform(8, 30)));
  return text;
}

constexpr std::size_t count = 19;
using Tensors = std::array<Tensor, count>;

Tensors step(const State &state, const Tensors &strain, double dt) {
  Tensors stress{};
  std::array<Tangent, count> tangent{};
  require(shale_state_update(state.get(), 0, count, strain[0].data(), dt, stress[0].data(),
                             tangent[0].data()));
  require(shale_state_commit(state.get()));
  for (const Tangent &each : tangent) EXPECT_LT(distance(each, Tangent{}), 1e20);
  return stress;
}

// Without softening a step has one answer.
TEST(RandomStacks, TheKernelAgreesWithTheGeneralSolver) {
  Random random(1);
  for (int trial = 0; trial < 200; ++trial) {
    const std::string text = random_stack(random, false);
    const Vector normal = random.direction();
    const State fast = make_state(parse(text), count, pressure(12e6), normal),
                general = make_state(parse(general_solver + text), count, pressure(12e6), normal);
    require(shale_state_limit_vector_width(fast.get(), 1 << (trial % 4)));
    ASSERT_GT(shale_state_vector_width(fast.get()), 0) << text;
    for (int k = 0; k < 6; ++k) {
      Tensors strain{};
      for (Tensor &each : strain) each = random.tensor(random.decades(1e-5, 1e-3));
      const double dt = random.decades(0.1, 1e4);
      const Tensors found = step(fast, strain, dt), expected = step(general, strain, dt);
      for (std::size_t i = 0; i < count; ++i) ASSERT_LT(distance(found[i], expected[i]), 1) << text;
    }
  }
}

TEST(RandomStacks, NeitherSolverFailsNorRaisesTrappableExceptions) {
  Random random(2);
  for (int trial = 0; trial < 600; ++trial) {
    const std::string text = (trial % 2 ? general_solver : "") + random_stack(random, true);
    const State state = make_state(parse(text), count, pressure(12e6), random.direction());
    std::feclearexcept(FE_ALL_EXCEPT);
    for (int k = 0; k < 10; ++k) {
      Tensors strain{};
      for (Tensor &each : strain) each = random.tensor(random.decades(1e-6, 1e-2));
      ASSERT_NO_THROW(step(state, strain, k % 5 ? random.decades(1e-3, 1e8) : 0)) << text;
    }
    ASSERT_FALSE(std::fetestexcept(FE_INVALID | FE_DIVBYZERO | FE_OVERFLOW)) << text;
  }
}

} // namespace
