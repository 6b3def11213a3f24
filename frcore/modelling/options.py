"""The keywords of declarations, and the options of a model file that they stand for."""

from __future__ import annotations

from collections.abc import Callable, Mapping, Sequence
from fractions import Fraction
from typing import Any, Literal, TypedDict

from frcore.errors import FrcoreError, did_you_mean
from frcore.language import names as s
from frcore.modelling.expressions import Expression, Operand, value_of
from frcore.modelling.lowering import commuting
from frcore.modelling.source import caller, named
from frcore.wolfram import Symbol, Value
from frcore.wolfram.expr import boolean, has_head, list_of


class Mass(Expression):
    """A mass in GeV. It becomes an external parameter when a field takes it as its `mass`."""

    __slots__ = ("_number",)

    def __init__(self, name: str, value: float) -> None:
        super().__init__(named(name))
        self._number = value_of(value)
        if not isinstance(self._number, int | Fraction | float):
            raise FrcoreError(f"{name} needs a real number", caller(), "For a formula, use ModelSpec.internal.")


class Width(Mass):
    """A width in GeV. It becomes an external parameter when a field takes it as its `width`."""

    __slots__ = ()


class ParameterOptions(TypedDict, total=False):
    indices: Sequence[Expression]
    orders: Mapping[str, int]
    complex: bool
    unitary: bool
    hermitian: bool
    orthogonal: bool
    allow_summation: bool
    parameter_name: str
    tex: str
    description: str


class FieldOptions(TypedDict, total=False):
    """Where a class has members, a list gives a value for each."""

    indices: Sequence[Expression]
    flavor_index: Expression
    members: Sequence[str]
    quantum_numbers: Mapping[str, Operand]
    mass: Expression | Literal[0] | Sequence[Expression | Literal[0]]
    width: Expression | Literal[0] | Sequence[Expression | Literal[0]]
    class_mass: Expression
    class_width: Expression
    unphysical: bool
    pdg: int | Sequence[int]
    particle_name: str | Sequence[str]
    antiparticle_name: str | Sequence[str]
    tex: str | Sequence[str]
    antiparticle_tex: str | Sequence[str]
    full_name: str | Sequence[str]
    propagator_label: str | Sequence[str]
    propagator_type: Literal["ScalarDash", "Sine", "Straight", "GhostDash", "Curly"]
    propagator_arrow: Literal["Forward", "Backward", "None"]
    majorana_phase: Operand
    goldstone_of: Expression
    ghost_of: Expression


def symbol_of(given: Any) -> Symbol:
    """A name, as text or as the expression that stands for it."""
    if not isinstance(given, Expression):
        return named(given)
    value = value_of(given)
    if isinstance(value, Symbol):
        return value
    raise FrcoreError(f"{given!r} is no single name", caller())


def formula(given: Any) -> Value:
    """An expression, or nested lists of them."""
    return list_of(map(formula, given)) if is_list(given) else commuting(value_of(given))


def is_list(given: object) -> bool:
    return isinstance(given, list | tuple | range) or getattr(given, "ndim", 0) > 0


def _typed(kind: type, convert: Callable[[Any], Value] = lambda given: given) -> Callable[[Any], Value]:
    def checked(given: Any) -> Value:
        if not isinstance(given, kind) or (kind is int and isinstance(given, bool)):
            raise FrcoreError(f"{given!r} is no {kind.__name__}")
        return convert(given)

    return checked


def _each(convert: Callable[[Any], Value]) -> Callable[[Any], Value]:
    return lambda given: list_of(map(convert, given)) if is_list(given) else convert(given)


def _choice(*choices: str) -> Callable[[Any], Value]:
    def checked(given: Any) -> Value:
        if given not in choices:
            raise FrcoreError(f"{given!r} is none of {', '.join(choices)}")
        return Symbol(given)

    return checked


