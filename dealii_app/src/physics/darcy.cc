#include "physics/darcy.h"

#include "physics/cell_strains.h"

#include <deal.II/lac/trilinos_sparse_matrix.h>
#include <deal.II/matrix_free/tools.h>

namespace borehole {
namespace {

template <int dim, int components>
class DarcyOn final : public Darcy {
  using Displacement = typename CellStrains<dim, components, -1>::Evaluation;
  using Pressure = FEEvaluation<dim, -1, 0, 1, double, Scalar>;
  using Symmetric = SymmetricTensor<2, components>;
  using Mobility = SymmetricTensor<2, dim>; // permeability over viscosity

public:
  DarcyOn(const Discretization<dim> &elements, Rock &material,
          std::vector<SymmetricTensor<4, components>> &tangents,
          std::vector<DeformedPoint<components>> &deformed_points)
      : discretization(elements), cells(*elements.matrix_free), points(elements.points_per_cell),
        kinematics(/*b_bar=*/false,
                   material.settings.has_large_strains ? deformed_points.data() : nullptr),
        rock(material), skeleton(tangents), deformed(deformed_points), pores(rock.n_points()),
        mobilities(rock.n_points()), softest(softest_share * rock.stiffness_bound()[0][0][0][0]) {
    AssertThrow(discretization.fe().degree == 2,
                ExcMessage("only quadratic displacements are stable beside linear pressures"));
    for (unsigned region = 0; region < rock.settings.regions.size(); ++region) {
      const shale::Material &stack = rock.settings.regions[region].material;
      const double viscosity = viscosities.emplace_back(stack.get("Pores/Fluid viscosity"));
      rock.scan(region, "Normal", [&](std::size_t point, const double *n) {
        mobilities[point] =
            leading_part<dim>(stack.permeability(vector3(n[0], n[1], n[2])) / viscosity);
      });
    }
    find_skin_storage();
  }

  Verdict evaluate(const Fields &committed, const Fields &increment, const FlowStep &step,
                   Fields &sums) override {
    Verdict verdict = Verdict::solved;
    dt = step.dt;
    drains = step.drains;
    sums = 0;
    committed.update_ghost_values();
    increment.update_ghost_values();
    for (const Rock::Block &block : rock.blocks)
      if (verdict == Verdict::solved) verdict = add_block(block, committed, increment, sums);
    committed.zero_out_ghost_values();
    increment.zero_out_ghost_values();
    sums.compress(VectorOperation::add);
    return worst_of(verdict, discretization.ranks);
  }

  // The weak forms. `p` is the committed pressure, and `dp` its rise in this step.
  Verdict add_block(const Rock::Block &block, const Fields &committed, const Fields &increment,
                    Fields &sums) {
    Displacement u(cells, displacement_block);
    Pressure p(cells, pressure_block), dp(cells, pressure_block);
    const unsigned first = block.first_cell;
    for (unsigned cell = first; cell < block.end_cell; ++cell) {
      const unsigned at = (cell - first) * points;
      u.reinit(cell);
      u.read_dof_values(increment.block(displacement_block));
      if (!kinematics.is_large())
        kinematics.evaluate(u, &strains[at]);
      else if (!kinematics.deform(u, committed.block(displacement_block), &deformations[at]))
        return Verdict::cell_inverted;
      read(cell, committed.block(pressure_block), p);
      read(cell, increment.block(pressure_block), dp);
      for (unsigned q = 0; q < points; ++q) {
        pressures[at + q] = p.get_value(q)[0];
        rises[at + q] = dp.get_value(q)[0];
        slopes[at + q] = gradient_of(p, q);
        slopes_of_rise[at + q] = gradient_of(dp, q);
      }
    }

    if (!update_rock(block)) return Verdict::material_failed;

    for (unsigned cell = first; cell < block.end_cell; ++cell) {
      const unsigned at = (cell - first) * points;
      for (unsigned q = 0; q < points; ++q)
        outflows[q] = dt * (mobilities[cell * points + q] * slopes[at + q]) +
                      conduction(cell, q) * slopes_of_rise[at + q];
      u.reinit(cell);
      p.reinit(cell);
      kinematics.integrate_trial(&stresses[at], u); // (strain(v), stress)
      integrate(&gains[at], outflows.data(), p);    // (w, gain) + (grad w, outflow)
      u.distribute_local_to_global(sums.block(displacement_block));
      p.distribute_local_to_global(sums.block(pressure_block));
    }
    return Verdict::solved;
  }

