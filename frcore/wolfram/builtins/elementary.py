"""Trigonometric and hyperbolic functions, logarithms, and N."""

from __future__ import annotations

from fractions import Fraction
from functools import cache

from frcore.wolfram import attributes as A
from frcore.wolfram import symbols as S
from frcore.wolfram.approximate import approximate, real_value
from frcore.wolfram.arithmetic import (
    base_and_exponent,
    divide,
    looks_negative,
    negate,
    plus,
    power,
    split_coefficient,
    subtract,
    times,
)
from frcore.wolfram.builtins.registry import builtin
from frcore.wolfram.builtins.support import symbol, values_of, with_values
from frcore.wolfram.evaluator import Evaluator
from frcore.wolfram.expr import INEXACT, Complex, Expr, Symbol, Value, has_head, is_call, leaf_count, same
from frcore.wolfram.numbers import (
    HALF,
    IMAGINARY_UNIT,
    from_python,
    invert,
    is_inexact,
    is_integer,
    is_number,
    is_rational,
    magnitude,
    make_complex,
    parts,
    reduced,
)
from frcore.wolfram.printer import brief
from frcore.wolfram.signals import Complaint

_NUMERIC = "Listable NumericFunction"
_ODD_NAMES = "Sin Tan Cot Csc Sinh Tanh Coth Csch ArcSin ArcTan ArcCot ArcCsc ArcSinh ArcTanh ArcCoth"
_ODD = frozenset(_ODD_NAMES.split())
_EVEN = frozenset({"Cos", "Sec", "Cosh", "Sech"})
# Each function as Sin^a Cos^b.
_POWERS = {"Sin": (1, 0), "Cos": (0, 1), "Tan": (1, -1), "Cot": (-1, 1), "Sec": (0, -1), "Csc": (-1, 0)}
_NAMED = {powers: name for name, powers in _POWERS.items()}
_AT_ZERO: dict[str, Value] = {
    "Sinh": 0,
    "Cosh": 1,
    "Tanh": 0,
    "Sech": 1,
    "Coth": S.ComplexInfinity,
    "Csch": S.ComplexInfinity,
    "ArcSinh": 0,
    "ArcTanh": 0,
}
_ARC_TAN = Symbol("ArcTan")


@cache
def _sines() -> dict[Fraction, Value]:
    """Sin[r Pi] for r from 0 to 1/2."""
    two, three, five = (power(n, HALF) for n in (2, 3, 5))
    return {
        Fraction(0): 0,
        Fraction(1, 12): divide(plus((-1, three)), times((2, two))),
        Fraction(1, 10): divide(plus((-1, five)), 4),
        Fraction(1, 6): HALF,
        Fraction(1, 4): divide(1, two),
        Fraction(3, 10): divide(plus((1, five)), 4),
        Fraction(1, 3): divide(three, 2),
        Fraction(5, 12): divide(plus((1, three)), times((2, two))),
        HALF: 1,
    }


def _sine(turn: Fraction) -> Value | None:
    turn %= 2
    found = _sines().get(min(turn % 1, 1 - turn % 1))
    return found if found is None or turn <= 1 else negate(found)


def _exact(name: str, turn: Fraction) -> Value | None:
    factors = []
    for exponent, value in zip(_POWERS[name], (_sine(turn), _sine(turn + HALF)), strict=True):
        if exponent:
            if value is None:
                return None
            factors.append(power(value, exponent))
    return times(factors)


def _pi_multiple(value: Value) -> Fraction | None:
    coefficient, factors = split_coefficient(value)
    if not is_rational(coefficient):
        return None
    if factors == (Symbol("Degree"),):
        return Fraction(coefficient, 180)
    return Fraction(coefficient) if factors == (S.Pi,) or not coefficient else None


def _numerically(head: Value, *args: Value) -> Value | None:
    if not any(map(is_inexact, args)):
        return None
    found = approximate(Expr(head, args))
    if found is None and all(map(is_number, args)):
        raise Complaint(f"it has no finite value at {brief(args[0])}")
    return None if found is None else from_python(found)


def _circular(name: str, value: Value) -> Value | None:
    if (turn := _pi_multiple(value)) is not None:
        return _exact(name, turn)
    a, b = _POWERS[name]
    for term in value.args if has_head(value, S.Plus) else ():
        turn = _pi_multiple(term)
        if turn is not None and turn.denominator <= 2:
            sign = 1
            for _ in range(int(2 * turn) % 4):
                sign, a, b = -sign if b else sign, b, a
            return S.Times(sign, Symbol(_NAMED[a, b])(subtract(value, term)))
    if type(value) is Expr and len(value.args) == 1 and type(value.head) is Symbol:
        x, inverse = value.args[0], value.head.name
        if inverse == "Arc" + name:
            return x
        if inverse in ("ArcSin", "ArcCos"):
            other = power(subtract(1, power(x, 2)), HALF)
            sine, cosine = (x, other) if inverse == "ArcSin" else (other, x)
        elif inverse == "ArcTan":
            cosine = power(plus((1, power(x, 2))), -HALF)
            sine = times((x, cosine))
        else:
            return None
        return times([power(part, exponent) for part, exponent in ((sine, a), (cosine, b)) if exponent])
    return None


