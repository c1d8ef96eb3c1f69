// One run, as its input describes it. Values are SI, and angles are degrees.
#pragma once

#include "input/gmsh_mesh.h"
#include "input/ground.h"
#include "input/physics_list.h"
#include "input/schedule.h"
#include "input/variation.h"

#include <shale/dealii.h>

#include <memory>
#include <optional>

namespace borehole {

constexpr double max_steps = 1e7;

struct Region {
  std::string name; // of its subsection; empty for the top-level Material
  shale::Material material;
  bool is_bed = false;
  double top = 0, base = 0;                  // of a bed: below the origin, across the bedding
  std::optional<std::size_t> varied_layer{}; // whose fraction the Variation sets
};

struct BoundaryCondition {
  enum Type { fixed, roller, pressure, wall, periodic } type = fixed;
  Schedule load;

  // What sets the pore pressure there, if the rock has pores.
  enum Drainage { closed, in_situ, as_load, scheduled } drainage = closed;
  Schedule pore_pressure{}; // where it is scheduled

  bool is_loaded() const { return type == pressure || type == wall; }
};

// The boundaries of the built-in mesh.
enum { wall_boundary, outer_boundary, lower_end, upper_end };

enum class Element { linear, b_bar, quadratic };

struct MeshSettings {
  int dim = 2;
  Element element = Element::linear;
  unsigned refinements = 0;

  // The built-in mesh.
  double radius = NAN, half_width = 0, length = 0, grading = 1;
  unsigned cells_around = 1, cells_radial = 1, cells_along = 1; // before refinement

  // Or a file, with the index into `regions` or `boundaries` of each of its cells and outer faces.
  std::shared_ptr<const GmshMesh> file;
  double file_unit = 1;
  std::vector<unsigned> region_of_cell;
  std::map<FaceKey, unsigned> boundary_of_face;

  double n_cells() const; // after refinement
  unsigned degree() const { return element == Element::quadratic ? 2 : 1; }
  bool has_simplices() const { return file && file->has_simplices(); }
};

struct CasingSettings {
  double gap, thickness; // the gap is that of a centred pipe
  double young_modulus, poisson_ratio;
  Vector3 offset; // of its centre
  std::optional<double> setting_time, yield_strength, barrier_pressure;
  std::optional<Schedule> inside; // the mud's without it
  bool is_cast;                   // the gap counts from the wall as it stands at the setting time
};

struct MudWindowSettings {
  double breakout_width, tensile_strength;
  std::optional<double> closure;
  bool stands_alone; // no mud pressure is given, so there is no other run
};

struct TimeSettings {
  double end = 0, tolerance = 0;
  std::optional<double> step;  // automatic without it
  std::vector<double> outputs; // sorted; empty if the user gave none
};

struct SolverSettings {
  enum Preconditioner { automatic, direct, multigrid } preconditioner = automatic;
  double tolerance = 0;
  unsigned max_iterations = 0;
};

// A unit of the summary, the warnings and the report. Tables are always SI.
struct DisplayUnit {
  const char *name;
  double size;
  std::string label(const char *quantity) const; // "Closure (mm)"
  std::string operator()(double value) const;    // "0.575 mm"
};

struct Probe {
  std::string name;
  Vector3 position;
};

struct OutputSettings {
  std::string title;
  bool fields = true, checkpoints = true;
  bool asks_for_fields = false, asks_for_checkpoints = false; // by a key, and not by default
  bool details = true;                                        // newton.csv and wall.csv
  double checkpoint_interval = 0;
  std::optional<double> magnification;
  std::vector<Probe> probes;
  DisplayUnit closure{"mm", 1e-3}, length{"m", 1}, stress{"MPa", 1e6}, weight{"sg", 1e3};
};

struct Settings {
  Ground ground;
  Variation variation;
  MeshSettings mesh;
  std::vector<Region> regions;
  std::vector<BoundaryCondition> boundaries;
  Schedule mud;
  bool has_large_strains = false;
  std::optional<CasingSettings> casing;
  std::optional<MudWindowSettings> mud_window;
  TimeSettings time;
  SolverSettings solver;
  OutputSettings output;
  PhysicsList physics;
  std::vector<std::string> warnings;                            // about the input itself
  std::vector<std::pair<std::string, std::string>> description; // terms and values, for the report

  // Whether the pore pressure is an unknown. Either all regions have pores, or none.
  bool is_coupled() const { return !regions.empty() && regions[0].material.has_pores(); }

  // Whether the well is run through time, which a mud window that stands alone leaves out.
  bool has_run() const { return !mud_window || !mud_window->stands_alone; }

  bool has_creep() const; // lasting, in any region
  bool has_sealed_wall() const;

  std::vector<const Schedule *> schedules() const; // of every pressure

  // Whether the bedding or the loads move the rock along z.
  bool leaves_the_plane() const;

  // Whether the input asks for more than the paper's model, whose mesh is otherwise the default.
  bool wants_accurate_defaults() const;

  // "45.2 MPa (1.54 sg)"; without a depth, only the pressure.
  std::string pressure_and_weight(double pressure) const;
};

} // namespace borehole
