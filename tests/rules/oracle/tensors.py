"""Explicit matrices. Nothing here comes from frcore.

Spatial components carry a factor i, so that a plain sum over a Lorentz index is the Minkowski product.
"""

from itertools import combinations_with_replacement, permutations

import numpy as np

SIZES = {"Lorentz": 4, "Spin": 4, "Colour": 3, "Gluon": 8, "Sextet": 6, "Gen": 3, "Iso": 2, "Adj": 3}
WICK = np.array([1, 1j, 1j, 1j])


def sign_of(order):
    return (-1) ** sum(a > b for k, a in enumerate(order) for b in order[k + 1 :])


def levi_civita(rank):
    tensor = np.zeros((rank,) * rank)
    for order in permutations(range(rank)):
        tensor[order] = sign_of(order)
    return tensor


PAULI = np.array([[[0, 1], [1, 0]], [[0, -1j], [1j, 0]], [[1, 0], [0, -1]]])

# Dirac's representation.
_UPPER = np.array([np.kron(PAULI[2], np.eye(2)), *(np.kron(1j * PAULI[1], sigma) for sigma in PAULI)])
GAMMA0 = _UPPER[0]
GAMMA5 = 1j * _UPPER[0] @ _UPPER[1] @ _UPPER[2] @ _UPPER[3]
C = 1j * _UPPER[2] @ _UPPER[0]
GAMMA = WICK[:, None, None] * _UPPER
PROJECTORS = {"L": (np.eye(4) - GAMMA5) / 2, "R": (np.eye(4) + GAMMA5) / 2, "": np.eye(4)}
SIGMA = np.array([[0.5j * (a @ b - b @ a) for b in GAMMA] for a in GAMMA])
EPSILON = -levi_civita(4) * WICK.prod()  # ε^{0123} = -1


def _gell_mann():
    matrices = np.zeros((8, 3, 3), complex)
    for first, (i, j) in ((0, (0, 1)), (3, (0, 2)), (5, (1, 2))):
        matrices[first, i, j] = matrices[first, j, i] = 1
        matrices[first + 1, i, j], matrices[first + 1, j, i] = -1j, 1j
    matrices[2], matrices[7] = np.diag([1, -1, 0]), np.diag([1, 1, -2]) / np.sqrt(3)
    return matrices


T = _gell_mann() / 2
_TRACE = np.einsum("aij,bjk,cki->abc", T, T, T)
K6 = np.zeros((6, 3, 3))
for _m, (_i, _j) in enumerate(combinations_with_replacement(range(3), 2)):
    K6[_m, _i, _j] = K6[_m, _j, _i] = 1 if _i == _j else 1 / np.sqrt(2)
COLOUR = {
    "T": T,
    "f": 4 * _TRACE.imag,
    "d": 4 * _TRACE.real,
    "K6": K6,
    "K6bar": K6,
    "T6": 2 * np.einsum("mij,ajk,nki->amn", K6, T, K6),
}


def contract(factors):
    """Sum a product of (array, index names) over all names. An integer in place of a name is a value, from 1."""
    waiting = []
    for array, names in factors:
        choice = tuple(name - 1 if isinstance(name, int) else slice(None) for name in names)
        waiting.append((np.asarray(array)[choice], [name for name in names if not isinstance(name, int)]))
    total, held = np.array(1 + 0j), []
    while waiting:
        best = min(range(len(waiting)), key=lambda k: sum(-2 if name in held else 1 for name in waiting[k][1]))
        array, names = waiting.pop(best)
        number = {name: k for k, name in enumerate(dict.fromkeys(held + names))}
        kept = [name for name in number if any(name in later for _, later in waiting)]
        first, second, result = ([number[name] for name in group] for group in (held, names, kept))
        total, held = np.einsum(total, first, array, second, result), kept
    return complex(total)
