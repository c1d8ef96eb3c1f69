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
          std::vector<SymmetricTensor<4, components>> &tangents)
      : discretization(elements), cells(*elements.matrix_free), points(elements.points_per_cell),
        rock(material), skeleton(tangents), pores(rock.n_points()), mobilities(rock.n_points()),
        softest(softest_share * rock.stiffness_bound()[0][0][0][0]) {
    for (unsigned region = 0; region < rock.settings.regions.size(); ++region) {
      const shale::Material &stack = rock.settings.regions[region].material;
      const double viscosity = stack.get("Pores/Fluid viscosity");
      rock.scan(region, "Normal", [&](std::size_t point, const double *n) {
        mobilities[point] =
            leading_part<dim>(stack.permeability(vector3(n[0], n[1], n[2])) / viscosity);
      });
    }
    find_skin_storage();
  }

  bool evaluate(const Field &pressure, const Fields &increment, const FlowStep &step,
                Fields &sums) override {
    Displacement u(cells, displacement_block);
    Pressure p(cells, pressure_block), dp(cells, pressure_block);
    bool solved = true;
    dt = step.dt;
    drains = step.drains;
    sums = 0;
    pressure.update_ghost_values();
    increment.update_ghost_values();
    for (const Rock::Block &block : rock.blocks) {
      const unsigned first = block.first_cell, count = (block.end_cell - first) * points;
      for (unsigned cell = first; cell < block.end_cell; ++cell) {
        const unsigned at = (cell - first) * points;
        u.reinit(cell);
        u.read_dof_values(increment.block(displacement_block));
        kinematics.evaluate(u, &strains[at]);
        read(cell, pressure, p);
        read(cell, increment.block(pressure_block), dp);
        for (unsigned q = 0; q < points; ++q) {
          pressures[at + q] = p.get_value(q)[0];
          rises[at + q] = dp.get_value(q)[0];
          outflows[at + q] = dt * (mobilities[cell * points + q] * gradient_of(p, q)) +
                             conduction(cell, q) * gradient_of(dp, q);
        }
      }

      // The call into libshale.
      const shale::PoreFluid<components> fluid = {{pressures.data(), count},
                                                  {rises.data(), count},
                                                  {gains.data(), count},
                                                  {&pores[first * points], count}};
      solved =
          rock.update<components>(first, {strains.data(), count}, fluid, dt,
                                  {stresses.data(), count}, {&skeleton[first * points], count});
      if (!solved) break;

      for (unsigned cell = first; cell < block.end_cell; ++cell) {
        const unsigned at = (cell - first) * points;
        u.reinit(cell);
        p.reinit(cell);
        kinematics.integrate(&stresses[at], u);  // (strain(v), stress)
        integrate(&gains[at], &outflows[at], p); // (w, gain) + (grad w, outflow)
        u.distribute_local_to_global(sums.block(displacement_block));
        p.distribute_local_to_global(sums.block(pressure_block));
      }
    }
    pressure.zero_out_ghost_values();
    increment.zero_out_ghost_values();
    sums.compress(VectorOperation::add);
    return on_all_ranks(solved, discretization.ranks);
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
      kinematics.integrate(stresses.data(), u);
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

  // From an elastic step.
  void find_skin_storage() {
    const Fields still = discretization.zero_fields();
    Fields sums = still;
    skin_storage.assign(discretization.cells.size(), 0);
    evaluate(still.block(pressure_block), still, {0, false}, sums);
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
  const CellStrains<dim, components, -1> kinematics{/*b_bar=*/false};
  Rock &rock;

  // Of the last trial step.
  std::vector<SymmetricTensor<4, components>> &skeleton;
  std::vector<shale::PoreTangent<components>> pores;
  double dt = 0;
  bool drains = false;

  std::vector<Mobility> mobilities;
  std::vector<double> skin_storage; // by cell; zero away from drained boundaries
  const double softest;

  template <typename Value>
  using Scratch = std::array<Value, Rock::max_block_points>;
  mutable Scratch<Symmetric> strains, stresses;
  mutable Scratch<double> pressures{}, rises{}, gains{};
  mutable Scratch<Tensor<1, dim>> outflows;
};

} // namespace

template <int dim, int components>
std::unique_ptr<Darcy> make_darcy(const Discretization<dim> &discretization, Rock &rock,
                                  std::vector<SymmetricTensor<4, components>> &skeleton) {
  return std::make_unique<DarcyOn<dim, components>>(discretization, rock, skeleton);
}

template std::unique_ptr<Darcy> make_darcy(const Discretization<2> &, Rock &,
                                           std::vector<SymmetricTensor<4, 2>> &);
template std::unique_ptr<Darcy> make_darcy(const Discretization<2> &, Rock &,
                                           std::vector<SymmetricTensor<4, 3>> &);
template std::unique_ptr<Darcy> make_darcy(const Discretization<3> &, Rock &,
                                           std::vector<SymmetricTensor<4, 3>> &);

} // namespace borehole
