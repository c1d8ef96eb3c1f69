"""Lasting creep in the lab."""

import re

import numpy as np
import pytest
from programs import PRM, REFERENCE, SHALE, block, elastic, lab, read_csv, run

DAY, YOUNG = 86400, 15e9
CREEP = {"Only layer/Creep coefficient": 0.8, "Only layer/Creep exponent": 0.2}
ROCK = elastic() + block("Material", CREEP)
LOAD = block("Stage 1", {"Duration": 0, "Differential stress": "15 MPa"})


def test_recovery_matches_its_laplace_transform(tmp_path):
    result, expected = (
        lab(PRM / "lab/recovery.prm", tmp_path),
        read_csv(REFERENCE / "lab_recovery.csv"),
    )
    rows = result.table("lab")
    assert not result.err
    for name in ("axial_strain", "lateral_strain"):
        found = np.interp(expected["time_s"], rows["time_s"], rows[name])
        assert np.abs(found - expected[name]).max() < 5e-3 * np.ptp(expected[name])


def test_creep_strain_has_columns_of_its_own(tmp_path):
    rows = lab(ROCK + LOAD + block("Stage 2", {"Duration": "100 days"}), tmp_path / "out").table(
        "lab"
    )
    rows = rows[rows["time_s"] > 10]
    crept = 15e6 / YOUNG * 0.8 * (rows["time_s"] / DAY) ** 0.2
    assert rows["only_layer_creep_strain_zz"] == pytest.approx(crept, rel=1e-3)
    assert rows["axial_strain"] == pytest.approx(15e6 / YOUNG + crept, rel=1e-3)
    assert rows["lateral_strain"] == pytest.approx(-0.25 * rows["axial_strain"])
    assert len(rows.dtype.names) == 10 + 6 + 6


def test_undrained_rock_creeps_only_in_shear_if_its_fluid_is_rigid(tmp_path):
    pores = {"Porosity": 0.01, "Fluid bulk modulus": "1000 GPa", "Fluid viscosity": "1 cP"}
    pores |= {f"Permeability {way} bedding": "1 nD" for way in ("along", "across")}
    text = ROCK + f"subsection Material\n{block('Pores', pores)}end\n" + LOAD
    text += block("Stage 2", {"Duration": "1 day"})
    last = lab(text, tmp_path / "out", {"Stage 1/Drainage": "undrained"}).table("lab")[-1]
    assert last["axial_strain"] == pytest.approx(15e6 / (3 * 6e9) * 1.8, rel=1e-3)
    assert last["pore_pressure_Pa"] == pytest.approx(5e6, rel=1e-3)


@pytest.mark.parametrize(("duration", "warns"), [(0.1, True), (1e11, False), (2e11, True)])
def test_warns_outside_the_range_of_the_chain(duration, warns, tmp_path):
    text = ROCK + block("Stage 1", {"Duration": duration, "Differential stress": "1 MPa"})
    assert ("1 s to 1e11 s" in lab(text, tmp_path / "out").err) == warns


def test_info_gives_the_modulus_after_a_day(tmp_path):
    (tmp_path / "rock.prm").write_text(ROCK)
    line = next(
        x for x in run(SHALE, "info", tmp_path / "rock.prm").stdout.splitlines() if "24 h" in x
    )
    assert float(line.split("=")[1].split()[0]) == pytest.approx(15 / 1.8, rel=1e-3)


def test_export_does_not_drop_it():
    material = PRM / "materials/haynesville_lasting.prm"
    deck = run(SHALE, "export", material).stdout
    constants = deck.split("UNSYMM\n")[1].split("*DEPVAR")[0].replace(",", " ").split()
    for key in ("Creep coefficient", "Creep exponent"):
        given = re.search(rf"{key} *= *([.\d]+)", material.read_text())[1]
        position = int(re.search(rf"(\d+): {key}", deck)[1])
        assert float(constants[position - 1]) == float(given)
