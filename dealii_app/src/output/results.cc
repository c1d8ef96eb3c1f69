#include "output/results.h"

#include "common/text.h"

namespace borehole {

std::array<std::string, column::of_each_probe> column::of_probe(const Probe &probe) {
  constexpr std::array<const char *, of_each_probe> quantities = {
      "displacement x",      "displacement y",      "displacement z",      "effective stress xx",
      "effective stress yy", "effective stress zz", "effective stress yz", "effective stress xz",
      "effective stress xy", "pore pressure"};
  std::array<std::string, of_each_probe> names;
  for (std::size_t i = 0; i < names.size(); ++i) {
    Text name;
    add_column_name((probe.name + " " + quantities[i]).c_str(), i < probe_stress ? "m" : "Pa",
                    &name);
    names[i] = name.str();
  }
  return names;
}

Results::Results(const Settings &settings) {
  for (const Probe &probe : settings.output.probes)
    for (const std::string &name : column::of_probe(probe)) table_add_column(&probes, name.c_str());
  if (settings.is_coupled()) {
    table_add_column(&closure, column::wall_pore_x);
    table_add_column(&closure, column::wall_pore_y);
    table_add_column(&wall, column::pore_pressure);
  }
  if (settings.has_creep()) table_add_column(&closure, column::creep_strain);
  table_add_column(&closure, column::casing_pressure_min);
  if (!settings.casing) return;
  pipe_clearance = settings.casing->gap;
  for (const char *name : {column::widest_gap, column::casing_stress, column::ovality,
                           column::casing_x, column::casing_y})
    table_add_column(&closure, name);
  if (settings.casing->yield_strength) table_add_column(&closure, column::yield_margin);
  if (settings.casing->barrier_pressure) table_add_column(&closure, column::barrier_holds);
}

} // namespace borehole
