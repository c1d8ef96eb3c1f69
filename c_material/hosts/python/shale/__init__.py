"""Creep of layered rock.

Tensors are six values in the order xx, yy, zz, yz, xz, xy, with engineering shear strains.
Tension is positive. ``tangent[point, i, j]`` is d stress[i] / d strain[j], and is not symmetric.
"""

from ._library import ConvergenceError, FormatError, InputError, ShaleError, version
from ._material import Material
from ._state import State

__version__ = version()
__all__ = ["ConvergenceError", "FormatError", "InputError", "Material", "ShaleError", "State"]
