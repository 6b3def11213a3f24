"""Colour tensors in FormCalc's notation, which has no summed colour indices.

`SUNT[a, b, i, j]` is (T^a T^b)_ij, `SUNT[a, b, c, 0, 0]` a trace, and `SUNF[a, b, c, d]` is f^abx f^xcd.
"""

from __future__ import annotations

from collections.abc import Callable, Iterator, Sequence
from fractions import Fraction
from typing import NamedTuple

from fr_feynarts.wolfram import apply, bracketed, index_sum, total
from frcore import Index, Tensor, parity

_SIZES = {"Colour": 3, "Colourb": 3, "Sextet": 6, "Gluon": 8}
_HEADS = {"delta": "IndexDelta", "Eps": "IndexEps", "f": "SUNF", "T": "SUNT"}
_SU3_ALGEBRA = ("T", "f", "d")


class _Line(NamedTuple):
    """A product of generators from index `row` to `column`; a trace has "0" for both."""

    gluons: tuple[str, ...]
    row: str = "0"
    column: str = "0"


def formcalc_knows(tensors: Sequence[Tensor]) -> bool:
    """Whether FormCalc can do the algebra: it has no sextets, and sums no colour index within a coupling."""
    return not any(
        t.name not in _SU3_ALGEBRA and isinstance(i, Index) and (i.kind == "Sextet" or i.leg < 0)
        for t in tensors
        for i in t.indices
    )


def colour_factors(tensors: Sequence[Tensor], leg_index: Callable[[Index], str]) -> list[str]:
    summed: dict[str, int] = {}

    def name(index: Index | int) -> str:
        if isinstance(index, int):
            return str(index)
        if index.leg > 0:
            return leg_index(index)
        summed[f"csum{-index.leg}"] = _SIZES[index.kind]
        return f"csum{-index.leg}"

    named = [(t.name, tuple(map(name, t.indices))) for t in tensors]
    if not formcalc_knows(tensors):
        return index_sum([_plain(*tensor) for tensor in named], summed)
    linked = [tensor for tensor in named if set(tensor[1]) & set(summed)]
    factors = [_plain(*tensor) for tensor in named if tensor not in linked]
    if [head for head, _ in linked] == ["f", "f"] and len(summed) == 1:
        return [*factors, _two_structure_constants(linked[0][1], linked[1][1], *summed)]
    return [*factors, _traced(linked, set(summed))] if linked else factors


def _plain(head: str, indices: tuple[str, ...]) -> str:
    return _traced([(head, indices)], set()) if head == "d" else apply(_HEADS.get(head, head), *indices)


def _two_structure_constants(first: tuple[str, ...], second: tuple[str, ...], x: str) -> str:
    left, right = ([i for i in indices if i != x] for indices in (first, second))
    sign = parity([first.index(i) for i in (*left, x)]) * parity([second.index(i) for i in (x, *right)])
    return apply("SUNF", *left[::sign], *right)


def _traced(tensors: Sequence[tuple[str, tuple[str, ...]]], summed: set[str]) -> str:
    """Write f^abc = -2i Tr([T^a,T^b] T^c) and d^abc = 2 Tr({T^a,T^b} T^c), and do the sums."""
    lines = _joined([_Line(indices[:1], *indices[1:]) for head, indices in tensors if head == "T"], summed)
    terms = [(Fraction(1), lines)]
    for head, indices in tensors:
        if head != "T":
            traces = [(2, indices[::-1]), (-2 if head == "f" else 2, indices)]
            terms = [(n * m, [*its, _Line(gluons)]) for n, its in terms for m, gluons in traces]
    half, imaginary = divmod(sum(head == "f" for head, _ in tensors), 2)
    found: dict[tuple[str, ...], Fraction] = {}
    for n, its in terms:
        for m, factors in _fierzed(its, summed):
            found[factors] = found.get(factors, 0) + (-1) ** half * n * m
    return "I*" * imaginary + bracketed(total((n, factors) for factors, n in sorted(found.items())))


def _joined(lines: list[_Line], summed: set[str]) -> list[_Line]:
    while first := next((line for line in lines if line.column in summed), None):
        lines.remove(first)
        if first.row == first.column:
            lines.append(_Line(first.gluons))
        else:
            (second,) = [line for line in lines if line.row == first.column]
            lines.remove(second)
            lines.append(_Line(first.gluons + second.gluons, first.row, second.column))
    return lines


def _fierzed(lines: list[_Line], summed: set[str]) -> Iterator[tuple[Fraction, tuple[str, ...]]]:
    """Use T^a_ij T^a_kl = δ_il δ_kj / 2 - δ_ij δ_kl / 6."""
    a = next((gluon for line in lines for gluon in line.gluons if gluon in summed), None)
    if a is None:
        yield _written(lines)
        return
    rest = [line for line in lines if a not in line.gluons]
    first, *more = sorted((line for line in lines if a in line.gluons), key=lambda line: line.row == "0")
    x, y = _around(first.gluons, a)
    if not more:
        y, z = _around(y, a)
        crossed, straight = [first._replace(gluons=x + z), _Line(y)], [first._replace(gluons=x + y + z)]
    else:
        (second,) = more
        u, v = _around(second.gluons, a)
        straight = [first._replace(gluons=x + y), second._replace(gluons=u + v)]
        if second.row == "0":
            crossed = [first._replace(gluons=x + v + u + y)]
        else:
            crossed = [_Line(x + v, first.row, second.column), _Line(u + y, second.row, first.column)]
    for n, new in ((Fraction(1, 2), crossed), (Fraction(-1, 6), straight)):
        for m, factors in _fierzed(rest + new, summed):
            yield n * m, factors


def _around(gluons: tuple[str, ...], a: str) -> tuple[tuple[str, ...], tuple[str, ...]]:
    return gluons[: gluons.index(a)], gluons[gluons.index(a) + 1 :]


def _written(lines: list[_Line]) -> tuple[Fraction, tuple[str, ...]]:
    n, factors = Fraction(1), []
    for gluons, row, column in lines:
        if row != "0":
            factors.append(apply("SUNT", *gluons, row, column) if gluons else apply("IndexDelta", row, column))
        elif len(gluons) < 2:
            n *= 0 if gluons else 3
        elif len(gluons) == 2:
            n /= 2
            factors.append(apply("IndexDelta", *sorted(gluons)))
        else:
            start = gluons.index(min(gluons))
            factors.append(apply("SUNT", *gluons[start:], *gluons[:start], 0, 0))
    return n, tuple(sorted(factors))