  // The call into libshale.
  bool update_rock(const Rock::Block &block) {
    const unsigned first = block.first_cell * points, count = block.end_cell * points - first;
    const auto [state, at] = rock.points_of(block.first_cell);
    const ArrayView<Symmetric> stress(stresses.data(), count);
    const ArrayView<SymmetricTensor<4, components>> tangent(&skeleton[first], count);
    const shale::PoreFluid<components> fluid = {
        {pressures.data(), count},
        {rises.data(), count},
        {gains.data(), count},
        {&pores[first], count},
        {permeabilities.data(), kinematics.is_large() ? count : 0}};
    if (!kinematics.is_large())
      return state.template try_update<components>(at, {strains.data(), count}, fluid, dt, stress,
                                                   tangent);
    if (!state.template try_deform<components>(at, {deformations.data(), count}, fluid, dt, stress,
                                               tangent))
      return false;

    // The fluid's terms are pulled back to the undeformed cell, over which the integrals run.
    for (unsigned i = 0; i < count; ++i) {
      const auto &[inverse, volume, unused] = deformed[first + i];
      const Tensor<2, components> pulled_back =
          inverse * Tensor<2, components>(permeabilities[i]) * transpose(inverse);
      for (unsigned row = 0; row < dim; ++row)
        for (unsigned column = row; column < dim; ++column)
          mobilities[first + i][row][column] =
              volume / viscosities[block.region] * pulled_back[row][column];
      gains[i] *= volume;
      pores[first + i].fluid_by_strain *= volume;
      pores[first + i].fluid_by_pressure *= volume;
    }
    return true;
  }

  void apply_tangent(const Fields &step, Fields &sums) const override {
    Displacement u(cells, displacement_block);
    Pressure p(cells, pressure_block);
    sums = 0;
    step.update_ghost_values();
    for (unsigned cell = 0; cell < cells.n_cell_batches(); ++cell) {
      u.reinit(cell);
      u.read_dof_values(step.block(displacement_block));
      kinematics.evaluate(u, strains.data());
      read(cell, step.block(pressure_block), p);
      for (unsigned q = 0; q < points; ++q) {
        const shale::PoreTangent<components> &pore = pores[cell * points + q];
        const double rise = p.get_value(q)[0];
        stresses[q] = skeleton[cell * points + q] * strains[q] + rise * pore.stress_by_pressure;
        gains[q] = pore.fluid_by_strain * strains[q] + rise * pore.fluid_by_pressure;
        outflows[q] = conduction(cell, q) * gradient_of(p, q);
      }
      kinematics.integrate_change(stresses.data(), u);
      integrate(gains.data(), outflows.data(), p);
      u.distribute_local_to_global(sums.block(displacement_block));
      p.distribute_local_to_global(sums.block(pressure_block));
    }
    step.zero_out_ghost_values();
    sums.compress(VectorOperation::add);
  }

  void apply_to_skeleton(const Field &pressure, Field &forces) const override {
    Displacement v(cells, displacement_block);
    Pressure p(cells, pressure_block);
    forces = 0;
    pressure.update_ghost_values();
    for (unsigned cell = 0; cell < cells.n_cell_batches(); ++cell) {
      v.reinit(cell);
      p.reinit(cell);
      p.gather_evaluate(pressure, EvaluationFlags::values);
      for (unsigned q = 0; q < points; ++q)
        stresses[q] = p.get_value(q)[0] * pores[cell * points + q].stress_by_pressure;
      kinematics.integrate(stresses.data(), v);
      v.distribute_local_to_global(forces);
    }
    pressure.zero_out_ghost_values();
    forces.compress(VectorOperation::add);
  }

