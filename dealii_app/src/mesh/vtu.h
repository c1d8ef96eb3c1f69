#pragma once

#include "mesh/distribution.h"
#include "mesh/grid.h"

#include <deal.II/distributed/tria.h>
#include <deal.II/dofs/dof_handler.h>

// What of deal.II's mesh outlives the set-up, for output.
template <int dim>
struct Mesh {
  dealii::parallel::distributed::Triangulation<dim> triangulation{MPI_COMM_WORLD};
  dealii::DoFHandler<dim> dofs{triangulation};
  std::vector<unsigned> cell_indices; // deal.II's index of each of the Grid's cells
};

// See Grid::to_vtu. `layout` is any vector with the Grid's ghosts.
template <int dim>
std::array<std::string, 2>
make_vtu(const Mesh<dim> &mesh, const SharedVector &layout, const Vector &displacement,
         const std::vector<CellField> &fields, const std::vector<std::string> &pieces);
