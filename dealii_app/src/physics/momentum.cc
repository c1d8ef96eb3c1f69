#include "physics/momentum.h"

#include "physics/cell_strains.h"
#include "physics/darcy.h"

#include <deal.II/lac/trilinos_sparse_matrix.h>
#include <deal.II/matrix_free/tools.h>

namespace borehole {
namespace {

template <int dim, int components, int degree>
class MomentumOn final : public Momentum {
  using Evaluation = typename CellStrains<dim, components, degree>::Evaluation;
  using Symmetric = SymmetricTensor<2, components>;
  using Tangent = SymmetricTensor<4, components>;

public:
  MomentumOn(const Settings &settings, const Discretization<dim> &elements, Rock &material)
      : discretization(elements), cells(*elements.matrix_free), points(elements.points_per_cell),
        rock(material), tangents(rock.n_points()),
        deformed(settings.has_large_strains ? rock.n_points() : 0),
        kinematics(settings.mesh.element == Element::b_bar,
                   settings.has_large_strains ? deformed.data() : nullptr),
        undeformed(settings.mesh.element == Element::b_bar) {
    constexpr unsigned most_points = CellStrains<dim, components, degree>::most_points;
    static_assert(2 * most_points <= Rock::max_block_points, "locked_share keeps two cells' worth");
    AssertThrow(points <= most_points, ExcMessage("a cell's points must fit the scratch arrays"));
    AssertThrow(rock.n_points() == std::size_t{cells.n_cell_batches()} * points,
                ExcMessage("the rock's points must be those of the cell loop"));
  }

  Verdict internal_forces(const Field &committed, const Field &increment, double dt,
                          Field &forces) override {
    Verdict verdict = Verdict::solved;
    forces = 0;
    committed.update_ghost_values();
    increment.update_ghost_values();
    for (const Rock::Block &block : rock.blocks)
      if (verdict == Verdict::solved) verdict = add_block(block, committed, increment, dt, forces);
    committed.zero_out_ghost_values();
    increment.zero_out_ghost_values();
    forces.compress(VectorOperation::add);
    return worst_of(verdict, discretization.ranks);
  }

  // The weak form: from nodes to strains, through the material, and from stresses back to nodes.
  Verdict add_block(const Rock::Block &block, const Field &committed, const Field &increment,
                    double dt, Field &forces) {
    Evaluation u(cells);
    const unsigned first = block.first_cell, count = (block.end_cell - first) * points;
    for (unsigned cell = first; cell < block.end_cell; ++cell) {
      u.reinit(cell);
      u.read_dof_values(increment);
      if (!kinematics.is_large())
        kinematics.evaluate(u, &strains[(cell - first) * points]);
      else if (!kinematics.deform(u, committed, &deformations[(cell - first) * points]))
        return Verdict::cell_inverted;
    }

    // The call into libshale.
    const auto [state, at] = rock.points_of(first);
    const ArrayView<Symmetric> stress(stresses.data(), count);
    const ArrayView<Tangent> tangent(&tangents[first * points], count);
    const ArrayView<const Symmetric> strain(strains.data(), count);
    const ArrayView<const Tensor<2, components>> deformation(deformations.data(), count);
    const bool solved = kinematics.is_large()
                            ? state.try_deform(at, deformation, dt, stress, tangent)
                            : state.try_update(at, strain, dt, stress, tangent);
    if (!solved) return Verdict::material_failed;

    for (unsigned cell = first; cell < block.end_cell; ++cell) {
      u.reinit(cell);
      kinematics.integrate_trial(&stresses[(cell - first) * points], u); // (strain(v), stress)
      u.distribute_local_to_global(forces);
    }
    return Verdict::solved;
  }

  std::unique_ptr<Darcy> coupled() override {
    return make_darcy(discretization, rock, tangents, deformed);
  }

  // (strain(v), tangent : strain(u)) on the cell of `u`, from nodal values to nodal values.
  void tangent_on_cell(Evaluation &u) const {
    const Tangent *tangent = &tangents[u.get_current_cell_index() * points];
    kinematics.evaluate(u, strains.data());
    for (unsigned q = 0; q < u.n_q_points; ++q) stresses[q] = tangent[q] * strains[q];
    kinematics.integrate_change(stresses.data(), u);
  }

  void apply_tangent(const Field &displacement, Field &forces) const override {
    const auto on_range = [&](const CellLoop<dim> &, Field &to, const Field &from,
                              const std::pair<unsigned, unsigned> &range) {
      Evaluation u(cells);
      for (unsigned cell = range.first; cell < range.second; ++cell) {
        u.reinit(cell);
        u.read_dof_values(from);
        tangent_on_cell(u);
        u.distribute_local_to_global(to);
      }
    };
    cells.template cell_loop<Field, Field>(on_range, forces, displacement,
                                           /*zero_dst_vector=*/true);
  }

