#ifndef SHALE_HOSTS_UMAT_CALCULIX_DECK_H
#define SHALE_HOSTS_UMAT_CALCULIX_DECK_H

#include <stdbool.h>

/* Whether this *STEP of the running job, counted from 1, has DIRECT increments. CalculiX stops if
 * asked to cut one of those, and no argument tells them apart, so the job's input is looked at.
 * If that cannot be found, they are taken as automatic. */
bool calculix_step_is_fixed(int step);

#endif
