// SIGINT and SIGTERM end a run after the present step.
#pragma once

#include "common/ranks.h"

namespace borehole {

void catch_signals();

// Collective. The signal that any rank has received, or 0.
int received_signal(MPI_Comm ranks);

class Interrupted : public Stop {
public:
  // The exit status is the one that shells report for that signal.
  Interrupted(const std::string &message, int signal) : Stop(message, 128 + signal) {}
};

} // namespace borehole
