"""The declarations of a model: the Python counterpart of a `.fr` file."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from typing import TYPE_CHECKING, Any, TypeAlias, Unpack

from frcore.errors import FrcoreError
from frcore.language import names as s
from frcore.language.entries import Entry, items
from frcore.modelling.brackets import is_index
from frcore.modelling.expressions import Expression, Operand, value_of
from frcore.modelling.loading import Contents, load
from frcore.modelling.lowering import deferred
from frcore.modelling.options import FieldOptions, ParameterOptions, is_list, pairs, symbol_of, translated
from frcore.modelling.source import caller, named
from frcore.wolfram import Expr, Symbol, Value
from frcore.wolfram.expr import list_of

if TYPE_CHECKING:
    from frcore.language.interpreter import Interpreter

Values: TypeAlias = "Operand | Sequence[Values]"


class ModelSpec:
    """A model, or an addition to those that `Session.load` is given before it.

    `information` is `M$Information`, such as `{"Authors": ["A. Name"], "Version": "1.0"}`. Each method that
    declares something gives the expression that stands for it.
    """

    def __init__(
        self,
        name: str,
        *,
        information: Mapping[str, str | Sequence[str]] | None = None,
        order_hierarchy: Mapping[str, int] | None = None,
        order_limits: Mapping[str, int] | None = None,
    ) -> None:
        self._contents = Contents(
            name=name,
            location=caller(),
            information=[
                s.Rule(named(key), list_of(map(str, texts if is_list(texts) else [texts])))
                for key, texts in (information or {}).items()
            ],
            orders={
                "M$InteractionOrderHierarchy": items(pairs(order_hierarchy or {})),
                "M$InteractionOrderLimit": items(pairs(order_limits or {})),
            },
        )
        self._owners: dict[Value, Entry] = {}

    def __repr__(self) -> str:
        return f"<ModelSpec {self._contents.name!r}>"

    def index(self, name: str, size: int, *, unfold: bool | None = None, style: str = "") -> Expression:
        """A type of index. `unfold=True` is `Unfold`, for one that is always written out, and False `NoUnfold`."""
        symbol = named(name)
        if type(size) is not int or not 0 < size <= 1000:
            raise FrcoreError(f"the size of the index {name} must be from 1 to 1000, not {size!r}", caller())
        values: Value = list_of(range(1, size + 1))
        values = values if unfold is None else Symbol("Unfold" if unfold else "NoUnfold")(values)
        self._contents.statements.append(Expr(Symbol("Set"), (s.IndexRange(s.Index(symbol)), values), caller()))
        if style:
            self._contents.statements.append(Expr(Symbol("IndexStyle"), (symbol, style), caller()))
        return Expression(symbol)

    def external(
        self,
        name: str,
        value: Values,
        *,
        block: str | None = None,
        code: int | Sequence[int] | None = None,
        **options: Unpack[ParameterOptions],
    ) -> Expression:
        """A parameter of the card, in entry `code` of `block`. With `indices`, the value is nested lists."""
        return self._parameter(name, s.External, options, value=value, block=block, code=code)

    def internal(self, name: str, value: Values, **options: Unpack[ParameterOptions]) -> Expression:
        """A parameter that follows from others. With `indices`, the value is nested lists."""
        return self._parameter(name, s.Internal, options, value=value)

    def scalar(self, name: str, *, self_conjugate: bool, **options: Unpack[FieldOptions]) -> Expression:
        return self._field("S", name, self_conjugate, options)

    def fermion(self, name: str, *, self_conjugate: bool, **options: Unpack[FieldOptions]) -> Expression:
        """A Dirac fermion, or with `self_conjugate` a Majorana fermion."""
        return self._field("F", name, self_conjugate, options)

    def vector(self, name: str, *, self_conjugate: bool, **options: Unpack[FieldOptions]) -> Expression:
        return self._field("V", name, self_conjugate, options)

    def spin2(self, name: str, *, self_conjugate: bool, **options: Unpack[FieldOptions]) -> Expression:
        return self._field("T", name, self_conjugate, options)

    def ghost(self, name: str, **options: Unpack[FieldOptions]) -> Expression:
        return self._field("U", name, False, options)

    def abelian_group(self, name: str, *, boson: Expression, coupling: Expression, charge: str) -> None:
        """A U(1). `charge` is a key of the fields' `quantum_numbers`."""
        self._group(name, boson, coupling, {"Abelian": s.TRUE, "Charge": named(charge)})

    def gauge_group(
        self,
        name: str,
        *,
        boson: Expression,
        coupling: Expression,
        structure_constant: Expression,
        representations: Sequence[tuple[Expression, Expression]] = (),
        symmetric_tensor: Expression | None = None,
    ) -> None:
        """A non-abelian group, which declares the names from `symbols` that it is given.

        Each of `representations` is a generator and the type of index that it acts on.
        """
        generators = [(symbol_of(generator), symbol_of(kind)) for generator, kind in representations]
        options: dict[str, Value] = {"Abelian": s.FALSE, "StructureConstant": symbol_of(structure_constant)}
        if generators:
            options["Representations"] = list_of(s.List(*pair) for pair in generators)
        if symmetric_tensor is not None:
            options["SymmetricTensor"] = symbol_of(symmetric_tensor)
        entry = self._group(name, boson, coupling, options)
        self._owners |= dict.fromkeys([options["StructureConstant"], *(pair[0] for pair in generators)], entry)

    def representation(self, group: str, generator: Expression, index: Expression) -> None:
        """Add a representation to a group of an earlier model: `AddGaugeRepresentation`."""
        pair = s.List(symbol_of(generator), symbol_of(index))
        self._contents.representations.append((group, pair, caller()))

    def define(self, left: Expression, right: Operand) -> None:
        """An entry of `Definitions`, such as `define(B[mu], cw*A[mu] - sw*Z[mu])`, for something declared here."""
        side = value_of(left)
        entry = self._owners.get(side.head if isinstance(side, Expr) else side)
        if entry is None:
            message = f"{left!r} is no field, parameter or generator that {self._contents.name} declares"
            raise FrcoreError(message, caller())
        if isinstance(side, Expr):
            side = side.with_args(s.Pattern(arg, s.Blank()) if is_index(arg) else arg for arg in side.args)
        rule = Expr(s.RuleDelayed, (side, deferred(value_of(right))), caller())
        entry.options["Definitions"] = list_of([*items(entry.options.get("Definitions")), rule])

    def _load(self, interpreter: Interpreter, *, extend: bool) -> None:
        load(interpreter, self._contents, extend=extend)

    def _declare(self, declarations: str, label: Value, options: Mapping[str, Value]) -> Entry:
        entry = Entry(label, caller())
        entry.options |= options
        self._contents.entries[declarations].append(entry)
        return entry

    def _parameter(self, name: str, kind: Symbol, given: Mapping[str, Any], **own: object) -> Expression:
        options = translated(name, given, ParameterOptions.__annotations__, **own)
        if "Value" not in options:
            raise FrcoreError(f"{name} needs a value", caller())
        symbol = named(name)
        self._owners[symbol] = self._declare("M$Parameters", symbol, {"ParameterType": kind, **options})
        return _standing_for(symbol, options.get("TeX"))

    def _field(self, spin: str, name: str, self_conjugate: bool, given: Mapping[str, Any]) -> Expression:
        symbol = named(name)
        options = translated(name, given, FieldOptions.__annotations__, self_conjugate=self_conjugate, mass=0, width=0)
        for keyword, option in (("mass", "Mass"), ("width", "Width")):
            if (whole := options.pop("Class" + option, None)) is not None:
                if not is_list(given.get(keyword)):
                    raise FrcoreError(f"class_{keyword} of {name} needs a {keyword} for each member", caller())
                options[option] = s.List(whole, *items(options[option]))
        if (tex := options.pop("TeX", None)) is not None:
            options["TeXParticleName"] = tex
        entry = self._declare("M$ClassesDescription", Symbol(spin), {"ClassName": symbol, **options})
        self._owners |= dict.fromkeys([symbol, *items(options.get("ClassMembers"))], entry)
        return _standing_for(symbol, tex)

    def _group(self, name: str, boson: Expression, coupling: Expression, options: Mapping[str, Value]) -> Entry:
        common = {"GaugeBoson": symbol_of(boson), "CouplingConstant": symbol_of(coupling)}
        return self._declare("M$GaugeGroups", named(name), {**common, **options})


def _standing_for(symbol: Symbol, tex: Value | None) -> Expression:
    return Expression(symbol, {symbol.name: tex} if isinstance(tex, str) else None)
