// What the rest of the program needs to know of the discretisation, in any dimension.
#pragma once

#include "common/ranks.h"
#include "common/tensors.h"

#include <deal.II/lac/affine_constraints.h>
#include <deal.II/lac/la_parallel_block_vector.h>

#include <optional>

namespace dealii::TrilinosWrappers {
class SparseMatrix;
}

namespace borehole {

using Field = LinearAlgebra::distributed::Vector<double>;

// All unknowns, with a block for each field. The pore pressure is there only if the rock has pores,
// and counts from its in-situ value.
using Fields = LinearAlgebra::distributed::BlockVector<double>;
enum : unsigned { displacement_block, pressure_block };

// The pore pressure has one unknown at each corner of a cell. With quadratic displacements that is
// the pair of Taylor and Hood, which stays stable in the undrained limit.
struct PressureSpace {
  std::shared_ptr<const MPI::Partitioner> partitioner;
  std::vector<Vector3> nodes; // this rank's

  // The periodic ones; and those with the drained nodes held as well.
  AffineConstraints<double> constraints, drained_constraints;

  struct Drain {
    unsigned node, boundary;
  };
  std::vector<Drain> drains; // this rank's

  // For each cell, from its drained face to the far side; zero for a cell that has none.
  std::vector<Vector3> skin;
};

struct Layout {
  virtual ~Layout() = default;

  MPI_Comm ranks = MPI_COMM_NULL;
  unsigned dimension = 0;
  unsigned components = 0; // of the displacement: 3 also in a section whose rock moves along z
  std::size_t n_cells = 0, n_unknowns = 0; // over all ranks
  Vector3 low, high;                       // the corners of a box around the whole model

  AffineConstraints<double> constraints;
  std::shared_ptr<const MPI::Partitioner> partitioner;
  std::vector<unsigned> constrained_unknowns; // this rank's, by their local index

  // The positions of the nodes that this rank owns. Each has `components` unknowns in a row.
  std::vector<Vector3> nodes;

  std::optional<PressureSpace> pressure;

  // Of this rank's cells, in the order in which the cell loops take them.
  std::vector<unsigned> region_of_cell; // an index into settings.regions
  unsigned points_per_cell = 0;
  std::vector<Vector3> points; // of quadrature, cell by cell

  Field zero_displacement() const { return {partitioner}; }
  Fields zero_fields() const;

  Vector3 at_node(const Field &field, std::size_t node) const {
    Vector3 value;
    for (unsigned c = 0; c < components; ++c) value[c] = field.local_element(node * components + c);
    return value;
  }
  void add_at_node(const Vector3 &value, std::size_t node, Field &field) const {
    for (unsigned c = 0; c < components; ++c)
      field.local_element(node * components + c) += value[c];
  }

  // Collective. The length of the field's longest nodal vector.
  double largest(const Field &field) const;

  // The translations and rotations of the whole model, each of a size near 1.
  std::vector<Field> rigid_motions() const;

  // Collective. Gives a matrix the sparsity of the tangent within one block. The unknowns of each
  // of the `groups` are coupled too, whatever their cells.
  using Groups = std::vector<std::vector<types::global_dof_index>>;
  virtual void shape_matrix(unsigned block, const Groups &groups,
                            TrilinosWrappers::SparseMatrix &matrix) const = 0;

  // Collective. The strain of a displacement at each of `points`.
  virtual std::vector<SymmetricTensor<2, 3>> strains_of(const Field &displacement) const = 0;
};

} // namespace borehole
