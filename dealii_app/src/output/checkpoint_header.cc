#include "output/checkpoint_header.h"

namespace borehole {
namespace {

// Writes or reads the header, so that one function lists its contents for both. A list is its
// length and then its items.
class Archive {
public:
  Archive() = default;
  Archive(std::string saved, std::uint64_t saved_version)
      : bytes(std::move(saved)), version(saved_version), reading(true) {}

  void operator()(double &value) { raw(&value, sizeof value); }
  void operator()(std::string &text) {
    text.resize(count(text.size()));
    raw(text.data(), text.size());
  }
  // A later release may have more columns; those stay empty.
  void operator()(ResultTable &rows) {
    const std::size_t columns = std::min(count(rows.column_count), rows.column_count),
                      total = count(rows.row_count);
    for (std::size_t row = 0; row < total; ++row) {
      double *values = reading ? table_add_row(&rows) : table_row(&rows, row);
      raw(values, columns * sizeof(double));
      std::fill(values + columns, values + rows.column_count, NAN);
    }
  }
  // Its cells are one list of numbers. Those of version 1 lack the last, the pore pressure.
  void operator()(Snapshot &snapshot) {
    static_assert(sizeof(Snapshot::Quadrilateral) == 19 * sizeof(double));
    const std::size_t numbers = version < 2 ? 18 : 19;
    (*this)(snapshot.time);
    snapshot.cells.resize(count(numbers * snapshot.cells.size()) / numbers);
    for (Snapshot::Quadrilateral &cell : snapshot.cells) raw(&cell, numbers * sizeof(double));
  }
  template <typename A, typename B>
  void operator()(std::pair<A, B> &pair) {
    (*this)(pair.first);
    (*this)(pair.second);
  }
  template <typename Item>
  void operator()(std::vector<Item> &items) {
    items.resize(count(items.size()));
    for (Item &item : items) (*this)(item);
  }

  std::string bytes;
  const std::uint64_t version = checkpoint_version;

private:
  std::size_t count(std::uint64_t value) {
    raw(&value, sizeof value);
    return reading ? std::min<std::size_t>(value, bytes.size()) : value;
  }
  void raw(void *data, std::size_t size) {
    if (reading)
      position += bytes.copy(static_cast<char *>(data), size, position);
    else
      bytes.append(static_cast<const char *>(data), size);
  }
  bool reading = false;
  std::size_t position = 0;
};

void transfer(Archive &archive, CheckpointHeader &header, const RunState &run) {
  Progress &progress = run.stepper.progress;
  Results &results = run.results;
  std::vector<std::pair<std::string, std::string>> physics(header.physics.begin(),
                                                           header.physics.end());
  archive(physics);
  header.physics = {physics.begin(), physics.end()};
  for (double *value :
       {&progress.time, &run.stepper.plan.length, &progress.durations.front(),
        &progress.durations.back(), &results.outputs, &run.stepper.cuts, &progress.first_contact,
        &progress.annulus_closed, &results.large_strain_time})
    archive(*value);
  for (ResultTable *rows : {&results.closure, &results.newton, &results.wall}) archive(*rows);
  archive(results.snapshots);
  archive(results.field_files);
  if (archive.version < 2) return;
  archive(header.wall_rock);
  for (Failure *each : {&results.fracture, &results.mud_above_least_stress, &results.breakout,
                        &results.slip, &results.shear_by_mud, &results.suction})
    for (double *value : {&each->onset, &each->angle, &each->height, &each->worst, &each->width,
                          &each->last_margin})
      archive(*value);
  archive(results.breakout_depth);
  archive(results.suction_distance);
  archive(results.probes);
  if (archive.version < 3) return;
  archive(header.pipe_clearances);
  archive(results.pipe_clearance);
}

// Rows from before version 3 lack it, but where any of the wall is clear it is known.
void fill_in_least_pressure(ResultTable &rows) {
  for (std::size_t row = 0; row < rows.row_count; ++row)
    if (rows.at(row, column::contact_fraction) < 1)
      table_row(&rows, row)[table_find(&rows, column::casing_pressure_min)] = 0;
}

} // namespace

std::string pack_header(const RunState &run) {
  CheckpointHeader header{{}, run.wall_rock.save(), run.model.casing.clearances()};
  for (const auto &[key, entry] : run.model.settings.physics) header.physics[key] = entry.value;
  Archive archive;
  transfer(archive, header, run);
  return archive.bytes;
}

CheckpointHeader unpack_header(std::string bytes, std::uint64_t version, const RunState &run) {
  CheckpointHeader header;
  Archive archive(std::move(bytes), version);
  transfer(archive, header, run);
  fill_in_least_pressure(run.results.closure);
  run.results.cuts = run.stepper.cuts;
  run.results.first_contact = run.stepper.progress.first_contact;
  run.results.annulus_closed = run.stepper.progress.annulus_closed;
  return header;
}

} // namespace borehole
