"""MadGraph itself reads the UFO. These tests need MADGRAPH_DIR, the folder with bin/mg5_aMC, and gfortran."""

import cmath
import os
import re
from pathlib import Path

import pytest
from attrs import evolve

import frcore
from frcore import InternalParameter, Registry, call, number, symbol

from .real_madgraph import madgraph, needs_madgraph, run, squared, standalone

pytestmark = needs_madgraph

# The values in toy.fr.
E2, Y, LAMBDA, M_CHI, M_SELECTRON, M_BOSON = 0.3**2, 0.5, 2000, 200, 300, 400
CONTACT = Y / LAMBDA**2


def check(ufo: Path, kind: str, process: str) -> None:
    # One run for each check, since MadGraph skips a process that it has met before.
    log = madgraph(ufo, f"check {kind} {process}")
    # The row of the whole process counts. With ε or sextets, MadGraph's colour flows are not independent.
    assert set(re.findall(r"^\S.* > .* (Passed|Failed)$", log, re.MULTILINE)) == {"Passed"}, log[-2000:]


def matrix_element(ufo: Path, process: str) -> tuple[float, float, float, float]:
    """|M|², averaged and with the factor for identical particles, from MadGraph's Fortran; and its s, t, u."""
    (folder,) = standalone(ufo, process)
    log = run(["./check"], folder)
    p = [[float(x) for x in row.split()[:4]] for row in re.findall(r"^ *[1-4]((?: +\S+E\S+){5})", log, re.MULTILINE)]

    def square(other: list[float], sign: int) -> float:
        return sum(g * (a + sign * b) ** 2 for g, a, b in zip((1, -1, -1, -1), p[0], other, strict=True))

    return squared(log), square(p[1], 1), square(p[2], -1), square(p[3], -1)


@pytest.mark.parametrize("process", ["e+ e- > w+ w-", "g g > t t~", "w+ w- > z z"])
def test_the_standard_model_is_gauge_and_lorentz_invariant(sm_ufo: Path, process: str) -> None:
    check(sm_ufo, "gauge", process)
    check(sm_ufo, "lorentz", process)


@pytest.mark.parametrize(
    ("lagrangian", "process"),
    [
        ("LMajorana", "e+ e- > n1 n1 a"),
        ("LMajorana", "e- e- > er- er- a"),
        ("LSextet", "u d > s6 g"),
        ("LSextet", "u~ d~ > s6~ g"),
        ("LEpsilon", "u d > s3~ g"),
        ("LEpsilon", "u~ d~ > s3 g"),
        ("LIdentical", "e+ e- > e+ e- a"),
        ("LTwoFlows", "e+ e- > mu+ mu- a"),
        ("LClashing", "e+ e- > mu+ mu- a"),
        ("LProtonDecay", "u u > d~ e+ g"),
        ("LProtonDecay", "u~ u~ > d e- a"),
    ],
)
def test_new_vertices_are_gauge_and_lorentz_invariant(toy, tmp_path: Path, lagrangian: str, process: str) -> None:
    Registry().export("madgraph", *toy(f"LGauge + {lagrangian}"), tmp_path / "toy")
    check(tmp_path / "toy", "brs", f"{process} NP=9 QED=9")
    check(tmp_path / "toy", "lorentz", f"{process} NP=9 QED=9")


def test_spin_two_is_lorentz_invariant(toy, tmp_path: Path) -> None:
    Registry().export("madgraph", *toy("LGraviton"), tmp_path / "toy")
    check(tmp_path / "toy", "lorentz", "e+ e- > mu+ mu-")


def neutralino_pair(s: float, t: float, u: float) -> float:
    a, b = 1 / (t - M_SELECTRON**2), 1 / (u - M_SELECTRON**2)
    return Y**4 / 8 * (((t - M_CHI**2) * a) ** 2 + ((u - M_CHI**2) * b) ** 2 - 2 * M_CHI**2 * s * a * b)


def selectron_pair(s: float, t: float, u: float) -> float:
    return Y**4 / 8 * M_CHI**2 * s * (1 / (t - M_CHI**2) + 1 / (u - M_CHI**2)) ** 2


def diquark(colour_sum: int):
    return lambda s, t, u: colour_sum / 36 * Y**4 * s**2 / (s - M_BOSON**2) ** 2


def bhabha(s: float, t: float, u: float) -> float:
    """The helicity amplitudes of photon exchange, with left-left and left-right contact terms."""
    photon = E2 / s + E2 / t
    same = u**2 * ((photon + 2 * CONTACT) ** 2 + photon**2)
    return same + 2 * t**2 * (E2 / s + CONTACT) ** 2 + 2 * s**2 * (E2 / t + CONTACT) ** 2


