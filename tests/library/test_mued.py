import math

import pytest

A, Z, W, G, H, E, U, B, T = 22, 23, 24, 21, 25, 11, 2, 5, 6
KK, SINGLET = 5_100_000, 6_100_000
# Level 2 takes no part in making a pair from zero modes at tree level, so these amplitudes are complete.
PAIRS = [
    (E, -E, KK + W, -KK - W),
    (U, -U, KK + G, KK + G),
    (T, -T, KK + A, KK + Z),
    (T, -B, KK + W, KK + 36),
    (W, -W, KK + Z, KK + Z),
    (W, Z, KK + W, KK + H),
    (Z, H, KK + 37, -KK - W),
    (T, W, KK + W, SINGLET + T),
    (T, G, KK + G, KK + T),
]


@pytest.mark.parametrize("process", [*PAIRS, (T, T, KK + T, SINGLET + T)], ids=str)
def test_the_gauges_agree(squared, process):
    unitary, feynman = (squared("MUED", gauge, process, 2000.0) for gauge in ("unitary", "feynman"))
    assert unitary > 1e-8
    assert unitary == pytest.approx(feynman, rel=1e-8)


@pytest.mark.parametrize("process", PAIRS, ids=str)
def test_pair_production_does_not_grow_with_energy(squared, process):
    low, high = (squared("MUED", "unitary", process, energy) for energy in (5e4, 1e5))
    assert math.log2(high / low) < 0.05
