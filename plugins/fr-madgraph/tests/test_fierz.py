"""The rewritten vertex is the same tensor, with explicit Dirac matrices."""

from functools import reduce
from itertools import permutations, product

import numpy as np
import pytest
from fr_madgraph.fierz import with_one_flow
from fr_madgraph.flows import pairings, repeats_and_clashes

from frcore import Vertex

PAULI = np.array([[[0, 1], [1, 0]], [[0, -1j], [1j, 0]], [[1, 0], [0, -1]]])
GAMMA = np.array([np.kron(PAULI[0], np.eye(2)), *(np.kron(1j * PAULI[1], s) for s in PAULI)])
GAMMA5 = 1j * reduce(np.matmul, GAMMA)
PROJECTORS = {"": np.eye(4), "L": (np.eye(4) - GAMMA5) / 2, "R": (np.eye(4) + GAMMA5) / 2}
CONJUGATION = 1j * GAMMA[2] @ GAMMA[0]
METRIC = np.array([1, -1, -1, -1])
SPINORS, VECTORS = np.random.default_rng(0).normal(size=(2, 6, 4))


def values(vertex: Vertex) -> list[complex]:
    """Each term, with the spinor w of a leg as the column w or the row w^T C."""
    found = []
    for term in vertex.terms:
        total = 0j
        for factor, part in term.lorentz.terms:
            assert not part.dots and not part.epsilons
            dummies = sorted({v for chain in part.chains for v in chain.gammas if v.kind == "dummy"})
            for components in product(range(4), repeat=len(dummies)):
                matrices = dict(zip(dummies, GAMMA[list(components)], strict=True))
                value = float(factor) * np.prod(METRIC[list(components)])
                for chain in part.chains:
                    row = SPINORS[chain.row] @ CONJUGATION
                    for v in chain.gammas:
                        row = row @ (matrices[v] if v in matrices else np.tensordot(VECTORS[v.leg], GAMMA, 1))
                    value *= row @ PROJECTORS[chain.projector] @ SPINORS[chain.column]
                total += value
        found.append(total)
    return found


@pytest.mark.parametrize(
    "lagrangian",
    [
        "y CC[mbar].e CC[ebar].ProjM.chi",
        "y CC[mbar].Ga[mu].ProjP.e chibar.Ga[mu].e",
        "y CC[ebar].ProjP.e chibar.m",
        "y A[mu] CC[mbar].Ga[mu].ProjM.e chibar.e",
        "y CC[mbar].Ga[mu].Ga[nu].e chibar.Ga[mu].Ga[nu].ProjP.e",
    ],
)
def test_one_flow_has_the_same_value(toy, lagrangian: str) -> None:
    _, (vertex,) = toy(lagrangian)
    assert repeats_and_clashes(vertex)
    for order in list(permutations((1, 2, 3, 4)))[::5]:
        shuffled = vertex.reordered((*order, *range(5, len(vertex.legs) + 1)))
        rewritten = with_one_flow(shuffled)
        assert len({frozenset(map(frozenset, pairing)) for pairing in pairings(rewritten)}) == 1
        assert values(rewritten) == pytest.approx(values(shuffled))
