#include "output/report.h"

extern "C" {
#include "cli/console.h"
#include "report/page.h"
#include "report/study_plot.h"
}

namespace borehole {

namespace {

std::string when(double time) {
  return std::isnan(time) ? "not reached" : time_in_words(time).words;
}

// A diameter that misses the wall has no closure.
std::string closure_text(double closure, const OutputSettings &units) {
  return std::isnan(closure) ? "not measured" : formatted("%.4g", closure / units.closure.size);
}

class Report {
public:
  Report(const study &all_runs, const std::vector<Case> &all_cases)
      : runs(all_runs), cases(all_cases), units(cases[0].settings.output) {
    double span = 0;
    for (const Case &run : cases) {
      span = std::max(span, run.settings.time.end);
      has_casing = has_casing || run.settings.casing;
    }
    time_label = formatted("Time (%s)", time_unit_for(span, &time_unit));
    is_long = span > 86400;
  }

  bool write(const char *input_file) {
    page_begin(&page, "Borehole creep", input_file);
    add_summary();
    page_add(&page, PAGE_NOTE, "%s",
             "Closure is the shortening of a diameter. The rock is drained and strains are small. "
             "Pore fluid leaves tight shale slowly, so real closure lags behind these results.");
    if (runs.varies) add_study();
    add_histories();
    for (std::size_t i = 0; i < cases.size(); ++i) {
      if (!cases[i].results || cases[i].results->closure.row_count == 0 ||
          !study_is_shown(&runs, i, 6))
        continue;
      const std::string label = runs.cases[i].label;
      page_add(&page, "h2", "%s", label.empty() ? "Around the hole" : label.c_str());
      draw_sections(cases[i], label, page);
      draw_wall(cases[i], page);
      draw_convergence(*cases[i].results, page);
    }
    page_parameters(&page, runs.cases[0].label, &runs.cases[0].document->root);
    return page_save(&page, runs.folder);
  }

private:
  void add_summary() {
    text_add(&page, "<table>\n");
    page_row(&page, "th", "Run\tEnds at\t%s\t%s\t%s\tLargest viscoplastic strain%s",
             units.closure.label("Closure x").c_str(), units.closure.label("Closure y").c_str(),
             units.closure.label("Largest closure").c_str(),
             has_casing
                 ? ("\tFirst contact\tClosed all round\t" + units.stress.label("Casing pressure"))
                       .c_str()
                 : "");
    for (const study_case *each = runs.cases; each < runs.cases + runs.count; ++each) {
      if (each->last_row.row_count == 0) continue;
      const double *row = table_row(&each->last_row, 0),
                   *events = row + each->last_row.column_count - 2;
      const std::string contact = formatted(
          "\t%s\t%s\t%.4g", when(events[0]).c_str(), when(events[1]).c_str(),
          row[table_find(&each->last_row, column::casing_pressure_max)] / units.stress.size);
      page_row(&page, "td", "%s\t%s\t%s\t%s\t%.4g\t%.3g%s",
               *each->label != 0 ? each->label : "Borehole",
               when(row[table_find(&each->last_row, column::time)]).c_str(),
               closure_text(row[table_find(&each->last_row, column::closure_x)], units).c_str(),
               closure_text(row[table_find(&each->last_row, column::closure_y)], units).c_str(),
               row[table_find(&each->last_row, column::closure_max)] / units.closure.size,
               row[table_find(&each->last_row, column::viscoplastic_strain)],
               has_casing ? contact.c_str() : "");
    }
    text_add(&page, "</table>\n");
    for (const Case &run : cases)
      for (const std::string &warning : run.warnings)
        page_add(&page, PAGE_WARNING, "%s", warning.c_str());
  }

  void add_study() {
    const std::array<study_curve, 4> closures = {
        {{"closure_x_m", "along x"}, {"closure_y_m", "along y"}, {"closure_max_m", "largest"}, {}}};
    const std::array<study_curve, 2> strain = {{{"max_vp_strain", ""}, {}}},
                                     load = {{{"casing_pressure_max_Pa", ""}, {}}};
    page_add(&page, "h2", "Study");
    study_plot(&runs, "Closure at the end", units.closure.label("Closure").c_str(),
               units.closure.size, closures.data(), &page);
    if (has_casing)
      study_plot(&runs, "Load on the casing at the end",
                 units.stress.label("Largest pressure").c_str(), units.stress.size, load.data(),
                 &page);
    else
      study_plot(&runs, "Largest viscoplastic strain at the end", "Strain (×0.001)", 1e-3,
                 strain.data(), &page);
  }

