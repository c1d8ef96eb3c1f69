// The pictures that compare the cases: against the varied key, and against time.
#include "output/report.h"

extern "C" {
#include "report/page.h"
#include "study/study_plot.h"
}

namespace borehole {
namespace {

// Mud weights, if one depth turns all the cases' pressures into them.
std::pair<std::string, double> mud_axis(const std::vector<Case> &cases) {
  const Settings &first = cases[0].settings;
  if (std::all_of(cases.begin(), cases.end(),
                  [&](const Case &run) { return run.settings.ground.depth == first.ground.depth; }))
    return {first.output.weight.label("Mud weight"),
            first.output.weight.size / first.ground.density_for(1)};
  return {first.output.stress.label("Mud pressure"), first.output.stress.size};
}

class Histories {
public:
  Histories(const study &all_runs, const std::vector<Case> &all_cases, Text &report)
      : runs(all_runs), cases(all_cases), units(cases[0].settings.output), page(report) {
    for (std::size_t i = 0; i < cases.size(); ++i) {
      if (!cases[i].results || cases[i].results->closure.empty()) continue;
      shown.push_back(i);
      span = std::max(span, rows_of(i).last(column::time));
    }
    time_label = formatted("Time (%s)", time_unit_for(span, &time_unit));
  }

  void draw() {
    if (span == 0) return;
    draw_closure("Closure along y (solid) and x (dashed)", column::closure_y, column::closure_x);
    if (extremes_lie_off_the_axes())
      draw_closure("Largest (solid) and smallest (dashed) closure", column::closure_max,
                   column::closure_min);
    draw("Largest viscoplastic strain", "Strain (×0.001)", 1e-3, column::viscoplastic_strain);
    draw("Largest strain by lasting creep", "Strain (×0.001)", 1e-3, column::creep_strain);
    draw("Largest slip of the bedding", "Strain (×0.001)", 1e-3, column::slip);
    draw_pore_pressure();
    draw("Mud pressure", units.stress.label("Pressure"), units.stress.size, column::mud_pressure);
    draw("Wall in contact with the casing", "Share of the wall (%)", 0.01,
         column::contact_fraction);
    draw("Largest pressure on the casing", units.stress.label("Pressure"), units.stress.size,
         column::casing_pressure_max);
    draw("Least pressure on the casing", units.stress.label("Pressure"), units.stress.size,
         column::casing_pressure_min);
    draw("Widest gap left", units.closure.label("Gap"), units.closure.size, column::widest_gap);
    draw("Largest stress in the pipe", units.stress.label("Von Mises stress"), units.stress.size,
         column::casing_stress);
  }

private:
  const ResultTable &rows_of(std::size_t index) const { return cases[index].results->closure; }

  // Or that picture would repeat the one of x and y.
  bool extremes_lie_off_the_axes() const {
    constexpr double visible = 0.02;
    return std::any_of(shown.begin(), shown.end(), [&](std::size_t index) {
      const ResultTable &rows = rows_of(index);
      const double x = rows.last(column::closure_x), y = rows.last(column::closure_y),
                   most = rows.last(column::closure_max);
      return !(std::max(most - std::fmax(x, y), std::fmin(x, y) - rows.last(column::closure_min)) <=
               visible * std::abs(most));
    });
  }

  plot picture_of(const char *title, const std::string &y_label) const {
    constexpr double day = 86400; // creep over longer times is seen on a logarithmic scale
    plot picture{};
    picture.title = title;
    picture.x_label = time_label.c_str();
    picture.y_label = y_label.c_str();
    picture.log_x = span > day;
    picture.trims_start = true;
    return picture;
  }

  void add_curves(plot &picture, const char *name, double unit, line_style style) const {
    for (const std::size_t i : shown)
      if (rows_of(i).has(name))
        plot_add(&picture, style == LINE_SOLID ? runs.cases[i].label : "", i, style,
                 rows_of(i).row_count, rows_of(i).plotted(column::time, time_unit),
                 rows_of(i).plotted(name, unit));
  }

  void draw(const char *title, const std::string &y_label, double unit, const char *name) {
    plot picture = picture_of(title, y_label);
    add_curves(picture, name, unit, LINE_SOLID);
    plot_draw(&picture, &page);
  }

