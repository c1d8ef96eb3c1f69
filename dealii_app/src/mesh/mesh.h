// The triangulation, shared among the ranks, and the mapping that follows its curves.
#pragma once

#include "mesh/hole.h"

#include <deal.II/distributed/tria_base.h>
#include <deal.II/fe/mapping.h>

namespace borehole {

// Boundary ids index settings.boundaries. Material ids index settings.regions, beds aside.
template <int dim>
struct Mesh {
  // Collective. Throws Stop if the mesh will not do.
  Mesh(const Settings &settings, MPI_Comm ranks);

  std::unique_ptr<parallel::TriangulationBase<dim>> triangulation;
  std::unique_ptr<Mapping<dim>> mapping;
  Hole hole;
};

// The coarse cells of each kind of mesh.
template <int dim>
void make_built_in_mesh(const Settings &settings, Triangulation<dim> &triangulation);
template <int dim>
Hole make_gmsh_mesh(const Settings &settings, Triangulation<dim> &triangulation);

} // namespace borehole
