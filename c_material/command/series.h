/* From the columns of one data file to the series that the fit compares with. */
#ifndef SHALE_COMMAND_SERIES_H
#define SHALE_COMMAND_SERIES_H

#include "data/data_file.h"
#include "fit/fit.h"
#include "keys/schema.h"

/* `section` is the test's. The data's times count from the start of the recorded part, and are NaN
 * beyond it. */
void fit_add_series(fit *self, const prm_node *section, size_t test, const char *file,
                    const data_file *data);

#endif
