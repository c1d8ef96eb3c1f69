"""Pore pressure in `shale lab`, `shale fit` and `shale info`."""

import re

import numpy as np
import poroelastic as rock
import pytest
from programs import (
    PRM,
    REFERENCE,
    SHALE,
    assert_columns_match,
    block,
    elastic,
    fit,
    lab,
    read_csv,
    run,
)

SAMPLE = block("Sample", {"Initial stress": "10 MPa", "Initial pore pressure": "2 MPa"})
YOUNG = 2 * rock.SHEAR * (1 + rock.UNDRAINED_POISSON)


def stages(*contents):
    return "".join(
        block(f"Stage {i}", {"Duration": 100} | keys) for i, keys in enumerate(contents, 1)
    )


def test_the_undrained_reference_run(tmp_path):
    rows = lab(PRM / "lab/undrained.prm", tmp_path).table("lab")
    assert_columns_match(rows, read_csv(REFERENCE / "lab_undrained.csv"), 1e-6)
    assert rows.dtype.names[-1] == "pore_pressure_Pa"


def test_drainage_holds_until_a_stage_changes_it(tmp_path):
    test = stages(
        {"Drainage": "undrained", "Confining pressure": "13 MPa"},
        {"Confining pressure": "16 MPa"},
        {"Drainage": "drained"},
        {"Back pressure": "5 MPa"},
    )
    rows = lab(rock.porous() + SAMPLE + test, tmp_path / "out").table("lab")
    ends = rows[np.isin(rows["time_s"], [100, 200, 300, 400])]
    excess = np.array([3e6 * rock.SKEMPTON, 6e6 * rock.SKEMPTON, 0, 3e6])
    assert ends["pore_pressure_Pa"] == pytest.approx(2e6 + excess)
    felt = np.array([3e6, 6e6, 6e6, 6e6]) - rock.BIOT * excess
    assert ends["axial_strain"] == pytest.approx(felt / 3 / rock.BULK)


def test_rock_without_pores_feels_the_stress_less_the_back_pressure(tmp_path):
    rows = lab(elastic() + SAMPLE + stages({"Back pressure": "5 MPa"}), tmp_path / "out").table(
        "lab"
    )
    assert rows["axial_strain"][-1] == pytest.approx(-3e6 / 3 / rock.BULK)
    assert rows["axial_stress_Pa"] == pytest.approx(10e6)


def test_suction_is_warned_of(tmp_path):
    test = stages({"Drainage": "undrained", "Confining pressure": "1 MPa"})
    assert "below zero" in lab(rock.porous() + SAMPLE + test, tmp_path / "out").err


@pytest.mark.parametrize(
    ("material", "stage", "words"),
    [
        (elastic(), {"Drainage": "undrained"}, "needs 'subsection Pores'"),
        (rock.porous(), {"Drainage": "undrained", "Back pressure": "1 MPa"}, "no back pressure"),
        (rock.porous(Porosity=15), {}, "write % after a percentage"),
        (rock.porous(Porosity=0), {}, "outside the allowed range"),
        (rock.porous(Permeability_along_bedding="-1 nD"), {}, "outside the allowed range"),
        (rock.porous(Permeability_along_bedding=0.01), {}, "write '0.01 mD'"),
        (rock.porous(Fluid_viscosity=1), {}, "write '1 cP'"),
        (rock.porous(Fluid_viscosity="1 MPa s"), {}, "ambiguous"),
        (rock.porous(Fluid_bulk_modulus=""), {}, "'Fluid bulk modulus' is missing"),
        (rock.porous(Grain_bulk_modulus="9 GPa"), {}, "must exceed the bulk modulus"),
        (rock.porous(Grain_bulk_modulus="11 GPa", Fluid_bulk_modulus="99 GPa"), {}, "too low"),
    ],
    ids=range(11),
)
def test_mistakes_are_named(material, stage, words, tmp_path):
    assert words in lab(material + stages(stage), tmp_path / "out", status=2).err


