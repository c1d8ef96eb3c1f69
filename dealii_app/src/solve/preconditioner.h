// The assembled tangent, and Trilinos's KLU factorisation or ML multigrid of it.
#pragma once

#include "physics/casing.h"
#include "physics/elements.h"

class Preconditioner {
public:
  Preconditioner(const Grid &grid, bool direct);
  Preconditioner(const Preconditioner &) = delete;
  Preconditioner &operator=(const Preconditioner &) = delete;
  ~Preconditioner();

  // From the elements' present tangent. False if that is singular.
  bool renew(const Elements &elements, const Casing &casing);

  // On the owned unknowns.
  void apply(const double *in, double *out) const;

private:
  class Implementation;
  std::unique_ptr<Implementation> self;
};
