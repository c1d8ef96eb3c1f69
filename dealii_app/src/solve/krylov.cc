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

Krylov::Krylov(std::size_t size, std::size_t remembered, Operator matrix, Operator preconditioner)
    : multiply(std::move(matrix)), precondition(std::move(preconditioner)), memory(remembered),
      residual(size) {}

Vector &Krylov::next_step() {
  if (used == directions.size())
    directions.push_back({Vector(residual.size()), Vector(residual.size())});
  return directions[used].step;
}

// Lowers the residual as far as the next step can. False if that step is nothing new.
bool Krylov::descend(double *solution) {
  auto &[step, image] = directions[used];
  multiply(step.data(), image.data());
  double known = 0;
  for (std::size_t earlier = 0; earlier < used; ++earlier) {
    const double overlap = inner(image, directions[earlier].image);
    add_multiple(-overlap, directions[earlier].image, image.data());
    add_multiple(-overlap, directions[earlier].step, step.data());
    known += overlap * overlap;
  }
  const double novel = inner(image, image), scale = 1 / std::sqrt(novel);
  if (!(novel > 1e-20 * known && std::isnormal(scale))) return false;
  for (std::size_t i = 0; i < image.size(); ++i) step[i] *= scale, image[i] *= scale;
  const double share = inner(residual, image);
  add_multiple(share, step, solution);
  add_multiple(-share, image, residual.data());
  ++used;
  return true;
}

Krylov::Outcome Krylov::solve(const double *right_side, double reduction, unsigned limit,
                              double *solution) {
  std::copy_n(right_side, residual.size(), residual.begin());
  std::fill_n(solution, residual.size(), 0);
  const double start = std::sqrt(inner(residual, residual));
  used = 0;
  for (const Vector &earlier : recent) {
    next_step() = earlier;
    descend(solution);
  }
  Outcome outcome{0, std::sqrt(inner(residual, residual)) / start};
  for (bool stalled = false; outcome.reduction > reduction && outcome.iterations < limit;) {
    if (used == restart_length) used = 0;
    Vector &step = next_step();
    // A residual that has not moved would give the same direction again.
    precondition((stalled && used > 0 ? directions[used - 1].image : residual).data(), step.data());
    ++outcome.iterations;
    if (!descend(solution)) break;
    const double reached = std::sqrt(inner(residual, residual)) / start;
    stalled = reached > 0.9 * outcome.reduction;
    outcome.reduction = reached;
  }
  if (memory > 0) recent.emplace_front(solution, solution + residual.size());
  if (recent.size() > memory) recent.pop_back();
  return outcome;
}
