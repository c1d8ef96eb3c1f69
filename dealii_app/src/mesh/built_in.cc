// A round hole in a square, in rings of cells that grow outwards.
#include "mesh/curves.h"
#include "mesh/mesh.h"

#include <deal.II/grid/grid_tools.h>

namespace borehole {

template <int dim>
void make_built_in_mesh(const Settings &settings, Triangulation<dim> &triangulation) {
  const MeshSettings &mesh = settings.mesh;
  const HoleInSquare<dim> manifold(mesh.radius, mesh.half_width, mesh.grading);
  const unsigned around = mesh.cells_around, radial = mesh.cells_radial,
                 along = dim == 3 ? mesh.cells_along : 0;
  const auto vertex = [&](unsigned section, unsigned ring, unsigned ray) {
    return (section * (radial + 1) + ring) * around + ray % around;
  };
  std::vector<Point<dim>> vertices;
  std::vector<CellData<dim>> cells;
  for (unsigned section = 0; section <= along; ++section)
    for (unsigned ring = 0; ring <= radial; ++ring)
      for (unsigned ray = 0; ray < around; ++ray) {
        Point<dim> chart;
        chart[0] = 2 * numbers::PI * ray / around;
        chart[1] = 1.0 * ring / radial;
        if constexpr (dim == 3) chart[2] = mesh.length * (1.0 * section / along - 0.5);
        vertices.push_back(manifold.push_forward(chart));
        if (ring == radial || (dim == 3 && section == along)) continue;
        // A cell's own axes run outwards, around and along.
        CellData<dim> &cell = cells.emplace_back();
        for (const unsigned corner : GeometryInfo<dim>::vertex_indices())
          cell.vertices[corner] =
              vertex(section + corner / 4, ring + corner % 2, ray + corner / 2 % 2);
      }
  triangulation.create_triangulation(vertices, cells, SubCellData());

  constexpr std::array<unsigned, 6> boundary_of_face = {wall_boundary, outer_boundary, 0, 0,
                                                        lower_end,     upper_end};
  for (const auto &cell : triangulation.active_cell_iterators())
    for (const unsigned face : cell->face_indices())
      if (cell->at_boundary(face)) cell->face(face)->set_boundary_id(boundary_of_face[face]);
  triangulation.set_all_manifold_ids(0);
  triangulation.set_manifold(0, manifold);

  if (dim == 2 || settings.boundaries[lower_end].type != BoundaryCondition::periodic) return;
  std::vector<GridTools::PeriodicFacePair<typename Triangulation<dim>::cell_iterator>> pairs;
  GridTools::collect_periodic_faces(triangulation, lower_end, upper_end, dim - 1, pairs);
  triangulation.add_periodicity(pairs);
}

template void make_built_in_mesh(const Settings &, Triangulation<2> &);
template void make_built_in_mesh(const Settings &, Triangulation<3> &);

} // namespace borehole
