// The input that a resumed run must share with its checkpoint, as names and exact values.
#pragma once

#include <map>
#include <string>

struct prm_node;

namespace borehole {

struct PhysicsEntry {
  std::string value;
  bool is_default = false;
};
using PhysicsList = std::map<std::string, PhysicsEntry>;

struct Settings;
PhysicsList list_physics(const prm_node *root, const Settings &settings);

// The first difference in words; empty if there is none. A key that the checkpoint does not know
// passes while it has its default, so that a later release with more keys can resume.
std::string physics_difference(const std::map<std::string, std::string> &saved,
                               const PhysicsList &now);

} // namespace borehole
