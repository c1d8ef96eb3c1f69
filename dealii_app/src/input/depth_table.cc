// A log against depth, read with the same cell rules as lab data.
#include "input/variation.h"

#include "input/schedule.h"
#include "input/tree.h"

extern "C" {
#include "base/table.h"
#include "data/layout.h"
}

#include <algorithm>
#include <memory>

namespace borehole {

namespace {

constexpr std::size_t depth_column = Variation::quantities, column_count = depth_column + 1;
constexpr std::array<const char *, column_count> dimensions = {"", "deg", "deg", "m"};

// What logging programs write where there is no reading.
bool is_null_value(double value) {
  constexpr std::array<double, 7> nulls = {-999.25, -999, -999.9, -999.99, -9999, -9999.25, -99999};
  return std::count(nulls.begin(), nulls.end(), value) > 0;
}

class DepthTable {
public:
  DepthTable(prm_document *mistakes, std::string path)
      : document(mistakes), file(std::move(path)) {}
  DepthTable(const DepthTable &) = delete;
  DepthTable &operator=(const DepthTable &) = delete;
  ~DepthTable() { text_free(&cells->storage); }

  bool read(const char *text) {
    line = {text, 0, 0};
    while (next_line(&line))
      for (const int candidate :
           {int{';'}, int{'\t'}, int{','}, int{SPLIT_WIDE_BLANKS}, int{SPLIT_BLANKS}})
        if (is_header(candidate)) return read_rows();
    line.number = 0;
    return refuse(
        "found no header with 'Depth' and one of 'Volume fraction', 'Dip' and 'Dip direction'");
  }

  std::string note() const {
    std::string words = file + ":";
    for (std::size_t i = 0; i < headings.size(); ++i) {
      const auto q =
          static_cast<std::size_t>(std::find(columns.begin(), columns.end(), i) - columns.begin());
      words += formatted("%s '%.60s' ", i > 0 ? ";" : "", headings[i].c_str());
      if (q == column_count)
        words += "is not used";
      else {
        const char *unit = units[q].empty() ? dimensions[q] : units[q].c_str();
        words += formatted("is %s%s%s", q == depth_column ? "Depth" : Variation::names[q],
                           *unit != 0 ? ", in " : "", unit);
      }
    }
    if (nulls > 0) words += formatted("; %zu null values, such as -999.25, are left out", nulls);
    return words;
  }

  std::array<Polyline, Variation::quantities> logs;

private:
  bool refuse(const std::string &why) const {
    prm_error_at(document, {file.c_str(), static_cast<int>(line.number)}, "%s", why.c_str());
    return false;
  }

  bool is_header(int candidate) {
    static const std::array<std::vector<const char *>, column_count> spellings = {
        {{"volume_fraction", "fraction"},
         {"dip"},
         {"dip_direction"},
         {"depth", "tvd", "true_vertical_depth"}}};
    cells_split(cells.get(), line.start, line.length, candidate);
    columns.fill(NO_COLUMN);
    for (std::size_t q = 0; q < column_count; ++q)
      for (std::size_t i = 0; i < cells->count; ++i) {
        const heading parts = heading_split(cells->items[i], dimensions[q]);
        Text name;
        add_plain_name(parts.name, "", &name);
        if (std::count(spellings[q].begin(), spellings[q].end(), name.str()) == 0) continue;
        columns[q] = i;
        units[q] = parts.unit;
      }
    width = cells->count;
    headings.assign(cells->items, cells->items + width);
    separator = candidate == SPLIT_WIDE_BLANKS ? SPLIT_BLANKS : candidate;
    return columns[depth_column] != NO_COLUMN &&
           std::count(columns.begin(), columns.end(), NO_COLUMN) < 3;
  }

  bool next_row() {
    while (next_line(&line)) {
      if (line_is_filler(&line)) continue;
      cells_split(cells.get(), line.start, line.length, separator);
      return true;
    }
    return false;
  }

