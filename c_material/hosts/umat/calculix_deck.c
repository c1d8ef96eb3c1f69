#include "hosts/umat/calculix_deck.h"

#include <stdatomic.h>
#include <stdio.h>
#include <string.h>

enum { LONGEST_LINE = 1400, DEEPEST_INCLUDE = 10 };

typedef struct deck_search {
  int wanted, step;
  bool is_restart; /* its steps are then numbered on from an earlier job's, and any may be meant */
  bool is_fixed;
} deck_search;

static bool starts_with(const char *text, const char *start) {
  return !strncmp(text, start, strlen(start));
}

/* Takes the blanks and quotes out of `line`, and copies it in capitals. */
static void read_keyword(char *line, char *capitals) {
  size_t length = 0;
  for (const char *c = line; *c; c++) {
    if (strchr(" \t\r\n\"", *c)) continue;
    capitals[length] = (char)(*c >= 'a' && *c <= 'z' ? *c - 'a' + 'A' : *c);
    line[length++] = *c;
  }
  line[length] = capitals[length] = 0;
}

static bool says_direct(const char *keyword) {
  const char *found = strstr(keyword, ",DIRECT");
  return found && !starts_with(found, ",DIRECT=NO") && !starts_with(found, ",DIRECTION");
}

/* NOLINTNEXTLINE(misc-no-recursion): as deep as the includes go */
static void search_file(const char *path, int depth, deck_search *search) {
  FILE *file = depth < DEEPEST_INCLUDE ? fopen(path, "r") : NULL;
  if (!file) return;
  char line[LONGEST_LINE], keyword[LONGEST_LINE];
  while (fgets(line, sizeof line, file)) {
    if (line[strspn(line, " \t")] != '*') continue;
    read_keyword(line, keyword);
    const char *input = strstr(keyword, "INPUT=");
    if (starts_with(keyword, "**")) continue;
    if (starts_with(keyword, "*INCLUDE") && input)
      search_file(line + (input - keyword) + strlen("INPUT="), depth + 1, search);
    else if (starts_with(keyword, "*STEP"))
      search->step++;
    else if (starts_with(keyword, "*RESTART") && strstr(keyword, ",READ"))
      search->is_restart = true;
    else if (says_direct(keyword) && (search->step == search->wanted || search->is_restart))
      search->is_fixed = true;
  }
  (void)fclose(file);
}

/* The job is run as `ccx -i JOB` or `ccx JOB`. */
static void search_job(deck_search *search) {
  char words[2 * LONGEST_LINE] = {0}, path[sizeof words + sizeof ".inp"];
  FILE *file = fopen("/proc/self/cmdline", "r");
  if (!file) return;
  const size_t length = fread(words, 1, sizeof words - 2, file);
  (void)fclose(file);
  const char *job = words + strlen(words) + 1;
  for (const char *word = job; word < words + length; word += strlen(word) + 1)
    if (!strcmp(word, "-i")) job = word + sizeof "-i";
  (void)snprintf(path, sizeof path, "%s.inp", job);
  search_file(path, 0, search);
}

bool calculix_step_is_fixed(int step) {
  static atomic_int last; /* the step that was last looked up; negative if it is fixed */
  int known = last;
  if (known != step && known != -step) {
    deck_search search = {.wanted = step};
    search_job(&search);
    last = known = search.is_fixed ? -step : step;
  }
  return known < 0;
}
