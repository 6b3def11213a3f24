"""Vertices as scripts see them: `{{{field, 1}, {field, 2}, ...}, rule}`."""

from __future__ import annotations

from collections import Counter
from collections.abc import Collection, Iterable, Iterator
from fractions import Fraction
from math import factorial, prod
from typing import TYPE_CHECKING

from frcore.algebra import poly
from frcore.algebra.canonical import FREE, Factor
from frcore.algebra.heads import LORENTZ, SPIN, Field
from frcore.algebra.structures import Index, LorentzProduct, Tensor, Vector
from frcore.algebra.terms import Terms, add_product, shifted
from frcore.errors import FrcoreError
from frcore.language import names as s
from frcore.language.entries import items
from frcore.language.vocabulary import external_index
from frcore.model.vertices import Leg, Vertex
from frcore.rules.feynman import feynman_rules
from frcore.rules.selection import Selection
from frcore.wolfram import Expr, Symbol, Value, plus, times
from frcore.wolfram.expr import has_head, is_call, list_of
from frcore.wolfram.printer import brief

if TYPE_CHECKING:
    from frcore.language.theory import Theory

_EXT = Symbol("Ext")


class VertexLists:
    """A rule is written as in FeynRules, with indices `Index[type, Ext[leg]]` and momenta `FV[leg, index]`."""

    def __init__(self, theory: Theory) -> None:
        self._theory, self._v = theory, theory.vocabulary
        self._written: dict[Value, Vertex] = {}

    def expression(self, vertices: Iterable[Vertex]) -> Value:
        entries = []
        for vertex in vertices:
            entries.append(self._theory.ev.evaluate(self._entry(vertex)))
            self._written[entries[-1]] = vertex
        return list_of(entries)

    def vertices(self, value: Value) -> list[Vertex]:
        if not has_head(value, s.List):
            raise FrcoreError(f"expected a list of vertices, not {brief(value)}", self._theory.ev.location)
        found = []
        for entry in [value] if is_entry(value) else value.args:
            if entry in self._written:
                found.append(self._written[entry])
            else:
                found += self._read(entry) if is_entry(entry) else self.vertices(entry)
        return found

    def with_place(self, entry: Value, number: int) -> tuple[Vertex, int] | None:
        """The vertex of one entry and the place that its leg `number` has there, or None if it vanishes."""
        fields = {items(leg)[1]: items(leg)[0] for leg in items(items(entry)[0])}
        vertices = self.vertices(entry)
        if number not in fields or len(vertices) != 1:
            return None
        head, indices = self._leg(fields[number], number)
        [wanted] = self._theory.legs(((head, indices),))
        places = [k for k, leg in enumerate(vertices[0].legs, 1) if leg.symbol == wanted.symbol]
        return vertices[0], number if number in places else places[0]

    def _entry(self, vertex: Vertex) -> Value:
        chains = {c[:2] for term in vertex.terms for _, product in term.lorentz.terms for c in product.chains}
        rows = {row for row, _ in chains}
        fields = [s.List(self._field(leg, row=k in rows), k) for k, leg in enumerate(vertex.legs, 1)]
        rule = plus(
            times(
                [
                    self._theory.scalars.value(term.coupling.formula),
                    *map(self._tensor, term.colour + term.flavour),
                    plus(times([n, *_lorentz(product, rows)]) for n, product in term.lorentz.terms),
                ]
            )
            for term in vertex.terms
        )
        return s.List(list_of(fields), rule)

    def _field(self, leg: Leg, *, row: bool) -> Value:
        head = self._theory.by_name[leg.particle_class.name].head
        head = head.conjugate.flipped if leg.anti else head
        head = head.flipped if row else head
        member = (
            leg.particle_class.members.index(leg.particle) + 1
            if leg.particle and leg.particle_class.flavour_index
            else 0
        )
        symbols = self._v.field_symbols
        return symbols[head, member] if (head, member) in symbols else s.CC(symbols[head.conjugate.flipped, member])

    def _tensor(self, tensor: Tensor) -> Value:
        names = {head.label: name for name, head in self._v.tensors.items() if head.role != "parameter"}
        name = (
            s.IndexDelta
            if tensor.name == "delta"
            else Symbol(tensor.name)
            if tensor.name in self._theory.model.tensors
            else names.get(tensor.name, Symbol(tensor.name))
        )
        value = name(*(index if isinstance(index, int) else _index(index) for index in tensor.indices))
        return s.Conjugate(value) if tensor.conjugate else value

    def _read(self, entry: Value) -> tuple[Vertex, ...]:
        """A script has changed this vertex. Derive it again, from the one term of a Lagrangian that gives it."""
        theory, (fields, rule) = self._theory, items(entry)
        legs = {k: self._leg(field, k) for field, k in sorted(map(items, items(fields)), key=_number)}
        if list(legs) != list(range(1, len(items(fields)) + 1)):
            raise FrcoreError(f"the legs of the vertex {brief(fields)} must be numbered from 1", theory.ev.location)
        identical = Counter(
            (head.class_name, head.anti, tuple(i for i in indices if i < FREE)) for head, indices in legs.values()
        )
        weight = poly.scaled(poly.I, Fraction(-1, prod(map(factorial, identical.values()))))
        names = {index: -k for k, index in enumerate((i for _, its in legs.values() for i in its if i >= FREE), 1)}
        terms: Terms = {}
        for term, coefficient in theory.expand(rule, frozenset(), physical=True).items():
            fields_here = {k: (head, tuple(names.get(i, i) for i in indices)) for k, (head, indices) in legs.items()}
            tensors: list[Factor] = []
            for head, indices in shifted(term, -len(names), names):
                if head.role == "momentum" and head.size in fields_here:
                    field, own = fields_here[head.size]
                    fields_here[head.size], coefficient = (field, own + indices), poly.multiply(coefficient, poly.I)
                else:
                    tensors.append((head, indices))
            add_product(
                terms, [*_along_lines(fields_here.values(), tensors), *tensors], poly.multiply(coefficient, weight)
            )
        theory.require_sound(terms, f"the vertex {brief(fields)}")
        members = {
            kind for head, indices in legs.values() for kind, i in zip(head.slots, indices, strict=True) if i < FREE
        }
        return feynman_rules(theory.model, terms, members, Selection(min_particles=0))

    def _leg(self, field: Value, number: Value) -> tuple[Field, tuple[int, ...]]:
        name = field.args[0] if is_call(field, s.CC, 1) else field
        if not isinstance(name, Symbol) or name not in self._v.fields:
            raise FrcoreError(f"{brief(field)} in a vertex is no field", self._theory.ev.location)
        head, slot, member = self._v.fields[name]
        head = head if name is field else head.conjugate.flipped
        ends = [
            _EXT(number, n + 1) if (n := head.slots[:k].count(kind)) else _EXT(number)
            for k, kind in enumerate(head.slots)
        ]
        return head, tuple(
            member if k == slot else self._v.index_number(external_index(head.slots[k], end))
            for k, end in enumerate(ends)
        )


