"""Writes prm/fit/synthetic_data.csv. Run from the project's root, after a build."""

import subprocess
import tempfile
from pathlib import Path

import numpy as np

TRUTH = {
    "Preconsolidation pressure": "12 MPa",
    "Plastic compressibility": "0.002",
    "Relaxation time": "150 s",
    "Relaxation time exponent": "2000",
    "Critical state slope": "1.1",
}
NOISE = 5.0  # microstrain


def main() -> None:
    folder = Path("prm/fit").resolve()
    lines = [f"include {folder}/synthetic_protocol.prm", "set Time/Tolerance = 2e-5"]
    lines += [f"set Material/Soft layer/{key} = {value}" for key, value in TRUTH.items()]
    with tempfile.TemporaryDirectory() as scratch:
        Path(scratch, "truth.prm").write_text("\n".join(lines))
        subprocess.run(
            ["build/bin/shale", "lab", f"{scratch}/truth.prm", "--output", scratch], check=True
        )
        exact = np.loadtxt(f"{scratch}/lab.csv", delimiter=",", skiprows=1)
    times = np.arange(30.0, exact[-1, 0] + 1, 30.0)
    random = np.random.default_rng(1)
    strains = [
        1e6 * np.interp(times, exact[:, 0], exact[:, column]) + random.normal(0, NOISE, len(times))
        for column in (1, 2)
    ]
    header = (
        "# Synthetic data, not measured: a simulation plus Gaussian noise of "
        f"{NOISE:g} microstrain.\n"
        "Time (s),Axial strain (microstrain),Radial strain (microstrain)"
    )
    rows = np.column_stack([times, *strains])
    np.savetxt(folder / "synthetic_data.csv", rows, "%.0f,%.1f,%.1f", header=header, comments="")


if __name__ == "__main__":
    main()
