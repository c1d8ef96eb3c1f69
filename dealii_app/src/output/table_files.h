// Keeps the CSV files and solution.pvd of a case up to date as it runs.
#pragma once

#include "output/results.h"

namespace borehole {

class TableFiles {
public:
  TableFiles(const Results &record, std::string output_folder, bool with_details)
      : results(record), folder(std::move(output_folder)), details(with_details) {}

  // The first call replaces the files, which also drops any rows that an interrupted run wrote
  // after its checkpoint. False after printing why a file could not be written.
  bool flush();

private:
  bool flush_table(const ResultTable &rows, const char *name, bool is_wanted);
  bool flush_field_list();

  const Results &results;
  const std::string folder;
  const bool details;
  std::map<std::string, std::size_t> written; // the rows of each file so far
};

} // namespace borehole
