// A plug-in whose law is elastic, or else throws or crashes, as its parameter asks.
#include <shale/shale.h>

#include <csignal>
#include <stdexcept>

namespace {

enum Fault { none, throws, dies };

int update(const shale_law_context *context, double * /*stress*/, double * /*history*/,
           double * /*tangent*/) {
  const auto fault = static_cast<int>(context->parameters[0]);
  if (fault == throws) throw std::runtime_error("the law threw");
  return fault == dies ? std::raise(SIGKILL) : 0;
}

} // namespace

extern "C" shale_status shale_register_laws() {
  static const shale_parameter fault = {"Fault", "", none, dies, 0, none, none, dies, "Which one."};
  static shale_law law = {};
  law.size = sizeof law;
  law.name = "faulty";
  law.description = "Fails on request.";
  law.parameters = &fault;
  law.parameter_count = 1;
  law.update = update;
  return shale_law_register(&law);
}
