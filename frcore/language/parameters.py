"""Read `M$Parameters`, and the masses and widths that the classes declare."""

from __future__ import annotations

from itertools import product
from math import isclose, prod

from attrs import define

from frcore.algebra import heads
from frcore.algebra.formula import ZERO
from frcore.algebra.heads import Head
from frcore.errors import FrcoreError, Location
from frcore.language import names as s
from frcore.language.classes import ClassDeclaration, Quantity
from frcore.language.entries import Entry, items, text_of
from frcore.language.tex import tex
from frcore.language.vocabulary import Vocabulary
from frcore.model.parameters import Orders
from frcore.wolfram import Expr, Symbol, Value, ascii_name
from frcore.wolfram.expr import has_head, is_call, list_of, root_symbol
from frcore.wolfram.printer import brief
from frcore.wolfram.rules import is_rule

_MOST_COMPONENTS = 200_000


@define(kw_only=True)
class Scalar:
    """A scalar parameter or a component of a tensor, as declared. `value` is None where the file gives none."""

    spelling: Value
    name: str
    value: Value | None
    external: bool
    is_complex: bool = False
    block: str = ""
    code: tuple[int, ...] = ()
    moved_to: tuple[str, tuple[int, ...]] | None = None
    """A parameter of the default block that is also a mass goes to MASS, once that block is numbered."""
    orders: Orders = ()
    description: str = ""
    tex: str = ""
    location: Location | None = None


@define(kw_only=True)
class TensorDeclaration:
    head: Head
    components: dict[tuple[int, ...], Value]
    entry: Entry | None = None
    orders: Orders = ()


