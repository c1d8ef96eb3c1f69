// What a material's layers can do, as far as the verdict on a run depends on it.
#pragma once

#include "input/settings.h"

namespace borehole {

// The names of the layers that have this parameter, and some share of the rock.
std::vector<std::string> layers_with(const Region &region, const std::string &parameter);

// Those that yield, but not as Cam-Clay does. A clay yields far and wide under ordinary loads,
// which is creep and no failure.
std::vector<std::string> brittle_layers(const Region &region);

// The names of the elastic ones.
std::vector<std::string> elastic_layers(const Region &region);

bool has_bedding_planes(const Region &region);

// Of any region.
bool is_viscous(const Settings &settings);
bool is_nearly_incompressible(const Settings &settings); // in its elastic response
bool can_break(const Settings &settings);                // by a brittle layer, or along the bedding

} // namespace borehole
