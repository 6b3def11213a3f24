"""Colour structures in terms of those that CalcHEP attaches to a row by itself.

Tensors are compared component by component, so any way of writing a structure is recognised.
"""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Sequence
from fractions import Fraction
from functools import cache
from itertools import combinations_with_replacement, permutations
from math import sqrt
from typing import NamedTuple

from frcore import Index, Tensor, parity

Components = dict[tuple[int, ...], complex]
Colour = tuple[Tensor, ...]


class Unsupported(Exception):
    """Why CalcHEP cannot take a vertex."""


class Channel(NamedTuple):
    """Two pairs of legs that exchange an auxiliary field. It has the representation `colour` in the row of `left`."""

    left: tuple[int, int]
    right: tuple[int, int]
    colour: int


class Coordinate(NamedTuple):
    """factor × i^turns × the basis element `place`. A place beyond the basis is a structure that CalcHEP lacks."""

    place: int
    factor: Fraction
    turns: int


_TENSORS: dict[tuple[int, ...], str] = {
    (): "",
    **dict.fromkeys([(-3, 3), (-6, 6), (8, 8)], "delta"),
    (8, 8, 8): "f",
    (-3, 3, 8): "T",
    (-6, 6, 8): "T6",
    **dict.fromkeys([(3, 3, 3), (-3, -3, -3)], "Eps"),
    **dict.fromkeys([(-6, 3, 3), (-3, -3, 6)], "K6"),
}


def conjugate(colour: int) -> int:
    return colour if colour in (1, 8) else -colour


def implied_tensor(colours: Sequence[int]) -> str | None:
    """The name of the tensor that a row with these representations has; none if CalcHEP refuses the row."""
    return _TENSORS.get(tuple(sorted(c for c in colours if c != 1)))


@cache
def decompose(
    colours: tuple[int, ...], structures: tuple[Colour, ...], channels: tuple[Channel, ...] | None
) -> list[list[Coordinate]]:
    """Each structure in the basis of `channels`, or of the one structure of a plain row. Earlier ones are preferred."""
    legs = [k for k, colour in enumerate(colours, 1) if colour != 1]
    if channels is None:
        if implied_tensor(colours) is None:
            raise Unsupported(f"no row can join the colours {' '.join(str(c) for c in colours if c != 1)}")
        basis = [_contract(_implied(list(enumerate(colours, 1))), legs)]
    else:
        basis = []
        for left, right, colour in channels:
            first = _implied([*((k, colours[k - 1]) for k in left), (0, colour)])
            second = _implied([*((k, colours[k - 1]) for k in right), (0, conjugate(colour))])
            basis.append(_contract(first + second, legs))
    given = [_contract([_factor(tensor) for tensor in structure], legs) for structure in structures]
    return [
        [found for place, value in sorted(weights.items()) for found in _exact(place, value)]
        for weights in _coordinates(basis + given)[len(basis) :]
    ]


_Factor = tuple[Components, list[int | Index]]


def _implied(legs: list[tuple[int, int]]) -> list[_Factor]:
    legs = [leg for leg in legs if leg[1] != 1]
    name = implied_tensor([colour for _, colour in legs])
    if not name:
        return []
    legs.sort(key=lambda leg: (-abs(leg[1]), leg[1]))
    labels: list[int | Index] = [label for label, _ in legs]
    if name == "f":
        return [({key: -1j * value for key, value in _components("f").items()}, labels)]
    return [(_components(name, abs(legs[0][1]) if name == "delta" else 0), labels)]


def _factor(tensor: Tensor) -> _Factor:
    labels: list[int | Index] = []
    size = 0
    for index in tensor.indices:
        if isinstance(index, int) or (index.leg > 0 and index.slot):
            raise Unsupported("a colour index is fixed or doubled")
        labels.append(index.leg if index.leg > 0 else index)
        size = {"Sextet": 6, "Gluon": 8}.get(index.kind, 3)
    values = _components(tensor.name, size if tensor.name == "delta" else 0)
    return {key: value.conjugate() for key, value in values.items()} if tensor.conjugate else values, labels