def _inverse_circular(name: str, value: Value) -> Value | None:
    if value is S.Infinity and name in ("Tan", "Cot"):
        return times((HALF, S.Pi)) if name == "Tan" else 0
    if real_value(value) is None:
        return None
    turns = [*_sines(), *[1 - turn for turn in _sines() if name in ("Cos", "Sec")]]
    return next((times((reduced(turn), S.Pi)) for turn in turns if same(_exact(name, turn), value)), None)


@builtin(
    "Sin Cos Tan Cot Sec Csc Sinh Cosh Tanh Coth Sech Csch ArcSin ArcCos ArcTan ArcCot ArcSec ArcCsc "
    "ArcSinh ArcCosh ArcTanh ArcCoth",
    _NUMERIC,
    whole=True,
)
def trigonometric(ev: Evaluator, expr: Expr) -> Value | None:
    head = symbol(expr.head)
    name = head.name
    if len(expr.args) != 1:
        if head is _ARC_TAN and len(expr.args) == 2:
            return _angle(*expr.args)
        raise Complaint("it takes one argument")
    value = expr.args[0]
    if (found := _numerically(head, value)) is not None:
        return found
    if name in _POWERS:
        found = _circular(name, value)
    elif name[3:] in _POWERS:
        found = _inverse_circular(name[3:], value)
    elif is_integer(value, 0):
        found = _AT_ZERO.get(name)
    elif name == "ArcCosh" and is_integer(value, 1):
        found = 0
    elif is_call(value, Symbol("Arc" + name), 1):
        found = value.args[0]
    if found is None and (name in _ODD or name in _EVEN) and looks_negative(value):
        return S.Times(-1 if name in _ODD else 1, head(negate(value)))
    return found


def _angle(x: Value, y: Value) -> Value | None:
    if (found := _numerically(_ARC_TAN, x, y)) is not None:
        return found
    a, b = real_value(x), real_value(y)
    if a is None or b is None:
        return None
    if not a:
        if not b:
            raise Complaint("the origin has no angle")
        return times((HALF if b > 0 else -HALF, S.Pi))
    return S.Plus(_ARC_TAN(divide(y, x)), S.Times(0 if a > 0 else 1 if b >= 0 else -1, S.Pi))


@builtin("Log", _NUMERIC)
def log(ev: Evaluator, value: Value, second: Value | None = None) -> Value | None:
    if second is not None:
        if is_rational(value) and is_rational(second) and value > 0 and value != 1 and second > 0:
            guess = real_value(divide(S.Log(second), S.Log(value)))
            if guess is not None and same(power(value, round(guess)), second):
                return round(guess)
        return S.Times(S.Log(second), S.Power(S.Log(value), -1))
    if is_integer(value, 0):
        return S.Times(-1, S.Infinity)
    if (found := _numerically(S.Log, value)) is not None:
        return found
    base, exponent = base_and_exponent(value)
    if base is S.E and real_value(exponent) is not None:
        return exponent
    if is_rational(value):
        if value < 0:
            return S.Plus(S.Times(IMAGINARY_UNIT, S.Pi), S.Log(-value))
        return 0 if value == 1 else S.Times(-1, S.Log(invert(value))) if value < 1 else None
    if is_rational(base) and base > 0 and is_rational(exponent):
        return S.Times(exponent, S.Log(base))
    if type(value) is Complex and not value.re:
        return S.Plus(S.Times(Complex(0, HALF if value.im > 0 else -HALF), S.Pi), S.Log(magnitude(value.im)))
    return value if value is S.Infinity else None


builtin("Log10", _NUMERIC)(lambda ev, value: S.Log(10, value))
builtin("Log2", _NUMERIC)(lambda ev, value: S.Log(2, value))


@builtin("N")
def numerical(ev: Evaluator, value: Value, digits: Value = 16) -> Value:
    if type(digits) is int and digits > 17:
        ev.warn(f"N gives machine precision here, not {digits} digits")
    ev.spend(leaf_count(value) // 4)
    return _floats(ev, value)


def _floats(ev: Evaluator, value: Value) -> Value:
    if type(value) is not Expr:
        if is_rational(value):
            return float(value)
        found = approximate(value)
        return value if found is None else from_python(found)
    if (found := approximate(value)) is not None:
        return from_python(found)
    attributes = ev.lookup(value.head).attributes if type(value.head) is Symbol else 0
    if value.head is S.Association:
        return with_values(value, [_floats(ev, item) for item in values_of(value)])
    if value.head is S.Slot or value.head is S.SeriesData:
        return value
    if (
        value.head is S.Part
        or value.head is Symbol("Subscript")
        or (is_call(value, S.Power, 2) and is_rational(value.args[1]))
    ):
        attributes = A.N_HOLD_REST
    return value.with_args(
        arg if attributes & (A.N_HOLD_REST if n else A.N_HOLD_FIRST) else _floats(ev, arg)
        for n, arg in enumerate(value.args)
    )


@builtin("Chop")
def chop(ev: Evaluator, value: Value, tolerance: Value = 1e-10) -> Value:
    least = real_value(tolerance)
    if least is None:
        raise Complaint("the tolerance is not a real number")
    if is_number(value) and is_inexact(value):
        return make_complex(*[0 if magnitude(part) < least else part for part in parts(value)])
    if type(value) is Expr and value.mask & INEXACT:
        return value.with_args(chop(ev, arg, tolerance) for arg in value.args)
    return value
