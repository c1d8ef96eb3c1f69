#pragma once

#include "input/settings.h"

#include <deal.II/distributed/tria.h>

// Builds and refines the mesh. Boundary ids index settings.boundaries. Material ids index
// settings.regions, except that beds are not yet assigned.
template <int dim>
void make_triangulation(const Settings &settings,
                        dealii::parallel::distributed::Triangulation<dim> &triangulation);