  // One column for every case; `second` is dashed, and 0 for none.
  void history(const char *title, const std::string &y_label, double unit, const char *first,
               const char *second = nullptr) {
    plot picture{title, time_label.c_str(), y_label.c_str(), is_long, false, nullptr, 0};
    for (std::size_t i = 0; i < cases.size(); ++i) {
      if (!cases[i].results) continue;
      const ResultTable &rows = cases[i].results->closure;
      const plot_values times = rows.plotted(column::time, time_unit);
      plot_add(&picture, runs.cases[i].label, i, LINE_SOLID, rows.row_count, times,
               rows.plotted(first, unit));
      if (second != nullptr)
        plot_add(&picture, "", i, LINE_DASHED, rows.row_count, times, rows.plotted(second, unit));
    }
    plot_draw(&picture, &page);
  }

  void add_histories() {
    const std::string closure = units.closure.label("Closure");
    page_add(&page, "h2", "Against time");
    history("Closure along y (solid) and x (dashed)", closure, units.closure.size,
            column::closure_y, column::closure_x);
    history("Largest (solid) and smallest (dashed) closure", closure, units.closure.size,
            column::closure_max, column::closure_min);
    history("Largest viscoplastic strain", "Strain (×0.001)", 1e-3, column::viscoplastic_strain);
    if (cases[0].settings.mud.pressure.x.size() > 1)
      history("Mud pressure", units.stress.label("Pressure"), units.stress.size,
              column::mud_pressure);
    if (!has_casing) return;
    history("Wall in contact with the casing", "Share of the wall (%)", 0.01,
            column::contact_fraction);
    history("Largest pressure on the casing", units.stress.label("Pressure"), units.stress.size,
            column::casing_pressure_max);
  }

  const study &runs;
  const std::vector<Case> &cases;
  const OutputSettings &units;
  Text page;
  std::string time_label;
  double time_unit = 1;
  bool has_casing = false, is_long = false;
};

} // namespace

void print_summary(const Case &run) {
  const Results &results = *run.results;
  const ResultTable &rows = results.closure;
  if (rows.row_count == 0) return;
  const OutputSettings &units = run.settings.output;
  double iterations = 0, most = 0;
  for (std::size_t row = 0; row < rows.row_count; ++row) {
    iterations += rows.at(row, column::newton_iterations);
    most = std::max(most, rows.at(row, column::newton_iterations));
  }
  std::string closures;
  for (const auto &[index, words] : {std::pair{column::closure_x, "along x"},
                                     {column::closure_y, "along y"},
                                     {column::closure_max, "at most"}})
    if (!std::isnan(rows.last(index)))
      closures += formatted("%s%.4g %s %s", closures.empty() ? "" : ", ",
                            rows.last(index) / units.closure.size, units.closure.name, words);
  say("  After %s: closure %s; largest viscoplastic strain %.3g",
      when(rows.last(column::time)).c_str(), closures.c_str(),
      rows.last(column::viscoplastic_strain));
  if (rows.last(column::slip) > 0)
    say("  The bedding has slipped, by a strain of up to %.3g", rows.last(column::slip));
  if (run.settings.casing)
    say("  Casing: first contact %s; annulus closed all round %s; %.3g %% of the wall touches now, "
        "with up to %.4g %s",
        when(results.first_contact).c_str(), when(results.annulus_closed).c_str(),
        100 * rows.last(column::contact_fraction),
        rows.last(column::casing_pressure_max) / units.stress.size, units.stress.name);
  say("  %zu steps, %.0f cuts, %.0f Newton iterations, at most %.0f in a step", rows.row_count - 1,
      results.cuts, iterations, most);
}

bool write_report(const char *input_file, const study &runs, const std::vector<Case> &cases) {
  return Report(runs, cases).write(input_file);
}

} // namespace borehole
