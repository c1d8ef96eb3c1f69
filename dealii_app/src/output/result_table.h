// A table of results, filled and read by the names of its columns.
#pragma once

extern "C" {
#include "report/plot.h"
}

#include <utility>
#include <vector>

namespace borehole {

class ResultTable : public table {
public:
  explicit ResultTable(const std::vector<const char *> &columns);
  explicit ResultTable(table adopted) : table(adopted) {}
  ResultTable(const ResultTable &) = delete;
  ResultTable &operator=(const ResultTable &) = delete;
  ~ResultTable();

  using Row = std::vector<std::pair<const char *, double>>;

  // Takes a value for every column, in any order.
  void add_row(const Row &values);

  bool has(const char *column) const { return table_find(this, column) < column_count; }
  bool empty() const { return row_count == 0; }
  double at(std::size_t row, const char *column) const;
  double last(const char *column) const { return at(row_count - 1, column); }

  // The last of the rows in which a column is largest, passing over NaN. There must be a row.
  std::size_t peak_row(const char *column) const;
  double peak(const char *column) const { return at(peak_row(column), column); }

  // A column from one row on, divided by `unit`, for plot_add.
  plot_values plotted(const char *column, double unit = 1, std::size_t first_row = 0) const;

private:
  std::size_t index_of(const char *column) const;
};

} // namespace borehole