class Parameters:
    """The declared parameters, which it enters in the vocabulary."""

    def __init__(self, vocabulary: Vocabulary) -> None:
        self._v = vocabulary
        self.scalars: list[Scalar] = []
        self.tensors: list[TensorDeclaration] = []
        self._tensors_seen = 0

    def declare(self, entry: Entry) -> None:
        if not isinstance(entry.label, Symbol):
            hint = "A built-in such as I, or a symbol that has been given a value, cannot be declared."
            raise FrcoreError(f"a parameter needs a symbol as its name, not {brief(entry.label)}", entry.location, hint)
        slots = self._v.index_types(entry)
        kind = entry.options.get("ParameterType", s.Internal if slots else s.External)
        if kind not in (s.Internal, s.External):
            raise entry.error("ParameterType", f"must be External or Internal, not {brief(kind)}")
        self._tensors_seen += bool(slots)
        if slots:
            self._tensor(entry, entry.label, slots, kind is s.External)
        else:
            self._v.claim_scalar(entry.label, "a parameter", entry.location)
            self._add(self._scalar(entry, entry.label, kind is s.External, entry.flag("ComplexParameter")))

    def _add(self, scalar: Scalar) -> None:
        if scalar.name in self._v.spellings:
            first = next(other for other in self.scalars if other.name == scalar.name)
            own = ascii_name(scalar.spelling.name) if isinstance(scalar.spelling, Symbol) else scalar.name
            both = f"{brief(scalar.spelling)} and {brief(first.spelling)} at {first.location}"
            message = f"{both} both have the name {scalar.name}"
            # FeynRules keeps one of the two, which changes the defaults only if they differ.
            if own in self._v.spellings or (scalar.external and scalar.value != first.value):
                raise FrcoreError(message, scalar.location)
            self._v.report.warn(f"{message}; this one is written as {own}", scalar.location)
            scalar.name = own
        self.scalars.append(scalar)
        self._v.add_scalar(scalar.spelling, scalar.name, real=not scalar.is_complex)

    def _scalar(self, entry: Entry, symbol: Symbol, external: bool, is_complex: bool) -> Scalar:
        code = items(entry.options.get("OrderBlock"))
        if not all(isinstance(n, int) for n in code):
            raise entry.error("OrderBlock", "must be an integer or a list of integers")
        return Scalar(
            spelling=symbol,
            name=ascii_name(entry.text("ParameterName", symbol.name)),
            value=_unwrapped(entry.options.get("Value"), symbol),
            external=external,
            is_complex=is_complex,
            block=entry.text("BlockName", "FRBlock"),
            code=tuple(n for n in code if isinstance(n, int)),
            orders=self._orders(entry, entry.options.get("InteractionOrder")),
            description=entry.text("Description"),
            tex=tex(entry.options.get("TeX", symbol)),
            location=entry.location,
        )

    def _orders(self, entry: Entry, value: Value | None) -> Orders:
        given = items(value)
        orders: dict[str, int] = {}
        for pair in given if all(has_head(item, s.List) for item in given) else [list_of(given)]:
            parts = items(pair)
            if len(parts) == 2 and isinstance(parts[0], Symbol | str) and isinstance(parts[1], int):
                orders[text_of(parts[0])] = orders.get(text_of(parts[0]), 0) + parts[1]
            elif parts != [s.NONE]:
                message = f"InteractionOrder of {entry.label} must look like {{QED, 1}}; {brief(pair)} is ignored"
                self._v.report.warn(message, entry.where("InteractionOrder"))
        return tuple(sorted((name, order) for name, order in orders.items() if order))

    def _tensor(self, entry: Entry, symbol: Symbol, slots: tuple[str, ...], external: bool) -> None:
        v = self._v
        sizes = [v.size(kind) for kind in slots]
        if prod(sizes) > _MOST_COMPONENTS:
            raise entry.error("Indices", f"gives it more than {_MOST_COMPONENTS} components, the limit")
        head = v.add_tensor(symbol, "parameter", slots, entry.location)
        square = len(sizes) == 2 and sizes[0] == sizes[1]
        unitary, orthogonal, hermitian = (
            entry.flag(option) and square for option in ("Unitary", "Orthogonal", "Hermitian")
        )
        is_complex = entry.options.get("ComplexParameter") is not s.FALSE and not orthogonal
        head.summable = entry.flag("AllowSummation")
        if is_complex and hermitian:
            head.transposes = True
        elif is_complex:
            heads.with_conjugate(head, head.name, "conjugate")
        for form in (head, head.conjugate):
            form.summable, form.reducible, form.size = head.summable, unitary or orthogonal, sizes[0]

        each = {
            option: _Lookup(self._v, entry, option)
            for option in ("Value", "ParameterName", "InteractionOrder", "ComplexParameter", "OrderBlock")
        }
        shared = Entry(symbol, entry.location)
        for option, value in entry.options.items():
            if option not in ("Value", "ParameterName", "OrderBlock") and not any(map(is_rule, items(value))):
                shared.add(option, value, entry.where(option))
        model = self._scalar(shared, symbol, external, is_complex)
        stem = entry.options.get("ParameterName")
        declaration = TensorDeclaration(head=head, components={}, entry=entry, orders=model.orders)
        self.tensors.append(declaration)
        for indices in product(*(range(1, size + 1) for size in sizes)):
            spelling = declaration.components[indices] = symbol(*indices)
            own = {option: found for option, lookup in each.items() if (found := lookup(spelling)) is not None}
            default_name = text_of(stem if isinstance(stem, Symbol | str) else symbol) + "x".join(map(str, indices))
            code = tuple(n for n in items(own.get("OrderBlock")) if isinstance(n, int))
            self._add(
                Scalar(
                    spelling=spelling,
                    name=ascii_name(text_of(own.get("ParameterName", default_name))),
                    value=own.get("Value"),
                    external=external,
                    is_complex=is_complex and own.get("ComplexParameter") is not s.FALSE,
                    block=model.block if "BlockName" in entry.options else f"FRBlock{self._tensors_seen + 1}",
                    code=code or indices,
                    orders=self._orders(entry, own["InteractionOrder"]) if "InteractionOrder" in own else model.orders,
                    description=model.description,
                    tex=f"{{{model.tex}}}_{{{','.join(map(str, indices))}}}",
                    location=entry.where("Value"),
                )
            )

    def declare_masses(self, classes: list[ClassDeclaration]) -> None:
        """Masses and widths that `M$Parameters` leaves out are external, in the blocks MASS and DECAY."""
        v = self._v
        for option, block in (("Mass", "MASS"), ("Width", "DECAY")):
            found: dict[Symbol, Scalar] = {}
            for c in sorted(classes, key=lambda c: c.borrows_mass):
                for quantity, code in zip(c.quantities.get(option, ()), c.codes, strict=False):
                    self._declare_mass(
                        quantity,
                        c,
                        option,
                        Scalar(
                            spelling=0,
                            name="",
                            value=quantity.value,
                            external=True,
                            block=block,
                            code=(code,),
                            location=c.entry.where(option),
                        ),
                        found,
                    )
            for symbol, scalar in found.items():
                v.claim_scalar(symbol, f"a {option.lower()}", scalar.location)
                if scalar.value == 0 and isinstance(scalar.value, int):
                    v.scalars[symbol] = ZERO
                else:
                    self._add(scalar)
        for c in classes:
            for option, quantities in c.quantities.items():
                for quantity in quantities:
                    if quantity.symbol and quantity.symbol not in v.scalars:
                        raise c.entry.error(
                            option, f"says that {quantity.symbol} is Internal, but M$Parameters does not declare it"
                        )
                name = c.class_symbols.get(option)
                if name and name not in v.declared and c.flavour_index:
                    head = v.add_tensor(name, "parameter", (c.flavour_index,), c.entry.where(option))
                    head.summable = True
                    components: dict[tuple[int, ...], Value] = {
                        (k,): q.symbol or 0 for k, q in enumerate(quantities, 1)
                    }
                    v.scalars |= {name(k): v.scalars.get(value, ZERO) for (k,), value in components.items()}
                    self.tensors.append(TensorDeclaration(head=head, components=components))

    def _declare_mass(
        self, quantity: Quantity, c: ClassDeclaration, option: str, scalar: Scalar, found: dict[Symbol, Scalar]
    ) -> None:
        symbol = quantity.symbol
        if symbol is None:
            return
        if quantity.internal:
            if option == "Mass" or symbol in self._v.scalars or symbol in found or c.borrows_mass:
                return
            message = f"the width {symbol} is Internal, but M$Parameters does not declare it; it becomes external"
            self._v.report.warn(message, scalar.location, "Its value is 1, until the calculator computes it.")
        if symbol in self._v.scalars:
            declared = next((other for other in self.scalars if other.spelling is symbol), None)
            if declared and declared.external and declared.block == "FRBlock" and not c.borrows_mass:
                declared.moved_to = scalar.block, scalar.code
                if declared.value is None:
                    declared.value = scalar.value
            if declared and declared.external and quantity.value and not c.borrows_mass:
                self._prefer(declared, quantity.value, scalar.location)
            return
        earlier = found.get(symbol)
        if earlier is None:
            scalar.spelling, scalar.name, scalar.tex = symbol, ascii_name(symbol.name), tex(symbol)
            if option == "Width" and c.borrows_mass and quantity.value is None:
                scalar.value = 0  # FeynRules gives ghosts and Goldstones no width of their own
            found[symbol] = scalar
            return
        if not c.borrows_mass:
            earlier.code = scalar.code  # in FeynRules' cards, the last particle lends its code
        if earlier.value is None:
            earlier.value = scalar.value
        elif scalar.value not in (None, earlier.value):
            self._v.report.warn(
                f"{symbol} is {scalar.value} here, but keeps the value {earlier.value} from {earlier.location}",
                scalar.location,
            )

    def _prefer(self, declared: Scalar, value: float, where: Location | None) -> None:
        """As in FeynRules, the value in a class wins over the one in `M$Parameters`."""
        old = None if declared.value is None else self._v.ev.evaluate(Symbol("N")(declared.value))
        if isinstance(old, int | float) and not isclose(old, value):
            message = f"{brief(declared.spelling)} is {value} here, which replaces {old:g} from {declared.location}"
            self._v.report.warn(message, where)
            declared.value = value

    def add_aliases(self) -> None:
        """A ParameterName may stand for its parameter, as in restriction files."""
        for scalar in self.scalars:
            alias = Symbol(scalar.name)
            if alias not in self._v.declared and alias not in self._v.fields:
                self._v.scalars[alias] = self._v.scalars[scalar.spelling]


