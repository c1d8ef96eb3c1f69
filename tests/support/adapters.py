"""Callers of the UMAT and of the MFront behaviour, written from their published conventions."""

import ctypes
from ctypes import byref, c_char_p, c_double, c_int, c_size_t, c_void_p

import numpy as np
from programs import BUILD

HAYNESVILLE_CONSTANTS = [0.455, 5.9e9, 0.28, 41e9, 0.36, 0.9, 18e6, 0.0008, 20, 3400]
HOST_ORDER = [0, 1, 2, 5, 4, 3]
MANDEL = np.array([1, 1, 1, 2**0.5, 2**0.5, 2**0.5])


def address(array):
    return c_void_p(array.ctypes.data)


class Umat:
    library = ctypes.CDLL(str(BUILD / "lib/libSHALEUMAT.so"))

    def __init__(self, stress, normal, direct=3, variables=24, constants=HAYNESVILLE_CONSTANTS):
        self.stress, self.statev = np.array(stress, float), np.zeros(variables)
        self.props, self.direct = np.array([*constants, *normal], float), direct

    def step(self, strain, dt, rotation=None, pnewdt=-1.0):
        """Returns the tangent, and leaves PNEWDT in self.pnewdt."""
        count, strain, cut = len(self.stress), np.array(strain, float), c_double(pnewdt)
        tangent, spare = np.zeros((count, count), order="F"), np.zeros(9)
        drot = np.asfortranarray(np.eye(3) if rotation is None else rotation)
        z, one = address(spare), byref(c_int(1))
        sizes = (self.direct, count - self.direct, count, len(self.statev))
        self.library.umat_(
            *(address(self.stress), address(self.statev), address(tangent), *[z] * 8),
            *(address(strain), z, byref(c_double(dt)), *[z] * 4, b"SHALE".ljust(80)),
            *(byref(c_int(size)) for size in sizes),
            *(address(self.props), byref(c_int(len(self.props))), z, address(drot), byref(cut)),
            *(z, z, z, *[one] * 6, c_size_t(80)),
        )
        self.pnewdt = cut.value
        return tangent


class _Data(ctypes.Structure):
    _fields_ = (
        ("message", c_char_p),
        ("dt", c_double),
        *((name, c_void_p) for name in ("K", "rdt", "speed")),
        *((name, c_void_p * 8) for name in ("s0", "s1")),
    )


class Behaviour:
    library = ctypes.CDLL(str(BUILD / "lib/libshale_mfront.so"))

    def __init__(self, stress, normal, hypothesis="Tridimensional"):
        self.entry = getattr(self.library, f"Shale_{hypothesis}")
        count = ctypes.c_ushort.in_dll(self.library, "Shale_nInternalStateVariables").value
        types = (c_int * count).in_dll(self.library, "Shale_InternalStateVariablesTypes")
        self.variables = np.zeros(sum(len(stress) if kind else 1 for kind in types))
        self.stress, self.strain = np.array(stress, float), np.zeros(len(stress))
        self.properties = np.array([*HAYNESVILLE_CONSTANTS, *normal], float)

    def step(self, strain, dt, request=4):
        """Returns K, and leaves the status, the message, rdt and the speed of sound in self."""
        before = [self.strain, self.stress, np.array([2500.0]), self.properties, self.variables]
        after = [self.strain + strain, *(array.copy() for array in before[1:])]
        tangent = np.full((len(strain), len(strain)), float(request))
        self.rdt, self.speed, message = np.ones(1), np.zeros(1), ctypes.create_string_buffer(512)
        data = _Data(
            ctypes.cast(message, c_char_p),
            dt,
            *map(address, (tangent, self.rdt, self.speed)),
            *((c_void_p * 8)(*map(address, state)) for state in (before, after)),
        )
        self.status, self.message = self.entry(byref(data)), message.value.decode()
        self.strain, self.stress, self.variables = after[0], after[1], after[4]
        return tangent