def _quantity(given: Any) -> Value:
    if isinstance(given, Mass):
        return s.List(value_of(given), given._number)
    if isinstance(given, Expression):
        return s.List(symbol_of(given), s.Internal)
    if given != 0:
        raise FrcoreError(
            f"{given!r} has no name", hint='Write Mass("MX", 100) or Width("WX", 1), or give a parameter.'
        )
    return 0


def _boson(given: Any) -> Value:
    """`W.bar` is the symbol Wbar."""
    value = value_of(given) if isinstance(given, Expression) else None
    return Symbol(f"{value.args[0]}bar") if has_head(value, Symbol("anti")) else symbol_of(given)


_FLAG, _TEXT, _INTEGER = _typed(bool, boolean), _typed(str), _typed(int)
pairs = _typed(Mapping, lambda given: list_of(s.List(named(name), _INTEGER(n)) for name, n in given.items()))
_CHARGES = _typed(Mapping, lambda given: list_of(s.Rule(named(name), formula(q)) for name, q in given.items()))

_OPTIONS: dict[str, tuple[str, Callable[[Any], Value]]] = {
    "indices": ("Indices", _each(lambda kind: s.Index(symbol_of(kind)))),
    "value": ("Value", formula),
    "block": ("BlockName", named),
    "code": ("OrderBlock", _each(_INTEGER)),
    "orders": ("InteractionOrder", pairs),
    "complex": ("ComplexParameter", _FLAG),
    "unitary": ("Unitary", _FLAG),
    "hermitian": ("Hermitian", _FLAG),
    "orthogonal": ("Orthogonal", _FLAG),
    "allow_summation": ("AllowSummation", _FLAG),
    "parameter_name": ("ParameterName", lambda given: named(given).name),
    "description": ("Description", _TEXT),
    "self_conjugate": ("SelfConjugate", _FLAG),
    "flavor_index": ("FlavorIndex", symbol_of),
    "members": ("ClassMembers", _each(symbol_of)),
    "quantum_numbers": ("QuantumNumbers", _CHARGES),
    "mass": ("Mass", _each(_quantity)),
    "width": ("Width", _each(_quantity)),
    "class_mass": ("ClassMass", symbol_of),
    "class_width": ("ClassWidth", symbol_of),
    "unphysical": ("Unphysical", _FLAG),
    "pdg": ("PDG", _each(_INTEGER)),
    "particle_name": ("ParticleName", _each(_TEXT)),
    "antiparticle_name": ("AntiParticleName", _each(_TEXT)),
    "tex": ("TeX", _each(_TEXT)),
    "antiparticle_tex": ("TeXAntiParticleName", _each(_TEXT)),
    "full_name": ("FullName", _each(_TEXT)),
    "propagator_label": ("PropagatorLabel", _each(_TEXT)),
    "propagator_type": ("PropagatorType", _choice("ScalarDash", "Sine", "Straight", "GhostDash", "Curly")),
    "propagator_arrow": ("PropagatorArrow", _choice("Forward", "Backward", "None")),
    "majorana_phase": ("MajoranaPhase", formula),
    "goldstone_of": ("Goldstone", _boson),
    "ghost_of": ("Ghost", _boson),
}


def translated(name: str, given: Mapping[str, object], known: Mapping[str, object], **own: object) -> dict[str, Value]:
    """The options of the declaration `name`, from its keywords: `given` among the `known`, and the method's `own`."""
    for keyword in given:
        if keyword not in known:
            raise FrcoreError(f"{keyword} is no option of {name}", caller(), did_you_mean(keyword, known))
    options = {}
    for keyword, value in {**{k: v for k, v in own.items() if v is not None}, **given}.items():
        option, convert = _OPTIONS[keyword]
        try:
            options[option] = convert(value)
        except FrcoreError as error:
            problem = error.diagnostics[0]
            raise FrcoreError(f"in {keyword} of {name}, {problem.message}", caller(), problem.hint) from None
    return options
