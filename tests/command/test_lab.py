"""`shale lab` and `shale info` against reference runs and closed forms."""

import re

import numpy as np
import pytest
from programs import (
    BUILD,
    HAYNESVILLE,
    PRM,
    REFERENCE,
    ROOT,
    SHALE,
    assert_columns_match,
    block,
    elastic,
    lab,
    read_csv,
    run,
)

TESTS = ["haynesville_v", "haynesville_45", "barnett_h", "eagle_ford_v", "eagle_ford_h"]
AUTOMATIC = {f"Stage {stage}/Steps": "" for stage in range(1, 5)}
FAULTS = ROOT / "tests/faults/wells"
STRAINS = ["axial_strain", "lateral_strain"]


def assert_curves_match(rows, limit, tolerance):
    """The rows, joined by straight lines, at the times of `limit`."""
    for name in STRAINS:
        joined = np.interp(limit["time_s"], rows["time_s"], rows[name])
        assert np.abs(joined - limit[name]).max() <= tolerance * np.ptp(limit[name]), name


@pytest.mark.parametrize("name", TESTS)
def test_equal_steps_match_the_reference(name, tmp_path):
    rows = lab(PRM / f"lab/{name}.prm", tmp_path).table("lab")
    assert_columns_match(rows, read_csv(REFERENCE / f"lab_{name}.csv"), 1e-6)
    assert "<svg" in (tmp_path / "report.html").read_text()


@pytest.mark.parametrize("name", TESTS)
def test_automatic_steps_match_the_small_step_limit(name, tmp_path):
    rows = lab(PRM / f"lab/{name}.prm", tmp_path, AUTOMATIC).table("lab")
    assert_curves_match(rows, read_csv(REFERENCE / f"lab_{name}_small_step_limit.csv"), 0.002)
    assert {60, 10860} <= set(rows["time_s"])


@pytest.mark.parametrize("hold", [300, 3e6, 1e9])
def test_automatic_steps_from_minutes_to_decades(hold, tmp_path):
    """The limit comes from equal steps within stages that double in length, extrapolated."""
    start = HAYNESVILLE + block("Sample", {"Initial stress": "18 MPa", "Bedding angle": 30})
    start += block("Stage 1", {"Duration": 0, "Differential stress": "20 MPa", "Steps": 1})
    rows = lab(start + block("Stage 2", {"Duration": hold}), tmp_path / "chosen").table("lab")
    lengths = np.diff([0, *hold * 2.0 ** np.arange(-round(np.log2(hold)), 1)])

    def with_steps(steps):
        stages = (
            block(f"Stage {i}", {"Duration": length, "Steps": steps})
            for i, length in enumerate(lengths, 2)
        )
        return lab(start + "".join(stages), tmp_path / "equal").table("lab")[1:]

    limit, coarse = with_steps(200)[::2], with_steps(100)
    for name in STRAINS:
        limit[name] += limit[name] - coarse[name]
    assert_curves_match(rows[1:], limit, 0.002)


def test_elastic_paths_under_each_kind_of_control(tmp_path):
    stages = [
        {"Confining pressure": "30 MPa"},
        {"Differential stress": "15 MPa"},
        {"Differential stress": 0},
        {"Axial strain": "0.3 %", "Lateral strain": "0.1 %"},
    ]
    text = "".join(
        block(f"Stage {i}", stage | {"Duration": 1, "Steps": 1})
        for i, stage in enumerate(stages, 1)
    )
    rows = lab(elastic() + text, tmp_path / "out").table("lab")  # E = 15 GPa, M = 18 GPa
    assert rows["axial_strain"] == pytest.approx([0, 1e-3, 2e-3, 1e-3, 3e-3])
    assert rows["lateral_strain"] == pytest.approx([0, 1e-3, 0.75e-3, 1e-3, 1e-3])
    assert (rows["axial_stress_Pa"][4], rows["confining_pressure_Pa"][4]) == pytest.approx(
        (66e6, 42e6)
    )


@pytest.mark.parametrize(("peak", "warned"), [("4 %", False), ("6 %", True)])
def test_a_large_strain_is_pointed_out_even_if_it_is_undone(peak, warned, tmp_path):
    text = elastic() + block("Stage 1", {"Duration": 1, "Axial strain": peak})
    text += block("Stage 2", {"Duration": 1, "Axial strain": 0})
    assert ("strains pass 5 %" in lab(text, tmp_path / "out").err) == warned


def test_strength_follows_jaeger(tmp_path):
    rows = lab(PRM / "lab/jaeger.prm", tmp_path).table("study")
    angle, mu, root = np.radians(rows[rows.dtype.names[0]]), np.tan(np.radians(20)), 3**0.5
    matrix = 2 * 15e6 * root + 10e6 * (root**2 - 1)
    drive = np.sin(2 * angle) - 2 * mu * np.cos(angle) ** 2
    expected = np.minimum(2 * (5e6 + mu * 10e6) / np.maximum(drive, 1e-9), matrix)
    assert 5 < np.sum(expected < matrix) < len(rows) - 5
    assert rows["differential_stress_Pa"] == pytest.approx(expected, rel=1e-5)


