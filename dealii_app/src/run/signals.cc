#include "run/signals.h"

#include <csignal>

namespace borehole {
namespace {

volatile std::sig_atomic_t last_signal = 0;

extern "C" void note_signal(int number) { last_signal = number; }

} // namespace

void catch_signals() {
  struct sigaction action {};
  action.sa_handler = note_signal;
  action.sa_flags = SA_RESTART;
  sigaction(SIGINT, &action, nullptr);
  sigaction(SIGTERM, &action, nullptr);
}

int received_signal(MPI_Comm ranks) { return MPI::max(static_cast<int>(last_signal), ranks); }

} // namespace borehole
