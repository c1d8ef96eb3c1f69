#include "input/schedule.h"

#include "input/tree.h"

#include <algorithm>
#include <array>
#include <cmath>
#include <cstring>

namespace borehole {

double Polyline::at(double where) const {
  const std::size_t next = std::upper_bound(x.begin(), x.end(), where) - x.begin();
  if (next == 0 || next == x.size()) return next == 0 ? y.front() : y.back();
  return y[next - 1] + (y[next] - y[next - 1]) * (where - x[next - 1]) / (x[next] - x[next - 1]);
}

namespace {

// One item of a list, as a key of its own, so that the usual readers check it and name its line.
prm_node item_of(const prm_node *key, char *text) {
  prm_node item = *key;
  item.value = text;
  return item;
}

constexpr shale_parameter time_range = {"Time", "s", 0, 1e16, 0, 0, 0, 0, ""};

double read_item(const prm_node *key, char *text, const shale_parameter &range) {
  prm_node item = item_of(key, text);
  prm_read_number(&item, &range, false);
  return item.number;
}

} // namespace

bool is_gradient(const prm_node *key) {
  return key->unit != nullptr && std::strcmp(key->unit, "Pa/m") == 0;
}

double pressure_of(const prm_node *key, double depth) {
  if (key == nullptr) return NAN;
  if (!is_gradient(key)) return key->number;
  if (std::isnan(depth) && prm_find(&key->document->root, "Well/True vertical depth") == nullptr)
    prm_error(key, "'%s' is a gradient, so it needs 'Well/True vertical depth'", key->value);
  return key->number * depth;
}

Schedule read_schedule(prm_node *key, double depth) {
  static const shale_parameter range = {"Pressure", "Pa", -INFINITY, INFINITY, 0, 0, 0, 0, ""};
  Schedule schedule{{}, true};
  std::string list = key->value;
  const bool timed = list.find(':') != std::string::npos;
  std::vector<double> &times = schedule.pressure.x;
  std::array<bool, 2> seen{}; // times with a unit, and bare ones other than 0
  for (char *rest = list.data(); rest != nullptr;) {
    char *value = next_item(&rest, timed ? list_separator(key) : '\n');
    if (*value == '\0') continue;
    char *time = timed ? next_item(&value, ':') : nullptr;
    if (value == nullptr) {
      prm_error(key, "'%.60s' should read 'TIME: PRESSURE'", time);
      break;
    }
    times.push_back(timed ? read_item(key, time, time_range) : 0);
    double number = 0;
    if (timed && times.back() > 0) seen[time[scan_number(time, &number)] == '\0' ? 1 : 0] = true;
    if (times.size() > 1 && times.back() <= times[times.size() - 2])
      prm_error(key, "the times must increase; write a sudden change as a short ramp");
    prm_node item = item_of(key, trim(value));
    read_pressure(&item, &range);
    schedule.pressure.y.push_back(pressure_of(&item, depth));
    schedule.by_weight = schedule.by_weight && is_gradient(&item);
  }
  if (seen[0] && seen[1])
    prm_error(key, "some times have a unit and some do not; give each its own");
  if (!timed && !times.empty()) // a study can then plot against it
    key->number = schedule.pressure.y[0], key->unit = "Pa";
  return schedule;
}

std::vector<double> read_list(const prm_node *key, const shale_parameter &range) {
  std::vector<double> values;
  if (key == nullptr || key->value == nullptr) return values;
  check_list(key);
  std::string list = key->value;
  for (char *rest = list.data(); rest != nullptr;) {
    char *item = next_item(&rest, list_separator(key));
    const double value = *item == '\0' ? NAN : read_item(key, item, range);
    if (!std::isnan(value)) values.push_back(value);
  }
  return values;
}

std::vector<double> read_times(const prm_node *key) { return read_list(key, time_range); }

} // namespace borehole