  void schur_on_cell(Pressure &p) const {
    const unsigned cell = p.get_current_cell_index();
    p.evaluate(EvaluationFlags::values | EvaluationFlags::gradients);
    for (unsigned q = 0; q < points; ++q) {
      gains[q] = oedometric_storage(cell * points + q) * p.get_value(q)[0];
      outflows[q] = conduction(cell, q) * gradient_of(p, q);
    }
    integrate(gains.data(), outflows.data(), p);
  }

  void assemble_schur(const AffineConstraints<double> &constraints,
                      TrilinosWrappers::SparseMatrix &matrix) const override {
    MatrixFreeTools::compute_matrix(cells, constraints, matrix, &DarcyOn::schur_on_cell, this,
                                    pressure_block);
  }

  // `shape` is each node's shape function N in turn. The three sizes are the integrals of
  // |grad N|, of N times the storage, and of grad N . mobility . grad N.
  NodeSizes node_sizes() const override {
    const Field zero(discretization.pressure->partitioner);
    NodeSizes sizes{zero, zero, zero};
    Pressure shape(cells, pressure_block), force(shape), storage(shape), conductance(shape);
    for (unsigned cell = 0; cell < cells.n_cell_batches(); ++cell) {
      for (Pressure *each : {&shape, &force, &storage, &conductance}) each->reinit(cell);
      for (unsigned i = 0; i < shape.dofs_per_cell; ++i) {
        for (unsigned j = 0; j < shape.dofs_per_cell; ++j)
          shape.begin_dof_values()[j] = i == j ? 1.0 : 0.0;
        shape.evaluate(EvaluationFlags::values | EvaluationFlags::gradients);
        force.begin_dof_values()[i] = storage.begin_dof_values()[i] =
            conductance.begin_dof_values()[i] = 0.0;
        for (unsigned q = 0; q < points; ++q) {
          const Tensor<1, dim> slope = gradient_of(shape, q);
          force.begin_dof_values()[i] += shape.JxW(q) * slope.norm();
          storage.begin_dof_values()[i] +=
              shape.JxW(q) * shape.get_value(q) * oedometric_storage(cell * points + q);
          conductance.begin_dof_values()[i] +=
              shape.JxW(q) * (slope * mobilities[cell * points + q] * slope);
        }
      }
      force.distribute_local_to_global(sizes.force);
      storage.distribute_local_to_global(sizes.storage);
      conductance.distribute_local_to_global(sizes.conductance);
    }
    for (Field *each : {&sizes.force, &sizes.storage, &sizes.conductance})
      each->compress(VectorOperation::add);
    return sizes;
  }

private:
  // Of the elastic stiffness: a skeleton that softens must still give a positive storage.
  static constexpr double softest_share = 1e-3;

  static void read(unsigned cell, const Field &field, Pressure &p) {
    p.reinit(cell);
    p.gather_evaluate(field, EvaluationFlags::values | EvaluationFlags::gradients);
  }

  static Tensor<1, dim> gradient_of(const Pressure &p, unsigned q) {
    const auto lanes = p.get_gradient(q);
    Tensor<1, dim> gradient;
    for (unsigned d = 0; d < dim; ++d) gradient[d] = lanes[d][0];
    return gradient;
  }

  // Into the nodal values of `w`: (w, gain) + (grad w, outflow) on its cell.
  void integrate(const double *gain, const Tensor<1, dim> *outflow, Pressure &w) const {
    for (unsigned q = 0; q < points; ++q) {
      w.submit_value(Scalar(gain[q]), q);
      w.submit_gradient(Tensor<1, dim, Scalar>(outflow[q]), q);
    }
    w.integrate(EvaluationFlags::values | EvaluationFlags::gradients);
  }

