import math

import pytest

from frcore import Report, Session

A, Z, W, ZP, WP, E, NU, B, T, HEAVY = 22, 23, 24, 32, 34, 11, 12, 5, 6, 4_000_000
G_WEAK = math.sqrt(4 * math.pi / 127.9 / (1 - (80.4 / 91.1876) ** 2))


@pytest.mark.parametrize(
    "process",
    [
        (W, W, W, W),
        (W, -W, Z, Z),
        (W, Z, WP, ZP),
        (WP, -WP, ZP, ZP),
        (A, W, Z, WP),
        (E, -E, W, -WP),
        (T, -T, Z, ZP),
        (T, -B, W, Z),
        (HEAVY + T, -B, WP, Z),
        (HEAVY + NU, -E, W, ZP),
    ],
    ids=str,
)
def test_the_gauges_agree(squared, process):
    unitary, feynman = (squared("ThreeSite", gauge, process, 6000.0) for gauge in ("unitary", "feynman"))
    assert unitary > 1e-6
    assert unitary == pytest.approx(feynman, rel=1e-7)


@pytest.mark.parametrize("process", [(W, W, W, W), (W, -W, Z, Z), (W, Z, W, Z), (WP, -WP, ZP, Z)], ids=str)
def test_longitudinal_scattering_grows_as_the_square_of_the_energy_and_not_the_fourth_power(squared, process):
    low, high = (squared("ThreeSite", "unitary", process, energy, longitudinal=True) for energy in (5e4, 1e5))
    assert math.log2(high / low) / 2 == pytest.approx(2, abs=0.02)


def test_what_growth_is_left_is_a_quarter_of_that_with_no_higgs_boson(squared):
    # W+ W+ scatters as s/v² with one link. Each of two links has f² = 2 v², and holds half of the Goldstone boson.
    # That is exact for a heavy W', up to terms in MW²/MWP².
    energy, vev = 1e5, 2 * 80.4 / G_WEAK
    amplitude = math.sqrt(squared("ThreeSite", "unitary", (W, W, W, W), energy, longitudinal=True, MWP=2000))
    assert amplitude == pytest.approx(energy**2 / (4 * vev**2), rel=0.01)


def test_light_fermions_miss_the_heavy_w_and_feel_the_standard_one():
    session = Session(Report(strict=True))
    values = session.load("ThreeSite").values

    def coupling(boson):
        found = session.feynman_rules("LFermions", flavor_expand=True, select_particles=[["vebar", "e", boson]])
        return abs(sum(term.coupling.formula.evaluate(values) for vertex in found for term in vertex.terms))

    assert coupling("WP") < 1e-14
    assert coupling("W") == pytest.approx(G_WEAK / math.sqrt(2), rel=2e-3)