  void draw_pore_pressure() {
    const std::string y_label = units.stress.label("Pore pressure");
    plot picture = picture_of("Wall pore pressure on the y (solid) and x (dashed) axis", y_label);
    add_curves(picture, column::wall_pore_y, units.stress.size, LINE_SOLID);
    add_curves(picture, column::wall_pore_x, units.stress.size, LINE_DASHED);
    plot_draw(&picture, &page);
  }

  void draw_closure(const char *title, const char *solid, const char *dashed) {
    const std::string y_label = units.closure.label("Closure");
    plot picture = picture_of(title, y_label);
    add_curves(picture, solid, units.closure.size, LINE_SOLID);
    add_curves(picture, dashed, units.closure.size, LINE_DASHED);
    double drawn = NAN;
    for (const std::size_t i : shown) {
      const std::optional<CasingSettings> &casing = cases[i].settings.casing;
      if (!casing || casing->is_cast || casing->gap == drawn) continue;
      const std::vector<double> level(rows_of(i).row_count, 2 * casing->gap);
      plot_add(&picture, std::isnan(drawn) ? "gap to the casing, on both sides" : "", PLOT_GREY,
               LINE_DASHED, level.size(), rows_of(i).plotted(column::time, time_unit),
               {level.data(), 1, units.closure.size});
      drawn = casing->gap;
    }
    plot_draw(&picture, &page);
  }

  const study &runs;
  const std::vector<Case> &cases;
  const OutputSettings &units;
  Text &page;
  std::vector<std::size_t> shown;
  double span = 0, time_unit = 1;
  std::string time_label;
};

constexpr std::array<study_curve, 4> window_curves = {
    {{column::collapse, "collapse", LINE_MARKED},
     {column::fracture, "fracture", LINE_MARKED},
     {column::least_stress, "least in-situ stress", LINE_DASHED},
     {}}};

void draw_window_against_time(const std::vector<Case> &cases, Text &page) {
  const ResultTable &window = *cases[0].mud_window;
  const auto [y_label, unit] = mud_axis(cases);
  double time_unit = 1;
  const std::string x_label = formatted("Time for which the hole must stand (%s)",
                                        time_unit_for(window.last(column::time), &time_unit));
  plot picture{};
  picture.title = "Mud window";
  picture.x_label = x_label.c_str();
  picture.y_label = y_label.c_str();
  for (std::size_t i = 0; window_curves[i].column != nullptr; ++i)
    plot_add(&picture, window_curves[i].label, i, window_curves[i].style, window.row_count,
             window.plotted(column::time, time_unit),
             window.plotted(window_curves[i].column, unit));
  plot_draw(&picture, &page);
}

} // namespace

void draw_study(const study &runs, const std::vector<Case> &cases, Text &page) {
  const OutputSettings &units = cases[0].settings.output;
  const std::array<study_curve, 4> closures = {{{column::closure_x, "along x", LINE_MARKED},
                                                {column::closure_y, "along y", LINE_MARKED},
                                                {column::closure_max, "largest", LINE_MARKED},
                                                {}}};
  const std::array<study_curve, 2> strain = {{{column::viscoplastic_strain, "", LINE_MARKED}, {}}};
  const std::array<study_curve, 3> load = {{{column::casing_pressure_max, "largest", LINE_MARKED},
                                            {column::casing_pressure_min, "least", LINE_MARKED},
                                            {}}};
  const auto [mud_label, mud_unit] = mud_axis(cases);
  study_plot(&runs, "Mud window at the end", mud_label.c_str(), mud_unit, window_curves.data(),
             &page);
  study_plot(&runs, "Closure at the end", units.closure.label("Closure").c_str(),
             units.closure.size, closures.data(), &page);
  study_plot(&runs, "Load on the casing at the end", units.stress.label("Contact pressure").c_str(),
             units.stress.size, load.data(), &page);
  study_plot(&runs, "Largest viscoplastic strain at the end", "Strain (×0.001)", 1e-3,
             strain.data(), &page);
}

void draw_histories(const study &runs, const std::vector<Case> &cases, Text &page) {
  if (!runs.varies && cases[0].mud_window) draw_window_against_time(cases, page);
  Histories(runs, cases, page).draw();
}

} // namespace borehole
