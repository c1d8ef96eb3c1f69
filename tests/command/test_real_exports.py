"""Synthetic files in the layouts of real machines and spreadsheets."""

import datetime
import io
import re
import zipfile

import numpy as np
import openpyxl
import pytest
from lab_data import HEAD, PROTOCOL, assert_no_misfit, measure
from programs import HAYNESVILLE, ROOT, block, fit, lab

FAULTS = ROOT / "tests/faults/data"
CORE = {"Core length": "76 mm", "Core diameter": "38 mm"}
IN_PERCENT = "0,0,0\n1800,0.05,-0.0125\n3600,0.1,-0.025\n"
MTS = "Data Acquisition\t\tTime:\t{}\tSec\t3/29/2016 1:54:32 PM\n"
MTS += "Running Time\tAxial Force\tAxial Strain\tCircumferential Strain\nSec\tkN\tmm/mm\tmm/mm\n"
PEAKS = "\nPeaks\nAxial Force\tTime\tAxial Strain\tCount\nkN\tSec\tmm/mm\tcycles\n17\t5\t0.001\t1\n"
LAYOUTS = {
    "sensors first": HEAD + ",LVDT pair,5-point mean\n[s],[%],[%]\n" + IN_PERCENT,
    "channel numbers": HEAD + "1,2,3\ns,%,%\n" + IN_PERCENT,
    "gains": HEAD + "gain,0.25,2.5\ns,%,%\n" + IN_PERCENT,
    "units above": "s,%,%\n" + HEAD + IN_PERCENT,
    "units in two rows": HEAD + "s,,\n,%,%\n" + IN_PERCENT,
    "sides above": ",Axial,Radial\nTime,Strain,Strain\ns,%,%\n" + IN_PERCENT,
    "merged cells": "Time (s),Strain (%),\n,axial,radial\n" + IN_PERCENT,
    "a note beside the units": "time,axial strain,lateral strain,,\ns,%,%,Height,76\n" + IN_PERCENT,
    "a note beside one unit": "time,ea,er,,Notes\nh,,,,14/03/2025\n"
    "0,0,0\n0.5,5e-4,-1.25e-4\n1,1e-3,-2.5e-4\n",
    "day numbers": "Day,Time,ea,er\n1,23:30,0,0\n2,00:00,5e-4,-1.25e-4\n2,00:30,1e-3,-2.5e-4\n",
    "two languages": "Zeit,Stauchung,Querdehnung\n" + HEAD + "[s],[%],[%]\n" + IN_PERCENT,
    "wide brackets": "Time（s）,Axial strain（%）,Radial strain（%）\n" + IN_PERCENT,
    "a padded preamble": "Control mode,Load,\nFluid,3% KCl,\nOrientation,H,\n"
    "Time (s),Strain (%),Radial (%)\n" + IN_PERCENT,
    "merged above": ",Strain (%),\nTime (s),Axial,Radial\n" + IN_PERCENT,
    "deformation": "Time (s),Axial deformation (%),Radial deformation (%)\n" + IN_PERCENT,
    "a remark with known words": HEAD
    + "0,0,0\nStage 2,Axial load\n1800,5e-4,-1.25e-4\n3600,1e-3,-2.5e-4\n",
    "a table of unknown words": "time (h),ea,er\n0,0,0\n0.5,5e-4,-1.25e-4\n1,1e-3,-2.5e-4\n\n"
    "Stage,Creep,Recovery\n1,0.03,-0.01\n",
    "any heading over dates": "Datum,Time,ea,er\n14.03.2025,23:30,0,0\n"
    "15.03.2025,00:00,5e-4,-1.25e-4\n15.03.2025,00:30,1e-3,-2.5e-4\n",
    "dates beside elapsed time": "Date,Elapsed time,ea,er\n14/03/2025,0:00:00,0,0\n"
    "15/03/2025,0:30:00,5e-4,-1.25e-4\n15/03/2025,1:00:00,1e-3,-2.5e-4\n",
    "year first": "Time (yy/mm/dd hh:mm),ea,er\n25/03/14 23:30,0,0\n25/03/15 00:00,5e-4,-1.25e-4\n"
    "25/03/15 00:30,1e-3,-2.5e-4\n",
    "brackets": HEAD + "0,0,0\n1800,5e-4,(0.000125)\n3600,0.1%,(0.025%)\n",
    "minus signs": HEAD + "0,0,0\n1800,5e-4,- 0.000125\n3600,1e-3,0.00025−\n",
    "mts": "MTS793|MPT|ENU|1|2|.|/|:|1|0|0|A\n\n"
    + MTS.format(0.5)
    + f"0\t0\t0\t0\n1800\t8.5\t5e-4\t-1.25e-4\n{PEAKS}\n"
    + MTS.format(3600.5)
    + "3600\t17\t1e-3\t-2.5e-4\n",
    "gds": '"Job reference:","A1"\n"Initial Height (mm):","76"\n'
    '"Stage Number","Time since start of test (s)","Time since start of stage (s)",'
    '"Radial Pressure (kPa)","Load Cell (kN)","Axial Displacement (mm)","Axial Strain (%)",'
    '"Radial Strain (%)","Eff. Axial Stress (kPa)","Deviator Stress (kPa)"\n'
    '"1","0","0","0","0","0","0","0","0","0"\n"1","1800","1800","0","8","1",".05","-.0125","1","7500"\n'
    '"2","3600","0","0","17","2",".1","-.025","2","15000"\n',
    "gcts": "Time,CP - Cell Pressure,Sd - Deviator Stress,Ea - Axial Strain,Er - Radial Strain,"
    "Ev - Volumetric Strain\nsec,MPa,MPa,%,%,%\n"
    "0,0,0,0,0,0\n1800,0,7.5,0.05,-0.0125,0.025\n3600,0,15,0.1,-0.025,0.05\n",
    "principal axes": "t (s),σ1 - σ3 (MPa),σ3 (MPa),ε1 (%),eps_3 (%)\n"
    "0,0,0,0,0\n1800,7.5,0,0.05,-0.0125\n3600,15,0,0.1,-0.025\n",
    "diametral": "Time (s),Axial LVDT (%),Diametral strain (%)\n" + IN_PERCENT,
    "a date above times of day": HEAD
    + "14/03/2025,,\n14:00,0,0\n14:30,5e-4,-1.25e-4\n15:00,1e-3,-2.5e-4\n",
    "a summary below": HEAD + "s,%,%\n" + IN_PERCENT + "\nCycle,Peak,Trough\n1,0.1,0\n",
    "a remark within": HEAD + "0,0,0\nPump,restarted\n1800,5e-4,-1.25e-4\n3600,1e-3,-2.5e-4\n",
}


