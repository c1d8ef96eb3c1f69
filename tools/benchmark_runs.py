"""Benchmarks of whole runs, start-up included. Run it with the Python of build/venv.

opengeosys: prm/poroelastic_well.prm against OpenGeoSys, on one core and the same mesh and steps.
steps: the solves and the error of automatic steps in the paper's borehole.
cases: the times of the paper's study and of the real annulus.
With `--against`, the last two also run another build of dealii_app.
"""

import argparse
import os
import re
import subprocess
import sys
import tempfile
import time
from pathlib import Path
from xml.etree import ElementTree

import meshio
import numpy as np
from numpy.typing import NDArray

ROOT = Path(__file__).resolve().parents[1]
APP = ROOT / "build/bin/dealii_app"
AROUND, RADIAL, RADIUS, HALF_WIDTH = 32, 24, 0.1, 10.0
ITERATIVE = "<precon_type>ILUT</precon_type><error_tolerance>1e-10</error_tolerance>"
SOLVERS = {
    "SparseLU": "<solver_type>SparseLU</solver_type>",
    "SparseLU, scaled": "<solver_type>SparseLU</solver_type><scaling>true</scaling>",
    "BiCGSTAB with ILUT": f"<solver_type>BiCGSTAB</solver_type>{ITERATIVE}<scaling>true</scaling>",
}


def timed(*command: str | Path) -> tuple[float, str]:
    """The wall time and what was printed."""
    start = time.perf_counter()
    one_thread = os.environ | {"OMP_NUM_THREADS": "1", "OPENBLAS_NUM_THREADS": "1"}
    done = subprocess.run(command, check=True, capture_output=True, text=True, env=one_thread)
    return time.perf_counter() - start, done.stdout


def closures(folder: Path) -> NDArray[np.float64]:
    """The time, and the closures along x, along y, least and largest."""
    return np.loadtxt(folder / "closure.csv", delimiter=",", skiprows=1, usecols=range(5))


def write_meshes(folder: Path) -> None:
    """The built-in mesh of nine-node cells, with its wall and its rim."""
    count = 2 * AROUND
    ring, ray = np.divmod(np.arange((2 * RADIAL + 1) * count), count)
    x, y = np.cos(2 * np.pi * ray / count), np.sin(2 * np.pi * ray / count)
    r = RADIUS * (HALF_WIDTH / np.maximum(abs(x), abs(y)) / RADIUS) ** (ring / (2 * RADIAL))
    points = np.column_stack([r * x, r * y, 0 * r])
    nodes = [(0, 0), (2, 0), (2, 2), (0, 2), (1, 0), (2, 1), (1, 2), (0, 1), (1, 1)]
    cells = [
        [(i + a) * count + (j + b) % count for a, b in nodes]
        for i in range(0, 2 * RADIAL, 2)
        for j in range(0, count, 2)
    ]
    meshio.write_points_cells(folder / "rock.vtu", points, [("quad9", cells)])
    edges = [("line3", [[j, (j + 2) % count, j + 1] for j in range(0, count, 2)])]
    for name, first in (("wall", 0), ("rim", 2 * RADIAL * count)):
        ids = np.arange(first, first + count, dtype=np.uint64)
        meshio.write_points_cells(
            folder / f"{name}.vtu", points[ids], edges, {"bulk_node_ids": ids}
        )


def against_opengeosys(folder: Path) -> None:
    write_meshes(folder)
    program = Path(sys.executable).with_name("ogs")
    case = ROOT / "prm/poroelastic_well.prm"
    for name, solver in SOLVERS.items():
        project = (ROOT / "tools/opengeosys_well.prj").read_text().replace("SOLVER", solver)
        (folder / "well.prj").write_text(project)
        theirs = ours = np.inf
        for _ in range(3):
            theirs = min(
                theirs, timed(program, folder / "well.prj", "-o", folder, "-l", "error")[0]
            )
            ours = min(ours, timed(APP, case, "--output", folder)[0])
        arrays = ElementTree.parse(folder / "well_20.vtu").iter("DataArray")
        text = next(array.text for array in arrays if array.get("Name") == "displacement")
        moved = np.array(str(text).split(), float).reshape(-1, 2)
        gap = -2 * np.array([moved[0, 0], moved[AROUND // 2, 1]]) / closures(folder)[-1, 1:3] - 1
        print(
            f"{name}: {theirs:.2f} s against {ours:.2f} s, {theirs / ours:.1f} times; "
            f"the closures differ by {100 * abs(gap).max():.2f} %"
        )


def automatic_steps(programs: list[Path], folder: Path) -> None:
    case = [str(ROOT / "prm/borehole.prm"), "--output", str(folder), "--timing"]
    case += ["--set", "Bedding/Dip=45", "--set", "Time/Step=", "--set", "Output/Fields=no"]
    timed(APP, *case, "--set", "Time/Tolerance=1e-5")
    limit = closures(folder)
    for program in programs:
        seconds, printed = timed(program, *case)
        rows = closures(folder)
        errors = [
            100 * abs(np.interp(limit[:, 0], rows[:, 0], rows[:, k]) / limit[:, k] - 1).max()
            for k in (1, 4)
        ]
        solves = re.findall(r"nonlinear solves +(\d+)", printed) or ["uncounted"]
        print(
            f"{program}: {len(rows)} rows, {solves[0]} solves, {seconds:.1f} s; off by "
            f"{errors[0]:.2f} % along the axes, and {errors[1]:.2f} % in the largest closure"
        )


def cases(programs: list[Path], folder: Path) -> None:
    study = (ROOT / "prm/borehole.prm", "--output", folder)
    times = np.array([[timed(program, *study)[0] for program in programs] for _ in range(3)])
    for program, seconds in zip(programs, times.min(axis=0), strict=True):
        print(f"{program}: the paper's study, {seconds:.1f} s")
    seconds = timed(APP, ROOT / "prm/real_annulus.prm", "--output", folder / "annulus")[0]
    print(f"The real annulus: {seconds:.1f} s")


def main() -> None:
    parser = argparse.ArgumentParser(
        description=__doc__, formatter_class=argparse.RawTextHelpFormatter
    )
    parser.add_argument("benchmark", choices=["opengeosys", "steps", "cases"])
    parser.add_argument("--against", type=Path, action="append", default=[])
    options = parser.parse_args()
    with tempfile.TemporaryDirectory() as folder:
        if options.benchmark == "opengeosys":
            against_opengeosys(Path(folder))
        else:
            run = automatic_steps if options.benchmark == "steps" else cases
            run([APP, *options.against], Path(folder))


if __name__ == "__main__":
    main()
