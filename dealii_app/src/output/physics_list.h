// The input that a resumed run must share with its checkpoint, as names and exact values.
#pragma once

#include "input/settings.h"

using PhysicsList = std::map<std::string, std::string>;

PhysicsList list_physics(const Settings &settings);

// The first difference in words; empty if there is none. A key that the checkpoint does not know
// passes while it has its default, so that a later release with more keys can resume.
std::string physics_difference(const PhysicsList &saved, const Settings &settings);
