"""The Lagrangian under test."""

from __future__ import annotations

from collections.abc import Collection
from functools import cached_property

from attrs import evolve

from frcore.algebra.terms import Terms, fields_of
from frcore.checks.amplitudes import Amplitudes
from frcore.checks.points import generic_point, present_point
from frcore.errors import FrcoreError
from frcore.model.model import Model
from frcore.model.vertices import Vertex
from frcore.rules.derive import BadTerm
from frcore.rules.feynman import feynman_rules
from frcore.rules.selection import Selection

ELSEWHERE = "; this vanishes for the present values of the parameters, but not for others"


class Subject:
    """Terms in physical fields, of which `selection` says which to check. `whole` is what they are a part of."""

    def __init__(
        self, model: Model, terms: Terms, flavours: Collection[str], selection: Selection, whole: Subject | None = None
    ) -> None:
        self.model, self.terms, self.flavours, self.selection = model, terms, flavours, selection
        self.whole = whole or self

    def part(self, terms: Terms, most_legs: int | None) -> Subject:
        limits = [n for n in (most_legs, self.selection.max_particles) if n is not None]
        selection = evolve(self.selection, max_particles=min(limits, default=None))
        return Subject(self.model, terms, self.flavours, selection, self)

    @cached_property
    def amplitudes(self) -> Amplitudes:
        """Point 0 has the present values of the parameters, and point 1 random ones."""
        if self.whole is not self:
            return self.whole.amplitudes
        present = present_point(self.model)
        return Amplitudes([present, generic_point(present)])

    @cached_property
    def without_ghosts(self) -> Terms:
        return {term: c for term, c in self.terms.items() if all(head.spin != "U" for head, _ in fields_of(term))}

    def derive(self, terms: Terms, selection: Selection) -> tuple[Vertex, ...]:
        """Vertices for each flavour."""
        try:
            return feynman_rules(
                self.model, terms, self.flavours, evolve(selection, min_particles=max(1, selection.min_particles))
            )
        except BadTerm as error:
            fields = " ".join(head.name for head, _ in fields_of(error.term))
            raise FrcoreError(f"in a term with the fields {fields}, {error.args[0]}") from None

    @cached_property
    def vertices(self) -> tuple[Vertex, ...]:
        """Those without ghosts, from one leg up. Only the limit on legs applies."""
        return self.derive(self.without_ghosts, Selection(min_particles=1, max_particles=self.selection.max_particles))

    @cached_property
    def quadratic(self) -> tuple[Vertex, ...]:
        """The vertices with two legs."""
        return self.derive(self.terms, evolve(self.selection, min_particles=2, max_particles=2))


def symbols(vertex: Vertex) -> tuple[str, ...]:
    return tuple(leg.symbol for leg in vertex.legs)
