"""Lines of Weyl spinors: reversal, traces and a normal form.

A Weyl spinor is one chirality of a four-component one. The columns are ψ_α and ψ̄^α̇, the rows ψ^α and ψ̄_α̇.
"""

from __future__ import annotations

from collections.abc import Collection, Iterator, Sequence
from typing import TypeGuard

from frcore.algebra import heads, poly
from frcore.algebra.canonical import Factor, lowest_index
from frcore.algebra.heads import METRIC, Field, Head
from frcore.algebra.lorentz import OTHER_CHIRALITY
from frcore.algebra.poly import Poly
from frcore.algebra.terms import Terms, add_product, flipped_product

RAISING, LOWERING = "raising", "lowering"
"""The roles of the tensors ε^{αβ} and ε_{αβ}."""


def is_spinor(head: Head) -> TypeGuard[Field]:
    return isinstance(head, Field) and head.spin in "FW"


def is_row(head: Head) -> bool:
    return isinstance(head, Field) and head.row


def chirality(head: Head, right_handed: Collection[str]) -> str:
    """L or R for a Weyl spinor, and else empty. `right_handed` names the classes that are declared so."""
    if not isinstance(head, Field) or head.spin != "W":
        return ""
    return "R" if head.anti != (head.class_name in right_handed) else "L"


def line_from(factors: Sequence[Factor], start: int) -> list[int]:
    """The positions of a spinor, of the matrices that follow it, and of the spinor at the other end if any."""
    line, index = [start], factors[start][1][0]
    while index < 0:
        for k, (head, indices) in enumerate(factors):
            if k not in line and is_spinor(head) and indices[0] == index:
                return [*line, k]
            if k not in line and head.role in ("chain", RAISING, LOWERING) and index in indices[-2:]:
                line.append(k)
                index = indices[-2] if indices[-1] == index else indices[-1]
                break
        else:
            break
    return line


def is_closed(factors: Sequence[Factor], line: Sequence[int]) -> bool:
    return len(line) > 1 and factors[line[-1]][0].is_field


def reversed_line(factors: Sequence[Factor], line: Sequence[int]) -> tuple[int, list[Factor]]:
    """Exchange rows and columns along a line. A closed line keeps its value, as in χ σ^μ ψ̄ = -ψ̄ σ̄^μ χ."""
    sign, flipped = flipped_product(tuple(factors[k] for k in line))
    new = list(factors)
    for k, factor in zip(line, flipped, strict=True):
        new[k] = factor
    # The two spinors keep their places in the product, so they do not pass each other.
    return -sign if is_closed(factors, line) else sign, new


def traced(terms: Terms) -> Terms:
    """Evaluate the chains that close on themselves. Each has a projector."""
    total: Terms = {}
    for term, coefficient in terms.items():
        k = next((k for k, (h, i) in enumerate(term) if h.role == "chain" and i[-1] == i[-2]), None)
        if k is None:
            add_product(total, term, coefficient)
            continue
        head, indices = term[k]
        for factor, tensors in _trace(indices[:-2], head.projector, lowest_index(term) - 1):
            add_product(total, [*term[:k], *term[k + 1 :], *tensors], poly.multiply(coefficient, factor))
    return total


def _trace(vectors: tuple[int, ...], projector: str, unused: int) -> Iterator[tuple[Poly, list[Factor]]]:
    """By γ^a γ^b γ^c = g^ab γ^c + g^bc γ^a - g^ac γ^b - i ε^abcd γ_d γ^5, with ε^0123 = -1."""
    if len(vectors) % 2:
        return
    if len(vectors) <= 2:
        yield poly.constant(2), [(METRIC, vectors)] if vectors else []
        return
    a, b, c, *rest = vectors
    parts: list[tuple[Poly, Factor, int]] = [
        (poly.ONE, (METRIC, (a, b)), c),
        (poly.ONE, (METRIC, (b, c)), a),
        (poly.constant(-1), (METRIC, (a, c)), b),
        (poly.scaled(poly.I, -1 if projector == "L" else 1), (heads.epsilon(4), (a, b, c, unused)), unused),
    ]
    for outer, tensor, first in parts:
        for inner, tensors in _trace((first, *rest), projector, unused - 1):
            yield poly.multiply(outer, inner), [tensor, *tensors]


def normal_lines(terms: Terms, right_handed: Collection[str]) -> Terms:
    """Give each Weyl line one direction, and only the projectors that σ and σ̄ imply, so that equal terms merge."""
    total: Terms = {}
    for term, coefficient in terms.items():
        sign, factors = 1, list(term)
        lines = [line_from(term, k) for k, (head, _) in enumerate(term) if chirality(head, right_handed)]
        for line in lines:
            sign *= _project(factors, line, right_handed)
            first, last = (factors[k][0] for k in (line[0], line[-1]))
            # A left-handed spinor leads; of two with one chirality, the class declared first.
            ranks = [(chirality(head, right_handed), head.flipped if is_spinor(head) else 0) for head in (first, last)]
            if is_row(first) and ranks[1][0] and (ranks[1][0], last) < ranks[0] and len(line) > 1:
                turn, factors = reversed_line(factors, line)
                sign *= turn
        if sign:
            add_product(total, factors, poly.scaled(coefficient, sign))
    return total


def _project(factors: list[Factor], line: Sequence[int], right_handed: Collection[str]) -> int:
    """Fit the matrix of a line to the Weyl spinor at its start. Gives 0 if the chiralities cannot meet."""
    start = factors[line[0]][0]
    side = chirality(start, right_handed)
    if len(line) == 1:
        return 1
    head, indices = factors[line[1]]
    if head.role != "chain":
        return int(chirality(head, right_handed) in ("", side))
    length = head.rank - 2
    across = OTHER_CHIRALITY[side] if length % 2 else side
    projector = across if is_row(start) else side
    factors[line[1]] = heads.chain(length, projector if length else ""), indices
    return int(head.projector in ("", projector) and chirality(factors[line[-1]][0], right_handed) in ("", across))
