/* Reading a fit's file, with its protocols and data. */
#ifndef SHALE_COMMAND_FIT_INPUT_H
#define SHALE_COMMAND_FIT_INPUT_H

#include "cli/command_line.h"
#include "fit/fit.h"
#include "keys/schema.h"

extern const key_row FIT_KEYS[];

/* False after printing all mistakes. Free the fit and its document in either case. */
bool fit_read(const command_line *line, fit *self);

/* The parts of fit_read. Mistakes go to the document. */
void fit_read_parameters(fit *self);
void fit_read_prior(const fit *self, const shale_parameter *about, free_parameter *parameter);
void fit_read_data(fit *self, const prm_node *section, size_t test);

#endif
