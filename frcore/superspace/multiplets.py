"""Superfields in terms of their components, in the conventions of Duhr and Fuks, arXiv:1102.4191.

Each function gives the expansion of one superfield, with the index FREE + k in its slot k.
"""

from __future__ import annotations

from collections.abc import Iterable
from fractions import Fraction

from frcore.algebra import heads, poly
from frcore.algebra.canonical import FREE, Factor, lowest_index
from frcore.algebra.formula import number
from frcore.algebra.heads import Field, Head
from frcore.algebra.poly import ONE, I, Poly, constant, scaled
from frcore.algebra.terms import Terms, add_product, add_terms, hermitian_conjugate
from frcore.superspace.grassmann import Superspace
from frcore.superspace.lines import is_spinor, line_from, reversed_line

_HALF = Fraction(1, 2)
_SQRT2 = poly.poly_of(number(2) ** _HALF)


def chiral(space: Superspace, scalar: Field, weyl: Field, auxiliary: Field, *, right: bool) -> Terms:
    """Φ = φ(y) + √2 θψ(y) - θθ F(y). A right-handed one has θ̄ and y† instead."""
    own = _own(scalar)
    theta = space.thetabar if right else space.theta
    parts: list[tuple[Poly, list[Factor]]] = [
        (ONE, [(scalar, own)]),
        (_SQRT2, [(theta.flipped, (-1,)), (weyl, (-1, *own))]),
        (constant(-1), [*space.square(right, -1), (auxiliary, own)]),
    ]
    return _at_y(space, _sum(parts), right)


def vector(space: Superspace, boson: Field, gaugino: Field, auxiliary: Field) -> Terms:
    """V = θσ^μθ̄ v_μ + i θθ θ̄λ̄ - i θ̄θ̄ θλ + ½ θθ θ̄θ̄ D, in Wess–Zumino gauge."""
    own = _own(auxiliary)
    total = _sum(
        [
            (ONE, [*space.current(-1, -2, -3), (boson, (-1, *own))]),
            (constant(_HALF), [*space.square(False, -1), *space.square(True, -2), (auxiliary, own)]),
        ]
    )
    half = _sum([(scaled(I, -1), [*space.square(True, -1), (space.theta.flipped, (-2,)), (gaugino, (-2, *own))])])
    add_terms(total, half)
    add_terms(total, hermitian_conjugate(half))
    return total


def strength(space: Superspace, boson: Field, gaugino: Field, auxiliary: Field, f: Head | None, g: Poly) -> Terms:
    """W = -iλ + θD - (i/2) σ^μ σ̄^ν θ F_μν - θθ σ^μ D_μ λ̄, at y. `f` is the structure constant, if there is one."""
    own = tuple(index + 1 for index in _own(auxiliary))
    mu, nu, s, b, c = -1, -2, -3, -4, -5
    bar = gaugino.conjugate.flipped
    spin: list[Factor] = [(heads.chain(2, "L"), (mu, nu, FREE, s)), (space.theta, (s,))]
    slash: list[Factor] = [*space.square(False, nu), (heads.chain(1, "R"), (mu, FREE, s))]
    parts: list[tuple[Poly, list[Factor]]] = [
        (scaled(I, -1), [(gaugino, (FREE, *own))]),
        (ONE, [(space.theta, (FREE,)), (auxiliary, own)]),
        (scaled(I, -_HALF), [*spin, (boson, (nu, *own, mu))]),
        (scaled(I, _HALF), [*spin, (boson, (mu, *own, nu))]),
        (constant(-1), [*slash, (bar, (s, *own, mu))]),
    ]
    if f is not None:
        parts += [
            (poly.multiply(g, scaled(I, -_HALF)), [*spin, (f, (*own, b, c)), (boson, (mu, b)), (boson, (nu, c))]),
            (scaled(g, -1), [*slash, (f, (*own, b, c)), (boson, (mu, b)), (bar, (s, c))]),
        ]
    return _at_y(space, _sum(parts), right=False)


def forms(head: Field, expansion: Terms) -> dict[Head, Terms]:
    """The expansion of a superfield, of its conjugate, and of the rows of both if it is a spinor."""
    found: dict[Head, Terms] = {head: expansion}
    if head.spin == "W":
        found[head.flipped] = _as_row(expansion)
    for form in (head, head.flipped):
        if form.conjugate not in found:
            found[form.conjugate] = hermitian_conjugate(found[form])
    return found


def _own(scalar: Field) -> tuple[int, ...]:
    return tuple(range(FREE, FREE + scalar.rank))


def _sum(parts: Iterable[tuple[Poly, list[Factor]]]) -> Terms:
    total: Terms = {}
    for coefficient, factors in parts:
        add_product(total, factors, coefficient)
    return total


def _at_y(space: Superspace, terms: Terms, right: bool) -> Terms:
    """The Taylor series from x to y = x - i θσθ̄, or to y†."""
    total: Terms = {}
    add_terms(total, terms)
    for order in (1, 2):
        step = scaled(I, Fraction(1 if right else -1, order))
        terms = _sum(
            (poly.multiply(coefficient, step), [*space.current(mu, mu - 1, mu - 2), *new])
            for term, coefficient in terms.items()
            if max(space.grade(term)) < 2
            for mu in [lowest_index(term) - 1]
            for new in space.differentiated(term, [mu])
        )
        add_terms(total, terms)
    return total


def _as_row(column: Terms) -> Terms:
    total: Terms = {}
    for term, coefficient in column.items():
        lines = [line_from(term, k) for k, (head, _) in enumerate(term) if is_spinor(head)]
        sign, factors = reversed_line(term, next(line for line in lines if FREE in term[line[-1]][1]))
        add_product(total, factors, scaled(coefficient, sign))
    return total
