// The pictures of one case.
#include "output/report.h"

extern "C" {
#include "report/page.h"
#include "report/plot.h"
}

#include <algorithm>

namespace borehole {
namespace {

plot picture_of(const char *title, const std::string &x_label, const std::string &y_label) {
  plot picture{};
  picture.title = title;
  picture.x_label = x_label.c_str();
  picture.y_label = y_label.c_str();
  picture.shows_levels = true;
  return picture;
}

double magnification_for(const Case &run) {
  if (run.settings.output.magnification) return *run.settings.output.magnification;
  double furthest = run.settings.casing ? run.settings.casing->gap : 0;
  for (const Snapshot &snapshot : run.results->snapshots)
    for (const auto &cell : snapshot.cells)
      furthest = std::max(furthest, std::hypot(cell.displacements[0], cell.displacements[1]));
  const double room =
      run.results->radius > 0 ? 0.7 * run.results->radius : 0.08 * run.results->window;
  // The thin cells at a graded wall would fold over.
  const double strain =
      run.settings.mesh.grading > 1 ? run.results->closure.last(column::viscoplastic_strain) : 0;
  for (const double factor : {200, 100, 50, 20, 10, 5, 2})
    if (factor * furthest <= room && factor * strain <= 0.5) return factor;
  return 1;
}

// The gap is magnified as the displacements are, so that contact looks like contact.
void add_casing_and_bedding(const Case &run, double magnification, field_plot &picture) {
  const Settings &settings = run.settings;
  if (settings.casing) {
    picture.pipe[1] =
        std::max(run.results->radius - magnification * run.results->pipe_clearance, 0.0);
    picture.pipe[0] =
        picture.pipe[1] *
        (1 - settings.casing->thickness / (run.results->radius - run.results->pipe_clearance));
  }
  constexpr double least_tilt = 0.02; // layers that lie in the section leave no trace on it
  const Vector3 normal = run.results->hole.in_axes(
      settings.ground.bedding_normal(settings.ground.dip, settings.ground.dip_direction));
  const bool is_uniform = !settings.variation.fields[Variation::dip] &&
                          !settings.variation.fields[Variation::dip_direction];
  if (!is_uniform || std::hypot(normal[0], normal[1]) < least_tilt) return;
  picture.bedding[0] = normal[1];
  picture.bedding[1] = -normal[0];
}

void place_pipe(const ResultTable &rows, double time, double magnification, field_panel &panel) {
  for (std::size_t row = 0; rows.has(column::casing_x) && row < rows.row_count; ++row) {
    if (rows.at(row, column::time) > time) break;
    panel.pipe_centre[0] = magnification * rows.at(row, column::casing_x);
    panel.pipe_centre[1] = magnification * rows.at(row, column::casing_y);
  }
}

// Up to four, the last among them, without those in which nothing has changed since the one before.
std::vector<const Snapshot *> snapshots_to_show(const std::vector<Snapshot> &all) {
  constexpr std::size_t most = 4;
  constexpr double visible = 1e-3;
  const auto movement = [](const Snapshot &snapshot) {
    double sum = 0;
    for (const auto &cell : snapshot.cells)
      sum += std::hypot(cell.displacements[0], cell.displacements[1]);
    return sum;
  };
  std::vector<const Snapshot *> shown;
  for (std::size_t i = 0; i < all.size(); ++i) {
    if (i + 1 >= most && i + 1 < all.size()) continue;
    if (!shown.empty() &&
        std::abs(movement(all[i]) - movement(*shown.back())) <= visible * movement(all[i]))
      shown.pop_back();
    shown.push_back(&all[i]);
  }
  return shown;
}

struct Colouring {
  double Snapshot::Quadrilateral::*value;
  std::string label;
  double unit;
  bool is_linear; // from its least value; or else on a square-root scale from 0
};

// Returns false, and draws nothing, if the value is the same everywhere and `always` is not set.
bool draw_row(const Case &run, const std::string &label, const Colouring &colouring, bool always,
              Text &page) {
  const Results &results = *run.results;
  const double factor = magnification_for(run);
  const Vector3 centre = results.hole.in_axes(results.hole.centre);
  const std::vector<const Snapshot *> shown = snapshots_to_show(results.snapshots);
  std::vector<std::vector<double>> cells(shown.size());
  std::vector<std::string> titles(shown.size());
  std::vector<field_panel> panels;
  field_plot picture{};
  picture.is_linear = colouring.is_linear;
  if (picture.is_linear) picture.bottom = HUGE_VAL, picture.top = -HUGE_VAL;
  for (std::size_t p = 0; p < shown.size(); ++p) {
    for (const auto &cell : shown[p]->cells) {
      for (std::size_t k = 0; k < cell.corners.size(); ++k)
        cells[p].push_back(cell.corners[k] - centre[k % 2] + factor * cell.displacements[k]);
      cells[p].push_back(cell.*colouring.value / colouring.unit);
      picture.bottom = std::min(picture.bottom, cells[p].back());
      picture.top = std::max(picture.top, cells[p].back());
    }
    titles[p] = in_words(shown[p]->time);
    panels.push_back({titles[p].c_str(), cells[p].data(), cells[p].size() / FIELD_CELL_SIZE, {}});
    place_pipe(results.closure, shown[p]->time, factor, panels.back());
  }
  constexpr double visible = 1e-4;
  if (!(picture.top - picture.bottom > visible * std::abs(picture.top)) && !always) return false;
  const std::string title =
      formatted("%s%sDisplacements ×%g", label.c_str(), label.empty() ? "" : ". ", factor);
  picture.title = title.c_str();
  picture.value_label = colouring.label.c_str();
  picture.length_label = run.settings.output.length.name;
  picture.length_unit = run.settings.output.length.size;
  picture.half_width = results.window;
  picture.circle = results.hole.is_round ? results.radius : 0;
  add_casing_and_bedding(run, factor, picture);
  field_draw(&picture, panels.data(), panels.size(), &page);
  return true;
}

// The wall's rows at the last time written, each with its height along the hole.
struct WallRow {
  std::size_t row;
  double height;
};

std::vector<WallRow> last_wall_rows(const Results &results) {
  const ResultTable &wall = results.wall;
  std::vector<WallRow> rows;
  for (std::size_t row = 0; row < wall.row_count; ++row)
    if (wall.at(row, column::time) == wall.last(column::time))
      rows.push_back(
          {row, results.hole.local(vector3(wall.at(row, column::x), wall.at(row, column::y),
                                           wall.at(row, column::z)))[2]});
  return rows;
}

void draw_along_hole(const Case &run, const std::vector<WallRow> &rows, Text &page) {
  constexpr double stations = 200; // an irregular mesh has a height for every node
  const OutputSettings &units = run.settings.output;
  const double spacing = std::max((rows.back().height - rows.front().height) / stations, 0.0);
  std::vector<double> heights, least, most;
  for (const auto &[row, height] : rows) {
    const double inward = run.results->wall.at(row, column::inward);
    if (heights.empty() || height - heights.back() > spacing) {
      heights.push_back(height);
      least.push_back(inward);
      most.push_back(inward);
    }
    least.back() = std::min(least.back(), inward);
    most.back() = std::max(most.back(), inward);
  }
  const std::string x_label = units.length.label("Up the hole"),
                    y_label = units.closure.label("Inward displacement");
  plot picture = picture_of("The wall along the hole, at the end", x_label, y_label);
  picture.shows_levels = false;
  for (const auto &[name, values] : {std::pair{"most", &most}, {"least", &least}})
    plot_add(&picture, name, picture.count, LINE_SOLID, heights.size(),
             {heights.data(), 1, units.length.size}, {values->data(), 1, units.closure.size});
  plot_draw(&picture, &page);
}

// The rows of the section nearest the middle, by angle. An irregular mesh has no sections, and
// gives a band of nodes instead.
std::vector<std::size_t> middle_ring(const Results &results, std::vector<WallRow> rows) {
  constexpr std::size_t fewest = 24;
  std::stable_sort(rows.begin(), rows.end(), [](const WallRow &a, const WallRow &b) {
    return std::abs(a.height) < std::abs(b.height);
  });
  std::vector<std::size_t> ring;
  for (const auto &[row, height] : rows)
    if (std::abs(height - rows[0].height) < 1e-6 * results.radius) ring.push_back(row);
  if (ring.size() < 4)
    for (ring.clear(); ring.size() < std::min(fewest, rows.size());)
      ring.push_back(rows[ring.size()].row);
  std::sort(ring.begin(), ring.end(), [&](std::size_t a, std::size_t b) {
    return results.wall.at(a, column::angle) < results.wall.at(b, column::angle);
  });
  return ring;
}

} // namespace

void draw_sections(const Case &run, const std::string &label, Text &page) {
  using Cell = Snapshot::Quadrilateral;
  const DisplayUnit &stress = run.settings.output.stress;
  bool drawn =
      draw_row(run, label, {&Cell::pore_pressure, stress.label("Pore pressure"), stress.size, true},
               false, page);
  drawn = draw_row(run, label, {&Cell::slip, "Bedding slip (×0.001)", 1e-3, false}, false, page) ||
          drawn;
  draw_row(run, label, {&Cell::viscoplastic_strain, "Viscoplastic strain (×0.001)", 1e-3, false},
           !drawn, page);
  page_add(&page, PAGE_NOTE,
           "Looking down the hole%s. Colours are means over each cell; strains have a square-root "
           "scale. Pale lines follow the bedding, where it crosses the section, and a dashed "
           "circle is the undrilled wall%s.",
           run.settings.mesh.dim == 3 ? ", at mid-length" : "",
           run.settings.casing ? ". The grey ring is the casing, whose gap is magnified too" : "");
}

void draw_wall(const Case &run, Text &page) {
  const std::vector<WallRow> rows = last_wall_rows(*run.results);
  if (rows.empty()) return;
  const DisplayUnit &unit = run.settings.output.stress;
  const std::vector<std::size_t> ring = middle_ring(*run.results, rows);
  const auto around = [&](const char *name) {
    std::vector<double> values(ring.size());
    std::transform(ring.begin(), ring.end(), values.begin(),
                   [&](std::size_t row) { return run.results->wall.at(row, name); });
    return values;
  };
  const auto draw = [&](const char *title, const char *quantity,
                        const std::vector<std::pair<const char *, const char *>> &curves) {
    const std::string x_label = "Angle from x towards y (deg)", y_label = unit.label(quantity);
    plot picture = picture_of(title, x_label, y_label);
    for (const auto &[label, name] : curves)
      plot_add(&picture, label, picture.count, LINE_SOLID, ring.size(),
               {around(column::angle).data(), 1, 1}, {around(name).data(), 1, unit.size});
    plot_draw(&picture, &page);
  };
  std::vector<std::pair<const char *, const char *>> stresses = {
      {"hoop", column::hoop}, {"axial", column::axial}, {"radial", column::radial}};
  if (!run.results->is_section || run.settings.leaves_the_plane())
    stresses.emplace_back("hoop-axial shear", column::shear);
  draw("Stresses at the wall, at the end", "Effective stress", stresses);
  draw("Pressure around the casing, at the end", "Contact pressure",
       {{"", column::casing_pressure}});
  if (!run.results->is_section) draw_along_hole(run, rows, page);
}

void draw_probes(const Case &run, Text &page) {
  constexpr double day = 86400; // longer times are seen on a logarithmic scale
  const ResultTable &rows = run.results->probes;
  const OutputSettings &units = run.settings.output;
  if (rows.empty()) return;
  double time_unit = 1;
  const std::string x_label =
      formatted("Time (%s)", time_unit_for(rows.last(column::time), &time_unit));
  const auto draw = [&](const char *title, const std::string &y_label, double unit,
                        const std::vector<std::size_t> &quantities) {
    plot picture = picture_of(title, x_label, y_label);
    picture.shows_levels = false;
    picture.log_x = rows.last(column::time) > day;
    picture.trims_start = true;
    for (std::size_t i = 0; i < units.probes.size(); ++i)
      for (const std::size_t quantity : quantities) {
        const bool is_first = quantity == quantities[0];
        plot_add(&picture, is_first ? units.probes[i].name.c_str() : "", i,
                 is_first ? LINE_SOLID : LINE_DASHED, rows.row_count,
                 rows.plotted(column::time, time_unit),
                 rows.plotted(column::of_probe(units.probes[i])[quantity].c_str(), unit));
      }
    plot_draw(&picture, &page);
  };
  draw("Probes: pore pressure", units.stress.label("Pressure"), units.stress.size,
       {column::probe_pore_pressure});
  draw("Probes: movement along y (solid) and x (dashed)", units.closure.label("Displacement"),
       units.closure.size, {1, 0});
}

void draw_convergence(const Results &results, Text &page) {
  constexpr std::size_t most_solves = 6;
  const ResultTable &log = results.newton;
  const std::string x_label = "Iteration", y_label = "Residual over the load";
  plot picture = picture_of("Newton's method in the first steps", x_label, y_label);
  picture.log_y = true;
  for (std::size_t first = 0, count = 0; first < log.row_count && picture.count < most_solves;
       first += count) {
    count = 1;
    while (first + count < log.row_count && log.at(first + count, column::iteration) > 0) ++count;
    if (count <= 2) continue; // one iteration shows no rate
    plot_add(&picture, in_words(log.at(first, column::time)).c_str(), picture.count, LINE_MARKED,
             count, log.plotted(column::iteration, 1, first),
             log.plotted(column::residual, 1, first));
  }
  plot_draw(&picture, &page);
}

} // namespace borehole
