#include "basics.h"

extern "C" {
#include "cli/command_line.h"
#include "text/decode.h"
}

#include <cstdlib>
#include <cstring>
#include <utility>

std::string formatted(const char *format, ...) { // NOLINT(cert-dcl50-cpp): checked as printf
  Text text;
  va_list arguments;
  va_start(arguments, format);
  text_add_list(&text, format, arguments);
  va_end(arguments);
  return text.str();
}

std::uint64_t checksum(const void *bytes, std::size_t count) {
  std::uint64_t hash = 0xcbf29ce484222325;
  for (std::size_t at = 0; at < count; at += 8) {
    std::uint64_t word = 0;
    std::memcpy(&word, static_cast<const char *>(bytes) + at, std::min<std::size_t>(8, count - at));
    hash = (hash ^ word) * 0x100000001b3;
    hash ^= hash >> 32; // or a change in a word's top bit could cancel one in the next
  }
  return hash;
}

bool read_named_file(prm_node *key, std::string &path, Text &text, const char *hint) {
  char *named = file_named_by(key, key->value);
  path = named;
  std::free(named);
  const char *fault = read_text(path.c_str(), std::size_t{1} << 31, &text);
  if (fault != nullptr)
    prm_error(key, "cannot read '%s': %s%s", path.c_str(), fault, text.data != nullptr ? hint : "");
  if (char *full = realpath(path.c_str(), nullptr)) std::free(std::exchange(key->value, full));
  return fault == nullptr;
}
