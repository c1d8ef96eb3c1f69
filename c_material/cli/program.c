#include "cli/program.h"

#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>
#include <time.h>

static bool is_silent;

void set_silent(bool silent) { is_silent = silent; }

static void print_line(FILE *stream, const char *prefix, const char *format, va_list arguments) {
  text_buffer line = {0};
  text_add_list(&line, format, arguments);
  (void)fprintf(stream, "%s%s\n", prefix, text_string(&line));
  (void)fflush(stream);
  text_free(&line);
}

#define DEFINE_PRINTER(name, wanted, stream, prefix)                                               \
  void name(const char *format, ...) {                                                             \
    va_list arguments;                                                                             \
    va_start(arguments, format);                                                                   \
    if (wanted) print_line(stream, prefix, format, arguments);                                     \
    va_end(arguments);                                                                             \
  }

DEFINE_PRINTER(say, !is_silent, stdout, "")
DEFINE_PRINTER(print_warning, !is_silent, stderr, "warning: ")
DEFINE_PRINTER(print_error, !is_silent, stderr, "error: ")
DEFINE_PRINTER(print_own_error, true, stderr, "error: ")

int finish_output(int status) {
  if (fflush(stdout) == 0 && !ferror(stdout)) return status;
  print_own_error("cannot write to standard output");
  return status ? status : EXIT_RUN_FAILED;
}

static void *require_memory(void *block) {
  if (block) return block;
  (void)fputs("error: out of memory\n", stderr);
  exit(EXIT_RUN_FAILED);
}

void *allocate(size_t count, size_t size) {
  return require_memory(calloc(count ? count : 1, size));
}

void *resize(void *block, size_t count, size_t size) {
  return require_memory(count < SIZE_MAX / size ? realloc(block, count * size + 1) : NULL);
}

char *new_text(const char *format, ...) {
  text_buffer text = {0};
  va_list arguments;
  va_start(arguments, format);
  text_add_list(&text, format, arguments);
  va_end(arguments);
  return require_memory(text.failed ? NULL : text.data);
}

double wall_seconds(void) {
  struct timespec now;
  clock_gettime(CLOCK_MONOTONIC, &now);
  return (double)now.tv_sec + 1e-9 * (double)now.tv_nsec;
}
