"""A log is read rightly, or refused with the true cause."""

import numpy as np
import pytest
from well_logs import frame, las, well

CURVES = "DEPT.m DT.us/m DTS.us/m RHOB.kg/m3 GR.gAPI"
ROWS = ["3048 400 800 2200 90", "3051.048 250 500 2400 60", "3054.096 500 1000 2100 120"]
EXPECTED = np.array(
    [
        [3048, 2500, 1250, 2200, 90],
        [3051.048, 4000, 2000, 2400, 60],
        [3054.096, 2000, 1000, 2100, 120],
    ]
)
FIELD = "DEPTH.F GR.API DTCO.US/F DTSM.USEC/FT RHOZ.G/C3"
FIELD_ROWS = ["10000 90 121.92 243.84 2.2", "10010 60 76.2 152.4 2.4", "10020 120 152.4 304.8 2.1"]
LAS_3 = (
    las(CURVES, [row.replace(" ", ", ") for row in ROWS], version="VERS. 3.0 :\nDLM. COMMA :")
    .replace(
        "~Curve", "~Core_Definition\nTOP.m :\n~Core_Data | Core_Definition\n5\n~Log_Definition"
    )
    .replace("~A", "~Log_Data | Log_Definition")
)
SAME_LOG = {
    "plain": las(CURVES, ROWS),
    "field units": las(FIELD, FIELD_ROWS),
    "upward": las(CURVES, ROWS[::-1]),
    "velocities": las("MD.m VP.m/s VS.m/s DEN.kg/m3 GR.", EXPECTED),
    "wrapped": las(
        CURVES, [row.replace(" ", "\n", 2) for row in ROWS], version="VERS. 1.2 :\nWRAP. YES :"
    ),
    "version 3": LAS_3,
    "an empty rival": las(CURVES + " DTC.us/ft", [row + " -999.25" for row in ROWS]),
    "run-on minus": las(CURVES + " SP.mV", [row + "-12.5" for row in ROWS]),
    "a text column": las(CURVES + " LITH.", [row + ' "grey shale"' for row in ROWS]),
    "tenths of an inch": las(
        CURVES.replace("DEPT.m", "TDEP..1IN"),
        [[1200000 + 1200 * i, *row.split()[1:]] for i, row in enumerate(ROWS)],
    ),
    "old line ends": las(CURVES, ROWS).replace("\n", "\r"),
}


def curves(text, tmp_path, settings=None, **options):
    (tmp_path / "log.las").write_text(text, newline="")
    return well(tmp_path / "log.las", tmp_path / "out", settings, ["curves"], **options)


@pytest.mark.parametrize("name", SAME_LOG)
def test_spellings_of_one_log(name, tmp_path):
    result = curves(SAME_LOG[name], tmp_path)
    found = frame(result, "curves")
    assert list(found) == ["measured_depth_m", "vp_m_s", "vs_m_s", "density_kg_m3", "gamma_ray_api"]
    assert found.to_numpy() == pytest.approx(EXPECTED, rel=1e-12) and not result.err


@pytest.mark.parametrize(
    ("cell", "told"),
    [("-999.25", ""), ("NaN", ""), ("-9999", "1 values of -9999"), ("12", "1 implausible")],
)
def test_what_is_no_reading_is_left_empty(cell, told, tmp_path):
    result = curves(las(CURVES, ROWS).replace("2400", cell), tmp_path)
    assert list(frame(result, "curves").density_kg_m3.fillna(0)) == [2200, 0, 2100]
    assert told in result.out


@pytest.mark.parametrize(
    ("old", "new", "cause"),
    [
        ("250 500", "250", "log.las:15: the row that starts here has 4 values"),
        ("2400", "2400,5", "log.las:15: RHOB: '2400,5' is not a number"),
        ("3054.096", "3050", "log.las:16: the depth, DEPT, repeats, or turns back"),
        ("3051.048", "-999.25", "log.las:15: the depth, DEPT, has no value"),
        ("DT.us/m", "DT.", "DT, the compressional curve, has no unit"),
        ("DEPT.m", "DEPT.s", "has the unit 's'"),
        ("kg/m3", "g/cc", "most of RHOB, read in g/cc, is outside"),
        ("NULL.", "STRT.ft 3048 :\nNULL.", "DEPT is in m, but STRT is in ft"),
        ("~A", "", "no ~A section"),
    ],
)
def test_a_fault_is_named(old, new, cause, tmp_path):
    assert cause in curves(las(CURVES, ROWS).replace(old, new), tmp_path, status=2).err
    assert not (tmp_path / "out/curves.csv").exists()


def test_one_positive_null_is_no_gamma_ray(tmp_path):
    result = curves(las(CURVES, ROWS).replace(" 60", " 999.25"), tmp_path)
    assert list(frame(result, "curves").gamma_ray_api.fillna(0)) == [90, 0, 120]
    assert "1 values of 999.25" in result.out


def test_a_bit_size_may_be_a_fraction(tmp_path):
    text = las(CURVES, ROWS).replace("~Curve", "~Parameter\nBS.IN 12 1/4 :\n~Curve")
    assert "Bit size: 12 1/4 in at all depths" in curves(text, tmp_path).out


def test_a_log_that_ends_early_gets_a_warning(tmp_path):
    assert "cut short" in curves(las(CURVES, ROWS, well="STOP.m 3100 :"), tmp_path).err


def test_keys_override_the_header(tmp_path):
    text = las("DEPT.ft SLOW.x DTS.us/m RHOB.kg/m3 GR.api", ROWS)
    keys = {"Compressional": "slow", "Compressional unit": "us/m", "Depth unit": "m"}
    keys |= {"Shear": "none", "Nulls": "60, 90"}
    found = frame(curves(text, tmp_path, {f"Log/Curves/{k}": v for k, v in keys.items()}), "curves")
    assert found.to_numpy()[:, :2] == pytest.approx(EXPECTED[:, :2])
    assert found.vs_m_s.isna().all() and list(found.gamma_ray_api.dropna()) == [120]
