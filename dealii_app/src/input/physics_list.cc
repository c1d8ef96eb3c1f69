#include "input/physics_list.h"

#include "input/settings.h"
#include "input/tree.h"

#include <algorithm>

namespace borehole {
namespace {

std::string lowered(std::string text) {
  std::transform(text.begin(), text.end(), text.begin(), lower_case);
  return text;
}

// Fewer digits than a double has, so that "6 s" and "0.1 min" agree.
std::string digits(double value) { return formatted("%.13g", value); }

bool is_one_of(const prm_node *node, std::initializer_list<const char *> names) {
  return std::any_of(names.begin(), names.end(),
                     [&](const char *name) { return names_equal(node->name, name); });
}

void add_keys(const prm_node *section, const std::string &prefix, PhysicsList &list) {
  for (const prm_node *node = section->child; node != nullptr; node = node->next) {
    const bool may_change =
        is_one_of(node, {"Time", "Solver", "Output", "Checkpoint", "Title", "Mud window"});
    const bool listed_by_content =
        is_one_of(node, {"Material", "File", "Table", "Mud pressure", "Pressure",
                         "Wall pore pressure", "Inside pressure"}) ||
        (prefix.rfind("boundary", 0) == 0 && is_one_of(node, {"Pore pressure"}));
    if (may_change || listed_by_content) continue;
    const std::string path = prefix + lowered(node->name);
    if (node->value == nullptr)
      add_keys(node, path + "/", list);
    else
      list[path] = {node->unit == nullptr
                        ? lowered(node->value)
                        : digits(node->number) + (*node->unit != 0 ? " " : "") + node->unit,
                    node->place.file == nullptr};
  }
}

void add_material(const prm_node *root, const Region &region, PhysicsList &list) {
  const std::string prefix =
      lowered(region.name) + (region.name.empty() ? "material/" : "/material/");
  int number = 0;
  for (const shale::Material::Layer &layer : region.material.layers())
    list[prefix + formatted("layer %d", ++number)] = {lowered(layer.name) + ", " + layer.law};
  double value = 0;
  const char *section = nullptr;
  for (std::size_t i = 0; const shale_parameter *parameter = shale_material_parameter(
                              region.material.handle(), i, &section, &value);
       ++i) {
    const std::string path = prefix + lowered(formatted("%s/%s", section, parameter->name));
    if (!std::isnan(value)) list[path] = {digits(value), !is_given(root, path.c_str())};
  }
}

std::string points_of(const Polyline &pressure) {
  std::string points;
  for (std::size_t i = 0; i < pressure.x.size(); ++i)
    points += (i > 0 ? ", " : "") + digits(pressure.x[i]) + " s: " + digits(pressure.y[i]) + " Pa";
  return points;
}

} // namespace

PhysicsList list_physics(const prm_node *root, const Settings &settings) {
  PhysicsList list;
  add_keys(root, "", list);
  for (const Region &region : settings.regions) add_material(root, region, list);
  for (std::size_t b = 0; b < settings.boundaries.size(); ++b) {
    const BoundaryCondition &boundary = settings.boundaries[b];
    if (boundary.drainage == BoundaryCondition::scheduled)
      list[formatted("boundary number %zu/pore pressure", b + 1)] = {
          points_of(boundary.pore_pressure.pressure)};
    if (!boundary.is_loaded()) continue;
    const bool is_wall = boundary.type == BoundaryCondition::wall;
    list[is_wall ? "well/mud pressure" : formatted("boundary number %zu/pressure", b + 1)] = {
        points_of(boundary.load.pressure)};
  }
  if (settings.casing && settings.casing->inside)
    list["casing/inside pressure"] = {points_of(settings.casing->inside->pressure)};
  if (settings.has_large_strains) list["solver/strains"] = {"large"};
  if (settings.mud_window) list["mud window"] = {"present"}; // it changes the mesh's defaults
  if (settings.mesh.file)
    list["mesh/file"] = {"checksum " + std::to_string(settings.mesh.file->checksum)};
  if (settings.variation.table_checksum != 0)
    list["variation/table"] = {"checksum " + std::to_string(settings.variation.table_checksum)};
  return list;
}

std::string physics_difference(const std::map<std::string, std::string> &saved,
                               const PhysicsList &now) {
  for (const auto &[key, value] : saved) {
    const auto found = now.find(key);
    if (found == now.end() || found->second.value != value)
      return formatted("'%s' was %.200s, and is now %.200s", key.c_str(), value.c_str(),
                       found == now.end() ? "absent" : found->second.value.c_str());
  }
  for (const auto &[key, entry] : now)
    if (saved.count(key) == 0 && !entry.is_default)
      return formatted("'%s' was absent, and is now %.200s", key.c_str(), entry.value.c_str());
  return "";
}

} // namespace borehole
