"""Expand superfields in θ and θ̄, and sort the result into its nine components."""

from __future__ import annotations

from collections.abc import Collection, Mapping, Sequence
from fractions import Fraction
from typing import TypeGuard

from frcore.algebra import heads, poly
from frcore.algebra.canonical import FREE, Factor, Term, lowest_index, renamed
from frcore.algebra.heads import Field, Head
from frcore.algebra.lorentz import parity
from frcore.algebra.terms import Terms, add_normal, add_product, add_terms, differentiated, product, shifted
from frcore.errors import FrcoreError
from frcore.superspace.lines import chirality, is_closed, is_row, line_from, normal_lines, reversed_line, traced

Grade = tuple[int, int]
"""The powers of θ and of θ̄."""
GRADES: tuple[Grade, ...] = ((0, 0), (1, 0), (0, 1), (1, 1), (2, 0), (0, 2), (2, 1), (1, 2), (2, 2))


class Superspace:
    """`theta` is the column θ_α, and `right_handed` names the Weyl classes that are declared so."""

    def __init__(self, theta: Field, right_handed: Collection[str]) -> None:
        self.theta, self.thetabar, self.right_handed = theta, theta.conjugate.flipped, right_handed

    def square(self, bar: bool, index: int) -> list[Factor]:
        """θθ or θ̄θ̄, summed over `index`."""
        column = self.thetabar if bar else self.theta
        return [(column.flipped, (index,)), (column, (index,))]

    def current(self, mu: int, row: int, column: int) -> list[Factor]:
        """θ σ^μ θ̄, summed over `row` and `column`."""
        return [(self.theta.flipped, (row,)), (heads.chain(1, "R"), (mu, row, column)), (self.thetabar, (column,))]

    def grade(self, factors: Sequence[Factor]) -> Grade:
        bars = [head.anti for head, _ in factors if self._is_theta(head)]
        return len(bars) - sum(bars), sum(bars)

    def differentiated(self, factors: Sequence[Factor], indices: Sequence[int]) -> list[list[Factor]]:
        """Leibniz's rule, with θ constant."""
        return [new for new in differentiated(factors, indices) if not any(self._is_theta(h) and i[1:] for h, i in new)]

    def substituted(self, terms: Terms, superfields: Mapping[Head, Terms], most: Grade = (2, 2)) -> Terms:
        """Replace each superfield by its expansion, which has the index FREE + k in slot k, up to the grade `most`."""
        total: Terms = {}
        for term, coefficient in terms.items():
            products = [(coefficient, new) for new in self.differentiated(term, ())]
            for k, (head, indices) in reversed(list(enumerate(term))):
                if head not in superfields:
                    continue
                names = {FREE + n: index for n, index in enumerate(indices[: head.rank])}
                parts = [(self.grade(part), part, inner) for part, inner in superfields[head].items()]
                products = [
                    (poly.multiply(outer, inner), [*factors[:k], *new, *factors[k + 1 :]])
                    for outer, factors in products
                    for (a, b), below in [(self.grade(factors), min(lowest_index(factors), lowest_index(term)))]
                    for (c, d), part, inner in parts
                    if a + c <= most[0] and b + d <= most[1]
                    for new in self.differentiated(shifted(part, below, names), indices[head.rank :])
                ]
            for factor, factors in products:
                add_product(total, factors, factor)
        return total

    def coefficient(self, terms: Terms, grade: Grade, vector: int) -> Terms:
        """The terms of one grade, without their factors θθ, θ̄θ̄ and θσ^μθ̄. The last leaves the index `vector`."""
        terms = {term: c for term, c in terms.items() if self.grade(term) == grade}
        for bar in (False, True):
            if grade[bar] == 2:
                terms = self._fierz(terms, (bar,), ())
        if grade == (1, 1):
            terms = self._fierz(terms, (False, True), (vector,))
        return normal_lines(terms, self.right_handed)

    def without_theta(self, terms: Terms, spinor: int) -> Terms:
        """The column X with the index `spinor`, from θX or θ̄X."""
        total: Terms = {}
        for term, coefficient in terms.items():
            [k] = [k for k, (head, _) in enumerate(term) if self._is_theta(head)]
            line = line_from(term, k)
            if not is_closed(term, line):
                raise FrcoreError("a component that is linear in theta cannot have a second free spinor index")
            sign, factors = (1, list(term)) if is_row(term[k][0]) else reversed_line(term, line)
            rest = renamed(factors[:k] + factors[k + 1 :], {factors[k][1][0]: spinor})
            add_product(total, rest, poly.scaled(coefficient, sign * _sign_to_front(factors, [k])))
        return total

    def in_basis(self, terms: Terms, vector: int) -> Terms:
        """The same sum, written with 1, θ, θ̄, θσθ̄, θθ and θ̄θ̄ only. The terms must not use the index `vector`."""
        total: Terms = {}
        for grade in GRADES:
            factors = self.current(vector, -1, -2) if grade == (1, 1) else []
            factors += [f for bar in (False, True) if grade[bar] == 2 for f in self.square(bar, -1 - bar)]
            add_terms(total, product({tuple(factors): poly.ONE}, self.coefficient(terms, grade, vector), [vector]))
        return total

    def _is_theta(self, head: Head) -> TypeGuard[Field]:
        return isinstance(head, Field) and head.class_name == self.theta.class_name

    def _fierz(self, terms: Terms, bars: tuple[bool, ...], vector: tuple[int, ...]) -> Terms:
        """Take out two θs, by θ_α θ^β = -½ θθ δ_α^β, its conjugate, and θ̄^α̇ θ^α = -½ θσ^μθ̄ σ̄_μ^α̇α."""
        total: Terms = {}
        for term, coefficient in terms.items():
            pair = [k for k, (h, _) in enumerate(term) if self._is_theta(h) and h.anti in bars]
            sign, factors = self._facing(term, pair)
            column, row = sorted(pair, key=lambda k: is_row(factors[k][0]))
            side = chirality(factors[row][0], self.right_handed)
            sign *= _sign_to_front(factors, [column, row]) * (1 if vector and side == "R" else -1)
            matrix = (heads.chain(len(vector), side), (*vector, factors[column][1][0], factors[row][1][0]))
            rest = [factor for k, factor in enumerate(factors) if k not in pair]
            add_product(total, [*rest, matrix], poly.scaled(coefficient, Fraction(sign, 2)))
        tidy: Terms = {}
        for term, coefficient in traced(total).items():
            add_normal(tidy, term, {m: poly.tidy(c) for m, c in coefficient.items()})
        return tidy

    def _facing(self, term: Term, pair: Sequence[int]) -> tuple[int, list[Factor]]:
        """Make one of two spinors a row, and the other a column."""
        if is_row(term[pair[0]][0]) != is_row(term[pair[1]][0]):
            return 1, list(term)
        for k in pair:
            if is_closed(term, line := line_from(term, k)):
                return reversed_line(term, line)
        raise FrcoreError("a product of superfields can have at most one free spinor index")


def _sign_to_front(factors: Sequence[Factor], positions: Sequence[int]) -> int:
    return parity([*positions, *(k for k, (head, _) in enumerate(factors) if head.odd and k not in positions)])
