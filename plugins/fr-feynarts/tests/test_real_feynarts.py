"""FeynArts' own code reads the files, finds their couplings, and makes amplitudes with known values."""

import random
import re
import shlex

import numpy as np
import pytest

import frcore
from frcore.cli import main
from frcore.wolfram import Expr, Symbol

from .exports import HERE, ZOO, export, needs_feynarts
from .model_files import head
from .real_feynarts import FeynArts, momentum_size

pytestmark = needs_feynarts

PICOBARN = 0.3893793721e9
ELECTRONS = "{F[2, {1}], -F[2, {1}]}"


@pytest.fixture(scope="module")
def gauges(tmp_path_factory):
    found = {}
    for feynman in (True, False):
        session = frcore.Session(frcore.Report())
        session.load("SM")
        session.run(f"FeynmanGauge = {feynman}")
        model = session.model.with_values({"aEWM1": 132.507, "Gf": 1.16639e-5, "MZ": 91.188})
        folder = tmp_path_factory.mktemp("SM")
        export(model, session.feynman_rules("LSM"), folder)
        found[feynman] = FeynArts(folder)
    return found


@pytest.mark.parametrize(
    ("final", "mass", "picobarn"), [("{F[2, {2}], -F[2, {2}]}", "MMU", 2.8443), ("{V[3], -V[3]}", "MW", 19.447)]
)
def test_cross_sections_at_200_gev(gauges, final, mass, picobarn):
    """The values are those of Sherpa and CalcHEP. FeynArts has no widths, which matter at 2e-4."""
    feynarts = gauges[True]
    squared, m = feynarts.process(f"{ELECTRONS} -> {final}"), feynarts.files.values[mass].real
    integral = sum(w * squared(200, x) for x, w in zip(*np.polynomial.legendre.leggauss(30), strict=True))
    sigma = PICOBARN * integral / 4 * momentum_size(200, m, m) / 100 / (32 * np.pi * 200**2)
    assert sigma == pytest.approx(picobarn, rel=3e-4)


def test_unitary_gauge_equals_feynman_gauge(gauges):
    feynman, unitary = (gauges[gauge].process("{V[3], V[2]} -> {V[3], V[2]}")(900, 0.3) for gauge in (True, False))
    assert unitary == pytest.approx(feynman, rel=1e-8)


def test_majorana_pair_production(zoo, tmp_path):
    """Scalar exchange in the t and u channels, which interfere with a minus sign, as for photinos."""
    export(zoo.model, zoo.feynman_rules("LSelectron"), tmp_path)
    squared = FeynArts(tmp_path).process("{F[1], -F[1]} -> {F[3, {1}], F[3, {1}]}")
    s, m2, scalar2, cosine = 200**2, 40**2, 150**2, 0.4
    t, u = (m2 - s / 2 + sign * 200 * momentum_size(200, 40, 40) * cosine for sign in (1, -1))
    direct = sum((x - m2) ** 2 / (x - scalar2) ** 2 for x in (t, u))
    assert squared(200, cosine) == pytest.approx(0.3**4 * (direct - 2 * m2 * s / ((t - scalar2) * (u - scalar2))))


def scalar_vector(s, t, u):
    """The mixing field, with the vertices x k and i y, interferes with the exchange of s2."""
    return (6 * 80 * t / (t - 80**2) + 9 / (t - 40**2)) ** 2


def fermions(s, t, u):
    """The trace of p' (k + m) p (k + m), with k the total momentum."""
    return 36 * 2 * ((s - 10**2) * (s - 20**2) + t * (s - 70**2)) / (s - 70**2) ** 2


