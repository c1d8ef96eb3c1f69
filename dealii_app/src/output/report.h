// report.html, and the summary on the terminal.
#pragma once

#include "common/text.h"
#include "output/results.h"

extern "C" {
#include "cli/study.h"
}

namespace borehole {

struct Case {
  Settings settings;
  std::unique_ptr<Results> results; // dropped where a long study leaves the case out of the plots
  std::vector<std::string> warnings;
  bool failed = false;
};

void print_summary(const Case &run);
bool write_report(const char *input_file, const study &runs, const std::vector<Case> &cases);

// The parts of the report that show one case.
void draw_sections(const Case &run, const std::string &label, Text &page);
void draw_wall(const Case &run, Text &page);
void draw_convergence(const Results &results, Text &page);

} // namespace borehole
