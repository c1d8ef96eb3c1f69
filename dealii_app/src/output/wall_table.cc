// wall.csv: stresses and displacement at each node of the wall. Compression is positive.
#include "output/output.h"

namespace borehole {

Output wall_output() {
  return [](const Moment &now, Results &results) {
    if (!now.is_output_time) return;
    const Wall &wall = now.model.wall;
    const std::vector<Vector3> displacements = wall.values_of(now.model.displacement());
    const std::vector<double> contact = now.model.casing.pressures(),
                              pores = now.model.wall_pore_pressures();
    for (std::size_t node = 0; node < wall.nodes.size(); ++node) {
      const Vector3 &at = wall.nodes[node].position;
      const Vector3 out = wall.outward(node), along = wall.hole.axes[2],
                    around = cross_product_3d(along, out);
      const Stress stress = -now.wall_rock.stress(node);
      ResultTable::Row row = {{column::time, now.progress.time},
                              {column::angle, wall.hole.angle(at)},
                              {column::x, at[0]},
                              {column::y, at[1]},
                              {column::z, at[2]},
                              {column::inward, -displacements[node] * out},
                              {column::radial, out * stress * out},
                              {column::hoop, around * stress * around},
                              {column::axial, along * stress * along},
                              {column::shear, around * stress * along},
                              {column::casing_pressure, contact[node]}};
      if (now.model.flow) row.emplace_back(column::pore_pressure, pores[node]);
      results.wall.add_row(row);
    }
  };
}

} // namespace borehole
