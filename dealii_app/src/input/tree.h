// The .prm tree and the toolkit's readers of it. Only input/ includes this.
#pragma once

extern "C" {
#include "cli/command_line.h"
#include "keys/schema.h"
#include "text/decode.h"
#include "text/material_block.h"
#include "text/units.h"
}

#include "common/text.h"

#include <cstdlib>
#include <cstring>
#include <optional>
#include <utility>

namespace borehole {

// Whether the user wrote this key, rather than leaving it to its default.
inline bool is_given(const prm_node *section, const char *path) {
  const prm_node *key = prm_find(section, path);
  return key != nullptr && key->place.file != nullptr;
}

inline std::optional<double> optional_number(const prm_node *section, const char *path) {
  if (prm_find(section, path) == nullptr) return {};
  return prm_number(section, path);
}

// Of two keys that give the same size, keeps the later, as for an override of either.
inline void keep_one_of(const prm_node *section, const char *first_name, const char *second_name) {
  prm_node *first = prm_find(section, first_name), *second = prm_find(section, second_name);
  if (first == nullptr || second == nullptr) return;
  if (prm_in_one_file(first, second))
    prm_error(second, "'%s' gives the same size; keep one of them", first_name);
  prm_remove(first->order < second->order ? first : second);
}

// Calls visit(section, name) for each "subsection PREFIX name".
template <typename Visit>
void for_each_named(const prm_node *root, const char *prefix, Visit visit) {
  for (prm_node *section = prm_next_named(root, prefix, nullptr); section != nullptr;
       section = prm_next_named(root, prefix, section)) {
    const char *name = section->name + std::strlen(prefix);
    visit(section, name + std::strspn(name, " "));
  }
}

// The path of the file that a key names. The key then holds the full path, so that the resolved
// input runs from anywhere.
inline std::string resolve_file(prm_node *key) {
  char *named = file_named_by(key, key->value);
  std::string path = named;
  std::free(named);
  if (char *full = realpath(path.c_str(), nullptr)) std::free(std::exchange(key->value, full));
  return path;
}

} // namespace borehole
