"""Each kind of failure is named, with when and where; so is rock that cannot creep or fail."""

import re

import numpy as np
import pytest
from programs import PRM, ROOT, app, elastic, read_csv
from wells import drucker_prager, frictional, kirsch, well

FAULTS = ROOT / "tests/faults/wells"
FINE = {"Mesh/Element": "quadratic", "Mesh/Half width": "10 m", "Mesh/Cells around": 48}


def report(result):
    return (result.folder / "report.html").read_text()


def test_heavy_mud_fractures_the_wall_and_is_told_in_field_units(tmp_path):
    result = app(FAULTS / "fracture.prm", tmp_path)
    for words in ("fractures in tension", "above the least in-situ stress"):
        assert words in result.err and words in report(result)
    assert "psi" in result.err and "ppg" in result.err and "MPa" not in result.err


def test_a_fracture_starts_when_and_where_kirsch_says(tmp_path):
    """The hoop stress on the y axis is 3 x 20 - 35 less the mud, so it is zero at 500 s."""
    rising = {
        "Well/Mud pressure": "0 s: 15 MPa, 1000 s: 35 MPa",
        "Time/End": 1000,
        "Time/Step": 130,
    }
    said = app(well(elastic(), (35, 30, 20)), tmp_path / "out", FINE | rising).err
    onset, angle = re.search(r"tension after (\S+) min, first at (\d+)°", said).groups()
    assert 60 * float(onset) == pytest.approx(500, rel=0.01) and angle == "90"
    excess = re.search(r"least in-situ stress, 20 MPa, after (\S+) min", said)[1]
    assert 60 * float(excess) == pytest.approx(250, rel=0.01)


def test_a_breakout_has_the_place_and_the_width_that_kirsch_gives(tmp_path):
    """It is so shallow that it hardly changes the stresses beside it."""
    result = app(well(frictional(13, 30), (45, 35, 25)), tmp_path / "out", FINE)
    angles = np.radians(np.arange(-90, 90, 0.1))
    yields = drucker_prager(kirsch(np.diag([25, 45, 35]), 0, angles), 13, 30) > 0
    place, width, depth = re.search(
        r"Breakout: .* first at (\d+)°.* to (\d+)°, and its depth to about (\S+) mm", result.out
    ).groups()
    assert place == "0" and float(width) == pytest.approx(0.1 * yields.sum(), rel=0.15)
    assert 0 < float(depth) < 30 and "the wall breaks out" in report(result)


def test_the_depth_of_a_plastic_ring_is_that_of_the_closed_form(tmp_path):
    """Frictionless rock of shear strength k yields out to a exp((P / k - 1) / 2)."""
    nearly_incompressible = {"Material/Only layer/Poisson ratio": 0.49, "Mesh/Cells radial": 80}
    text = well(frictional(10, 0), (30, 30, 30))
    said = app(text, tmp_path / "out", FINE | nearly_incompressible | {"Mesh/Cells around": 16}).out
    depth = re.search(r"to the whole wall, and its depth to about (\S+) mm", said)[1]
    assert float(depth) == pytest.approx(100 * np.expm1((30 * 3**0.5 / 20 - 1) / 2), rel=0.05)


def test_bedding_slip_is_named(tmp_path):
    result = app(PRM / "bedding_slip.prm", tmp_path)
    assert re.search(r"Bedding slip: it starts after \S+ min, first at \d+°", result.out)
    assert "the bedding slips" in report(result)


def test_a_collapse_is_marked_and_its_step_is_dropped(tmp_path):
    result = app(FAULTS / "collapse.prm", tmp_path, status=1)
    assert "collapsed" in result.err and "1 collapsed" in report(result)
    assert list(result.table("study")["completed"]) == [0, 1]
    for file in tmp_path.rglob("closure.csv"):
        assert read_csv(file)["closure_max_m"].max() < 8.5 * 0.0254


def test_rock_that_never_yields_is_told_of_its_pc(tmp_path):
    result = app(FAULTS / "no_creep.prm", tmp_path)
    for words in ("Nothing yields", "pc is 9323 psi", "is elastic and never fails"):
        assert words in result.out and words in report(result)
    assert (
        "Nothing can creep" in app(well(elastic(), (9, 9, 9)), tmp_path / "b", {"Time/End": 1}).out
    )


def test_a_stalled_run_gets_advice_that_works(tmp_path):
    said = app(FAULTS / "stall.prm", tmp_path, status=1).err
    assert "viscous law" not in said and "raise 'Well/Mud pressure' above 28.05 MPa" in said
    app(FAULTS / "stall.prm", tmp_path, {"Well/Mud pressure": "1.3 sg"})


def test_the_worked_case_breaks_its_hard_layer(tmp_path):
    result = app(PRM / "breakout.prm", tmp_path)
    assert "Breakout" in result.out and "never fails" not in result.out
