#include "output/table_files.h"

#include "common/text.h"

extern "C" {
#include "cli/files.h"
}

#include <deal.II/base/data_out_base.h>

#include <sstream>

namespace borehole {

bool TableFiles::flush() {
  return flush_table(results.closure, "closure.csv", true) &&
         flush_table(results.newton, "newton.csv", details) &&
         flush_table(results.wall, "wall.csv", details) &&
         flush_table(results.probes, "probes.csv", results.probes.column_count > 1) &&
         flush_field_list();
}

bool TableFiles::flush_table(const ResultTable &rows, const char *name, bool is_wanted) {
  const auto [entry, is_first] = written.emplace(name, 0);
  if (is_first && !is_wanted) remove_file(folder.c_str(), name);
  if (!is_wanted) return true;
  if (!is_first && entry->second == rows.row_count) return true;
  Text text;
  table_to_csv(&rows, entry->second, &text);
  const write_mode mode =
      std::exchange(entry->second, rows.row_count) == 0 ? WRITE_REPLACE : WRITE_APPEND;
  return write_file(folder.c_str(), name, text.data, text.length, mode);
}

bool TableFiles::flush_field_list() {
  const char *name = "solution.pvd";
  const auto [entry, is_first] = written.emplace(name, 0);
  // An earlier run's list would pass off its fields as this run's.
  if (is_first && results.field_files.empty()) remove_file(folder.c_str(), name);
  if (entry->second == results.field_files.size()) return true;
  entry->second = results.field_files.size();
  std::ostringstream list;
  DataOutBase::write_pvd_record(list, results.field_files);
  return write_file(folder.c_str(), name, list.str().data(), list.str().size(), WRITE_REPLACE);
}

} // namespace borehole
