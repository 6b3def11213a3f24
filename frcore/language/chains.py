"""Restore the indices that a Dot product suppresses, by joining nearest neighbours."""

from __future__ import annotations

from frcore.algebra.canonical import FREE, Factor, Term
from frcore.algebra.heads import ANY, Field, Head
from frcore.language.products import COLUMN, OPEN, ROW, Slot, open_slots, with_index
from frcore.language.vocabulary import Vocabulary


def joined(term: Term, vocabulary: Vocabulary) -> list[Factor]:
    """Contract the suppressed indices of a chain, type by type. Those at its ends may stay open."""
    factors = list(term)
    slots = open_slots(factors)
    if not slots:
        return factors
    # A Pauli matrix acts on whichever doublet index the chain has.
    doublet = next((kind for head, _ in factors for kind in head.slots if kind and vocabulary.size(kind) == 2), ANY)
    waiting: dict[str, Slot] = {}
    for slot in slots:
        head, indices = factors[slot[0]]
        kind, marker = head.slots[slot[1]] or doublet, indices[slot[1]]
        earlier = waiting.get(kind)
        if earlier is None or earlier[0] == slot[0] or marker == COLUMN:
            if earlier is not None and marker == COLUMN and earlier[0] != slot[0]:
                continue
            waiting[kind] = slot
        else:
            name = vocabulary.fresh_index()
            with_index(factors, waiting.pop(kind), name)
            with_index(factors, slot, name)
    _join_explicit_ends(factors, doublet, vocabulary)
    return factors


def _join_explicit_ends(factors: list[Factor], doublet: str, vocabulary: Vocabulary) -> None:
    """In `ubar[s].Ga[mu].u[r]`, the matrix takes the indices of the fields around it."""

    def neighbour(start: int, step: int, kind: str) -> Slot | None:
        side = range(start + step, len(factors) if step > 0 else -1, step)
        for k in side:
            head, indices = factors[k]
            if head.is_field and kind in head.slots:
                n = head.slots.index(kind)
                return _outer_end(factors, side, (k, n), kind) if indices[n] > OPEN else None
        return None

    rows: dict[str, int] = {}
    for slot in open_slots(factors):
        head, indices = factors[slot[0]]
        kind, marker = head.slots[slot[1]] or doublet, indices[slot[1]]
        other = None if marker == OPEN else neighbour(slot[0], -1 if marker == ROW else 1, kind)
        if other is not None:
            name = factors[other[0]][1][other[1]]
            if marker == ROW:
                rows[kind] = name
            elif rows.get(kind) == name and name >= FREE:
                name = vocabulary.fresh_index()
                with_index(factors, other, name)
            with_index(factors, slot, name)


def _outer_end(factors: list[Factor], side: range, slot: Slot, kind: str) -> Slot:
    """A matrix that already acts on a field, like the projector of `left[u[r]]`, passes its index on."""
    matrices = {
        k: indices[-2:]
        for k, (head, indices) in enumerate(factors)
        if k in side and not head.is_field and head.slots[-2:] == (kind, kind) and min(indices[-2:]) > OPEN
    }
    while (name := factors[slot[0]][1][slot[1]]) >= FREE:
        k = next((k for k, ends in matrices.items() if name in ends), None)
        if k is None:
            break
        slot = k, factors[k][0].rank - 1 - matrices.pop(k).index(name)
    return slot


def is_barred(head: Head) -> bool:
    return isinstance(head, Field) and (head.anti if head.spin == "U" else head.row)


def barred_first(factors: list[Factor]) -> tuple[int, list[Factor]]:
    """A pair such as `c.cbar` in the usual order, with its sign, so that a product may forget the order later."""
    odd = [k for k, (head, _) in enumerate(factors) if head.odd]
    if len(odd) != 2 or is_barred(factors[odd[0]][0]) or not is_barred(factors[odd[1]][0]):
        return 1, factors
    exchanged = list(factors)
    exchanged[odd[0]], exchanged[odd[1]] = factors[odd[1]], factors[odd[0]]
    return -1, exchanged
