// The part of a checkpoint that belongs to no cell. checkpoint.cc gives the layout of the file.
#pragma once

#include "output/checkpoint.h"

namespace borehole {

constexpr std::uint64_t checkpoint_version = 3;

struct CheckpointHeader {
  std::map<std::string, std::string> physics;
  std::vector<double> wall_rock;       // empty in version 1
  std::vector<double> pipe_clearances; // empty until a pipe is set, and before version 3
};

std::string pack_header(const RunState &run);

// Sets the clock and the results of `run`, and returns the rest.
CheckpointHeader unpack_header(std::string bytes, std::uint64_t version, const RunState &run);

} // namespace borehole
