#!/usr/bin/env python3
"""Prints prm/logs/synthetic.las: the logs of a vertical well through beds of known rock.

The velocities come from the closed forms of Backus (1962) and Gassmann (1951), not from shale.
"""

from dataclasses import dataclass

import numpy as np

GRAIN_MODULUS, FLUID_MODULUS = 30e9, 2.2e9
GRAIN_DENSITY, FLUID_DENSITY = 2650.0, 1030.0
CLEAN_GAMMA_RAY, SHALE_GAMMA_RAY, SHALE_FRACTION = 25.0, 125.0, 0.99
STATIC_OVER_DYNAMIC = 0.2
CORE_BULK_MODULI = np.array([0.25e9, 1e9])  # of prm/materials/soft_clay.prm
POISSON_RATIO = 0.3
TOP, BASE, STEP = 1795.0, 2005.0, 0.5
FOOT = 0.3048


@dataclass(frozen=True)
class Bed:
    base: float
    soft_fraction: float
    porosity: float
    stiffening: float  # its layers' static moduli over the core's

    @property
    def bulk_moduli(self) -> list[float]:
        return list(self.stiffening * CORE_BULK_MODULI)

    @property
    def shear_moduli(self) -> list[float]:
        return [1.5 * k * (1 - 2 * POISSON_RATIO) / (1 + POISSON_RATIO) for k in self.bulk_moduli]


BEDS = (
    Bed(1825, 0.15, 0.26, 4.0),
    Bed(1875, 0.97, 0.39, 0.42),
    Bed(1895, 0.55, 0.29, 2.2),
    Bed(1915, 0.10, 0.22, 5.0),
    Bed(1975, 0.965, 0.38, 0.42),
    Bed(BASE + STEP, 0.75, 0.30, 1.6),
)


def readings(bed: Bed) -> list[float]:
    """Gamma ray, density in g/cm3, and the two slownesses in us/ft."""
    shares = np.array([bed.soft_fraction, 1 - bed.soft_fraction])
    shear = np.array(bed.shear_moduli) / STATIC_OVER_DYNAMIC
    lame = np.array(bed.bulk_moduli) / STATIC_OVER_DYNAMIC - 2 * shear / 3
    axial = lame + 2 * shear
    c33, c44, c66 = 1 / (shares @ (1 / axial)), 1 / (shares @ (1 / shear)), shares @ shear
    c13 = c33 * (shares @ (lame / axial))
    c11 = shares @ (axial - lame**2 / axial) + c13**2 / c33

    biot = 1 - (2 * c13 + c33) / (3 * GRAIN_MODULUS)
    voigt_bulk = (4 * (c11 - c66) + 4 * c13 + c33) / 9
    storage = (1 - bed.porosity - voigt_bulk / GRAIN_MODULUS) / GRAIN_MODULUS
    storage += bed.porosity / FLUID_MODULUS
    density = GRAIN_DENSITY + bed.porosity * (FLUID_DENSITY - GRAIN_DENSITY)
    slownesses = 1e6 * FOOT * np.sqrt(density / np.array([c33 + biot**2 / storage, c44]))
    index = bed.soft_fraction / SHALE_FRACTION
    return [
        CLEAN_GAMMA_RAY + index * (SHALE_GAMMA_RAY - CLEAN_GAMMA_RAY),
        density / 1e3,
        *slownesses,
    ]


def las_text(noise: float = 1) -> str:
    """`noise` scales the scatter of the readings."""
    random = np.random.default_rng(1)
    text = f"""~Version
VERS. 2.0 :
WRAP. NO  :
~Well
STRT.m {TOP} :
STOP.m {BASE} :
STEP.m {STEP} :
NULL. -999.25 :
WELL. Synthetic 1 : made by tools/make_synthetic_log.py; no well was logged
~Curve
DEPT.m :
GR  .gAPI :
RHOB.g/cm3 :
DTC .us/ft :
DTS .us/ft :
CALI.in :
BS  .in :
~ASCII
"""
    for depth in np.arange(TOP, BASE + STEP / 2, STEP):
        bed = next(bed for bed in BEDS if depth < bed.base)
        scatter = 1 + noise * random.normal(0, [0.025, 0.008, 0.015, 0.03, 0.005])
        row = np.array([*readings(bed), 12.25 + 0.5 * bed.soft_fraction**2]) * scatter
        digits = 4 if noise else 12
        text += f"{depth:.1f} {' '.join(f'{value:#.{digits}g}' for value in row)} 12.25\n"
    return text


if __name__ == "__main__":
    print(las_text(), end="")
