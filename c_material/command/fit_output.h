#ifndef SHALE_COMMAND_FIT_OUTPUT_H
#define SHALE_COMMAND_FIT_OUTPUT_H

#include "fit/comparison.h"
#include "fit/statistics.h"

typedef struct fit_result {
  const fit *problem;
  shale_material *material;
  comparison before, after;
  statistics trust;
} fit_result;

/* The parameters, the misfits and the verdicts, on the terminal. */
void fit_print(const fit_result *result);

/* material.prm, fit.csv and residuals.csv. */
bool fit_save(const fit_result *result, const char *input_file, const char *folder);

bool fit_report(const fit_result *result, const char *input_file, const char *folder);

/* The unit in which a parameter is shown, and its size in SI. */
const char *display_unit(const free_parameter *parameter, double *size);

/* "RMS before ..., after ...", for all data together. Free the result. */
char *overall_misfit(const fit_result *result);

#endif
