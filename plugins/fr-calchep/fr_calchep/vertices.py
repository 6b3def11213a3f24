"""The core's vertices as rows."""

from __future__ import annotations

from collections.abc import Sequence
from fractions import Fraction
from itertools import permutations

from fr_calchep.auxiliary import AuxiliaryField, Contacts
from fr_calchep.coefficients import Coefficient, Couplings, accumulate
from fr_calchep.colour import Colour, Unsupported, decompose, implied_tensor
from fr_calchep.currents import Field
from fr_calchep.particles import Particles
from fr_calchep.rows import Row, check_length, check_product
from fr_calchep.settings import Settings
from frcore import ONE, Index, LorentzProduct, Tensor, Vector, Vertex, number, parity

_Terms = dict[LorentzProduct, dict[Colour, Coefficient]]


class Vertices:
    """`rows` and `auxiliary` go into the tables. `omitted` pairs the particles of each other vertex with the cause."""

    def __init__(
        self, vertices: Sequence[Vertex], particles: Particles, couplings: Couplings, settings: Settings
    ) -> None:
        self.rows: list[Row] = []
        self.auxiliary: list[AuxiliaryField] = []
        self.omitted: list[tuple[tuple[str, ...], str]] = []
        self.accepted: list[tuple[str, ...]] = []
        self.added_ghosts: list[str] = []
        self._couplings, self._settings = couplings, settings
        self._contacts = Contacts(diquarks=not settings.comphep)
        massless = [p for p in particles.listed if particles.is_gauge(p) and p.symbol not in particles.gauge.vectors]
        self._massless = {particles.name(p, anti): p.colour for p in massless for anti in (False, True)}
        self._gluons = [particles.name(p) for p in massless if p.colour == 8 and p.self_conjugate]

        found: dict[tuple[Field, ...], tuple[Vertex, tuple[Field, ...], _Terms]] = {}
        for vertex in vertices:
            if settings.exclude_4_scalars and [leg.spin for leg in vertex.legs] == ["S"] * 4:
                continue
            try:
                fields = tuple(filter(None, map(particles.field, vertex.legs)))
                terms = self._terms(vertex) if len(fields) == len(vertex.legs) else {}
                if terms and found.setdefault(tuple(sorted(fields)), (vertex, fields, terms))[0] is not vertex:
                    raise Unsupported("another vertex has the same particles")
            except Unsupported as cause:
                self._omit(vertex, str(cause))
        done = set()
        for key, (vertex, fields, _) in found.items():
            mirror = tuple(sorted(field.conjugate() for field in fields))
            if mirror not in found:
                self._omit(vertex, "the Hermitian conjugate is missing")
            elif mirror not in done:
                done.add(key)
                self._add([found[k] for k in dict.fromkeys((key, mirror))])
        self._add_ghosts()
        self.frozen_by = self._gluon_row_with_mixed_powers()
        for field, rows in self._contacts.exchanges(particles.space):
            self.auxiliary.append(field)
            self.rows += rows
        for row in self.rows:
            keep = 0 if self.frozen_by else min(row.powers)
            if row.powers != {keep}:
                row.terms.update({product: couplings.frozen(c, keep) for product, c in row.terms.items()})

    def _omit(self, vertex: Vertex, cause: str) -> None:
        self.omitted.append((tuple(leg.symbol for leg in vertex.legs), cause))

    def _terms(self, vertex: Vertex) -> _Terms:
        if len(vertex.legs) not in (3, 4):
            raise Unsupported("a vertex must have three or four legs")
        terms: _Terms = {}
        for term in vertex.terms:
            if term.flavour:
                raise Unsupported("an index other than colour is left")
            coefficient = self._couplings(term.coupling.formula)
            for factor, product in term.lorentz.terms if coefficient else ():
                # The core's sign is for the fields in the order of the legs, and its rule has a factor i.
                sign = parity([leg for chain in product.chains for leg in (chain.row, chain.column)])
                accumulate(terms.setdefault(product, {}).setdefault(term.colour, {}), coefficient, sign * factor, -1)
        return terms

    def _add(self, pair: list[tuple[Vertex, tuple[Field, ...], _Terms]]) -> None:
        """Add a vertex and its conjugate, or neither."""
        vertex, fields, terms = pair[0]
        try:
            if sum(leg.spin == "F" for leg in vertex.legs) < 4 and sum(field.colour != 1 for field in fields) < 4:
                rows = [self._row(*one[1:]) for one in pair]
                self.rows += [row for row in rows if row.terms]
            elif len(set(fields)) == 1 and fields[0].name in self._gluons[:1] and self._couplings.strong:
                self._contacts.add(fields, _without_yang_mills(terms))
                self.rows.append(_tensor_gluon(fields[0].name))
            else:
                self._contacts.add(fields, terms)
        except Unsupported as cause:
            for one in pair:
                self._omit(one[0], str(cause))
        else:
            self.accepted.append(tuple(field.name for field in fields))

    def _row(self, fields: tuple[Field, ...], terms: _Terms) -> Row:
        colours = tuple(field.colour for field in fields)
        tensor = implied_tensor(colours)
        if tensor == "Eps" and self._settings.comphep:
            raise Unsupported("no row can join three triplets")
        row = Row(tuple(field.name for field in fields), {})
        for product, by_colour in terms.items():
            check_product(product)
            others: dict[int, Coefficient] = {}
            for structure, coordinates in zip(by_colour, decompose(colours, tuple(by_colour), None), strict=True):
                for place, factor, turns in coordinates:
                    if place:
                        accumulate(others.setdefault(place, {}), by_colour[structure], factor, turns)
                    else:
                        row.add(product, by_colour[structure], factor, turns)
            if any(others.values()):
                raise Unsupported(f"these colours can only be joined by {tensor}")
        check_length(row)
        return row

    def _add_ghosts(self) -> None:
        """CalcHEP needs the ghosts of massless vectors even at tree level. They follow from the cubic vertices."""
        known = {tuple(sorted(row.particles)) for row in self.rows}
        for cubic in [row for row in self.rows if len(row.particles) == 3]:
            if not all(name in self._massless for name in cubic.particles):
                continue
            antisymmetric = implied_tensor([self._massless[name] for name in cubic.particles]) == "f"
            for order in permutations((1, 2, 3)):
                a, b, c = order
                names = [cubic.particles[k - 1] for k in order]
                row = Row((names[0] + ".C", names[1] + ".c", names[2]), {})
                # Half the difference is free of any use of momentum conservation.
                half = Fraction(parity(order) if antisymmetric else 1, 2)
                for leg, factor in ((a, -half), (b, half)):
                    product = _dots((_m(a), _m(b)), (_m(c), Vector("momentum", leg)))
                    row.add(_dots((_m(3), Vector("momentum", 1))), cubic.terms.get(product, {}), factor)
                if row.terms and tuple(sorted(row.particles)) not in known:
                    known.add(tuple(sorted(row.particles)))
                    self.rows.append(row)
                    self.added_ghosts.append(names[2])

    def _gluon_row_with_mixed_powers(self) -> tuple[str, ...]:
        """A row has one power of GG. If a gluon's row needs more, gauge invariance lets no row run."""
        mixed = (row.particles for row in self.rows if len(row.powers) > 1)
        return next((names for names in mixed if not set(names).isdisjoint(self._gluons)), ())


