// What a run has found so far. Every rank holds all of it, and a checkpoint keeps it.
#pragma once

#include "basics.h"

namespace closure_column {
enum {
  time,
  x,
  y,
  min,
  max,
  strain,
  iterations,
  contact,
  casing_pressure,
  slip,
  displacement,
  mud
};
}
namespace newton_column {
enum { time, iteration, residual };
}
namespace wall_column {
enum { time, angle, x, y, z, inward, radial, hoop, axial, shear, contact };
}

// A section through the model near the hole.
struct Snapshot {
  enum { positions = 0, displacements = 8, strain = 16, slip = 17, cell_size = 18 };
  double time = 0;
  Vector cells; // for each: x and y of four corners in turn, their displacements, and two values
};

struct Results {
  Table closure{{"time_s", "closure_x_m", "closure_y_m", "closure_min_m", "closure_max_m",
                 "max_vp_strain", "newton_iterations", "contact_fraction", "casing_pressure_max_Pa",
                 "max_slip", "max_displacement_m", "mud_pressure_Pa"}};
  Table newton{{"time_s", "iteration", "relative_residual", "linear_iterations"}};
  Table wall{{"time_s", "angle_deg", "x_m", "y_m", "z_m", "inward_displacement_m",
              "effective_radial_stress_Pa", "effective_hoop_stress_Pa", "effective_axial_stress_Pa",
              "hoop_axial_shear_stress_Pa", "casing_pressure_Pa"}};
  std::vector<Snapshot> snapshots;
  std::vector<std::pair<double, std::string>> field_files;
  double outputs = 0, cuts = 0;
  double first_contact = NAN, annulus_closed = NAN;
  double large_strain_time = NAN; // when a strain first passed 5 %

  // These follow from the input, and are not in a checkpoint.

  Point3 centre{};
  double window = 0,
         radius = 0; // of the snapshots, and of the hole; the latter is 0 without a wall
};
