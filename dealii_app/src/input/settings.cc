#include "input/settings.h"

#include "common/text.h"

namespace borehole {

std::string DisplayUnit::label(const char *quantity) const {
  return formatted("%s (%s)", quantity, name);
}

std::string DisplayUnit::operator()(double value) const {
  const double shown = value / size;
  return formatted(std::abs(shown) >= 1e4 && std::abs(shown) < 1e7 ? "%.0f %s" : "%.4g %s", shown,
                   name);
}

std::string Settings::pressure_and_weight(double pressure) const {
  if (std::isnan(ground.depth)) return output.stress(pressure);
  return output.stress(pressure) + " (" + output.weight(ground.density_for(pressure)) + ")";
}

double MeshSettings::n_cells() const {
  const double coarse = file ? static_cast<double>(file->cells.size())
                             : 1.0 * cells_around * cells_radial * cells_along;
  return coarse * std::pow(2, dim * refinements);
}

bool Settings::has_creep() const {
  return std::any_of(regions.begin(), regions.end(),
                     [](const Region &region) { return region.material.has_creep(); });
}

// A creep coefficient of zero counts, so that a comparison with it is on the same mesh.
bool Settings::wants_accurate_defaults() const {
  for (const Region &region : regions)
    for (const shale::Material::Parameter &each : region.material.parameters())
      if (each.name() == each.section + "/Creep coefficient" &&
          region.material.get(each.name()) == 0)
        return true;
  return mud_window || is_coupled() || has_creep() || has_large_strains;
}

std::vector<const Schedule *> Settings::schedules() const {
  std::vector<const Schedule *> all;
  for (const BoundaryCondition &boundary : boundaries)
    all.insert(all.end(), {&boundary.load, &boundary.pore_pressure});
  if (casing && casing->inside) all.push_back(&*casing->inside);
  return all;
}

bool Settings::has_sealed_wall() const {
  return std::any_of(boundaries.begin(), boundaries.end(), [](const BoundaryCondition &each) {
    return each.type == BoundaryCondition::wall && each.drainage == BoundaryCondition::closed;
  });
}

bool Settings::leaves_the_plane() const {
  constexpr double rounding = 1e-12;
  if (variation.fields[Variation::dip_direction]) return true;
  const auto is_oblique = [&](double dip) {
    const Vector3 normal = ground.bedding_normal(dip, ground.dip_direction);
    return std::abs(normal[2]) * std::hypot(normal[0], normal[1]) > rounding;
  };
  const auto is_sheared = [&](const Vector3 &position) {
    const Stress s = ground.effective_stress(position);
    return std::hypot(s[1][2], s[0][2]) > rounding * std::hypot(s[0][0], s[1][1], s[2][2]);
  };
  // Two unrelated dips stand for all those of a variation.
  const bool oblique =
      variation.fields[Variation::dip] ? is_oblique(17) || is_oblique(53) : is_oblique(ground.dip);
  return oblique || is_sheared({}) || is_sheared(vector3(0, 1, 0)) ||
         ground.unbalanced_weight[2] != 0;
}

} // namespace borehole
