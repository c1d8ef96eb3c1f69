/* The internal variables of the behaviour: the library's flat history, in the same order.
 * Users' output files hold these names, so they are kept for good. */
#ifndef SHALE_HOSTS_MFRONT_VARIABLES_H
#define SHALE_HOSTS_MFRONT_VARIABLES_H

#define INTERNAL_VARIABLE_LIST(ENTRY)                                                              \
  ENTRY("NormalX", SHALE_SCALAR)                                                                   \
  ENTRY("NormalY", SHALE_SCALAR)                                                                   \
  ENTRY("NormalZ", SHALE_SCALAR)                                                                   \
  ENTRY("SoftFraction", SHALE_SCALAR)                                                              \
  ENTRY("HardFraction", SHALE_SCALAR)                                                              \
  ENTRY("SoftStress", SHALE_STRESS)                                                                \
  ENTRY("ViscoplasticStrain", SHALE_STRAIN)                                                        \
  ENTRY("PreconsolidationPressure", SHALE_SCALAR)                                                  \
  ENTRY("HardStress", SHALE_STRESS)

enum { INTERNAL_VARIABLES = 9 };

#endif
