"""Coupled pore pressure against closed forms."""

import meshio
import numpy as np
import poroelastic as rock
import pytest
from meshes import gmsh_text, rectangle
from programs import PRM, app, block
from scipy.optimize import brentq
from scipy.special import kve
from wells import RADIUS, well

LOAD = 1e6
NU, NU_U, B = rock.POISSON, rock.UNDRAINED_POISSON, rock.SKEMPTON


def sample(folder, xs, ys, sides, material=None, triangles=False):
    """A rectangle on rollers, but for `sides`. Each half of its cells is a region."""
    points, cells, edges = rectangle(xs, ys, triangles)
    groups = [(name, 1, items) for name, items in edges.items()]
    groups += [("lower", 2, cells[: len(cells) // 2]), ("upper", 2, cells[len(cells) // 2 :])]
    (folder / "sample.msh").write_text(gmsh_text(points, groups, "2.2"))
    conditions = {name: {"Type": "roller"} for name in edges} | sides
    stresses = dict.fromkeys(("Vertical", "Maximum horizontal", "Minimum horizontal"), 0)
    text = (material or rock.porous()) + block("In situ stress", stresses)
    text += "".join(block(f"Boundary {name}", keys) for name, keys in conditions.items())
    return text + "set Mesh/File = sample.msh\n"


@pytest.mark.parametrize(("triangles", "ranks"), [(False, 1), (True, 1), (True, 2)])
def test_terzaghi(triangles, ranks, tmp_path):
    """The flow crosses the bedding, so the permeability along it must not matter."""
    top = {"Type": "pressure", "Pressure": LOAD, "Drainage": "drained"}
    material = rock.porous(Permeability_along_bedding=7e-18)
    text = sample(tmp_path, [0, 0.05], np.linspace(0, 1, 41), {"top": top}, material, triangles)
    keys = {"Time/End": 1 / rock.DIFFUSIVITY, "Probe Base/Position": "0, 0"}
    keys |= {"Probe Top/Position": "0, 1", "Probe Near/Position": "0, 0.975"}
    rows = app(text, tmp_path / "out", keys, ranks).table("probes")

    first = rock.BIOT * LOAD / rock.CONSTRAINED / rock.STORAGE
    waves = np.pi * (np.arange(2000) + 0.5)
    decay = np.exp(-np.outer(rock.DIFFUSIVITY * rows["time_s"], waves**2))
    at_base = first * decay @ (2 * np.sin(waves) / waves)
    settlement = (LOAD - rock.BIOT * first * decay @ (2 / waves**2)) / rock.CONSTRAINED
    assert rows["base_pore_pressure_Pa"] == pytest.approx(at_base, abs=0.003 * first)
    assert -rows["top_displacement_y_m"] == pytest.approx(settlement, rel=0.005)
    overshoot = rows["near_pore_pressure_Pa"].max() / first - 1  # plain Galerkin gives 0.27
    assert overshoot < (0.07 if triangles else 0.02)
    total = rows["base_effective_stress_yy_Pa"] + rows["base_pore_pressure_Pa"]
    assert total == pytest.approx(LOAD, rel=0.003)


def test_mandel_with_its_rise_of_pressure(tmp_path):
    """Far from its ends, a tall strip keeps plane sections, as between Mandel's rigid plates."""
    sides = {"top": {"Type": "pressure", "Pressure": LOAD}}
    sides["right"] = {"Type": "pressure", "Pressure": 0, "Drainage": "drained"}
    material = rock.porous(Permeability_across_bedding=1e-19)
    text = sample(tmp_path, np.linspace(0, 1, 31), np.linspace(0, 8, 9), sides, material)
    keys = {"Time/End": 1 / rock.DIFFUSIVITY, "Probe Centre/Position": "0, 0"}
    rows = app(text, tmp_path / "out", keys).table("probes")

    def equation(x):
        return np.sin(x) - (1 - NU) / (NU_U - NU) * x * np.cos(x)

    roots = np.array([brentq(equation, n * np.pi + 1e-9, (n + 0.5) * np.pi) for n in range(2000)])
    first = LOAD * B * (1 + NU_U) / 3
    terms = np.sin(roots) * (1 - np.cos(roots)) / (roots - np.sin(roots) * np.cos(roots))
    exact = 2 * first * np.exp(-np.outer(rock.DIFFUSIVITY * rows["time_s"], roots**2)) @ terms
    assert rows["centre_pore_pressure_Pa"] == pytest.approx(exact, abs=0.005 * first)
    assert rows["centre_pore_pressure_Pa"].max() > 1.03 * first


def inverted(transform, time, terms=24):
    """Talbot's inversion of a Laplace transform, on the contour of Abate and Valko."""
    angles = np.pi * np.arange(1, terms) / terms
    reach, cotangent = 0.4 * terms / time, 1 / np.tan(angles)
    s = reach * np.append(1, angles * (cotangent + 1j))
    weights = np.append(0.5, 1 + 1j * (angles + (angles * cotangent - 1) * cotangent))
    return reach / terms * np.sum(np.exp(s * time) * transform(s) * weights).real


def detournay_cheng(time, radius, drawdown, deviator):
    """The change of pore pressure beside a permeable hole, where the hoop stress is greatest."""

    def transform(s):
        wall = RADIUS * np.sqrt(s / rock.DIFFUSIVITY)
        here = wall * radius / RADIUS
        fading = np.exp(wall - here)
        d1, d2 = 2 * (NU_U - NU) * kve(1, wall), wall * (1 - NU) * kve(2, wall)
        shape = d2 * (RADIUS / radius) ** 2 - wall * (1 - NU) * kve(2, here) * fading
        by_shear = 4 / 3 * B * (1 + NU_U) * deviator * shape / (d2 - d1)
        return (by_shear - drawdown * kve(0, here) * fading / kve(0, wall)) / s

    return inverted(transform, time)


def test_detournay_and_cheng_with_the_default_mesh_and_steps(tmp_path):
    keys = {"In situ stress/Pore pressure": "12 MPa", "Well/Mud pressure": "6 MPa"}
    keys |= {"Well/Wall": "permeable", "Time/End": "1 h", "Probe A/Position": "13 cm, 0"}
    rows = app(well(rock.porous(), (40, 35, 30)), tmp_path / "out", keys).table("probes")
    exact = [12e6 + detournay_cheng(max(time, 1e-3), 0.13, 6e6, 5e6) for time in rows["time_s"]]
    assert rows["a_pore_pressure_Pa"] == pytest.approx(exact, abs=0.02 * 6e6)


def test_the_closures_of_detournay_and_cheng(tmp_path):
    last = app(PRM / "poroelastic_well.prm", tmp_path).table("closure")[-1]
    assert last["closure_x_m"] == pytest.approx(0.39379e-3, rel=1e-3)
    assert last["closure_y_m"] == pytest.approx(0.17185e-3, rel=1e-3)


@pytest.mark.parametrize("steps", [{}, {"Time/Step": "2 days"}])
def test_a_closed_column_keeps_its_fluid(steps, tmp_path):
    """Its halves store differently, so they start at two pressures and even out."""
    top = {"Type": "pressure", "Pressure": LOAD}
    text = sample(tmp_path, [0, 0.1], np.linspace(0, 1, 11), {"top": top})
    text += f"subsection Region upper\n{rock.porous(Fluid_bulk_modulus=3e8)}end\n"
    keys = {"Time/End": "100 days", "Probe A/Position": "0, 0", "Probe B/Position": "0, 1"}
    rows = app(text, tmp_path / "out", keys | steps).table("probes")
    mean_storage = rock.STORAGE + rock.POROSITY * (1 / 3e8 - 1 / rock.FLUID) / 2
    assert rows["a_pore_pressure_Pa"][0] > 3 * rows["b_pore_pressure_Pa"][0]
    for name in ("a_pore_pressure_Pa", "b_pore_pressure_Pa"):
        even = rock.BIOT * LOAD / rock.CONSTRAINED / mean_storage
        assert rows[name][-1] == pytest.approx(even, rel=1e-5)


def test_a_boundary_follows_its_own_schedule_into_a_steady_flow(tmp_path):
    sides = {"top": {"Type": "pressure", "Pressure": 0, "Pore pressure": "0 s: 0, 1 h: 2 MPa"}}
    sides["base"] = {"Type": "fixed"}
    text = sample(tmp_path, [0, 0.1], np.linspace(0, 1, 11), sides)
    keys = {"Time/End": "30 days", "Probe A/Position": "0, 0.3", "Probe Top/Position": "0, 1"}
    rows = app(text, tmp_path / "out", keys).table("probes")
    assert rows["top_pore_pressure_Pa"] == pytest.approx(
        np.interp(rows["time_s"], [0, 3600], [0, 2e6])
    )
    assert rows["a_pore_pressure_Pa"][-1] == pytest.approx(0.6e6, rel=1e-4)


@pytest.mark.parametrize("length", [{}, {"Mesh/Length": 1, "Mesh/Cells along": 2}])
def test_rock_at_rest_stays_so_under_gravity(length, tmp_path):
    top = {"Type": "pressure", "Pressure": "20 MPa", "Drainage": "drained"}
    keys = {"Gravity/Density": 2400, "Gravity/Pore fluid density": 1000, "Time/End": "1 year"}
    keys |= {
        f"In situ stress/{name}": "20 MPa"
        for name in ("Vertical", "Maximum horizontal", "Minimum horizontal")
    }
    keys["In situ stress/Pore pressure"] = "9 MPa"
    if length:  # mud as heavy as the rock
        text = well(rock.porous(), (20, 20, 20))
        keys |= length | {"Well/Mud pressure": "20 MPa", "Gravity/Mud density": 2400}
        keys |= {"Mesh/Cells around": 16, "Mesh/Cells radial": 6, "Mesh/Half width": 1}
    else:
        text = sample(tmp_path, [0, 10], np.linspace(-100, 0, 11), {"top": top})
    result = app(text, tmp_path / "out", keys)
    assert result.table("closure")["max_displacement_m"].max() < 1e-14 and not result.err
    fields = meshio.read(sorted(result.folder.glob("fields/*.vtu"))[-1])
    hydrostatic = 9e6 - 9806.65 * fields.points[:, 1]
    assert fields.point_data["pore_pressure_Pa"].ravel() == pytest.approx(
        hydrostatic, rel=1e-4 if length else 1e-6
    )
