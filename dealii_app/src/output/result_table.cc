#include "output/result_table.h"

#include <deal.II/base/exceptions.h>

namespace borehole {

ResultTable::ResultTable(const std::vector<const char *> &columns) : table{} {
  for (const char *name : columns) table_add_column(this, name);
}

ResultTable::~ResultTable() { table_free(this); }

std::size_t ResultTable::index_of(const char *column) const {
  const std::size_t index = table_find(this, column);
  AssertThrow(index < column_count,
              dealii::ExcMessage(std::string("there is no column ") + column));
  return index;
}

void ResultTable::add_row(const Row &row_values) {
  AssertThrow(row_values.size() == column_count,
              dealii::ExcDimensionMismatch(row_values.size(), column_count));
  double *row = table_add_row(this);
  for (const auto &[column, value] : row_values) row[index_of(column)] = value;
}

double ResultTable::at(std::size_t row, const char *column) const {
  AssertThrow(row < row_count, dealii::ExcIndexRange(row, 0, row_count));
  return table_row(this, row)[index_of(column)];
}

std::size_t ResultTable::peak_row(const char *column) const {
  std::size_t highest = 0;
  for (std::size_t row = 1; row < row_count; ++row)
    if (!(at(row, column) < at(highest, column)) && !std::isnan(at(row, column))) highest = row;
  return highest;
}

plot_values ResultTable::plotted(const char *column, double unit, std::size_t first_row) const {
  return {table_row(this, first_row) + index_of(column), column_count, unit};
}

} // namespace borehole
