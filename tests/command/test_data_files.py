"""Lab data as people write it. The model is elastic, so a misread shows as a misfit."""

import re

import pytest
from lab_data import HEAD, assert_no_misfit, measure
from programs import PRM, block, fit

ORDINARY = {
    "plain": HEAD + "0,0,0\n1800,0.0005,-0.000125\n3600,1e-3,-2.5E-4",
    "semicolons": "Zeit;;\r\nTime;Axial strain;Radial strain\r\n[h];[%];[%]\r\n"
    "0;0;0\r\n0,5;0,05;-0,0125\r\n1;0,1;-0,025\r\n;;\r\nEnd;;\r\n",
    "tabs": "Time (min)\tAxial strain (millistrain)\tLateral strain (µε)\n"
    "0\t0\t0\n30\t0.5\t-125\n60\t1\t-250\n",
    "spaces": "# made by hand\ntime_days  axial_strain  radial_strain\n"
    "0 0 0\n0.020833333333 5e-4 -1.25e-4\n0.041666666666 1.0D-3 -2.5e-4\n",
    "clock": HEAD + "23:30:00,0,0\n00:00:00,5e-4,-1.25e-4\n00:30:00,1e-3,-2.5e-4\n",
    "stamps": HEAD + "2024-02-29 23:30:00,0,0\n2024-03-01 00:00:00,5e-4,-1.25e-4\n"
    "2024-03-01 00:30:00,1e-3,-2.5e-4\n",
    "split headings": "Time,Axial,Radial\n,strain,strain\nclock,LVDT1,chain\nmin,%,%\n"
    "0,0,0\n30,0.05,-0.0125\n60,0.1,-0.025\n",
    "odd units": "Time,Axial strain%,Strain (radial) [10^-3]\n"
    "0,0,0\n1800,0.05,-0.125\n2000,#DIV/0!,#N/A\n3600,0.1,-0.25\n",
    "durations": HEAD + "0 days 00:12:00,2e-4,-5e-5\n"
    "0 days 00:30:00,5e-4,-1.25e-4\n0 days 01:00:00,1e-3,-2.5e-4\n",
    "month first": HEAD.replace("time", "Time (mm/dd/yyyy hh:mm)")
    + "03/11/2026 14:00,0,0\n03/11/2026 14:30,5e-4,-1.25e-4\n03/11/2026 15:00,1e-3,-2.5e-4\n",
    "days first": HEAD.replace("time", "Time (dd:hh:mm)")
    + "00:00:00,0,0\n00:00:30,5e-4,-1.25e-4\n00:01:00,1e-3,-2.5e-4\n",
    "minutes first": HEAD.replace("time", "Time (mm:ss)")
    + "00:00,0,0\n30:00,5e-4,-1.25e-4\n60:00,1e-3,-2.5e-4\n",
    "temperature": "Time (s),Axial strain,T,Radial strain\n"
    "0,0,20,0\n1800,5e-4,20,-1.25e-4\n3600,1e-3,21,-2.5e-4\n",
    "gaps and repeats": HEAD + "0,0,0\n1800,5e-4,\n1800,,-1.25e-4\n\n3600,1e-3,-2.5e-4\n",
    "quotes": '"Time [s]","Axial strain","Lateral strain"\n"0","0","0"\n'
    '"1800","0,0005","-0,000125"\n"3600","0,001","-0,00025"\n',
}


@pytest.mark.parametrize("name", ORDINARY)
def test_ordinary_files(name, tmp_path):
    assert_no_misfit(measure(tmp_path, ORDINARY[name]))


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "utf-16-be", "cp1252"])
def test_encodings(encoding, tmp_path):
    assert_no_misfit(measure(tmp_path, ORDINARY["tabs"].replace("µε", "µm/m").encode(encoding)))


def test_a_testing_machines_export(tmp_path):
    start = {"Material/Soft layer/Relaxation time": 30, "Fit/Free": "none"}
    start |= {"Material/Soft layer/Relaxation time exponent": 5000}
    printed = fit(PRM / "tutorial/fit.prm", tmp_path, start).out
    assert "'Radial strain': Lateral strain, in %" in printed and "Time, in h" in printed
    assert float(re.search(r"points:.* (\S+)\n", printed).group(1)) < 0.5


def test_columns_named_by_hand_and_rows_beyond_the_protocol(tmp_path):
    names = {"Time column": "t", "Axial strain column": "LVDT 1", "Strain unit": "%"}
    result = measure(tmp_path, "t,LVDT 1\n0,0\n3600,0.1\n4000,9\n5000,9\n", names)
    assert_no_misfit(result, 2)
    assert re.search(r"2 of 4 rows.*left out", result.err)


def test_a_gauge_that_starts_long_after_the_clock(tmp_path):
    silent = "".join(f"{t},\n" for t in range(1800))
    assert_no_misfit(measure(tmp_path, f"time,axial strain\n{silent}1800,5e-4\n3600,1e-3\n"), 2)


def test_a_wrong_sign_is_pointed_out_and_one_setting_flips_it(tmp_path):
    data = HEAD + "0,0,0\n1800,-5e-4,1.25e-4\n3600,-1e-3,2.5e-4\n"
    assert "Flip sign" in measure(tmp_path, data, status=2).err
    assert_no_misfit(measure(tmp_path, data, {"Flip sign": "yes"}))


