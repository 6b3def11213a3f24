"""Two-component spinors as the chiral parts of the four-component ones that `WeylComponents` names."""

from __future__ import annotations

from frcore.algebra import heads, poly
from frcore.algebra.canonical import FREE
from frcore.algebra.heads import Field, Head
from frcore.algebra.terms import Terms, add_product
from frcore.language.classes import ClassDeclaration
from frcore.language.definitions import derived_form
from frcore.language.entries import items
from frcore.language.vocabulary import FieldSymbol, Vocabulary
from frcore.wolfram import Symbol
from frcore.wolfram.printer import brief


class WeylComponents:
    def __init__(self, classes: list[ClassDeclaration], vocabulary: Vocabulary) -> None:
        self._parts: dict[tuple[Field, int], tuple[Field, str, int]] = {}
        """For a Weyl field and a member number or 0: the column of its Dirac field, the projector, the member."""
        self._v = vocabulary
        left_handed = {c.symbol.name: str(c.entry.options.get("Chirality")) != "Right" for c in classes}
        for c in classes:
            for component in items(c.entry.options.get("WeylComponents")):
                weyl = vocabulary.fields.get(component) if isinstance(component, Symbol) else None
                if weyl is None or weyl.head.spin != "W":
                    raise c.entry.error("WeylComponents", f"names {brief(component)}, which is no Weyl field")
                self._add(c, weyl, "L" if left_handed[weyl.head.class_name] else "R")

    def _add(self, c: ClassDeclaration, weyl: FieldSymbol, side: str) -> None:
        if weyl.head.rank - bool(weyl.member) != c.head.rank:
            raise c.entry.error("WeylComponents", f"must have the same indices as {c.symbol}")
        plain = weyl.head.conjugate.flipped if weyl.head.anti else weyl.head
        self._parts[plain, weyl.member] = (
            c.head.conjugate.flipped if weyl.head.anti else c.head,
            side,
            weyl.flavour_slot,
        )

    def template(self, head: Head, pattern: tuple[int, ...]) -> Terms | None:
        if not isinstance(head, Field) or head.spin != "W":
            return None
        slot = self._v.flavour_slots.get(head.class_name, 0)
        part = self._parts.get((head, 0)) or self._parts.get((head, pattern[slot]))
        if part is None:
            return derived_form(head, lambda plain: self.template(plain, pattern))
        dirac, side, dropped = part
        terms: Terms = {}
        own = [index for k, index in enumerate(pattern) if k and k != dropped]
        add_product(terms, [(heads.chain(0, side), (FREE, -1)), (dirac, (-1, *own))], poly.ONE)
        return terms

    def needs(self, head: Head) -> dict[str, int]:
        """A class whose members go into different Dirac fields must be written out."""
        if isinstance(head, Field) and any(
            member and plain.class_name == head.class_name for plain, member in self._parts
        ):
            kind = head.slots[self._v.flavour_slots[head.class_name]]
            return {kind: self._v.size(kind)}
        return {}
