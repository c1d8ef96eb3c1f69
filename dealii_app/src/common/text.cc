#include "common/text.h"

extern "C" {
#include "report/page.h"
}

#include <algorithm>
#include <cstring>

namespace borehole {

std::string formatted(const char *format, ...) {
  Text text;
  va_list arguments;
  va_start(arguments, format);
  text_add_list(&text, format, arguments);
  va_end(arguments);
  return text.str();
}

std::string in_words(double time) { return time_in_words(time).words; }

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

} // namespace borehole
