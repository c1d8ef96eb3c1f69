/* What the fuzz targets share. */
#ifndef SHALE_TESTS_FUZZ_H
#define SHALE_TESTS_FUZZ_H

#include <stddef.h>
#include <stdint.h>
#include <stdlib.h>

#ifdef __cplusplus
extern "C"
#endif
    int
    LLVMFuzzerTestOneInput(const uint8_t *bytes, size_t count);

#define EXPECT(condition) ((condition) ? (void)0 : abort())

#endif
