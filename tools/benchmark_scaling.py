"""Runs the large cases at a tenth of their size, at full size, and on two ranks.

Usage: python3 tools/benchmark_scaling.py [path of dealii_app [case ...]]
"""

import re
import subprocess
import sys
import tempfile
from dataclasses import dataclass
from pathlib import Path

ROOT = Path(__file__).resolve().parents[1]
TENTHS = {
    "large_2d": {"Cells around": 92, "Cells radial": 35, "Refinements": 2},
    "large_3d": {"Cells around": 22, "Cells radial": 10, "Cells along": 5, "Refinements": 1},
    "coupled_2d": {"Cells around": 50, "Cells radial": 28, "Refinements": 1},
}


@dataclass
class Run:
    unknowns: float
    seconds: float
    seconds_a_step: float
    gigabytes: float


def measure(program: str, case: str, ranks: int, mesh: dict[str, int]) -> Run:
    command = ["mpirun", "-np", str(ranks)] if ranks > 1 else []
    command += [program, str(ROOT / f"prm/benchmarks/{case}.prm"), "--timing"]
    for key, value in mesh.items():
        command += ["--set", f"Mesh/{key}={value}"]
    with tempfile.TemporaryDirectory() as folder:
        printed = subprocess.check_output([*command, "--output", folder], text=True)

    def number(pattern: str) -> float:
        return float(re.findall(pattern, printed)[0])

    total, setup = number(r"total +([\d.]+)"), number(r"set-up +1 +([\d.]+)")
    steps = number(r"(\d+) steps") + 1  # drilling is a step too
    run = Run(
        number(r"(\d+) unknowns"), total, (total - setup) / steps, number(r"([\d.]+) GB in all")
    )
    print(
        f"| {case} | {run.unknowns:,.0f} | {ranks} | {run.seconds:.1f} "
        f"| {run.seconds_a_step:.2f} | {run.gigabytes:.2f} |",
        flush=True,
    )
    return run


def main() -> None:
    program = sys.argv[1] if len(sys.argv) > 1 else str(ROOT / "build/bin/dealii_app")
    print("| Case | Unknowns | Ranks | Seconds | Seconds a step | GB |\n|---|---|---|---|---|---|")
    verdicts = []
    for case in sys.argv[2:] or TENTHS:
        small, large = measure(program, case, 1, TENTHS[case]), measure(program, case, 1, {})
        shared = measure(program, case, 2, {})
        verdicts.append(
            f"{case}: {large.unknowns / small.unknowns:.1f} times the unknowns take "
            f"{large.seconds_a_step / small.seconds_a_step:.1f} times the time a step and "
            f"{large.gigabytes / small.gigabytes:.1f} times the memory; "
            f"two ranks are {large.seconds / shared.seconds:.2f} times faster."
        )
    print("", *verdicts, sep="\n")


if __name__ == "__main__":
    main()
