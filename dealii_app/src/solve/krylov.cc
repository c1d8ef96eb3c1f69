#include "solve/krylov.h"

#include "ranks.h"

#include <numeric>

namespace {

constexpr std::size_t restart_length = 30;

double inner(const Vector &a, const Vector &b) {
  return ranks::sum(std::transform_reduce(a.begin(), a.end(), b.begin(), 0.0));
}

void add_multiple(double factor, const Vector &from, double *to) {
  for (std::size_t i = 0; i < from.size(); ++i) to[i] += factor * from[i];
}

} // namespace

Krylov::Krylov(std::size_t size, Operator matrix, Operator preconditioner)
    : multiply(std::move(matrix)), precondition(std::move(preconditioner)), residual(size) {
  directions.reserve(restart_length); // a seed may be one of them, so they must not move
}

bool Krylov::add_direction(std::size_t index, const Vector &seed) {
  if (index == directions.size()) directions.push_back({Vector(seed.size()), Vector(seed.size())});
  auto &[step, image] = directions[index];
  precondition(seed.data(), step.data());
  multiply(step.data(), image.data());
  for (std::size_t earlier = 0; earlier < index; ++earlier) {
    const double overlap = inner(image, directions[earlier].image);
    add_multiple(-overlap, directions[earlier].image, image.data());
    add_multiple(-overlap, directions[earlier].step, step.data());
  }
  const double scale = 1 / std::sqrt(inner(image, image));
  for (std::size_t i = 0; i < image.size(); ++i) step[i] *= scale, image[i] *= scale;
  return std::isnormal(scale);
}

Krylov::Outcome Krylov::solve(const double *right_side, double reduction, unsigned limit,
                              double *solution) {
  std::copy_n(right_side, residual.size(), residual.begin());
  std::fill_n(solution, residual.size(), 0);
  const double start = std::sqrt(inner(residual, residual));
  Outcome outcome{0, 1};
  for (bool stalled = false; outcome.reduction > reduction && outcome.iterations < limit;) {
    const std::size_t index = outcome.iterations++ % restart_length;
    // A residual that has not moved would give the same direction again.
    if (!add_direction(index, stalled && index > 0 ? directions[index - 1].image : residual)) break;
    const double share = inner(residual, directions[index].image);
    add_multiple(share, directions[index].step, solution);
    add_multiple(-share, directions[index].image, residual.data());
    const double reached = std::sqrt(inner(residual, residual)) / start;
    stalled = reached > 0.9 * outcome.reduction;
    outcome.reduction = reached;
  }
  return outcome;
}
