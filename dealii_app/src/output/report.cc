// The words and tables of the report, and the order of its pictures.
#include "output/report.h"

#include "output/findings.h"

extern "C" {
#include "report/page.h"
#include "study/remarks.h"
#include "study/study_bands.h"
}

namespace borehole {
namespace {

class Report {
public:
  Report(const study &all_runs, const std::vector<Case> &all_cases)
      : runs(all_runs), cases(all_cases), units(cases[0].settings.output) {}

  bool write(const char *input_file) {
    page_begin(&page, units.title.empty() ? "Borehole creep" : units.title.c_str(), input_file);
    add_description();
    page_add(&page, PAGE_VERDICT, "%s",
             runs.varies ? study_verdict().c_str() : cases[0].verdict.c_str());
    add_remarks(REMARK_FAILURE, PAGE_WARNING, "Warning: ");
    add_remarks(REMARK_WARNING, PAGE_WARNING, "Warning: ");
    add_remarks(REMARK_FINDING, "p", "");
    const bool saved = add_bands();
    add_mud_windows();
    add_results();
    add_estimates();
    if (runs.is_brief)
      page_add(&page, PAGE_NOTE, "%s",
               "These and the curves below are a sample; study.csv has every case.");
    page_add(&page, PAGE_NOTE, "Closure is the shortening of a diameter. Strains are %s. %s",
             cases[0].settings.has_large_strains ? "large, and logarithmic" : "small",
             cases[0].settings.is_coupled()
                 ? "Time 0 is undrained, and the pore pressure then follows Darcy's law."
                 : "The rock is drained: pore fluid leaves tight shale slowly, so real closure "
                   "lags behind these results. 'Pores' in the Material would follow that.");
    add_section("Study", [&](Text &part) {
      if (runs.varies) draw_study(runs, cases, part);
    });
    add_section("Against time", [&](Text &part) { draw_histories(runs, cases, part); });
    for (std::size_t i = 0; i < cases.size(); ++i) {
      if (!cases[i].results || cases[i].results->snapshots.empty() ||
          !study_is_shown(&runs, i, cases_with_sections))
        continue;
      add_section(runs.varies ? runs.cases[i].label : "Around the hole", [&](Text &part) {
        draw_sections(cases[i], runs.cases[i].label, part);
        draw_wall(cases[i], part);
        draw_probes(cases[i], part);
        if (i == 0) draw_convergence(*cases[i].results, part);
      });
    }
    page_parameters(&page, runs.cases[0].label, &runs.cases[0].document->root);
    return page_save(&page, runs.folder) && saved;
  }

private:
  // A heading only if something comes under it.
  template <typename Draw>
  void add_section(const char *heading, Draw draw) {
    Text part;
    draw(part);
    if (part.length == 0) return;
    page_add(&page, "h2", "%s", heading);
    text_append(&page, part.data, part.length);
  }

  bool is_listed(std::size_t index) const {
    return !runs.is_brief || study_is_shown(&runs, index, STUDY_FEW_CASES);
  }

  const char *name_of(std::size_t index) const {
    return runs.varies ? runs.cases[index].label : "Borehole";
  }

  void add_description() {
    text_add(&page, "<dl>\n");
    for (const auto &line : cases[0].settings.description) {
      const bool is_shared = std::all_of(cases.begin(), cases.end(), [&](const Case &run) {
        return std::count(run.settings.description.begin(), run.settings.description.end(), line) >
               0;
      });
      page_add(&page, "dt", "%s", line.first.c_str());
      page_add(&page, "dd", "%s%s", line.second.c_str(), is_shared ? "" : ", in the first case");
    }
    text_add(&page, "</dl>\n");
  }