  // The fluid that a unit of pressure stores in rock that can swell in one direction only; and its
  // mean over the axes.
  double storage_along(const Vector3 &direction, std::size_t point) const {
    const Symmetric strain = leading_part<components>(dyad(direction, direction));
    const double stiffness = std::max(strain * (skeleton[point] * strain), softest);
    return std::abs(pores[point].fluid_by_pressure) +
           std::pow(pores[point].fluid_by_strain * strain, 2) / stiffness;
  }

  double oedometric_storage(std::size_t point) const {
    double sum = 0;
    for (unsigned d = 0; d < dim; ++d)
      sum += storage_along(padded(Point<dim>::unit_vector(d)), point);
    return sum / dim;
  }

  // A step of no strain and no time gives the elastic tangents that this needs.
  void find_skin_storage() {
    const Fields still = discretization.zero_fields();
    Fields sums = still;
    skin_storage.assign(discretization.cells.size(), 0);
    evaluate(still, still, {0, false}, sums);
    rock.revert();
    for (unsigned cell = 0; cell < skin_storage.size(); ++cell) {
      const Vector3 &skin = discretization.pressure->skin[cell];
      if (skin.norm() > 0) skin_storage[cell] = storage_along(unit(skin), cell * points);
    }
  }

  // What the gradient of a step's rise in pressure drives through a point.
  //
  // A step shorter than h^2 / 6c leaves a boundary layer thinner than the first cell, and the next
  // node would swing the wrong way (Vermeer and Verruijt, 1981). There the rise spreads as far as
  // in that shortest step, which is to lump the storage across the cell. It conserves fluid, and is
  // absent from longer steps.
  Mobility conduction(unsigned cell, unsigned q) const {
    const Mobility in_step = dt * mobilities[cell * points + q];
    if (skin_storage[cell] == 0 || !drains) return in_step;
    const Vector3 &skin = discretization.pressure->skin[cell];
    const Mobility across = leading_part<dim>(dyad(skin, skin) / skin.norm_square());
    return in_step +
           std::max(skin_storage[cell] * skin.norm_square() / 6 - in_step * across, 0.0) * across;
  }

  const Discretization<dim> &discretization;
  const CellLoop<dim> &cells;
  const unsigned points; // in a cell
  const CellStrains<dim, components, -1> kinematics;
  Rock &rock;

  // Of the last trial step.
  std::vector<SymmetricTensor<4, components>> &skeleton;
  const std::vector<DeformedPoint<components>> &deformed;
  std::vector<shale::PoreTangent<components>> pores;
  double dt = 0;
  bool drains = false;

  std::vector<Mobility> mobilities;
  std::vector<double> viscosities;  // by region
  std::vector<double> skin_storage; // by cell; zero away from drained boundaries
  const double softest;

  template <typename Value>
  using Scratch = std::array<Value, Rock::max_block_points>;
  mutable Scratch<Symmetric> strains, stresses, permeabilities;
  Scratch<Tensor<2, components>> deformations;
  mutable Scratch<double> pressures{}, rises{}, gains{};
  mutable Scratch<Tensor<1, dim>> slopes, slopes_of_rise, outflows;
};

} // namespace

template <int dim, int components>
std::unique_ptr<Darcy> make_darcy(const Discretization<dim> &discretization, Rock &rock,
                                  std::vector<SymmetricTensor<4, components>> &skeleton,
                                  std::vector<DeformedPoint<components>> &deformed) {
  return std::make_unique<DarcyOn<dim, components>>(discretization, rock, skeleton, deformed);
}

template std::unique_ptr<Darcy> make_darcy(const Discretization<2> &, Rock &,
                                           std::vector<SymmetricTensor<4, 2>> &,
                                           std::vector<DeformedPoint<2>> &);
template std::unique_ptr<Darcy> make_darcy(const Discretization<2> &, Rock &,
                                           std::vector<SymmetricTensor<4, 3>> &,
                                           std::vector<DeformedPoint<3>> &);
template std::unique_ptr<Darcy> make_darcy(const Discretization<3> &, Rock &,
                                           std::vector<SymmetricTensor<4, 3>> &,
                                           std::vector<DeformedPoint<3>> &);

} // namespace borehole
