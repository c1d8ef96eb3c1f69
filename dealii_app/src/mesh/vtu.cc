#include "mesh/vtu.h"

#include <deal.II/fe/mapping_q.h>
#include <deal.II/numerics/data_out.h>

#include <sstream>

template <int dim>
std::array<std::string, 2>
make_vtu(const Mesh<dim> &mesh, const SharedVector &layout, const Vector &displacement,
         const std::vector<CellField> &fields, const std::vector<std::string> &pieces) {
  namespace kinds = dealii::DataComponentInterpretation;
  dealii::DataOut<dim> out;
  out.attach_dof_handler(mesh.dofs);
  SharedVector shared(layout.get_partitioner());
  std::copy_n(displacement.begin(), shared.locally_owned_size(), shared.begin());
  shared.update_ghost_values();
  std::vector<std::string> names(dim, "displacement");
  std::vector<kinds::DataComponentInterpretation> roles(dim, kinds::component_is_part_of_vector);
  names.resize(mesh.dofs.get_fe().n_components(), "displacement_z");
  roles.resize(names.size(), kinds::component_is_scalar);
  out.add_data_vector(mesh.dofs, shared, names, roles);

  std::vector<dealii::Vector<float>> columns(fields.size());
  for (std::size_t i = 0; i < fields.size(); ++i) {
    columns[i].reinit(mesh.triangulation.n_active_cells());
    for (std::size_t cell = 0; cell < mesh.cell_indices.size(); ++cell)
      columns[i][mesh.cell_indices[cell]] = fields[i].values[cell];
    out.add_data_vector(columns[i], fields[i].name, dealii::DataOut<dim>::type_cell_data);
  }
  const unsigned degree = mesh.dofs.get_fe().degree;
  out.build_patches(dealii::MappingQ<dim>(degree), degree,
                    degree > 1 ? dealii::DataOut<dim>::curved_inner_cells
                               : dealii::DataOut<dim>::no_curved_cells);
  dealii::DataOutBase::VtkFlags flags;
  flags.compression_level = dealii::DataOutBase::VtkFlags::best_speed;
  flags.print_date_and_time = false;
  out.set_flags(flags);
  std::ostringstream own, record;
  out.write_vtu(own);
  out.write_pvtu_record(record, pieces);
  return {own.str(), record.str()};
}

template std::array<std::string, 2> make_vtu(const Mesh<2> &, const SharedVector &, const Vector &,
                                             const std::vector<CellField> &,
                                             const std::vector<std::string> &);
template std::array<std::string, 2> make_vtu(const Mesh<3> &, const SharedVector &, const Vector &,
                                             const std::vector<CellField> &,
                                             const std::vector<std::string> &);
