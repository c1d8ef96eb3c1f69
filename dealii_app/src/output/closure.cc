// closure.csv: the shortening of the hole's diameters, and the extremes of the whole model.
#include "output/output.h"

#include <numeric>

namespace borehole {
namespace {

constexpr double large_strain = 0.05;

struct Closure {
  double x, y, least, most;
};

class Diameters {
public:
  explicit Diameters(const Wall &of_wall) : wall(of_wall) {
    if (wall.empty()) return;
    const std::vector<Vector3> &places = wall.places;
    for (const Vector3 &direction : {vector3(1, 0, 0), vector3(0, 1, 0)})
      diameters.push_back({direction, wall.hit(0, direction), wall.hit(0, -direction)});
    for (std::size_t node = 0; node < places.size(); ++node) {
      const Vector3 offset = vector3(places[node][0], places[node][1], 0);
      if (offset.norm() > wall.rounding) // a cavern's pole has no diameter
        diameters.push_back({unit(offset), {{node, 1}}, wall.hit(places[node][2], -unit(offset))});
    }
  }

  Closure measure(const std::vector<Vector3> &displacements) const {
    std::vector<double> closures;
    for (const Diameter &diameter : diameters) {
      const auto movement = [&](const Wall::Spot &spot) {
        double sum = 0;
        for (const auto &[node, weight] : spot)
          sum += weight * (wall.hole.in_axes(displacements[node]) * diameter.direction);
        return sum;
      };
      // With one end in the model, the other is its mirror image.
      const int ends =
          static_cast<int>(!diameter.ahead.empty()) + static_cast<int>(!diameter.behind.empty());
      closures.push_back(
          ends == 0 ? NAN : (movement(diameter.behind) - movement(diameter.ahead)) * 2 / ends);
    }
    AssertThrow(closures.size() > 2, ExcMessage("a wall must have a node off its axis"));
    const auto [least, most] = std::minmax_element(closures.begin() + 2, closures.end());
    return {closures[0], closures[1], *least, *most};
  }

  // Where the first (0) or the second (1) axis meets the wall; in a half model, perhaps behind.
  double on_axis(unsigned axis, const std::vector<double> &at_nodes) const {
    if (diameters.empty()) return NAN;
    const Wall::Spot &spot =
        diameters[axis].ahead.empty() ? diameters[axis].behind : diameters[axis].ahead;
    double sum = spot.empty() ? NAN : 0;
    for (const auto &[node, weight] : spot) sum += weight * at_nodes[node];
    return sum;
  }

private:
  struct Diameter {
    Vector3 direction;
    Wall::Spot ahead, behind;
  };

  const Wall &wall;
  std::vector<Diameter> diameters; // along x, along y, then through each node
};

// Without a wall, as for a sample: how much the body's sides have come together along x or y.
double shortening(const Layout &layout, const Field &displacement, unsigned direction) {
  const double rounding = 1e-8 * (layout.high[direction] - layout.low[direction]);
  const auto mean_on = [&](double side) {
    double sum = 0, count = 0;
    for (std::size_t node = 0; node < layout.nodes.size(); ++node) {
      if (std::abs(layout.nodes[node][direction] - side) > rounding) continue;
      sum += layout.at_node(displacement, node)[direction];
      count += 1;
    }
    sum = MPI::sum(sum, layout.ranks);
    return sum / MPI::sum(count, layout.ranks);
  };
  const double low_side = mean_on(layout.low[direction]);
  return low_side - mean_on(layout.high[direction]);
}

Closure closure_of(const Model &model, const Diameters &diameters) {
  if (!model.wall.empty()) return diameters.measure(model.wall.values_of(model.displacement()));
  const double x = shortening(model.layout, model.displacement(), 0),
               y = shortening(model.layout, model.displacement(), 1);
  return {x, y, std::min(x, y), std::max(x, y)};
}

double largest_of(const std::vector<double> &values, MPI_Comm ranks) {
  return MPI::max(values.empty() ? 0 : *std::max_element(values.begin(), values.end()), ranks);
}

void add_pipe(const Model &model, ResultTable::Row &row) {
  const Casing::Measures pipe = model.casing.measure();
  row.emplace_back(column::casing_pressure_min, pipe.least_pressure);
  const std::optional<CasingSettings> &casing = model.settings.casing;
  if (!casing) return;
  row.insert(row.end(), {{column::widest_gap, pipe.widest_gap},
                         {column::casing_stress, pipe.stress},
                         {column::ovality, pipe.ovality},
                         {column::casing_x, pipe.centre[0]},
                         {column::casing_y, pipe.centre[1]}});
  if (casing->yield_strength)
    row.emplace_back(column::yield_margin, 1 - pipe.stress / *casing->yield_strength);
  if (casing->barrier_pressure)
    row.emplace_back(column::barrier_holds, model.casing.contact_fraction() == 1 &&
                                                pipe.least_pressure >= *casing->barrier_pressure);
}

} // namespace

Output closure_output(const Model &model) {
  return [&model, diameters = Diameters(model.wall)](const Moment &now, Results &results) {
    if (!now.is_new_row) return;
    const MPI_Comm ranks = model.layout.ranks;
    const double time = now.progress.time,
                 strain = largest_of(model.rock.viscoplastic_strain(), ranks);
    const Closure closure = closure_of(model, diameters);
    const std::vector<double> contact = model.casing.pressures();
    double iterations = 0;
    for (const auto &[end, solve] : now.progress.solves)
      iterations += static_cast<double>(solve.size() - 1);
    ResultTable::Row row = {{column::time, time},
                            {column::closure_x, closure.x},
                            {column::closure_y, closure.y},
                            {column::closure_min, closure.least},
                            {column::closure_max, closure.most},
                            {column::viscoplastic_strain, strain},
                            {column::newton_iterations, iterations},
                            {column::contact_fraction, model.casing.contact_fraction()},
                            {column::casing_pressure_max, largest_of(contact, ranks)},
                            {column::slip, largest_of(model.rock.slip(), ranks)},
                            {column::displacement, model.layout.largest(model.displacement())},
                            {column::mud_pressure, model.settings.mud.pressure.at(time)}};
    if (model.flow) {
      const std::vector<double> pores = model.wall_pore_pressures();
      row.emplace_back(column::wall_pore_x, diameters.on_axis(0, pores));
      row.emplace_back(column::wall_pore_y, diameters.on_axis(1, pores));
    }
    if (model.settings.has_creep())
      row.emplace_back(column::creep_strain, largest_of(model.rock.creep_strain(), ranks));
    add_pipe(model, row);
    results.closure.add_row(row);
    if (const std::vector<double> &gaps = model.casing.clearances(); !gaps.empty())
      results.pipe_clearance =
          std::accumulate(gaps.begin(), gaps.end(), 0.0) / static_cast<double>(gaps.size());
    results.first_contact = now.progress.first_contact;
    results.annulus_closed = now.progress.annulus_closed;
    if (!model.settings.has_large_strains && std::isnan(results.large_strain_time) &&
        (strain > large_strain ||
         model.momentum->largest_strain(model.displacement()) > large_strain))
      results.large_strain_time = time;
  };
}

} // namespace borehole
