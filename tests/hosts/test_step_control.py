"""A host that follows the UMAT's advice stays within 1 % of the limit of small steps."""

import numpy as np
import pytest
from adapters import Umat
from host_cases import RICHER, export
from programs import PRM, block, lab

ROCKS = {
    name: f"include {PRM}/materials/{name}.prm\n"
    for name in ("haynesville", "eagle_ford", "barnett")
}
ROCKS["richer"] = RICHER
ROCKS["lasting"] = ROCKS["barnett"] + block(
    "Material/Soft layer", {"Creep coefficient": 3, "Creep exponent": 0.25}
)
ROCKS["perzyna"] = ROCKS["haynesville"] + block(
    "Material/Soft layer", {"Law": "perzyna cam-clay", "Overstress exponent": 2}
)
ROCKS["steady"] = ROCKS["barnett"] + "set Material/Soft layer/Relaxation time exponent = 0\n"


@pytest.mark.parametrize(("ramp", "hold"), [(60, 1e3), (1, 100), (3600, 1e7)])
@pytest.mark.parametrize("rock", ROCKS)
def test_a_creep_test(rock, ramp, hold, tmp_path):
    text = ROCKS[rock] + block("Sample", {"Initial stress": "10 MPa", "Bedding angle": 45})
    text += block("Stage 1", {"Duration": ramp, "Differential stress": "20 MPa"})
    text += block("Stage 2", {"Duration": hold}) + block("Time", {"Tolerance": 2e-4})
    rows = lab(text, tmp_path / "lab").table("lab")
    limit = np.interp([ramp, ramp + hold], rows["time_s"], rows["axial_strain"])

    def stress_at(time):
        return -np.array([10, 10, 10 + 20 * min(time / ramp, 1), 0, 0, 0])

    card = export(ROCKS[rock], tmp_path, "abaqus", "--stress-unit", "MPa", "--normal", "1,0,1")
    points, tries = Umat.from_card(card, stress_at(0)).follow(stress_at, [0, ramp, ramp + hold])
    assert [-point.strain[2] for point in points] == pytest.approx(limit, rel=0.01)
    assert tries < 300


def test_a_relaxation_by_lasting_creep(tmp_path):
    text = ROCKS["lasting"] + block("Sample", {"Initial stress": "1 MPa"})
    text += block("Stage 1", {"Duration": 0, "Axial strain": 1e-4, "Lateral strain": 0})
    rows = lab(text + block("Stage 2", {"Duration": 1e7}), tmp_path / "lab").table("lab")
    card = export(ROCKS["lasting"], tmp_path, "abaqus", "--normal", "0,0,1")
    point = Umat.from_card(card, [-1e6] * 3 + [0] * 3)
    point.step([0, 0, -1e-4, 0, 0, 0], 0)
    first, left, dt = -point.stress[2] - 1e6, 1e7, 1e7
    while left > 0:
        kept = point.stress.copy(), point.statev.copy()
        point.step(np.zeros(6), dt, pnewdt=1e36)
        if point.pnewdt < 1:
            point.stress, point.statev = kept
        else:
            left -= dt
        dt = min(dt * min(point.pnewdt, 1.5), left)
    assert -point.stress[2] == pytest.approx(rows["axial_stress_Pa"][-1], abs=0.01 * first)