def _contract(factors: Sequence[_Factor], legs: Sequence[int]) -> Components:
    total: Components = {(): 1}
    labels: list[int | Index] = []
    pending = list(factors)
    while pending:
        values, own = pending.pop(max(range(len(pending)), key=lambda k: len(set(pending[k][1]) & set(labels))))
        shared = [label for label in labels if label in own]
        new = [label for label in own if label not in labels and own.count(label) == 1]
        matching: dict[tuple[int, ...], list[tuple[tuple[int, ...], complex]]] = defaultdict(list)
        for key, value in values.items():
            at = dict(zip(own, key, strict=True))
            if all(at[label] == n for label, n in zip(own, key, strict=True)):
                matching[tuple(at[x] for x in shared)].append((tuple(at[x] for x in new), value))
        joined, kept = [labels.index(x) for x in shared], [k for k, x in enumerate(labels) if x not in shared]
        result: Components = defaultdict(complex)
        for key, value in total.items():
            start = tuple(key[k] for k in kept)
            for end, other in matching[tuple(key[k] for k in joined)]:
                result[start + end] += value * other
        total, labels = result, [labels[k] for k in kept] + new
    if set(labels) != set(legs):
        raise Unsupported("colour is not conserved")
    order = [labels.index(leg) for leg in legs]
    return {tuple(key[k] for k in order): value for key, value in total.items() if abs(value) > 1e-12}


def _coordinates(vectors: Sequence[Components]) -> list[dict[int, complex]]:
    """Each vector in terms of the independent ones up to it, by Gaussian elimination."""
    echelon: list[tuple[tuple[int, ...], Components, dict[int, complex]]] = []
    found = []
    for place, vector in enumerate(vectors):
        rest: Components = defaultdict(complex, vector)
        weights: dict[int, complex] = defaultdict(complex)
        for pivot, row, makeup in echelon:
            if ratio := rest.get(pivot, 0) / row[pivot]:
                for key, value in row.items():
                    rest[key] -= ratio * value
                for k, value in makeup.items():
                    weights[k] += ratio * value
        rest = {key: value for key, value in rest.items() if abs(value) > 1e-9}
        if rest:
            echelon.append(
                (max(rest, key=lambda k: abs(rest[k])), rest, {place: 1} | {k: -w for k, w in weights.items()})
            )
            weights = {place: 1}
        found.append(weights)
    return found


def _exact(place: int, value: complex) -> list[Coordinate]:
    found = []
    for turns, part in enumerate((value.real, value.imag)):
        factor = Fraction(part).limit_denominator(10_000)
        if abs(factor - part) > 1e-10:
            raise Unsupported("its colour structure is no rational sum of those that the program knows")
        if factor:
            found.append(Coordinate(place, factor, turns))
    return found


@cache
def _components(name: str, size: int = 0) -> Components:
    values: Components = {}
    if name == "delta":
        values = {(k, k): 1 for k in range(size)}
    elif name == "Eps":
        values = {key: parity(key) for key in permutations(range(3))}
    elif name in ("K6", "K6bar"):
        for m, (i, j) in enumerate(combinations_with_replacement(range(3), 2)):
            values[m, i, j] = values[m, j, i] = 1 if i == j else sqrt(0.5)
    elif name == "T":
        for a, i, j in ((0, 0, 1), (3, 0, 2), (5, 1, 2)):
            values |= {(a, i, j): 0.5, (a, j, i): 0.5, (a + 1, i, j): -0.5j, (a + 1, j, i): 0.5j}
        values |= {(2, 0, 0): 0.5, (2, 1, 1): -0.5} | {(7, k, k): n / sqrt(12) for k, n in enumerate((1, 1, -2))}
    elif name == "T6":
        k6, t = _components("K6"), _components("T")
        half = _contract([(k6, [2, -1, -2]), (t, [1, -1, -3]), (k6, [3, -3, -2])], [1, 2, 3])
        values = {key: 2 * value for key, value in half.items()}
    elif name in ("f", "d"):
        # Tr(T^a T^b T^c) = (d + i f)/4
        t = _components("T")
        trace = _contract([(t, [1, -1, -2]), (t, [2, -2, -3]), (t, [3, -3, -1])], [1, 2, 3])
        values = {key: 4 * (value.imag if name == "f" else value.real) for key, value in trace.items()}
    else:
        raise Unsupported(f"the program has no colour tensor {name}")
    return {key: value for key, value in values.items() if abs(value) > 1e-12}
