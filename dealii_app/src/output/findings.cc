#include "output/findings.h"

#include "common/text.h"
#include "output/casing_findings.h"
#include "physics/far_field.h"
#include "physics/layers.h"

namespace borehole {
namespace {

std::string when(const Failure &failure) {
  return failure.onset == 0 ? "as soon as the hole is drilled" : "after " + in_words(failure.onset);
}

// "after 2 h, first at 90° from x towards y"
std::string when_and_where(const Failure &failure, const Case &run) {
  std::string words = when(failure);
  if (std::isnan(failure.angle)) return words;
  words += formatted(", first at %.0f° from x towards y", failure.angle);
  return run.results->is_section ? words
                                 : words + " and " + run.settings.output.length(failure.height) +
                                       " up the hole from its middle";
}

std::string extent_of(const Failure &failure) {
  return failure.width >= 360 ? "all round the wall"
                              : formatted("over %.0f° of the wall", std::max(failure.width, 1.0));
}

std::string why_nothing_creeps(const Settings &settings) {
  if (!is_viscous(settings))
    return std::string("Nothing can creep, as no layer has a viscous law or a 'Creep coefficient': "
                       "the hole responds only "
                       "to a change of load") +
           (settings.is_coupled() ? ", and to the flow of pore fluid" : "");
  std::string words = "Nothing yields, so nothing creeps: the stress stays inside the yield "
                      "surface, and the closure is elastic";
  for (const Region &region : settings.regions)
    for (const auto &[layer, needed] :
         normally_consolidated(region.material, settings.ground.effective_stress({}))) {
      const double ratio = region.material.get(layer + "/Overconsolidation ratio");
      const double pc = std::isnan(ratio)
                            ? region.material.get(layer + "/Preconsolidation pressure")
                            : ratio * needed;
      words +=
          formatted(". In '%s' the preconsolidation pressure pc is %s, and the in-situ stress "
                    "needs only %s; check 'Preconsolidation pressure' or 'Overconsolidation ratio'",
                    layer.c_str(), settings.output.stress(pc).c_str(),
                    settings.output.stress(needed).c_str());
    }
  return words;
}

void add_failures(const Case &run, std::vector<std::string> &findings) {
  const Results &results = *run.results;
  const OutputSettings &units = run.settings.output;
  if (results.breakout.has_happened())
    findings.push_back("Breakout: a brittle layer fails " + when_and_where(results.breakout, run) +
                       ". Its width grows " +
                       (results.breakout.width >= 360
                            ? "to the whole wall"
                            : formatted("to %.0f°", std::max(results.breakout.width, 1.0))) +
                       (results.breakout_depth > 0
                            ? ", and its depth to about " + units.closure(results.breakout_depth)
                            : ", and it is too shallow for these cells to measure"));
  const double slip = results.closure.last(column::slip);
  if (results.slip.has_happened())
    findings.push_back("Bedding slip: it starts " + when_and_where(results.slip, run) +
                       ", and spreads " + extent_of(results.slip));
  if (slip > 0)
    findings.push_back(formatted("The bedding has slipped, by a strain of up to %.3g", slip));
  if (results.shear_by_mud.has_happened())
    findings.push_back("The mud presses harder than the hoop stress and shears the rock " +
                       when_and_where(results.shear_by_mud, run) + ", and " +
                       extent_of(results.shear_by_mud));
  if (!run.failed() && run.settings.time.end > 0 && !run.settings.has_creep() && slip == 0 &&
      results.closure.last(column::viscoplastic_strain) == 0)
    findings.push_back(why_nothing_creeps(run.settings));
}

std::string window_in_words(const Case &run, std::size_t row) {
  const Settings &settings = run.settings;
  const ResultTable &window = *run.mud_window;
  const double time = window.at(row, column::time), low = window.at(row, column::collapse),
               high = window.at(row, column::fracture);
  const std::string until = time == 0 ? "On drilling" : "Until " + in_words(time);
  if (std::isnan(low)) return until + " no mud pressure holds the hole";
  if (low >= high)
    return until + " there is no mud window: the hole needs " + settings.pressure_and_weight(low) +
           " to stand, and fractures above " + settings.pressure_and_weight(high);
  if (std::isnan(high))
    return until + " the hole stands with mud above " + settings.pressure_and_weight(low) +
           ", and no fracture is found";
  return until + " the hole stands with mud between " + settings.pressure_and_weight(low) +
         " and " + settings.pressure_and_weight(high);
}

std::string outcome_of_run(const Case &run) {
  const Results &results = *run.results;
  const ResultTable &rows = results.closure;
  if (rows.empty())
    return run.ending == CASE_COLLAPSED ? "The hole collapses as it is drilled"
                                        : "The run stopped before it had a result";
  const std::string time = in_words(rows.last(column::time));
  std::string words = run.ending == CASE_COLLAPSED
                          ? "The hole collapses after " + time
                          : (run.failed() ? "The run stopped early, at " + time + ", when"
                             : rows.last(column::time) == 0 ? "On drilling"
                                                            : "After " + time) +
                                (results.radius > 0 ? " the hole has closed by up to "
                                                    : " the body has shortened by up to ") +
                                run.settings.output.closure(rows.last(column::closure_max));
  words += casing_verdict(run);
  for (const auto &[failure, name] :
       {std::pair{&results.fracture, "; the wall fractures"},
        {&results.mud_above_least_stress, "; the mud exceeds the least stress"},
        {&results.breakout, "; the wall breaks out"},
        {&results.slip, "; the bedding slips"}})
    if (failure->has_happened()) words += name;
  return words;
}

void print_run(const Case &run) {
  const Results &results = *run.results;
  const ResultTable &rows = results.closure;
  const OutputSettings &units = run.settings.output;
  double iterations = 0, most = 0;
  for (std::size_t row = 0; row < rows.row_count; ++row) {
    iterations += rows.at(row, column::newton_iterations);
    most = std::max(most, rows.at(row, column::newton_iterations));
  }
  std::string closures;
  for (const auto &[name, words] : {std::pair{column::closure_x, "along x"},
                                    {column::closure_y, "along y"},
                                    {column::closure_max, "at most"}})
    if (!std::isnan(rows.last(name)))
      closures += (closures.empty() ? "" : ", ") + units.closure(rows.last(name)) + " " + words;
  say("  After %s: closure %s; largest viscoplastic strain %.3g%s",
      in_words(rows.last(column::time)).c_str(), closures.c_str(),
      rows.last(column::viscoplastic_strain),
      run.settings.has_creep()
          ? formatted(", and creep strain %.3g", rows.last(column::creep_strain)).c_str()
          : "");
  if (run.settings.is_coupled() &&
      !std::isnan(rows.last(column::wall_pore_x) + rows.last(column::wall_pore_y)))
    say("  Pore pressure at the wall: %s on the x axis, %s on the y axis",
        units.stress(rows.last(column::wall_pore_x)).c_str(),
        units.stress(rows.last(column::wall_pore_y)).c_str());
  for (const std::string &line : casing_summary(run)) say("  %s", line.c_str());
  say("  %zu steps, %.0f cuts, %.0f Newton iterations, at most %.0f in a step", rows.row_count - 1,
      results.cuts, iterations, most);
}

} // namespace

std::vector<std::string> warnings_of(const Case &run) {
  const Results &results = *run.results;
  const Settings &settings = run.settings;
  std::vector<std::string> warnings;
  if (results.fracture.has_happened()) {
    const double strength = settings.mud_window ? settings.mud_window->tensile_strength : 0;
    warnings.push_back("the wall fractures in tension " + when_and_where(results.fracture, run) +
                       ": the effective tension in its plane reaches " +
                       settings.output.stress(results.fracture.worst + strength) +
                       ", against a tensile strength of " + settings.output.stress(strength) +
                       ". The model does not follow a fracture");
  }
  if (results.mud_above_least_stress.has_happened())
    warnings.push_back("the mud pressure is above the least in-situ stress, " +
                       settings.pressure_and_weight(settings.ground.least_stress) + ", " +
                       when_and_where(results.mud_above_least_stress, run) +
                       ", so any fracture would grow and take the mud");
  for (std::size_t row = 0; row < results.wall.row_count; ++row) {
    if (!std::isnan(results.wall.at(row, column::hoop))) continue;
    warnings.push_back(formatted(
        "the rock at the wall cannot carry its load at %s, first at %.0f° "
        "from x towards y, so it would come away. Its stresses are left empty",
        in_words(results.wall.at(row, column::time)).c_str(), results.wall.at(row, column::angle)));
    break;
  }
  if (results.suction.has_happened())
    warnings.push_back(
        formatted("the pore pressure falls below zero %s, first at %.0f° from x towards y and %s "
                  "from the axis, and down to %s. The model lets the fluid carry that tension, "
                  "which holds the rock together; real rock may let in gas",
                  when(results.suction).c_str(), results.suction.angle,
                  settings.output.length(results.suction_distance).c_str(),
                  settings.output.stress(-results.suction.worst).c_str()));
  if (!std::isnan(results.large_strain_time))
    warnings.push_back("strains pass 5 % at " + in_words(results.large_strain_time) +
                       ". The model assumes small strains, so later results are only a guide. Set "
                       "'Solver/Strains = large'");
  for (const std::string &warning : casing_warnings(run)) warnings.push_back(warning);
  for (const std::string &doubt :
       {run.doubts.locking, run.doubts.rim, run.doubts.localisation, run.doubts.coarse_steps})
    if (!doubt.empty()) warnings.push_back(doubt);
  return warnings;
}

std::vector<std::string> findings_of(const Case &run) {
  const Settings &settings = run.settings;
  std::vector<std::string> findings;
  if (!run.results->closure.empty()) add_failures(run, findings);
  if (settings.mud_window && !settings.mud_window->closure && !can_break(settings))
    findings.emplace_back("No layer is brittle, and no 'Allowed closure' is given, so the collapse "
                          "pressure is only that at which the hole gives way altogether");
  if (run.mud_window && can_break(settings))
    findings.emplace_back("The fracture pressure is that of rock which stays whole; heavy mud may "
                          "shear the wall sooner");
  if (run.mud_window && run.mud_window->last(column::collapse) < settings.ground.pore_pressure({}))
    findings.push_back("The collapse pressure lies below the pore pressure, " +
                       settings.pressure_and_weight(settings.ground.pore_pressure({})) +
                       "; mud that is lighter than that lets the formation flow");
  for (const Region &region : settings.regions)
    for (const std::string &layer : elastic_layers(region))
      findings.push_back("'" + (region.name.empty() ? "" : region.name + "/") + layer +
                         "' is elastic and never fails, so this stack has no limit to its "
                         "strength along the bedding. 'Law = drucker-prager' would let it break");
  return findings;
}

std::string advice_after_failure(const Settings &settings, double time) {
  const double pore = settings.ground.pore_pressure({});
  if (pore > 0 && settings.mud.pressure.at(time) < pore && settings.has_sealed_wall())
    return "The mud is below the pore pressure, and the sealed wall may be unable to carry that "
           "tension: raise 'Well/Mud pressure' above " +
           settings.pressure_and_weight(pore);
  std::string advice = "The rock may be collapsing: try more support";
  for (const Region &region : settings.regions)
    for (const shale::Material::Layer &layer : region.material.layers())
      if (shale_law_description(("viscoplastic " + layer.law).c_str()) != nullptr)
        return advice + ", or a viscous law, 'viscoplastic " + layer.law + "', for '" + layer.name +
               "'";
  return advice + (settings.time.step ? ", or automatic steps" : "");
}

std::string verdict_of(const Case &run) {
  std::string words =
      run.mud_window ? window_in_words(run, run.mud_window->row_count - 1) + ". " : "";
  const double least_stress = run.settings.ground.least_stress;
  if (run.mud_window && run.mud_window->last(column::fracture) > least_stress)
    words += "Above the least stress, " + run.settings.pressure_and_weight(least_stress) +
             ", mud would be lost into any fracture. ";
  if (!run.mud_window || !run.settings.mud_window->stands_alone)
    words += outcome_of_run(run) + ". ";
  if (std::any_of(run.estimates.begin(), run.estimates.end(), [](const Estimate &each) {
        return each.kind != Estimate::strain && !has_converged(each);
      }))
    words += "These results have not converged. ";
  return words.substr(0, words.size() - 1);
}

std::string value_in_words(const Estimate &estimate, double value, const OutputSettings &units) {
  if (std::isnan(value)) return "not reached";
  switch (estimate.kind) {
  case Estimate::closure: return units.closure(value);
  case Estimate::time: return in_words(value);
  case Estimate::stress: return units.stress(value);
  case Estimate::angle: return formatted("%.3g°", value);
  default: return formatted("%.3g", value);
  }
}

bool has_converged(const Estimate &estimate) {
  constexpr double usable = 0.1; // beyond this share, the estimate of an error is itself unsure
  return estimate.error() <= usable * std::fmax(std::abs(estimate.value), estimate.least_size);
}

std::string accuracy_in_words(const Estimate &estimate, const Case &run) {
  const OutputSettings &units = run.settings.output;
  if (estimate.error() == 0) return "the same in every repeat";
  const std::size_t source =
      std::max_element(estimate.errors.begin(), estimate.errors.end()) - estimate.errors.begin();
  const std::array<const char *, Estimate::sources> sources = {"cells", "steps", "rim"},
                                                    repeats = {"finer cells", "finer steps",
                                                               "a farther rim"};
  const double share = 100 * estimate.error() / std::abs(estimate.value);
  const double digit = std::pow(10, std::floor(std::log10(estimate.error())) - 1),
               rounded = digit * std::ceil(estimate.error() / digit);
  if (has_converged(estimate))
    return formatted("estimated error %s%s, mostly from the %s",
                     value_in_words(estimate, rounded, units).c_str(),
                     std::isfinite(share) ? formatted(" (%.2g %%)", share).c_str() : "",
                     sources[source]);
  std::string words = std::string("not converged: with ") + repeats[source] +
                      (std::isinf(estimate.error()) ? " the run ends differently"
                                                    : " it moves so much that it may be off by " +
                                                          value_in_words(estimate, rounded, units));
  if (source == Estimate::cells && !run.doubts.localisation.empty())
    return words + ", because the rock softens and the strain localises";
  if (source == Estimate::cells && !run.doubts.locking.empty())
    return words + ", because linear cells lock";
  return words;
}

void print_summary(const Case &run) {
  if (!run.results->closure.empty()) print_run(run);
  for (std::size_t row = 0; run.mud_window && row < run.mud_window->row_count; ++row)
    say("  %s", window_in_words(run, row).c_str());
  if (run.mud_window)
    say("  The least in-situ stress is %s",
        run.settings.pressure_and_weight(run.settings.ground.least_stress).c_str());
  for (const std::string &finding : run.findings) say("  %s", finding.c_str());
  for (const Estimate &each : run.estimates)
    say("  %s: %s; %s", each.name.c_str(),
        value_in_words(each, each.value, run.settings.output).c_str(),
        accuracy_in_words(each, run).c_str());
}

} // namespace borehole
