"""Make the immutable model from declarations, definitions and restrictions."""

from __future__ import annotations

from collections.abc import Iterator, Mapping
from fractions import Fraction
from graphlib import CycleError, TopologicalSorter
from types import MappingProxyType

from frcore.algebra.formula import IMAGINARY_UNIT, ONE, ZERO, Formula, symbol
from frcore.errors import Diagnostic, FrcoreError, Location
from frcore.language.classes import ClassDeclaration, particle_names
from frcore.language.declarations import Declarations
from frcore.language.definitions import Definitions
from frcore.language.groups import Group
from frcore.language.parameters import Parameters, Scalar, TensorDeclaration
from frcore.language.scalars import Scalars
from frcore.language.tex import tex
from frcore.language.vocabulary import Vocabulary
from frcore.model.model import Model
from frcore.model.parameters import ExternalParameter, InternalParameter, TensorParameter
from frcore.model.particles import ParticleClass
from frcore.wolfram import Expr, Symbol, Value, input_form
from frcore.wolfram.expr import root_symbol
from frcore.wolfram.printer import brief


class ModelBuilder:
    def __init__(self, vocabulary: Vocabulary, scalars: Scalars, definitions: Definitions) -> None:
        self._v, self._scalars, self._definitions = vocabulary, scalars, definitions
        self._external: list[ExternalParameter] = []
        self._internal: list[InternalParameter] = []
        self._without_value: dict[Symbol | None, list[Scalar]] = {}
        self._with_value: set[Symbol | None] = set()
        self.broken: dict[str, Diagnostic] = {}
        """Internal parameters whose values have no meaning. They are left out, and are errors only where used."""

    def build(
        self, declarations: Declarations, parameters: Parameters, classes: list[ClassDeclaration], groups: list[Group]
    ) -> Model:
        codes = _block_codes(parameters.scalars)
        self._with_value = {root_symbol(scalar.spelling) for scalar in parameters.scalars if scalar.value is not None}
        for scalar in parameters.scalars:
            try:
                self._parameter(scalar, codes.get(scalar.name, scalar.code))
            except FrcoreError as error:
                for diagnostic in error.diagnostics:
                    self._v.report.add(diagnostic)
        for first, *others in self._without_value.values():
            more = f"; so are {len(others)} more of its components" if others else ""
            kind = "external" if first.external else "internal"
            message = f"the {kind} parameter {brief(first.spelling)} has no Value, and so is 1{more}"
            self._v.report.warn(message, first.location)
        self._v.report.raise_errors()
        internal = tuple(filter(self._is_sound, _in_order(self._internal)))
        values = Model(name="", external=tuple(self._external), internal=internal)
        names = particle_names(classes)
        return Model(
            name=declarations.name,
            information=MappingProxyType(dict(declarations.information)),
            indices=MappingProxyType(dict(self._v.indices)),
            gauge_groups=tuple(group.record() for group in groups),
            classes=tuple(self._class(c, values, names) for c in classes),
            external=values.external,
            internal=internal,
            tensors=MappingProxyType({t.name: t for t in map(self._tensor, parameters.tensors) if t}),
            order_hierarchy=MappingProxyType(dict(declarations.orders["M$InteractionOrderHierarchy"])),
            order_limits=MappingProxyType(dict(declarations.orders["M$InteractionOrderLimit"])),
        )

    def _formula(self, value: Value) -> Formula:
        return self._definitions.resolve(self._scalars.of_parameter(self._v.ev.evaluate(value)))

    def _fault(self, formula: Formula, symbol: str, location: Location | None) -> Diagnostic | None:
        for node in formula.nodes():
            if node.op == "unknown":
                cause = self._v.unknown[node].diagnostic
                # The first mention of a symbol may lie in another declaration.
                places = self._v.ev.mentions(name) if isinstance(name := self._v.unknown[node].value, Symbol) else []
                below = [p for p in places if location and p.file == location.file and p.line >= location.line]
                where = below[0] if below else cause.location or location
                return Diagnostic(f"in the value of {symbol}, {cause.message}", where, cause.hint)
            if node.op == "symbol" and node.args[0] in self.broken:
                return self.broken[node.args[0]]
        return None

    def _is_sound(self, parameter: InternalParameter) -> bool:
        fault = self._fault(parameter.formula, parameter.symbol, parameter.location)
        if fault:
            self.broken[parameter.name] = fault
            self._v.report.warn(f"{fault.message}; the parameter is left out", fault.location, fault.hint)
        return not fault

    def _parameter(self, scalar: Scalar, code: tuple[int, ...]) -> None:
        atom = self._v.scalars[scalar.spelling]
        formula = self._definitions.resolve(atom)
        if formula is not atom:
            # It is gone from every formula, but a particle may still name it as its mass.
            if formula is not ZERO and isinstance(scalar.spelling, Symbol):
                self._add_internal(scalar, formula)
            return
        if scalar.value is None and (not scalar.external or root_symbol(scalar.spelling) in self._with_value):
            self._without_value.setdefault(root_symbol(scalar.spelling), []).append(scalar)
        formula = ONE if scalar.value is None else self._formula(scalar.value)
        if not scalar.external:
            self._add_internal(scalar, formula)
            return
        if fault := self._fault(formula, brief(scalar.spelling), scalar.location):
            raise FrcoreError.of([fault])
        if formula.names:
            message = f"the Value of the external parameter {brief(scalar.spelling)} depends on {formula.names[0]}"
            raise FrcoreError(message, scalar.location, "A formula needs ParameterType -> Internal.")
        try:
            value = complex(formula.evaluate({}))
        except (ArithmeticError, ValueError):
            raise FrcoreError(f"{brief(scalar.spelling)} has no finite value", scalar.location) from None
        block, code = scalar.moved_to or (scalar.block, code)
        if not value.imag:
            self._add_external(scalar, "", block, code, value.real)
        elif not scalar.is_complex:
            raise FrcoreError(
                f"{brief(scalar.spelling)} is real, but its Value is complex",
                scalar.location,
                "Add ComplexParameter -> True.",
            )
        else:
            # A card holds real numbers. As in SLHA2, the imaginary part goes to a block of its own.
            self._add_external(scalar, "Re", scalar.block, code, value.real)
            self._add_external(scalar, "Im", "IM" + scalar.block, code, value.imag)
            self._add_internal(scalar, symbol("Re" + scalar.name) + IMAGINARY_UNIT * symbol("Im" + scalar.name))

    def _add_external(self, scalar: Scalar, part: str, block: str, code: tuple[int, ...], value: float) -> None:
        if part and self._v.spellings.get(part + scalar.name, Symbol(part)(scalar.spelling)) != Symbol(part)(
            scalar.spelling
        ):
            raise FrcoreError(
                f"the name {part}{scalar.name} is needed for a part of {brief(scalar.spelling)}", scalar.location
            )
        spelling = Symbol(part)(scalar.spelling) if part else scalar.spelling
        self._v.spellings[part + scalar.name] = spelling
        self._external.append(
            ExternalParameter(
                name=part + scalar.name,
                symbol=_spelt(spelling),
                value=value,
                block=block,
                code=code,
                orders=scalar.orders,
                description=scalar.description,
                tex=rf"\mathrm{{{part}}}\,{scalar.tex}" if part else scalar.tex,
                location=scalar.location,
            )
        )

    def _add_internal(self, scalar: Scalar, formula: Formula) -> None:
        self._internal.append(
            InternalParameter(
                name=scalar.name,
                symbol=_spelt(scalar.spelling),
                formula=formula,
                is_complex=scalar.is_complex,
                orders=scalar.orders,
                description=scalar.description,
                tex=scalar.tex,
                location=scalar.location,
            )
        )

    def _tensor(self, declaration: TensorDeclaration) -> TensorParameter | None:
        head, entry = declaration.head, declaration.entry
        components = {
            k: self._definitions.resolve(self._scalars.formula(value)) for k, value in declaration.components.items()
        }
        if any(self._fault(formula, head.name, None) for formula in components.values()):
            return None  # it is an error only in a vertex
        is_complex = head.conjugate is not head or head.transposes
        return TensorParameter(
            name=head.name,
            indices=head.slots,
            components=MappingProxyType(components),
            is_complex=is_complex,
            unitary=head.reducible and is_complex,
            hermitian=head.transposes,
            orthogonal=head.reducible and not is_complex,
            orders=declaration.orders,
            description=entry.text("Description") if entry else "",
            tex=tex(entry.options.get("TeX", head.name) if entry else head.name),
            location=entry.location if entry else None,
        )

    def _class(self, c: ClassDeclaration, values: Model, names: Mapping[Value, str]) -> ParticleClass:
        charges = {name: self._formula(value) for name, value in c.charges.items()}
        numbers = {} if c.unphysical else dict(self._numbers(c, charges, values))
        parameters: dict[Symbol | None, str] = {None: "ZERO"}
        for quantities in c.quantities.values():
            for quantity in quantities:
                if quantity.symbol:
                    atom = self._v.scalars[quantity.symbol]
                    parameters[quantity.symbol] = "ZERO" if self._definitions.resolve(atom) is ZERO else atom.args[0]
                    if parameters[quantity.symbol] in self.broken:
                        raise FrcoreError.of([self.broken[parameters[quantity.symbol]]])
        return c.record(MappingProxyType(charges), MappingProxyType(numbers), parameters, names)

    def _numbers(
        self, c: ClassDeclaration, charges: Mapping[str, Formula], values: Model
    ) -> Iterator[tuple[str, Fraction]]:
        """Calculators take charges as numbers, so one that is a parameter has its default value."""
        for name, formula in charges.items():
            if self._fault(formula, name, None):
                raise c.entry.error(
                    "QuantumNumbers", f"gives {name} the value {formula}, which is no number or parameter"
                )
            yield name, Fraction(formula.evaluate(values.values if formula.names else {}).real).limit_denominator(10**6)


