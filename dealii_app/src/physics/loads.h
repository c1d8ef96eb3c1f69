// The external forces. They are written as those that hold the initial stress in balance, plus the
// change that drilling makes, so that a state in balance stays exactly at rest on any mesh.
#pragma once

#include "input/settings.h"
#include "mesh/grid.h"

class Loads {
public:
  Loads(const Settings &settings, const Grid &grid);

  // `drilled` runs from 0 to 1 as the change is applied at time 0. The forces are collected.
  void forces(double time, double drilled, Vector &result) const;

  // The size of the change at its largest, against which residuals are measured.
  double scale = 0;

private:
  struct Pressed {
    Polyline pressure;
    Vector unit_forces;
  };
  void add_boundary(const Settings &settings, const Grid &grid, unsigned index);

  Vector initial, steady;
  std::vector<Pressed> pressed;
};
