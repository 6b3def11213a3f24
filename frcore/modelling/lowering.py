"""Turn what Python's operators have built into an expression such as a model file gives."""

from __future__ import annotations

from typing import TYPE_CHECKING

from frcore.errors import FrcoreError, Location, did_you_mean
from frcore.language import names as s
from frcore.language.scalars import FUNCTION_NAMES
from frcore.modelling.brackets import DUAL, PRODUCT, Brackets
from frcore.wolfram import Evaluator, Expr, Symbol, Value
from frcore.wolfram.expr import has_head, symbols_in

if TYPE_CHECKING:
    from frcore.language.interpreter import Interpreter
    from frcore.language.theory import Theory

_DEFERRED = Symbol("FR$Python")
_TAKE_FIELDS = {"Plus", "HC", "Conjugate", "Re", "Im"}
_MATRICES = {"Ga", "Sig", "si", "sibar", "ProjM", "ProjP", "ME", "left", "right", "Pi", "E"}


def evaluate(interpreter: Interpreter, value: Value) -> Value:
    theory = interpreter.theory
    return theory.ev.guard(lambda tree: _lowered(theory, Brackets(theory.vocabulary, theory.ev.unique)(tree)), value)


def commuting(value: Value) -> Value:
    """For a formula in parameters, whose order means nothing."""
    if not isinstance(value, Expr):
        return value
    return Expr(s.Times if value.head is PRODUCT else value.head, tuple(map(commuting, value.args)), value.pos)


def deferred(value: Value) -> Value:
    """For a definition: only the whole model tells a field from a parameter, so it waits for that."""
    return Expr(_DEFERRED, (value,), value.pos) if isinstance(value, Expr) else value


def install(interpreter: Interpreter) -> None:
    def resume(_: Evaluator, expr: Expr) -> Value | None:
        return evaluate(interpreter, expr.args[0]) if interpreter.is_loaded else None

    interpreter.evaluator.define(_DEFERRED.name, resume, ["HoldAll"], pure=False)


def _lowered(theory: Theory, value: Value, where: Location | None = None) -> Value:
    ev = theory.ev
    if not isinstance(value, Expr):
        if isinstance(value, Symbol) and where is not None:
            _require_known(theory, value, where)
        return ev.evaluate(value)
    if value.head is s.Index:  # put in by a definition
        return value
    if str(value.head) in FUNCTION_NAMES - _TAKE_FIELDS:
        _require_no_field(theory, value)
    args = tuple(_lowered(theory, arg, value.pos) for arg in value.args)
    if value.head is PRODUCT:
        return ev.evaluate(_product(theory, args, value.pos))
    head = Symbol("Dual")(s.FS) if value.head is DUAL else _lowered(theory, value.head, value.pos)
    return ev.evaluate(Expr(head, args, value.pos))


def _require_known(theory: Theory, name: Symbol, where: Location) -> None:
    v, ev = theory.vocabulary, theory.ev
    declared = name in v.declared or name in v.fields or name in v.scalars or name in v.tensors
    if not (
        declared or "$" in name.name or name.name in _MATRICES or ev.has_definitions(name) or ev.is_builtin(name.name)
    ):
        hint = did_you_mean(name.name, map(str, [*v.declared, *ev.user_symbols()]))
        raise FrcoreError(f"{name} is not declared", where, hint or "Is its model loaded in this session?")


def _require_no_field(theory: Theory, function: Expr) -> None:
    """Whole powers of fields have become products by now."""
    if function.head is not s.Power or function.args[1] not in (0, 1):
        for name in symbols_in(*function.args):
            if name in theory.vocabulary.fields:
                message = f"the field {name} stands where only parameters can, as under a root or in a denominator"
                raise FrcoreError(message, function.pos)


def _product(theory: Theory, factors: tuple[Value, ...], where: Location | None) -> Value:
    """Times would sort the fermions, so all but the parameters go into one Dot."""
    scalars: list[Value] = []
    chain: list[Value] = []
    for factor in factors:
        if theory.scalars.is_scalar(factor):
            scalars.append(factor)
        else:
            # Dot is flat, and would contract a bracket's suppressed indices with its neighbours'. Two transposes
            # change nothing, and keep the bracket whole.
            chain.append(s.Transpose(s.Transpose(factor)) if chain and _has_chain(factor) else factor)
    return Expr(s.Times, (*scalars, *([Expr(s.Dot, tuple(chain), where)] if len(chain) > 1 else chain)), where)


def _has_chain(value: Value) -> bool:
    if has_head(value, s.Plus) or has_head(value, s.Times):
        return any(map(_has_chain, value.args))
    return has_head(value, s.Dot)
