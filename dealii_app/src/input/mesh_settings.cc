#include "input/settings.h"
#include "ranks.h"

extern "C" {
#include "text/material_block.h"
}

#include <cstring>
#include <set>
#include <unistd.h>

namespace {

constexpr double max_cells = 1e8, max_coarse_cells = 4e6;

Region read_region(prm_node *holder) {
  return {holder->parent == nullptr ? "" : holder->name,
          {material_block_read(holder, BARE_MUST_BE_PASCALS), shale_material_destroy}};
}

template <typename Visit>
void for_each_named(const prm_node *root, const char *prefix, Visit visit) {
  for (prm_node *s = prm_next_named(root, prefix, nullptr); s != nullptr;
       s = prm_next_named(root, prefix, s))
    visit(s, s->name + std::strlen(prefix) + std::strspn(s->name + std::strlen(prefix), " "));
}

void read_beds(const prm_node *root, Settings &settings) {
  for_each_named(root, "Bed", [&](prm_node *section, const char * /*name*/) {
    Region bed = read_region(section);
    bed.is_bed = true;
    bed.top = std::fmax(prm_number(section, "Top"), -HUGE_VAL);
    bed.base = std::fmin(prm_number(section, "Base"), HUGE_VAL);
    if (bed.top >= bed.base)
      prm_error(section, "'Top' must be less than 'Base': both count downwards");
    settings.regions.push_back(bed);
  });
}

void read_built_in(prm_node *root, Settings &settings) {
  MeshSettings &mesh = settings.mesh;
  const prm_node *section = prm_find(root, "Mesh");
  if (prm_find(root, "Well/Radius") == nullptr)
    prm_error(prm_find(root, "Well"), "'Radius' is missing");
  mesh.half_width = prm_find(section, "Half width") != nullptr ? prm_number(section, "Half width")
                                                               : 20 * mesh.radius;
  if (mesh.half_width <= 1.001 * mesh.radius)
    prm_error(prm_find(section, "Half width"),
              "the domain must be larger than the hole, but %g m does not exceed "
              "'Well/Radius', %g m",
              mesh.half_width, mesh.radius);
  mesh.length = prm_number(section, "Length");
  mesh.dim = prm_find(section, "Length") != nullptr ? 3 : 2;
  if ((mesh.dim == 3) != (prm_find(section, "Cells along") != nullptr))
    prm_error(section, "'Length' and 'Cells along' go together");
  const std::array<const char *, 3> counts = {"Cells around", "Cells radial", "Cells along"};
  for (std::size_t i = 0; i < 3; ++i)
    mesh.cells[i] = static_cast<unsigned>(std::fmax(prm_number(section, counts[i]), 1));
  // p4est copies the coarse mesh to every rank, so a large mesh is made by refining a small one.
  // Checkpoints number the cells by this hierarchy: the rule is kept for good.
  while (mesh.cells[0] % 2 == 0 && mesh.cells[0] >= 16 && mesh.cells[1] % 2 == 0 &&
         (mesh.dim == 2 || mesh.cells[2] % 2 == 0) &&
         1.0 * mesh.cells[0] * mesh.cells[1] * mesh.cells[2] > 4000) {
    for (int i = 0; i < mesh.dim; ++i) mesh.cells[i] /= 2;
    ++mesh.refinements;
  }

  for (const char *prefix : {"Boundary", "Region"})
    for_each_named(root, prefix, [](const prm_node *named, const char * /*name*/) {
      prm_error(named, "this needs a Gmsh mesh, in 'Mesh/File'");
    });
  settings.regions.push_back(read_region(root));
  // Periodic ends join different beds, but rollers would block a shear along the hole.
  const bool uniform = prm_next_named(root, "Bed", nullptr) == nullptr && !settings.variation.any();
  if (mesh.dim == 3 && prm_is(section, "Ends", "automatic"))
    prm_set(root, "Mesh/Ends", uniform || settings.leaves_the_plane() ? "periodic" : "roller", {});
  Boundary ends{Boundary::periodic, {}};
  if (prm_is(section, "Ends", "roller")) ends.type = Boundary::roller;
  if (prm_is(section, "Ends", "fixed")) ends.type = Boundary::fixed;
  settings.boundaries = {{Boundary::wall, settings.mud}, {Boundary::fixed, {}}};
  if (mesh.dim == 3) settings.boundaries.resize(4, ends);
}

// The tags that some elements carry, with their names.
using Tags = std::map<int, std::string>;

Tags tags_of(const GmshMesh &file, int dim) {
  Tags tags;
  for (const GmshElement &element : file.elements[dim]) tags.emplace(element.tag, "");
  for (auto &[tag, name] : tags) {
    const auto named = file.names.find({dim, tag});
    name = named == file.names.end() ? std::to_string(tag) : named->second;
  }
  return tags;
}

std::optional<int> find_tag(const prm_node *section, const char *name, const Tags &tags) {
  std::string known;
  for (const auto &[tag, label] : tags) {
    if (names_equal(label.c_str(), name) || std::to_string(tag) == name) return tag;
    known += (known.empty() ? "'" : ", '") + label + "'";
  }
  prm_error(section,
            "the mesh has no such physical group; it has %s. Correct the name, or add the group in "
            "Gmsh and save without Mesh.SaveAll",
            known.empty() ? "none of this kind" : known.c_str());
  return {};
}

void read_regions(prm_node *root, Settings &settings) {
  MeshSettings &mesh = settings.mesh;
  const Tags tags = tags_of(*mesh.file, mesh.dim);
  const bool has_default = prm_find(root, "Material") != nullptr;
  if (has_default) settings.regions.push_back(read_region(root));
  for_each_named(root, "Region", [&](prm_node *section, const char *name) {
    const std::optional<int> tag = find_tag(section, name, tags);
    if (tag) mesh.region_of_tag[*tag] = static_cast<unsigned>(settings.regions.size());
    settings.regions.push_back(read_region(section));
  });
  for (const auto &[tag, name] : tags)
    if (mesh.region_of_tag.emplace(tag, 0).second && !has_default)
      prm_error(prm_find(root, "Mesh/File"),
                "the region '%s' has no material; add 'subsection Region %s', or a "
                "top-level Material",
                name.c_str(), name.c_str());
}

Boundary read_boundary(const prm_node *section, const Settings &settings) {
  Boundary boundary;
  if (prm_is(section, "Type", "roller")) boundary.type = Boundary::roller;
  if (prm_is(section, "Type", "wall")) boundary = {Boundary::wall, settings.mud};
  const bool pressed = prm_is(section, "Type", "pressure");
  if (pressed != (prm_word(section, "Pressure") != nullptr))
    prm_error(section, "'Pressure' and 'Type = pressure' go together");
  else if (pressed)
    boundary = {Boundary::pressure,
                read_schedule(prm_find(section, "Pressure"), settings.ground.depth)};
  return boundary;
}

void read_boundaries(const prm_node *root, Settings &settings) {
  MeshSettings &mesh = settings.mesh;
  const Tags tags = tags_of(*mesh.file, mesh.dim - 1);
  for_each_named(root, "Boundary", [&](const prm_node *section, const char *name) {
    const std::optional<int> tag = find_tag(section, name, tags);
    if (tag) mesh.boundary_of_tag[*tag] = static_cast<unsigned>(settings.boundaries.size());
    settings.boundaries.push_back(read_boundary(section, settings));
  });
  std::set<int> reported;
  for (const auto &[corners, face_tags] : mesh.file->outer_faces) {
    std::size_t conditions = 0;
    for (const int tag : face_tags) conditions += mesh.boundary_of_tag.count(tag);
    if (conditions == 1 || !reported.insert(face_tags.empty() ? 0 : face_tags.back()).second)
      continue;
    const Point3 &at = mesh.file->nodes[corners[0]];
    const prm_node *key = prm_find(root, "Mesh/File");
    if (face_tags.empty())
      prm_error(key,
                "the boundary at (%g, %g, %g) has no physical tag; put every boundary in a "
                "Physical %s in "
                "Gmsh, and give each a 'subsection Boundary NAME'",
                at[0], at[1], at[2], mesh.dim == 2 ? "Curve" : "Surface");
    else if (conditions == 0)
      prm_error(key, "the boundary '%s' has no condition; add 'subsection Boundary %s' with a Type",
                tags.at(face_tags[0]).c_str(), tags.at(face_tags[0]).c_str());
    else
      prm_error(key, "the boundary at (%g, %g, %g) lies in two groups that both have a condition",
                at[0], at[1], at[2]);
  }
}

// The cases of a study share one copy.
std::shared_ptr<const GmshMesh> load_gmsh(prm_node *key) {
  static std::shared_ptr<const GmshMesh> last;
  std::string path;
  Text text;
  if (!read_named_file(key, path, text, "; in Gmsh, set Mesh.Binary = 0")) return nullptr;
  try {
    if (!last || last->checksum != checksum(text.data, text.length))
      last = std::make_shared<GmshMesh>(read_gmsh(text.data, text.length));
    return last;
  } catch (const GmshError &error) {
    prm_error_at(key->document, {path.c_str(), error.line}, "%s", error.what());
    return nullptr;
  }
}

void check_size(const prm_node *section, const MeshSettings &mesh) {
  const double coarse = mesh.file ? static_cast<double>(mesh.file->elements[mesh.dim].size())
                                  : 1.0 * mesh.cells[0] * mesh.cells[1] * mesh.cells[2];
  const double cells = coarse * std::pow(2, mesh.dim * mesh.refinements);
  // Low estimates, so that only a hopeless run is refused.
  const double needed =
      cells * std::pow(mesh.degree + 1, mesh.dim) * (mesh.dim == 2 ? 700 : 1200) / ranks::count();
  const double memory =
      static_cast<double>(sysconf(_SC_PHYS_PAGES)) * static_cast<double>(sysconf(_SC_PAGE_SIZE));
  if (cells > max_cells)
    prm_error(section, "this makes %.3g cells; the limit is %.0f", cells, max_cells);
  else if (coarse > max_coarse_cells)
    prm_error(section, "the limit is %.0f cells before refinement; use fewer, and 'Refinements'",
              max_coarse_cells);
  else if (needed > memory)
    prm_error(
        section,
        "%.3g cells need over %.0f GB on each rank, and this machine has %.0f GB; use fewer cells "
        "or more machines",
        cells, needed / 1e9, memory / 1e9);
}

} // namespace

void read_mesh_settings(prm_node *root, Settings &settings) {
  MeshSettings &mesh = settings.mesh;
  const prm_node *section = prm_find(root, "Mesh");
  mesh.radius = prm_number(root, "Well/Radius");
  mesh.degree = prm_is(section, "Element", "quadratic") ? 2 : 1;
  mesh.refinements = static_cast<unsigned>(std::fmax(prm_number(section, "Refinements"), 0));
  if (prm_word(section, "File") == nullptr) {
    read_built_in(root, settings);
  } else {
    mesh.file = load_gmsh(prm_find(section, "File"));
    if (!mesh.file) return;
    mesh.dim = mesh.file->dim;
    mesh.file_unit = prm_number(section, "File unit");
    read_regions(root, settings);
    read_boundaries(root, settings);
  }
  read_beds(root, settings);
  check_size(section, mesh);
}
