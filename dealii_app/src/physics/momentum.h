// The balance of momentum in the rock. For every test function v,
//
//   (strain(v), stress) = external forces(v),
//
// where libshale gives the stress at each quadrature point from the strain since the last commit.
// With large strains the integral is over the deformed rock.
#pragma once

#include "mesh/layout.h"
#include "physics/rock.h"

namespace borehole {

template <int dim>
class Discretization;
class Darcy;

// How a trial step ended. The worst of any rank counts.
enum class Verdict { solved, material_failed, cell_inverted };
inline Verdict worst_of(Verdict own, MPI_Comm ranks) {
  return static_cast<Verdict>(MPI::max(static_cast<int>(own), ranks));
}

// All calls are collective. Constrained entries of a displacement are not read, and those of a
// force come back zero.
class Momentum {
public:
  virtual ~Momentum() = default;

  // Takes a trial step from the committed displacement, and keeps its tangent.
  virtual Verdict internal_forces(const Field &committed, const Field &increment, double dt,
                                  Field &forces) = 0;

  // For rock with pores: the coupled equations, which then take the trial steps and keep this
  // tangent.
  virtual std::unique_ptr<Darcy> coupled() = 0;

  // The same integral over the undeformed rock for a given stress, by the number of the point.
  virtual Field forces_of(const std::function<Stress(std::size_t)> &stress) const = 0;

  // The kept tangent: applied to a displacement, added to a matrix, and made stiffer.
  virtual void apply_tangent(const Field &displacement, Field &forces) const = 0;
  virtual void assemble_tangent(TrilinosWrappers::SparseMatrix &matrix) const = 0;
  virtual void stiffen(const SymmetricTensor<4, 3> &addition) = 0;

  // The largest strain component at any point.
  virtual double largest_strain(const Field &displacement) const = 0;

  // The share of the committed stress's work on this displacement that goes into pressures and
  // dilatations which vary within a cell. In a linear cell those are spurious, and mean locking.
  virtual double locked_share(const Field &displacement) const = 0;
};

template <int dim>
std::unique_ptr<Momentum> make_momentum(const Settings &settings,
                                        const Discretization<dim> &discretization, Rock &rock);

} // namespace borehole
