// When, where and how widely the wall fails in each way.
#include "mesh/wall_rings.h"
#include "output/output.h"
#include "physics/layers.h"
#include "physics/wall_strength.h"

namespace borehole {
namespace {

// A margin below this share of the in-situ stress lies within the error of the wall's stresses.
constexpr double least_tension = 0.005, least_excess = 1e-9;

constexpr double tie = 1e-5; // opposite sides are often alike, and rounding must not choose

// The onset lies on a straight line between the margins of the last two rows.
void follow(Failure &failure, double margin, double threshold, const ResultTable &rows) {
  if (margin > threshold && !failure.has_happened()) {
    failure.onset = rows.last(column::time);
    if (rows.row_count > 1 && !std::isnan(failure.last_margin))
      failure.onset -= (failure.onset - rows.at(rows.row_count - 2, column::time)) *
                       std::min(margin / (margin - failure.last_margin), 1.0);
  }
  failure.worst = std::max(failure.worst, margin);
  failure.last_margin = margin;
}

void follow(Failure &failure, const std::vector<double> &margins, double threshold,
            const Wall &wall, const ResultTable &rows) {
  const double peak = *std::max_element(margins.begin(), margins.end());
  follow(failure, peak, threshold, rows);
  if (!failure.has_happened() || !std::isnan(failure.angle)) return;
  const std::size_t node =
      std::find_if(margins.begin(), margins.end(),
                   [&](double margin) { return margin >= peak - tie * std::abs(peak); }) -
      margins.begin();
  failure.angle = wall.hole.angle(wall.nodes[node].position);
  failure.height = wall.places[node][2];
}

// How far behind the wall the farthest point lies at which a brittle layer has yielded.
double breakout_depth(const Model &model) {
  const std::vector<double> strains = brittle_strain(model.rock);
  const Wall &wall = model.wall;
  Vector3 farthest = wall.hole.centre;
  for (std::size_t point = 0; point < strains.size(); ++point)
    if (strains[point] > 0 &&
        wall.hole.radial(model.layout.points[point]).norm() > wall.hole.radial(farthest).norm())
      farthest = model.layout.points[point];
  const double reach = wall.hole.radial(farthest).norm();
  double depth = wall.hole.is_round || reach == 0 ? std::max(reach - wall.radius, 0.0) : HUGE_VAL;
  for (const Wall::Node &node : wall.nodes)
    depth = std::min(depth, (farthest - node.position).norm());
  return MPI::max(depth, model.layout.ranks);
}

void follow_suction(const Model &model, Results &results) {
  constexpr double noticeable = 1e-3; // of the largest stress
  const Ground &ground = model.settings.ground;
  const std::vector<Vector3> &nodes = model.layout.pressure->nodes;
  double least = HUGE_VAL;
  for (unsigned node = 0; node < nodes.size(); ++node)
    least = std::min(least, ground.pore_pressure(nodes[node]) +
                                model.solution.block(pressure_block).local_element(node));
  const double scale =
      std::max(std::abs(ground.largest_stress), model.solution.block(pressure_block).linfty_norm());
  const double suction = -MPI::min(least, model.layout.ranks);
  const bool is_new = !results.suction.has_happened();
  follow(results.suction, suction, noticeable * scale, results.closure);
  if (!is_new || !results.suction.has_happened()) return;

  // The least angle among the nodes that tie, so that the ranks agree.
  const Hole &hole = model.wall.hole;
  double angle = HUGE_VAL, distance = HUGE_VAL;
  for (unsigned node = 0; node < nodes.size(); ++node) {
    const double pressure = ground.pore_pressure(nodes[node]) +
                            model.solution.block(pressure_block).local_element(node);
    if (-pressure < (1 - tie) * suction || hole.angle(nodes[node]) >= angle) continue;
    angle = hole.angle(nodes[node]);
    distance = hole.radial(nodes[node]).norm();
  }
  results.suction.angle = MPI::min(angle, model.layout.ranks);
  results.suction_distance =
      MPI::min(angle == results.suction.angle ? distance : HUGE_VAL, model.layout.ranks);
}

} // namespace

Output failure_output(const Model &model) {
  const Settings &settings = model.settings;
  std::optional<WallRings> rings;
  if (can_break(settings)) rings.emplace(model.wall);
  return [&model, &settings, rings](const Moment &now, Results &results) {
    const Wall &wall = model.wall;
    if (model.flow && now.is_new_row) follow_suction(model, results);
    if (wall.empty()) return;
    if (rings && now.is_output_time) results.breakout_depth = breakout_depth(model);
    if (!now.is_new_row) return;
    const ResultTable &rows = results.closure;
    const double size =
        std::max(settings.ground.effective_stress({}).norm(),
                 rows.last(column::mud_pressure) - settings.ground.pore_pressure({}));
    follow(results.mud_above_least_stress,
           rows.last(column::mud_pressure) - settings.ground.least_stress, least_excess * size,
           rows);

    WallMargins margins(wall, now.wall_rock);
    for (double &tension : margins.tension)
      tension -= settings.mud_window ? settings.mud_window->tensile_strength : 0;
    follow(results.fracture, margins.tension, least_tension * size, wall, rows);
    if (!rings) return;
    for (const auto &[failure, margin] : {std::pair{&results.breakout, &margins.breakout},
                                          {&results.slip, &margins.slip},
                                          {&results.shear_by_mud, &margins.shear_by_mud}}) {
      follow(*failure, *margin, least_excess * size, wall, rows);
      if (failure->has_happened())
        failure->width = std::max(failure->width, rings->widest_positive_arc(*margin));
    }
  };
}

} // namespace borehole
