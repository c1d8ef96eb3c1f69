// How a run ends early.
#pragma once

extern "C" {
#include "cli/console.h"
}

#include <stdexcept>
#include <string>

namespace borehole {

// Thrown on all ranks together, so that each can leave in good order. An empty message means that
// the cause has been printed.
class Stop : public std::runtime_error {
public:
  explicit Stop(const std::string &message, int exit_status = EXIT_RUN_FAILED)
      : std::runtime_error(message), status(exit_status) {}
  int status;
};

} // namespace borehole