def _unwrapped(value: Value | None, symbol: Symbol) -> Value | None:
    """FeynRules also takes `{x}` and `{name -> x}` as the value of a scalar. Its own name gives it no value."""
    if value is symbol:
        return None
    value = value.args[0] if is_call(value, s.List, 1) else value
    return value.args[1] if isinstance(value, Expr) and is_rule(value) and value.args[0] is symbol else value


class _Lookup:
    """An option of a tensor that gives each component its own value: as rules, or for Value as a matrix."""

    def __init__(self, vocabulary: Vocabulary, entry: Entry, option: str) -> None:
        value = entry.options.get(option)
        rules = [rule for rule in items(value) if isinstance(rule, Expr) and is_rule(rule)]
        self._rules = vocabulary.ev.rules(rules) if rules else None
        self._array = value if option == "Value" and not rules else None
        own = (entry.label, s.Condition, s.HoldPattern, s.Alternatives)
        if strays := [rule for rule in rules if root_symbol(rule.args[0]) not in own]:
            what = brief(strays[0].args[0])
            what = (
                f"rules for {what} and {len(strays) - 1} more, which are"
                if strays[1:]
                else f"a rule for {what}, which is"
            )
            vocabulary.report.warn(f"{option} of {entry.label} has {what} ignored", strays[0].pos)

    def __call__(self, component: Expr) -> Value | None:
        if self._rules is not None:
            return self._rules.apply(component)
        value = self._array
        for index in component.args:
            if value is not None and has_head(value, s.List):
                value = value.args[index - 1] if isinstance(index, int) and index <= len(value.args) else None
        return value
