// Measures the committed state, and writes the tables and fields as the run goes.
#pragma once

#include "output/wall.h"
#include "solve/equilibrium.h"

class Recorder {
public:
  Recorder(const Settings &input, const Equilibrium &equilibrium, Results &record,
           std::string output_folder);

  // Collective. One row, and the fields, wall stresses and snapshot if they are due.
  void record(double time, unsigned newton_iterations);

  // Collective. Brings the files up to date. The first call replaces them, which also drops any
  // rows that an interrupted run wrote after its checkpoint.
  void flush();

  // Collective. The fields of the last state, for a run that has to stop.
  void record_last_state(double time);

private:
  bool output_is_due(double time) const;
  bool snapshot_is_due(double time) const;
  void write_fields(double time);

  const Settings &settings;
  const Equilibrium &model;
  Results &results;
  const std::string folder;
  const Wall wall;
  std::array<std::size_t, 3> rows_written{};
  std::size_t files_listed = 0;
};

// Collective.
Snapshot take_snapshot(double time, const Equilibrium &model, const Point3 &centre, double window);
