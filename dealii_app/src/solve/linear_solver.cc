#include "solve/linear_solver.h"

#include "solve/krylov.h"
#include "solve/preconditioner.h"
#include "timing.h"

#include <algorithm>

namespace {

bool wants_direct(const Settings &settings, const Grid &grid) {
  if (!prm_is(settings.root, "Solver/Linear solver", "automatic"))
    return prm_is(settings.root, "Solver/Linear solver", "direct");
  return grid.total_unknowns <= (grid.dim == 2 ? 40000 : 8000);
}

} // namespace

class LinearSolver::Implementation {
public:
  Implementation(const Settings &settings, const Grid &mesh, const Elements &cells,
                 const Casing &pipe)
      : direct(wants_direct(settings, mesh)), grid(mesh), elements(cells), casing(pipe),
        preconditioner(mesh, direct),
        krylov(
            mesh.owned_size, direct ? 2 : 0,
            [this](const double *in, double *out) { multiply(in, out); },
            [this](const double *in, double *out) { preconditioner.apply(in, out); }),
        spread(mesh.size()), product(mesh.size()) {}

  std::optional<unsigned> solve(const Vector &right_side, double reduction, Vector &solution) {
    const Timed timed(Task::krylov);
    unsigned iterations = 0;
    double reached = 1;
    for (bool fresh = false; !fresh && !(reached <= reduction);) {
      fresh = wasted > renewal_cost();
      if (fresh && !preconditioner.renew(elements, casing)) return {};
      const Krylov::Outcome outcome =
          krylov.solve(right_side.data(), reduction, limit(fresh, reduction), solution.data());
      reached = outcome.reduction;
      iterations += outcome.iterations;
      account(fresh, outcome.iterations, reached, reduction);
    }
    if (!(reached < 0.5)) return {};
    grid.spread(solution);
    return iterations;
  }

  const bool direct;

private:
  // In iterations, as measured. Counting rather than timing keeps runs repeatable.
  double renewal_cost() const {
    return direct ? 0.8 * std::sqrt(grid.total_unknowns) * (grid.dim - 1) : 30;
  }

  unsigned limit(bool fresh, double reduction) const {
    if (fresh) return direct ? 30 : 400;
    return static_cast<unsigned>(renewal_cost() - 2 * pace * std::log10(reduction));
  }

  void account(bool fresh, unsigned iterations, double reached, double reduction) {
    const double digits = -std::log10(reached + 1e-16);
    if (fresh) pace = iterations / std::max(digits, 0.5), wasted = 0;
    // The first digit comes cheaply, so multigrid's pace is the best yet, and it has some slack.
    wasted += std::max(0.0, iterations - (direct ? 1.5 : 1.5 * pace * digits + 2));
    if (!(reached <= reduction)) wasted = HUGE_VAL;
  }

  void multiply(const double *in, double *out) {
    const Timed timed(Task::tangent_product);
    std::copy_n(in, grid.owned_size, spread.begin());
    grid.spread(spread);
    std::fill(product.begin(), product.end(), 0);
    elements.multiply(spread, product);
    grid.collect(product);
    casing.linearize(spread, product);
    std::copy_n(product.begin(), grid.owned_size, out);
  }

  const Grid &grid;
  const Elements &elements;
  const Casing &casing;
  Preconditioner preconditioner;
  Krylov krylov;
  Vector spread, product;
  double wasted = HUGE_VAL; // iterations beyond those that a fresh preconditioner would take
  double pace = 0;          // its iterations for each digit
};

LinearSolver::LinearSolver(const Settings &settings, const Grid &grid, const Elements &elements,
                           const Casing &casing)
    : self(std::make_unique<Implementation>(settings, grid, elements, casing)) {}

LinearSolver::~LinearSolver() = default;

std::optional<unsigned> LinearSolver::solve(const Vector &right_side, double reduction,
                                            Vector &solution) {
  return self->solve(right_side, reduction, solution);
}

bool LinearSolver::is_direct() const { return self->direct; }