def is_entry(value: Value) -> bool:
    if not is_call(value, s.List, 2) or not has_head(value.args[0], s.List):
        return False
    return all(is_call(leg, s.List, 2) and isinstance(leg.args[1], int) for leg in value.args[0].args)


def _number(leg: list[Value]) -> int:
    assert isinstance(leg[1], int)
    return leg[1]


def _along_lines(fields: Iterable[tuple[Field, tuple[int, ...]]], tensors: list[Factor]) -> Iterator[Factor]:
    """Among identical fermions, one leg starts a line in one term and ends one in another."""
    chains = [indices for head, indices in tensors if head.role == "chain"]
    sides = {indices[-2]: True for indices in chains} | {indices[-1]: False for indices in chains}
    for head, indices in fields:
        yield head.flipped if head.spin == "F" and sides.get(indices[0], head.row) != head.row else head, indices


def _index(index: Index) -> Expr:
    if index.leg < 0:
        return s.Index(Symbol(index.kind), Symbol(f"{index.kind}${-index.leg}"))
    return s.Index(Symbol(index.kind), _EXT(index.leg, index.slot + 1) if index.slot else _EXT(index.leg))


def _lorentz(product: LorentzProduct, rows: Collection[int]) -> list[Value]:
    factors: list[Value] = []

    def index(vector: Vector) -> Value:
        if vector.kind == "momentum":
            name = s.Index(Symbol(LORENTZ), Symbol(f"mu${len(factors) + 1}"))
            factors.append(s.FV(vector.leg, name))
            return name
        return _index(
            Index(LORENTZ, -vector.leg if vector.kind == "dummy" else vector.leg, int(vector.kind == "index2"))
        )

    for a, b in product.dots:
        if b.kind != "momentum":
            factors.append(s.ME(index(a), index(b)))
        else:
            factors.append(Symbol("SP")(a.leg, b.leg) if a.kind == "momentum" else s.FV(b.leg, index(a)))
    for vectors in product.epsilons:
        factors.append(s.Eps(*map(index, vectors)))
    for chain in product.chains:
        matrices: list[Value] = [
            Symbol("SlashedP")(v.leg) if v.kind == "momentum" else s.Ga(index(v)) for v in chain.gammas
        ]
        matrices += {"L": [s.ProjM], "R": [s.ProjP], "": []}[chain.projector]
        spins = _index(Index(SPIN, chain.row)), _index(Index(SPIN, chain.column))
        if len(matrices) > 1:
            factors.append(Expr(s.TensDot(*matrices), spins))
        elif not matrices and chain.column in rows:
            # A delta would not show which way the line runs.
            factors.append(s.Plus(s.ProjM(*spins), s.ProjP(*spins)))
        else:
            matrix = matrices[0] if matrices else s.IndexDelta
            factors.append(
                Expr(matrix.head, (*matrix.args, *spins)) if isinstance(matrix, Expr) else Expr(matrix, spins)
            )
    return factors
