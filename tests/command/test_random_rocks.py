"""Under strain control a sample always has a next state, even where it snaps."""

import numpy as np
import pytest
from programs import block, lab

LAWS = ["elastic", "cam-clay", "viscoplastic cam-clay", "perzyna cam-clay", "drucker-prager"]


def random_test(seed):
    random = np.random.default_rng(seed)

    def decades(low, high):
        return np.exp(random.uniform(np.log(low), np.log(high)))

    def layer(name, keys):
        law = str(random.choice([*LAWS, "viscoplastic drucker-prager"]))
        keys |= {"Law": law, "Bulk modulus": f"{decades(2, 50)} GPa"}
        keys["Poisson ratio"] = random.uniform(0.05, 0.4)
        if "cam-clay" in law:
            keys["Critical state slope"] = random.uniform(0.6, 1.5)
            keys["Preconsolidation pressure"] = f"{decades(10, 100)} MPa"
            keys["Plastic compressibility"] = decades(5e-4, 0.05)
        if "drucker" in law:
            keys |= {"Cohesion": f"{decades(3, 30)} MPa", "Residual cohesion": "1 MPa"}
            keys["Friction angle"] = random.uniform(15, 40)
            keys["Dilation angle"] = random.uniform(0, 15)
            keys["Hardening modulus"] = f"{random.uniform(-2, 0.5)} GPa"
        if "visco" in law or "perzyna" in law:
            keys["Relaxation time"] = decades(1, 1e4)
        return block(f"{name} layer", keys)

    names = ["First", "Second"][: random.integers(3)]
    rock = "".join(layer(name, {"Volume fraction": random.uniform(0.1, 0.45)}) for name in names)
    rock += layer("Last", {})
    if random.uniform() < 0.4:
        planes = {"Cohesion": f"{decades(0.5, 10)} MPa", "Friction angle": random.uniform(8, 30)}
        rock += block("Bedding interface", planes)
    sample = {"Bedding angle": random.uniform(0, 90), "Initial stress": f"{decades(1, 30)} MPa"}
    stage = {"Duration": decades(10, 1e6), "Axial strain": random.uniform(0.005, 0.04)}
    if random.uniform() < 0.5:
        stage["Steps"] = random.integers(20, 200)
    text = f"subsection Material\n{rock}end\n" + block("Sample", sample) + block("Stage 1", stage)
    return text, stage["Axial strain"]


# The last ones snap back.
@pytest.mark.parametrize("seed", [*range(40), 59, 414, 501, 522, 582, 632, 884])
def test_a_strain_controlled_test_reaches_its_strain(seed, tmp_path):
    text, strain = random_test(seed)
    rows = lab(text, tmp_path / "out").table("lab")
    assert rows["axial_strain"][-1] == pytest.approx(strain)
    assert rows["confining_pressure_Pa"] == pytest.approx(rows["confining_pressure_Pa"][0])
