// Pressures that change in time, and lists of numbers.
#pragma once

#include <vector>

struct prm_node;
struct shale_parameter;

namespace borehole {

// Straight lines between points, and level beyond them.
struct Polyline {
  std::vector<double> x, y;
  double at(double where) const;
};

struct Schedule {
  Polyline pressure;      // total, at the origin
  bool by_weight = false; // given per unit of depth throughout
};

bool is_gradient(const prm_node *key);

// Mistakes go to the key's document. `depth` is NaN where none is given.
double pressure_of(const prm_node *key, double depth);
Schedule read_schedule(prm_node *key, double depth);
std::vector<double> read_list(const prm_node *key, const shale_parameter &range);
std::vector<double> read_times(const prm_node *key);

} // namespace borehole
