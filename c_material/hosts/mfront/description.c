/* The symbols from which MGIS and MTest learn what the behaviour "Shale" takes and keeps. */
#include "hosts/host_point.h"
#include "hosts/mfront/variables.h"

#define NUMBER(name, value) SHALE_API const unsigned short Shale_##name = value
#define NAMES(name, ...) SHALE_API const char *const Shale_##name[] = {__VA_ARGS__}
#define TYPES(name, ...) SHALE_API const int Shale_##name[] = {__VA_ARGS__}
#define NAME_OF(name, ...) name,
#define TYPE_OF(name, kind) (kind) != SHALE_SCALAR,

SHALE_API const char *const Shale_mfront_interface = "Generic";
SHALE_API const char *const Shale_mfront_ept = "Shale";
NUMBER(mfront_mkt, 1);
NUMBER(api_version, 1);
NUMBER(BehaviourType, 1);
NUMBER(BehaviourKinematic, 1);
NUMBER(SymmetryType, 0); /* the bedding normal comes as material properties */
NUMBER(ElasticSymmetryType, 0);

NUMBER(nModellingHypotheses, 3);
NAMES(ModellingHypotheses, "Tridimensional", "PlaneStrain", "Axisymmetrical");

NUMBER(nGradients, 1);
NAMES(Gradients, "Strain");
TYPES(GradientsTypes, 1);
NUMBER(nThermodynamicForces, 1);
NAMES(ThermodynamicForces, "Stress");
TYPES(ThermodynamicForcesTypes, 1);
NUMBER(nTangentOperatorBlocks, 2);
NAMES(TangentOperatorBlocks, "Stress", "Strain");

NUMBER(nMaterialProperties, HOST_CONSTANTS);
NAMES(MaterialProperties, PAIR_CONSTANT_LIST(NAME_OF));
NUMBER(nInternalStateVariables, INTERNAL_VARIABLES);
NAMES(InternalStateVariables, INTERNAL_VARIABLE_LIST(NAME_OF));
TYPES(InternalStateVariablesTypes, INTERNAL_VARIABLE_LIST(TYPE_OF));

NUMBER(nExternalStateVariables, 0);
NUMBER(nParameters, 0);
TYPES(ParametersTypes, 0); /* looked up although it is empty */
NUMBER(nInitializeFunctions, 0);
NUMBER(nPostProcessings, 0);
NUMBER(requiresStiffnessTensor, 0);
NUMBER(requiresThermalExpansionCoefficientTensor, 0);
NUMBER(ComputesInternalEnergy, 0);
NUMBER(ComputesDissipatedEnergy, 0);
