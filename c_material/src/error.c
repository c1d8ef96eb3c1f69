#include "error.h"

#include <string.h>

enum { MESSAGE_SIZE = 8192 };
static _Thread_local char last_error[MESSAGE_SIZE];

void set_error(const char *format, ...) {
  char message[MESSAGE_SIZE];
  va_list arguments;
  va_start(arguments, format);
  format_list_into(message, sizeof message, format, arguments);
  va_end(arguments);
  memcpy(last_error, message, strlen(message) + 1);
}

const char *shale_last_error(void) { return last_error; }

const char *shale_status_text(shale_status status) {
#define STATUS_TEXT(code, text) text,
  static const char *const TEXTS[] = {SHALE_STATUS_LIST(STATUS_TEXT)};
  return (size_t)status < COUNT_OF(TEXTS) ? TEXTS[status] : "unknown status";
}

#define QUOTED(number) #number
#define VERSION_TEXT(major, minor, patch) QUOTED(major) "." QUOTED(minor) "." QUOTED(patch)

const char *shale_version(void) {
  return VERSION_TEXT(SHALE_VERSION_MAJOR, SHALE_VERSION_MINOR, SHALE_VERSION_PATCH);
}
