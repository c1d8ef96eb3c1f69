// The material at this rank's Gauss points: one libshale state for each region.
#pragma once

#include "input/settings.h"
#include "mesh/grid.h"

namespace shale {
class State;
}

class Rock {
public:
  Rock(const Settings &input, const Grid &mesh);
  Rock(const Rock &) = delete;
  Rock &operator=(const Rock &) = delete;
  ~Rock();

  // A trial step for cells of one region. False if the step should be cut.
  bool update(std::size_t region, std::size_t first_cell, std::size_t cells, const double *strain,
              double dt, double *stress, double *tangent);
  void commit();

  // Collective. What to change if the in-situ state would creep with no hole; else empty.
  std::string far_field_warning();

  // Of the committed state, by cell and point.
  Vector stresses(std::size_t cell) const;
  Vector viscoplastic_strain() const; // equivalent, and the largest of the layers
  Vector slip() const;                // its length; empty if no material has an interface

  // Means over each cell, compression positive.
  std::vector<CellField> fields() const;

  // The largest elastic stiffness of any region: its normal and its shear modulus.
  std::array<double, 2> stiffness() const;

  // A cell's history, for checkpoints. The size is that of the largest.
  std::size_t history_size() const;
  void export_cell(std::size_t cell, double *history) const;
  bool import_cell(std::size_t cell, const double *history);

  // All cells' committed history, and the way back to it.
  Vector history() const;
  void restore(const Vector &saved);

  // Moves the committed history as far again from `rough` as it is.
  void extrapolate(const Vector &rough);

private:
  std::string initialize(std::size_t region);
  std::string pressure_needed(std::size_t region, const Voigt &stress) const;
  std::pair<std::size_t, std::size_t> locate(std::size_t cell) const; // the region and its point

  // Calls visit(point, values) with a variable's values at each of the region's points.
  template <typename Visit>
  void scan(std::size_t region, const std::string &name, Visit visit) const;
  template <typename Measure>
  Vector largest(const char *variable, Measure measure) const;

  const Settings &settings;
  const Grid &grid;
  std::vector<shale::State> states;
};

std::vector<float> cell_means(const Grid &grid, const Vector &at_points);
