/* The 13 constants through which UMAT and MFront hosts give the paper's two layers. The first ten
 * are those of shale_material_place. The order and the names are kept for good. */
#ifndef SHALE_HOSTS_PAIR_CONSTANTS_H
#define SHALE_HOSTS_PAIR_CONSTANTS_H

#include <stdbool.h>

enum { HOST_CONSTANTS = 13, HOST_STATE_VARIABLES = 24 };

#define PAIR_CONSTANT_LIST(ENTRY)                                                                  \
  ENTRY("SoftVolumeFraction", true, "Volume fraction", "")                                         \
  ENTRY("SoftBulkModulus", true, "Bulk modulus", "Pa")                                             \
  ENTRY("SoftPoissonRatio", true, "Poisson ratio", "")                                             \
  ENTRY("HardBulkModulus", false, "Bulk modulus", "Pa")                                            \
  ENTRY("HardPoissonRatio", false, "Poisson ratio", "")                                            \
  ENTRY("CriticalStateSlope", true, "Critical state slope", "")                                    \
  ENTRY("InitialPreconsolidationPressure", true, "Preconsolidation pressure", "Pa")                \
  ENTRY("PlasticCompressibility", true, "Plastic compressibility", "")                             \
  ENTRY("RelaxationTime", true, "Relaxation time", "s")                                            \
  ENTRY("RelaxationTimeExponent", true, "Relaxation time exponent", "")                            \
  ENTRY("BeddingNormalX", false, "", "")                                                           \
  ENTRY("BeddingNormalY", false, "", "")                                                           \
  ENTRY("BeddingNormalZ", false, "", "")

typedef struct pair_constant {
  const char *host_name;
  bool is_soft;
  const char *parameter, *unit;
} pair_constant;

#define PAIR_CONSTANT_ROW(...) {__VA_ARGS__},
static const pair_constant PAIR_CONSTANTS[HOST_CONSTANTS] = {PAIR_CONSTANT_LIST(PAIR_CONSTANT_ROW)};

#endif
