// What a run has found so far. Every rank holds all of it, and a checkpoint keeps it.
#pragma once

#include "input/settings.h"
#include "mesh/hole.h"
#include "output/result_table.h"

namespace borehole {

// The headings of the CSV files. Users rely on them, and on their order: new ones go at the end.
namespace column {
constexpr const char *time = "time_s";

constexpr const char *closure_x = "closure_x_m", *closure_y = "closure_y_m";
constexpr const char *closure_min = "closure_min_m", *closure_max = "closure_max_m";
constexpr const char *viscoplastic_strain = "max_vp_strain", *slip = "max_slip";
constexpr const char *newton_iterations = "newton_iterations",
                     *contact_fraction = "contact_fraction";
constexpr const char *casing_pressure_max = "casing_pressure_max_Pa";
constexpr const char *displacement = "max_displacement_m", *mud_pressure = "mud_pressure_Pa";

constexpr const char *wall_pore_x = "wall_pore_pressure_x_Pa",
                     *wall_pore_y = "wall_pore_pressure_y_Pa";

constexpr const char *creep_strain = "max_creep_strain";

constexpr const char *casing_pressure_min = "casing_pressure_min_Pa",
                     *widest_gap = "casing_gap_max_m";
constexpr const char *casing_stress = "casing_stress_max_Pa", *ovality = "casing_ovality";
constexpr const char *casing_x = "casing_centre_x_m", *casing_y = "casing_centre_y_m";
constexpr const char *yield_margin = "casing_yield_margin", *barrier_holds = "barrier_holds";
// The worst of `casing_stress` and of `yield_margin` over a whole run, in study.csv.
constexpr const char *peak_stress = "casing_stress_peak_Pa",
                     *least_margin = "casing_yield_margin_least";

constexpr const char *iteration = "iteration", *residual = "relative_residual";
constexpr const char *linear_iterations = "linear_iterations";

constexpr const char *angle = "angle_deg", *x = "x_m", *y = "y_m", *z = "z_m";
constexpr const char *inward = "inward_displacement_m", *casing_pressure = "casing_pressure_Pa";
constexpr const char *radial = "effective_radial_stress_Pa", *hoop = "effective_hoop_stress_Pa";
constexpr const char *axial = "effective_axial_stress_Pa", *shear = "hoop_axial_shear_stress_Pa";
constexpr const char *pore_pressure = "pore_pressure_Pa";

// Those of one probe: the displacement, the effective stress and the pore pressure.
enum : std::size_t { probe_stress = 3, probe_pore_pressure = 9, of_each_probe };
std::array<std::string, of_each_probe> of_probe(const Probe &probe);
} // namespace column

// A section across the hole, near it. Positions are along the hole's first two axes.
struct Snapshot {
  struct Quadrilateral {
    std::array<double, 8> corners, displacements; // x and y of each corner in turn
    double viscoplastic_strain, slip, pore_pressure;
  };
  double time = 0;
  std::vector<Quadrilateral> cells;
};

// The course of one kind of failure, whose margin is positive where the wall fails.
struct Failure {
  double onset = NAN;               // the time
  double angle = NAN, height = NAN; // where it began, about the hole's axis and along it
  double worst = -HUGE_VAL;         // the greatest margin so far
  double width = 0;                 // of the widest arc so far
  double last_margin = NAN;         // at the last row

  bool has_happened() const { return !std::isnan(onset); }
};

struct Results {
  // Adds the columns that depend on the case.
  explicit Results(const Settings &settings);

  ResultTable closure{{column::time, column::closure_x, column::closure_y, column::closure_min,
                       column::closure_max, column::viscoplastic_strain, column::newton_iterations,
                       column::contact_fraction, column::casing_pressure_max, column::slip,
                       column::displacement, column::mud_pressure}};
  ResultTable newton{
      {column::time, column::iteration, column::residual, column::linear_iterations}};
  ResultTable wall{{column::time, column::angle, column::x, column::y, column::z, column::inward,
                    column::radial, column::hoop, column::axial, column::shear,
                    column::casing_pressure}};
  ResultTable probes{{column::time}};
  std::vector<Snapshot> snapshots;
  std::vector<std::pair<double, std::string>> field_files; // with their times
  double outputs = 0;                                      // the number of output times so far
  double cuts = 0, first_contact = NAN, annulus_closed = NAN;
  double pipe_clearance = 0;      // from the undrilled wall, on average
  double large_strain_time = NAN; // when a strain first passed 5 %
  Failure fracture, mud_above_least_stress, breakout, slip, shear_by_mud;
  double breakout_depth = 0;   // behind the wall
  Failure suction;             // of the pore fluid, anywhere in the rock
  double suction_distance = 0; // from the axis, where it began

  // These follow from the input, and are not in a checkpoint.
  Hole hole;
  double radius = 0;      // of the hole; 0 without a wall
  bool is_section = true; // the model has two dimensions
  double window = 0;      // half the width of the snapshots
};

} // namespace borehole
