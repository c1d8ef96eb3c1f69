// From the triangulation to the plain arrays of a Grid, by way of deal.II's finite elements.
#include "mesh/distribution.h"
#include "mesh/supports.h"
#include "mesh/triangulation.h"
#include "ranks.h"

#include <deal.II/base/quadrature_lib.h>
#include <deal.II/dofs/dof_tools.h>
#include <deal.II/fe/fe_q.h>
#include <deal.II/fe/fe_system.h>
#include <deal.II/fe/fe_values.h>
#include <deal.II/fe/mapping_q.h>

using namespace dealii;

namespace {

template <int dim>
Point3 padded(const Tensor<1, dim> &vector) {
  return {vector[0], vector[1], dim == 3 ? vector[dim - 1] : 0};
}

template <int dim>
class GridMaker {
public:
  explicit GridMaker(const Settings &input)
      : settings(input), scalar(input.mesh.degree), mapping(input.mesh.degree) {
    grid.dim = dim;
    grid.components = dim == 3 || settings.leaves_the_plane() ? 3 : 2;
    grid.cell_size = scalar.n_dofs_per_cell();
    grid.nodes_row_by_row = scalar.get_poly_space_numbering_inverse();
    grid.distribution = std::make_shared<Distribution>();
    make_triangulation(settings, triangulation);
    dofs.distribute_dofs(FESystem<dim>(scalar, grid.components));
    indices.resize(grid.cell_size * grid.components);
  }

  Grid make() {
    sort_cells();
    make_constraints();
    number_locally();
    cache_cells();
    cache_faces();
    require_support(grid);
    return std::move(grid);
  }

private:
  using Cell = typename DoFHandler<dim>::active_cell_iterator;

  // A node's components are numbered one after another. `indices` must hold the cell's.
  types::global_dof_index first_unknown(unsigned node) const {
    return indices[dofs.get_fe().component_to_system_index(0, node)];
  }

  // Row by row, as the face's own axes run.
  std::vector<unsigned> face_nodes(unsigned face) const {
    std::vector<unsigned> nodes;
    for (const unsigned node : grid.nodes_row_by_row)
      if (scalar.get_unit_support_points()[node][face / 2] == face % 2) nodes.push_back(node);
    return nodes;
  }

  void sort_cells() {
    const Ground &ground = settings.ground;
    const Point3 up = ground.bedding_normal(ground.dip, ground.dip_direction);
    std::vector<std::vector<Cell>> by_region(settings.regions.size());
    for (const Cell &cell : dofs.active_cell_iterators()) {
      if (!cell->is_locally_owned()) continue;
      std::size_t region = cell->material_id();
      const double below = -dot(up, padded(cell->center())) + 1e-9 * cell->diameter();
      for (std::size_t r = 0; r < by_region.size(); ++r)
        if (settings.regions[r].is_bed && below >= settings.regions[r].top &&
            below < settings.regions[r].base)
          region = r;
      by_region[region].push_back(cell);
    }
    grid.region_starts = {0};
    for (std::size_t r = 0; r < by_region.size(); ++r) {
      if (settings.regions[r].is_bed && ranks::all(by_region[r].empty()))
        throw Stop(settings.regions[r].name +
                       ": no cell's centre lies in this bed; 'Top' and 'Base' count from "
                       "the origin, across the bedding",
                   EXIT_BAD_INPUT);
      cells.insert(cells.end(), by_region[r].begin(), by_region[r].end());
      grid.region_starts.push_back(cells.size());
    }
    grid.cell_count = cells.size();
    grid.total_cells = triangulation.n_global_active_cells();
    grid.total_unknowns = dofs.n_dofs();
  }

  std::map<types::global_dof_index, Support> find_supports() {
    std::map<types::global_dof_index, Support> supports;
    FEFaceValues<dim> middle(mapping, scalar, QGauss<dim - 1>(1), update_normal_vectors);
    for (const Cell &cell : dofs.active_cell_iterators()) {
      if (cell->is_artificial() || !cell->at_boundary()) continue;
      cell->get_dof_indices(indices);
      for (const unsigned face : cell->face_indices()) {
        if (!cell->at_boundary(face)) continue;
        const Boundary::Type type = settings.boundaries[cell->face(face)->boundary_id()].type;
        if (type == Boundary::roller)
          middle.reinit(typename Triangulation<dim>::cell_iterator(cell), face);
        for (const unsigned node : face_nodes(face)) {
          if (type == Boundary::fixed) supports[first_unknown(node)].fix();
          if (type == Boundary::roller)
            supports[first_unknown(node)].add_roller(padded(middle.normal_vector(0)));
        }
      }
    }
    return supports;
  }

  void make_constraints() {
    AffineConstraints<double> &constraints = grid.distribution->constraints;
    constraints.reinit(DoFTools::extract_locally_relevant_dofs(dofs));
    for (const auto &[first, support] : find_supports())
      for (const Tie &tie : support.ties(grid.components)) {
        constraints.add_line(first + tie.slave);
        if (tie.master != tie.slave)
          constraints.add_entry(first + tie.slave, first + tie.master, tie.weight);
      }
    if (!triangulation.get_periodic_face_map().empty())
      DoFTools::make_periodicity_constraints(dofs, lower_end, upper_end, dim - 1, constraints);
    constraints.close();
  }

