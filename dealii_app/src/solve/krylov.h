// Restarted GMRES in its GCR form, which keeps the preconditioned directions. deal.II's GMRES and
// FGMRES both apply the preconditioner once more than they iterate, and most solves here take two
// or three iterations.
#pragma once

#include "basics.h"

#include <functional>

class Krylov {
public:
  // Each works on this rank's owned unknowns.
  using Operator = std::function<void(const double *in, double *out)>;
  Krylov(std::size_t size, Operator matrix, Operator preconditioner);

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
  bool add_direction(std::size_t index, const Vector &seed);

  const Operator multiply, precondition;
  Vector residual;
  std::vector<Direction> directions;
};
