"""`shale fit` on synthetic data."""

import re

import pytest
from programs import HAYNESVILLE, PRM, SHALE, block, fit, lab, run

TRUTH = {
    "Preconsolidation pressure": 12,
    "Plastic compressibility": 0.002,
    "Relaxation time": 150,
    "Relaxation time exponent": 2000,
    "Critical state slope": 1.1,
}


def estimate(printed, name):
    return map(float, re.search(name + r" = (\S+) \+- (\S+)", printed).groups())


def test_recovers_known_parameters_from_a_poor_start(tmp_path):
    result = fit(PRM / "fit/synthetic.prm", tmp_path / "first")
    for name, truth in TRUTH.items():
        value, error = estimate(result.out, name)
        assert abs(value - truth) < 2 * error < 0.1 * truth, name
    run(SHALE, "info", result.folder / "material.prm")
    assert "orrelation" in (result.folder / "report.html").read_text()
    again = fit(PRM / "fit/synthetic.prm", tmp_path / "second").folder
    assert (again / "material.prm").read_text() == (result.folder / "material.prm").read_text()


def test_says_what_is_undetermined_and_what_sits_on_a_bound(tmp_path):
    """The load stays below yield, so the data say nothing of creep."""
    load = {"Duration": 100, "Confining pressure": "5 MPa", "Steps": 20}
    lab(HAYNESVILLE + block("Stage 1", load), tmp_path / "test")
    search = {
        "Free": "Soft layer/Bulk modulus, Soft layer/Relaxation time",
        "Lower bounds/Soft layer/Bulk modulus": "7 GPa",
    }
    text = HAYNESVILLE + block("Fit", search)
    text += block("Test 1", {"Protocol": "test.prm", "Data": "test/lab.csv"})
    printed = fit(text, tmp_path / "out", {"Material/Soft layer/Bulk modulus": "9 GPa"}).out
    assert re.search(r"not determine.*Relaxation time|Relaxation time.*not determine", printed)
    assert re.search(r"Bulk modulus.*lower bound", printed)


def test_trials_that_fail_do_not_end_the_fit(tmp_path):
    text = f"include {PRM}/materials/weak_bedding.prm\n"
    hardening = {"Hardening modulus": "2 GPa", "Residual cohesion": "20 MPa"}
    text += f"subsection Material\n{block('Matrix layer', hardening)}end\n"
    load = {"Duration": 100, "Differential stress": "65 MPa", "Steps": 20}
    lab(text + block("Stage 1", load), tmp_path / "test")
    text += block("Fit", {"Free": "Matrix layer/Friction angle"})
    text += block("Test 1", {"Protocol": "test.prm", "Data": "test/lab.csv"})
    printed = fit(text, tmp_path / "out", {"Material/Matrix layer/Friction angle": 21}).out
    assert next(estimate(printed, "Friction angle")) == pytest.approx(30, rel=1e-3)
