"""`Definitions` and restrictions: the rules that are applied before vertices are derived."""

from __future__ import annotations

from collections.abc import Callable, Mapping
from functools import cache

from frcore.algebra import poly
from frcore.algebra.canonical import FREE
from frcore.algebra.formula import Formula
from frcore.algebra.heads import LORENTZ, SPIN, Field, Head
from frcore.algebra.poly import Monomial, Poly
from frcore.algebra.terms import Terms, flipped, hermitian_conjugate
from frcore.errors import FrcoreError
from frcore.language import names as s
from frcore.language.closing import Closer
from frcore.language.entries import flattened
from frcore.language.scalars import Scalars
from frcore.language.vocabulary import Vocabulary, placeholder
from frcore.language.writer import Writer
from frcore.model.particles import COLOUR_INDICES
from frcore.wolfram import Expr, Symbol, Value
from frcore.wolfram.expr import contains, has_head, is_call, operands, root_symbol
from frcore.wolfram.printer import brief
from frcore.wolfram.rules import is_rule


def left_side(rule: Expr) -> Value:
    side = rule.args[0]
    while isinstance(side, Expr) and side.head in (s.Condition, s.HoldPattern) and side.args:
        side = side.args[0]
    return side


class Definitions:
    """The rules of `MR$Definitions`, sorted by the symbol that they define."""

    def __init__(self, source: Value, vocabulary: Vocabulary, scalars: Scalars, closer: Closer, writer: Writer) -> None:
        self.source = source
        self._v, self._scalars, self._closer, self._writer = vocabulary, scalars, closer, writer
        self._rules: dict[Symbol, list[Expr]] = {}
        self.general: list[Value] = []
        """Rules for products and the like, which apply to the whole expression."""
        for rule in flattened(source):
            if not isinstance(rule, Expr) or not is_rule(rule):
                raise FrcoreError(
                    f"a definition must be a rule, not {brief(rule)}", rule.pos if isinstance(rule, Expr) else None
                )
            for side in operands(rule.args[0], s.Alternatives):
                one = rule.with_args((side, rule.args[1]))
                root = root_symbol(left_side(one))
                if _has_undeclared_indices(left_side(one), vocabulary):
                    self.general.append(one)
                elif root and (root in vocabulary.fields or root in vocabulary.tensors or root in vocabulary.scalars):
                    self._rules.setdefault(root, []).append(one)
                else:
                    self.general.append(one)
        self._compiled = {root: vocabulary.ev.rules(rules) for root, rules in self._rules.items()}
        self._general = vocabulary.ev.rules(self.general)
        self._resolved: dict[str, Formula | None] = {}
        self._resolved_atom = cache(self.resolve)
        self._monomials: dict[Monomial, Poly] = {}
        self._templates: dict[tuple[Head, tuple[int, ...]], Terms | None] = {}

    def defines(self, symbol: Symbol) -> bool:
        return symbol in self._rules

    def apply_general(self, value: Value) -> Value:
        return self._general.replace_repeated(value) if self.general else value

    def _rewritten(self, value: Value) -> Value | None:
        root = root_symbol(value)
        if root is None or root not in self._compiled:
            return None
        new = self._compiled[root].replace_all(value)
        if is_call(new, s.List, 1):  # FeynRules survives braces around the right side
            new = new.args[0]
        return None if new == value else self.apply_general(new)

    def resolve(self, formula: Formula) -> Formula:
        """The formula with every defined or restricted parameter replaced."""
        return formula.substitute({name: new for name in formula.names if (new := self._replacement(name))})

    def _replacement(self, name: str) -> Formula | None:
        if name not in self._resolved:
            spelling = self._v.spellings[name]
            new = self._rewritten(spelling)
            if new is None and self._v.scalars.get(Symbol(name)) is self._v.scalars.get(spelling):
                new = self._rewritten(Symbol(name))
            self._resolved[name] = None
            if new is not None:
                formula = self.resolve(self._scalars.of_parameter(new))
                if name in formula.names:
                    root = root_symbol(spelling)
                    where = self._rules[root][0].pos if root in self._rules else None
                    raise FrcoreError(f"the definition of {brief(spelling)} refers to itself", where)
                self._resolved[name] = formula
        return self._resolved[name]

    def resolve_terms(self, terms: Terms) -> Terms:
        return {term: new for term, coefficient in terms.items() if (new := poly.mapped(coefficient, self._monomial))}

    def _monomial(self, m: Monomial) -> Poly:
        if m not in self._monomials:
            unchanged = all(self._resolved_atom(atom) is atom for atom, _ in m.powers)
            self._monomials[m] = {m: 1} if unchanged else poly.poly_of(self.resolve(poly.monomial_formula(m)))
        return self._monomials[m]

    def template(self, head: Head, pattern: tuple[int, ...]) -> Terms | None:
        """What a field or tensor with these indices stands for, if anything."""
        if (head, pattern) not in self._templates:
            self._templates[head, pattern] = (
                self._field(head, pattern) if isinstance(head, Field) else self._tensor(head, pattern)
            )
        return self._templates[head, pattern]

    def _field(self, head: Field, pattern: tuple[int, ...]) -> Terms | None:
        if (head, 0) in self._v.field_symbols:
            indices = self._indices(head, pattern)
            for members in (False, True):
                found = self._defined(self._writer.field(head, indices, members=members), head, pattern)
                if found is not None:
                    return found
        return derived_form(head, lambda plain: self.template(plain, pattern))

    def _tensor(self, head: Head, pattern: tuple[int, ...]) -> Terms | None:
        fixed = all(index < FREE for index in pattern)
        if head.role == "conjugate":
            plain = self.template(head.conjugate, pattern)
            return None if plain is None else hermitian_conjugate(plain)
        if head.role == "function":
            return self._closer.terms(self._writer.factor(head, list(pattern))) if fixed else None
        if head.role == "parameter" and fixed:
            coefficient = poly.poly_of(self.resolve(self._scalars.formula(Symbol(head.name)(*pattern))))
            return {(): coefficient} if coefficient else {}
        if head.role in ("parameter", "generator", "tensor"):
            return self._defined(Symbol(head.name)(*self._indices(head, pattern)), head, pattern)
        return None

    def _indices(self, head: Head, pattern: tuple[int, ...]) -> list[Value]:
        return [
            i if i < FREE else s.Index(Symbol(kind), placeholder(i - FREE))
            for i, kind in zip(pattern, head.slots, strict=True)
        ]

    def _defined(self, value: Value, head: Head, pattern: tuple[int, ...]) -> Terms | None:
        root = root_symbol(value)
        symbolic = [k for k, index in enumerate(pattern) if index >= FREE and _can_unfold(head.slots[k])]
        if root not in self._rules or any(
            _depends_on(rule, k, head.rank) for rule in self._rules[root] for k in symbolic
        ):
            return None
        new = self._rewritten(value)
        if new is None:
            return None
        terms = self._closer.terms(new)
        unknown = self._v.unknown_in(m for coefficient in terms.values() for m in coefficient)
        # As in If[f == 3, ...] or M[f + 3]: it can only be read for each value.
        if symbolic and any(
            str(u.value).startswith("FR$Fault") or any(contains(u.value, placeholder(k)) for k in symbolic)
            for u in unknown
        ):
            return None
        wanted = sorted(index for index in pattern if index >= FREE)
        for term in () if unknown else terms:
            free = sorted(i for _, indices in term for i in indices if i >= FREE)
            if free != wanted:
                # In psi[i_] -> c[i] chi[i], the repeated index is not summed. That too needs each value in turn.
                if any(pattern[k] not in free and contains(new, placeholder(pattern[k] - FREE)) for k in symbolic):
                    return None
                raise FrcoreError(
                    f"the two sides of the definition of {root} have different free indices", self._rules[root][0].pos
                )
        return terms

    def needs(self, head: Head) -> Mapping[str, int]:
        """The indices to write out so that the definition of `head` can apply."""
        if isinstance(head, Field):
            names = [
                symbol for (form, _), symbol in self._v.field_symbols.items() if form.class_name == head.class_name
            ]
            defined = any(name in self._rules for name in names)
        else:
            defined = head.role == "function" or (
                head.role in ("generator", "tensor") and Symbol(head.name) in self._rules
            )
        return {kind: self._v.size(kind) for kind in head.slots if _can_unfold(kind)} if defined else {}


