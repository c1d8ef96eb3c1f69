"""Wall stresses, locking, the warnings about a run's accuracy, and --check."""

import re

import numpy as np
import pytest
from programs import PRM, ROOT, app, block, elastic
from wells import RADIUS, SHEAR, well

FAULTS = ROOT / "tests/faults/wells"
ELEMENTS = ["automatic", "b-bar", "quadratic"]
PAPER = {"Bedding/Dip": 45, "Time/Step": "", "Output/Fields": "no"}


def last_wall(result):
    wall = result.table("wall")
    return wall[wall["time_s"] == wall["time_s"][-1]]


@pytest.mark.parametrize("element", ELEMENTS)
def test_a_free_plastic_wall_carries_its_strength(element, tmp_path):
    """In plane strain, von Mises rock flows at a hoop stress of 2 / sqrt(3) times q = 16 MPa."""
    result = app(FAULTS / "locking_plastic.prm", tmp_path, {"Mesh/Element": element})
    wall, strength = last_wall(result), 32e6 / 3**0.5
    assert wall["effective_radial_stress_Pa"] == pytest.approx(0, abs=1e-4 * strength)
    assert wall["effective_hoop_stress_Pa"] == pytest.approx(strength, rel=0.01)
    assert ("b-bar" in result.err) == (element == "automatic")


@pytest.mark.parametrize("element", ELEMENTS)
def test_a_nearly_incompressible_wall_has_kirschs_stresses(element, tmp_path):
    result = app(FAULTS / "locking_elastic.prm", tmp_path, {"Mesh/Element": element})
    wall = last_wall(result)
    wave = 20e6 * np.cos(2 * np.radians(wall["angle_deg"]))
    assert wall["effective_hoop_stress_Pa"] == pytest.approx(50e6 + wave, abs=0.03 * 70e6)
    assert wall["effective_axial_stress_Pa"] == pytest.approx(30e6 + 0.495 * wave, abs=0.03 * 70e6)
    assert ("b-bar" in result.err) == (element == "automatic")


@pytest.mark.parametrize("length", [{}, {"Mesh/Length": 0.2, "Mesh/Cells along": 1}])
def test_b_bar_cells_do_not_lock(length, tmp_path):
    """Linear cells close by a tenth of this."""
    poisson, bulk = 0.4999, 3e13
    shear = 1.5 * bulk * (1 - 2 * poisson) / (1 + poisson)
    cells = {"Mesh/Element": "b-bar", "Mesh/Half width": "200 m", "Mesh/Cells radial": 54} | length
    text = well(elastic(f"{bulk} Pa", poisson), (30, 30, 30))
    rows = app(text, tmp_path / "out", cells | {"Solver/Linear solver": "direct"}).table("closure")
    assert rows["closure_x_m"] == pytest.approx(30e6 * RADIUS / shear, rel=0.01)


def test_yield_at_the_rim_names_the_cure(tmp_path):
    assert "Half width" in app(FAULTS / "rim_too_near.prm", tmp_path).err
    far = {"Mesh/Half width": "30 m", "Mesh/Cells radial": 28}
    assert "Half width" not in app(FAULTS / "rim_too_near.prm", tmp_path, far).err


def test_coarse_fixed_steps_are_pointed_out(tmp_path):
    small = PAPER | {"Mesh/Cells around": 24, "Mesh/Cells radial": 9}
    assert "Time/Step" in app(PRM / "borehole.prm", tmp_path, small | {"Time/Step": "10 min"}).err
    assert "Time/Step" not in app(PRM / "borehole.prm", tmp_path, small | {"Time/Step": 6}).err


def test_softening_that_localises_is_pointed_out(tmp_path):
    assert "localises" in app(PRM / "borehole.prm", tmp_path, PAPER).err
    assert not app(PRM / "borehole.prm", tmp_path, PAPER | {"Well/Mud pressure": "8 MPa"}).err


@pytest.mark.parametrize("element", ["linear", "quadratic"])
@pytest.mark.parametrize(("around", "half_width"), [(32, 1), (72, 2), (24, 10)])
def test_the_checks_estimate_brackets_the_true_error(around, half_width, element, tmp_path):
    mesh = {"Cells around": around, "Half width": half_width, "Element": element}
    text = well(elastic(), (30, 30, 30)) + block("Mesh", mesh | {"Cells radial": around // 2})
    result = app(text, tmp_path / "out", flags=["--check"])
    found = re.search(r"Closure along x: (\S+) mm; estimated error (\S+) mm", result.out)
    error = abs(1e3 * result.table("closure")["closure_x_m"][0] - 1e3 * 30e6 * RADIUS / SHEAR)
    assert 0.9 * error < float(found[2]) < 3 * error
    assert f"estimated error {found[2]} mm" in (result.folder / "report.html").read_text()


def test_the_check_says_that_the_papers_case_has_not_converged(tmp_path):
    coarse = PAPER | {"Mesh/Cells around": 48, "Mesh/Cells radial": 18, "Time/Tolerance": 0.02}
    result = app(PRM / "borehole.prm", tmp_path, coarse, flags=["--check"])
    assert re.search("Largest closure: .*not converged.*localises", result.out)
    assert "have not converged" in (tmp_path / "report.html").read_text()
