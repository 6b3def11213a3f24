"""Feynman rules for whole classes of particles, before their flavours are expanded."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from fractions import Fraction
from itertools import pairwise
from itertools import product as all_choices
from math import factorial, prod

from frcore.algebra import poly
from frcore.algebra.budget import check_size
from frcore.algebra.canonical import Term, index_types
from frcore.algebra.heads import LORENTZ, SPIN, Field, Head
from frcore.algebra.lorentz import normal_product, order_gammas, oriented, parity, relabel_product
from frcore.algebra.networks import BUILTIN_SYMMETRIES, COLOUR_SYMMETRIES, Network, Symmetries, moved, normal_network
from frcore.algebra.poly import Poly
from frcore.algebra.structures import Chain, Index, LorentzProduct, LorentzStructure, Rational, Tensor, Vector
from frcore.algebra.terms import Terms, fields_of
from frcore.errors import FrcoreError
from frcore.model.model import Model
from frcore.model.particles import COLOUR_INDICES
from frcore.model.vertices import Leg
from frcore.rules.collect import Piece, normal_structure

Element = tuple[Network, Network, LorentzProduct]
"""The flavour, colour and Lorentz parts of one term, with its fields assigned to legs."""
Groups = tuple[tuple[tuple[int, ...], bool], ...]
"""The places of each set of identical legs, and whether they anticommute."""
Content = tuple[tuple[str, bool], ...]
"""The class of each leg, and whether it is the antiparticle."""

# i from the vertex, and -i from each derivative.
_PHASES = (poly.I, poly.ONE, poly.scaled(poly.I, -1), poly.constant(-1))


class BadTerm(FrcoreError):
    """A term whose indices form no Lorentz scalar."""

    def __init__(self, message: str, term: Term) -> None:
        super().__init__(message)
        self.term = term


class Orbit:
    """The sum of one element over all exchanges of identical legs."""

    __slots__ = ("parts",)

    def __init__(self) -> None:
        self.parts: list[tuple[Network, Network, Rational, LorentzStructure]] = []


class Derivation:
    """Turns terms in physical fields into the pieces of vertices.

    Exchanges of identical legs are never listed. A search from one element finds the distinct ones, and all
    terms that land in one such orbit, in any vertex with the same pattern of legs, share the result.
    """

    def __init__(self, model: Model) -> None:
        self._classes = {c.name: c for c in model.classes}
        self._position = {c.name: k for k, c in enumerate(model.classes)}
        self._orbits: dict[Groups, dict[Element, tuple[Orbit, int]]] = {}
        self._symmetries: Symmetries = BUILTIN_SYMMETRIES

    def by_content(self, terms: Terms) -> dict[Content, Terms]:
        """The terms of each vertex, in a fixed order of vertices."""
        found: dict[Content, Terms] = {}
        for term, coefficient in terms.items():
            found.setdefault(tuple((head.class_name, head.anti) for head, _ in fields_of(term)), {})[term] = coefficient
            for head, _ in term:
                if head.symmetry and head.role == "tensor" and not any(head.name == s[0] for s in self._symmetries):
                    self._symmetries += ((head.name, head.symmetry, head.symmetric.start),)
        merged: dict[Content, Terms] = {}
        for content, its in found.items():
            merged.setdefault(self._leg_order(content), {}).update(its)
        return dict(sorted(merged.items(), key=lambda item: (len(item[0]), [self._rank(leg) for leg in item[0]])))

    def legs(self, content: Content) -> tuple[Leg, ...]:
        classes = [(self._classes[name], anti) for name, anti in content]
        return tuple(
            Leg(particle_class=c, particle=None if c.flavour_index else c.members[0], anti=a) for c, a in classes
        )

    def pieces(self, content: Content, terms: Terms) -> list[Piece]:
        places: dict[tuple[str, bool], list[int]] = {}
        for place, leg in enumerate(content, 1):
            places.setdefault(leg, []).append(place)
        groups = tuple((tuple(p), self._classes[name].spin in "FU") for (name, _), p in places.items() if len(p) > 1)
        known = self._orbits.setdefault(groups, {})
        totals: dict[Orbit, Poly] = {}
        for term, coefficient in terms.items():
            derivatives = sum(len(indices) - head.rank for head, indices in term)
            coefficient = poly.multiply(coefficient, _PHASES[derivatives % 4])
            for sign, element in self._elements(term, places):
                if element not in known:
                    self._search(element, groups, known)
                orbit, relative = known[element]
                poly.add_into(totals.setdefault(orbit, {}), coefficient, sign * relative)
        return [
            Piece(flavour, colour, structure, poly.scaled(total, factor))
            for orbit, total in totals.items()
            if total
            for flavour, colour, factor, structure in orbit.parts
        ]

    def _rank(self, leg: tuple[str, bool]) -> tuple[int, int, int, bool]:
        particle_class, anti = self._classes[leg[0]], leg[1]
        flow = (0 if anti else 1 if particle_class.self_conjugate else 2) if particle_class.spin in "FU" else 0
        return "FUVST".index(particle_class.spin), flow, self._position[leg[0]], anti

    def _leg_order(self, content: Content) -> Content:
        legs = sorted(content, key=self._rank)
        half = sum(self._classes[name].spin == "F" for name, _ in legs) // 2
        legs[: 2 * half] = [leg for pair in zip(legs[:half], legs[half : 2 * half], strict=True) for leg in pair]
        return tuple(legs)

    def _elements(self, term: Term, places: dict[tuple[str, bool], list[int]]) -> Iterator[tuple[Rational, Element]]:
        unused = {leg: iter(its) for leg, its in places.items()}
        fields = [(next(unused[head.class_name, head.anti]), head, indices) for head, indices in fields_of(term)]
        tensors = term[len(fields) :]
        types = index_types(term)
        # An ε among chains and derivatives is typed by them; one among fixed values is no Lorentz tensor.
        lorentz = [
            (h, i) for h, i in tensors if h.role == "chain" or (h.role == "epsilon" and types.get(i[0]) == LORENTZ)
        ]
        inner, flavour, colour = self._networks(fields, [t for t in tensors if t not in lorentz], types, term)
        sign = inner * parity([place for place, head, _ in fields if head.odd])
        variants = _symmetrised(fields)
        for variant in variants:
            dots, epsilons, chains = _lorentz_parts(variant, lorentz, term)
            for choice in all_choices(
                *[[c] if c.projector else [c._replace(projector=p) for p in "LR"] for c in chains]
            ):
                turned = [oriented(chain) for chain in choice]
                ordering, product = normal_product(dots, epsilons, [chain for _, chain in turned])
                if weight := sign * ordering * prod(s for s, _ in turned):
                    yield weight if len(variants) == 1 else Fraction(weight, len(variants)), (flavour, colour, product)

    def _networks(
        self,
        fields: Sequence[tuple[int, Field, tuple[int, ...]]],
        tensors: Sequence[tuple[Head, tuple[int, ...]]],
        types: dict[int, str],
        term: Term,
    ) -> tuple[int, Network, Network]:
        ends: dict[int, Index] = {}
        found: list[Tensor] = []
        for place, head, indices in fields:
            for k, kind in enumerate(head.slots):
                if kind not in (LORENTZ, SPIN):
                    index, end = indices[k], Index(kind, place, head.slots[:k].count(kind))
                    if index < 0 and index not in ends:
                        ends[index] = end
                    else:
                        found.append(Tensor("delta", (end, ends.get(index, index))))
        for tensor, indices in tensors:
            if any(types.get(index) in (LORENTZ, SPIN) for index in indices):
                raise BadTerm(f"{tensor.name} cannot carry a Lorentz or spinor index in a vertex", term)
            fallback = next((types[index] for index in indices if index in types), "")
            if not fallback and min(indices) < 0:
                raise BadTerm(f"no field or parameter tells the range of the indices of {tensor.name}", term)
            slots = tuple(i if i > 0 else ends.get(i) or Index(types.get(i, fallback), i) for i in indices)
            found.append(Tensor(tensor.label, slots, tensor.role == "conjugate"))
        if not found:
            return 1, (), ()
        coloured = [any(isinstance(i, Index) and i.kind in COLOUR_INDICES for i in t.indices) for t in found]
        a, flavour = normal_network(tuple(t for t, c in zip(found, coloured, strict=True) if not c), self._symmetries)
        b, colour = normal_network(tuple(t for t, c in zip(found, coloured, strict=True) if c), COLOUR_SYMMETRIES)
        for t in colour:
            if t.name not in _COLOUR_TENSORS or not all(
                isinstance(i, Index) and i.kind in COLOUR_INDICES for i in t.indices
            ):
                raise BadTerm(f"{t.name} with these indices is no tensor of SU(3), so the term breaks colour", term)
        return a * b, flavour, colour

    def _search(self, start: Element, groups: Groups, known: dict[Element, tuple[Orbit, int]]) -> None:
        exchanges = [({a: b, b: a}, odd) for places, odd in groups for a, b in pairwise(places)]
        signs, queue, vanishes = {start: 1}, [start], False
        for element in queue:
            check_size(len(queue) * len(exchanges), "a vertex")
            for place, odd in exchanges:
                sign, image = self._exchanged(element, place)
                sign *= -signs[element] if odd else signs[element]
                if image not in signs:
                    signs[image] = sign
                    queue.append(image)
                elif signs[image] != sign:
                    vanishes = True
        orbit = Orbit()
        for element, sign in signs.items():
            known[element] = orbit, sign
        if vanishes:
            return
        sums: dict[tuple[Network, Network], dict[LorentzProduct, Rational]] = {}
        for (flavour, colour, product), sign in signs.items():
            total = sums.setdefault((flavour, colour), {})
            for factor, ordered in order_gammas(product) if product.chains else ((1, product),):
                total[ordered] = total.get(ordered, 0) + sign * factor
        repeats = prod(factorial(len(places)) for places, _ in groups) // len(signs)
        for (flavour, colour), total in sums.items():
            scale, structure = normal_structure(total)
            if scale:
                orbit.parts.append((flavour, colour, scale * repeats, structure))

    def _exchanged(self, element: Element, place: dict[int, int]) -> tuple[int, Element]:
        flavour, colour, product = element
        sign, product = relabel_product(product, place)
        if product.chains:
            turned = [oriented(chain) for chain in product.chains]
            ordering, product = normal_product(product.dots, product.epsilons, [chain for _, chain in turned])
            sign *= ordering * prod(s for s, _ in turned)
        if flavour:
            ordering, flavour = normal_network(moved(flavour, place), self._symmetries)
            sign *= ordering
        if colour:
            ordering, colour = normal_network(moved(colour, place), COLOUR_SYMMETRIES)
            sign *= ordering
        return sign, (flavour, colour, product)


_MOST_GAMMAS = 10
_COLOUR_TENSORS = frozenset({"T", "T6", *(name for name, _, _ in COLOUR_SYMMETRIES)})


def _symmetrised(fields: list[tuple[int, Field, tuple[int, ...]]]) -> list[list[tuple[int, Field, tuple[int, ...]]]]:
    """The fields with the two indices of each spin-2 field in either order."""
    variants = [fields]
    for k, (place, head, indices) in enumerate(fields):
        if head.spin == "T":
            check_size(len(variants) * len(fields), "a vertex")
            exchanged = place, head, (indices[1], indices[0], *indices[2:])
            variants += [[*variant[:k], exchanged, *variant[k + 1 :]] for variant in variants]
    return variants


def _lorentz_parts(
    fields: Sequence[tuple[int, Field, tuple[int, ...]]], tensors: Sequence[tuple[Head, tuple[int, ...]]], term: Term
) -> tuple[list[tuple[Vector, Vector]], list[tuple[Vector, ...]], list[Chain]]:
    ends: dict[int, Vector] = {}
    dots = []
    rows: dict[int, int] = {}
    columns: dict[int, int] = {}
    for place, head, indices in fields:
        own = {"V": 1, "T": 2}.get(head.spin, 0)
        vectors = [(indices[k], Vector(("index", "index2")[k], place)) for k in range(own)]
        for index, vector in vectors + [(index, Vector("momentum", place)) for index in indices[head.rank :]]:
            if index in ends:
                dots.append((ends[index], vector))
            ends[index] = vector
        if head.spin == "F":
            (rows if head.row else columns)[indices[0]] = place
    spinors = sum(head.spin == "F" for _, head, _ in fields)
    chains = [Chain(row, columns[index], (), "") for index, row in rows.items() if index in columns]
    epsilons = []
    for tensor, indices in tensors:
        if tensor.role == "epsilon":
            if tensor.rank != 4:
                raise BadTerm(f"Eps takes 4 Lorentz indices, not {tensor.rank}", term)
            epsilons.append(tuple(ends.get(i) or Vector("dummy", -i) for i in indices))
        elif indices[-2] in rows and indices[-1] in columns:
            if tensor.rank - 2 > _MOST_GAMMAS:
                raise BadTerm(f"a fermion line has more than {_MOST_GAMMAS} γ matrices, the limit", term)
            gammas = tuple(ends.get(i) or Vector("dummy", -i) for i in indices[:-2])
            chains.append(Chain(rows[indices[-2]], columns[indices[-1]], gammas, tensor.projector))
        else:
            spinors = -1
    if 2 * len(chains) != spinors:
        raise BadTerm("each fermion line must run from a barred spinor, through its matrices, to an unbarred one", term)
    return dots, epsilons, chains