  // The case that does worst speaks for the study.
  std::string study_verdict() const {
    const auto badness = [&](std::size_t index) {
      const table &row = runs.cases[index].last_row;
      const auto value = [&](const char *name) { return table_last(&row, name); };
      if (cases[index].failed() || row.row_count == 0) return HUGE_VAL;
      if (!cases[index].mud_window) return value(column::closure_max);
      return std::isnan(value(column::collapse))
                 ? HUGE_VAL
                 : value(column::collapse) - value(column::fracture);
    };
    std::size_t worst = 0;
    for (std::size_t i = 0; i < cases.size(); ++i)
      if (badness(i) > badness(worst)) worst = i;
    return formatted("%s The worst is %s. %s", study_tally(&runs).words, runs.cases[worst].label,
                     cases[worst].verdict.c_str());
  }

  void add_remarks(remark_kind kind, const char *tag, const char *lead) {
    Text lines;
    study_remarks(&runs, kind, &lines);
    for (char *rest = lines.data; rest != nullptr && *rest != '\0';) {
      const char *line = next_item(&rest, '\n');
      page_add(&page, tag, "%s%s%s", lead, line, ends_with(line, ".") ? "" : ".");
    }
  }

  bool add_bands() {
    const DisplayUnit &length = units.closure, &stress = units.stress;
    const std::vector<band_curve> curves = {
        {column::closure_max, "Largest closure", length.name, length.size},
        {column::closure_min, "Smallest closure", length.name, length.size},
        {column::casing_pressure_max, "Largest casing pressure", stress.name, stress.size},
        {column::casing_pressure_min, "Least casing pressure", stress.name, stress.size},
        {column::collapse, "Collapse pressure", stress.name, stress.size},
        {column::fracture, "Fracture pressure", stress.name, stress.size},
        {}};
    std::vector<band_event> events = {{}};
    if (std::any_of(cases.begin(), cases.end(),
                    [](const Case &run) { return run.settings.casing; }))
      events = {
          {column::first_contact, "First contact"}, {column::annulus_closed, "Annulus closed"}, {}};
    if (std::any_of(cases.begin(), cases.end(), [](const Case &run) {
          return run.settings.casing && run.settings.casing->barrier_pressure;
        }))
      events.insert(events.end() - 1, {column::barrier_time, "Barrier holds"});
    const std::vector<const char *> runaway = {column::closure_x,
                                               column::closure_y,
                                               column::closure_min,
                                               column::closure_max,
                                               column::displacement,
                                               column::viscoplastic_strain,
                                               nullptr};
    const band_request request = {curves.data(), events.data(), runaway.data(), false};
    return study_bands(&runs, &request, &page);
  }

  void add_mud_windows() {
    if (!cases[0].settings.mud_window) return;
    page_table rows = page_table_begin(
        &page, "Mud window\tCollapses below\tFractures above\tLeast in-situ stress");
    for (std::size_t i = 0; i < cases.size(); ++i)
      for (std::size_t row = 0; cases[i].mud_window && row < cases[i].mud_window->row_count;
           ++row) {
        const ResultTable &window = *cases[i].mud_window;
        if ((runs.varies && row + 1 < window.row_count) || !is_listed(i)) continue;
        const auto pressure = [&](const char *name) {
          return std::isnan(window.at(row, name))
                     ? "no such pressure"
                     : cases[i].settings.pressure_and_weight(window.at(row, name));
        };
        const double time = window.at(row, column::time);
        page_row(&rows, "%s%s%s\t%s\t%s\t%s", runs.cases[i].label, runs.varies ? ", " : "",
                 time == 0 ? "on drilling" : ("until " + in_words(time)).c_str(),
                 pressure(column::collapse).c_str(), pressure(column::fracture).c_str(),
                 pressure(column::least_stress).c_str());
      }
    page_table_end(&rows);
    if (std::isnan(cases[0].settings.ground.depth))
      page_add(&page, PAGE_NOTE, "%s",
               "Give 'Well/True vertical depth' to see these as mud weights.");
  }

  // A column of a table of the cases' last rows. Its values are shown in `unit`, or else as times.
  struct Heading {
    std::string title;
    const char *column;
    double unit = 0;
  };