def muon_pair(left_left: float):
    return lambda s, t, u: u**2 * (E2 / s + left_left) ** 2 + (u**2 + 2 * t**2) * (E2 / s) ** 2


def graviton(s: float, t: float, u: float) -> float:
    c = (t - u) / s
    return (Y / LAMBDA) ** 4 * s**4 / 64 * (1 - 3 * c**2 + 4 * c**4) / (s - M_BOSON**2) ** 2


@pytest.mark.parametrize(
    ("lagrangian", "process", "expected"),
    [
        ("LMajorana", "e- e+ > n1 n1", neutralino_pair),
        ("LMajorana", "e- e- > er- er-", selectron_pair),
        ("LSextet", "u d > u d QCD=0 QED=0", diquark(6)),
        ("LEpsilon", "u d > u d QCD=0 QED=0", diquark(12)),
        ("LIdentical", "e- e+ > e- e+ QED=2 NP=1", bhabha),
        ("LTwoFlows", "e- e+ > mu- mu+ QED=2 NP=1", muon_pair(3 * CONTACT)),
        ("LClashing", "e- e+ > mu- mu+ QED=2 NP=1", muon_pair(CONTACT)),
        ("LProtonDecay", "u u > d~ e+", lambda s, t, u: 6 / 36 * CONTACT**2 * (t - u) ** 2),
        ("LProtonDecay", "u d > u~ e+", lambda s, t, u: 6 / 36 * CONTACT**2 * (s - u) ** 2),
        ("LGraviton", "e- e+ > mu- mu+ QED=0", graviton),
    ],
)
def test_matrix_elements_have_their_analytic_values(toy, tmp_path: Path, lagrangian, process, expected) -> None:
    Registry().export("madgraph", *toy(f"LGauge + {lagrangian}"), tmp_path / "toy")
    value, *invariants = matrix_element(tmp_path / "toy", process)
    assert value == pytest.approx(expected(*invariants), rel=2e-5)  # MadGraph prints momenta with seven digits


def test_awkward_names_and_formulas_survive_fortran(toy, tmp_path: Path) -> None:
    model, vertices = toy("LGauge")
    negative, zero = symbol("lambda"), symbol("g")
    parameters = {
        "lambda": (number(-4), -4),
        "g": (number(0), 0),
        "Y": (call("if_less", negative, zero, number(0.5) ** symbol("y"), number(7)), 0.5**Y),
        "as": (call("if_equal", zero, number(0), number(2), negative / zero), 2),
        "x$1": (negative ** (frcore.ONE / 2) + 1, 1 + 2j),
        "re": (call("log", negative) + call("tan", symbol("x$1", real=False)), cmath.log(-4) + cmath.tan(1 + 2j)),
        "im": (call("atan", symbol("x$1", real=False)) + negative**0.25, cmath.atan(1 + 2j) + (-4) ** 0.25),
        "abs": (call("asinh", negative) * call("exp", frcore.IMAGINARY_UNIT), cmath.asinh(-4) * cmath.exp(1j)),
    }
    added = [
        InternalParameter(name=name, symbol=name, formula=formula, is_complex=isinstance(value, complex))
        for name, (formula, value) in parameters.items()
    ]
    charge = call("abs", frcore.add(symbol(p.name, real=not p.is_complex) for p in added))
    model = evolve(
        model,
        external=tuple(p for p in model.external if p.name != "ee"),
        internal=(*model.internal, *added, InternalParameter(name="ee", symbol="ee", formula=charge)),
    )
    Registry().export("madgraph", model, vertices, tmp_path / "toy")
    value, s, t, u = matrix_element(tmp_path / "toy", "e- e+ > mu- mu+")
    e = abs(sum(value for _, value in parameters.values()))
    assert value == pytest.approx(2 * e**4 * (t**2 + u**2) / s**2, rel=2e-5)


def test_new_values_replace_a_cached_model(toy, tmp_path: Path) -> None:
    model, vertices = toy("LGauge")
    Registry().export("madgraph", model, vertices, tmp_path / "toy")
    madgraph(tmp_path / "toy")
    assert "load vertices" not in madgraph(tmp_path / "toy")
    Registry().write_ext_params("madgraph", model.with_values({"ee": 1}), tmp_path / "toy")
    for path in (tmp_path / "toy").glob("*.py"):
        os.utime(path, (0, 0))  # as when the clocks of a network file system disagree
    value, s, t, u = matrix_element(tmp_path / "toy", "e- e+ > mu- mu+")
    assert value == pytest.approx(2 * (t**2 + u**2) / s**2, rel=2e-5)