@pytest.mark.parametrize(
    ("permeability", "viscosity"),
    [("1e-18 m2", "1 cP"), ("1.01325 uD", "0.001 Pa s"), ("1013.25 nanodarcy", "1 mPa·s")],
)
def test_info_gives_the_textbook_constants(permeability, viscosity, tmp_path):
    file = tmp_path / "rock.prm"
    file.write_text(rock.porous(Permeability_along_bedding=permeability, Fluid_viscosity=viscosity))
    printed = run(SHALE, "info", file).stdout.split("Biot's coefficients")[1]
    moduli = rock.UNDRAINED_BULK + rock.SHEAR * np.array([4, 4, -2]) / 3
    expected = [rock.BIOT, rock.BIOT, rock.MODULUS / 1e9, *[rock.SKEMPTON] * 3, *moduli / 1e9]
    expected += [YOUNG / 1e9, YOUNG / 1e9, rock.DIFFUSIVITY, rock.DIFFUSIVITY]
    assert list(map(float, re.findall(r"= (\S+)", printed))) == pytest.approx(expected, rel=1e-5)


@pytest.mark.parametrize("consolidated", [False, True])
@pytest.mark.parametrize(
    ("heading", "unit", "zero"),
    [("Pore pressure (kPa)", 1e3, 2e6), ("u [MPa]", 1e6, 2e6), ("Δu (psi)", 6894.757, 0)],
)
def test_a_fit_without_times_finds_the_fluid_and_the_skeleton(
    heading, unit, zero, consolidated, tmp_path
):
    shear = {"Drainage": "undrained", "Axial strain": 0.002}
    protocol = stages(shear)
    if consolidated:
        protocol = stages({"Confining pressure": "25 MPa"}, shear) + "set Output/From stage = 2\n"
    (tmp_path / "test.prm").write_text(SAMPLE + protocol)
    lines = [f"Axial strain (%),q (MPa),{heading}"]
    for strain in np.linspace(0, 0.001, 12):
        pressure = zero + rock.SKEMPTON * YOUNG * strain / 3
        lines.append(f"{100 * strain},{YOUNG * strain / 1e6},{pressure / unit}")
    (tmp_path / "data.csv").write_text("\n".join(lines))
    keys = {"Fit/Free": "Pores/Fluid bulk modulus, Only layer/Bulk modulus", "Fit/Starts": 3}
    keys |= {"Test 1/Protocol": tmp_path / "test.prm", "Test 1/Data": tmp_path / "data.csv"}
    keys["Material/Only layer/Bulk modulus"] = "6 GPa"
    result = fit(rock.porous(Fluid_bulk_modulus=1e9), tmp_path / "out", keys)
    found = re.findall(r"ulk modulus = (\S+) \+-", result.out)
    assert list(map(float, found)) == pytest.approx([3, 10], rel=1e-4) and not result.err


def test_a_pore_pressure_column_is_passed_over_without_pores_and_doubted_if_it_is_an_excess(
    tmp_path,
):
    (tmp_path / "data.csv").write_text(
        "t (s),q (MPa),Pore pressure (MPa)\n0,0,0\n50,9,1\n99,18,2\n"
    )
    keys = {"Fit/Free": "none", "Test 1/Protocol": tmp_path / "test.prm"}
    keys["Test 1/Data"] = tmp_path / "data.csv"
    (tmp_path / "test.prm").write_text(SAMPLE + stages({"Axial strain": 0.001}))
    assert "not used: 'Pore pressure (MPa)'" in fit(elastic(), tmp_path / "out", keys).out
    (tmp_path / "test.prm").write_text(
        SAMPLE + stages({"Axial strain": 0.001, "Drainage": "undrained"})
    )
    assert "'Excess pore pressure column'" in fit(rock.porous(), tmp_path / "out", keys).err


def test_rows_of_an_unloading_are_not_put_on_the_ramp(tmp_path):
    (tmp_path / "test.prm").write_text(stages({"Axial strain": 0.002}))
    (tmp_path / "data.csv").write_text("Strain (%),q (MPa)\n0,0\n0.1,15\n0.2,30\n0.15,9\n0.12,1\n")
    keys = {"Fit/Free": "none", "Test 1/Protocol": tmp_path / "test.prm"}
    result = fit(elastic(), tmp_path / "out", keys | {"Test 1/Data": tmp_path / "data.csv"})
    assert "in 2 rows the axial strain has gone back" in result.err
    assert result.table("residuals")["model"] == pytest.approx([0, 15e6, 30e6])
