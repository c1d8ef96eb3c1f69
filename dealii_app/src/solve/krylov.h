// Restarted GMRES in its GCR form, which keeps the preconditioned directions. deal.II's GMRES and
// FGMRES both apply the preconditioner once more than they iterate, and most solves here take two
// or three iterations.
#pragma once

#include "basics.h"

#include <deque>
#include <functional>

class Krylov {
public:
  // Each works on this rank's owned unknowns.
  using Operator = std::function<void(const double *in, double *out)>;
  // Creep changes slowly, so the last `remembered` solutions are tried before any new direction.
  Krylov(std::size_t size, std::size_t remembered, Operator matrix, Operator preconditioner);

  struct Outcome {
    unsigned iterations;
    double reduction; // of the residual
  };
  // Collective. Starts from zero.
  Outcome solve(const double *right_side, double reduction, unsigned limit, double *solution);

private:
  struct Direction {
    Vector step, image; // the images are the matrix times the steps, and are orthonormal
  };
  Vector &next_step();
  bool descend(double *solution);

  const Operator multiply, precondition;
  const std::size_t memory;
  Vector residual;
  std::vector<Direction> directions;
  std::size_t used = 0;
  std::deque<Vector> recent;
};
