// Format 1. Numbers are 8 bytes, little-endian.
//
//   "SHALECKP", the version, the size of the header, its checksum
//   the header: the physics, the clock and the results, as `transfer` lists them
//   one record for each cell, by its key: the displacement and the last two increments at its
//   nodes, the history of its points, the key, and a checksum
#include "output/checkpoint.h"

#include "output/physics_list.h"
#include "ranks.h"
#include "timing.h"

#include <algorithm>
#include <cstring>
#include <fcntl.h>
#include <numeric>
#include <unistd.h>

static_assert(__BYTE_ORDER__ == __ORDER_LITTLE_ENDIAN__, "the format is little-endian");

namespace {

constexpr std::uint64_t magic = 0x504B43454C414853, format_version = 1;
using Lead = std::array<std::uint64_t, 4>;
constexpr const char *file_name = "/checkpoint.bin";

// Writes or reads the header, so that one function lists its contents for both.
class Archive {
public:
  Archive() = default;
  explicit Archive(std::string saved) : bytes(std::move(saved)), reading(true) {}

  void operator()(double &value) { raw(&value, sizeof value); }
  void operator()(std::string &text) {
    text.resize(count(text.size()));
    raw(text.data(), text.size());
  }
  void operator()(Vector &values) {
    values.resize(count(values.size()));
    raw(values.data(), values.size() * sizeof(double));
  }
  // A later release may have more columns; those stay zero.
  void operator()(Table &rows) {
    const std::size_t columns = std::min(count(rows.column_count), rows.column_count),
                      total = count(rows.row_count);
    for (std::size_t row = 0; row < total; ++row)
      raw(reading ? table_add_row(&rows) : table_row(&rows, row), columns * sizeof(double));
  }
  void operator()(Snapshot &snapshot) { (*this)(snapshot.time), (*this)(snapshot.cells); }
  template <typename A, typename B>
  void operator()(std::pair<A, B> &pair) {
    (*this)(pair.first), (*this)(pair.second);
  }
  template <typename Item>
  void operator()(std::vector<Item> &items) {
    items.resize(count(items.size()));
    for (Item &item : items) (*this)(item);
  }

  std::string bytes;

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

using PhysicsRows = std::vector<std::pair<std::string, std::string>>;

void transfer(Archive &archive, PhysicsRows &physics, const Checkpointed &run) {
  Results &r = run.results;
  archive(physics);
  for (double *value : {&run.stepper.time, &run.stepper.plan.length, run.model.motion.steps.data(),
                        &run.model.motion.steps[1], &r.outputs, &r.cuts, &r.first_contact,
                        &r.annulus_closed, &r.large_strain_time})
    archive(*value);
  for (Table *rows : {&r.closure, &r.newton, &r.wall}) archive(*rows);
  archive(r.snapshots);
  archive(r.field_files);
}

class File {
public:
  File(const std::string &path, int flags)
      : descriptor(open(path.c_str(), flags, 0666)), cause(descriptor < 0 ? errno : 0) {}
  File(const File &) = delete;
  File &operator=(const File &) = delete;
  ~File() {
    if (descriptor >= 0) close(descriptor);
  }

  // `move` is pread or pwrite. The first failure sticks.
  template <typename Move>
  void at(std::size_t offset, Move move, void *data, std::size_t size) {
    for (std::size_t done = 0; done < size && cause == 0;) {
      const ssize_t moved = move(descriptor, static_cast<char *>(data) + done, size - done,
                                 static_cast<off_t>(offset + done));
      if (moved > 0) done += moved;
      if (moved == 0 || (moved < 0 && errno != EINTR)) cause = moved == 0 ? EIO : errno;
    }
  }

  const int descriptor;
  int cause;
};

// Calls visit(cells, count, first record) for runs of this rank's cells that lie together.
template <typename Visit>
void for_each_run(const Grid &grid, Visit visit) {
  std::vector<std::size_t> cells(grid.cell_count);
  std::iota(cells.begin(), cells.end(), 0);
  std::sort(cells.begin(), cells.end(),
            [&](std::size_t a, std::size_t b) { return grid.cell_keys[a] < grid.cell_keys[b]; });
  for (std::size_t first = 0, count = 0; first < cells.size(); first += count) {
    const std::size_t key = grid.cell_keys[cells[first]];
    for (count = 1; count < 512 && first + count < cells.size() &&
                    grid.cell_keys[cells[first + count]] == key + count;)
      ++count;
    visit(&cells[first], count, key);
  }
}

class Records {
public:
  explicit Records(Equilibrium &equilibrium)
      : model(equilibrium), nodal(3 * model.grid.cell_size * model.grid.components),
        size(nodal + model.rock.history_size() + 2) {}

  void pack(std::size_t cell, double *record) const {
    for (std::size_t i = 0; i < nodal; ++i) record[i] = unknown(cell, i);
    model.rock.export_cell(cell, record + nodal);
    record[size - 2] = static_cast<double>(model.grid.cell_keys[cell]);
    record[size - 1] = seal(record);
  }

  bool unpack(std::size_t cell, const double *record) const {
    if (record[size - 1] != seal(record) ||
        record[size - 2] != static_cast<double>(model.grid.cell_keys[cell]))
      return false;
    for (std::size_t i = 0; i < nodal; ++i) unknown(cell, i) = record[i];
    return model.rock.import_cell(cell, record + nodal);
  }

