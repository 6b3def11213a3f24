"""The arithmetic operators."""

from __future__ import annotations

from frcore.wolfram import attributes as A
from frcore.wolfram import symbols as S
from frcore.wolfram.arithmetic import plus, power, times
from frcore.wolfram.builtins.registry import builtin
from frcore.wolfram.evaluator import Evaluator
from frcore.wolfram.expansion import expand
from frcore.wolfram.expr import INFINITE, PATTERN, Expr, Symbol, Value, has_head
from frcore.wolfram.numbers import HALF, is_real_number, make_complex
from frcore.wolfram.printer import brief
from frcore.wolfram.rules import is_rule
from frcore.wolfram.signals import Unsupported

_ARITHMETIC = "Flat Orderless OneIdentity Listable NumericFunction"


def _noting_infinity(ev: Evaluator, expr: Expr, result: Value) -> Value:
    if result is S.ComplexInfinity and not expr.mask & INFINITE:
        ev.warn("division by zero", expr.pos)
    elif result is S.Indeterminate and S.Indeterminate not in expr.args:
        ev.warn(f"{brief(expr)} has no definite value", expr.pos)
    return result


@builtin("Plus", _ARITHMETIC, whole=True)
def plus_(ev: Evaluator, expr: Expr) -> Value:
    result = plus(expr.args, expr.pos)
    return _noting_infinity(ev, expr, result) if type(result) is Symbol else result


@builtin("Times", _ARITHMETIC, whole=True)
def times_(ev: Evaluator, expr: Expr) -> Value:
    result = times(expr.args, expr.pos)
    return _noting_infinity(ev, expr, result) if type(result) is Symbol else result


@builtin("Power", "OneIdentity Listable NumericFunction", whole=True)
def power_(ev: Evaluator, expr: Expr) -> Value | None:
    if len(expr.args) != 2:
        if expr.mask & PATTERN:
            return None
        return S.Power(expr.args[0], S.Power(*expr.args[1:])) if expr.args[1:] else expr.args[0] if expr.args else 1
    return _noting_infinity(ev, expr, power(expr.args[0], expr.args[1], expr.pos))


@builtin("Sqrt", "Listable NumericFunction")
def sqrt(ev: Evaluator, value: Value) -> Value:
    return S.Power(value, HALF)


@builtin("Exp", "Listable NumericFunction")
def exp(ev: Evaluator, value: Value) -> Value:
    return S.Power(S.E, value)


@builtin("Minus", "Listable NumericFunction")
def minus(ev: Evaluator, value: Value) -> Value:
    return S.Times(-1, value)


@builtin("Subtract", "Listable NumericFunction")
def subtract_(ev: Evaluator, a: Value, b: Value) -> Value:
    return S.Plus(a, S.Times(-1, b))


@builtin("Divide", "Listable NumericFunction")
def divide_(ev: Evaluator, a: Value, b: Value) -> Value:
    return S.Times(a, S.Power(b, -1))


@builtin("Complex")
def complex_(ev: Evaluator, re: Value, im: Value) -> Value | None:
    return make_complex(re, im) if is_real_number(re) and is_real_number(im) else None


@builtin("Rational")
def rational(ev: Evaluator, a: Value, b: Value) -> Value | None:
    return divide_(ev, a, b) if type(a) is int and type(b) is int else None


@builtin("Expand")
def expand_(ev: Evaluator, value: Value, pattern: Value | None = None) -> Value:
    if pattern is None:
        result = expand(value)
    elif is_rule(pattern):
        raise Unsupported("with options")
    else:
        result = expand(value, lambda part: ev.call(Symbol("FreeQ"), part, pattern) is S.true)
    if result is not value and has_head(result, S.Plus) and type(value) is Expr and ev.floor <= value.stamp <= ev.clock:
        plain = not ev.has_upvalues and all(
            ev.table[head].attributes & A.PROTECTED and not ev.table[head].down and len(ev.table[head].builtins) == 1
            for head in (S.Plus, S.Times, S.Power)
        )
        if plain:
            # The terms are products of evaluated factors, already in normal form.
            for term in (*result.args, result):
                if type(term) is Expr:
                    term.stamp = ev.clock
    return result