  void add_last_rows(const std::vector<Heading> &headings) {
    std::string titles = "Run";
    for (const Heading &heading : headings) titles += "\t" + heading.title;
    page_table rows = page_table_begin(&page, "%s", titles.c_str());
    for (std::size_t i = 0; i < cases.size(); ++i) {
      if (!is_listed(i)) continue;
      const table &last = runs.cases[i].last_row;
      const std::array<const char *, 3> endings = {"", ", collapsed", ", stopped early"};
      if (last.row_count == 0) {
        page_row(&rows, "%s\tno result%s", name_of(i), endings[cases[i].ending]);
        continue;
      }
      std::string words = name_of(i);
      for (const Heading &heading : headings) {
        const double value = table_last(&last, heading.column);
        if (heading.unit == 0)
          words += "\t" + (std::isnan(value) ? "not reached" : in_words(value));
        else // a diameter that misses the wall has no closure
          words += std::isnan(value) ? "\tnot measured" : formatted("\t%.4g", value / heading.unit);
        if (std::string_view(heading.column) == column::time) words += endings[cases[i].ending];
      }
      page_row(&rows, "%s", words.c_str());
    }
    page_table_end(&rows);
  }

  void add_results() {
    if (!cases[0].settings.has_run()) return;
    const auto in = [](const DisplayUnit &unit, const char *title, const char *name) {
      return Heading{unit.label(title), name, unit.size};
    };
    add_last_rows({{"Ends at", column::time},
                   in(units.closure, "Closure x", column::closure_x),
                   in(units.closure, "Closure y", column::closure_y),
                   in(units.closure, "Largest closure", column::closure_max),
                   {"Largest viscoplastic strain", column::viscoplastic_strain, 1}});
    const std::optional<CasingSettings> &casing = cases[0].settings.casing;
    if (!casing) return;
    std::vector<Heading> annulus = {
        {"First contact", column::first_contact},
        {"Closed all round", column::annulus_closed},
        in(units.stress, "Least contact pressure", column::casing_pressure_min),
        in(units.stress, "Largest contact pressure", column::casing_pressure_max),
        in(units.closure, "Widest gap left", column::widest_gap)};
    if (casing->barrier_pressure) annulus.push_back({"Barrier holds from", column::barrier_time});
    add_last_rows(annulus);
    constexpr DisplayUnit percent{"%", 0.01};
    std::vector<Heading> pipe = {
        in(units.stress, "Largest stress in the pipe, at any time", column::peak_stress),
        in(percent, "Ovality at the end", column::ovality)};
    if (casing->yield_strength)
      pipe.push_back(in(percent, "Least margin against yield", column::least_margin));
    add_last_rows(pipe);
  }

  void add_estimates() {
    if (std::all_of(cases.begin(), cases.end(),
                    [](const Case &run) { return run.estimates.empty(); }))
      return;
    page_add(&page, "h2", "%s", "How far to trust it");
    page_table rows = page_table_begin(&page, "Result\tValue\tAccuracy");
    for (std::size_t i = 0; i < cases.size(); ++i)
      for (const Estimate &each : cases[i].estimates)
        page_row(&rows, "%s%s%s\t%s\t%s", runs.cases[i].label, runs.varies ? ": " : "",
                 each.name.c_str(), value_in_words(each, each.value, units).c_str(),
                 accuracy_in_words(each, cases[i]).c_str());
    page_table_end(&rows);
    page_add(&page, PAGE_NOTE, "%s",
             "These are the errors of the computation alone. Those of the rock's parameters and of "
             "the stresses come on top.");
  }

  const study &runs;
  const std::vector<Case> &cases;
  const OutputSettings &units;
  Text page;
};

} // namespace

bool write_report(const char *input_file, const study &runs, const std::vector<Case> &cases) {
  return Report(runs, cases).write(input_file);
}

} // namespace borehole
