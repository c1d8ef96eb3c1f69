/* What the programs, unlike the library, may do: print, and give up when memory runs out. */
#ifndef SHALE_CLI_PROGRAM_H
#define SHALE_CLI_PROGRAM_H

#include "input/text.h"

enum { EXIT_RUN_FAILED = 1, EXIT_BAD_INPUT = 2 };

/* Under MPI only one rank speaks. Failures that are its own are printed by any rank. */
void set_silent(bool silent);
void say(const char *format, ...) PRINTF_LIKE(1);
void print_warning(const char *format, ...) PRINTF_LIKE(1);
void print_error(const char *format, ...) PRINTF_LIKE(1);
void print_own_error(const char *format, ...) PRINTF_LIKE(1);

/* Returns `status`, or a failure if standard output could not be written. */
int finish_output(int status);

/* Never NULL. `allocate` gives zeros. */
void *allocate(size_t count, size_t size) __attribute__((returns_nonnull));
void *resize(void *block, size_t count, size_t size) __attribute__((returns_nonnull));
char *new_text(const char *format, ...) PRINTF_LIKE(1) __attribute__((returns_nonnull));

double wall_seconds(void);

#endif
