// One file that any number of ranks can write and read. All calls are collective.
#pragma once

#include "solve/stepper.h"

struct Checkpointed {
  const Settings &settings;
  Equilibrium &model;
  Stepper &stepper;
  Results &results;
};

void write_checkpoint(const std::string &folder, const Checkpointed &run);
bool has_checkpoint(const std::string &folder);

// False if there is none. Throws Stop if it is damaged or belongs to different physics.
bool read_checkpoint(const std::string &folder, const Checkpointed &run);
