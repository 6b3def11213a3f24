"""Choose vertices by their legs and dimension."""

from __future__ import annotations

from collections.abc import Sequence
from fractions import Fraction

from attrs import frozen

from frcore.algebra.canonical import Term
from frcore.algebra.terms import fields_of
from frcore.model.vertices import Leg


@frozen(kw_only=True)
class Selection:
    """The paper's selection options. Particles go by their symbols in the Lagrangian, such as `e` or `uqbar`.

    The name of a class matches each of its members. A leg that stands for a class matches where one of its
    members would, and `free` excludes it only by the name of the class.
    """

    min_particles: int = 3
    max_particles: int | None = None
    min_canonical_dimension: int | None = None
    max_canonical_dimension: int | None = None
    select_particles: tuple[tuple[str, ...], ...] | None = None
    contains: tuple[str, ...] = ()
    free: tuple[str, ...] = ()
    exclude_4_scalars: bool = False

    def allows_size(self, legs: int) -> bool:
        return self.min_particles <= legs <= (legs if self.max_particles is None else self.max_particles)

    def allows_term(self, term: Term) -> bool:
        fields = fields_of(term)
        if not self.allows_size(len(fields)):
            return False
        low, high = self.min_canonical_dimension, self.max_canonical_dimension
        if low is None and high is None:
            return True
        dimension = sum((Fraction(3, 2) if h.spin in "FW" else 1) + len(indices) - h.rank for h, indices in fields)
        return (low is None or dimension >= low) and (high is None or dimension <= high)

    def allows_legs(self, legs: Sequence[Leg]) -> bool:
        if not self.allows_size(len(legs)) or (self.exclude_4_scalars and [leg.spin for leg in legs] == ["S"] * 4):
            return False
        if self.free and any(name in self.free for leg in legs for name in _names(leg, members=False)):
            return False
        if not self.contains and self.select_particles is None:
            return True
        names = [_names(leg, members=True) for leg in legs]
        return _fit(self.contains, names) and (
            self.select_particles is None
            or any(len(wanted) == len(legs) and _fit(wanted, names) for wanted in self.select_particles)
        )


def _names(leg: Leg, *, members: bool) -> set[str]:
    its = leg.particle_class
    particles = (leg.particle,) if leg.particle else its.members if members else ()
    endings = ("", "bar") if its.self_conjugate else ("bar" * leg.anti,)
    return {name + ending for name in (its.name, *(p.symbol for p in particles)) for ending in endings}


def _fit(wanted: Sequence[str], names: list[set[str]]) -> bool:
    """Whether each wanted particle finds a leg of its own."""
    return not wanted or any(
        wanted[0] in its and _fit(wanted[1:], names[:k] + names[k + 1 :]) for k, its in enumerate(names)
    )