@pytest.mark.parametrize("name", LAYOUTS)
def test_layouts(name, tmp_path):
    assert_no_misfit(measure(tmp_path, LAYOUTS[name]))


@pytest.mark.parametrize("file", sorted(f.name for f in FAULTS.iterdir() if f.suffix != ".prm"))
def test_each_sample_holds_the_same_readings(file, tmp_path):
    keys = CORE if file.startswith("load") else {}
    if file.startswith("short"):
        keys = {"Axial strain column": "Ex", "Lateral strain column": "Ey"}
    keys = {f"Test 1/{key}": value for key, value in (keys | {"Data": FAULTS / file}).items()}
    result = fit(FAULTS / "fit.prm", tmp_path, keys)
    assert_no_misfit(result, len(result.table("residuals")), 0.1)
    assert result.table("residuals")["measured"][11] == pytest.approx(0.0012891, rel=1e-4)


START = datetime.datetime(2025, 3, 14, 23, 30)
MOMENTS = [START + datetime.timedelta(minutes=30 * i) for i in range(3)]
STRAINS = [(0, 0), (5e-4, -1.25e-4), (1e-3, -2.5e-4)]
FORMATS = [
    "%d %b %Y %H:%M",
    "%B %d, %Y %I:%M:%S %p",
    "%A, %d %B %Y at %H:%M",
    "%a %b %d %H:%M:%S %Y",
]
FORMATS += ["%dth %B %Y %H:%M", "%H:%M:%S %d/%m/%Y", "%Y%m%dT%H%M%S", "%d-%b-%y %H:%M:%S GMT+1"]
TIMES = [[moment.strftime(form) for moment in MOMENTS] for form in FORMATS]
TIMES += [[f"{45730.9 + i / 48:.10f}" for i in range(3)], [1741995000 + 1800 * i for i in range(3)]]


@pytest.mark.parametrize("times", TIMES, ids=lambda times: str(times[0]))
def test_dates(times, tmp_path):
    rows = "".join(f'"{t}",{a},{r}\n' for t, (a, r) in zip(times, STRAINS, strict=True))
    assert_no_misfit(measure(tmp_path, HEAD + rows))


