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
#include <utility>

namespace borehole {

// Whether the user wrote this key, rather than leaving it to its default.
inline bool is_given(const prm_node *section, const char *path) {
  const prm_node *key = prm_find(section, path);
  return key != nullptr && key->place.file != nullptr;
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