def derived_form(head: Field, template_of: Callable[[Field], Terms | None]) -> Terms | None:
    """The definition of a barred or conjugated field, from that of the plain one."""
    if not head.anti and not head.row:
        return None
    barred = head.anti or head.conjugate is head.flipped
    plain = head.conjugate if barred else head
    terms = template_of(plain.flipped if plain.row else plain)
    if terms is None:
        return None
    terms = hermitian_conjugate(terms) if barred else terms
    return flipped(terms) if plain.row else terms


def _has_undeclared_indices(side: Value, vocabulary: Vocabulary) -> bool:
    """As in `phi[1] -> ...` for a class without Indices. FeynRules applies such a rule to the text as it stands."""
    if not isinstance(side, Expr) or not isinstance(side.head, Symbol) or side.head not in vocabulary.fields:
        return False
    return len(side.args) > vocabulary.fields[side.head].head.rank and isinstance(side.args[-1], int)


def _can_unfold(kind: str) -> bool:
    return kind not in (LORENTZ, SPIN) and kind not in COLOUR_INDICES


def _depends_on(rule: Expr, slot: int, rank: int) -> bool:
    """Whether the rule tells values of this index apart. If so, it waits until the index has a value."""
    side = left_side(rule)
    if has_head(rule.args[0], s.Condition) or has_head(rule.args[1], s.Condition):
        return True
    if not isinstance(side, Expr):
        return False

    def is_blank(arg: Value) -> bool:
        inner = arg.args[1] if has_head(arg, s.Pattern) else arg
        plain = (
            isinstance(inner, Expr) and inner.head in (s.Blank, s.BlankSequence, s.BlankNullSequence) and not inner.args
        )
        return plain and (inner is arg or side.args.count(arg) == 1)

    return not all(map(is_blank, side.args[slot : slot + 1] if len(side.args) == rank else side.args))
