"""Commands on superfields. Before a model is loaded they wait, like the operators."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Iterator
from fractions import Fraction
from functools import wraps

from frcore.algebra.terms import Terms
from frcore.errors import FrcoreError, did_you_mean
from frcore.language import names as s
from frcore.language.commands.call import Call
from frcore.language.superfields import Superfield, Superfields
from frcore.superspace.auxiliary import eliminated
from frcore.superspace.epsilon import without_epsilons
from frcore.superspace.grassmann import GRADES, Grade
from frcore.wolfram import Complex, Symbol, Value, plus
from frcore.wolfram.expr import has_head
from frcore.wolfram.printer import brief

Command = Callable[[Call], Value | None]


def _command(body: Callable[[Call, Superfields], Value]) -> Command:
    @wraps(body)
    def command(call: Call) -> Value | None:
        if not call.interpreter.is_loaded:
            return None
        if call.theory.superfields is None:
            raise call.error("needs a model with M$Superfields")
        try:
            return body(call, call.theory.superfields)
        except FrcoreError as error:
            first = error.diagnostics[0]
            if first.location:
                raise
            raise FrcoreError(f"in {call.expr.head}, {first.message}", call.location, first.hint) from None

    return command


def _expanded(call: Call, superfields: Superfields, value: Value, most: Grade = (2, 2)) -> Terms:
    terms = call.theory.closer.terms(value)
    for coefficient in terms.values():
        # As in Exp[V]: taking it for a constant would lose its higher components.
        for unknown in call.theory.vocabulary.unknown_in(coefficient):
            call.theory.report.add(unknown.diagnostic)
    call.theory.report.raise_errors()
    space = superfields.space
    return space.substituted(without_epsilons(terms, space.right_handed), superfields.expansions, most)


def _index(call: Call, position: int, default: str) -> int:
    name = call.arguments[position] if position < len(call.arguments) else call.theory.ev.unique(default)
    name = name.args[-1] if has_head(name, s.Index) and name.args else name
    if not isinstance(name, Symbol):
        raise call.error(f"needs the name of an index, not {brief(name)}")
    return call.theory.vocabulary.index_number(name)


def _coefficient(call: Call, superfields: Superfields, terms: Terms, grade: Grade, index: int) -> Value:
    terms = superfields.space.coefficient(terms, grade, index)
    return call.theory.expression(superfields.space.without_theta(terms, index) if sum(grade) % 2 else terms)


def _component(grade: Grade) -> Command:
    @_command
    def component(call: Call, superfields: Superfields) -> Value:
        if not 1 <= len(call.arguments) <= 1 + (1 in grade):
            raise call.error("takes an expression" + ", and may take a name for the free index" * (1 in grade))
        index = _index(call, 1, "mu" if grade == (1, 1) else "alpha")
        return _each(
            call.arguments[0],
            lambda value: _coefficient(call, superfields, _expanded(call, superfields, value, grade), grade, index),
        )

    return component


def _each(value: Value, change: Callable[[Value], Value]) -> Value:
    return value.with_args(_each(arg, change) for arg in value.args) if has_head(value, s.List) else change(value)


ScalarComponent = _component((0, 0))
ThetaComponent = _component((1, 0))
ThetabarComponent = _component((0, 1))
ThetaThetabarComponent = _component((1, 1))
Theta2Component = _component((2, 0))
Thetabar2Component = _component((0, 2))
Theta2ThetabarComponent = _component((2, 1))
Thetabar2ThetaComponent = _component((1, 2))
Theta2Thetabar2Component = _component((2, 2))


@_command
def GrassmannExpand(call: Call, superfields: Superfields) -> Value:
    def expand(value: Value) -> Value:
        terms = _expanded(call, superfields, value)
        return call.theory.expression(superfields.space.in_basis(terms, _index(call, 1, "mu")))

    return _each(call.argument(), expand)


ToGrassmannBasis = GrassmannExpand


def nc(call: Call) -> Value | None:
    """A product that keeps its order, as Dot does. Other models are free to use this name."""
    theory = call.theory if call.interpreter.is_loaded else None
    if theory is None or theory.superfields is None or call.expr.head in theory.vocabulary.declared:
        return None
    return s.Dot(*call.expr.args) if call.expr.args else 1


@_command
def Tonc(call: Call, _: Superfields) -> Value:
    """Every command reads both notations, so there is nothing to convert."""
    return call.argument()


@_command
def SF2Components(call: Call, superfields: Superfields) -> Value:
    """{the expansion, {its nine coefficients}}."""
    if len(call.arguments) not in (1, 4):
        raise call.error("takes an expression, and may take names for a Lorentz, an undotted and a dotted index")
    mu, alpha, alphadot = (_index(call, k, name) for k, name in enumerate(("mu", "alpha", "alphadot"), 1))
    terms = _expanded(call, superfields, call.arguments[0])
    coefficients = [
        _coefficient(call, superfields, terms, grade, mu if grade == (1, 1) else alpha if grade[0] == 1 else alphadot)
        for grade in GRADES
    ]
    return s.List(call.theory.expression(superfields.space.in_basis(terms, mu)), s.List(*coefficients))


def _named(call: Call, name: Value, known: dict[Value, Superfield], kind: str) -> Superfield:
    if name not in known:
        raise call.error(
            f"names {brief(name)}, which is no {kind} superfield", did_you_mean(brief(name), map(str, known))
        )
    return known[name]


def _with_indices(name: Symbol, indices: Iterable[Value]) -> Value:
    return name(*indices) if (indices := tuple(indices)) else name


def _generators(
    call: Call, superfield: Superfield, indices: tuple[Value, ...]
) -> Iterator[tuple[Value, tuple[Value, ...]]]:
    """The terms of g V^a T^a Φ[indices], summed over the gauge groups: each a factor, and the new indices of Φ."""
    declaration, ev = superfield.declaration, call.theory.ev
    for group in call.theory.groups:
        charge = declaration.charges.get(group.charge.name, 0) if group.charge else 0
        slots = [k for k, kind in enumerate(declaration.indices) if kind in (group.adjoint, *group.representations)]
        if charge == 0 and not slots:
            continue
        vector = group.entry.required("Superfield")
        if group.abelian:
            yield s.Times(group.coupling, charge, vector), indices
        for k in slots:
            a, j, kind = ev.unique("a"), ev.unique("j"), declaration.indices[k]
            if kind == group.adjoint:
                matrix = s.Times(Complex(0, -1), group.structure_constant(a, indices[k], j))
            else:
                matrix = group.representations[kind](a, indices[k], j)
            yield s.Times(group.coupling, vector(a), matrix), (*indices[:k], j, *indices[k + 1 :])


def _kahler_terms(call: Call, superfield: Superfield) -> Value:
    """Φ† exp(-2gV) Φ, in which V³ = 0. A right-handed superfield needs exp(2gV) to have its declared charges."""
    name = superfield.declaration.symbol
    own = tuple(call.theory.ev.unique("i") for _ in superfield.declaration.indices)
    terms = [_with_indices(name, own)]
    for first, middle in _generators(call, superfield, own):
        terms.append(s.Times(2 if superfield.right else -2, first, _with_indices(name, middle)))
        for second, last in _generators(call, superfield, middle):
            terms.append(s.Times(2, first, second, _with_indices(name, last)))
    if superfield.right and len(terms) > 1:
        message = f"the right-handed superfield {name} couples with its declared charges; FeynRules reverses their sign"
        call.theory.report.warn(message, superfield.declaration.entry.location)
    return s.Times(s.HC(_with_indices(name, own)), s.Plus(*terms))


def _normal(call: Call, parts: Iterable[Value]) -> Value:
    theory = call.theory
    return theory.expression(theory.closer.terms(theory.ev.evaluate(plus(parts))))


@_command
def CSFKineticTerms(call: Call, superfields: Superfields) -> Value:
    names = [call.argument()] if call.arguments else list(superfields.chiral)
    return _normal(call, (_kahler_terms(call, _named(call, name, superfields.chiral, "chiral")) for name in names))


@_command
def VSFKineticTerms(call: Call, superfields: Superfields) -> Value:
    """(W^α W_α + h.c.)/4, or for a non-abelian group (W^aα W^a_α + h.c.)/16g²."""
    names = [call.argument()] if call.arguments else [name for name in superfields.vector if superfields.group_of(name)]
    parts = []
    for name in names:
        strength = _named(call, name, superfields.vector, "vector").strength
        assert strength is not None
        w = strength.symbol(*(call.theory.ev.unique("i") for _ in strength.head.slots))
        parts.append(s.Times(Fraction(1, 4), s.Plus(s.Dot(w, w), s.HC(s.Dot(w, w)))))
    return _normal(call, parts)


@_command
def SuperfieldStrengthL(call: Call, superfields: Superfields) -> Value:
    name, *indices = call.arguments or [s.Null]
    strength, group = _named(call, name, superfields.vector, "vector").strength, superfields.group_of(name)
    assert strength is not None
    if len(indices) != strength.head.rank:
        raise call.error(f"takes {name}, a spinor index" + " and one adjoint index" * bool(strength.indices))
    factor = s.Times(-2, group.coupling) if group and not group.abelian else 1
    return s.Times(factor, strength.symbol(*indices))


def SuperfieldStrengthR(call: Call) -> Value | None:
    left = SuperfieldStrengthL(call)
    return None if left is None else s.HC(left)


def _solved(call: Call, multiplets: Iterable[Superfield]) -> Value:
    theory = call.theory
    terms = theory.closer.terms(call.interpreter.checked_lagrangian(call.argument(), call.location), scalar=True)
    for superfield in multiplets:
        terms = eliminated(terms, superfield.auxiliary, [theory.vocabulary.size(k) for k in superfield.auxiliary.slots])
    return theory.expression(terms)


@_command
def SolveEqMotionD(call: Call, superfields: Superfields) -> Value:
    return _solved(call, superfields.vector.values())


@_command
def SolveEqMotionF(call: Call, superfields: Superfields) -> Value:
    return _solved(call, superfields.chiral.values())


@_command
def SolveEqMotionFD(call: Call, superfields: Superfields) -> Value:
    return _solved(call, [*superfields.vector.values(), *superfields.chiral.values()])
