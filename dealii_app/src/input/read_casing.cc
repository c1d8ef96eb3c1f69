// The `Casing` subsection.
#include "input/read_settings.h"
#include "input/tree.h"

namespace borehole {
namespace {

// That of a centred pipe, from whichever key gives the pipe's size.
double read_gap(const prm_node *section, const Settings &settings) {
  const double radius = settings.mesh.radius;
  const DisplayUnit &length = settings.output.length;
  keep_one_of(section, "Gap", "Outer diameter");
  if (const prm_node *key = prm_find(section, "Outer diameter")) {
    constexpr double rounding = 1e-12;
    if (key->number > 2 * radius * (1 + rounding))
      prm_error(key, "it must not exceed the hole's diameter, %s", length(2 * radius).c_str());
    return std::max(radius - key->number / 2, 0.0);
  }
  const prm_node *key = prm_find(section, "Gap");
  if (key == nullptr)
    prm_error(section, "'Outer diameter' is missing; give it, or 'Gap'");
  else if (key->number >= radius)
    prm_error(key, "it must be less than the hole's radius, %s", length(radius).c_str());
  return prm_number(section, "Gap");
}

} // namespace

std::optional<CasingSettings> read_casing(const prm_node *section, const Settings &settings) {
  constexpr double stiffest = 1e100; // rigid, and yet far from overflow
  if (section == nullptr) return {};
  if (settings.mesh.file) prm_error(section, "a casing needs the built-in mesh");
  CasingSettings casing{};
  casing.gap = read_gap(section, settings);
  casing.thickness = prm_number(section, "Thickness");
  casing.young_modulus = std::min(prm_number(section, "Young modulus"), stiffest);
  casing.poisson_ratio = prm_number(section, "Poisson ratio");
  casing.setting_time = optional_number(section, "Setting time");
  casing.yield_strength = optional_number(section, "Yield strength");
  casing.barrier_pressure = optional_number(section, "Barrier pressure");
  casing.is_cast = casing.setting_time && prm_find(section, "Gap") != nullptr;
  if (prm_word(section, "Inside pressure") != nullptr)
    casing.inside = read_schedule(prm_find(section, "Inside pressure"), settings.ground.depth);

  const double outer = settings.mesh.radius - casing.gap, offset = prm_number(section, "Offset"),
               direction = prm_number(section, "Offset direction") * DEGREE;
  casing.offset = offset * vector3(std::cos(direction), std::sin(direction), 0);
  if (outer > 0 && casing.thickness > outer)
    prm_error(prm_find(section, "Thickness"), "it must not exceed the pipe's outer radius, %s",
              settings.output.length(outer).c_str());
  constexpr double rounding = 1e-9;
  if (offset > casing.gap * (1 + rounding))
    prm_error(prm_find(section, "Offset"), "it must not exceed the gap of a centred pipe, %s",
              settings.output.closure(casing.gap).c_str());
  return casing;
}

} // namespace borehole
