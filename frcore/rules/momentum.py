"""Rewrite vertices with momentum conservation. All momenta are incoming, so they add up to zero."""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from itertools import product as all_choices

from frcore.algebra import poly
from frcore.algebra.lorentz import normal_product, order_gammas
from frcore.algebra.structures import LorentzProduct, LorentzStructure, Rational, Vector
from frcore.errors import FrcoreError
from frcore.model.model import Model
from frcore.model.vertices import Vertex
from frcore.rules.collect import Collector, normal_structure, pieces_of


def momentum_replace(model: Model, vertex: Vertex, leg: int) -> Vertex:
    """The vertex with the momentum of `leg` as minus the sum of the others. It has no terms if it vanishes."""
    if not 1 <= leg <= len(vertex.legs):
        raise FrcoreError(f"the legs of this vertex count from 1 to {len(vertex.legs)}, so it has no leg {leg}")
    return _Eliminator(model)(vertex, leg)


def apply_momentum_conservation(model: Model, vertices: Iterable[Vertex]) -> tuple[Vertex, ...]:
    """The shortest form of each vertex, from those that lack one momentum and the one given. Zeros are dropped."""
    eliminated, found = _Eliminator(model), []
    for vertex in vertices:
        products = [product for term in vertex.terms for _, product in term.lorentz.terms]
        legs = sorted({v.leg for product in products for v in vectors_of(product) if v.kind == "momentum"})
        found.append(min([vertex, *(eliminated(vertex, leg) for leg in legs)], key=_length))
    return tuple(vertex for vertex in found if vertex.terms)


def _length(vertex: Vertex) -> tuple[int, int]:
    return sum(len(term.lorentz.terms) for term in vertex.terms), len(vertex.terms)


def vectors_of(product: LorentzProduct) -> list[Vector]:
    """What fills each slot: of the scalar products, then of ε, then of the chains."""
    return [v for group in (*product.dots, *product.epsilons, *(c.gammas for c in product.chains)) for v in group]


class _Eliminator:
    def __init__(self, model: Model) -> None:
        self._collector = Collector(model)
        self._known: dict[tuple[LorentzStructure, int, int], tuple[Rational, LorentzStructure]] = {}

    def __call__(self, vertex: Vertex, leg: int) -> Vertex:
        pieces = []
        for piece in pieces_of(vertex):
            key = piece.lorentz, leg, len(vertex.legs)
            if key not in self._known:
                total: dict[LorentzProduct, Rational] = {}
                for n, product in piece.lorentz.terms:
                    for sign, new in _without(product, leg, len(vertex.legs)):
                        total[new] = total.get(new, 0) + sign * n
                self._known[key] = normal_structure(total)
            factor, structure = self._known[key]
            if factor:
                pieces.append(piece._replace(lorentz=structure, coefficient=poly.scaled(piece.coefficient, factor)))
        return self._collector.vertex(vertex.legs, pieces) or Vertex(legs=vertex.legs, terms=())


def _without(product: LorentzProduct, leg: int, legs: int) -> Iterator[tuple[int, LorentzProduct]]:
    old, vectors = Vector("momentum", leg), vectors_of(product)
    others = [Vector("momentum", k) for k in range(1, legs + 1) if k != leg]
    for choice in all_choices(*[others if v == old else [v] for v in vectors]):
        new = iter(choice)
        sign, normal = normal_product(
            [(next(new), next(new)) for _ in product.dots],
            [tuple([next(new) for _ in slots]) for slots in product.epsilons],
            [chain._replace(gammas=tuple([next(new) for _ in chain.gammas])) for chain in product.chains],
        )
        for factor, ordered in order_gammas(normal) if sign else ():
            yield (-1) ** vectors.count(old) * sign * factor, ordered
