#include "output/recorder.h"

#include "output/vtu.h"
#include "ranks.h"
#include "solve/step_plan.h"
#include "timing.h"

extern "C" {
#include "cli/files.h"
}

#include <algorithm>

namespace {
double largest_of(const Vector &values) {
  return ranks::max(values.empty() ? 0 : *std::max_element(values.begin(), values.end()));
}

bool save(const std::string &folder, const std::string &name, const std::string &text,
          write_mode mode = WRITE_REPLACE) {
  return write_file(folder.c_str(), name.c_str(), text.data(), text.size(), mode);
}
} // namespace

Recorder::Recorder(const Settings &input, const Equilibrium &equilibrium, Results &record,
                   std::string output_folder)
    : settings(input), model(equilibrium), results(record), folder(std::move(output_folder)),
      wall(input, equilibrium.grid) {
  const Point3 extent = wall.high - wall.low;
  results.centre = wall.centre;
  results.radius = wall.radius;
  results.window = wall.radius > 0 ? 2 * wall.radius : 0.55 * std::max(extent[0], extent[1]);
}

bool Recorder::output_is_due(double time) const {
  const Table &rows = results.closure;
  if (time == 0 || time >= settings.end) return true;
  const Vector &times = settings.output_times;
  const auto next = std::lower_bound(times.begin(), times.end(), time * (1 - 1e-11));
  if (!times.empty()) return next != times.end() && same_time(*next, time);
  // Automatic steps crowd where things happen, so there it goes by steps, ever more sparsely.
  if (std::isnan(settings.step))
    return static_cast<double>(rows.row_count) > results.outputs * (4 + results.outputs / 4);
  const auto tenth = [&](double at) { return std::floor(10 * at / settings.end + 1e-9); };
  return tenth(time) > tenth(rows.at(rows.row_count - 2, closure_column::time));
}

bool Recorder::snapshot_is_due(double time) const {
  const bool is_long = settings.end > 86400;
  const std::array<double, 3> shares = {0, is_long ? 1e-4 : 1.0 / 30, is_long ? 1e-2 : 1.0 / 6};
  const std::size_t taken = results.snapshots.size();
  return time >= settings.end ||
         (taken < shares.size() && time >= shares[taken] * settings.end * (1 - 1e-9));
}

void Recorder::record(double time, unsigned newton_iterations) {
  const Timed timed(Task::measuring);
  const Vector &displacement = model.motion.displacement;
  const std::array<double, 4> closure = wall.closure(displacement);
  double furthest = 0;
  for (std::size_t node = 0; node < model.grid.nodes.size(); ++node) {
    const Point3 moved = model.grid.value(displacement, node);
    furthest = std::max(furthest, dot(moved, moved));
  }
  results.closure.add({time, closure[0], closure[1], closure[2], closure[3],
                       largest_of(model.rock.viscoplastic_strain()),
                       static_cast<double>(newton_iterations), model.casing.contact_fraction(),
                       model.casing.largest_pressure(), largest_of(model.rock.slip()),
                       std::sqrt(ranks::max(furthest)), settings.mud.pressure.at(time)});
  if (std::isnan(results.large_strain_time) &&
      std::max(ranks::max(model.elements->largest_strain(displacement)),
               results.closure.last(closure_column::strain)) > 0.05)
    results.large_strain_time = time;
  if (snapshot_is_due(time))
    results.snapshots.push_back(take_snapshot(time, model, results.centre, results.window));
  if (output_is_due(time)) write_fields(time);
  flush();
}

void Recorder::record_last_state(double time) {
  if (!results.snapshots.empty() && results.snapshots.back().time < time) {
    results.snapshots.push_back(take_snapshot(time, model, results.centre, results.window));
    write_fields(time);
  }
  flush();
}

void Recorder::write_fields(double time) {
  const Timed timed(Task::output);
  wall.tabulate(time, model.motion.displacement, model.rock, model.casing.pressures(),
                results.wall);
  const std::string stem = formatted("fields/solution-%04.0f", results.outputs++);
  if (prm_is(settings.root, "Output/Fields", "no")) return;
  ranks::require(!ranks::is_first() || make_folders((folder + "/fields").c_str()));
  const bool alone = ranks::count() == 1;
  const auto piece = [&](int rank) {
    return stem + (alone ? "" : formatted(".%d", rank)) + ".vtu";
  };
  std::vector<std::string> pieces(ranks::count());
  for (int rank = 0; rank < ranks::count(); ++rank)
    pieces[rank] = piece(rank).substr(stem.find('/') + 1);
  const std::vector<CellField> fields = model.rock.fields();
  ranks::require(
      save(folder, piece(ranks::own()), make_vtu(model.grid, model.motion.displacement, fields)) &&
      (alone || !ranks::is_first() || save(folder, stem + ".pvtu", make_pvtu(fields, pieces))));
  results.field_files.emplace_back(time, stem + (alone ? ".vtu" : ".pvtu"));
}

void Recorder::flush() {
  const Timed timed(Task::output);
  const std::array<std::pair<const Table *, const char *>, 3> files = {
      {{&results.closure, "closure.csv"},
       {&results.newton, "newton.csv"},
       {&results.wall, "wall.csv"}}};
  bool saved = true;
  for (std::size_t i = 0; i < files.size() && saved && ranks::is_first(); ++i) {
    const auto [rows, name] = files[i];
    if (rows->row_count == rows_written[i] && (rows_written[i] > 0 || rows_written[0] > 1))
      continue;
    Text text;
    table_to_csv(rows, rows_written[i], &text);
    saved = save(folder, name, text.str(), rows_written[i] == 0 ? WRITE_REPLACE : WRITE_APPEND);
    rows_written[i] = rows->row_count;
  }
  if (saved && ranks::is_first() && files_listed != results.field_files.size()) {
    std::string list =
        "<?xml version=\"1.0\"?>\n<VTKFile type=\"Collection\" version=\"0.1\">\n<Collection>\n";
    for (const auto &[time, file] : results.field_files)
      list +=
          formatted("<DataSet timestep=\"%.12g\" part=\"0\" file=\"%s\"/>\n", time, file.c_str());
    saved = save(folder, "solution.pvd", list + "</Collection>\n</VTKFile>\n");
    files_listed = results.field_files.size();
  }
  ranks::require(saved);
}
