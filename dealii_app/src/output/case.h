// One case of a study, with all that the summary and the report say of it.
#pragma once

#include "output/doubts.h"

extern "C" {
#include "study/study.h"
}

namespace borehole {

namespace column {
constexpr const char *collapse = "collapse_pressure_Pa", *fracture = "fracture_pressure_Pa",
                     *least_stress = "least_stress_Pa";
}

// How many cases of a study keep their snapshots, for the report to show each on its own.
constexpr std::size_t cases_with_sections = 6;

// A headline result, and how far it moved when the case was repeated more accurately.
struct Estimate {
  enum Kind { closure, time, stress, angle, strain };
  enum Source : std::size_t { cells, steps, rim, sources };

  std::string name;
  Kind kind;
  double value;
  double least_size = 0;                // against which its error is measured, if it is smaller
  std::array<double, sources> errors{}; // infinite where a repeat gave no such result

  double error() const { return errors[cells] + errors[steps] + errors[rim]; }
};

struct Case {
  Settings settings;
  std::unique_ptr<Results> results; // dropped where a long study leaves the case out of the plots
  case_ending ending = CASE_COMPLETED;
  Doubts doubts;

  // A row for each output time. A pressure is NaN where the search found no such bound.
  std::unique_ptr<ResultTable> mud_window;

  std::vector<Estimate> estimates; // of --check

  std::string verdict, failure; // a sentence each; the latter only if it failed
  std::vector<std::string> warnings, findings;

  bool failed() const { return ending != CASE_COMPLETED; }
};

} // namespace borehole
