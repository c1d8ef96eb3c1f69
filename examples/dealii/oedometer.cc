// A block of Haynesville shale in a rigid, smooth ring creeps under a load on its top.
// It shows <shale/dealii.h> inside an ordinary deal.II assembly loop.
#include <deal.II/base/quadrature_lib.h>
#include <deal.II/dofs/dof_handler.h>
#include <deal.II/fe/fe_q.h>
#include <deal.II/fe/fe_system.h>
#include <deal.II/fe/fe_values.h>
#include <deal.II/grid/grid_generator.h>
#include <deal.II/grid/tria.h>
#include <deal.II/lac/lapack_full_matrix.h>
#include <deal.II/lac/vector.h>

#include <iostream>
#include <shale/dealii.h>

using namespace dealii;

namespace {

constexpr double in_situ = 18e6, load = 30e6;

class Oedometer {
public:
  Oedometer() {
    GridGenerator::subdivided_hyper_cube(mesh, 2);
    unknowns.distribute_dofs(element);
    state = std::make_unique<shale::State>(shale::Material::preset("haynesville"),
                                           mesh.n_active_cells() * quadrature.size());
    for (std::size_t point = 0; point < mesh.n_active_cells() * quadrature.size(); ++point)
      state->initialize(point, -in_situ * unit_symmetric_tensor<3>(), shale::Normal({0, 0, 1}));
    rollers.resize(unknowns.n_dofs());
    for (const auto &cell : unknowns.active_cell_iterators())
      for (const unsigned vertex : cell->vertex_indices())
        for (unsigned axis = 0; axis < 3; ++axis) {
          const double place = cell->vertex(vertex)[axis];
          rollers[cell->vertex_dof_index(vertex, axis)] = place == 0 || (place == 1 && axis < 2);
          if (place == 1 && axis == 2) top = cell->vertex_dof_index(vertex, axis);
        }
  }

  // Returns how far the top sinks in this step.
  double step(double dt) {
    Vector<double> increment(unknowns.n_dofs());
    for (int iteration = 0; iteration < 20; ++iteration) {
      LAPACKFullMatrix<double> matrix(unknowns.n_dofs()); // dense, as the mesh is tiny
      Vector<double> residual(unknowns.n_dofs());
      for (const auto &cell : unknowns.active_cell_iterators())
        assemble(cell, increment, dt, matrix, residual);
      if (residual.l2_norm() < 1e-11 * load) {
        state->commit();
        return -increment[top];
      }
      for (unsigned i = 0; i < rollers.size(); ++i)
        if (rollers[i]) matrix(i, i) = 1;
      matrix.compute_lu_factorization();
      matrix.solve(residual);
      increment += residual;
    }
    throw std::runtime_error("Newton's method did not converge");
  }

private:
  void assemble(const DoFHandler<3>::active_cell_iterator &cell, const Vector<double> &increment,
                double dt, LAPACKFullMatrix<double> &matrix, Vector<double> &residual) {
    values.reinit(cell);
    const auto &displacement = values[FEValuesExtractors::Vector(0)];
    std::vector<shale::Strain> strains(quadrature.size());
    std::vector<shale::Stress> stresses(quadrature.size());
    std::vector<shale::Tangent> tangents(quadrature.size());
    displacement.get_function_symmetric_gradients(increment, strains);
    state->update(cell->active_cell_index() * strains.size(), strains, dt, stresses, tangents);

    shale::Stress applied; // a uniform stress does the same work as its traction on the top
    applied[2][2] = -load;
    std::vector<types::global_dof_index> index(element.n_dofs_per_cell());
    cell->get_dof_indices(index);
    for (const unsigned q : values.quadrature_point_indices())
      for (const unsigned i : values.dof_indices()) {
        if (rollers[index[i]]) continue;
        const shale::Strain test = displacement.symmetric_gradient(i, q) * values.JxW(q);
        residual[index[i]] += test * (applied - stresses[q]);
        for (const unsigned j : values.dof_indices())
          matrix(index[i], index[j]) += test * tangents[q] * displacement.symmetric_gradient(j, q);
      }
  }

  Triangulation<3> mesh;
  const FESystem<3> element{FE_Q<3>(1), 3};
  const QGauss<3> quadrature{2};
  FEValues<3> values{element, quadrature, update_gradients | update_JxW_values};
  DoFHandler<3> unknowns{mesh};
  std::unique_ptr<shale::State> state;
  std::vector<bool> rollers;
  types::global_dof_index top = 0;
};

} // namespace

int main() try {
  Oedometer test;
  double strain = 0;
  std::cout.precision(12);
  std::cout << "time_s,axial_strain\n";
  for (int minute = 0; minute <= 30; ++minute) {
    strain += test.step(minute > 0 ? 60 : 0);
    std::cout << 60 * minute << ',' << strain << '\n';
  }
  return 0;
} catch (const std::exception &error) {
  std::cerr << error.what() << '\n';
  return 1;
}