@pytest.mark.parametrize("times", TIMES, ids=lambda times: str(times[0]))
def test_the_clock_starts_with_a_row_that_has_no_readings(times, tmp_path):
    strains = [("", "NaN"), *STRAINS[1:]]
    rows = "".join(f'"{t}",{a},{r}\n' for t, (a, r) in zip(times, strains, strict=True))
    assert_no_misfit(measure(tmp_path, HEAD + rows), 4)


def test_midnight_passes_while_the_gauges_are_silent(tmp_path):
    rows = "".join(
        f"{hour % 24}:00,{'0,0' if hour in (20, 58) else ','}\n" for hour in range(20, 59)
    )
    assert "2 rows, from 0 s to 136800 s" in measure(tmp_path, HEAD + rows).out


@pytest.mark.parametrize(
    "cell", ["5e-4 -", '"5e-4"x', "5e-4-1", "-(5e-4)", "(5e-4", "5e", "5e-4*", "<5e-4", "5e-4 kN"]
)
def test_no_cell_is_read_in_part(cell, tmp_path):
    data = f"Rig 2\n{HEAD}0,0,0\n1800,{cell},0\n3600,1e-3,0\n"
    assert "csv:4: Axial strain:" in measure(tmp_path, data, status=2).err


@pytest.mark.parametrize("cell", ["14:30-", "14:30 13", "14:30 AM", "14:61"])
def test_no_stamp_is_read_in_part(cell, tmp_path):
    data = f"{HEAD}14:00,0,0\n{cell},5e-4,0\n15:00,1e-3,0\n"
    assert "csv:3: Time:" in measure(tmp_path, data, status=2).err


def test_a_row_of_readings_is_no_header(tmp_path):
    rows = zip(MOMENTS, STRAINS, strict=True)
    data = "".join(f"{moment.isoformat()},{axial:e},{radial}\n" for moment, (axial, radial) in rows)
    assert "found no header" in measure(tmp_path, data, status=2).err
    columns = {"Time column": 1, "Axial strain column": 2, "Lateral strain column": 3}
    assert_no_misfit(measure(tmp_path, data, columns))


def test_days_that_the_stamps_hide_are_refused(tmp_path):
    data = "Day,Time,ea,er\n1,10:00,0,0\n2,10:30,5e-4,0\n3,11:00,1e-3,0\n"
    assert "csv:4: column 1 counts more days" in measure(tmp_path, data, status=2).err


def test_a_day_that_is_lost_in_a_gap_is_refused(tmp_path):
    hours = [*range(10, 58), *range(82, 112)]
    rows = "".join(f"{1 + hour // 24},{hour % 24}:00,0,0\n" for hour in hours)
    result = measure(tmp_path, "Day,Time,ea,er\n" + rows, status=2)
    assert "csv:50: column 1 counts more days" in result.err


def test_a_day_that_turns_before_midnight_is_pointed_out(tmp_path):
    """It may count from the loading, or the last row may be a day later."""
    data = "Day,Time,ea,er\n1,10:00,0,0\n1,10:30,5e-4,-1.25e-4\n2,11:00,1e-3,-2.5e-4\n"
    assert "line 4 starts a day" in measure(tmp_path, data).err


