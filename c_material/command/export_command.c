/* A material as the input of another finite element code. */
#define _GNU_SOURCE /* NOLINT(bugprone-reserved-identifier,cert-*): for dladdr */
#include "base/memory.h"
#include "cli/console.h"
#include "cli/files.h"
#include "command/commands.h"
#include "hosts/pair_constants.h"
#include "report/page.h"
#include "text/units.h"
#include <shale/pores.h>

#include <dlfcn.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>

enum { HOST, STRESS_UNIT, TIME_UNIT, NORMAL };

option EXPORT_OPTIONS[] = {
    {"--host", "NAME", "abaqus (default), calculix or opengeosys", "abaqus"},
    {"--stress-unit", "UNIT", "the host's unit of stress (default: Pa)", "Pa"},
    {"--time-unit", "UNIT", "the host's unit of time (default: s)", "s"},
    {"--normal", "X,Y,Z", "the bedding normal in the host's axes (default: 0,1,0)", "0,1,0"},
    {0}};

static bool read_normal(double *normal) {
  char *list = new_text("%s", EXPORT_OPTIONS[NORMAL].value), *rest = list;
  bool valid = true;
  for (int i = 0; valid && i < 3; i++) {
    const char *item = next_item(&rest, ',');
    valid = item && *item && !item[scan_number(item, normal + i)];
  }
  valid = valid && !rest && (normal[0] != 0 || normal[1] != 0 || normal[2] != 0);
  if (!valid) print_error("--normal needs three numbers that are not all zero, such as 0,1,0");
  free(list);
  return valid;
}

static double read_unit(const option *given, const char *dimension) {
  const double factor = unit_factor(given->value, dimension);
  text_buffer known = {0};
  unit_list(dimension, &known);
  if (factor == 0)
    print_error("%s: '%s' is not one of %s", given->name, given->value, text_string(&known));
  text_free(&known);
  return factor;
}

/* The constants in the host's units; false if the material is not the paper's pair. */
static bool read_constants(const shale_material *material, double stress_unit, double time_unit,
                           double *constants) {
  const char *laws[2] = {"", ""};
  const char *names[2] = {shale_material_layer(material, 0, laws),
                          shale_material_layer(material, 1, laws + 1)};
  const int soft = !strcmp(laws[0], "elastic");
  const bool viscous = !strcmp(laws[soft], "viscoplastic cam-clay");
  double cohesion;
  if (shale_material_layer(material, 2, NULL) || strcmp(laws[!soft], "elastic") != 0 ||
      (!viscous && strcmp(laws[soft], "cam-clay") != 0) ||
      !shale_material_get(material, "Bedding interface/Cohesion", &cohesion) ||
      shale_material_has_creep(material)) {
    print_error("the UMAT and MFront adapters take one elastic and one cam-clay or viscoplastic "
                "cam-clay layer, with no interface and no lasting creep; other stacks need the C, "
                "Fortran or Python interface");
    return false;
  }
  for (size_t i = 0; i < SHALE_PAIR_PARAMETERS; i++) {
    const pair_constant *constant = PAIR_CONSTANTS + i;
    char *name = new_text("%s/%s", names[constant->is_soft ? soft : !soft], constant->parameter);
    if (shale_material_get(material, name, constants + i)) constants[i] = 0; /* no viscosity */
    free(name);
    if (!strcmp(constant->unit, "Pa")) constants[i] /= stress_unit;
    if (!strcmp(constant->unit, "s")) constants[i] /= time_unit;
    if (!isnan(constants[i])) continue;
    print_error("these hosts need a '%s', not an overconsolidation ratio", constant->parameter);
    return false;
  }
  return true;
}

