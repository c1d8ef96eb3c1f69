// One run, as its input describes it.
#pragma once

#include "input/ground.h"
#include "input/variation.h"
#include "mesh/gmsh_file.h"

#include <map>
#include <memory>
#include <optional>
#include <shale/material.h>

constexpr double max_steps = 1e7;

struct Region {
  std::string name; // of its subsection; empty for the top-level Material
  std::shared_ptr<const shale_material> material;
  bool is_bed = false;
  double top = 0, base = 0;
};

struct Boundary {
  enum Type { fixed, roller, pressure, wall, periodic } type = fixed;
  Schedule load;
  bool is_loaded() const { return type == pressure || type == wall; }
};

// The boundaries of the built-in mesh.
enum { wall_boundary, outer_boundary, lower_end, upper_end };

struct MeshSettings {
  int dim = 2, degree = 1;
  unsigned refinements = 0;
  double radius = NAN, half_width = 0, length = 0;
  std::array<unsigned, 3> cells{}; // around, radial and along, before refinement
  std::shared_ptr<const GmshMesh> file;
  double file_unit = 1;
  std::map<int, unsigned> region_of_tag, boundary_of_tag;
};

struct CasingSettings {
  double gap, stiffness; // pressure over radial displacement
};

struct Settings {
  const prm_node *root = nullptr;
  Ground ground;
  Variation variation;
  MeshSettings mesh;
  std::vector<Region> regions;
  std::vector<Boundary> boundaries;
  Schedule mud;
  std::optional<CasingSettings> casing;
  double end = 0, step = NAN; // NaN for automatic steps
  Vector output_times;        // sorted; empty if the user gave none

  // Whether the bedding or the loads move the rock along z.
  bool leaves_the_plane() const;
};

// The layer whose fraction varies, if this material has it and another.
std::optional<std::size_t> varied_layer(const Variation &variation, const shale_material *material);

// From a checked document, to which mistakes go.
Settings read_settings(prm_document *document);

// The parts of that which concern the mesh, its regions and its boundaries.
void read_mesh_settings(prm_node *root, Settings &settings);