@pytest.mark.parametrize(
    ("data", "words"),
    [
        ("", "my data.csv"),
        ("a,b\n1,2\n", "Time"),
        (HEAD + "0,0,0\n1800,abc,0\n3600,1e-3,0\n", "my data.csv:3"),
        (HEAD + "0,0,0\n1800,0,0005,0\n3600,0,001,0\n", "my data.csv:3"),
        ("Time;Axial strain (microstrain)\n0;0\n1800;500\n3600;1.000\n", "ambiguous"),
        ("time,axial strain\n0,0\n3600,1e-3\ntime,radial strain\n0,0\n", "my data.csv:4"),
        ("Time (s),Axial,Time,Radial\n0,0,0,0\n3600,1e-3,1800,-1.25e-4\n", "'Time column'"),
        ("time [fortnights],axial strain\n0,0\n1,1e-3\n", "fortnights"),
        ("time,axial strain\n0,\n3600,\n", "csv:1: column 2 ('axial strain') holds no numbers"),
        ("Rig 2\nTime\tT\tRadial\n0\t20\tNaN\n60\t20\tNaN\n", "csv:2: column 3 ('Radial') holds"),
    ],
)
def test_what_cannot_be_read_is_named(data, words, tmp_path):
    assert words in measure(tmp_path, data, status=2).err


def test_a_stamp_just_after_midnight_is_pointed_out_with_its_remedy(tmp_path):
    data = "time,axial strain\n00:05:00,0\n00:35:00,5e-4\n00:59:00,9e-4\n"
    assert "set 'Start time' to 300 s" in measure(tmp_path, data).err
    assert_no_misfit(measure(tmp_path, data, {"Start time": "300 s"}), 3)


def test_files_with_clock_stamps_share_one_zero(tmp_path):
    (tmp_path / "late.csv").write_text("time,radial strain\n00:20:00,-1.25e-4\n00:50:00,-2.5e-4\n")
    data = "time,axial strain\n23:50:00,0\n00:50:00,1e-3\n"
    assert_no_misfit(measure(tmp_path, data, {"Data": "late.csv, my data.csv"}), 4)


@pytest.mark.parametrize(
    ("strain", "stress", "words"),
    [
        (lambda t: t / 3.6, lambda t: t / 200, "disagrees with the protocol"),
        (lambda t: t / 3.6 + 500, lambda t: t / 240, "not zeroed"),
        (lambda t: -9999 if t % 900 == 500 else t / 3.6, lambda t: t / 240, "missing value"),
        (lambda t: 8000 if t == 900 else t / 3.6, lambda t: t / 240, "at 900 s"),
    ],
)
def test_doubtful_data_get_a_warning(strain, stress, words, tmp_path):
    rows = "".join(f"{t},{strain(t)},{stress(t)}\n" for t in range(0, 3601, 100))
    assert words in measure(tmp_path, "time,axial strain (ue),q (MPa)\n" + rows).err


def stages(*values):
    return "".join(block(f"Stage {i}", stage) for i, stage in enumerate(values, 1))


HOLD = {"Duration": 100}
TWO_LOADS = stages(
    {"Duration": 0, "Differential stress": "15 MPa"},
    HOLD,
    {"Duration": 0, "Differential stress": "30 MPa"},
    HOLD,
)


@pytest.mark.parametrize(
    ("rows", "points"),
    [
        ("0,0 0,1000 50,1000 100,1000 100,1400 100,2000 200,2000", 4),
        ("0,0 50,1000 100.00001,1000 200,2000", 2),
        ("0,1000 50,1000 99.99999,2000 200,2000", 4),
    ],
)
def test_readings_on_either_side_of_an_instant_load(rows, points, tmp_path):
    data = "time (s),axial strain (ue)\n" + rows.replace(" ", "\n")
    assert_no_misfit(measure(tmp_path, data, protocol=TWO_LOADS), points)


def test_what_an_oedometer_prescribes_is_checked_and_not_fitted(tmp_path):
    load = stages({"Duration": 100, "Lateral strain": 0, "Axial stress": "18 MPa"}, HOLD)
    head = "time (s),axial strain,radial strain,axial stress (MPa)\n"
    right = measure(tmp_path, head + "50,5e-4,0,9\n150,1e-3,0,18\n200,1e-3,0,18\n", protocol=load)
    assert_no_misfit(right, 3)
    assert not right.err
    wrong = measure(tmp_path, head + "50,5e-4,0,9\n150,1e-3,0,20\n200,1e-3,0,20\n", protocol=load)
    assert "it is 20, not 18 MPa" in wrong.err


def test_one_wrong_hold_among_several_is_pointed_out(tmp_path):
    rows = "".join(f"{t},1e-3,15\n" for t in range(1, 99)) + "150,2e-3,35\n200,2e-3,35\n"
    printed = measure(tmp_path, "time (s),axial strain,q (MPa)\n" + rows, protocol=TWO_LOADS).err
    assert "it is 35, not 30 MPa" in printed


def test_a_relaxation_fits_the_stress_and_doubts_one_below_the_confinement(tmp_path):
    load = block("Sample", {"Initial stress": "20 MPa"})
    load += stages({"Duration": 100, "Axial strain": 1e-3}, HOLD)
    head = "time (s),axial strain,axial stress (MPa)\n"
    total = measure(tmp_path, head + "0,0,20\n100,1e-3,35\n200,1e-3,35\n", protocol=load)
    assert_no_misfit(total, 3)
    differential = measure(tmp_path, head + "0,0,0\n100,1e-3,15\n200,1e-3,15\n", protocol=load)
    assert "'Differential stress column'" in differential.err and not total.err


def test_a_million_rows(tmp_path):
    rows = "".join(f"{i * 0.0036:.4f},{i * 1e-9:.9f}\n" for i in range(1_000_000))
    assert_no_misfit(measure(tmp_path, "time,axial strain\n" + rows), 1_000_000)