def _spelt(spelling: Value) -> str:
    if isinstance(spelling, Expr):
        return f"{spelling.head}[{','.join(map(_spelt, spelling.args))}]"
    return spelling.name if isinstance(spelling, Symbol) else input_form(spelling)


def _block_codes(scalars: list[Scalar]) -> dict[str, tuple[int, ...]]:
    """An external parameter without OrderBlock is numbered by its place in its block."""
    blocks: dict[str, list[Scalar]] = {}
    for scalar in scalars:
        if scalar.external:
            blocks.setdefault(scalar.block.upper(), []).append(scalar)
    codes: dict[str, tuple[int, ...]] = {}
    for members in blocks.values():
        taken = {scalar.code for scalar in members}
        for place, scalar in enumerate(members, 1):
            if not scalar.code:
                codes[scalar.name] = next((n,) for n in range(place, place + len(members) + 1) if (n,) not in taken)
                taken.add(codes[scalar.name])
    return codes


def _in_order(internal: list[InternalParameter]) -> tuple[InternalParameter, ...]:
    """The file's order, except that a parameter moves ahead of the first one that uses it."""
    by_name = {p.name: p for p in internal}
    needs = {p.name: [name for name in p.formula.names if name in by_name] for p in internal}
    try:
        TopologicalSorter(needs).prepare()
    except CycleError as error:
        cycle = [by_name[name] for name in reversed(error.args[1])]
        raise FrcoreError(
            f"the values of parameters are circular: {' needs '.join(p.symbol for p in cycle)}", cycle[0].location
        ) from None
    ordered: dict[str, InternalParameter] = {}
    stack = list(reversed(by_name))
    while stack:
        missing = [name for name in needs[stack[-1]] if name not in ordered]
        if missing:
            stack.extend(reversed(missing))
        else:
            ordered.setdefault(stack[-1], by_name[stack.pop()])
    return tuple(ordered.values())
