// The balance of fluid, solved together with that of momentum. For all test functions v and w,
//
//   (strain(v), total stress)                                    = external forces(v),
//   (w, fluid gained) + dt (grad w, permeability / viscosity grad p) = 0,
//
// where libshale gives the stress and the fluid gained from the increments of strain and of p.
// The pressure p counts from its in-situ value, whose gradient only carries the fluid's weight.
// With large strains all integrals and gradients are those of the deformed rock.
#pragma once

#include "physics/momentum.h"

namespace borehole {

struct FlowStep {
  double dt;
  bool drains; // whether the drained boundaries are open
};

// All calls are collective. Drained boundaries are the business of Flow.
class Darcy {
public:
  virtual ~Darcy() = default;

  // Takes a trial step, and keeps its tangent, of which Momentum gets the skeleton's part. Gives
  // the left sides of both equations.
  virtual Verdict evaluate(const Fields &committed, const Fields &increment, const FlowStep &step,
                           Fields &sums) = 0;

  // The kept tangent: all of it, and the forces of a pressure alone.
  virtual void apply_tangent(const Fields &step, Fields &sums) const = 0;
  virtual void apply_to_skeleton(const Field &pressure, Field &forces) const = 0;

  // The fluid's equation with the displacement eliminated, as if each point swelled as in an
  // oedometer: the "fixed-stress" estimate of the Schur complement (White and others, 2016).
  virtual void assemble_schur(const AffineConstraints<double> &constraints,
                              TrilinosWrappers::SparseMatrix &matrix) const = 0;

  // For each pressure node and a unit of its pressure: the force on the rock, the fluid stored, and
  // the rate of flow. They are for the kept tangent.
  struct NodeSizes {
    Field force, storage, conductance;
  };
  virtual NodeSizes node_sizes() const = 0;
};

template <int components>
struct DeformedPoint;

// The last two are what Momentum keeps at each point.
template <int dim, int components>
std::unique_ptr<Darcy> make_darcy(const Discretization<dim> &discretization, Rock &rock,
                                  std::vector<SymmetricTensor<4, components>> &skeleton,
                                  std::vector<DeformedPoint<components>> &deformed);

} // namespace borehole
