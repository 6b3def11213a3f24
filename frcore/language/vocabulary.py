"""What each symbol of a loaded model means: an index type, a field, a tensor or a parameter."""

from __future__ import annotations

from collections.abc import Iterable
from typing import NamedTuple

from frcore.algebra import heads
from frcore.algebra.canonical import FREE
from frcore.algebra.formula import Formula, symbol
from frcore.algebra.heads import LORENTZ, SPIN, Field, Head
from frcore.algebra.poly import Monomial
from frcore.errors import Diagnostic, FrcoreError, Location, Report, did_you_mean
from frcore.language import names as s
from frcore.language.entries import Entry, items
from frcore.model.particles import IndexType
from frcore.wolfram import Evaluator, Expr, Symbol, Value, input_form
from frcore.wolfram.expr import has_head
from frcore.wolfram.printer import brief

_MOST_SLOTS = 64
_LARGEST_RANGE = 1000
ANY_NUMBER = 1000
"""More legs than any vertex has."""
_MULTILINEAR = frozenset({s.Times, s.Dot, s.DEL, s.HC, s.CC, s.Conjugate})


class FieldSymbol(NamedTuple):
    """A class, or with `member` the one that has this value of the flavour index in slot `flavour_slot`."""

    head: Field
    flavour_slot: int = -1
    member: int = 0


class Unknown(NamedTuple):
    """Something in a Lagrangian that has no meaning. It is an error only if it reaches a vertex."""

    value: Value
    diagnostic: Diagnostic


