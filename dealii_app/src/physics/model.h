// The discretised equations as the solvers see them: a residual, and its tangent.
#pragma once

#include "physics/casing.h"
#include "physics/flow.h"
#include "physics/follower.h"
#include "physics/loads.h"

namespace borehole {

// The end of a trial step.
struct Target {
  double time, dt;
  double drilled = 1; // the share of the hole's load, which rises from 0 at time 0
  double opening = 1; // of the drained boundaries, as for Flow::aim_at
};

// All calls are collective.
class Model {
public:
  template <int dim>
  Model(const Settings &input, const Discretization<dim> &discretization)
      : settings(input), layout(discretization), wall(input, discretization),
        rock(input, layout.region_of_cell, layout.points, layout.points_per_cell, layout.ranks),
        momentum(make_momentum(input, discretization, rock)),
        loads(input, discretization, *momentum), follower(input, discretization),
        casing(input, discretization, wall, rock),
        flow(layout.pressure ? std::make_unique<Flow>(input, layout, *momentum) : nullptr),
        solution(layout.zero_fields()), external(layout.zero_displacement()),
        load_scale(std::max(loads.scale, flow ? flow->largest_load() : 0)) {}

  void aim_at(const Target &target);

  // Makes a guess at the increment meet the target's boundary values.
  void impose(Fields &increment) const;

  // Fills in the entries of a step that its constraints settle.
  void distribute(Fields &step) const;

  struct Trial {
    double residual; // its norm over that of the load; infinite unless it is solved
    bool contact_changed;
    Verdict verdict = Verdict::solved;
  };
  // The unbalanced forces at the target, after this increment from the committed state.
  Trial evaluate(const Fields &increment, Fields &residual);

  // The tangent of the last trial: how much a step lowers the residual.
  void vmult(Fields &product, const Fields &step) const;
  void assemble_tangent(TrilinosWrappers::SparseMatrix &matrix) const;

  // Adds this share of the elastic stiffness to that tangent.
  void stiffen(double share);

  // Accepts the last trial, which was for this increment.
  void commit(const Fields &increment);

  // The committed state, and the way back to it.
  struct State {
    Fields solution;
    Rock::History history;
    Casing::Contacts contacts;

    // Richardson's extrapolation: adds a share of the difference between two others.
    void correct(double share, const State &fine, const State &rough);
  };
  State state() const { return {solution, rock.history(), casing.contacts()}; }
  void restore(State saved);

  // Whether this increment would move the rock by more than the size of the opening, or else, with
  // small strains, of half the body. No such state means anything.
  bool would_collapse(const Fields &increment) const;

  // Finds the tangent and the casing's pressures on the committed state, as after a trial that
  // failed, or a checkpoint.
  void rest(double time);

  const Field &displacement() const { return solution.block(displacement_block); }

  // In all, at each node of the wall.
  std::vector<double> wall_pore_pressures() const;

  const Settings &settings;
  const Layout &layout;
  const Wall wall;
  Rock rock;
  const std::unique_ptr<Momentum> momentum;
  const Loads loads;
  FollowerLoad follower;
  Casing casing;
  const std::unique_ptr<Flow> flow; // null without pores
  Fields solution;                  // committed

private:
  Field external;
  const double load_scale;
  double dt = 0;
};

} // namespace borehole
