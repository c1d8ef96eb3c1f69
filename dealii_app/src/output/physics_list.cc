#include "output/physics_list.h"

#include <algorithm>

namespace {

std::string lowered(std::string text) {
  std::transform(text.begin(), text.end(), text.begin(), lower_case);
  return text;
}

// Fewer digits than a double has, so that "6 s" and "0.1 min" agree.
std::string digits(double value) { return formatted("%.13g", value); }

void add_keys(const prm_node *section, const std::string &prefix, PhysicsList &list) {
  for (const prm_node *node = section->child; node != nullptr; node = node->next) {
    const std::string path = prefix + lowered(node->name);
    const auto is = [&](const char *name) { return names_equal(node->name, name); };
    if (is("Material") || is("Time") || is("Solver") || is("Output") || is("Checkpoint")) continue;
    if (node->value == nullptr)
      add_keys(node, path + "/", list);
    else if (!is("File") && !is("Table") && !is("Mud pressure") &&
             !is("Pressure")) // listed by content
      list[path] = node->unit == nullptr
                       ? lowered(node->value)
                       : digits(node->number) + (*node->unit != 0 ? " " : "") + node->unit;
  }
}

void add_material(const Region &region, PhysicsList &list) {
  const std::string prefix =
      lowered(region.name) + (region.name.empty() ? "material/" : "/material/");
  const char *section = nullptr, *law = nullptr;
  double value = 0;
  for (std::size_t i = 0; const char *layer = shale_material_layer(region.material.get(), i, &law);
       ++i)
    list[prefix + formatted("layer %zu", i + 1)] = lowered(layer) + ", " + law;
  for (std::size_t i = 0; const shale_parameter *p =
                              shale_material_parameter(region.material.get(), i, &section, &value);
       ++i)
    if (!std::isnan(value))
      list[prefix + lowered(formatted("%s/%s", section, p->name))] = digits(value);
}

} // namespace

PhysicsList list_physics(const Settings &settings) {
  PhysicsList list;
  add_keys(settings.root, "", list);
  for (const Region &region : settings.regions) add_material(region, list);
  for (std::size_t b = 0; b < settings.boundaries.size(); ++b) {
    const Polyline &load = settings.boundaries[b].load.pressure;
    const bool is_wall = settings.boundaries[b].type == Boundary::wall;
    std::string points;
    for (std::size_t i = 0; i < load.x.size(); ++i)
      points += (i > 0 ? ", " : "") + digits(load.x[i]) + " s: " + digits(load.y[i]) + " Pa";
    if (!points.empty())
      list[is_wall ? "well/mud pressure" : formatted("boundary number %zu/pressure", b + 1)] =
          points;
  }
  if (settings.mesh.file)
    list["mesh/file"] = "checksum " + std::to_string(settings.mesh.file->checksum);
  if (settings.variation.table_checksum != 0)
    list["variation/table"] = "checksum " + std::to_string(settings.variation.table_checksum);
  return list;
}

std::string physics_difference(const PhysicsList &saved, const Settings &settings) {
  const PhysicsList now = list_physics(settings);
  for (const auto &[key, value] : saved) {
    const auto found = now.find(key);
    if (found == now.end() || found->second != value)
      return formatted("'%s' was %.200s, and is now %.200s", key.c_str(), value.c_str(),
                       found == now.end() ? "absent" : found->second.c_str());
  }
  for (const auto &[key, value] : now) {
    const prm_node *node = prm_find(settings.root, key.c_str());
    const bool is_default = node != nullptr ? node->place.file == nullptr
                                            : key.find("material/") != std::string::npos &&
                                                  key.find("/layer ") == std::string::npos;
    if (saved.count(key) == 0 && !is_default)
      return formatted("'%s' was absent, and is now %.200s", key.c_str(), value.c_str());
  }
  return "";
}