class Vocabulary:
    def __init__(self, evaluator: Evaluator, report: Report) -> None:
        self.ev, self.report = evaluator, report
        self.indices: dict[str, IndexType] = {LORENTZ: IndexType(name=LORENTZ, size=4, style="mu")}
        self.indices[SPIN] = IndexType(name=SPIN, size=4, style="s")
        self.fields: dict[Symbol, FieldSymbol] = {}
        self.field_symbols: dict[tuple[Field, int], Symbol] = {}
        self.flavour_slots: dict[str, int] = {}
        self.phases: dict[str, Value] = {}
        self.tensors: dict[Symbol, Head] = {}
        self.scalars: dict[Value, Formula] = {}
        """Each scalar parameter and tensor component, by its spelling in the file and by its ParameterName."""
        self.properties: dict[Value, Value] = {}
        """What Q[e], Mass[Z] and the like stand for."""
        self.spellings: dict[str, Value] = {}
        self.functions: dict[Head, Value] = {}
        """Functions of tensor components, such as 1/M[f], in terms of the placeholders of their slots."""
        self.unknown: dict[Formula, Unknown] = {}
        self.lacking: dict[Value, str] = {
            Symbol("FR$CT"): "NLO counterterms",
            Symbol("GaugeXi"): "vertices that depend on a gauge parameter",
        }
        """Symbols that have a meaning in FeynRules, each with the feature that it belongs to."""
        self.declared: dict[Symbol, tuple[str, Location | None]] = {}
        self._numbers: dict[Symbol, int] = {placeholder(k): FREE + k for k in range(_MOST_SLOTS)}
        self._symbols = {number: name for name, number in self._numbers.items()}
        self.names_made = FREE + _MOST_SLOTS
        self._heads = 0
        self._hidden_legs: dict[Symbol, int] = {}
        self._deltas: dict[str, Head] = {}

    def index_type(self, value: Value, entry: Entry, option: str) -> str:
        name = value.args[0] if has_head(value, s.Index) and value.args else value
        if not isinstance(name, Symbol):
            raise entry.error(option, f"must name indices as Index[Name], not {brief(value)}")
        if name.name not in self.indices and not self.declare_index(name):
            hint = did_you_mean(name.name, self.indices) or f"Declare it: IndexRange[Index[{name}]] = Range[3]."
            raise entry.error(option, f"names the index {name}, which has no IndexRange", hint)
        return name.name

    def declare_index(self, name: Symbol) -> bool:
        values = self.ev.evaluate(s.IndexRange(s.Index(name)))
        wrapper = ""
        if isinstance(values, Expr) and str(values.head) in ("Unfold", "NoUnfold") and values.args:
            wrapper, values = str(values.head), values.args[0]
        if not has_head(values, s.List):
            return False
        if values.args != tuple(range(1, len(values.args) + 1)) or not 0 < len(values.args) <= _LARGEST_RANGE:
            raise FrcoreError(
                f"the IndexRange of {name} must be Range[n], with n at most {_LARGEST_RANGE}", self.ev.mention(name)
            )
        style = self.ev.evaluate(Symbol("FR$IndexStyle")(name))
        self.indices[name.name] = IndexType(
            name=name.name,
            size=len(values.args),
            unfold=wrapper == "Unfold",
            no_unfold=wrapper == "NoUnfold",
            style=style if isinstance(style, str) else "",
        )
        return True

    def index_types(self, entry: Entry) -> tuple[str, ...]:
        return tuple(self.index_type(index, entry, "Indices") for index in items(entry.options.get("Indices")))

    def size(self, kind: str) -> int:
        return self.indices[kind].size

    def claim(self, name: Symbol, what: str, location: Location | None, *, indexed: bool = False) -> None:
        """Reserve a symbol, so that it cannot mean two things. With indices, it would call a built-in of its name."""
        if name in self.declared:
            other, where = self.declared[name]
            raise FrcoreError(
                f"{name} is declared as {what} here, and as {other}" + (f" at {where}" if where else ""), location
            )
        if name.name in ("E", "Pi", "True", "False", "Null", "None", "Infinity", "Degree"):
            raise FrcoreError(f"{name} is built into the language, and cannot name {what}", location)
        if self.ev.is_builtin(name.name):
            message, hint = f"{name} is built into the language, and here names {what}", "Give it another name."
            if indexed:
                raise FrcoreError(message, location, hint)
            self.report.warn(message, location, hint)
        self.declared[name] = what, location

    def claim_scalar(self, name: Symbol, what: str, location: Location | None) -> None:
        """FeynRules survives a parameter that is named like a member of a class, as long as no term has both."""
        if name in self.declared and name in self.fields and self.fields[name].member:
            self.report.warn(f"{name} is {what} here, and a field at {self.declared[name][1]}", location)
        else:
            self.claim(name, what, location)
            self.fields.pop(name, None)

    def next_number(self) -> int:
        self._heads += 2
        return self._heads

    def add_field(self, name: Symbol, head: Field, location: Location | None, member: int = 0) -> None:
        slot = self.flavour_slots[head.class_name] if member else -1
        bar = head.conjugate.flipped if head.spin == "W" else head.conjugate
        for spelling, form in ((name, head), (Symbol(name.name + "bar"), bar)):
            if form is head and spelling is not name:
                if spelling not in self.declared:  # FeynRules reads Abar as A
                    self.fields[spelling] = FieldSymbol(form, slot, member)
                continue
            self.claim(spelling, "a field", location, indexed=head.rank > bool(member))
            self.fields[spelling] = FieldSymbol(form, slot, member)
            self.field_symbols[form, member] = spelling

    def add_tensor(self, name: Symbol, role: str, slots: tuple[str, ...], location: Location | None) -> Head:
        self.claim(name, "a parameter" if role == "parameter" else "a tensor of a gauge group", location, indexed=True)
        self.fields.pop(name, None)
        head = self.tensors[name] = heads.model_tensor(self.next_number(), name.name, role, slots)
        return head

    def heads(self) -> list[Head]:
        """Every form of every field and tensor of the model."""
        fields = [form for head, _ in self.field_symbols for form in (head, head.flipped)]
        return [
            form
            for head in (*fields, *self.tensors.values(), *self.functions, *self._deltas.values())
            for form in (head, head.conjugate)
        ]

    def typed_delta(self, kind: str) -> Head:
        """A Kronecker delta that can stand for a suppressed index, since its slots have a type."""
        if kind not in self._deltas:
            head = self._deltas[kind] = heads.model_tensor(self.next_number(), "IndexDelta", "delta", (kind, kind))
            head.with_symmetry(1).size, head.reducible = self.size(kind), True
        return self._deltas[kind]

    def add_scalar(self, spelling: Value, name: str, *, real: bool) -> None:
        self.scalars[spelling] = symbol(name, real=real)
        self.spellings[name] = spelling

    def unknown_atom(self, value: Value, diagnostic: Diagnostic) -> Formula:
        atom = Formula("unknown", input_form(value))
        self.unknown.setdefault(atom, Unknown(value, diagnostic))
        return atom

    def unknown_in(self, monomials: Iterable[Monomial]) -> list[Unknown]:
        """What has no meaning in a coefficient, also inside its functions."""
        nodes = (node for m in monomials for atom, _ in m.powers for node in atom.nodes())
        return [self.unknown[node] for node in nodes if node.op == "unknown"]

    def legs_in(self, value: Value) -> int:
        """The most fields that one term of an expression can hold, whatever its unknown functions are meant to do."""
        head, args = (value.head, value.args) if isinstance(value, Expr) else (value, ())
        if isinstance(head, Symbol) and head in self.fields:
            return 1
        if isinstance(head, Symbol) and head in self._hidden_legs:
            return self._hidden_legs[head]
        if isinstance(value, Symbol) and isinstance(self.ev.own_value(value), Expr):
            return ANY_NUMBER  # a held name, as in a branch of an unevaluated If, may be a whole Lagrangian
        if not args or head in self.lacking or head in self.tensors:
            return 0
        is_builtin = isinstance(head, Symbol) and self.ev.is_builtin(head.name)
        counts = [
            self.legs_in(arg)
            for arg in (args[:1] if head in (s.DEL, s.DC) else args)
            # In X[mu], the name is an index rather than the muon.
            if is_builtin or not (isinstance(arg, Symbol) and arg in self.fields and self.fields[arg].head.odd)
        ]
        if head is s.Power and isinstance(args[-1], int) and args[-1] > 0:
            return sum(counts) * args[-1]
        if head in (s.Plus, s.List) or str(head) in ("If", "Which", "Switch"):
            return max(counts, default=0)
        if any(counts) and is_builtin and head not in _MULTILINEAR:
            return ANY_NUMBER
        return sum(counts) + (self.legs_in(head) if isinstance(head, Expr) else 0)

    def fault(self, diagnostic: Diagnostic, legs: int = 0) -> Formula:
        """An atom that marks a malformed term, and survives the way to an expression and back."""
        known = next((atom for atom, unknown in self.unknown.items() if unknown.diagnostic == diagnostic), None)
        if known is None:
            name = Symbol(f"FR$Fault{len(self.unknown)}")
            self._hidden_legs[name] = legs
        return known or self.unknown_atom(name, diagnostic)

    def index_number(self, name: Symbol) -> int:
        number = self._numbers.get(name)
        if number is None:
            number = self._numbers[name] = FREE + _MOST_SLOTS + 2 * len(self._numbers)
            self._symbols[number] = name
        return number

    def fresh_index(self) -> int:
        """A name that no symbol has: those are even, and these odd."""
        self.names_made += 2
        return self.names_made + 1

    def index_symbol(self, number: int) -> Symbol:
        return self._symbols.get(number) or Symbol(f"suppressed${number}")


def placeholder(slot: int) -> Symbol:
    """Stands for the index FREE + slot while a definition is applied."""
    return Symbol(f"FR$Slot{slot}")


def external_index(kind: Value, end: Expr) -> Symbol:
    """The name of `Index[kind, Ext[leg]]`, the index of a leg in a vertex."""
    return Symbol("$".join(map(str, ("Ext", kind, *end.args))))
