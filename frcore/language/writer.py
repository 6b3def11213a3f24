"""Write normal terms as an expression, in the shape that the patterns of model files expect."""

from __future__ import annotations

from frcore.algebra import poly
from frcore.algebra.canonical import FREE, Factor, Term, index_types
from frcore.algebra.heads import Field, Head
from frcore.algebra.lorentz import parity
from frcore.algebra.poly import Monomial, Poly
from frcore.algebra.terms import Terms, spinor_pairs
from frcore.language import names as s
from frcore.language.reader import Reader
from frcore.language.scalars import Scalars
from frcore.language.vocabulary import Vocabulary, placeholder
from frcore.wolfram import Expr, Symbol, Value, plus, times
from frcore.wolfram.expr import operands


class Writer:
    def __init__(self, vocabulary: Vocabulary, scalars: Scalars, reader: Reader) -> None:
        self._v, self._scalars, self._reader = vocabulary, scalars, reader
        self._monomials: dict[Monomial, tuple[Value, ...]] = {}

    def expression(self, terms: Terms, dummy: str) -> Value:
        """A fully expanded sum. The names of summed indices start with `dummy`."""
        factors: dict[tuple[Factor, tuple[str, ...]], Value] = {}
        products = []
        for term, coefficient in terms.items():
            sign, parts = self._term(term, dummy, factors)
            for m, c in self._without_phases(term, coefficient).items():
                products.append(times((c if sign > 0 else -c, *self.monomial(m), *parts)))
        return plus(products)

    def _without_phases(self, term: Term, coefficient: Poly) -> Poly:
        for head, _ in term if self._v.phases else ():
            if isinstance(head, Field):
                coefficient = poly.multiply(coefficient, self._reader.phase(head.flipped))
        return coefficient

    def monomial(self, m: Monomial) -> tuple[Value, ...]:
        if m not in self._monomials:
            self._monomials[m] = operands(self._scalars.value(poly.monomial_formula(m)), s.Times)
        return self._monomials[m]

    def _term(
        self, term: Term, dummy: str, known: dict[tuple[Factor, tuple[str, ...]], Value]
    ) -> tuple[int, list[Value]]:
        types = index_types(term)
        parts = []
        for factor in term:
            kinds = tuple([types.get(index, "") for index in factor[1]])
            value = known.get((factor, kinds))
            if value is None:
                indices = [self._index(index, kind, dummy) for index, kind in zip(factor[1], kinds, strict=True)]
                value = known[factor, kinds] = self.factor(factor[0], indices)
            parts.append(value)
        odd = [k for k, (head, _) in enumerate(term) if head.odd]
        if len(odd) < 2:
            return 1, parts
        lines: list[tuple[int, ...]] = list(spinor_pairs(term))
        rest = tuple(k for k in odd if not any(k in line for line in lines))
        lines += [rest] if rest else []
        chains = [s.Dot(*(parts[k] for k in line)) if len(line) > 1 else parts[line[0]] for line in lines]
        return parity([k for line in lines for k in line]), [
            part for k, part in enumerate(parts) if k not in odd
        ] + chains

    def _index(self, index: int, kind: str, dummy: str) -> Value:
        if 0 < index < FREE:
            return index
        name = Symbol(f"{dummy}${-index}") if index < 0 else self._v.index_symbol(index)
        return s.Index(Symbol(kind), name) if kind else name

    def factor(self, head: Head, indices: list[Value]) -> Value:
        if isinstance(head, Field):
            value = self.field(head, indices[: head.rank])
            for index in indices[head.rank :]:
                value = s.DEL(value, index)
            return value
        if head.role == "chain":
            matrices: list[Value] = [s.Ga(index) for index in indices[:-2]]
            matrices += {"L": [s.ProjM], "R": [s.ProjP], "": []}[head.projector]
            if len(matrices) == 1:
                return Expr({"L": s.ProjM, "R": s.ProjP, "": s.Ga}[head.projector], tuple(indices))
            return Expr(s.TensDot(*matrices), tuple(indices[-2:]))
        if head.role == "function":
            rules = [s.Rule(placeholder(k), index) for k, index in enumerate(indices)]
            return self._v.ev.rules(rules).replace_all(self._v.functions[head])
        if head.role == "momentum":
            return s.FV(head.size, *indices)
        tensor = Symbol(head.name)(*indices)
        return s.Conjugate(tensor) if head.role == "conjugate" else tensor

    def field(self, head: Field, indices: list[Value], *, members: bool = True) -> Value:
        symbols = self._v.field_symbols
        if (head, 0) not in symbols:
            if head.spin == "W":
                return self.field(head.flipped, indices, members=members)
            return s.CC(self.field(head.conjugate.flipped, indices, members=members))
        slot = self._v.flavour_slots.get(head.class_name)
        member = indices[slot] if slot is not None and members else None
        if isinstance(member, int) and (head, member) in symbols:
            name, indices = symbols[head, member], [index for k, index in enumerate(indices) if k != slot]
        else:
            name = symbols[head, 0]
        return name(*indices) if indices else name
