"""Replace fields and tensors by their definitions, and write out sums over indices."""

from __future__ import annotations

from collections.abc import Callable, Mapping
from math import comb
from typing import NamedTuple

from frcore.algebra import poly
from frcore.algebra.budget import check_size
from frcore.algebra.canonical import FREE, Factor, Term, lowest_index, renamed
from frcore.algebra.contract import simplified
from frcore.algebra.heads import Field, Head
from frcore.algebra.parallel import balanced
from frcore.algebra.poly import ONE, Poly
from frcore.algebra.terms import Terms, add_multiple, differentiated, shifted
from frcore.errors import FrcoreError

_MOST_ROUNDS = 3000
_MOST_FACTORS = 200
_WORTH_FORKING = 10_000

Template = Callable[[Head, tuple[int, ...]], Terms | None]
"""Gives the definition of a head, or None. It gets each fixed index, and FREE + k for any other in slot k."""

# What is left to do in a term, most urgent first. Each kind weighs more than any amount of the next.
_SINGLE, _UNFOLD, _CHARGED, _NEUTRAL, _NEEDED = (1 << 32, 1 << 24, 1 << 16, 1 << 8, 1)


class _Task(NamedTuple):
    """What one factor asks for. `urgency` is that of its next step, and `weight` counts all of them."""

    urgency: int
    weight: int
    definition: Terms | None
    summed: tuple[int, int] | None


class Substitution:
    """Applies definitions until none is left, summing on the way the indices whose types are in `unfold`.

    `unfold` gives the size of each type. With `needs`, the indices of a factor that it names are summed too.

    One step replaces one factor, and a term waits until all terms with more left to do have been added to it.
    So W⁸ never becomes 2⁸ products. Definitions of one term go first, since they let vanishing components drop
    out of the sums; then those with charged fields, since what breaks a charge cancels only when they are done.
    """

    def __init__(
        self,
        template: Template,
        unfold: Mapping[str, int],
        needs: Callable[[Head], Mapping[str, int]] = lambda _: {},
    ) -> None:
        self._template, self._unfold, self._needs = template, unfold, needs
        self._tasks: dict[Factor, _Task] = {}

    def __call__(self, terms: Terms, most_fields: int | None = None) -> Terms:
        """With `most_fields`, a term is dropped as soon as it is sure to end with more."""
        waiting: dict[int, Terms] = {0: {}}
        for term, coefficient in terms.items():
            waiting.setdefault(self._weight(term), {})[term] = dict(coefficient)
        for _ in range(_MOST_ROUNDS):
            if not (weight := max(waiting)):
                return waiting[0]
            batch = waiting.pop(weight)
            if any(len(term) > _MOST_FACTORS for term in batch):
                break
            for term, coefficient in batch.items():
                if most_fields is not None and self._fewest_fields(term) > most_fields:
                    continue
                for factor, sign, new in self._step(term):
                    add_multiple(waiting.setdefault(self._weight(new), {}), new, coefficient, factor, sign)
                check_size(sum(map(len, waiting.values())), "the expanded Lagrangian")
        names = sorted({factor[0].name for term in batch for factor in term if self._tasks[factor].definition})
        raise FrcoreError(f"the Definitions of {', '.join(names)} never end: they refer to themselves")

    def shares(self, terms: Terms, jobs: int) -> list[Terms]:
        """The terms in parts of similar cost, or in one if they are few. Those with the same fields stay together."""
        groups: dict[tuple[Head, ...], list[Term]] = {}
        costs: dict[tuple[Head, ...], int] = {}
        for term in terms if jobs > 1 else ():
            if self._weight(term):
                fields = tuple([head for head, _ in term if head.is_field])
                groups.setdefault(fields, []).append(term)
                costs[fields] = costs.get(fields, 0) + (
                    1 << sum([self._tasks[f].weight > 0 for f in term if f[0].is_field])
                )
        if sum(costs.values()) <= _WORTH_FORKING:
            return [terms]
        dealt = balanced([(costs[fields], group) for fields, group in groups.items()], jobs)
        shares = [{term: terms[term] for group in share for term in group} for share in dealt]
        shares[0] |= {term: c for term, c in terms.items() if not self._weight(term)}
        return shares

    def _fewest_fields(self, term: Term) -> int:
        """Only a scalar can be defined with a constant part."""
        return sum([isinstance(f[0], Field) and (f[0].spin != "S" or not self._tasks[f].weight) for f in term])

    def _weight(self, term: Term) -> int:
        tasks = self._tasks
        return sum([(tasks.get(factor) or self._task(factor)).weight for factor in term])

    def _task(self, factor: Factor) -> _Task:
        head, indices = factor
        pattern = tuple([i if 0 < i < FREE else FREE + k for k, i in enumerate(indices[: head.rank])])
        definition = self._template(head, pattern)
        dummies = [(index, kind) for kind, index in zip(head.slots, indices, strict=False) if index < 0]
        summed = [(index, self._unfold[kind]) for index, kind in dummies if kind in self._unfold]
        steps = [_UNFOLD] * len(summed)
        if definition is not None:
            charged = any(h.is_field and h.conjugate is not h for part in definition for h, _ in part)
            steps.append(_SINGLE if len(definition) <= 1 else _CHARGED if charged else _NEUTRAL)
        elif not summed and dummies:
            sizes = self._needs(head)
            summed = [(index, sizes[kind]) for index, kind in dummies if kind in sizes]
            steps = [_NEEDED] * len(summed)
        task = self._tasks[factor] = _Task(max(steps, default=0), sum(steps), definition, summed[0] if summed else None)
        return task

    def _step(self, term: Term) -> list[tuple[Poly, int, Term]]:
        tasks = [self._tasks[factor] for factor in term]
        urgency = max([task.urgency for task in tasks])
        chosen = [k for k, task in enumerate(tasks) if task.urgency == urgency]
        if urgency in (_UNFOLD, _NEEDED):
            index, size = tasks[chosen[0]].summed or (0, 0)
            return [part for value in range(1, size + 1) for part in simplified(renamed(term, {index: value}))]
        if urgency != _SINGLE and len(chosen) > 4:
            # Even if all these factors were alike, this many terms would come; no need to wait for them.
            fewest = min([len(tasks[k].definition or ()) for k in chosen])
            check_size(comb(len(chosen) + fewest - 1, len(chosen)), "the expanded Lagrangian")
        products: list[tuple[Poly, list[Factor]]] = [(ONE, list(term))]
        lowest = lowest_index(term)
        for k in reversed(chosen if urgency == _SINGLE else chosen[:1]):
            head, indices = term[k]
            names = {FREE + n: index for n, index in enumerate(indices[: head.rank])}
            replacements = [
                (inner, new)
                for part, inner in (tasks[k].definition or {}).items()
                for new in differentiated(shifted(part, lowest, names), indices[head.rank :])
            ]
            products = [
                (poly.multiply(outer, inner), [*factors[:k], *new, *factors[k + 1 :]])
                for outer, factors in products
                for inner, new in replacements
            ]
            if urgency == _SINGLE:
                lowest = min([lowest, *[lowest_index(new) for _, new in replacements]])
        return [
            (poly.multiply(outer, inner), sign, new)
            for outer, factors in products
            for inner, sign, new in simplified(factors)
        ]