@pytest.mark.parametrize("count", [lambda h: (h - 10) // 24, lambda h: (29 + h // 24) % 31 + 1])
def test_days_may_count_from_the_loading_or_follow_the_month(count, tmp_path):
    rows = "".join(f"{count(hour)},{hour % 24}:00,0,0\n" for hour in range(10, 111))
    result = measure(tmp_path, "Day,Time,ea,er\n" + rows)
    assert "from 0 s to 360000 s" in result.out and "starts a day" not in result.err


@pytest.mark.parametrize(
    "data",
    [
        HEAD + "s,%,\n" + IN_PERCENT,
        "s,%,\n" + HEAD + IN_PERCENT,
        "time,er,ea\ns,%,\n0,0,0\n1800,-0.0125,0.05\n3600,-0.025,0.1\n",
        "time,axial stress,deviator stress,ea\ns,MPa,,\n0,0,0,0\n1800,7.5,7.5,5e-4\n",
    ],
)
def test_a_unit_that_is_merged_over_two_columns_is_refused(data, tmp_path):
    assert "has no unit, but its values fit the" in measure(tmp_path, data, status=2).err


def test_plain_strain_may_stand_beside_per_cent(tmp_path):
    result = measure(tmp_path, HEAD + "s,%,\n0,0,0\n1800,0.05,-1.25e-4\n3600,0.1,-2.5e-4\n")
    assert_no_misfit(result)
    assert "column 3 has no unit; if the '%' of column 2" in result.err
    assert_no_misfit(measure(tmp_path, HEAD + "s,%,\n" + IN_PERCENT, {"Strain unit": "%"}))


def test_a_first_row_without_its_stamp_is_pointed_out(tmp_path):
    data = f"{HEAD},0,0\n14:30,5e-4,0\n15:00,1e-3,0\n"
    assert "line 2 has no time" in measure(tmp_path, data).err


def test_an_unknown_unit_is_named_with_its_own_line(tmp_path):
    data = HEAD + ",left,right\ns,Prozent,Prozent\n" + IN_PERCENT
    assert (
        "csv:3: column 2 ('axial strain'): unknown unit 'Prozent'"
        in measure(tmp_path, data, status=2).err
    )


@pytest.mark.parametrize(
    ("unit", "words"), [("-", "100 times larger"), ("ue", "10000 times smaller")]
)
def test_a_wrong_unit_gets_a_hint(unit, words, tmp_path):
    assert words in measure(tmp_path, f"{HEAD}s,{unit},{unit}\n{IN_PERCENT}").err


def test_loads_and_displacements(tmp_path):
    force = 15e6 * np.pi * 0.019**2 / 4.4482216152605
    head = "Time (s),Axial load (lbf),Axial displacement (mm),Circumferential extension (um)\n"
    rows = [f"{3600 * x},{force * x},{2 + 0.076 * x},{np.pi * 9.5 * x}\n" for x in (0, 0.5, 1)]
    data = head + "".join(rows)
    assert "'Core length' and 'Core diameter'" in measure(tmp_path, data, status=2).err
    assert "'Zero strains = yes'" in measure(tmp_path, data, CORE).err
    zeroed = measure(tmp_path, data, CORE | {"Zero strains": "yes"})
    assert_no_misfit(zeroed)
    assert not zeroed.err
    driven = CORE | {"Bedding angle": 0, "Confining pressure": 0}
    assert_no_misfit(measure(tmp_path, data, driven, protocol=None))


def test_a_girth_keeps_its_sign_in_a_file_that_is_tension_positive(tmp_path):
    head = "Time (s),Axial displacement (mm),Circumferential extension (um)\n"
    data = head + "".join(f"{3600 * x},{-0.076 * x},{np.pi * 9.5 * x}\n" for x in (0, 0.5, 1))
    assert_no_misfit(measure(tmp_path, data, CORE | {"Flip sign": "yes"}))


@pytest.mark.parametrize(
    ("cell", "back", "words"),
    [
        (10, "", ""),
        (15, 5, ""),
        ("broken", "", ""),
        (30, "", "at 3600 s it is 30, not 10 MPa"),
        (
            10,
            5,
            "less the first pore pressure, disagrees with the protocol; at 3600 s it is 5, not 10",
        ),
    ],
)
def test_the_logged_confinement_checks_the_protocol(cell, back, words, tmp_path):
    data = "Time (s),ea (%),er (%),Cell pressure (MPa),Back pressure (MPa)\n"
    data += "".join(f"{row},{cell},{back}\n" for row in IN_PERCENT.split())
    result = measure(tmp_path, data, protocol="set Sample/Initial stress = 10 MPa\n" + PROTOCOL)
    assert_no_misfit(result)
    assert words in result.err and bool(words) == bool(result.err)


def workbook(*titles):
    book, stream = openpyxl.Workbook(), io.BytesIO()
    book.active.append(["Operator", "none"])
    for title in titles:
        sheet = book.create_sheet(title)
        for column, heading in enumerate(["Time", "Axial strain (%)", None, "Radial strain"], 2):
            sheet.cell(3, column, heading)
        for row, (moment, (axial, radial)) in enumerate(zip(MOMENTS, STRAINS, strict=True), 5):
            sheet.cell(row, 2, moment)
            sheet.cell(row, 3, axial).number_format = "0.000%"
            sheet.cell(row, 5, "broken" if title == "Bad" and row == 6 else radial)
    book.save(stream)
    return stream.getvalue()


def test_a_workbook_with_dates_and_percentages(tmp_path):
    assert_no_misfit(measure(tmp_path, workbook("Creep")))
    both = workbook("Bad", "Creep")
    assert "among 2 'Bad', 3 'Creep'" in measure(tmp_path, both, status=2).err
    assert_no_misfit(measure(tmp_path, both, {"Sheet": "creep"}))
    assert ":6: sheet 'Bad': Lateral strain" in measure(tmp_path, both, {"Sheet": 2}, status=2).err
    assert "no sheet 'Hold'" in measure(tmp_path, both, {"Sheet": "Hold"}, status=2).err
    assert "cut short" in measure(tmp_path, both[:-200], status=2).err


@pytest.mark.parametrize(("entry", "words"), [(None, "it is empty"), ("=B2/76", "a formula")])
def test_a_workbook_without_strains_names_the_cause(entry, words, tmp_path):
    book, stream = openpyxl.Workbook(), io.BytesIO()
    for row in [["Time", "Axial strain"], *([moment, entry] for moment in MOMENTS)]:
        book.active.append(row)
    book.save(stream)
    assert words in measure(tmp_path, stream.getvalue(), status=2).err


def test_a_workbook_that_swells_is_refused(tmp_path):
    stream = io.BytesIO()
    archive = zipfile.ZipFile(stream, "w", zipfile.ZIP_DEFLATED, compresslevel=1)
    with archive, archive.open("xl/workbook.xml", "w") as part:
        part.write(b"<workbook>")
        for _ in range(520):
            part.write(b"<a/>" + b" " * 2**20)
    assert "limit of 512 MiB" in measure(tmp_path, stream.getvalue(), status=2).err


def test_an_ags_file_with_two_specimens(tmp_path):
    lines = ["GROUP,PROJ", "HEADING,PROJ_ID", "UNIT,", "TYPE,ID", "DATA,7", "", "GROUP,CTRD"]
    lines += [
        "HEADING,LOCA_ID,SPEC_REF,CTRD_TIME,CTRD_EAS,CTRD_RAD",
        "UNIT,,,s,%,%",
        "TYPE,ID,X,0DP,2DP,2DP",
    ]
    lines += [f"DATA,BH1,{name},{row}" for name in "AB" for row in IN_PERCENT.split()]
    data = "".join('"' + line.replace(",", '","') + '"\r\n' if line else "\r\n" for line in lines)
    assert "2 'CTRD BH1 A', 3 'CTRD BH1 B'" in measure(tmp_path, data, status=2).err
    assert_no_misfit(measure(tmp_path, data, {"Sheet": "CTRD BH1 B"}))
    broken = data.replace('"B","1800","0.05"', '"B","1800","x"')
    assert ":15: sheet 'CTRD BH1 B'" in measure(tmp_path, broken, {"Sheet": 3}, status=2).err


def test_a_noisy_log_of_an_untidy_test_drives_its_own_fit(tmp_path):
    """The load overshoots, sags in the hold, and comes off again; the gauge was not zeroed."""
    loads = {"40 s": 9, "25 s": 31, "10 s": 29, "3000 s": 28, "1 s": 12, "600 s": 12}
    stages = [{"Duration": time, "Differential stress": f"{q} MPa"} for time, q in loads.items()]
    text = HAYNESVILLE + block("Sample", {"Initial stress": "18 MPa", "Bedding angle": 30})
    text += "".join(block(f"Stage {i}", stage) for i, stage in enumerate(stages, 1))
    rows, time = lab(text, tmp_path / "lab").table("lab"), np.arange(3677)
    noise = np.random.default_rng(1).normal(0, 0.05, (2, len(time)))
    stress, strain = (
        np.interp(time, rows["time_s"], rows[n]) for n in ("differential_stress_Pa", "axial_strain")
    )
    columns = [time + 500, 18 + noise[0], stress / 1e6 + noise[1], 100 * strain + 0.3]
    header = "Time (s),Cell pressure (MPa),Deviator stress (MPa),Axial strain (%)"
    np.savetxt(tmp_path / "log.csv", np.column_stack(columns), delimiter=",", header=header)

    text = HAYNESVILLE + block("Test 1", {"Data": "log.csv", "Bedding angle": 30})
    text += block(
        "Fit", {"Free": "Soft layer/Relaxation time, Soft layer/Bulk modulus", "Starts": 2}
    )
    result = fit(text, tmp_path / "fit", {"Material/Soft layer/Relaxation time": 100})
    assert result.table("fit")["value"] == pytest.approx([20, 5.9e9], rel=0.02)
    assert int(re.search(r"in (\d+) ramps", result.out)[1]) < 12 and not result.err


@pytest.mark.parametrize(
    "keys",
    [
        {"Start time": "10 h", "End time": "30 h"},
        {"Start time": 1741036000, "End time": 1741108000},
    ],
)
def test_a_window_of_a_driven_test(keys, tmp_path):
    rows = [(9, 0.1), (0, 0), (15, 1e-3), (7.5, 5e-4), (0, 0.2)]
    data = "Time (s),q,Cell pressure (kPa),ea\n"
    data += "".join(f"{1741000000 + 36000 * i},{q},5000,{e}\n" for i, (q, e) in enumerate(rows))
    result = measure(tmp_path, data, keys | {"Bedding angle": 0, "Stress unit": "MPa"}, None)
    assert_no_misfit(result, 3)
    assert "confining pressure of 5 MPa" in result.out


@pytest.mark.parametrize("heading", ["Back pressure", "Pore pressure"])
def test_a_driven_sample_feels_its_back_pressure(heading, tmp_path):
    """The data are those of a dry core at the same effective stress."""
    stage = block("Stage 1", {"Duration": 600, "Differential stress": "16 MPa", "Steps": 6000})
    rows = lab(HAYNESVILLE + "set Sample/Initial stress = 10 MPa\n" + stage, tmp_path / "lab")
    data = f"t (s),q (Pa),ea,Cell pressure (MPa),{heading} (MPa)\n"
    for row in rows.table("lab")[::600]:
        data += f"{row['time_s']},{row['differential_stress_Pa']},{row['axial_strain']},15,5\n"
    (tmp_path / "log.csv").write_text(data)
    text = HAYNESVILLE + block("Test 1", {"Data": "log.csv", "Bedding angle": 0})
    result = fit(text, tmp_path / "fit", {"Fit/Free": "none"})
    assert_no_misfit(result, 11, 0.5)
    assert not result.err


def test_a_driven_test_goes_on_in_its_next_file(tmp_path):
    head = "t (s),q (MPa),cp (MPa),ea\n"
    (tmp_path / "next.csv").write_text(head + "20,30,5,2e-3\n30,7.5,5,5e-4\n")
    keys = {"Bedding angle": 0, "Data": "my data.csv, next.csv"}
    assert_no_misfit(measure(tmp_path, head + "0,0,5,0\n10,15,5,1e-3\n", keys, None), 4)


def test_a_dropout_of_the_cell_pressure_is_pointed_out(tmp_path):
    rows = "".join(f"{t},{t / 2},{0 if t == 7 else 10},{t / 3e4}\n" for t in range(30))
    result = measure(tmp_path, "t (s),q (MPa),cp (MPa),ea\n" + rows, {"Bedding angle": 0}, None)
    assert "the confining pressure is 0 MPa for one row, at 7 s" in result.err


def test_data_in_place_of_the_recorded_stages(tmp_path):
    protocol = block("Stage 1", {"Duration": 10, "Confining pressure": "5 MPa"})
    protocol += PROTOCOL.replace("Stage 1", "Stage 2") + block("Output", {"From stage": 2})
    data = "t (s),axial stress (MPa),axial strain\n0,5,0\n9,20,1e-3\n50,12.5,5e-4\n60,5,0.1\n"
    assert_no_misfit(measure(tmp_path, data, {"Loading": "data", "End time": 55}, protocol), 3)


@pytest.mark.parametrize(
    ("data", "keys", "words"),
    [
        ("t (s),q (MPa),ea\n0,0,0\n9,15,1e-3\n", {}, "no confining pressure"),
        ("t (s),q (MPa),ea\n0,0,0\n9,-15,-1e-3\n", {"Confining pressure": 0}, "'Flip sign'"),
        ("t (s),q,ea\n0,0,0\n9,15,1e-3\n", {"Confining pressure": 0}, "'Stress unit'"),
        ("t (s),ea\n0,0\n9,1e-3\n", {"Confining pressure": 0}, "no stress to drive"),
        ("t (s),sa (MPa),cp (MPa),ea\n0,0,5,0\n9,15,5,1e-3\n", {}, "'Differential stress column'"),
    ],
)
def test_a_history_that_cannot_drive_a_test(data, keys, words, tmp_path):
    assert words in measure(tmp_path, data, keys | {"Bedding angle": 0}, None, status=2).err
