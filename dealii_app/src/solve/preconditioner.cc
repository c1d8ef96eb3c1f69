#include "solve/preconditioner.h"

#include "mesh/distribution.h"
#include "ranks.h"
#include "timing.h"

#include <deal.II/lac/dynamic_sparsity_pattern.h>
#include <deal.II/lac/full_matrix.h>
#include <deal.II/lac/sparsity_tools.h>
#include <deal.II/lac/trilinos_sparse_matrix.h>

#include <Amesos_Klu.h>
#include <Epetra_LinearProblem.h>
#include <ml_MultiLevelPreconditioner.h>

using dealii::types::global_dof_index;

class Preconditioner::Implementation {
public:
  Implementation(const Grid &mesh, bool use_direct)
      : grid(mesh), direct(use_direct), layout(*mesh.distribution->exchange.get_partitioner()) {
    dealii::IndexSet rows = layout.locally_owned_range();
    rows.add_indices(layout.ghost_indices());
    dealii::DynamicSparsityPattern pattern(rows.size(), rows.size(), rows);
    for (std::size_t cell = 0; cell < grid.cell_count; ++cell)
      constraints().add_entries_local_to_global(
          unknowns(&grid.cell_nodes[cell * grid.cell_size], grid.cell_size), pattern, false);
    dealii::SparsityTools::distribute_sparsity_pattern(pattern, layout.locally_owned_range(),
                                                       MPI_COMM_WORLD, rows);
    matrix.reinit(layout.locally_owned_range(), layout.locally_owned_range(), pattern,
                  MPI_COMM_WORLD);
  }

  void assemble(const Elements &elements, const Casing &casing) {
    const Timed timed(Task::assembly);
    matrix = 0;
    dealii::FullMatrix<double> local(grid.cell_size * grid.components), spring(grid.components);
    for (std::size_t cell = 0; cell < grid.cell_count; ++cell) {
      elements.cell_matrix(cell, &local(0, 0));
      for (std::size_t i = 0; direct && i < local.m(); ++i) // see `factorize`
        for (std::size_t j = 0; j < i; ++j) std::swap(local(i, j), local(j, i));
      constraints().distribute_local_to_global(
          local, unknowns(&grid.cell_nodes[cell * grid.cell_size], grid.cell_size), matrix);
    }
    for (const Casing::Contact &contact : casing.contacts) {
      if (!contact.touching) continue;
      for (std::size_t i = 0; i < grid.components; ++i)
        for (std::size_t j = 0; j < grid.components; ++j)
          spring(i, j) = contact.stiffness * contact.inward[i] * contact.inward[j];
      constraints().distribute_local_to_global(spring, unknowns(&contact.node, 1), matrix);
    }
    matrix.compress(dealii::VectorOperation::add);
  }

  bool set_up() {
    const Timed timed(Task::preconditioner_setup);
    return ranks::all(direct ? factorize() : make_hierarchy());
  }

  void apply(const double *in, double *out) {
    const Epetra_Map &map = matrix.trilinos_matrix().RowMap();
    Epetra_Vector right(View, map, const_cast<double *>(in)), left(View, map, out);
    if (direct) {
      problem.SetLHS(&left);
      problem.SetRHS(&right);
      factors->Solve();
    } else {
      hierarchy->ApplyInverse(right, left);
    }
    for (const unsigned slave : grid.constrained)
      if (slave < grid.owned_size) out[slave] = 0;
  }

private:
  const dealii::AffineConstraints<double> &constraints() const {
    return grid.distribution->constraints;
  }

  const std::vector<global_dof_index> &unknowns(const unsigned *nodes, std::size_t count) {
    indices.resize(count * grid.components);
    for (std::size_t i = 0; i < indices.size(); ++i)
      indices[i] = layout.local_to_global(nodes[i / grid.components] * grid.components +
                                          i % grid.components);
    return indices;
  }

  // KLU works by columns and Epetra by rows. Given the transpose, KLU takes its plain back-solve,
  // which is faster than its transposed one.
  bool factorize() {
    if (!factors) {
      problem.SetOperator(const_cast<Epetra_CrsMatrix *>(&matrix.trilinos_matrix()));
      factors = std::make_unique<Amesos_Klu>(problem);
      factors->SetUseTranspose(true);
      factors->SymbolicFactorization();
    }
    return factors->NumericFactorization() == 0;
  }

  bool make_hierarchy() {
    hierarchy.reset();
    Vector null_space;
    int motions = 0;
    for (const Vector &motion : grid.rigid_motions()) {
      null_space.insert(null_space.end(), motion.data(), motion.data() + grid.owned_size);
      ++motions;
    }
    null_space.push_back(0); // a rank without cells still needs an address
    Teuchos::ParameterList list;
    ML_Epetra::SetDefaults("SA", list);
    list.set("ML output", 0);
    list.set("PDE equations", static_cast<int>(grid.components));
    list.set("null space: type", "pre-computed");
    list.set("null space: dimension", motions);
    list.set("null space: vectors", null_space.data());
    list.set("aggregation: type", "Uncoupled");
    list.set("prec type", "MGW"); // a V-cycle needs more iterations with each level and each rank
    // Cheaper than Gauss-Seidel, steadier where the rock softens, and the same on any partition.
    list.set("smoother: type", "Chebyshev");
    list.set("smoother: sweeps", 2);
    list.set("smoother: Chebyshev alpha", 10.0);
    list.set("coarse: type", "Amesos-KLU");
    list.set("coarse: max size", 2000);
    list.set("initialize random seed", true);
    hierarchy =
        std::make_unique<ML_Epetra::MultiLevelPreconditioner>(matrix.trilinos_matrix(), list);
    return hierarchy->IsPreconditionerComputed() != 0;
  }

  const Grid &grid;
  const bool direct;
  const dealii::Utilities::MPI::Partitioner &layout;
  std::vector<global_dof_index> indices;
  dealii::TrilinosWrappers::SparseMatrix matrix;
  Epetra_LinearProblem problem;
  std::unique_ptr<Amesos_Klu> factors;
  std::unique_ptr<ML_Epetra::MultiLevelPreconditioner> hierarchy;
};

Preconditioner::Preconditioner(const Grid &grid, bool direct)
    : self(std::make_unique<Implementation>(grid, direct)) {}

Preconditioner::~Preconditioner() = default;

bool Preconditioner::renew(const Elements &elements, const Casing &casing) {
  self->assemble(elements, casing);
  return self->set_up();
}

void Preconditioner::apply(const double *in, double *out) const {
  const Timed timed(Task::preconditioner);
  self->apply(in, out);
}
