#ifndef SHALE_FIT_SEARCH_H
#define SHALE_FIT_SEARCH_H

#include "fit/fit.h"

/* Finds the best positions, and leaves the fit's steps frozen for them. False if no material
 * within the bounds was found that carries every test. */
bool fit_search(fit *self, double *positions);

#endif