  bool read_cell(std::size_t q, double &value) {
    const char *cell = cell_at(cells.get(), columns[q]);
    cell_unit own{};
    value = NAN;
    if (cell_is_missing(cell)) return true;
    if (cell_number(cell, marks, &value, &own) != CELL_NUMBER)
      return refuse(formatted("'%.60s' is not a number, or is ambiguous", cell));
    if (is_null_value(value)) {
      value = NAN;
      ++nulls;
      return true;
    }
    const char *unit = *own.text != '\0' ? own.text : units[q].c_str();
    const double factor = *unit == '\0' ? 1 : unit_factor(unit, dimensions[q]);
    value *= factor;
    return factor > 0 || refuse(formatted("unknown unit '%.40s'", unit));
  }

  bool read_row() {
    if (cells->count > width || (separator == SPLIT_BLANKS && cells->count < width))
      return refuse(formatted("this row has %zu entries under %zu headings", cells->count, width));
    double depth = NAN, value = NAN;
    if (!read_cell(depth_column, depth)) return false;
    for (std::size_t q = 0; q < logs.size() && !std::isnan(depth); ++q) {
      if (!read_cell(q, value)) return false;
      if (std::isnan(value)) continue;
      Polyline &log = logs[q];
      if (!log.x.empty() && depth < log.x.back()) return refuse("the depths must not decrease");
      if (q == Variation::fraction && !(value >= 0 && value <= 1))
        return refuse(formatted("the fraction %g is outside the allowed range [0, 1]", value));
      const double largest_angle = q == Variation::dip ? 180 : 360;
      if (std::abs(value) > largest_angle)
        return refuse(formatted("'%s' is %g deg, outside the allowed range [%g, %g]; leave a cell "
                                "empty where there is no reading",
                                Variation::names[q], value, -largest_angle, largest_angle));
      if (q == Variation::dip_direction && !log.y.empty()) // from 350 to 10 degrees is a short way
        value = log.y.back() + std::remainder(value - log.y.back(), 360);
      log.x.push_back(depth);
      log.y.push_back(value);
    }
    return true;
  }

  bool read_rows() {
    line_cursor start = line;
    if (next_row() &&
        unit_factor(heading_split(cell_at(cells.get(), columns[depth_column]), "m").unit, "m") >
            0 &&
        !is_digit(*cell_at(cells.get(), columns[depth_column]))) {
      for (std::size_t q = 0; q < column_count; ++q)
        units[q] = heading_split(cell_at(cells.get(), columns[q]), dimensions[q]).unit;
      start = line;
    }
    for (line = start; next_row();)
      for (const std::size_t column : columns)
        decimal_marks_observe(&marks, cell_at(cells.get(), column));
    for (line = start; next_row();)
      if (!read_row()) return false;
    for (std::size_t q = 0; q < logs.size(); ++q)
      if (columns[q] != NO_COLUMN && logs[q].x.empty())
        return refuse(formatted("'%s' has no values", Variation::names[q]));
    return true;
  }

  prm_document *document;
  std::string file;
  line_cursor line{};
  std::unique_ptr<cell_list> cells = std::make_unique<cell_list>();
  int separator = 0;
  std::size_t width = 0, nulls = 0;
  std::array<std::size_t, column_count> columns{};
  std::array<std::string, column_count> units;
  std::vector<std::string> headings;
  decimal_marks marks{};
};

} // namespace

void read_depth_table(prm_node *key, Variation &variation) {
  const std::string path = resolve_file(key);
  Text text;
  if (const char *fault = read_text(path.c_str(), DATA_MAX_BYTES, &text)) {
    prm_error(key, "cannot read '%s': %s", path.c_str(), fault);
    return;
  }
  DepthTable table(key->document, path);
  if (!table.read(text.data)) return;
  variation.table_checksum = checksum(text.data, text.length);
  variation.table_note = table.note();
  for (std::size_t q = 0; q < table.logs.size(); ++q) {
    if (table.logs[q].x.empty()) continue;
    variation.fields[q] = [log = std::move(table.logs[q])](const Vector3 & /*position*/,
                                                           double depth) {
      const double slack = 1e-9 * (1 + std::abs(depth));
      return depth >= log.x.front() - slack && depth <= log.x.back() + slack ? log.at(depth) : NAN;
    };
  }
}

} // namespace borehole
