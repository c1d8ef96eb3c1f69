#include "output/doubts.h"

#include "common/text.h"
#include "physics/layers.h"
#include "physics/wall_strength.h"
#include "solve/step_plan.h"

namespace borehole {
namespace {

// Errors in closure below about this share are passed over.
constexpr double worth_a_word = 0.02;

std::string locking(const Model &model, bool has_yielded) {
  const Settings &settings = model.settings;
  if (settings.mesh.element != Element::linear) return "";
  const bool is_incompressible = is_nearly_incompressible(settings);
  if (!has_yielded && !is_incompressible) return "";
  if (settings.mesh.has_simplices())
    return "linear triangles and tetrahedra lock in this rock, so the closure is too small, and "
           "the wall's stresses may be off. Set 'Mesh/Element' to quadratic";

  // Shares of the work at which locking takes about 2 % off the closure. A frictional layer that
  // flows has no stiffness in shear left, so there a little does harm. In other rock most of the
  // share is only that of coarse cells.
  constexpr double in_flow = 0.007, if_incompressible = 0.015, otherwise = 0.06;
  const std::vector<double> brittle = brittle_strain(model.rock);
  const bool flows = on_any_rank(
      std::any_of(brittle.begin(), brittle.end(), [](double strain) { return strain > 0; }),
      model.layout.ranks);
  const double limit = is_incompressible ? if_incompressible : otherwise;
  if (model.momentum->locked_share(model.displacement()) < (flows ? in_flow : limit)) return "";
  return "linear cells lock in this rock: they resist a change of shape at constant volume, so the "
         "closure is too small, and the stresses inside the cells are wrong. Set 'Mesh/Element' to "
         "b-bar, which costs the same, or to quadratic";
}

// Where quadratic cells begin to lock, their corners and their mid-side nodes press differently.
std::string uneven_contact(const Model &model) {
  constexpr double notable = 0.05; // the gap between the two, over the mean pressure
  if (model.settings.mesh.degree() == 1 || model.casing.contact_fraction() < 1) return "";
  const std::vector<double> pressures = model.casing.pressures();
  double sum = 0, swing = 0;
  for (const Casing::Section &section : model.casing.contacts().sections) {
    double alternating = 0; // a section's nodes run round the wall
    for (std::size_t i = 0; i < section.size(); ++i) {
      sum += pressures[section[i].node];
      alternating += (i % 2 == 0 ? 2 : -2) * pressures[section[i].node];
    }
    swing += std::abs(alternating);
  }
  if (!(swing > notable * sum)) return "";
  return formatted(
      "the contact pressure swings by %.0f %% from node to node, as quadratic cells "
      "begin to lock in this rock. The least is then too low, and the largest too high. %s",
      100 * swing / sum, model.flow ? "Raise 'Mesh/Cells around'" : "Set 'Mesh/Element' to b-bar");
}

// A fixed rim holds the rock back by a tension that an endless ground would not have.
std::string rim(const Model &model, const std::vector<double> &strains) {
  const Hole &hole = model.wall.hole;
  const Ground &ground = model.settings.ground;
  constexpr double outer_part = 0.6; // of the way to the rim
  double relief = 0, points = 0;
  bool yields = false;
  for (std::size_t point = 0; point < strains.size(); ++point) {
    const Vector3 &position = model.layout.points[point];
    if (hole.radial(position).norm() < outer_part * hole.rim) continue;
    const Stress change = model.rock.stress(point) - ground.effective_stress(position);
    relief += (trace(change) - hole.axes[2] * change * hole.axes[2]) / 2;
    points += 1;
    yields = yields || strains[point] > 0;
  }
  const MPI_Comm ranks = model.layout.ranks;
  if (!on_any_rank(yields, ranks)) return "";
  relief = MPI::sum(relief, ranks);
  relief = std::abs(relief) / MPI::sum(points, ranks);

  const Stress in_situ = ground.effective_stress(hole.centre);
  const double across_hole = ground.pore_pressure(hole.centre) -
                             (trace(in_situ) - hole.axes[2] * in_situ * hole.axes[2]) / 2;
  double load = (ground.largest_stress - ground.least_stress) / 2;
  for (const double mud : model.settings.mud.pressure.y)
    load = std::max(load, std::abs(across_hole - mud));
  if (!(relief > worth_a_word * load)) return "";
  return formatted("yield reaches the fixed rim, which carries %.2g %% of the load and so holds "
                   "the closure back. %s to %s or more",
                   100 * relief / load,
                   model.settings.mesh.file ? "Extend the mesh" : "Raise 'Mesh/Half width'",
                   model.settings.output.length(5 * hole.rim).c_str());
}

// At each point, the share of its strength that the most softened layer has lost.
std::vector<double> softening(const Rock &rock) {
  std::vector<double> lost(rock.n_points());
  for (unsigned index = 0; index < rock.settings.regions.size(); ++index) {
    const Region &region = rock.settings.regions[index];
    for (const std::string &layer : layers_with(region, "Plastic compressibility")) {
      const double compressibility = region.material.get(layer + "/Plastic compressibility");
      rock.scan(
          index, layer + "/Viscoplastic strain", [&](std::size_t point, const double *strain) {
            lost[point] = std::max(
                lost[point], -std::expm1(-(strain[0] + strain[1] + strain[2]) / compressibility));
          });
    }
    for (const std::string &layer : layers_with(region, "Residual cohesion")) {
      const auto value = [&](const char *name) { return region.material.get(layer + "/" + name); };
      const double modulus = value("Hardening modulus"), cohesion = value("Cohesion"),
                   residual = value("Residual cohesion");
      if (modulus >= 0 || cohesion == 0) continue;
      rock.scan(index, layer + "/Equivalent plastic strain",
                [&](std::size_t point, const double *strain) {
                  lost[point] = std::max(
                      lost[point], std::min(-modulus * *strain, cohesion - residual) / cohesion);
                });
    }
  }
  return lost;
}

// Softened rock, in which the strain changes greatly within one cell.
std::string localisation(const Model &model, const std::vector<double> &strains, double peak) {
  constexpr double near_the_peak = 0.5;
  // The share of strength lost, times that by which the strain varies in the cell. Above this,
  // finer cells were found to raise the peak strain without end.
  constexpr double localised = 0.12;
  const std::vector<double> lost = softening(model.rock);
  const unsigned count = model.rock.points_per_cell;
  double loss = 0, severity = 0;
  for (std::size_t first = 0; first < strains.size(); first += count) {
    const auto [least, most] = std::minmax_element(&strains[first], &strains[first] + count);
    const double most_lost = *std::max_element(&lost[first], &lost[first] + count);
    if (*most <= near_the_peak * peak) continue;
    loss = std::max(loss, most_lost);
    severity = std::max(severity, most_lost * (1 - *least / *most));
  }
  loss = MPI::max(loss, model.layout.ranks);
  if (MPI::max(severity, model.layout.ranks) < localised) return "";
  return formatted("the rock softens, by up to %.0f %% of its strength, and the strain localises "
                   "in bands as thin as the cells. The peak strain then depends on the mesh, and "
                   "the closure may too; --check measures by how much",
                   100 * loss);
}

// Backward Euler lags by about half the change in the closure's increment from step to step.
std::string coarse_steps(const Settings &settings, const ResultTable &rows) {
  if (!settings.time.step || !(is_viscous(settings) || settings.is_coupled())) return "";
  const StepPlan plan(settings);
  const auto change = [&](std::size_t row, const char *name) {
    return rows.at(row, name) - rows.at(row - 1, name);
  };
  double lag = 0, size = 0;
  for (std::size_t row = 1; row < rows.row_count; ++row) {
    size = std::max(size, std::abs(rows.at(row, column::closure_max)));
    const bool starts = row == 1 || plan.is_corner(rows.at(row - 1, column::time));
    const bool ends = row + 1 == rows.row_count || plan.is_corner(rows.at(row, column::time));
    const bool is_instant = change(row, column::viscoplastic_strain) == 0 &&
                            !settings.is_coupled() && !settings.has_creep();
    if (is_instant || (starts && !ends)) continue;
    const double expected = starts ? 0
                                   : change(row - 1, column::closure_max) *
                                         change(row, column::time) / change(row - 1, column::time);
    lag = std::max(lag, std::abs(change(row, column::closure_max) - expected) / 2);
  }
  if (!(lag > worth_a_word * size)) return "";
  return formatted(
      "the fixed steps are coarse for this case: the closure curve may be off by about %.2g %%. "
      "Shorten 'Time/Step', or leave it out for automatic steps",
      100 * lag / size);
}

} // namespace

Doubts find_doubts(const Model &model, const Results &results) {
  if (results.closure.empty() || model.wall.empty()) return {};
  const double peak = results.closure.last(column::viscoplastic_strain);
  Doubts doubts;
  doubts.locking = locking(model, peak > 0) + uneven_contact(model); // each is of one element
  doubts.coarse_steps = coarse_steps(model.settings, results.closure);
  if (peak == 0) return doubts;
  const std::vector<double> strains = model.rock.viscoplastic_strain();
  doubts.rim = rim(model, strains);
  doubts.localisation = localisation(model, strains, peak);
  return doubts;
}

} // namespace borehole
