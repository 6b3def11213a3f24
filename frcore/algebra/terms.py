"""Sums of terms: a Lagrangian is a dictionary from a normal term to its coefficient."""

from __future__ import annotations

from collections.abc import Sequence

from frcore.algebra import heads, poly
from frcore.algebra.budget import check_size
from frcore.algebra.canonical import Factor, Term, lowest_index, renamed
from frcore.algebra.contract import simplified
from frcore.algebra.heads import Field
from frcore.algebra.lorentz import OTHER_CHIRALITY
from frcore.algebra.poly import Poly
from frcore.algebra.structures import Rational

Terms = dict[Term, Poly]


def add_normal(total: Terms, term: Term, coefficient: Poly, factor: Rational = 1) -> None:
    """Add a term that is in normal form. `total` owns its coefficients, and changes them in place."""
    existing = total.get(term)
    if existing is None:
        if coefficient:
            total[term] = poly.scaled(coefficient, factor)
    else:
        poly.add_into(existing, coefficient, factor)
        if not existing:
            del total[term]


def add_multiple(total: Terms, term: Term, coefficient: Poly, factor: Poly, sign: int) -> None:
    """Like `add_normal`, for a product of coefficients."""
    existing = total.setdefault(term, {})
    if factor is poly.ONE:
        poly.add_into(existing, coefficient, sign)
    else:
        poly.add_product_into(existing, coefficient, factor, sign)
    if not existing:
        del total[term]


def add_product(total: Terms, factors: Sequence[Factor], coefficient: Poly) -> None:
    for extra, sign, term in simplified(factors):
        add_multiple(total, term, coefficient, extra, sign)


def add_terms(total: Terms, terms: Terms, factor: Rational = 1) -> None:
    for term, coefficient in terms.items():
        add_normal(total, term, coefficient, factor)


def fields_of(term: Term) -> list[tuple[Field, tuple[int, ...]]]:
    return [(head, indices) for head, indices in term if isinstance(head, Field)]


def conjugate_factor(factor: Factor) -> Factor:
    head, indices = factor
    if head.role == "chain":
        # γ0 (γ…γ P)† γ0 is the reversed product, after the other projector.
        projector = head.projector if head.rank & 1 else OTHER_CHIRALITY[head.projector]
        return heads.chain(head.rank - 2, projector), (*indices[:-2][::-1], indices[-1], indices[-2])
    return head.conjugate, (*indices[:-2], indices[-1], indices[-2]) if head.transposes else indices


def hermitian_conjugate(terms: Terms) -> Terms:
    """The hermitian conjugate; with a free spinor index, the Dirac adjoint."""
    total: Terms = {}
    for term, coefficient in terms.items():
        add_product(total, [conjugate_factor(factor) for factor in reversed(term)], poly.conjugate(coefficient))
    return total


def flipped_product(term: Term) -> tuple[int, list[Factor]]:
    """Turn a product with one spinor from a column into its row, or back."""
    sign = 1
    factors: list[Factor] = []
    for head, indices in term:
        if head.role == "chain":
            if head.rank & 1:
                sign, head = -sign, heads.chain(head.rank - 2, OTHER_CHIRALITY[head.projector])
            indices = (*indices[:-2][::-1], indices[-1], indices[-2])
        factors.append((head.flipped if isinstance(head, Field) else head, indices))
    return sign, factors


def flipped(terms: Terms) -> Terms:
    total: Terms = {}
    for term, coefficient in terms.items():
        sign, factors = flipped_product(term)
        add_product(total, factors, poly.scaled(coefficient, sign))
    return total


def differentiated(factors: Sequence[Factor], indices: Sequence[int]) -> list[list[Factor]]:
    """The products that Leibniz's rule gives for one derivative along each of `indices`."""
    products = [list(factors)]
    for index in indices:
        check_size(len(products) * len(factors), "a derivative")
        products = [
            [*product[:k], (head, (*own, index)), *product[k + 1 :]]
            for product in products
            for k, (head, own) in enumerate(product)
            if head.is_field
        ]
    return products


def shifted(term: Term, below: int, names: dict[int, int]) -> list[Factor]:
    """The term with its summed indices moved below `below`, and its free ones renamed."""
    return [(head, tuple([i + below if i < 0 else names.get(i, i) for i in indices])) for head, indices in term]


def product(left: Terms, right: Terms, contracted: Sequence[int] = ()) -> Terms:
    """The product of two sums, summed over the free indices `contracted`."""
    total: Terms = {}
    for a, p in left.items():
        names = {index: lowest_index(a) - k for k, index in enumerate(contracted, 1)}
        first, below = renamed(a, names), lowest_index(a) - len(names)
        for b, q in right.items():
            add_product(total, first + shifted(b, below, names), poly.multiply(p, q))
    return total


def spinor_pairs(factors: Sequence[Factor]) -> list[tuple[int, int]]:
    """The positions of the two spinors of each closed fermion line, in the direction of its matrices."""
    follows = {indices[-2]: indices[-1] for head, indices in factors if head.role == "chain"}
    follows |= {i[0]: i[1] for head, i in factors if head.role == "delta" and i[0] != i[1] and i[0] not in follows}
    spinors = [(k, h, indices[0]) for k, (h, indices) in enumerate(factors) if isinstance(h, Field) and h.spin in "FW"]
    pairs, taken = [], set()
    for k, _, index in sorted(spinors, key=lambda spinor: not spinor[1].row):
        seen = set()
        while index in follows and index not in seen:
            seen.add(index)
            index = follows[index]
        other = next((n for n, _, its in spinors if its == index and n != k and n not in taken), None)
        if k not in taken and other is not None:
            pairs.append((k, other))
            taken |= {k, other}
    return pairs
