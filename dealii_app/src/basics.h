// Small types that the whole program shares, and the C code that it shares with `shale`.
#pragma once

extern "C" {
#include "base/table.h"
#include "cli/console.h"
#include "keys/schema.h"
#include "text/units.h"
}

#include <array>
#include <cmath>
#include <cstdint>
#include <stdexcept>
#include <string>
#include <vector>

using Vector = std::vector<double>;
using Point3 = std::array<double, 3>;
using Voigt = std::array<double, 6>; // xx, yy, zz, yz, xz, xy; tension positive

// Thrown on all ranks together, so that each can leave in good order. An empty message means that
// the cause has been printed.
class Stop : public std::runtime_error {
public:
  explicit Stop(const std::string &message, int exit_status = EXIT_RUN_FAILED)
      : std::runtime_error(message), status(exit_status) {}
  int status;
};

inline double dot(const Point3 &a, const Point3 &b) {
  return a[0] * b[0] + a[1] * b[1] + a[2] * b[2];
}
inline double length(const Point3 &a) { return std::sqrt(dot(a, a)); }
inline Point3 operator+(const Point3 &a, const Point3 &b) {
  return {a[0] + b[0], a[1] + b[1], a[2] + b[2]};
}
inline Point3 operator*(double factor, const Point3 &a) {
  return {factor * a[0], factor * a[1], factor * a[2]};
}
inline Point3 operator-(const Point3 &a, const Point3 &b) { return a + -1 * b; }
inline Point3 cross(const Point3 &a, const Point3 &b) {
  return {a[1] * b[2] - a[2] * b[1], a[2] * b[0] - a[0] * b[2], a[0] * b[1] - a[1] * b[0]};
}

inline Point3 traction(const Voigt &s, const Point3 &n) {
  return {dot({s[0], s[5], s[4]}, n), dot({s[5], s[1], s[3]}, n), dot({s[4], s[3], s[2]}, n)};
}

// sqrt(2/3) times the norm of a strain whose shear components are engineering strains.
inline double equivalent_strain(const double *e) {
  return std::sqrt(
      (2 * (e[0] * e[0] + e[1] * e[1] + e[2] * e[2]) + e[3] * e[3] + e[4] * e[4] + e[5] * e[5]) /
      3);
}

std::string formatted(const char *format, ...) PRINTF_LIKE(1);

// FNV-1a over 8 bytes at a time. Checkpoints hold it, so it is kept for good.
std::uint64_t checksum(const void *bytes, std::size_t count);

// The C types, freed at the end of their scope.
struct Text : text_buffer {
  Text() : text_buffer{} {}
  Text(const Text &) = delete;
  Text &operator=(const Text &) = delete;
  ~Text() { text_free(this); }
  std::string str() const { return {text_string(this), length}; }
};

struct Table : table {
  explicit Table(const std::vector<const char *> &columns) : table{} {
    for (const char *name : columns) table_add_column(this, name);
  }
  Table(const Table &) = delete;
  Table &operator=(const Table &) = delete;
  ~Table() { table_free(this); }
  void add(const Vector &row) { std::copy(row.begin(), row.end(), table_add_row(this)); }
  double at(std::size_t row, std::size_t column) const { return table_row(this, row)[column]; }
  double last(std::size_t column) const { return at(row_count - 1, column); }
};

// Reads the text file that a key names, or records why not, with `hint` if it is no text.
// The key then holds the full path, so that the resolved input runs from anywhere.
bool read_named_file(prm_node *key, std::string &path, Text &text, const char *hint = "");