def test_an_overload_names_the_time_and_the_load_and_keeps_the_rows(tmp_path):
    ramp = {"Duration": 100, "Differential stress": "100 MPa", "Steps": 100}
    text = f"include {PRM}/materials/weak_bedding.prm\n" + block("Stage 1", ramp)
    result = lab(text, tmp_path / "out", status=1)  # the strength is 30 sqrt(3) = 51.96 MPa
    assert re.search(r"cannot carry", result.err) and re.search(r"5[12][.\d]* s", result.err)
    assert re.search(r"5[12][.\d]* MPa", result.err)
    assert 51e6 <= result.table("lab")["axial_stress_Pa"][-1] <= 30e6 * 3**0.5


def test_a_law_from_a_plugin(tmp_path):
    law = {"Law": "von mises", "Bulk modulus": "10 GPa", "Poisson ratio": 0.3}
    text = f"subsection Material\n{block('A layer', law | {'Yield stress': '40 MPa'})}end\n"
    text += block("Stage 1", {"Duration": 1, "Axial strain": "2 %"})
    plugin = ["--plugin", BUILD / "lib/libvon_mises_law.so"]
    rows = lab(text, tmp_path / "out", flags=plugin).table("lab")
    assert rows["axial_stress_Pa"][-1] == pytest.approx(40e6)


def test_info_prints_the_backus_average(tmp_path):
    layers = ""
    for i, (fraction, lame, shear) in enumerate([(0.1, 15, 20), (0.2, 20, 10), (0.7, 10, 15)]):
        values = {"Law": "elastic", "Volume fraction": fraction}
        values["Bulk modulus"] = f"{lame + 2 * shear / 3} GPa"
        layers += block(f"Number {i} layer", values | {"Poisson ratio": lame / 2 / (lame + shear)})
    (tmp_path / "stack.prm").write_text(f"subsection Material\n{layers}end\n")
    printed = run(SHALE, "info", tmp_path / "stack.prm").stdout
    c11, c33, c13, c44, c66 = 41.0981308, 41.1214953, 12.4299065, 13.9534884, 14.5
    expected = {"C11": c11, "C33": c33, "C13": c13, "C44": c44, "C66": c66}
    expected |= {"epsilon": (c11 - c33) / 2 / c33, "gamma": (c66 - c44) / 2 / c44}
    expected["delta"] = ((c13 + c44) ** 2 - (c33 - c44) ** 2) / (2 * c33 * (c33 - c44))
    for name, value in expected.items():
        found = re.search(name + r"\b[^-\d]*(-?[\d.]+(e-?\d+)?)", printed).group(1)
        assert float(found) == pytest.approx(value, rel=1e-4), name


def test_a_material_key_outside_the_material_is_refused(tmp_path):
    (tmp_path / "stray.prm").write_text(HAYNESVILLE + "set Relaxation time = 1 h\n")
    for command in ("info", "export"):
        assert "stray.prm:2" in run(SHALE, command, tmp_path / "stray.prm", status=2).stderr


def test_an_impossible_strength_is_put_down_to_the_elastic_layer(tmp_path):
    assert "never fails" in lab(FAULTS / "no_strength.prm", tmp_path).err
    assert "never fails" in (tmp_path / "report.html").read_text()


def test_stiff_creep_takes_a_few_thousand_steps_and_stays_accurate(tmp_path):
    rows = lab(FAULTS / "many_steps.prm", tmp_path / "chosen").table("lab")
    fine, coarse = (
        lab(FAULTS / "many_steps.prm", tmp_path / "equal", {"Stage 3/Steps": steps}).table("lab")
        for steps in (40000, 20000)
    )
    fine, coarse = fine[-40001::2], coarse[-20001:]
    assert len(rows) < 6000
    for name in ("axial_stress_Pa", "lateral_strain"):
        limit = 2 * fine[name] - coarse[name]
        joined = np.interp(fine["time_s"], rows["time_s"], rows[name])
        assert joined == pytest.approx(limit, abs=0.002 * np.ptp(limit))


@pytest.mark.parametrize(("typed", "hours"), [("2d6h", 54), ("1 h 30 min", 1.5), ("2.0D+1 h", 20)])
def test_compound_durations(typed, hours, tmp_path):
    text = elastic() + block("Stage 1", {"Duration": typed, "Confining pressure": "1 MPa"})
    assert lab(text, tmp_path / "out").table("lab")["time_s"][-1] == pytest.approx(3600 * hours)


def test_a_young_modulus_stands_for_the_bulk_modulus(tmp_path):
    squeeze = block("Stage 1", {"Duration": 1, "Differential stress": "12 MPa"})
    text = elastic().replace("Bulk", "Young") + squeeze
    assert lab(text, tmp_path / "out").table("lab")["axial_strain"][-1] == pytest.approx(1.2e-3)
    both = text + "set Material/Only layer/Bulk modulus = 5 GPa\n"
    assert "Young modulus" in lab(both, tmp_path / "out", status=2).err