  Equilibrium &model;
  const std::size_t nodal, size;

private:
  double seal(const double *record) const {
    return static_cast<double>(checksum(record, (size - 1) * sizeof(double)) >> 11);
  }
  double &unknown(std::size_t cell, std::size_t i) const {
    const std::size_t components = model.grid.components, field = i / (nodal / 3),
                      within = i % (nodal / 3);
    Vector &values = field == 0 ? model.motion.displacement : model.motion.increments[field - 1];
    return values[model.grid.node(cell, within / components) * components + within % components];
  }
};

// Returns an errno. The first rank has made the file.
int write_part(const std::string &path, std::string &header, const Records &records) {
  File file(path, O_WRONLY);
  Lead lead = {magic, format_version, header.size(), checksum(header.data(), header.size())};
  if (ranks::is_first()) file.at(0, pwrite, lead.data(), sizeof lead);
  if (ranks::is_first()) file.at(sizeof lead, pwrite, header.data(), header.size());
  const std::size_t bytes = records.size * sizeof(double);
  for_each_run(
      records.model.grid, [&](const std::size_t *cells, std::size_t count, std::size_t key) {
        Vector buffer(count * records.size);
        for (std::size_t i = 0; i < count; ++i) records.pack(cells[i], &buffer[i * records.size]);
        file.at(sizeof lead + header.size() + key * bytes, pwrite, buffer.data(), count * bytes);
      });
  return file.cause == 0 && fsync(file.descriptor) != 0 ? errno : file.cause;
}

// Returns why the checkpoint is refused, or nothing.
std::string read_part(File &file, const Checkpointed &run) {
  if (file.cause != 0) return std::strerror(file.cause);
  const auto size = static_cast<std::size_t>(lseek(file.descriptor, 0, SEEK_END));
  Lead lead{};
  file.at(0, pread, lead.data(), sizeof lead);
  if (file.cause != 0 || lead[0] != magic) return "it is damaged, or not a checkpoint";
  if (lead[1] != format_version)
    return formatted("it has format version %lu, and this release reads version %lu", lead[1],
                     format_version);
  if (lead[2] > size - sizeof lead) return "it is damaged: it is cut short";
  std::string header(lead[2], '\0');
  file.at(sizeof lead, pread, header.data(), header.size());
  if (checksum(header.data(), header.size()) != lead[3])
    return "it is damaged: the checksum of its header is wrong";

  Archive archive(std::move(header));
  PhysicsRows physics;
  transfer(archive, physics, run);
  const std::string difference = physics_difference({physics.begin(), physics.end()}, run.settings);
  if (!difference.empty()) return "it comes from different physics: " + difference;
  if (run.stepper.time > run.settings.end * (1 + 1e-11))
    return formatted("it is at %g s, beyond Time/End", run.stepper.time);

  const Records records(run.model);
  const std::size_t bytes = records.size * sizeof(double), start = sizeof lead + lead[2];
  if (size != start + run.model.grid.total_cells * bytes)
    return "it is damaged: its length is wrong";
  bool whole = true;
  for_each_run(run.model.grid, [&](const std::size_t *cells, std::size_t count, std::size_t key) {
    Vector buffer(count * records.size);
    file.at(start + key * bytes, pread, buffer.data(), count * bytes);
    for (std::size_t i = 0; i < count; ++i)
      whole = whole && records.unpack(cells[i], &buffer[i * records.size]);
  });
  return whole ? "" : "it is damaged: the checksum of a cell is wrong";
}

} // namespace

void write_checkpoint(const std::string &folder, const Checkpointed &run) {
  const Timed timed(Task::checkpoint);
  const std::string path = folder + file_name, draft = path + ".partial";
  const PhysicsList list = list_physics(run.settings);
  PhysicsRows physics(list.begin(), list.end());
  Archive archive;
  transfer(archive, physics, run);
  const auto agree = [&](int cause) {
    if (!ranks::all(cause == 0) && ranks::is_first()) unlink(draft.c_str());
    ranks::stop_if_any(cause == 0 ? "" : "cannot write '" + path + "': " + std::strerror(cause));
  };
  agree(ranks::is_first() ? File(draft, O_WRONLY | O_CREAT | O_TRUNC).cause : 0);
  agree(write_part(draft, archive.bytes, Records(run.model)));
  agree(ranks::is_first() && rename(draft.c_str(), path.c_str()) != 0 ? errno : 0);
}

bool has_checkpoint(const std::string &folder) {
  return !ranks::all(File(folder + file_name, O_RDONLY).cause == ENOENT);
}

bool read_checkpoint(const std::string &folder, const Checkpointed &run) {
  const Timed timed(Task::checkpoint);
  if (!has_checkpoint(folder)) return false;
  File file(folder + file_name, O_RDONLY);
  const std::string reason = read_part(file, run);
  ranks::stop_if_any(reason.empty() ? ""
                                    : "cannot resume from the checkpoint '" + folder + file_name +
                                          "': " + reason,
                     EXIT_BAD_INPUT);
  Motion &motion = run.model.motion;
  for (Vector *field : {&motion.displacement, motion.increments.data(), &motion.increments[1]})
    run.model.grid.spread(*field);
  return true;
}
