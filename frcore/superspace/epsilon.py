"""Read lines that are written with ε^{αβ} and ε_{αβ}. Next to these, a spinor has a lower index: ψ^α = ε^{αβ} ψ_β."""

from __future__ import annotations

from collections.abc import Collection, Sequence

from frcore.algebra import heads, poly
from frcore.algebra.canonical import Factor
from frcore.algebra.heads import Head
from frcore.algebra.lorentz import OTHER_CHIRALITY
from frcore.algebra.terms import Terms, add_product
from frcore.errors import FrcoreError
from frcore.superspace.lines import LOWERING, RAISING, chirality, is_closed, is_row, is_spinor, line_from


def without_epsilons(terms: Terms, right_handed: Collection[str]) -> Terms:
    """The same terms, with each line as a row, a matrix and a column."""
    total: Terms = {}
    for term, coefficient in terms.items():
        sign, factors = 1, list(term)
        while epsilons := {k for k, (head, _) in enumerate(factors) if head.role in (RAISING, LOWERING)}:
            lines = (line_from(factors, k) for k, (head, _) in enumerate(factors) if chirality(head, right_handed))
            line = next((line for line in lines if epsilons.intersection(line) and is_closed(factors, line)), None)
            if line is None:
                raise FrcoreError("Ueps and Deps must stand in a line between two Weyl spinors")
            turn, factors = _joined(factors, line, right_handed)
            sign *= turn
        add_product(total, factors, poly.scaled(coefficient, sign))
    return total


def _joined(factors: list[Factor], line: Sequence[int], right_handed: Collection[str]) -> tuple[int, list[Factor]]:
    """Carry the first spinor along the line. As a row it has an upper index if it is left-handed, else a lower one."""
    (first, start), (last, end) = factors[line[0]], factors[line[-1]]
    side, index, sign = chirality(first, right_handed), start[0], 1
    upper, fits = False, True
    vectors: list[int] = []
    for k in line[1:-1]:
        head, indices = factors[k]
        forward = indices[-2] == index
        index = indices[-1] if forward else indices[-2]
        if head.role != "chain":
            fits &= upper == (head.role == LOWERING)
            upper, sign = not upper, -sign if forward else sign
            continue
        beyond = OTHER_CHIRALITY[side] if head.rank % 2 else side
        fits &= head.projector == (beyond if forward else side)
        # A spinor that touches a σ has its index where that σ needs it.
        fits &= k == line[1] or upper == ((side == "L") == forward)
        vectors += indices[:-2] if forward else indices[-3::-1]
        sign *= 1 if forward else (-1) ** head.rank
        side, upper = beyond, (beyond == "L") == forward
    if not fits or side != chirality(last, right_handed) or not (upper or factors[line[-2]][0].role == "chain"):
        raise FrcoreError(
            f"the spinor indices between {first.name} and {last.name} do not fit",
            hint="Each sum joins an upper and a lower index, both dotted or both undotted.",
        )
    new = list(factors)
    new[line[0]], new[line[-1]] = (_as(first, row=True), start), (_as(last, row=False), end)
    new = [factor for k, factor in enumerate(new) if k not in line[1:-1]]
    matrix = heads.chain(len(vectors), side if vectors else ""), (*vectors, start[0], end[0])
    return sign if upper == (side == "L") else -sign, [*new, matrix]


def _as(head: Head, *, row: bool) -> Head:
    return head.flipped if is_spinor(head) and is_row(head) != row else head
