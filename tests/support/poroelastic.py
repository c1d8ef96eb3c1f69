"""One isotropic poroelastic rock, and its constants by the textbook formulae."""

from programs import block

BULK, POISSON, SHEAR = 10e9, 0.25, 6e9
POROSITY, FLUID, GRAINS, PERMEABILITY, VISCOSITY = 0.2, 3e9, 50e9, 1e-18, 1e-3

BIOT = 1 - BULK / GRAINS
MODULUS = 1 / ((BIOT - POROSITY) / GRAINS + POROSITY / FLUID)
UNDRAINED_BULK = BULK + BIOT**2 * MODULUS
SKEMPTON = BIOT * MODULUS / UNDRAINED_BULK
UNDRAINED_POISSON = (3 * UNDRAINED_BULK - 2 * SHEAR) / (6 * UNDRAINED_BULK + 2 * SHEAR)
CONSTRAINED = BULK + 4 * SHEAR / 3
STORAGE = 1 / MODULUS + BIOT**2 / CONSTRAINED  # in an oedometer
DIFFUSIVITY = PERMEABILITY / VISCOSITY / STORAGE


def porous(**changes):
    pores = {
        "Porosity": POROSITY,
        "Permeability along bedding": PERMEABILITY,
        "Permeability across bedding": PERMEABILITY,
        "Fluid viscosity": VISCOSITY,
        "Fluid bulk modulus": FLUID,
        "Grain bulk modulus": GRAINS,
    } | {name.replace("_", " "): value for name, value in changes.items()}
    pores = {name: value for name, value in pores.items() if value != ""}
    layer = {"Law": "elastic", "Bulk modulus": BULK, "Poisson ratio": POISSON}
    return f"subsection Material\n{block('Only layer', layer)}{block('Pores', pores)}end\n"
