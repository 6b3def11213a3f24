"""Eliminate auxiliary fields by their equations of motion."""

from __future__ import annotations

from collections.abc import Sequence
from fractions import Fraction
from itertools import product as all_choices

from frcore.algebra import heads, poly
from frcore.algebra.canonical import FREE, Factor, renamed
from frcore.algebra.heads import Field
from frcore.algebra.terms import Terms, add_normal, add_product, add_terms, differentiated, product
from frcore.errors import FrcoreError


def eliminated(terms: Terms, field: Field, sizes: Sequence[int]) -> Terms:
    """L + c F†F + F†A + BF becomes L - BA/c, and L + c D²/2 + DA becomes L - A²/2c.

    `sizes` are the ranges of the field's indices. The factor c may differ between its components.
    """
    slots = {
        k
        for term in terms
        for found in [[indices for head, indices in term if head in (field, field.conjugate)]]
        if len(found) > 1
        for indices in found
        for k in range(field.rank)
        if 0 < indices[k] < FREE
    }
    for k in sorted(slots):
        terms = _written_out(terms, field, k, sizes[k])
    for pattern in all_choices(*(range(1, size + 1) if k in slots else [FREE + k] for k, size in enumerate(sizes))):
        terms = _solved(terms, field, pattern, sizes)
    return terms


def _written_out(terms: Terms, field: Field, slot: int, size: int) -> Terms:
    total: Terms = {}
    for term, coefficient in terms.items():
        summed = sorted({i[slot] for head, i in term if head in (field, field.conjugate) and i[slot] < 0})
        for values in all_choices(range(1, size + 1), repeat=len(summed)):
            add_product(total, renamed(term, dict(zip(summed, values, strict=True))), coefficient)
    return total


def _solved(terms: Terms, field: Field, pattern: tuple[int, ...], sizes: Sequence[int]) -> Terms:
    def is_component(factor: Factor) -> bool:
        return factor[0] in sources and all(n >= FREE or n == i for n, i in zip(pattern, factor[1], strict=False))

    sources: dict[int, Terms] = {field: {}, field.conjugate: {}}
    rest: Terms = {}
    mass: poly.Poly = {}
    for term, coefficient in terms.items():
        places = [k for k, factor in enumerate(term) if is_component(factor)]
        if not places:
            add_normal(rest, term, coefficient)
        elif len(places) == 1:
            k = places[0]
            head, indices = term[k]
            deltas = [(heads.delta(n), (i, name)) for n, i, name in zip(sizes, indices, pattern, strict=False)]
            # Derivatives of the auxiliary field move to its source, by parts.
            for factors in differentiated([*term[:k], *term[k + 1 :], *deltas], indices[head.rank :]):
                add_product(sources[head], factors, poly.scaled(coefficient, (-1) ** (len(indices) - head.rank)))
        elif len(term) == 2 and term[0][1] == term[1][1] == term[0][1][: field.rank] and _are_conjugate(term):
            poly.add_into(mass, coefficient)
        else:
            names = " ".join(head.name for head, _ in term)
            raise FrcoreError(
                f"cannot solve for {field.name}: it is not linear in a term with {names}",
                hint="The square of an auxiliary field must have a constant factor, and no derivatives.",
            )
    if not mass:
        if any(sources.values()):
            hint = "Solve the equations of the whole Lagrangian, with its kinetic terms."
            raise FrcoreError(f"cannot solve for {field.name}: the Lagrangian lacks its square", hint=hint)
        return rest
    inverse = poly.poly_of(poly.formula_of(mass) ** -1)
    square = product(sources[field], sources[field.conjugate], [name for name in pattern if name >= FREE])
    factor = Fraction(-1, 4) if field.conjugate is field else -1
    add_terms(rest, {term: poly.multiply(c, inverse) for term, c in square.items()}, factor)
    return rest


def _are_conjugate(pair: Sequence[Factor]) -> bool:
    return pair[0][0].conjugate is pair[1][0]
