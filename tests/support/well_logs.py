"""Runs shale-well, on logs that a test writes."""

import sys

import pandas
from programs import Result, command_for, run

SHALE_WELL = [sys.executable, "-m", "shale.well"]


def well(file, folder, settings=None, verb=(), flags=(), **options):
    done = run(*command_for([*SHALE_WELL, *verb], file, folder, settings, flags), **options)
    return Result(folder, done.stdout, done.stderr)


def frame(result, name):
    return pandas.read_csv(result.folder / f"{name}.csv", float_precision="round_trip")


def las(curves, rows, well="", version="VERS. 2.0 :\nWRAP. NO :"):
    """`curves` is such as 'DEPT.m GR.api', and each row a line or a list."""
    lines = [row if isinstance(row, str) else " ".join(map(str, row)) for row in rows]
    names = "".join(f"{curve} :\n" for curve in curves.split())
    header = f"~Version\n{version}\n~Well\nNULL. -999.25 :\n{well}\n~Curve\n{names}~A\n"
    return header + "\n".join(lines) + "\n"
