"""The mud window against Kirsch's stresses, with Drucker-Prager's and Coulomb's strength."""

import numpy as np
import pytest
from programs import PRM, app, block, elastic, read_csv
from wells import RADIUS, SHEAR, drucker_prager, frictional, in_well_axes, kirsch, well

STRESSES, PORE, COHESION, FRICTION, TENSILE = (60, 55, 45), 25, 6, 25, 2  # MPa and degrees
ANGLES = np.radians(np.arange(0, 180, 0.25))
WINDOW = well(frictional(COHESION, FRICTION), STRESSES) + (
    f"set In situ stress/Pore pressure = {PORE} MPa\n"
    "set In situ stress/Maximum horizontal azimuth = 110\n"
    "set Well/Azimuth = 40\n"
    f"set Mud window/Tensile strength = {TENSILE} MPa\n"
)


def exact_window(inclination, width=0):
    far_field = in_well_axes(np.subtract(STRESSES, PORE), inclination, 40, 110)
    muds = np.arange(0, 70, 0.02)
    walls = kirsch(far_field, muds[:, None], ANGLES)
    widths = 0.25 * np.sum(drucker_prager(walls, COHESION, FRICTION) > 0, axis=1)
    _, hoop, axial, shear = walls
    least = ((hoop + axial) / 2 - np.hypot((hoop - axial) / 2, shear)).min(axis=1)
    return 1e6 * (PORE + muds[np.argmax(widths <= width)]), 1e6 * (
        PORE + muds[least > -TENSILE][-1]
    )


@pytest.mark.parametrize("ranks", [1, 2])
def test_a_study_of_inclinations_matches_kirsch(ranks, tmp_path):
    study = {"Study/Vary": "Well/Inclination", "Study/Values": "0, 30, 60, 90"}
    result = app(WINDOW, tmp_path / "out", study | {"Well/True vertical depth": 2500}, ranks)
    for inclination, row in zip((0, 30, 60, 90), result.table("study"), strict=True):
        found = row["collapse_pressure_Pa"], row["fracture_pressure_Pa"]
        assert found == pytest.approx(exact_window(inclination), abs=0.01 * 60e6)
        assert row["least_stress_Pa"] == 45e6
    assert "Mud weight (sg)" in (result.folder / "report.html").read_text()
    assert "45 MPa (1.835 sg)" in result.out


@pytest.mark.parametrize("width", [30, 60, 90])
def test_an_allowed_breakout_lowers_the_collapse_pressure(width, tmp_path):
    allowed = {"Mud window/Allowed breakout width": width, "Well/Inclination": 0}
    rows = app(WINDOW, tmp_path / "out", allowed).table("mud_window")
    assert rows["collapse_pressure_Pa"] == pytest.approx(exact_window(0, width)[0], abs=0.01 * 60e6)


@pytest.mark.parametrize("pipe", ["", block("Casing", {"Gap": "0.05 mm", "Thickness": "1 cm"})])
def test_an_allowed_closure_bounds_the_open_hole_in_elastic_rock(pipe, tmp_path):
    text = well(elastic(), (30, 30, 30)) + block("Mud window", {"Allowed closure": "0.2 mm"}) + pipe
    rows = app(text, tmp_path / "out").table("mud_window")
    assert rows["collapse_pressure_Pa"] == pytest.approx(30e6 - 2e-4 * SHEAR / RADIUS, rel=0.005)
    assert rows["fracture_pressure_Pa"] == pytest.approx(60e6, rel=0.005)


def test_weak_bedding_sets_the_collapse_pressure_as_coulomb_says(tmp_path):
    text = well(f"include {PRM}/materials/weak_bedding.prm\n", (20, 20, 20)) + block(
        "Mud window", {}
    )
    onset = 20e6 - (5e6 * np.cos(np.radians(20)) + 20e6 * np.sin(np.radians(20)))
    rows = app(text, tmp_path / "out").table("mud_window")
    assert rows["collapse_pressure_Pa"] == pytest.approx(onset, abs=0.01 * 20e6)


def test_creep_narrows_the_window_and_a_plain_run_confirms_it(tmp_path):
    rock = f"include {PRM}/materials/soft_shale.prm\n"
    text = well(rock, (20, 20, 20)) + block("Mud window", {"Allowed closure": "3 mm"})
    times = {"Time/End": "1 year", "Output/Times": "30 days"}
    rows = app(text, tmp_path / "window", times).table("mud_window")
    assert list(rows["time_s"]) == [0, 30 * 86400, 365.25 * 86400]
    assert np.all(np.diff(rows["collapse_pressure_Pa"]) > 0)
    for time, pressure in rows[["time_s", "collapse_pressure_Pa"]]:
        run = {"Time/End": time, "Well/Mud pressure": f"{pressure} Pa"}
        app(text, tmp_path / "run", run)
        closure = read_csv(tmp_path / "run/closure.csv")["closure_max_m"][-1]
        assert closure == pytest.approx(3e-3, rel=0.02)


def test_an_old_window_does_not_outlive_its_input(tmp_path):
    text = well(elastic(), (30, 30, 30))
    assert len(app(text + block("Mud window", {}), tmp_path / "out").table("mud_window")) == 1
    assert not (app(text, tmp_path / "out").folder / "mud_window.csv").exists()


def test_the_resolved_input_asks_for_the_window_alone(tmp_path):
    first = app(WINDOW, tmp_path / "a")
    again = app(first.folder / "parameters.prm", tmp_path / "b")
    assert again.table("mud_window") == first.table("mud_window") and "After" not in again.out


def test_no_pressure_holds_a_wall_that_yields_under_all(tmp_path):
    """Whatever the mud, the axial stress is 20 MPa above the mean in the plane, and 2 c is 10."""
    text = well(frictional(5, 0), (20, 40, 20)) + block("Mud window", {})
    result = app(
        text,
        tmp_path / "out",
        {"Mesh/Cells around": 8, "Material/Only layer/Hardening modulus": "1 GPa"},
    )
    assert np.isnan(result.table("mud_window")["collapse_pressure_Pa"]).all()
