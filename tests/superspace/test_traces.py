from itertools import product

import numpy as np
import pytest

from frcore.algebra import heads, poly
from frcore.algebra.canonical import FREE
from frcore.superspace.lines import traced

PAULI = np.array([[[0, 1], [1, 0]], [[0, -1j], [1j, 0]], [[1, 0], [0, -1]]])
GAMMA = np.array([np.kron(PAULI[0], np.eye(2)), *(np.kron(1j * PAULI[1], sigma) for sigma in PAULI)])
GAMMA5 = 1j * np.linalg.multi_dot(GAMMA)
METRIC = np.diag([1.0, -1, -1, -1])
# ε^{0123} = -1
EPSILON = np.array([-np.linalg.det(np.eye(4)[list(i)]) for i in product(range(4), repeat=4)]).reshape(4, 4, 4, 4)


@pytest.mark.parametrize("length", range(1, 7))
@pytest.mark.parametrize(("projector", "sign"), [("L", -1), ("R", 1)])
def test_traces_agree_with_explicit_matrices(length, projector, sign):
    lowered = np.random.default_rng(length).normal(size=(length, 4))
    slashed = [np.einsum("m,mab->ab", p, GAMMA) for p in lowered]
    expected = np.trace(np.linalg.multi_dot([*slashed, np.eye(4) + sign * GAMMA5])) / 2

    chain = heads.chain(length, projector), (*range(FREE, FREE + length), -1, -1)
    total = 0
    for term, coefficient in traced({(chain,): poly.ONE}).items():
        operands = [x for k, p in enumerate(lowered) for x in (p, [k])]
        for head, indices in term:
            labels = [i - FREE if i > 0 else length - i for i in indices]
            operands += [METRIC if head is heads.METRIC else EPSILON, labels]
        # Each summed index joins two upper ones.
        operands += [x for i in {i for _, its in term for i in its if i < 0} for x in (np.diag(METRIC), [length - i])]
        total += poly.formula_of(coefficient).evaluate({}) * np.einsum(*operands, [])
    assert total == pytest.approx(expected, abs=1e-10)
