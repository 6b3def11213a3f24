"""The MUED among Sherpa's examples was made with FeynRules in 2012. docs/bundled-models.md lists how it differs."""

import math
import os
from pathlib import Path
from types import SimpleNamespace

import pytest

SOURCE = os.environ.get("SHERPA_SOURCE_DIR")
pytestmark = pytest.mark.skipif(not SOURCE, reason="set SHERPA_SOURCE_DIR to the source of Sherpa 3")
HIGGS, GLUON_GHOST, KK_SCALARS = 25, 82, {5100025, 5100036, 5100037}


@pytest.fixture
def both(ufocheck, bundled):
    """Both models with the same inputs, and with PDG codes for the names of particles."""

    def at(inverse_radius):
        mued = bundled("MUED", "unitary")
        ours = {"invR": inverse_radius} | dict.fromkeys(["ymdo", "ymup", "yms", "yme", "ymm"], 0.0)
        v = mued.model.with_values(ours).values
        theirs = {name: v[name] for name in ["aEWM1", "aS", "sw", "MH", "ymc", "ymb", "ymt", "ymtau"]}
        theirs |= {"R": 1 / inverse_radius, "LR": v["LambdaR"], "amass": v["aSKK"], "ZM": v["MZ"]}
        theirs |= {"s12": math.sin(v["cabi"]), "s13": 0.0, "s23": 0.0}
        return read(mued.ufo, ours), read(Path(SOURCE, "Examples/BSM/UFO_MUED/MUED"), theirs)

    def read(folder, point):
        model = ufocheck.read_model(folder)
        codes = {name: p["pdg_code"] for name, p in model["particles"].items()}
        codes = {name: 5100025 if code == 5100030 else code for name, code in codes.items()}
        model["particles"] = {codes[name]: p for name, p in model["particles"].items()}
        for vertex in model["vertices"]:
            vertex["particles"] = [codes[name] for name in vertex["particles"]]
        values = ufocheck.Scalars(model, point).values
        return SimpleNamespace(
            masses={code: values[p["mass"]] for code, p in model["particles"].items() if code > 5_000_000},
            vertices={legs: found.total for legs, found in ufocheck.amplitudes(model, point).items()},
            values=values,
        )

    return at


def test_the_masses_agree_but_for_known_terms(both):
    ours, theirs = both(500.0)
    v = ours.values
    expected = {code: mass for code, mass in theirs.masses.items() if code in ours.masses and code < 9_000_000}
    assert len(expected) == 26
    # It subtracts MH², which the potential adds.
    expected[5100025] = math.sqrt(expected[5100025] ** 2 + 2 * v["MH"] ** 2)
    # Its singlet top has the sign of a difference reversed, and so has the doublet: they change places.
    expected[5100006], expected[6100006] = expected[6100006], expected[5100006]
    # It leaves out the masses of c and tau.
    for flavour, mass in ((4, v["ymc"]), (15, v["ymtau"])):
        mean = (expected[5100000 + flavour] + expected[6100000 + flavour]) / 2
        for code in (5100000 + flavour, 6100000 + flavour):
            expected[code] += math.hypot(mean, mass) - mean
    assert {code: ours.masses[code] for code in expected} == pytest.approx(expected, rel=1e-8)


def test_the_vertices_agree_where_level_1_does_not_mix(both):
    ours, theirs = both(1e13)
    assert len(theirs.vertices) == 308
    found = {legs: ours.vertices.get(legs, 0) for legs in theirs.vertices}
    assert found == pytest.approx(theirs.vertices, rel=1e-7, abs=1e-7)
    extra = [legs for legs, value in ours.vertices.items() if legs not in theirs.vertices and abs(value) > 1e-7]
    for legs in extra:
        codes = set(map(abs, legs))
        assert codes & {GLUON_GHOST, *KK_SCALARS} or (HIGGS in codes and max(codes) > 5_000_000), legs
