"""Sums of products as the file writes them: with named indices, some of them suppressed.

A suppressed index is OPEN on a field, and ROW or COLUMN on a matrix. No index is summed yet.
"""

from __future__ import annotations

from collections import Counter
from collections.abc import Callable, Iterable, Sequence

from frcore.algebra import heads, poly
from frcore.algebra.budget import check_size
from frcore.algebra.canonical import FREE, Factor, Term, renamed
from frcore.algebra.poly import Poly
from frcore.algebra.terms import Terms, add_normal, conjugate_factor

OPEN, ROW, COLUMN = 0, -1, -2
# Marks a product whose anticommuting fields were joined by Times, which forgets their order.
UNORDERED: Factor = (heads.model_tensor(0, "Times", "marker", ()), ())

Products = Terms
Slot = tuple[int, int]
"""The position of a factor in a product, and of an index in that factor."""


def tidied(factors: Iterable[Factor]) -> Term:
    """Sort the factors whose order means nothing, so that equal products merge."""
    commuting: list[Factor] = []
    ordered: list[Factor] = []
    for factor in factors:
        (ordered if factor[0].odd or (factor[1] and min(factor[1]) <= OPEN) else commuting).append(factor)
    commuting.sort()
    return (*commuting, *ordered)


def each(products: Products, change: Callable[[Term], Iterable[Sequence[Factor]]]) -> Products:
    total: Products = {}
    for term, coefficient in products.items():
        for new in change(term):
            add_normal(total, tidied(new), coefficient)
        check_size(len(total), "an expression in fields")
    return total


def is_odd(term: Term) -> bool:
    return bool(sum([head.odd for head, _ in term]) & 1)


def times(left: Products, right: Products) -> Products:
    check_size(len(left) * len(right), "a product of fields")
    total: Products = {}
    odd = {b for b in right if is_odd(b)}
    for a, p in left.items():
        marked = (*a, UNORDERED) if odd and UNORDERED not in a and is_odd(a) else a
        for b, q in right.items():
            add_normal(total, tidied((marked if b in odd else a) + b), poly.multiply(p, q))
    return total


def conjugated(products: Products, *, dagger: bool) -> Products:
    """Complex conjugation; with `dagger`, a matrix whose indices are suppressed is transposed too."""
    total: Products = {}
    for term, coefficient in products.items():
        add_normal(total, tidied(map(conjugate_factor, reversed(term))), poly.conjugate(coefficient))
    return transposed(total) if dagger else total


def transposed(products: Products) -> Products:
    return each(products, lambda term: [renamed(term, {ROW: COLUMN, COLUMN: ROW})])


def open_slots(factors: Sequence[Factor]) -> list[Slot]:
    """The suppressed indices from left to right; a matrix gives its row first."""
    return [
        (k, n)
        for k, (_, indices) in enumerate(factors)
        if indices and min(indices) <= OPEN
        for _, n in sorted((-index, n) for n, index in enumerate(indices) if index <= OPEN)
    ]


def with_index(factors: list[Factor], slot: Slot, index: int) -> None:
    head, indices = factors[slot[0]]
    factors[slot[0]] = head, (*indices[: slot[1]], index, *indices[slot[1] + 1 :])


def uses(term: Sequence[Factor]) -> Counter[int]:
    """How often each name occurs."""
    return Counter([index for _, indices in term for index in indices if index >= FREE])


def sealed(products: Products, names: set[int] | None, fresh: Callable[[], int]) -> Products:
    """Give new names to the indices among `names` that a product already contracts."""
    new: dict[int, int] = {}

    def seal(term: Term) -> list[list[Factor]]:
        closed = [index for index, n in uses(term).items() if n > 1 and (names is None or index in names)]
        return [renamed(term, {index: new.get(index) or new.setdefault(index, fresh()) for index in closed})]

    return each(products, seal)


def scalar(coefficient: Poly) -> Products:
    return {(): coefficient} if coefficient else {}


def single(head: heads.Head, indices: Iterable[int], coefficient: Poly = poly.ONE) -> Products:
    return {((head, tuple(indices)),): coefficient}
