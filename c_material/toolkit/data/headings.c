#include "data/headings.h"

#include "text/units.h"

#include <string.h>

const char *const QUANTITY_NAMES[] = {
    "Time",          "Axial strain",        "Lateral strain", "Axial stress", "Differential stress",
    "Pore pressure", "Excess pore pressure"};
const char *const QUANTITY_UNITS[] = {"s", "", "", "Pa", "Pa", "Pa", "Pa"};

heading heading_split(const char *cell, const char *dimension) {
  char text[MAX_HEADING];
  format_into(text, sizeof text, "%s", cell + strspn(cell, "# "));
  char *unit = strpbrk(text, "([");
  const char *closed = unit ? strpbrk(unit, ")]") : NULL;
  if (closed && strpbrk(closed, "([")) unit = strpbrk(closed, "(["); /* "Strain (axial) [%]" */
  char percent[] = "%", *sign = strchr(text, '%');
  if (!unit && sign) { /* "Axial strain%" and "% strain" */
    *sign = ' ';
    unit = percent;
  } else if (unit) {
    *unit++ = '\0';
    char *close = strpbrk(unit, ")]");
    if (close && !*trim(close + 1)) *close = '\0';
  }
  for (char *gap = text; !unit && *gap; gap++) {
    if (!strchr(" _/,", *gap) || names_equal(gap + 1, "strain") || !gap[1] ||
        unit_factor(gap + 1, dimension) == 0)
      continue;
    *gap = '\0';
    unit = gap + 1;
  }
  heading parts;
  format_into(parts.name, sizeof parts.name, "%s", squeeze(text));
  if (!unit && *dimension && unit_factor(parts.name, dimension) > 0)
    unit = parts.name; /* "Hours" */
  format_into(parts.unit, sizeof parts.unit, "%s", unit ? trim(unit) : "");
  return parts;
}

enum {
  TIME = 1,
  AXIAL = 2,
  LATERAL = 4,
  DEVIATOR = 8,
  STRAIN = 16,
  STRESS = 32,
  MEAN = 64,
  PORE = 128,
  PRESSURE = 256,
  EXCESS = 512,
  OTHER = 1024
};

static const struct {
  int meaning;
  const char *words;
} VOCABULARY[] = {
    {TIME, " time t timestamp datetime clock elapsed duration hours minutes seconds days sec min "},
    {AXIAL, " axial ax a vertical "},
    {LATERAL, " lateral lat radial rad r circumferential hoop transverse "},
    {DEVIATOR, " differential diff deviator deviatoric dev "},
    {STRAIN, " strain eps epsilon e ε "},
    {STRESS, " stress sigma σ "},
    {AXIAL | STRAIN, " ea εa axialstrain "},
    {LATERAL | STRAIN, " er εr lateralstrain radialstrain "},
    {DEVIATOR | STRESS, " q "},
    {PORE, " pore porewater water fluid "},
    {PRESSURE, " pressure press "},
    {PORE | PRESSURE, " u pp pwp pw porepressure "},
    {EXCESS, " excess change induced delta Δ "},
    {EXCESS | PORE | PRESSURE, " du Δu epwp epp "},
    {MEAN, " mean average avg "},
    {0, " creep total test run measured sample corrected in of since start stamp date local utc "}};

static int meaning_of(const char *word) {
  if (is_digit(word[1])) return 0;
  for (size_t i = 0; i < COUNT_OF(VOCABULARY); i++)
    if (strstr(VOCABULARY[i].words, word)) return VOCABULARY[i].meaning;
  return OTHER;
}

static bool is_word_character(char c) {
  return is_letter(c) || is_digit(c) || (unsigned char)c > 127;
}

static int meanings_in(const char *name) {
  int meanings = 0;
  while (*name) {
    char word[MAX_HEADING + 2] = " ";
    size_t length = 1;
    for (; is_word_character(*name); name++) {
      const bool capital = lower_case(*name) != *name;
      if (length > 1 && ((capital && name[-1] >= 'a') || is_digit(*name) != is_digit(name[-1])))
        break;
      word[length++] = lower_case(*name);
    }
    word[length] = ' ';
    if (length > 1)
      meanings |= meaning_of(word);
    else
      name++;
  }
  return meanings;
}

int heading_score(const heading *parts, data_quantity quantity) {
  static const int WANTED[] = {TIME,
                               AXIAL | STRAIN,
                               LATERAL | STRAIN,
                               AXIAL | STRESS,
                               DEVIATOR | STRESS,
                               PORE | PRESSURE,
                               EXCESS | PORE | PRESSURE};
  const int all = meanings_in(parts->name), meanings = all & ~MEAN, wanted = WANTED[quantity];
  const bool unit_fits = *parts->unit && unit_factor(parts->unit, QUANTITY_UNITS[quantity]) > 0;
  if (quantity == DATA_TIME) {
    if (names_equal(parts->name, "date")) return 1;
    return meanings == TIME ? 2 + unit_fits : 0;
  }
  if (meanings == wanted) return 3 + (all != meanings);
  if (wanted & PORE) return (meanings | PORE) == wanted && meanings & EXCESS ? 2 : 0;
  /* "Axial (%)", "Radial", "Deviator (MPa)" and a lone "Strain". */
  if (meanings == (wanted & ~(STRAIN | STRESS)))
    return unit_fits || (!*parts->unit && wanted & STRAIN) ? 2 : 0;
  return quantity == DATA_AXIAL_STRAIN && meanings == STRAIN;
}
