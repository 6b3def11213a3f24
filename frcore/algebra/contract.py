"""Identities among the tensors of one term: deltas, ε ε, Pauli and Dirac matrices, unitarity."""

from __future__ import annotations

from collections.abc import Sequence

from frcore.algebra import heads, poly
from frcore.algebra.canonical import FREE, Factor, Term, canonical, index_types, renamed
from frcore.algebra.heads import LORENTZ, METRIC, PAULI
from frcore.algebra.lorentz import OTHER_CHIRALITY, parity, signed_permutations
from frcore.algebra.poly import ONE, Poly

_MINUS_ONE = poly.constant(-1)
PAULI_MATRICES: dict[tuple[int, ...], Poly] = {
    (1, 1, 2): ONE,
    (1, 2, 1): ONE,
    (2, 1, 2): poly.scaled(poly.I, -1),
    (2, 2, 1): poly.I,
    (3, 1, 1): ONE,
    (3, 2, 2): _MINUS_ONE,
}

Parts = list[tuple[Poly, list[Factor]]]


def simplified(factors: Sequence[Factor]) -> list[tuple[Poly, int, Term]]:
    """A product as a sum of normal terms, each with a factor and a sign."""
    for k, (head, _) in enumerate(factors):
        if head.reducible:
            parts = _RULES[head.role](factors[k], [*factors[:k], *factors[k + 1 :]])
            if parts is not None:
                return [
                    (poly.multiply(outer, inner), sign, term)
                    for outer, part in parts
                    for inner, sign, term in simplified(part)
                ]
    sign, term = canonical(factors)
    return [(ONE, sign, term)] if sign else []


def _is_fixed(indices: tuple[int, ...]) -> bool:
    return min(indices) > 0 and max(indices) < FREE


def _uses(factors: Sequence[Factor], index: int) -> int:
    return sum(indices.count(index) for _, indices in factors)


def _delta(factor: Factor, rest: list[Factor]) -> Parts | None:
    head, indices = factor
    a, b = sorted(indices)
    if a < 0:
        if a == b and not _uses(rest, a):
            return [(poly.constant(head.size), rest)] if head.size else None
        return [(ONE, renamed(rest, {a: b}))]
    return ([(ONE, rest)] if a == b else []) if _is_fixed(indices) else None


def _is_lorentz(factor: Factor, rest: list[Factor]) -> bool:
    if factor[0].rank != 4 or any(0 < index < FREE for index in factor[1]):
        return False
    types = index_types(rest)
    return all(types.get(index, LORENTZ) == LORENTZ for index in factor[1])


def _epsilon(factor: Factor, rest: list[Factor]) -> Parts | None:
    head, indices = factor
    if len(set(indices)) < len(indices):
        return []
    if _is_fixed(indices):
        return [(ONE if parity(indices) > 0 else _MINUS_ONE, rest)]
    for k, other in enumerate(rest):
        if other[0] is not head or not head.size:
            continue
        lorentz = _is_lorentz(factor, rest) and _is_lorentz(other, rest)
        if lorentz or any(i < 0 and i in other[1] and _uses(rest, i) == 1 for i in indices):
            delta = METRIC if lorentz else heads.delta(head.rank)
            return [
                (
                    poly.constant(-sign if lorentz else sign),
                    [
                        *rest[:k],
                        *rest[k + 1 :],
                        *[(delta, (a, other[1][n])) for a, n in zip(indices, order, strict=True)],
                    ],
                )
                for sign, order in signed_permutations(head.rank)
            ]
    return None


def _pauli(factor: Factor, rest: list[Factor]) -> Parts | None:
    indices = factor[1]
    if _is_fixed(indices):
        return [(PAULI_MATRICES[indices], rest)] if indices in PAULI_MATRICES else []
    types = index_types(rest)
    for index, size in zip(indices, (3, 2, 2), strict=True):
        # No field tells the type of this index, so nothing else would ever sum it.
        if index < 0 and index not in types and not any(h.role == "delta" and index in i for h, i in rest):
            return [(ONE, renamed([*rest, (PAULI, indices)], {index: value})) for value in range(1, size + 1)]
    return None


def _chain(factor: Factor, rest: list[Factor]) -> Parts | None:
    head, indices = factor
    if head.rank == 2 and not head.projector:
        return [(ONE, [*rest, (heads.delta(4), indices)])]
    for k, (other, following) in enumerate(rest):
        if other.role == "chain" and following[-2] == indices[-1] < 0:
            projector = OTHER_CHIRALITY[head.projector] if other.rank & 1 else head.projector
            if projector and other.projector and projector != other.projector:
                return []
            joined = heads.chain(head.rank + other.rank - 4, projector or other.projector)
            product = (joined, (*indices[:-2], *following[:-2], indices[-2], following[-1]))
            return [(ONE, [*rest[:k], *rest[k + 1 :], product])]
    return None


def _unitary(factor: Factor, rest: list[Factor]) -> Parts | None:
    head, indices = factor
    for k, (other, its) in enumerate(rest):
        if other is head.conjugate:
            for side in (0, 1):
                theirs = 1 - side if head.transposes else side
                if indices[side] == its[theirs] < 0 and _uses([factor, *rest], indices[side]) == 2:
                    delta = (heads.delta(head.size), (indices[1 - side], its[1 - theirs]))
                    return [(ONE, [*rest[:k], *rest[k + 1 :], delta])]
    return None


def _generator(factor: Factor, rest: list[Factor]) -> Parts | None:
    return [] if factor[1][1] == factor[1][2] < 0 and factor[1][1] not in index_types(rest) else None


_RULES = {
    "delta": _delta,
    "epsilon": _epsilon,
    "pauli": _pauli,
    "chain": _chain,
    "parameter": _unitary,
    "conjugate": _unitary,
    "generator": _generator,
}