static void write_card(bool calculix, const double *constants, text_buffer *text) {
  text_add(text, "** shale: stress in %s, time in %s. The constants are:\n",
           EXPORT_OPTIONS[STRESS_UNIT].value, EXPORT_OPTIONS[TIME_UNIT].value);
  text_add(text, "** soft fraction, soft K, soft nu, hard K, hard nu, M, pc, lambda,\n"
                 "** tau0, zeta, normal x, y, z\n");
  text_add(text, "*MATERIAL, NAME=%s\n*USER MATERIAL, CONSTANTS=%d%s\n",
           calculix ? "@ABAQUS_SHALEUMAT" : "SHALE", HOST_CONSTANTS, calculix ? "" : ", UNSYMM");
  for (int i = 0; i < HOST_CONSTANTS; i++) /* both read at most 20 characters a number */
    text_add(text, "%.13g%s", constants[i], i % 8 == 7 || i + 1 == HOST_CONSTANTS ? "\n" : ", ");
  text_add(text, "*DEPVAR\n%d\n", HOST_STATE_VARIABLES);
}

/* Its full path if it lies beside libshale, or else its name, for the loader to find. */
static void add_behaviour_library(text_buffer *text) {
  Dl_info loaded;
  const char *slash = dladdr(shale_version(), &loaded) ? strrchr(loaded.dli_fname, '/') : NULL;
  char *beside =
      slash ? new_text("%.*s/libshale_mfront.so", (int)(slash - loaded.dli_fname), loaded.dli_fname)
            : NULL;
  char *path = beside ? realpath(beside, NULL) : NULL;
  add_escaped(text, path ? path : "libshale_mfront.so");
  free(path);
  free(beside);
}

static void write_opengeosys(const double *constants, text_buffer *text) {
  text_add(text,
           "<!-- shale: stress in %s, time in %s. This goes inside <process>: -->\n"
           "<constitutive_relation>\n  <type>MFront</type>\n  <behaviour>Shale</behaviour>\n"
           "  <library path_is_relative_to_prj_file=\"false\">",
           EXPORT_OPTIONS[STRESS_UNIT].value, EXPORT_OPTIONS[TIME_UNIT].value);
  add_behaviour_library(text);
  text_add(text, "</library>\n  <material_properties>\n");
  for (int i = 0; i < HOST_CONSTANTS; i++)
    text_add(text, "    <material_property name=\"%s\" parameter=\"Shale%s\"/>\n",
             PAIR_CONSTANTS[i].host_name, PAIR_CONSTANTS[i].host_name);
  text_add(text, "  </material_properties>\n</constitutive_relation>\n"
                 "<!-- These go inside <parameters>: -->\n");
  for (int i = 0; i < HOST_CONSTANTS; i++)
    text_add(text,
             "<parameter><name>Shale%s</name><type>Constant</type><value>%s</value></parameter>\n",
             PAIR_CONSTANTS[i].host_name, format_exact(constants[i]).digits);
}

int export_command(const command_line *line) {
  const char *host = EXPORT_OPTIONS[HOST].value;
  const bool card = names_equal(host, "abaqus") || names_equal(host, "calculix");
  const bool known = card || names_equal(host, "opengeosys") || names_equal(host, "ogs");
  if (!known) print_error("--host: '%s' is not one of abaqus, calculix, opengeosys", host);
  const double stress_unit = read_unit(EXPORT_OPTIONS + STRESS_UNIT, "Pa");
  const double time_unit = read_unit(EXPORT_OPTIONS + TIME_UNIT, "s");
  double constants[HOST_CONSTANTS] = {0};
  shale_material *material = read_material_alone(line);
  const bool valid = read_normal(constants + SHALE_PAIR_PARAMETERS) && known && stress_unit > 0 &&
                     time_unit > 0 && material &&
                     read_constants(material, stress_unit, time_unit, constants);
  if (valid && shale_material_has_pores(material))
    print_warning(
        "this is the drained skeleton; give the values of 'Pores' to the host's own coupling");
  shale_material_destroy(material);
  if (!valid) return EXIT_BAD_INPUT;
  text_buffer text = {0};
  if (card)
    write_card(names_equal(host, "calculix"), constants, &text);
  else
    write_opengeosys(constants, &text);
  say("%.*s", (int)text.length - 1, text_string(&text));
  const bool written = !line->output_given ||
                       (make_folders(line->output) &&
                        save_text(line->output, card ? "material.inp" : "material.xml", &text));
  text_free(&text);
  return written ? 0 : EXIT_RUN_FAILED;
}
