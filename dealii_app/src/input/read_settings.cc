#include "input/read_settings.h"

#include "input/tree.h"

extern "C" {
#include "base/table.h"
}

#include <algorithm>
#include <set>

namespace borehole {
namespace {

constexpr double max_outputs = 1e5;

TimeSettings read_time(const prm_node *root) {
  TimeSettings time{prm_number(root, "Time/End"), prm_number(root, "Time/Tolerance"),
                    optional_number(root, "Time/Step"), read_times(prm_find(root, "Output/Times"))};
  if (time.step && time.end / *time.step > max_steps)
    prm_error(prm_find(root, "Time/Step"),
              "this makes %.3g steps; the limit is %.0f. Leave Step out for automatic steps",
              time.end / *time.step, max_steps);
  const double interval = prm_number(root, "Output/Interval"), count = time.end / interval;
  if (count > max_outputs)
    prm_error(prm_find(root, "Output/Interval"), "this makes %.3g outputs; the limit is %.0f",
              count, max_outputs);
  for (int i = 1; count <= max_outputs && i <= count + 1; ++i) time.outputs.push_back(i * interval);
  std::sort(time.outputs.begin(), time.outputs.end());
  return time;
}

SolverSettings read_solver(const prm_node *section) {
  SolverSettings solver;
  if (prm_is(section, "Linear solver", "direct")) solver.preconditioner = SolverSettings::direct;
  if (prm_is(section, "Linear solver", "multigrid"))
    solver.preconditioner = SolverSettings::multigrid;
  solver.tolerance = prm_number(section, "Tolerance");
  solver.max_iterations =
      static_cast<unsigned>(std::fmax(prm_number(section, "Maximum iterations"), 1));
  return solver;
}

OutputSettings read_output(const prm_node *root) {
  OutputSettings output;
  if (prm_word(root, "Title") != nullptr) output.title = prm_word(root, "Title");
  output.fields = prm_is(root, "Output/Fields", "yes");
  output.checkpoints = prm_is(root, "Checkpoint/Write", "yes");
  output.asks_for_fields = output.fields && is_given(root, "Output/Fields");
  output.asks_for_checkpoints = output.checkpoints && (is_given(root, "Checkpoint/Write") ||
                                                       is_given(root, "Checkpoint/Interval"));
  output.checkpoint_interval = prm_number(root, "Checkpoint/Interval");
  output.magnification = optional_number(root, "Output/Magnification");
  if (prm_is(root, "Output/Units", "field")) {
    output.closure = output.length = {"in", unit_factor("in", "m")};
    output.stress = {"psi", unit_factor("psi", "Pa")};
    output.weight = {"ppg", unit_factor("ppg", "kg/m3")};
  }
  return output;
}

Probe read_probe(const prm_node *section, const char *name, int dim) {
  static const shale_parameter length = {"Position", "m", -1e9, 1e9, 0, 0, 0, 0, ""};
  Probe probe{name, {}};
  const prm_node *key = prm_find(section, "Position");
  if (key == nullptr || key->value == nullptr) return probe;
  const std::vector<double> coordinates = read_list(key, length);
  if (coordinates.size() == 3 || (dim == 2 && coordinates.size() == 2))
    for (int d = 0; d < dim; ++d) probe.position[d] = coordinates[d];
  else
    prm_error(key, "give %s, separated by commas", dim == 2 ? "x and y" : "x, y and z");
  return probe;
}

std::vector<Probe> read_probes(const prm_node *root, int dim) {
  std::vector<Probe> probes;
  std::set<std::string> headings;
  for_each_named(root, "Probe", [&](const prm_node *section, const char *name) {
    Text heading;
    add_column_name(name, "", &heading);
    if (!headings.insert(heading.str()).second)
      prm_error(section, "its columns would have the headings of another probe's; rename it");
    probes.push_back(read_probe(section, name, dim));
  });
  return probes;
}

std::optional<MudWindowSettings> read_mud_window(const prm_node *root) {
  const prm_node *section = prm_find(root, "Mud window");
  if (section == nullptr) return {};
  return MudWindowSettings{
      prm_number(section, "Allowed breakout width"), prm_number(section, "Tensile strength"),
      optional_number(section, "Allowed closure"), !is_given(root, "Well/Mud pressure")};
}

void check_mud_window(const prm_node *section, const Settings &settings) {
  if (section == nullptr || section->document->error_count > 0) return;
  if (std::none_of(
          settings.boundaries.begin(), settings.boundaries.end(),
          [](const BoundaryCondition &each) { return each.type == BoundaryCondition::wall; }))
    prm_error(section, "this needs a boundary of Type 'wall'");
  if (settings.ground.least_stress < 0 || settings.ground.largest_stress == 0)
    prm_error(section, "this needs in-situ stresses that are compressive");
}

std::optional<std::size_t> layer_to_vary(const shale::Material &material,
                                         const std::string &wanted) {
  const std::vector<shale::Material::Layer> layers = material.layers();
  for (std::size_t i = 0; layers.size() > 1 && i < layers.size(); ++i)
    if (wanted.empty() || names_equal(layers[i].name.c_str(), wanted.c_str())) return i;
  return {};
}

// A varying fraction belongs to the top-level material. Beds and regions keep their own, unless
// they alone have the layer.
void assign_varied_layers(const prm_node *section, Settings &settings) {
  if (!settings.variation.fields[Variation::fraction] || section->document->error_count > 0) return;
  const std::string &wanted = settings.variation.layer;
  bool found = false, at_top_level = false;
  for (Region &region : settings.regions) {
    const std::optional<std::size_t> layer = layer_to_vary(region.material, wanted);
    if (!layer) continue;
    found = true;
    if (!at_top_level) region.varied_layer = layer;
    at_top_level = at_top_level || region.name.empty();
    if (!region.name.empty())
      settings.warnings.push_back(formatted(
          "'%s' has a material of its own, and %s 'Variation/Volume fraction'", region.name.c_str(),
          at_top_level ? "keeps its fractions in spite of" : "its fractions are replaced by"));
  }
  if (!found)
    prm_error(section, "no material has two layers or more%s",
              wanted.empty() ? "" : (", one of them '" + wanted + "'").c_str());
}

} // namespace

Region read_region(prm_node *holder) {
  return {holder->parent == nullptr ? "" : holder->name,
          shale::Material(material_block_read(holder, BARE_MUST_BE_PASCALS))};
}

Settings read_settings(prm_document *document) {
  Settings settings;
  prm_node *root = &document->root;
  settings.output = read_output(root);
  settings.ground.read(root, settings.warnings);
  if (prm_word(root, "Well/Mud pressure") != nullptr)
    settings.mud = read_schedule(prm_find(root, "Well/Mud pressure"), settings.ground.depth);
  settings.variation = read_variation(prm_find(root, "Variation"));
  settings.mud_window = read_mud_window(root);
  settings.has_large_strains = prm_is(root, "Solver/Strains", "large");
  read_mesh_settings(root, settings);
  check_mud_window(prm_find(root, "Mud window"), settings);
  assign_varied_layers(prm_find(root, "Variation"), settings);
  settings.casing = read_casing(prm_find(root, "Casing"), settings);
  settings.output.probes = read_probes(root, settings.mesh.dim);
  settings.time = read_time(root);
  settings.solver = read_solver(prm_find(root, "Solver"));
  if (document->error_count > 0) return settings;
  for (const Region &region : settings.regions)
    if (const char *beyond = creep_range_warning(region.material.handle(), settings.time.end)) {
      settings.warnings.emplace_back(beyond);
      break;
    }
  // Or the resolved input would ask for a run with an empty hole.
  if (!settings.has_run()) prm_remove(prm_find(root, "Well/Mud pressure"));
  settings.physics = list_physics(root, settings);
  settings.description = describe_case(root, settings);
  return settings;
}

} // namespace borehole
