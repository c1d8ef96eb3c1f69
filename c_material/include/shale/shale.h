/* libshale: creep of layered rock. This is the one header to include.
 *
 * Conventions of every function:
 *  - Tensors are six values in the order xx, yy, zz, yz, xz, xy. Shear strains are engineering
 *    strains. Tension is positive.
 *  - A tangent is 36 values, row-major, d stress / d strain. It is not symmetric.
 *  - Text gives SI. Numbers may be in any consistent units; angles are always degrees.
 *  - A function that can fail returns a shale_status, and shale_last_error() says why.
 *    The library never prints, exits or aborts. */
#ifndef SHALE_SHALE_H
#define SHALE_SHALE_H

#include <shale/law.h>
#include <shale/material.h>
#include <shale/point.h>
#include <shale/state.h>
#include <shale/status.h>

#endif
