/* The symbols from which MGIS and MTest learn what each behaviour takes and keeps. */
#include "hosts/host_rock.h"
#include "hosts/mfront/variables.h"
#include "hosts/pair_constants.h"
#include "numbered_names.h"

#define NUMBER(name, value) SHALE_API const unsigned short name = value;
#define TEXT(name, value) SHALE_API const char *const name = value;
#define NAMES(name, ...) SHALE_API const char *const name[] = {__VA_ARGS__};
#define TYPES(name, ...) SHALE_API const int name[] = {__VA_ARGS__};
#define NAME_OF(name, ...) name,
#define TYPE_OF(name, kind) (kind) != SHALE_SCALAR,

/* Empty lists are looked up all the same. The bedding normal comes as material properties;
 * the symmetry is called orthotropic, so that hosts find the functions of rotation.c. */
/* clang-format off */
#define DESCRIBE(b)                                                                                \
  TEXT(b##_mfront_interface, "Generic")                                                            \
  TEXT(b##_mfront_ept, #b)                                                                         \
  NUMBER(b##_mfront_mkt, 1)                                                                        \
  NUMBER(b##_api_version, 1)                                                                       \
  NUMBER(b##_BehaviourType, 1)                                                                     \
  NUMBER(b##_BehaviourKinematic, 1)                                                                \
  NUMBER(b##_SymmetryType, 1)                                                                      \
  NUMBER(b##_ElasticSymmetryType, 0)                                                               \
  NUMBER(b##_nModellingHypotheses, 3)                                                              \
  NAMES(b##_ModellingHypotheses, "Tridimensional", "PlaneStrain", "Axisymmetrical")                \
  NUMBER(b##_nGradients, 1)                                                                        \
  NAMES(b##_Gradients, "Strain")                                                                   \
  TYPES(b##_GradientsTypes, 1)                                                                     \
  NUMBER(b##_nThermodynamicForces, 1)                                                              \
  NAMES(b##_ThermodynamicForces, "Stress")                                                         \
  TYPES(b##_ThermodynamicForcesTypes, 1)                                                           \
  NUMBER(b##_nTangentOperatorBlocks, 2)                                                            \
  NAMES(b##_TangentOperatorBlocks, "Stress", "Strain")                                             \
  NUMBER(b##_nExternalStateVariables, 0)                                                           \
  NAMES(b##_ExternalStateVariables, NULL)                                                          \
  TYPES(b##_ExternalStateVariablesTypes, 0)                                                        \
  NUMBER(b##_TemperatureRemovedFromExternalStateVariables, 1)                                      \
  NUMBER(b##_nParameters, 0)                                                                       \
  NAMES(b##_Parameters, NULL)                                                                      \
  TYPES(b##_ParametersTypes, 0)                                                                    \
  NUMBER(b##_nInitializeFunctions, 0)                                                              \
  NUMBER(b##_nPostProcessings, 0)                                                                  \
  NUMBER(b##_requiresStiffnessTensor, 0)                                                           \
  NUMBER(b##_requiresThermalExpansionCoefficientTensor, 0)                                         \
  NUMBER(b##_ComputesInternalEnergy, 1)                                                            \
  NUMBER(b##_ComputesDissipatedEnergy, 1)

#define DESCRIBE_STACK(variables, constants)                                                       \
  DESCRIBE(ShaleStack##variables)                                                                  \
  NUMBER(ShaleStack##variables##_nMaterialProperties, constants)                                   \
  NAMES(ShaleStack##variables##_MaterialProperties, NAMES_UP_TO_##constants("Constant"))           \
  NUMBER(ShaleStack##variables##_nInternalStateVariables, variables)                               \
  NAMES(ShaleStack##variables##_InternalStateVariables, NAMES_UP_TO_##variables("History"))        \
  TYPES(ShaleStack##variables##_InternalStateVariablesTypes, [(variables) - 1] = 0)

DESCRIBE(Shale)
NUMBER(Shale_nMaterialProperties, HOST_CONSTANTS)
NAMES(Shale_MaterialProperties, PAIR_CONSTANT_LIST(NAME_OF))
NUMBER(Shale_nInternalStateVariables, INTERNAL_VARIABLES)
NAMES(Shale_InternalStateVariables, INTERNAL_VARIABLE_LIST(NAME_OF))
TYPES(Shale_InternalStateVariablesTypes, INTERNAL_VARIABLE_LIST(TYPE_OF))

STACK_BEHAVIOUR_LIST(DESCRIBE_STACK)
/* clang-format on */
