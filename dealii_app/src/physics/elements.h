// The loops over cells: strains from displacements, forces from stresses, and the tangent.
#pragma once

#include "physics/rock.h"

class Elements {
public:
  Elements() = default;
  Elements(const Elements &) = delete;
  Elements &operator=(const Elements &) = delete;
  virtual ~Elements() = default;

  // Takes a trial step, keeps its tangent, and adds the internal forces to `forces`.
  // False if the material failed on this rank.
  virtual bool update(const Vector &increment, double dt, Vector &forces) = 0;

  // Adds this much isotropic stiffness, a normal and a shear modulus, to the kept tangent.
  virtual void stiffen(const std::array<double, 2> &moduli) = 0;

  // Adds the kept tangent times `displacements` to `forces`.
  virtual void multiply(const Vector &displacements, Vector &forces) const = 0;

  // One cell's matrix, row-major, with its unknowns node by node.
  virtual void cell_matrix(std::size_t cell, double *matrix) const = 0;

  // The largest strain component at any of this rank's points.
  virtual double largest_strain(const Vector &displacements) const = 0;
};

std::unique_ptr<Elements> make_elements(const Grid &grid, Rock &rock);
