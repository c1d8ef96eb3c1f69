#include "output/report.h"

extern "C" {
#include "report/page.h"
#include "report/plot.h"
}

#include <algorithm>

namespace borehole {

namespace {
namespace wall_column {
enum { time, angle, x, y, z, inward, radial, hoop, axial, shear, contact };
}
namespace newton_column {
enum { time, iteration, residual };
}

double magnification_for(const Case &run) {
  if (run.settings.output.magnification) return *run.settings.output.magnification;
  double furthest = 0;
  for (const Snapshot &snapshot : run.results->snapshots)
    for (const auto &cell : snapshot.cells)
      furthest = std::max(furthest, std::hypot(cell.displacements[0], cell.displacements[1]));
  const double room =
      run.results->radius > 0 ? 0.7 * run.results->radius : 0.08 * run.results->window;
  for (const double factor : {200, 100, 50, 20, 10, 5, 2})
    if (factor * furthest <= room) return factor;
  return 1;
}

// Returns false, and draws nothing, if the value is zero everywhere and `always` is not set.
bool draw_row(const Case &run, const std::string &label, double Snapshot::Quadrilateral::*value,
              bool always, Text &page) {
  const Results &results = *run.results;
  const double factor = magnification_for(run);
  const std::size_t count = std::min<std::size_t>(results.snapshots.size(), 4);
  std::vector<std::vector<double>> cells(count);
  std::vector<std::string> titles(count);
  std::vector<field_panel> panels;
  double top = 0;
  for (std::size_t p = 0; p < count; ++p) {
    const Snapshot &snapshot = p + 1 == count ? results.snapshots.back() : results.snapshots[p];
    for (const auto &cell : snapshot.cells) {
      for (std::size_t k = 0; k < 8; ++k)
        cells[p].push_back(cell.corners[k] - results.hole.in_axes(results.hole.centre)[k % 2] +
                           factor * cell.displacements[k]);
      cells[p].push_back(1e3 * (cell.*value));
      top = std::max(top, cells[p].back());
    }
    titles[p] = time_in_words(snapshot.time).words;
    panels.push_back({titles[p].c_str(), cells[p].data(), cells[p].size() / FIELD_CELL_SIZE});
  }
  if (top == 0 && !always) return false;
  const OutputSettings &units = run.settings.output;
  const std::string title =
      formatted("%s%sDisplacements ×%g", label.c_str(), label.empty() ? "" : ". ", factor);
  const field_plot picture = {title.c_str(),
                              value == &Snapshot::Quadrilateral::slip
                                  ? "Bedding slip (×0.001)"
                                  : "Viscoplastic strain (×0.001)",
                              units.length.name,
                              {0, 0},
                              results.window,
                              units.length.size,
                              top,
                              run.settings.mesh.file ? 0 : results.radius};
  field_draw(&picture, panels.data(), count, &page);
  return true;
}

// The rows of the wall at the last time written.
std::vector<const double *> last_wall_rows(const ResultTable &wall) {
  std::vector<const double *> rows;
  for (std::size_t row = 0; row < wall.row_count; ++row)
    if (wall.at(row, column::time) == wall.last(column::time))
      rows.push_back(table_row(&wall, row));
  return rows;
}

void draw_along_hole(const std::vector<const double *> &rows, const OutputSettings &units,
                     Text &page) {
  std::vector<double> profile; // z, and the least and the most displacement there
  for (const double *row : rows) {
    const double z = row[wall_column::z], inward = row[wall_column::inward];
    if (profile.empty() || z - profile[profile.size() - 3] >
                               1e-6 * (rows.back()[wall_column::z] - rows[0][wall_column::z]))
      profile.insert(profile.end(), {z, inward, inward});
    profile[profile.size() - 2] = std::min(profile[profile.size() - 2], inward);
    profile.back() = std::max(profile.back(), inward);
  }
  const std::string x_label = units.length.label("z, up the hole"),
                    y_label = units.closure.label("Inward displacement");
  plot picture{"The wall along the hole, at the end",
               x_label.c_str(),
               y_label.c_str(),
               false,
               false,
               nullptr,
               0};
  for (std::size_t i = 0; i < 2; ++i)
    plot_add(&picture, i == 0 ? "most" : "least", i, LINE_SOLID, profile.size() / 3,
             {profile.data(), 3, units.length.size}, {&profile[2 - i], 3, units.closure.size});
  plot_draw(&picture, &page);
}

} // namespace

void draw_sections(const Case &run, const std::string &label, Text &page) {
  const bool slipped = draw_row(run, label, &Snapshot::Quadrilateral::slip, false, page);
  draw_row(run, label, &Snapshot::Quadrilateral::viscoplastic_strain, !slipped, page);
  page_add(&page, PAGE_NOTE,
           "Looking down the hole%s. Colours are means over each cell, on a square-root scale; a "
           "dashed circle is the undrilled wall.",
           run.settings.mesh.dim == 3 ? ", at mid-length" : "");
}

void draw_wall(const Case &run, Text &page) {
  const std::vector<const double *> rows = last_wall_rows(run.results->wall);
  if (rows.empty()) return;
  const OutputSettings &units = run.settings.output;
  const auto off_centre = [&](const double *row) {
    return std::abs(row[wall_column::z] - run.results->hole.centre[2]);
  };
  const double z = (*std::min_element(rows.begin(), rows.end(), [&](auto a, auto b) {
    return off_centre(a) < off_centre(b);
  }))[wall_column::z];
  std::vector<const double *> ring;
  std::copy_if(rows.begin(), rows.end(), std::back_inserter(ring), [&](const double *row) {
    return std::abs(row[wall_column::z] - z) < 1e-6 * run.results->radius;
  });
  const auto draw = [&](const char *title, const char *quantity,
                        const std::vector<std::pair<const char *, std::size_t>> &curves) {
    const std::string y_label = units.stress.label(quantity);
    const std::size_t stride = run.results->wall.column_count;
    plot picture{title, "Angle from x towards y (deg)", y_label.c_str(), false, false, nullptr, 0};
    for (const auto &[name, column] : curves)
      plot_add(&picture, name, picture.count, LINE_SOLID, ring.size(),
               {ring[0] + wall_column::angle, stride, 1},
               {ring[0] + column, stride, units.stress.size});
    plot_draw(&picture, &page);
  };
  draw("Stresses at the wall, at the end", "Effective stress",
       {{"hoop", wall_column::hoop},
        {"axial", wall_column::axial},
        {"radial", wall_column::radial},
        {"hoop-axial shear", wall_column::shear}});
  if (run.settings.casing)
    draw("Pressure around the casing, at the end", "Contact pressure",
         {{"", wall_column::contact}});
  if (run.settings.mesh.dim == 3) draw_along_hole(rows, units, page);
}

void draw_convergence(const Results &results, Text &page) {
  const ResultTable &log = results.newton;
  plot picture{"Newton's method in the first steps",
               "Iteration",
               "Residual over the load",
               false,
               true,
               nullptr,
               0};
  for (std::size_t first = 0, count = 0; first < log.row_count && picture.count < 6;
       first += count) {
    for (count = 1; first + count < log.row_count && log.at(first + count, column::iteration) > 0;)
      ++count;
    if (count == 1) continue; // the first guess was good enough
    const double *row = table_row(&log, first);
    plot_add(&picture, time_in_words(row[newton_column::time]).words, picture.count, LINE_MARKED,
             count, {row + newton_column::iteration, log.column_count, 1},
             {row + newton_column::residual, log.column_count, 1});
  }
  if (picture.count > 0) plot_draw(&picture, &page);
}

} // namespace borehole
