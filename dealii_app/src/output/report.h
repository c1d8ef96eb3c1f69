// report.html.
#pragma once

#include "common/text.h"
#include "output/case.h"

namespace borehole {

// The columns that study.csv has beyond those of closure.csv.
namespace column {
constexpr const char *first_contact = "first_contact_s", *annulus_closed = "annulus_closed_s";
constexpr const char *barrier_time = "barrier_holds_from_s";

// In study.csv these follow the columns that say how a case ended.
constexpr std::array<const char *, 12> late_in_study = {
    casing_pressure_min, widest_gap,    casing_stress, ovality,     casing_x,     casing_y,
    yield_margin,        barrier_holds, barrier_time,  peak_stress, least_margin, nullptr};
} // namespace column

// With the bands, if the study wants them.
bool write_report(const char *input_file, const study &runs, const std::vector<Case> &cases);

// The pictures that compare the cases.
void draw_study(const study &runs, const std::vector<Case> &cases, Text &page);
void draw_histories(const study &runs, const std::vector<Case> &cases, Text &page);

// Those that show one case.
void draw_sections(const Case &run, const std::string &label, Text &page);
void draw_wall(const Case &run, Text &page);
void draw_probes(const Case &run, Text &page);
void draw_convergence(const Results &results, Text &page);

} // namespace borehole
