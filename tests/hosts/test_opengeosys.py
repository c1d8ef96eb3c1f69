"""A real outside host loads the MFront behaviour."""

import os
import shutil
import sys
from pathlib import Path
from xml.etree import ElementTree

import meshes
import meshio
import numpy as np
import pytest
from host_cases import RICHER, export
from programs import BUILD, PRM, REFERENCE, ROOT, SHALE, lab, read_csv, run

pytest.importorskip("ogs", reason="OpenGeoSys has no wheel for this processor")
OGS, EXAMPLE = Path(sys.executable).with_name("ogs"), ROOT / "examples/opengeosys"


def field(folder, step, name, width):
    arrays = ElementTree.parse(folder / f"creep_{step}.vtu").iter("DataArray")
    text = next(array.text for array in arrays if array.get("Name") == name)
    return np.array(text.split(), float).reshape(-1, width)


def test_axisymmetric_creep_matches_shale_lab(tmp_path):
    loader = os.environ | {"LD_LIBRARY_PATH": str(BUILD / "lib")}
    run(OGS, EXAMPLE / "creep.prj", "-o", tmp_path, env=loader)
    rows = lab(EXAMPLE / "creep.prm", tmp_path / "lab").table("lab")[2:]
    corner = np.array([field(tmp_path, step, "displacement", 2)[2] for step in range(1, 21)])
    assert -corner[:, 1] == pytest.approx(rows["axial_strain"], rel=1e-8)
    assert -corner[:, 0] == pytest.approx(rows["lateral_strain"], rel=1e-8)
    pc = rows["soft_layer_preconsolidation_pressure_Pa"][-1]
    assert field(tmp_path, 20, "pc", 1) == pytest.approx(pc, rel=1e-8)


def test_a_richer_stack_matches_shale_lab(tmp_path):
    printed = export(RICHER, tmp_path, "opengeosys", "--name", "Seal")
    relation, *constants = ElementTree.fromstring(f"<all>{printed}</all>")
    project = ElementTree.parse(EXAMPLE / "creep.prj")
    project.find(".//constitutive_relation")[:] = relation
    project.find("parameters").extend(constants)
    outputs = project.find(".//secondary_variables")
    outputs[:] = [each for each in outputs if each.get("output_name") != "pc"]
    names = project.find(".//output/variables")
    names[:] = [each for each in names if each.text != "pc"]
    project.write(tmp_path / "creep.prj")
    for name in ("sample.gml", "sample.vtu"):
        shutil.copy(EXAMPLE / name, tmp_path)
    run(OGS, tmp_path / "creep.prj", "-o", tmp_path)
    ramp = {
        "Stage 1/Duration": 6,
        "Stage 2/Duration": 114,
        "Stage 2/Steps": 19,
    }  # as the host loads
    rows = lab(f"include {EXAMPLE}/creep.prm\n{RICHER}", tmp_path / "lab", ramp).table("lab")
    corner = field(tmp_path, 20, "displacement", 2)[2]
    assert -corner[1] == pytest.approx(rows["axial_strain"][-1], rel=1e-6)


def borehole_project():
    """The example, with an exported material, on the paper's mesh with a fixed rim."""
    options = ["--host", "opengeosys", "--normal", "1,1,0"]
    printed = run(SHALE, "export", PRM / "materials/haynesville.prm", *options).stdout
    relation, *constants = ElementTree.fromstring(f"<all>{printed}</all>")
    project = ElementTree.parse(EXAMPLE / "creep.prj")
    project.find("mesh").attrib.clear()
    project.find(".//constitutive_relation")[:] = relation
    project.find("parameters")[: len(constants)] = constants
    conditions = project.find(".//boundary_conditions")
    del conditions[2:]
    for condition in conditions:
        condition.find("geometry").text = "rim"
    geometry = ElementTree.parse(EXAMPLE / "sample.gml")
    for point in geometry.iter("point"):
        point.attrib.update({axis: str(2 * int(point.get(axis)) - 1) for axis in "xy"})
    loop = "".join(f"<pnt>{i % 4}</pnt>" for i in range(5))
    rim = ElementTree.fromstring(f'<polyline id="0" name="rim">{loop}</polyline>')
    geometry.find("polylines")[:] = [rim]
    return project, geometry


def test_the_borehole_in_plane_strain_matches_the_reference(tmp_path):
    project, geometry = borehole_project()
    project.write(tmp_path / "borehole.prj")
    geometry.write(tmp_path / "sample.gml", "ISO-8859-1")
    points, cells, _ = meshes.borehole(72, 27)
    meshio.write_points_cells(tmp_path / "sample.vtu", points, [("quad", cells)])
    run(OGS, tmp_path / "borehole.prj", "-o", tmp_path)
    expected = read_csv(REFERENCE / "borehole_dip_45.csv")
    for step in (1, 10, 20):
        moved = field(tmp_path, step, "displacement", 2)
        assert moved[36, 0] - moved[0, 0] == pytest.approx(expected["closure_x_m"][step], rel=1e-7)
