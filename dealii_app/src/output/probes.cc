// probes.csv: displacement, effective stress and pore pressure at named points. Compression is
// positive.
#include "common/text.h"
#include "mesh/discretization.h"
#include "output/output.h"

#include <deal.II/lac/full_matrix.h>

namespace borehole {
namespace {

template <int dim>
struct Site {
  std::size_t cell;
  Point<dim> within;             // in the cell's own coordinates
  std::vector<double> weights{}; // of the cell's Gauss points
};

// `overlap` is how far outside, in the cell's own coordinates, still counts as in it.
template <int dim>
std::optional<Point<dim>> place_in(const Discretization<dim> &discretization, std::size_t index,
                                   const Point<dim> &point, double overlap) {
  const typename Triangulation<dim>::cell_iterator cell = discretization.cells[index];
  if (cell->center().distance(point) > cell->diameter()) return {};
  try {
    const Point<dim> within = discretization.mapping().transform_real_to_unit_cell(cell, point);
    if (cell->reference_cell().contains_point(within, overlap)) return within;
  } catch (const ExceptionBase &) { // the mapping has no inverse that far from the cell
    return {};
  }
  return {};
}

// The Gauss points' values are fitted by the richest element that they determine, or averaged.
template <int dim>
std::vector<double> weights_at(const Discretization<dim> &discretization,
                               const Point<dim> &within) {
  const Quadrature<dim> &gauss = discretization.quadrature;
  const FiniteElement<dim> &fe = discretization.scalar_fe();
  const bool is_simplex = fe.reference_cell().is_simplex();
  const unsigned terms = is_simplex ? (gauss.size() > dim ? dim + 1 : 1) : fe.n_dofs_per_cell();
  const auto term = [&](unsigned i, const Point<dim> &at) {
    if (!is_simplex) return fe.shape_value(i, at);
    return i == 0 ? 1.0 : at[i - 1];
  };
  FullMatrix<double> at_points(gauss.size(), terms), fit(terms, gauss.size());
  for (unsigned q = 0; q < gauss.size(); ++q)
    for (unsigned i = 0; i < terms; ++i) at_points(q, i) = term(i, gauss.point(q));
  fit.left_invert(at_points);
  std::vector<double> weights(gauss.size());
  for (unsigned q = 0; q < gauss.size(); ++q)
    for (unsigned i = 0; i < terms; ++i) weights[q] += term(i, within) * fit(i, q);
  return weights;
}

// Collective. Only the rank that has the probe gets its site. Among neighbours, the cell with the
// least key has it.
template <int dim>
std::optional<Site<dim>> locate(const Discretization<dim> &discretization, const Probe &probe) {
  constexpr std::size_t nowhere = std::numeric_limits<std::size_t>::max() / 2;
  Point<dim> point;
  for (unsigned d = 0; d < dim; ++d) point[d] = probe.position[d];
  std::optional<Site<dim>> site;
  std::size_t key = nowhere;
  std::size_t least = nowhere;
  for (const double overlap : {1e-8, 0.02}) { // the second lets a probe sit on a curved wall
    for (std::size_t index = 0; least == nowhere && index < discretization.cells.size(); ++index) {
      const std::optional<Point<dim>> within = place_in(discretization, index, point, overlap);
      if (!within || discretization.key_of(discretization.cells[index]) > key) continue;
      key = discretization.key_of(discretization.cells[index]);
      site = {index, *within, weights_at(discretization, *within)};
    }
    least = MPI::min(key, discretization.ranks);
  }
  if (least == nowhere)
    throw Stop(formatted("Probe %s: its position, (%g, %g, %g) m, lies outside the rock",
                         probe.name.c_str(), probe.position[0], probe.position[1],
                         probe.position[2]),
               EXIT_BAD_INPUT);
  return key == least ? site : std::nullopt;
}

// Adds each component of one block's field to `values`.
template <int dim>
void interpolate(const Discretization<dim> &discretization, const Site<dim> &site, unsigned block,
                 const Field &field, double *values) {
  const auto cell = discretization.in_block(discretization.cells[site.cell], block);
  const FiniteElement<dim> &fe = cell->get_fe();
  std::vector<types::global_dof_index> unknowns(fe.n_dofs_per_cell());
  cell->get_dof_indices(unknowns);
  for (unsigned i = 0; i < unknowns.size(); ++i)
    values[fe.system_to_component_index(i).first] +=
        fe.shape_value(i, site.within) * field(unknowns[i]);
}

} // namespace

template <int dim>
Output probe_output(const Discretization<dim> &discretization, const Settings &settings) {
  std::vector<std::optional<Site<dim>>> sites;
  for (const Probe &probe : settings.output.probes) sites.push_back(locate(discretization, probe));
  return [&discretization, &settings, sites](const Moment &now, Results &results) {
    if (!now.is_new_row) return;
    const Model &model = now.model;
    std::vector<double> values(column::of_each_probe * sites.size());
    for (unsigned block = 0; block < model.solution.n_blocks(); ++block) {
      const Field field = discretization.with_ghosts(model.solution.block(block), block);
      const std::size_t offset =
          block == pressure_block ? std::size_t{column::probe_pore_pressure} : 0;
      for (std::size_t i = 0; i < sites.size(); ++i)
        if (sites[i])
          interpolate(discretization, *sites[i], block, field,
                      &values[i * column::of_each_probe + offset]);
    }
    for (std::size_t i = 0; i < sites.size(); ++i) {
      if (!sites[i]) continue;
      double *own = &values[i * column::of_each_probe];
      Stress stress;
      for (unsigned q = 0; q < discretization.points_per_cell; ++q)
        stress -= sites[i]->weights[q] *
                  model.rock.stress(sites[i]->cell * discretization.points_per_cell + q);
      for (std::size_t k = 0; k < 6; ++k)
        own[column::probe_stress + k] = stress[shale::voigt_indices(k)];
      own[column::probe_pore_pressure] +=
          settings.ground.pore_pressure(settings.output.probes[i].position);
    }
    MPI::sum(values, discretization.ranks, values);
    double *row = table_add_row(&results.probes);
    row[0] = now.progress.time;
    std::copy(values.begin(), values.end(), row + 1);
  };
}

template Output probe_output(const Discretization<2> &, const Settings &);
template Output probe_output(const Discretization<3> &, const Settings &);

} // namespace borehole
