#include "input/settings.h"

#include <algorithm>

namespace {

constexpr double max_outputs = 1e5;

// A thick ring in plane strain under outside pressure.
std::optional<CasingSettings> read_casing(const prm_node *section, const MeshSettings &mesh) {
  if (section == nullptr) return {};
  const double gap = prm_number(section, "Gap"), poisson = prm_number(section, "Poisson ratio");
  const double outer = mesh.radius - gap, inner = outer - prm_number(section, "Thickness");
  if (mesh.file)
    prm_error(section, "a casing needs the built-in mesh");
  else if (outer <= 0)
    prm_error(prm_find(section, "Gap"), "it must be less than the hole's radius, %g m",
              mesh.radius);
  else if (inner < 0)
    prm_error(prm_find(section, "Thickness"), "it must not exceed the pipe's outer radius, %g m",
              outer);
  const double shape =
      (outer * outer - inner * inner) /
      ((1 + poisson) * outer * ((1 - 2 * poisson) * outer * outer + inner * inner));
  return CasingSettings{gap, std::min(prm_number(section, "Young modulus"), 1e100) * shape};
}

void read_clock(const prm_node *root, Settings &settings) {
  settings.end = prm_number(root, "Time/End");
  settings.step = prm_number(root, "Time/Step");
  if (settings.end / settings.step > max_steps)
    prm_error(prm_find(root, "Time/Step"),
              "this makes %.3g steps; the limit is %.0f. Leave Step out "
              "for automatic steps",
              settings.end / settings.step, max_steps);
  Vector &times = settings.output_times = read_times(prm_find(root, "Output/Times"));
  const double interval = prm_number(root, "Output/Interval"), count = settings.end / interval;
  if (count > max_outputs)
    prm_error(prm_find(root, "Output/Interval"), "this makes %.3g outputs; the limit is %.0f",
              count, max_outputs);
  for (int i = 1; count <= max_outputs && i <= count + 1; ++i) times.push_back(i * interval);
  std::sort(times.begin(), times.end());
}

void check_varied_layer(const prm_node *section, const Settings &settings) {
  if (!settings.variation.fields[Variation::fraction]) return;
  const std::string &wanted = settings.variation.layer;
  for (const Region &region : settings.regions) {
    const shale_material *material = region.material.get();
    if (material == nullptr || varied_layer(settings.variation, material)) return;
  }
  prm_error(section, "no material has two layers or more%s%s%s",
            wanted.empty() ? "" : ", one of them '", wanted.c_str(), wanted.empty() ? "" : "'");
}

} // namespace

std::optional<std::size_t> varied_layer(const Variation &variation,
                                        const shale_material *material) {
  if (!variation.fields[Variation::fraction] ||
      shale_material_layer(material, 1, nullptr) == nullptr)
    return {};
  for (std::size_t i = 0; const char *name = shale_material_layer(material, i, nullptr); ++i)
    if (variation.layer.empty() || names_equal(name, variation.layer.c_str())) return i;
  return {};
}

bool Settings::leaves_the_plane() const {
  if (variation.fields[Variation::dip_direction]) return true;
  const auto is_oblique = [&](double dip) {
    const Point3 normal = ground.bedding_normal(dip, ground.dip_direction);
    return std::abs(normal[2]) * std::hypot(normal[0], normal[1]) > 1e-12;
  };
  const auto is_sheared = [&](const Point3 &position) {
    const Voigt s = ground.effective_stress(position);
    return std::hypot(s[3], s[4]) > 1e-12 * std::hypot(s[0], s[1], s[2]);
  };
  // Two unrelated dips stand for all those of a variation.
  return (variation.fields[Variation::dip] ? is_oblique(17) || is_oblique(53)
                                           : is_oblique(ground.dip)) ||
         is_sheared({0, 0, 0}) || is_sheared({0, 1, 0}) || ground.unbalanced_weight[2] != 0;
}

Settings read_settings(prm_document *document) {
  Settings settings;
  prm_node *root = &document->root;
  settings.root = root;
  settings.ground.read(root);
  if (prm_word(root, "Well/Mud pressure") != nullptr)
    settings.mud = read_schedule(prm_find(root, "Well/Mud pressure"), settings.ground.depth);
  settings.variation = read_variation(prm_find(root, "Variation"));
  read_mesh_settings(root, settings);
  check_varied_layer(prm_find(root, "Variation"), settings);
  settings.casing = read_casing(prm_find(root, "Casing"), settings.mesh);
  read_clock(root, settings);
  return settings;
}
