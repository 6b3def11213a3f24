"""Bilinears of two fields that couple to an auxiliary field, which is leg 3."""

from __future__ import annotations

from collections.abc import Callable, Iterator
from functools import cache
from typing import NamedTuple

from fr_calchep import colour
from frcore import Chain, LorentzProduct, Vector, flip_chain, parity

_OPEN = (Vector("index", 3), Vector("index2", 3))


class Field(NamedTuple):
    """An incoming particle, under its names in the tables."""

    name: str
    antiname: str
    colour: int

    def conjugate(self) -> Field:
        return Field(self.antiname, self.name, colour.conjugate(self.colour))


class Current(NamedTuple):
    """`colour` is the representation of the auxiliary field, and `rank` counts its Lorentz indices."""

    fields: tuple[Field, Field]
    colour: int
    rank: int
    product: LorentzProduct

    @property
    def _tensor(self) -> str | None:
        return colour.implied_tensor([*(field.colour for field in self.fields), self.colour])

    def swapped(self) -> tuple[int, Current]:
        """A sign, and the same current with its fields in the other order."""
        other = {1: 2, 2: 1, 3: 3}
        chains = tuple(c._replace(row=c.column, column=c.row) for c in self.product.chains)
        sign, product = _moved(self.product._replace(chains=chains), lambda v: Vector(v.kind, other[v.leg]))
        sign *= -1 if self._tensor in ("f", "Eps") else 1
        return sign, self._replace(fields=(self.fields[1], self.fields[0]), product=product)

    def transposed(self) -> tuple[int, Current]:
        """A sign, and the current with its two open indices exchanged."""
        other = dict(zip(_OPEN, _OPEN[::-1], strict=True))
        sign, product = _moved(self.product, lambda v: other.get(v, v))
        return sign, self._replace(product=product)

    def conjugate(self) -> tuple[int, Current]:
        """A sign, and the Hermitian conjugate."""
        chains = []
        for chain in self.product.chains:
            projector = chain.projector if len(chain.gammas) % 2 else {"L": "R", "R": "L", "": ""}[chain.projector]
            chains.append(Chain(chain.column, chain.row, chain.gammas[::-1], projector))
        sign, product = _moved(self.product._replace(chains=tuple(chains)), lambda v: v)
        sign *= (-1) ** (sum(v.kind == "momentum" for v in _vectors(product)) + (self._tensor == "f"))
        fields = self.fields[0].conjugate(), self.fields[1].conjugate()
        return sign, Current(fields, colour.conjugate(self.colour), self.rank, product)

    def canonical(self) -> tuple[int, Current]:
        """A sign and the first of its two forms. The sign is 0 if identical fields make it vanish."""
        sign, other = self.swapped()
        if other == self:
            return (1 + sign) // 2, self
        return (sign, other) if other < self else (1, self)


@cache
def factorise(
    product: LorentzProduct, left: tuple[int, int], right: tuple[int, int]
) -> tuple[int, int, LorentzProduct, LorentzProduct] | None:
    """A sign, the number of indices that join the two pairs of legs, and the halves. Two is the most."""
    sides = {leg: side for side, pair in enumerate((left, right)) for leg in pair}
    places = {leg: place for pair in (left, right) for place, leg in enumerate(pair, 1)}
    dots: tuple[list[tuple[Vector, Vector]], ...] = [], []
    links: list[Vector] = []

    def slot(vector: Vector, side: int) -> Vector:
        """What stands for the vector in a factor of the given side."""
        if vector.kind == "dummy":
            if vector not in links:
                links.append(vector)
            return _OPEN[links.index(vector) % 2]
        own = Vector(vector.kind, places[vector.leg])
        if sides[vector.leg] == side:
            return own
        links.append(vector)
        dots[1 - side].append((own, _OPEN[(len(links) - 1) % 2]))
        return _OPEN[(len(links) - 1) % 2]

    chains: tuple[list[Chain], ...] = [], []
    epsilons: tuple[list[tuple[Vector, ...]], ...] = [], []
    for chain in product.chains:
        side = sides[chain.row]
        if sides[chain.column] != side:
            return None
        gammas = tuple(slot(v, side) for v in chain.gammas)
        chains[side].append(Chain(places[chain.row], places[chain.column], gammas, chain.projector))
    for vectors in product.epsilons:
        side = int(sum(sides[v.leg] for v in vectors if v.kind != "dummy") > 2)
        epsilons[side].append(tuple(slot(v, side) for v in vectors))
    for a, b in product.dots:
        side = sides[a.leg]
        pair = slot(a, side), slot(b, side)
        dots[side].append(pair)
    halves = [LorentzProduct(tuple(dots[k]), tuple(epsilons[k]), tuple(chains[k])) for k in (0, 1)]
    if len(links) > 2 or any(sum(v.leg == 3 for v in set(_vectors(half))) != len(links) for half in halves):
        return None
    (first_sign, first), (second_sign, second) = (_moved(half, lambda v: v) for half in halves)
    return first_sign * second_sign, len(links), first, second


def _vectors(product: LorentzProduct) -> Iterator[Vector]:
    for group in (*product.dots, *product.epsilons, *(chain.gammas for chain in product.chains)):
        yield from group


def _moved(product: LorentzProduct, move: Callable[[Vector], Vector]) -> tuple[int, LorentzProduct]:
    """A sign and the product with other vectors, sorted, and with leg 1 as the barred spinor."""
    sign = 1
    dots = sorted((min(move(a), move(b)), max(move(a), move(b))) for a, b in product.dots)
    epsilons, chains = [], []
    for vectors in product.epsilons:
        sign *= parity([move(v) for v in vectors])
        epsilons.append(tuple(sorted(map(move, vectors))))
    for chain in product.chains:
        chain = chain._replace(gammas=tuple(map(move, chain.gammas)))
        if chain.row > chain.column:
            flipped, chain = flip_chain(chain)
            sign *= flipped
        chains.append(chain)
    return sign, LorentzProduct(tuple(dots), tuple(epsilons), tuple(chains))