  // Ghosts are the unknowns of this rank's cells, and their masters, that another rank owns.
  void number_locally() {
    const AffineConstraints<double> &constraints = grid.distribution->constraints;
    const IndexSet &owned = dofs.locally_owned_dofs();
    std::set<types::global_dof_index> ghosts, slaves;
    for (const Cell &cell : cells) {
      cell->get_dof_indices(indices);
      for (const types::global_dof_index index : indices) {
        if (!owned.is_element(index)) ghosts.insert(index);
        if (constraints.is_constrained(index)) slaves.insert(index);
      }
    }
    for (const types::global_dof_index slave : slaves)
      for (const auto &[master, weight] : *constraints.get_constraint_entries(slave))
        if (!owned.is_element(master)) ghosts.insert(master);
    IndexSet ghost_set(owned.size());
    ghost_set.add_indices(ghosts.begin(), ghosts.end());
    grid.distribution->exchange.reinit(owned, ghost_set, MPI_COMM_WORLD);
    grid.owned_size = owned.n_elements();
    grid.nodes.resize((grid.owned_size + ghosts.size()) / grid.components);
    for (const types::global_dof_index slave : slaves) {
      grid.constrained.push_back(local(slave));
      for (const auto &[master, weight] : *constraints.get_constraint_entries(slave))
        grid.ties.push_back({local(slave), local(master), weight});
    }
  }

  unsigned local(types::global_dof_index index) const {
    return grid.distribution->exchange.get_partitioner()->global_to_local(index);
  }

  // Gradients follow from the nodes' positions, so that only those ask the manifold, once a node.
  void cache_cell(const Cell &cell, const std::vector<Tensor<1, dim>> &unit_gradients,
                  const QGauss<dim> &gauss) {
    const std::size_t size = grid.cell_size;
    const unsigned *nodes = &grid.cell_nodes[grid.cell_nodes.size() - size];
    for (std::size_t q = 0; q < size; ++q) {
      Tensor<2, dim> jacobian;
      for (std::size_t a = 0; a < size; ++a)
        for (int d = 0; d < dim; ++d)
          jacobian[d] += grid.nodes[nodes[a]][d] * unit_gradients[q * size + a];
      grid.weights.push_back(determinant(jacobian) * gauss.weight(q));
      const Tensor<2, dim> inverse = invert(jacobian);
      for (std::size_t a = 0; a < size; ++a)
        for (int d = 0; d < dim; ++d)
          grid.gradients.push_back((unit_gradients[q * size + a] * inverse)[d]);
    }
    const CellId id = cell->id();
    std::size_t key = id.get_coarse_cell_id();
    for (const std::uint8_t child : id.get_child_indices()) key = key << dim | child;
    grid.cell_keys.push_back(key);
  }

  void cache_cells() {
    const QGauss<dim> gauss(settings.mesh.degree + 1);
    const std::size_t size = grid.cell_size;
    FullMatrix<double> shape(size, size);
    std::vector<Tensor<1, dim>> unit_gradients;
    for (std::size_t i = 0; i < size * size; ++i) {
      shape(i / size, i % size) = scalar.shape_value(i % size, gauss.point(i / size));
      unit_gradients.push_back(scalar.shape_grad(i % size, gauss.point(i / size)));
    }
    grid.shape.assign(&shape(0, 0), &shape(0, 0) + size * size);
    shape.gauss_jordan();
    grid.extrapolation.assign(&shape(0, 0), &shape(0, 0) + size * size);

    grid.gradients.reserve(cells.size() * size * size * dim);
    FEValues<dim> at_nodes(mapping, scalar, Quadrature<dim>(scalar.get_unit_support_points()),
                           update_quadrature_points);
    for (const Cell &cell : cells) {
      cell->get_dof_indices(indices);
      if (settings.mesh.degree > 1)
        at_nodes.reinit(typename Triangulation<dim>::cell_iterator(cell));
      for (unsigned a = 0; a < size; ++a) {
        grid.cell_nodes.push_back(local(first_unknown(a)) / grid.components);
        grid.nodes[grid.cell_nodes.back()] =
            padded(settings.mesh.degree > 1 ? at_nodes.quadrature_point(a) : cell->vertex(a));
      }
      cache_cell(cell, unit_gradients, gauss);
    }
    if (!ranks::all(
            std::all_of(grid.weights.begin(), grid.weights.end(), [](double w) { return w > 0; })))
      throw Stop("Mesh: some cells are turned inside out; use more cells around the hole",
                 EXIT_BAD_INPUT);
  }

  void cache_faces() {
    FEFaceValues<dim> values(mapping, scalar, QGauss<dim - 1>(settings.mesh.degree + 1),
                             update_values | update_quadrature_points | update_normal_vectors |
                                 update_JxW_values);
    for (std::size_t c = 0; c < cells.size(); ++c)
      for (const unsigned face : cells[c]->face_indices()) {
        if (!cells[c]->at_boundary(face)) continue;
        const unsigned boundary = cells[c]->face(face)->boundary_id();
        if (!settings.boundaries[boundary].is_loaded()) continue;
        values.reinit(typename Triangulation<dim>::cell_iterator(cells[c]), face);
        LoadedFace loaded{c, boundary, face_nodes(face), {}};
        for (const unsigned q : values.quadrature_point_indices()) {
          loaded.points.push_back({padded(values.quadrature_point(q)),
                                   values.JxW(q) * padded(values.normal_vector(q)),
                                   {}});
          for (const unsigned node : loaded.nodes)
            loaded.points.back().shape.push_back(values.shape_value(node, q));
        }
        grid.faces.push_back(std::move(loaded));
      }
  }

  const Settings &settings;
  const FE_Q<dim> scalar;
  const MappingQ<dim> mapping;
  parallel::distributed::Triangulation<dim> triangulation{MPI_COMM_WORLD};
  DoFHandler<dim> dofs{triangulation};
  std::vector<Cell> cells;
  std::vector<types::global_dof_index> indices;
  Grid grid;
};

} // namespace

Grid make_grid(const Settings &settings) {
  return settings.mesh.dim == 2 ? GridMaker<2>(settings).make() : GridMaker<3>(settings).make();
}
