"""The paper's borehole in scikit-fem. Prints time and closure as CSV.

pip install scikit-fem
python borehole.py --dip 45 --minutes 3
"""

import argparse
from collections.abc import Iterator
from typing import Any

import numpy as np
import shale
import skfem
from numpy.typing import NDArray

Array = NDArray[np.float64]

RADIUS, HALF_WIDTH, AROUND, RADIAL = 0.1, 1.0, 72, 27
IN_SITU = np.array([-18e6, -18e6, -18e6, 0, 0, 0])
IN_PLANE = [0, 1, 5]  # xx, yy and xy among the library's six components
STEP = 6.0


def make_mesh() -> Any:
    """Rings of nodes that grow from the wall to a square."""
    angle = 2 * np.pi * np.arange(AROUND) / AROUND
    rays = np.array([np.cos(angle), np.sin(angle)])
    reach = HALF_WIDTH / np.abs(rays).max(axis=0)
    radii = RADIUS * (reach / RADIUS) ** np.linspace(0, 1, RADIAL + 1)[:, None]
    node = np.arange(radii.size).reshape(radii.shape)
    beside = np.roll(node, -1, axis=1)
    cells = np.array([node[:-1], node[1:], beside[1:], beside[:-1]]).reshape(4, -1)
    return skfem.MeshQuad((rays[:, None] * radii).reshape(2, -1), cells)


def strain(field: Any) -> Array:
    gradient = field.grad
    return np.array([gradient[0, 0], gradient[1, 1], gradient[0, 1] + gradient[1, 0]])


def virtual_work(test: Any, given: Any) -> Any:
    return np.einsum("icq,cqi->cq", strain(test), given.stress)


def stiffness(trial: Any, test: Any, given: Any) -> Any:
    return np.einsum("icq,cqij,jcq->cq", strain(test), given.tangent, strain(trial))


def closures(dip: float, steps: int) -> Iterator[tuple[float, float, float]]:
    basis = skfem.Basis(make_mesh(), skfem.ElementVector(skfem.ElementQuad1()), intorder=3)
    fixed, points = basis.nodal_dofs[:, -AROUND:].ravel(), basis.dx.shape
    free = np.setdiff1d(np.arange(basis.N), fixed)
    state = shale.State(shale.Material.preset("haynesville"), basis.dx.size)
    state.initialize(IN_SITU, [np.sin(dip), np.cos(dip), 0])
    total, increment = np.zeros(basis.N), np.zeros(basis.N)
    strains = np.zeros((len(state), 6))
    for step in range(steps + 1):  # step 0 takes no time: it is the instant response to drilling
        increment *= step > 1  # the last step of creep is a good first guess
        for _ in range(20):
            strains[:, IN_PLANE] = strain(basis.interpolate(increment)).reshape(3, -1).T
            stress, tangent = state.update(strains, STEP if step else 0)
            forces = skfem.LinearForm(virtual_work).assemble(
                basis, stress=stress[:, IN_PLANE].reshape(*points, 3)
            )
            if np.linalg.norm(forces[free]) < 1e-10 * abs(IN_SITU[0]) * RADIUS:
                break
            matrix = skfem.BilinearForm(stiffness).assemble(
                basis, tangent=tangent[:, IN_PLANE][:, :, IN_PLANE].reshape(*points, 3, 3)
            )
            increment -= skfem.solve(*skfem.condense(matrix, forces, D=fixed))
        else:
            raise RuntimeError(f"Newton's method did not converge in step {step}")
        state.commit()
        total += increment
        x, y = total[basis.nodal_dofs]
        yield step * STEP, x[AROUND // 2] - x[0], y[3 * AROUND // 4] - y[AROUND // 4]


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description="The paper's borehole in scikit-fem.")
    parser.add_argument("--dip", type=float, default=45, help="of the bedding, in degrees")
    parser.add_argument("--minutes", type=float, default=30, help="of creep")
    options = parser.parse_args()
    print("time_s,closure_x_m,closure_y_m")
    for row in closures(np.radians(options.dip), round(60 * options.minutes / STEP)):
        print(*row, sep=",", flush=True)
