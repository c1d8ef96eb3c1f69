/* What a column's heading says. */
#ifndef SHALE_DATA_HEADINGS_H
#define SHALE_DATA_HEADINGS_H

#include <stdbool.h>

typedef enum data_quantity {
  DATA_TIME,
  DATA_AXIAL_STRAIN,
  DATA_LATERAL_STRAIN,
  DATA_AXIAL_STRESS,
  DATA_DIFFERENTIAL,
  DATA_PORE_PRESSURE,
  DATA_EXCESS_PRESSURE,
  DATA_QUANTITIES
} data_quantity;

extern const char *const QUANTITY_NAMES[DATA_QUANTITIES];
extern const char *const QUANTITY_UNITS[DATA_QUANTITIES]; /* SI */

enum { MAX_HEADING = 120 };

typedef struct heading {
  char name[MAX_HEADING], unit[MAX_HEADING];
} heading;

/* Parts "Time (h)", "time_h" or "Time in h", where the unit is one of this dimension. */
heading heading_split(const char *cell, const char *dimension);

/* How well the heading names the quantity; 0 if it does not. A word that is not understood gives
 * 0, so that "axial strain rate" is never taken for a strain. */
int heading_score(const heading *parts, data_quantity quantity);

#endif