@pytest.mark.parametrize(
    ("lagrangian", "process", "masses", "expected"),
    [
        ("LScalars", "{S[1], S[2]} -> {S[1], S[2]}", (10, 20, 10, 20), lambda s, t, u: (6 / (t - 50**2)) ** 2),
        ("LVectors", "{S[2], S[1]} -> {S[2], S[1]}", (20, 10, 20, 10), lambda s, t, u: (6 * (s - u) / (t - 3600)) ** 2),
        ("LFermions", "{S[1], F[1]} -> {S[2], F[1]}", (10, 0, 20, 0), fermions),
        ("LScalarVector", "{S[1], S[2]} -> {S[1], S[2]}", (10, 20, 10, 20), scalar_vector),
        ("LScalarVector", "{S[2], S[1]} -> {S[2], S[1]}", (20, 10, 20, 10), scalar_vector),
    ],
)
def test_a_mixing_field_joins_its_partners(mixing, tmp_path, lagrangian, process, masses, expected):
    export(mixing.model, mixing.feynman_rules(lagrangian), tmp_path)
    before, after = momentum_size(200, *masses[:2]), momentum_size(200, *masses[2:])
    t = (np.hypot(before, masses[0]) - np.hypot(after, masses[2])) ** 2 - before**2 - after**2 + 0.8 * before * after
    u = sum(m**2 for m in masses) - 200**2 - t
    for switch in [True] if lagrangian == "LScalarVector" else [True, False]:
        squared = FeynArts(tmp_path, f"$GenericMixing = {switch}").process(process)
        assert squared(200, 0.4) == pytest.approx(expected(200**2, t, u), rel=1e-10)


@pytest.mark.parametrize("four_fermions", [False, True])
def test_feynarts_finds_the_couplings_that_our_reader_finds(zoo, tmp_path, four_fermions):
    contact = ["LFermi", "LTensorContact", "LFourMajorana"]
    terms = [*contact, "LDipole"] if four_fermions else [name for name in ZOO if name not in contact]
    export(zoo.model, zoo.feynman_rules(" + ".join(terms), max_particles=4), tmp_path, coupling_rename=False)
    feynarts = FeynArts(tmp_path)
    ev, files, generator = feynarts.ev, feynarts.files, random.Random(3)
    assert not feynarts.report.warnings
    assert ev.run("Length[ReferenceOrder[Classes]]") == len(files.couplings)
    for fields, vector in files.couplings * 2:
        spins = "".join(head(field) for _, field in fields)
        # FeynArts keeps the legs of one class in their order.
        rank = {(anti, field.head, field.args[0]): generator.random() for anti, field in fields}
        keys = [(head(field), rank[anti, field.head, field.args[0]]) for anti, field in fields]
        order = tuple(sorted(range(len(fields)), key=keys.__getitem__))
        legs = [
            Symbol("Times")(-1 if anti else 1, field.head(*field.args, Symbol("Internal")))
            for anti, field in (fields[k] for k in order)
        ]
        coupling = Expr(Expr(Symbol("GtoC")(files.generic[spins][1]), (0,)), tuple(legs))
        elements = ev.evaluate(Symbol("KinematicVector")(*map(Symbol, spins))).args
        for element, (sign, place) in zip(elements, files.lookup(spins, order), strict=True):
            ours = Symbol("Times")(-sign, vector[place])
            assert ev.evaluate(Symbol("Expand")(Symbol("Plus")(Expr(coupling, (element,)), ours))) == 0, (
                fields,
                element,
            )
    # FeynArts warns of any exchange among four fermions.
    assert all("CreateFeynAmp::ambig" in warning.message for warning in feynarts.report.warnings)


def test_readme(tmp_path, monkeypatch):
    readme = (HERE.parent / "README.md").read_text("utf-8")
    monkeypatch.chdir(tmp_path)
    assert main(shlex.split(re.search("^frcore (export .*)", readme, re.MULTILINE)[1])) == 0
    feynarts = FeynArts(tmp_path / "SM_FA")
    amplitudes = feynarts.ev.run(re.search("```mathematica(.*?)```", readme, re.DOTALL)[1])
    assert not feynarts.report.warnings
    assert len(amplitudes.args) == 4
    masses = feynarts.ev.run("Cases[List @@ amplitudes, PropagatorDenominator[_, m_] :> m, Infinity]")
    assert sorted(masses.args) == [0, 91.1876, 91.1876, 125]  # photon, Z, Goldstone and Higgs
