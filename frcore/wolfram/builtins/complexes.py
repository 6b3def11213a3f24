"""Conjugates, real and imaginary parts, moduli and signs."""

from __future__ import annotations

from frcore.wolfram import symbols as S
from frcore.wolfram.approximate import CONSTANTS, FUNCTIONS, approximate, real_value
from frcore.wolfram.arithmetic import base_and_exponent, negate, power, split_coefficient, times
from frcore.wolfram.builtins.registry import builtin
from frcore.wolfram.evaluator import Evaluator
from frcore.wolfram.expansion import expand
from frcore.wolfram.expr import Complex, Expr, Symbol, Value, has_head, is_call
from frcore.wolfram.numbers import (
    HALF,
    IMAGINARY_UNIT,
    is_inexact,
    is_integer,
    is_number,
    is_real_number,
    parts,
    reduced,
)

# These take real values all along the real axis.
_ANALYTIC_NAMES = "Sin Cos Tan Cot Sec Csc Sinh Cosh Tanh Coth Sech Csch ArcTan ArcCot ArcSinh Sign Gamma"
_ANALYTIC = frozenset(map(Symbol, _ANALYTIC_NAMES.split()))
_ALWAYS_REAL = frozenset(
    map(Symbol, ["Re", "Im", "Abs", "Arg", "KroneckerDelta", "UnitStep", "HeavisideTheta", "Boole"])
)
_NUMERIC = "Listable NumericFunction"


def is_real(ev: Evaluator, value: Value) -> bool:
    """Whether a value is certainly real. The root of a real quantity need not be."""
    if type(value) is Symbol:
        return value in CONSTANTS or ev.is_real(value)
    if type(value) is not Expr:
        return is_real_number(value)
    head, args = value.head, value.args
    if head is S.Plus or head is S.Times or head in _ANALYTIC:
        return all(is_real(ev, arg) for arg in args)
    if is_call(value, S.Power, 2):
        base, exponent = args
        if type(exponent) is int:
            return is_real(ev, base)
        return ((real_value(base) or 0) > 0 or has_head(base, S.Abs)) and is_real(ev, exponent)
    if head in _ALWAYS_REAL:
        return True
    return real_value(value) is not None if head in FUNCTIONS else ev.is_real(value)


@builtin("Conjugate", _NUMERIC)
def conjugate(ev: Evaluator, value: Value) -> Value | None:
    if is_number(value):
        return Complex(value.re, -value.im) if type(value) is Complex else value
    if type(value) is not Expr:
        return value if is_real(ev, value) else None
    head, args = value.head, value.args
    if is_call(value, S.Conjugate, 1):
        return args[0]
    if is_call(value, S.Power, 2) and type(args[1]) is not int and (real_value(args[0]) or 0) < 0:
        # On the branch cut, the conjugate turns the other way.
        turn = S.Power(-1, S.Times(-1, S.Conjugate(args[1])))
        return S.Times(turn, S.Power(negate(args[0]), S.Conjugate(args[1])))
    if head is S.Plus or head is S.Times or head is S.Power or head in _ANALYTIC:
        return value.with_args([arg if is_real_number(arg) else Expr(S.Conjugate, (arg,), value.pos) for arg in args])
    return value if is_real(ev, value) else None


def _part(ev: Evaluator, value: Value, imaginary: bool) -> Value | None:
    if is_number(value):
        return parts(value)[imaginary]
    head = S.Im if imaginary else S.Re
    if has_head(value, S.Plus):
        return value.with_args(map(head, value.args))
    if is_call(value, S.Conjugate, 1):
        return S.Times(-1 if imaginary else 1, head(value.args[0]))
    coefficient, factors = split_coefficient(value)
    real: list[Value] = []
    rest: list[Value] = []
    for factor in factors:
        (real if is_real(ev, factor) else rest).append(factor)
    if not real and is_integer(coefficient, 1):
        if approximate(value) is None:
            return None
        if (opened := _opened(value)) is not None:
            return head(opened)
        return None
    a, b = parts(coefficient)
    inner = times(rest)
    re, im = S.Re(inner), S.Im(inner)
    mixed = S.Plus(S.Times(a, im), S.Times(b, re)) if imaginary else S.Plus(S.Times(a, re), S.Times(-b, im))
    return S.Times(*real, mixed)


def _opened(value: Value) -> Value | None:
    """A complex constant written as a sum, where that is easy."""
    base, exponent = base_and_exponent(value)
    angle = (
        times((exponent, S.Pi)) if is_integer(base, -1) else times((Complex(0, -1), exponent)) if base is S.E else None
    )
    if angle is not None and real_value(angle) is not None:
        return S.Plus(S.Cos(angle), S.Times(IMAGINARY_UNIT, S.Sin(angle)))
    expanded = expand(value)
    return None if expanded is value else expanded


@builtin("Re", _NUMERIC)
def real_part(ev: Evaluator, value: Value) -> Value | None:
    return _part(ev, value, False)


@builtin("Im", _NUMERIC)
def imaginary_part(ev: Evaluator, value: Value) -> Value | None:
    return _part(ev, value, True)


@builtin("ReIm", "Listable")
def re_im(ev: Evaluator, value: Value) -> Value:
    return S.List(S.Re(value), S.Im(value))


def _sign(value: Value) -> int | None:
    if is_real_number(value):
        return (value > 0) - (value < 0)
    from frcore.wolfram.builtins.logic import compare

    return compare(value, 0)


@builtin("Abs", _NUMERIC)
def absolute(ev: Evaluator, value: Value) -> Value | None:
    if type(value) is Complex:
        return abs(complex(value)) if is_inexact(value) else power(reduced(value.re**2 + value.im**2), HALF)
    if (sign := _sign(value)) is not None:
        return negate(value) if sign < 0 else value
    if is_call(value, S.Abs, 1) or is_call(value, S.Conjugate, 1):
        return S.Abs(value.args[0])
    if has_head(value, S.Times):
        known = [factor for factor in value.args if approximate(factor) is not None]
        rest = [factor for factor in value.args if approximate(factor) is None]
        return S.Times(*map(S.Abs, known), S.Abs(times(rest))) if known else None
    base, exponent = base_and_exponent(value)
    if base is not value and is_real_number(exponent):
        return S.Power(S.Abs(base), exponent)
    if base is not value and (real_value(base) or 0) > 0:
        return S.Power(base, S.Re(exponent))
    if has_head(value, S.Plus) and approximate(value) is not None and real_value(value) is None:
        return S.Power(S.Plus(S.Power(S.Re(value), 2), S.Power(S.Im(value), 2)), HALF)
    return None


@builtin("Sign", _NUMERIC)
def sign_(ev: Evaluator, value: Value) -> Value | None:
    if (sign := _sign(value)) is not None:
        return sign
    if type(value) is Complex:
        return S.Times(value, S.Power(S.Abs(value), -1))
    coefficient, factors = split_coefficient(value)
    return None if is_integer(coefficient, 1) else S.Times(Symbol("Sign")(coefficient), Symbol("Sign")(times(factors)))


@builtin("Arg", _NUMERIC)
def argument(ev: Evaluator, value: Value) -> Value | None:
    if (sign := _sign(value)) is not None:
        return S.Pi if sign < 0 else 0
    return None if approximate(value) is None else Symbol("ArcTan")(S.Re(value), S.Im(value))
