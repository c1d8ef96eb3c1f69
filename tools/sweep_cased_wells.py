"""Runs a seeded sweep of synthetic cased wells with large strains, and counts how they end."""

import argparse
import collections
import csv
import math
import random
import re
import subprocess
import tempfile
from pathlib import Path

ROOT = Path(__file__).resolve().parents[1]
# Hole, pipe and wall thickness, in inches.
PROGRAMME = [(8.5, 7, 0.408), (12.25, 9.625, 0.545), (12.25, 10.75, 0.545), (17.5, 13.375, 0.514)]


def draw_well(chance: random.Random) -> dict[str, str]:
    def decades(low: float, high: float) -> float:
        return math.exp(chance.uniform(math.log(low), math.log(high)))

    hole, pipe, thickness = chance.choice(PROGRAMME)
    depth = chance.uniform(1200, 3200)
    vertical, pore = chance.uniform(1.95, 2.2), chance.uniform(1.1, 1.6)
    least = pore + chance.uniform(0.75, 0.95) * (vertical - pore)
    mud = pore + chance.uniform(0.4, 0.8) * (least - pore)
    left = pore + chance.uniform(0.02, 0.1)
    permeability, bulk = decades(1e-22, 1e-19), decades(0.15, 1)
    soft = {
        "Volume fraction": f"{chance.uniform(0.93, 0.998):.3f}",
        "Bulk modulus": f"{bulk:.3g} GPa",
        "Critical state slope": f"{chance.uniform(0.4, 0.8):.2f}",
        "Overconsolidation ratio": f"{chance.uniform(1, 1.6):.2f}",
        "Plastic compressibility": f"{decades(0.03, 0.2):.3g}",
        "Relaxation time": f"{decades(1, 100):.3g} days",
        "Creep coefficient": f"{decades(0.1, 2):.3g}",
        "Creep exponent": f"{chance.uniform(0.08, 0.25):.2f}",
    }
    return {f"Material/Soft layer/{key}": value for key, value in soft.items()} | {
        "Material/Hard layer/Bulk modulus": f"{bulk * decades(2, 6):.3g} GPa",
        "Material/Pores/Permeability along bedding": f"{permeability:.3g} m2",
        "Material/Pores/Permeability across bedding": f"{permeability / 3:.3g} m2",
        "Well/Diameter": f"{hole} in",
        "Well/True vertical depth": f"{depth:.0f} m",
        "Well/Inclination": f"{chance.choice([0, chance.uniform(5, 90)]):.0f} deg",
        "Well/Azimuth": f"{chance.uniform(0, 360):.0f} deg",
        "Well/Wall": chance.choice(["sealed", "sealed", "permeable"]),
        "Well/Mud pressure": f"0 s: {mud:.3f} sg, 30 days: {mud:.3f} sg, 1 year: {left:.3f} sg",
        "In situ stress/Vertical": f"{vertical:.3f} sg",
        "In situ stress/Maximum horizontal": f"{chance.uniform(least, vertical):.3f} sg",
        "In situ stress/Minimum horizontal": f"{least:.3f} sg",
        "In situ stress/Pore pressure": f"{pore:.3f} sg",
        "Casing/Outer diameter": f"{pipe} in",
        "Casing/Thickness": f"{thickness} in",
        "Casing/Offset": f"{chance.uniform(0, 0.8) * (hole - pipe) / 2:.3f} in",
    }


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--wells", type=int, default=50)
    parser.add_argument("--seed", type=int, default=1)
    parser.add_argument("--output", type=Path, help="a folder in which to keep the results")
    options, for_the_program = parser.parse_known_args()
    chance = random.Random(options.seed)
    wells = [draw_well(chance) for _ in range(options.wells)]
    with tempfile.TemporaryDirectory() as scratch:
        folder = options.output or Path(scratch)
        folder.mkdir(parents=True, exist_ok=True)
        with (folder / "wells.csv").open("w", newline="") as file:
            table = csv.DictWriter(file, list(wells[0]))
            table.writeheader()
            table.writerows(wells)
        command = [ROOT / "build/bin/dealii_app", ROOT / "prm/barrier.prm", "--output", folder]
        command += ["--set", f"Study/Table={(folder / 'wells.csv').resolve()}", *for_the_program]
        done = subprocess.run(command, stderr=subprocess.PIPE, text=True, check=False)
        for stop in re.findall("error: .*", done.stderr):
            print(stop)
        with (folder / "study.csv").open() as file:
            rows = list(csv.DictReader(file))
    counts = collections.Counter(row["ending"] for row in rows)
    for event in ("first_contact_s", "annulus_closed_s", "barrier_holds_from_s"):
        counts[event] = sum(bool(row[event]) for row in rows)
    for name, count in counts.items():
        print(f"{name}: {count} of {len(rows)}")


if __name__ == "__main__":
    main()
