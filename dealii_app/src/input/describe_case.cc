// The case as the report opens with it.
#include "input/read_settings.h"
#include "input/tree.h"

namespace borehole {
namespace {

std::string describe_well(const prm_node *well, const Settings &settings) {
  const MeshSettings &mesh = settings.mesh;
  const double inclination = prm_number(well, "Inclination");
  std::string words =
      mesh.file ? "As meshed in Gmsh" : "Diameter " + settings.output.length(2 * mesh.radius);
  if (inclination == 0) return words + ", vertical";
  words += inclination == 90 ? ", horizontal" : formatted(", inclined at %g°", inclination);
  return words + formatted(", with azimuth %g°", prm_number(well, "Azimuth"));
}

std::string describe_stresses(const prm_node *section, const Settings &settings) {
  const auto stress = [&](const char *key) {
    return settings.output.stress(pressure_of(prm_find(section, key), settings.ground.depth));
  };
  return formatted("Vertical %s; horizontal %s along azimuth %g°, and %s across it",
                   stress("Vertical").c_str(), stress("Maximum horizontal").c_str(),
                   prm_number(section, "Maximum horizontal azimuth"),
                   stress("Minimum horizontal").c_str());
}

std::string describe_schedule(const Schedule &schedule, const Settings &settings) {
  const Polyline &line = schedule.pressure;
  std::string words = settings.pressure_and_weight(line.y.front());
  if (line.y.size() == 1) return words;
  return words + " at first, and " + settings.pressure_and_weight(line.y.back()) + " from " +
         in_words(line.x.back());
}

std::string describe_drainage(const BoundaryCondition &wall, const Settings &settings) {
  if (wall.drainage == BoundaryCondition::closed) return "Sealed";
  return "Permeable, with a pore pressure " +
         (wall.drainage == BoundaryCondition::as_load
              ? "that is the mud's"
              : "of " + describe_schedule(wall.pore_pressure, settings));
}

std::string describe_casing(const CasingSettings &casing, const Settings &settings) {
  const DisplayUnit &size = settings.output.closure;
  std::string words =
      casing.is_cast ? "" : size(2 * (settings.mesh.radius - casing.gap)) + " across and ";
  words += size(casing.thickness) + " thick, behind a gap of " + size(casing.gap);
  if (casing.offset.norm() > 0) words += "; off centre by " + size(casing.offset.norm());
  if (casing.setting_time) words += "; set after " + in_words(*casing.setting_time);
  if (casing.inside) words += "; inside it " + describe_schedule(*casing.inside, settings);
  return words;
}

std::string describe_rock(const shale::Material &material) {
  std::string words;
  for (const shale::Material::Layer &layer : material.layers())
    words += formatted("%s%s, %s, %.3g %%", words.empty() ? "" : "; ", layer.name.c_str(),
                       layer.law.c_str(), 100 * material.get(layer.name + "/" FRACTION_NAME));
  for (const shale::Material::Parameter &each : material.parameters())
    if (each.name() == INTERFACE_NAME "/Cohesion") words += "; bedding planes that can slip";
  if (material.has_creep()) words += "; lasting creep";
  if (!material.has_pores()) return words;
  return words +
         formatted(
             "; porosity %.3g %%, permeability %.3g m² along the bedding and %.3g m² across it",
             100 * material.get(PORES_NAME "/Porosity"),
             material.get(PORES_NAME "/Permeability along bedding"),
             material.get(PORES_NAME "/Permeability across bedding"));
}

} // namespace

std::vector<std::pair<std::string, std::string>> describe_case(const prm_node *root,
                                                               const Settings &settings) {
  const Ground &ground = settings.ground;
  const OutputSettings &units = settings.output;
  std::vector<std::pair<std::string, std::string>> lines = {
      {"Well", describe_well(prm_find(root, "Well"), settings)}};
  if (!std::isnan(ground.depth)) {
    const DisplayUnit depth =
        units.length.size == 1 ? units.length : DisplayUnit{"ft", unit_factor("ft", "m")};
    lines.emplace_back("True vertical depth", depth(ground.depth));
  }
  lines.emplace_back("In-situ stress",
                     describe_stresses(prm_find(root, "In situ stress"), settings));
  if (ground.pore_pressure({}) != 0)
    lines.emplace_back("Pore pressure", settings.pressure_and_weight(ground.pore_pressure({})));
  if (settings.has_run())
    lines.emplace_back("Mud pressure", describe_schedule(settings.mud, settings));
  for (const BoundaryCondition &boundary : settings.boundaries) {
    if (!settings.is_coupled() || boundary.type != BoundaryCondition::wall) continue;
    lines.emplace_back("Wall", describe_drainage(boundary, settings));
    break;
  }
  for (const Region &region : settings.regions)
    lines.emplace_back(region.name.empty() ? "Rock" : region.name, describe_rock(region.material));
  lines.emplace_back(
      "Bedding",
      formatted("Dips at %g° towards azimuth %g°%s", ground.dip, ground.dip_direction,
                settings.variation.any() ? "; the rock varies from place to place" : ""));
  if (settings.casing) lines.emplace_back("Casing", describe_casing(*settings.casing, settings));
  return lines;
}

} // namespace borehole
