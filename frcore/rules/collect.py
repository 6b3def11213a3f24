"""Gather the pieces of a vertex into few terms, each with definite interaction orders."""

from __future__ import annotations

from collections.abc import Iterable, Mapping
from fractions import Fraction
from math import gcd, lcm
from typing import NamedTuple

from frcore.algebra import poly
from frcore.algebra.networks import Network
from frcore.algebra.poly import Monomial, Poly
from frcore.algebra.structures import LorentzProduct, LorentzStructure, Rational
from frcore.model.model import Model
from frcore.model.parameters import Orders
from frcore.model.vertices import Coupling, Leg, Vertex, VertexTerm
from frcore.rules.orders import OrderCounter
from frcore.rules.vanishing import ZeroTest

Combination = tuple[tuple[int, Rational], ...]
PolyKey = tuple[tuple[Monomial, Rational], ...]


class Piece(NamedTuple):
    """A part of a vertex. The pieces of one vertex may overlap."""

    flavour: Network
    colour: Network
    lorentz: LorentzStructure
    coefficient: Poly


def pieces_of(vertex: Vertex) -> list[Piece]:
    return [Piece(t.flavour, t.colour, _chiral(t.lorentz), poly.poly_of(t.coupling.formula)) for t in vertex.terms]


def _content(factors: list[Rational]) -> Rational:
    """The factor that leaves coprime integers, the first of them positive."""
    top, bottom = gcd(*[n.numerator for n in factors]), lcm(*[n.denominator for n in factors])
    top = top if factors[0] > 0 else -top
    return top if bottom == 1 else Fraction(top, bottom)


def _over(value: Rational, content: Rational) -> int:
    return value.numerator * content.denominator // (value.denominator * content.numerator)


def normal_structure(total: Mapping[LorentzProduct, Rational]) -> tuple[Rational, LorentzStructure]:
    """A sum as a factor times the one structure that all its multiples share."""
    terms = sorted([term for term in total.items() if term[1]])
    if not terms:
        return 0, LorentzStructure(())
    content = _content([n for _, n in terms])
    return content, LorentzStructure([(_over(n, content), product) for product, n in terms])


class Collector:
    """Builds the vertices of one model. Flavours repeat the same structures, so it remembers its work."""

    def __init__(self, model: Model) -> None:
        self._orders = OrderCounter(model)
        self._zero = ZeroTest(model)
        self._splits: dict[tuple[LorentzStructure, ...], list[tuple[Combination, LorentzStructure]]] = {}
        self._sums: dict[tuple[tuple[LorentzStructure, int], ...], tuple[Rational, LorentzStructure]] = {}
        self._couplings: dict[tuple[PolyKey, Rational, Orders], Coupling] = {}

    def vertex(self, legs: tuple[Leg, ...], pieces: Iterable[Piece]) -> Vertex | None:
        """The vertex, or None if it vanishes for all values of the parameters."""
        grouped: dict[tuple[Network, Network], dict[LorentzStructure, Poly]] = {}
        for flavour, colour, lorentz, coefficient in pieces:
            poly.add_into(grouped.setdefault((flavour, colour), {}).setdefault(lorentz, {}), coefficient)
        terms = []
        for flavour, colour in sorted(grouped, key=str) if len(grouped) > 1 else grouped:
            by_orders: dict[Orders, dict[LorentzStructure, Poly]] = {}
            for lorentz, coefficient in grouped[flavour, colour].items():
                for m, c in coefficient.items():
                    if not self._zero.always_zero(m):
                        by_orders.setdefault(self._orders.of_monomial(m), {}).setdefault(lorentz, {})[m] = c
            for orders in sorted(by_orders):
                total = self._orders.with_tensors(orders, flavour)
                terms += [
                    VertexTerm(
                        coupling=self._coupling(key, factor, total), colour=colour, lorentz=lorentz, flavour=flavour
                    )
                    for key, factor, lorentz in self._rows(by_orders[orders])
                ]
        return Vertex(legs=legs, terms=tuple(terms)) if terms else None

    def _rows(self, parts: dict[LorentzStructure, Poly]) -> list[tuple[PolyKey, Rational, LorentzStructure]]:
        """Split the structures where they overlap, then join those whose coefficients are proportional."""
        coefficients = list(parts.values())
        rows: dict[PolyKey, list[tuple[LorentzStructure, Rational]]] = {}
        for combination, lorentz in self._split(tuple(parts)):
            total: Poly = {}
            for k, factor in combination:
                poly.add_into(total, coefficients[k], factor)
            if not self._zero.cancels(total):
                terms = poly.sorted_terms(total)
                content = _content([c for _, c in terms])
                rows.setdefault(tuple([(m, _over(c, content)) for m, c in terms]), []).append((lorentz, content))
        found = []
        for key, row in rows.items():
            content = _content([factor for _, factor in row])
            factor, lorentz = self._sum(tuple([(structure, _over(n, content)) for structure, n in row]))
            found.append((key, factor * content, lorentz))
        return sorted(found, key=lambda row: row[2].terms[0][1])

    def _split(self, structures: tuple[LorentzStructure, ...]) -> list[tuple[Combination, LorentzStructure]]:
        """Disjoint structures, each with the combination of coefficients that multiplies it."""
        if len(structures) == 1:
            return [(((0, 1),), structures[0])]
        if structures not in self._splits:
            uses: dict[LorentzProduct, list[tuple[int, Rational]]] = {}
            for k, structure in enumerate(structures):
                for factor, product in structure.terms:
                    uses.setdefault(product, []).append((k, factor))
            blocks: dict[Combination, list[tuple[Rational, LorentzProduct]]] = {}
            for product, its in uses.items():
                content = its[0][1] if len(its) == 1 else _content([factor for _, factor in its])
                blocks.setdefault(tuple([(k, _over(factor, content)) for k, factor in its]), []).append(
                    (content, product)
                )
            self._splits[structures] = [(key, LorentzStructure(terms)) for key, terms in blocks.items()]
        return self._splits[structures]

    def _sum(self, row: tuple[tuple[LorentzStructure, int], ...]) -> tuple[Rational, LorentzStructure]:
        if row not in self._sums:
            total = {product: factor * n for structure, factor in row for n, product in structure.terms}
            self._sums[row] = normal_structure(_without_projectors(total))
        return self._sums[row]

    def _coupling(self, key: PolyKey, factor: Rational, orders: Orders) -> Coupling:
        if (key, factor, orders) not in self._couplings:
            self._couplings[key, factor, orders] = Coupling(poly.formula_of(poly.scaled(dict(key), factor)), orders)
        return self._couplings[key, factor, orders]


def _with_projector(product: LorentzProduct, k: int, projector: str) -> LorentzProduct:
    chains = product.chains
    return product._replace(chains=(*chains[:k], chains[k]._replace(projector=projector), *chains[k + 1 :]))


def _without_projectors(total: dict[LorentzProduct, Rational]) -> dict[LorentzProduct, Rational]:
    """Use P_L + P_R = 1."""
    for k in range(len(next(iter(total)).chains)):
        for left in [product for product in total if product.chains[k].projector == "L"]:
            if total.get(_with_projector(left, k, "R")) == total[left]:
                del total[_with_projector(left, k, "R")]
                total[_with_projector(left, k, "")] = total.pop(left)
    return total


def _chiral(structure: LorentzStructure) -> LorentzStructure:
    """Use 1 = P_L + P_R."""
    terms = list(structure.terms)
    for k in range(len(terms[0][1].chains)):
        terms = [(n, _with_projector(p, k, side)) for n, p in terms for side in p.chains[k].projector or "LR"]
    return LorentzStructure(terms)
