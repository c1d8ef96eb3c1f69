#ifndef SHALE_APP_KEYS_H
#define SHALE_APP_KEYS_H

#include "keys/schema.h"

extern const key_row BOREHOLE_KEYS[];

#endif
