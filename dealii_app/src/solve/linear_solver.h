// GMRES on the exact tangent, which is never assembled, preconditioned by a factorisation or a
// multigrid hierarchy of an older tangent. That is renewed once keeping it has cost as much.
#pragma once

#include "physics/casing.h"
#include "physics/elements.h"

class LinearSolver {
public:
  LinearSolver(const Settings &settings, const Grid &grid, const Elements &elements,
               const Casing &casing);
  LinearSolver(const LinearSolver &) = delete;
  LinearSolver &operator=(const LinearSolver &) = delete;
  ~LinearSolver();

  // Lowers the residual by the factor `reduction`; `solution` comes back spread.
  // Returns the number of iterations, or nothing if it made no useful progress.
  std::optional<unsigned> solve(const Vector &right_side, double reduction, Vector &solution);

  bool is_direct() const;

private:
  class Implementation;
  std::unique_ptr<Implementation> self;
};
