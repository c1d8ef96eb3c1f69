"""code_aster loads both adapters. tools/install_hosts.sh installs it.

It is slow to start, so one process runs every case.
"""

import json
import os
from pathlib import Path

import pytest
from adapters import HAYNESVILLE_CONSTANTS
from host_cases import ROCKS, creep_strain, export
from programs import BUILD, run

CONDA = BUILD / "hosts/conda"
CASES = f"""
constants = (*{HAYNESVILLE_CONSTANTS}, 1, 0, 1)
released = DEFI_MATERIAU(ELAS=_F(E=1.5e10, NU=0.3), UMAT=_F(LISTE_COEF=constants))
behaviour = DEFI_MATERIAU(ELAS=_F(E=1.5e10, NU=0.3), MFRONT=_F(LISTE_COEF=constants))
os.symlink("{BUILD}/lib/libshale_mfront.so", "fort.39")
library = CREA_LIB_MFRONT(NOM_COMPOR="Shale", UNITE_LIBRAIRIE=39)
mfront_law = dict(RELATION="MFRONT", COMPOR_MFRONT=library, SYME_MATR_TANG="NON")
strains = dict(
    pair=creep(pair, pair_law),
    richer=creep(richer, richer_law),
    released=creep(released, pair_law),
    mfront=creep(behaviour, mfront_law),
    turned_umat=creep(released, pair_law, tilt=10),
    turned_mfront=creep(behaviour, mfront_law, tilt=10),
    automatic=creep(automatic, automatic_law, steps=(1, 1), may_cut=True),
)
"""


@pytest.fixture(scope="module")
def strains(tmp_path_factory):
    folder = tmp_path_factory.mktemp("code_aster")
    script = Path(__file__).with_name("code_aster_cube.txt").read_text()
    for name, rock in ROCKS.items():
        script += export(rock, folder, "code_aster", "--normal", "1,0,1", "--name", name)
    options = ("--normal", "1,0,1", "--name", "automatic", "--steps", "automatic")
    script += export(ROCKS["pair"], folder, "code_aster", *options)
    script += f"{CASES}json.dump(strains, open('{folder}/strains.json', 'w'))\nCA.close()\n"
    (folder / "cube.py").write_text(script)
    alone = {name: value for name, value in os.environ.items() if name != "PYTHONPATH"}
    run("micromamba", "run", "--prefix", CONDA, "run_aster", "cube.py", cwd=folder, env=alone)
    return json.loads((folder / "strains.json").read_text())


@pytest.mark.parametrize("case", ["pair", "richer", "released", "mfront"])
def test_fixed_steps_match_shale_lab(strains, case, tmp_path):
    rock = ROCKS.get(case, ROCKS["pair"])
    assert strains[case] == pytest.approx(creep_strain(rock, tmp_path), rel=1e-6)


@pytest.mark.parametrize("case", ["turned_umat", "turned_mfront"])
def test_an_orientation_turns_the_bedding_once(strains, case, tmp_path):
    assert strains[case] == pytest.approx(creep_strain(ROCKS["pair"], tmp_path, angle=55), rel=1e-6)


def test_automatic_steps_reach_the_limit(strains, tmp_path):
    limit = creep_strain(ROCKS["pair"], tmp_path, None)
    assert strains["automatic"] == pytest.approx(limit, rel=0.01)
