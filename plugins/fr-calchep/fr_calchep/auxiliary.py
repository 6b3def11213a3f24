"""Contact interactions as the exchange of auxiliary fields.

CalcHEP squares a diagram by conjugating its particles, so an auxiliary field can only give λ K K†, with λ real.
The interactions are therefore collected in a Hermitian form, Σ h J J'†, which is then written as a sum of squares.
"""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterator, Mapping
from fractions import Fraction
from functools import cache
from math import factorial, prod
from typing import NamedTuple

from fr_calchep.coefficients import UNIT, Coefficient, accumulate
from fr_calchep.colour import Channel, Colour, Unsupported, conjugate, decompose, implied_tensor
from fr_calchep.currents import Current, Field, factorise
from fr_calchep.names import Namespace
from fr_calchep.rows import Row
from frcore import LorentzProduct

Terms = Mapping[LorentzProduct, Mapping[Colour, Coefficient]]
"""A Feynman rule over i, whose fermions are in bilinears."""

_PAIRINGS = (((1, 2), (3, 4)), ((1, 3), (2, 4)), ((1, 4), (2, 3)))


class AuxiliaryField(NamedTuple):
    name: str
    antiname: str
    colour: int
    is_vector: bool


class Contacts:
    """Collects vertices of four legs. Without `diquarks`, no auxiliary field couples through ε or K6."""

    def __init__(self, *, diquarks: bool) -> None:
        self._diquarks = diquarks
        self._form: dict[tuple[Current, Current], Coefficient] = {}

    def add(self, fields: tuple[Field, ...], terms: Terms) -> None:
        """Add a vertex together with its conjugate."""
        weight = Fraction(1, prod(map(factorial, Counter(fields).values())))
        if sorted(fields) == sorted(field.conjugate() for field in fields):
            weight /= 2
        colours = tuple(field.colour for field in fields)
        found = []
        for product, by_colour in terms.items():
            channels = self._channels(fields, product)
            totals: dict[int, Coefficient] = {}
            for structure, coordinates in zip(by_colour, decompose(colours, tuple(by_colour), channels), strict=True):
                for place, factor, turns in coordinates:
                    accumulate(totals.setdefault(place, {}), by_colour[structure], factor * weight, turns)
            for place, coefficient in totals.items():
                if coefficient and place >= len(channels):
                    raise Unsupported("no exchange of an auxiliary field has its colour and Lorentz structure")
                if coefficient:
                    found.append((product, channels[place], coefficient))
        for product, (left, right, colour), coefficient in found:
            halves = factorise(product, left, right)
            assert halves
            sign, rank, first, second = halves
            a = Current((fields[left[0] - 1], fields[left[1] - 1]), colour, rank, first)
            b = Current((fields[right[0] - 1], fields[right[1] - 1]), conjugate(colour), rank, second)
            ordering, key, conjugated = _entry(a, b)
            part = _conjugated(coefficient) if conjugated else coefficient
            accumulate(self._form.setdefault(key, {}), part, sign * ordering)

    def exchanges(self, names: Namespace) -> Iterator[tuple[AuxiliaryField, list[Row]]]:
        """Each auxiliary field with its rows."""
        for current, strength in self._squares():
            colour, rank = current[0][0].colour, current[0][0].rank
            field = AuxiliaryField(names.numbered("x"), names.numbered("X"), abs(colour), rank > 0)
            ends = [name + ".t" * (rank == 2) for name in (field.name, field.antiname)][:: 1 if colour > 0 else -1]
            rows: dict[tuple[str, ...], Row] = {}
            for part, turns in current:
                _couple(rows, part, ends[0], UNIT, 1, turns)
                sign, mirror = part.conjugate()
                # A vector's propagator is -g.
                _couple(rows, mirror, ends[1], strength, -sign if rank == 1 else sign, -turns)
            yield field, [row for row in rows.values() if row.terms]

    def _squares(self) -> Iterator[tuple[list[tuple[Current, int]], Coefficient]]:
        """Each K, as currents with their powers of i, and its λ, which has one power of GG."""
        squares: list[tuple[list[tuple[Current, int]], Coefficient]] = []
        diagonal: dict[Current, Coefficient] = {}
        for (a, b), h in self._form.items():
            real, imaginary = ({(n, False, atom): x for (n, i, atom), x in h.items() if i == k} for k in (False, True))
            if a == b:
                accumulate(diagonal.setdefault(a, {}), real, 2)
                continue
            # h A B† + h.c. = Re h |A + B|² + Im h |A - iB|² - (Re h + Im h)(|A|² + |B|²)
            for part, turns in ((real, 0), (imaginary, 3)):
                squares.append(([(a, 0), (b, turns)], part))
                for current in (a, b):
                    accumulate(diagonal.setdefault(current, {}), part, -1)
        for combination, strength in [([(a, 0)], part) for a, part in diagonal.items()] + squares:
            for power in sorted({n for n, _, _ in strength}):
                yield combination, {key: x for key, x in strength.items() if key[0] == power}

    def _channels(self, fields: tuple[Field, ...], product: LorentzProduct) -> tuple[Channel, ...]:
        """The possible exchanges, with those first that need the fewest auxiliary fields."""
        ranked: list[tuple[tuple[int, ...], Channel]] = []
        for left, right in _PAIRINGS:
            if halves := factorise(product, left, right):
                one, other = ([fields[k - 1] for k in pair] for pair in (left, right))
                alike = (Counter(one) & Counter(field.conjugate() for field in other)).total()
                for colour in (1, 8, 3, -3, 6, -6):
                    tensors = {
                        implied_tensor([*(field.colour for field in pair), c])
                        for pair, c in ((one, colour), (other, conjugate(colour)))
                    }
                    diquark = not tensors.isdisjoint({"Eps", "K6"})
                    if None not in tensors and (self._diquarks or not diquark):
                        ranked.append(((diquark, -alike, halves[1], len(ranked)), Channel(left, right, colour)))
        return tuple(channel for _, channel in sorted(ranked))


@cache
def _entry(left: Current, right: Current) -> tuple[int, tuple[Current, Current], bool]:
    """Where left × right + h.c. belongs in the form: a sign, the entry, and whether the coefficient is conjugated."""
    options = []
    for a, b in ((left, right), (right, left)):
        sign, b = b.conjugate()
        variants = [(sign, a, b)]
        if a.rank == 2:
            (first, at), (second, bt) = a.transposed(), b.transposed()
            variants.append((sign * first * second, at, bt))
        for sign, x, y in variants:
            (first, x), (second, y) = x.canonical(), y.canonical()
            options.append(((min(x, y), max(x, y)), y < x, sign * first * second))
    key, conjugated, sign = min(options)
    return sign, key, conjugated


def _conjugated(coefficient: Coefficient) -> Coefficient:
    return {key: -x if key[1] else x for key, x in coefficient.items()}


def _couple(
    rows: dict[tuple[str, ...], Row], current: Current, field: str, coefficient: Coefficient, sign: int, turns: int
) -> None:
    """Add the derivative of current × field. Identical fields give two terms."""
    for swap, form in ((1, current), current.swapped()):
        if form.fields[0] <= form.fields[1]:
            particles = (form.fields[0].name, form.fields[1].name, field)
            rows.setdefault(particles, Row(particles, {})).add(form.product, coefficient, sign * swap, turns)
