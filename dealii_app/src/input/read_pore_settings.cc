// The keys that concern the pore pressure.
#include "input/read_settings.h"
#include "input/tree.h"

namespace borehole {
namespace {

void drain_to(prm_node *key, const Settings &settings, BoundaryCondition &boundary) {
  boundary.drainage = BoundaryCondition::scheduled;
  boundary.pore_pressure = read_schedule(key, settings.ground.depth);
}

void read_wall(prm_node *well, const Settings &settings, BoundaryCondition &boundary) {
  if (prm_is(well, "Wall", "permeable")) boundary.drainage = BoundaryCondition::as_load;
  if (prm_word(well, "Wall pore pressure") == nullptr) return;
  if (!is_given(well, "Wall")) prm_set(well, "Wall", "permeable", {});
  if (prm_is(well, "Wall", "sealed"))
    prm_error(prm_find(well, "Wall pore pressure"),
              "a sealed wall has none of its own; set 'Wall = permeable'");
  drain_to(prm_find(well, "Wall pore pressure"), settings, boundary);
}

} // namespace

void read_drainage(prm_node *root, const prm_node *section, const Settings &settings,
                   BoundaryCondition &boundary) {
  const bool is_wall = boundary.type == BoundaryCondition::wall;
  if (is_wall) read_wall(prm_find(root, "Well"), settings, boundary);
  if (boundary.type == BoundaryCondition::fixed) boundary.drainage = BoundaryCondition::in_situ;
  if (section == nullptr) return;

  const bool is_closed = prm_is(section, "Drainage", "closed");
  if (is_closed) boundary.drainage = BoundaryCondition::closed;
  if (prm_is(section, "Drainage", "drained") && boundary.drainage == BoundaryCondition::closed)
    boundary.drainage = is_wall ? BoundaryCondition::as_load : BoundaryCondition::in_situ;
  if (prm_word(section, "Pore pressure") == nullptr) return;
  if (is_closed)
    prm_error(prm_find(section, "Pore pressure"), "a closed boundary has none of its own");
  drain_to(prm_find(section, "Pore pressure"), settings, boundary);
}

void check_pores(const prm_node *root, const Settings &settings) {
  if (root->document->error_count > 0) return;
  const auto title = [](const Region &region) {
    return region.name.empty() ? "the top-level Material" : "'" + region.name + "'";
  };
  for (const Region &region : settings.regions)
    if (region.material.has_pores() != settings.is_coupled())
      prm_error(root,
                "%s has 'Pores' and %s has none; give them to every material or to none. A high "
                "permeability keeps a rock drained",
                title(settings.is_coupled() ? settings.regions[0] : region).c_str(),
                title(settings.is_coupled() ? region : settings.regions[0]).c_str());
  if (settings.is_coupled()) {
    if (settings.mesh.element != Element::quadratic)
      prm_error(
          prm_find(root, "Mesh/Element"),
          "with 'Pores' only quadratic cells give a stable pore pressure; leave this key out");
    return;
  }
  const auto refuse = [](const prm_node *key) {
    if (key != nullptr) prm_error(key, "this needs 'subsection Pores' in the Material");
  };
  if (prm_is(root, "Well/Wall", "permeable"))
    refuse(prm_find(root, is_given(root, "Well/Wall") ? "Well/Wall" : "Well/Wall pore pressure"));
  for_each_named(root, "Boundary", [&](const prm_node *section, const char * /*name*/) {
    refuse(prm_find(section, "Drainage"));
    refuse(prm_find(section, "Pore pressure"));
  });
}

} // namespace borehole
