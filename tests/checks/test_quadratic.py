"""The normalisations are those of the paper, with the sign of the vector masses for the metric (+,-,-,-)."""

import pytest

from frcore import FrcoreError

CANONICAL = {
    "h": ("del[h, mu] del[h, mu]/2", "-Mh^2 h^2/2", 125),
    "phi": ("-phibar del[del[phi, mu], mu]", "-Mphi^2 phibar phi", 70),
    "q": ("I qbar.Ga[mu].DC[q, mu]", "-Mq qbar.q", 5),
    "chi": ("I/2 chibar.Ga[mu].del[chi, mu]", "-Mchi/2 chibar.chi", 30),
    "xi": ("I/2 xibar.Ga[mu].del[xi, mu]", "-Mxi/2 xibar.xi", 50),
    "go": ("I/2 gobar.Ga[mu].DC[go, mu]", "-Mgo/2 gobar.go", 40),
    "X": ("-FS[X, mu, nu] FS[X, mu, nu]/4", "MX^2/2 X[mu] X[mu]", 90),
    "W": ("-FS[Wbar, mu, nu] FS[W, mu, nu]/2", "MW^2 Wbar[mu] W[mu]", 80),
}


@pytest.mark.parametrize("particle", CANONICAL)
def test_canonical_terms(toy, particle):
    kinetic, mass, value = CANONICAL[particle]
    checks = toy.check(f"{kinetic} + {mass}")
    assert checks.kinetic_term_normalisation()
    assert checks.mass_spectrum()
    assert checks.diagonal_quadratic_terms()
    assert [(m.particle, m.value) for m in checks.masses()] == [(particle, pytest.approx(value))]
    assert checks.masses()[0].formula.evaluate(toy.model.values) == pytest.approx(value)


@pytest.mark.parametrize("particle", CANONICAL)
@pytest.mark.parametrize("factor", [2, -1])
def test_wrong_factors(toy, particle, factor):
    kinetic, mass, _ = CANONICAL[particle]
    checks = toy.check(f"{factor} ({kinetic} + {mass})")
    [offence] = checks.kinetic_term_normalisation().offences
    assert particle in offence.fields
    assert f"is {factor} times" in offence.reason
    [offence] = checks.mass_spectrum().offences
    assert particle in offence.fields
    assert ("wrong sign" in offence.reason) == (factor < 0)


def test_chiral_terms(toy):
    assert toy.check("I ebar.Ga[mu].ProjM.del[e, mu]").kinetic_term_normalisation()
    result = toy.check("I ebar.Ga[mu].del[e, mu] + I ebar.Ga[mu].ProjP.del[e, mu]").kinetic_term_normalisation()
    assert "right-handed kinetic term is 2 times" in str(result)
    assert not toy.check("-Me ebar.e + I ebar.Ga[5].e").mass_spectrum()


def test_colour_factors_count(toy):
    assert toy.check("-3/4 Mq qbar.T[a].T[a].q").mass_spectrum()
    assert not toy.check("-Mq qbar.T[a].T[a].q").mass_spectrum()


def test_ghosts_and_gauge_fixing(toy):
    assert toy.check("-ghbar[a].del[del[gh[a], mu], mu]").kinetic_term_normalisation()
    assert not toy.check("ghbar[a].del[del[gh[a], mu], mu]").kinetic_term_normalisation()
    result = toy.check("-del[A[mu], nu] del[A[mu], nu]/2").kinetic_term_normalisation()
    assert result
    assert "gauge fixing" in result.notes[0]


@pytest.mark.parametrize(
    ("lagrangian", "fields", "kinetic"),
    [
        ("y h k", {"h", "k"}, False),
        ("phi^2", {"phi"}, False),
        ("ebar.m", {"ebar", "m"}, False),
        ("chibar.Ga[5].xi", {"chi", "xi"}, False),
        ("y FS[A, mu, nu] FS[X, mu, nu]", {"A", "X"}, True),
        ("X[mu] del[h, mu]", {"X", "h"}, True),
    ],
)
def test_mixing(toy, lagrangian, fields, kinetic):
    checks = toy.check(lagrangian)
    failing, passing = checks.diagonal_kinetic_terms(), checks.diagonal_mass_terms()
    failing, passing = (failing, passing) if kinetic else (passing, failing)
    assert passing
    assert [set(offence.fields) for offence in failing.offences] == [fields]
    assert checks.diagonal_quadratic_terms().offences == failing.offences


def test_mixing_that_cancels(toy):
    rotated = "(cs h + sn k)^2 + (Cos[th] k - Sin[th] h)^2 + FS[A, mu, nu] Dual[FS][X, mu, nu]"
    assert toy.check(rotated).diagonal_quadratic_terms()


def test_a_mixed_spectrum_is_not_guessed(toy):
    checks = toy.check("-Mh^2 h^2/2 + 100 h k")
    assert checks.mass_spectrum().status == "undecided"
    with pytest.raises(FrcoreError, match="mix h k"):
        checks.masses()
