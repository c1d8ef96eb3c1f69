#include "data/clock.h"

#include "text/text.h"

#include <math.h>
#include <string.h>

/* Reads up to six digits; -1 if there are none. */
static int take_digits(const char **text) {
  int value = is_digit(**text) ? 0 : -1;
  for (int i = 0; i < 6 && is_digit(**text); i++) value = 10 * value + (*(*text)++ - '0');
  return value;
}

static bool take(const char **text, const char *expected) {
  if (!starts_with(*text, expected)) return false;
  *text += strlen(expected);
  return true;
}

static double day_number(int year, int month, int day) {
  static const int LENGTHS[12] = {31, 28, 31, 30, 31, 30, 31, 31, 30, 31, 30, 31};
  if (year < 100) year += 2000;
  const bool leap = year % 4 == 0 && (year % 100 != 0 || year % 400 == 0);
  if (month < 1 || month > 12 || day < 1 || day > LENGTHS[month - 1] + (leap && month == 2))
    return NAN;
  const int past = year - 1, leap_days = past / 4 - past / 100 + past / 400;
  for (int m = 1; m < month; m++) day += LENGTHS[m - 1] + (leap && m == 2);
  return 365.0 * past + leap_days + day;
}

static int take_month(const char **text) {
  static const char *const NAMES[] = {"jan", "feb", "mar", "apr", "may", "jun",
                                      "jul", "aug", "sep", "oct", "nov", "dec"};
  for (int i = 0; i < 12; i++)
    if (take(text, NAMES[i])) return i + 1;
  return take_digits(text);
}

static bool take_date(const char **text, stamp *result) {
  const char *at = *text;
  const int first = take_digits(&at);
  const char mark[2] = {*at, '\0'};
  if (first < 0 || !*at || !strchr("-./", *at++)) return false;
  const bool named = is_letter(*at);
  const int second = take_month(&at), third = take(&at, mark) ? take_digits(&at) : -1;
  if (second < 0 || third < 0) return false;
  result->days[0] =
      first > 31 ? day_number(first, second, third) : day_number(third, second, first);
  result->days[1] =
      first > 31 || named || *mark == '.' ? result->days[0] : day_number(third, first, second);
  result->has_date = !isnan(result->days[0]) || !isnan(result->days[1]);
  *text = at + strspn(at, " T_,");
  return result->has_date;
}

static double take_fraction(const char **text) {
  double fraction = 0, place = 1;
  if (!take(text, ".") && !take(text, ",")) return 0;
  while (is_digit(**text)) fraction += (place /= 10) * (*(*text)++ - '0');
  return fraction;
}

/* The offset from UTC in seconds. */
static double take_zone(const char **text) {
  if (take(text, "Z") || take(text, "UTC") || !**text || !strchr("+-", **text)) return 0;
  const double sign = *(*text)++ == '-' ? -1 : 1;
  const char *start = *text;
  const int digits = take_digits(text), hours = *text - start > 2 ? digits / 100 : digits;
  int minutes = *text - start > 2 ? digits % 100 : 0;
  if (take(text, ":")) minutes = take_digits(text);
  return sign * (3600.0 * hours + 60.0 * minutes);
}

first_field stamp_first_field(const char *unit) {
  if (strpbrk(unit, "/") || (strpbrk(unit, "yY") && !starts_with(unit, "day"))) return FIELD_HOURS;
  if (lower_case(*unit) == 'd' && strchr(unit, ':')) return FIELD_DAYS;
  return lower_case(*unit) == 'm' && !strpbrk(unit, "hH") ? FIELD_MINUTES : FIELD_HOURS;
}

/* Takes the days that lead "2 days 03:00:00", as pandas writes it; -1 if there are none. */
static int take_days(const char **text, first_field first) {
  const char *at = *text;
  const int days = take_digits(&at);
  if (!take(&at, " days ") && !take(&at, " day, ") && !take(&at, " days, ") &&
      !(first == FIELD_DAYS && (take(&at, ":") || take(&at, ".") || take(&at, " "))))
    return -1;
  if (days >= 0) *text = at;
  return days;
}

bool stamp_parse(const char *cell, const char *date, first_field first, stamp *result) {
  *result = (stamp){0};
  if (take_date(&cell, result) && !*cell) return true;
  if (!result->has_date && *date && !take_date(&date, result)) return false;
  const int days = result->has_date ? -1 : take_days(&cell, first);
  result->is_duration = days >= 0;
  int fields[3] = {take_digits(&cell), -1, 0};
  if (take(&cell, ":")) fields[1] = take_digits(&cell);
  const bool three = take(&cell, ":");
  if (three) fields[2] = take_digits(&cell);
  if (fields[0] < 0 || fields[1] < 0 || fields[1] > 59 || fields[2] < 0 || fields[2] > 60)
    return false;
  const bool fractional = *cell == '.' || *cell == ',';
  result->seconds = take_fraction(&cell);
  cell += strspn(cell, " ");
  if (take(&cell, "AM")) fields[0] %= 12;
  if (take(&cell, "PM")) fields[0] = fields[0] % 12 + 12;
  if (!three && (first == FIELD_MINUTES || fractional))
    result->seconds += 60.0 * fields[0] + fields[1];
  else
    result->seconds += 3600.0 * fields[0] + 60.0 * fields[1] + fields[2];
  result->seconds += (result->is_duration ? 86400.0 * days : 0) - take_zone(&cell);
  return !*cell;
}