  void assemble_tangent(TrilinosWrappers::SparseMatrix &matrix) const override {
    MatrixFreeTools::compute_matrix(cells, discretization.constraints, matrix,
                                    &MomentumOn::tangent_on_cell, this);
  }

  void stiffen(const SymmetricTensor<4, 3> &addition) override {
    const Tangent part = leading_part<components>(addition);
    for (Tangent &tangent : tangents) tangent += part;
  }

  Field forces_of(const std::function<Stress(std::size_t)> &stress) const override {
    Evaluation v(cells);
    Field forces = discretization.zero_displacement();
    for (unsigned cell = 0; cell < cells.n_cell_batches(); ++cell) {
      v.reinit(cell);
      for (unsigned q = 0; q < points; ++q)
        stresses[q] = leading_part<components>(stress(cell * points + q));
      undeformed.integrate(stresses.data(), v);
      v.distribute_local_to_global(forces);
    }
    forces.compress(VectorOperation::add);
    return forces;
  }

  double largest_strain(const Field &displacement) const override {
    Evaluation u(cells);
    double largest = 0;
    displacement.update_ghost_values();
    for (unsigned cell = 0; cell < cells.n_cell_batches(); ++cell) {
      u.reinit(cell);
      u.read_dof_values(displacement);
      undeformed.evaluate(u, strains.data());
      for (unsigned q = 0; q < u.n_q_points; ++q)
        for (unsigned entry = 0; entry < Symmetric::n_independent_components; ++entry)
          largest = std::max(largest, std::abs(strains[q].access_raw_entry(entry)));
    }
    displacement.zero_out_ghost_values();
    return MPI::max(largest, discretization.ranks);
  }

  double locked_share(const Field &displacement) const override {
    const CellStrains<dim, components, degree> unlocked(/*b_bar=*/true);
    const Ground &ground = rock.settings.ground;
    Evaluation u(cells);
    double work = 0, locked_work = 0;
    displacement.update_ghost_values();
    for (unsigned cell = 0; cell < cells.n_cell_batches(); ++cell) {
      u.reinit(cell);
      u.read_dof_values(displacement);
      undeformed.evaluate(u, strains.data());
      unlocked.evaluate(u, &strains[points]);
      for (unsigned q = 0; q < points; ++q) {
        const std::size_t point = cell * points + q;
        const Symmetric change = leading_part<components>(
            rock.stress(point) - ground.effective_stress(discretization.points[point]));
        work += u.JxW(q)[0] * (change * strains[q]);
        locked_work += u.JxW(q)[0] * (change * (strains[q] - strains[points + q]));
      }
    }
    displacement.zero_out_ghost_values();
    work = MPI::sum(work, discretization.ranks);
    return work > 0 ? MPI::sum(locked_work, discretization.ranks) / work : 0;
  }

private:
  const Discretization<dim> &discretization;
  const CellLoop<dim> &cells;
  const unsigned points; // in a cell
  Rock &rock;
  std::vector<Tangent> tangents;                   // of the last trial step
  std::vector<DeformedPoint<components>> deformed; // likewise; empty for small strains
  const CellStrains<dim, components, degree> kinematics;
  const CellStrains<dim, components, degree> undeformed; // small strains, whatever the run's
  mutable std::array<Symmetric, Rock::max_block_points> strains, stresses; // scratch
  std::array<Tensor<2, components>, Rock::max_block_points> deformations;
};

// Linear cells do so little work each that a degree known to the compiler pays.
template <int dim, int components>
std::unique_ptr<Momentum> for_any_degree(const Settings &settings,
                                         const Discretization<dim> &discretization, Rock &rock) {
  if (settings.mesh.degree() == 1 && !settings.mesh.has_simplices())
    return std::make_unique<MomentumOn<dim, components, 1>>(settings, discretization, rock);
  return std::make_unique<MomentumOn<dim, components, -1>>(settings, discretization, rock);
}

} // namespace

template <int dim>
std::unique_ptr<Momentum> make_momentum(const Settings &settings,
                                        const Discretization<dim> &discretization, Rock &rock) {
  if (discretization.components == dim)
    return for_any_degree<dim, dim>(settings, discretization, rock);
  return for_any_degree<dim, 3>(settings, discretization, rock);
}

template std::unique_ptr<Momentum> make_momentum(const Settings &, const Discretization<2> &,
                                                 Rock &);
template std::unique_ptr<Momentum> make_momentum(const Settings &, const Discretization<3> &,
                                                 Rock &);

} // namespace borehole
