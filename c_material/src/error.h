/* A check is one line that carries its message. */
#ifndef SHALE_ERROR_H
#define SHALE_ERROR_H

#include "text/text.h"
#include <shale/status.h>

/* Sets this thread's message. The arguments may include the previous one. */
void set_error(const char *format, ...) PRINTF_LIKE(1);

#define FAIL(status, ...) (set_error(__VA_ARGS__), (status))

#define REQUIRE(condition, status, ...)                                                            \
  do {                                                                                             \
    if (!(condition)) return FAIL(status, __VA_ARGS__);                                            \
  } while (0)

#define REQUIRE_GIVEN(pointer)                                                                     \
  REQUIRE(pointer, SHALE_ERROR_ARGUMENT, "%s: the argument '%s' is NULL", __func__, #pointer)

#define TRY(call)                                                                                  \
  do {                                                                                             \
    const shale_status tried = (call);                                                             \
    if (tried) return tried;                                                                       \
  } while (0)

#endif