def _m(leg: int) -> Vector:
    return Vector("index", leg)


def _dots(*pairs: tuple[Vector, Vector]) -> LorentzProduct:
    return LorentzProduct(dots=tuple(sorted((min(pair), max(pair)) for pair in pairs)))


def _tensor_gluon(gluon: str) -> Row:
    """The row whose square is the four-gluon vertex of Yang and Mills."""
    row = Row((gluon, gluon, gluon + ".t"), {})
    strength = {(1, False, number(2) ** Fraction(1, 2)): Fraction(1, 2)}
    for a, b, sign in ((1, 2, 1), (2, 1, -1)):
        row.add(_dots((_m(a), _m(3)), (_m(b), Vector("index2", 3))), strength, sign)
    return row


def _without_yang_mills(terms: _Terms) -> _Terms:
    """Subtract -g² f(a,b,e) f(c,d,e) (g_ac g_bd - g_ad g_bc), for the three pairings."""
    for a, b, c, d in ((1, 2, 3, 4), (1, 3, 2, 4), (1, 4, 2, 3)):
        colour = tuple(Tensor("f", tuple(Index("Gluon", k) for k in (*pair, -1))) for pair in ((a, b), (c, d)))
        for product, sign in ((_dots((_m(a), _m(c)), (_m(b), _m(d))), 1), (_dots((_m(a), _m(d)), (_m(b), _m(c))), -1)):
            accumulate(terms.setdefault(product, {}).setdefault(colour, {}), {(2, False, ONE): Fraction(sign)})
    return terms
