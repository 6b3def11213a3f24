"""Replace fields and tensors by their definitions, and write out sums over indices."""

from __future__ import annotations

from collections.abc import Callable, Mapping

from frcore.algebra import poly
from frcore.algebra.canonical import FREE, Factor, Term, lowest_index, renamed
from frcore.algebra.contract import simplified
from frcore.algebra.heads import Head
from frcore.algebra.poly import ONE, Poly
from frcore.algebra.terms import Terms, add_normal, differentiated, shifted
from frcore.errors import FrcoreError

_MOST_ROUNDS = 400

Template = Callable[[Head, tuple[int, ...]], Terms | None]
"""Gives the definition of a head, or None. It gets each fixed index, and FREE + k for any other in slot k."""


class Substitution:
    """Applies definitions until none is left, summing on the way the indices whose types are in `unfold`.

    `unfold` gives the size of each type. With `needs`, the indices of a factor that it names are summed too.
    One step replaces one factor, and equal terms merge between steps: W⁸ never becomes 2⁸ products.
    """

    def __init__(
        self,
        template: Template,
        unfold: Mapping[str, int],
        needs: Callable[[Head], Mapping[str, int]] = lambda _: {},
        most_terms: int = 2_000_000,
    ) -> None:
        self._template, self._unfold, self._needs, self._most_terms = template, unfold, needs, most_terms
        self._definitions: dict[Factor, Terms | None] = {}
        self._steps: dict[Term, list[tuple[Poly, int, Term]] | None] = {}

    def __call__(self, terms: Terms) -> Terms:
        done: Terms = {}
        for _ in range(_MOST_ROUNDS):
            following: Terms = {}
            for term, coefficient in terms.items():
                if term not in self._steps:
                    self._steps[term] = self._step(term)
                step = self._steps[term]
                if step is None:
                    add_normal(done, term, coefficient)
                    continue
                for factor, sign, new in step:
                    add_normal(following, new, poly.multiply(coefficient, factor), sign)
                if len(following) + len(done) > self._most_terms:
                    raise FrcoreError(f"the Lagrangian expands to more than {self._most_terms} terms, the limit")
            if not following:
                return done
            terms = following
        names = sorted({head.name for term in terms for head, indices in term if self._definition((head, indices))})
        raise FrcoreError(f"the Definitions of {', '.join(names)} never end: they refer to themselves")

    def _definition(self, factor: Factor) -> Terms | None:
        if factor not in self._definitions:
            head, indices = factor
            pattern = tuple([i if 0 < i < FREE else FREE + k for k, i in enumerate(indices[: head.rank])])
            self._definitions[factor] = self._template(head, pattern)
        return self._definitions[factor]

    def _step(self, term: Term) -> list[tuple[Poly, int, Term]] | None:
        definitions = [(k, d) for k, factor in enumerate(term) if (d := self._definition(factor)) is not None]
        # Definitions of one term cost nothing, and let vanishing components drop out of the sums early.
        chosen = [(k, d) for k, d in definitions if len(d) <= 1]
        if not chosen:
            summed = self._summed_index(term, self._unfold) or (None if definitions else self._summed_index(term, None))
            if summed:
                index, size = summed
                return [part for value in range(1, size + 1) for part in simplified(renamed(term, {index: value}))]
            chosen = definitions[:1]
        if not chosen:
            return None
        products: list[tuple[Poly, list[Factor]]] = [(ONE, list(term))]
        for k, definition in reversed(chosen):
            head, indices = term[k]
            names = {FREE + n: index for n, index in enumerate(indices[: head.rank])}
            products = [
                (poly.multiply(outer, inner), [*factors[:k], *new, *factors[k + 1 :]])
                for outer, factors in products
                for below in [min(lowest_index(factors), lowest_index(term))]
                for part, inner in definition.items()
                for new in differentiated(shifted(part, below, names), indices[head.rank :])
            ]
        return [
            (poly.multiply(outer, inner), sign, new)
            for outer, factors in products
            for inner, sign, new in simplified(factors)
        ]

    def _summed_index(self, term: Term, sizes: Mapping[str, int] | None) -> tuple[int, int] | None:
        for head, indices in term:
            wanted = self._needs(head) if sizes is None else sizes
            if wanted:
                for kind, index in zip(head.slots, indices, strict=False):
                    if index < 0 and kind in wanted:
                        return index, wanted[kind]
        return None
