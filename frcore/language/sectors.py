"""Parts of a Lagrangian, by the number of fields and derivatives of its terms."""

from __future__ import annotations

from collections.abc import Callable
from typing import TYPE_CHECKING

from frcore.algebra.terms import Terms, fields_of
from frcore.rules.selection import Selection
from frcore.wolfram import Symbol, Value

if TYPE_CHECKING:
    from frcore.language.theory import Flavours, Theory

SECTORS: dict[str, Callable[[int, int], bool]] = {
    "all": lambda fields, derivatives: True,
    "kinetic": lambda fields, derivatives: fields == 2 and derivatives > 0,
    "mass": lambda fields, derivatives: fields == 2 and derivatives == 0,
    "quadratic": lambda fields, derivatives: fields == 2,
    "interaction": lambda fields, derivatives: fields > 2,
}


def sector(theory: Theory, lagrangian: Value, name: str, flavours: Flavours, selection: Selection) -> Value:
    """The chosen terms, in physical fields and with all their indices."""
    named = [*selection.contains, *selection.free, *(n for names in selection.select_particles or () for n in names)]
    fields = [theory.vocabulary.fields[Symbol(text)] for text in named]
    # A term for a whole class is no answer to a question about one member.
    kinds = {field.head.slots[field.flavour_slot] for field in fields if field.member}
    terms: Terms = {}
    for term, coefficient in theory.expand(
        lagrangian, theory.index_kinds(False) | theory.index_kinds(flavours) | kinds, physical=True
    ).items():
        its = fields_of(term)
        wanted = SECTORS[name](len(its), sum(len(indices) - head.rank for head, indices in its))
        if wanted and selection.allows_term(term) and selection.allows_legs(theory.legs(term)):
            terms[term] = coefficient
    return theory.expression(terms)
