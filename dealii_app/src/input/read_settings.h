// From keys to plain settings.
#pragma once

#include "input/settings.h"

struct prm_document;

namespace borehole {

// From a document that has been checked against BOREHOLE_KEYS. Mistakes go to the document, and
// leave the settings unfit for use.
Settings read_settings(prm_document *document);

// The parts of that which concern the mesh, its regions and its boundaries.
std::optional<CasingSettings> read_casing(const prm_node *section, const Settings &settings);
void read_mesh_settings(prm_node *root, Settings &settings);
void read_gmsh_settings(prm_node *root, Settings &settings);

// How the pore fluid meets one boundary. `section` is null for the built-in mesh.
void read_drainage(prm_node *root, const prm_node *section, const Settings &settings,
                   BoundaryCondition &boundary);

// Once the regions and the element are known.
void check_pores(const prm_node *root, const Settings &settings);

// The case in a few lines, in the units of the report.
std::vector<std::pair<std::string, std::string>> describe_case(const prm_node *root,
                                                               const Settings &settings);

// The `Material` inside a subsection or at the top level.
Region read_region(prm_node *holder);

} // namespace borehole
