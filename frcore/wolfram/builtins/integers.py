"""Rounding, remainders, extremes, steps and integer functions."""

from __future__ import annotations

import math
from collections.abc import Callable, Iterable, Iterator
from fractions import Fraction
from typing import Any

from frcore.wolfram import symbols as S
from frcore.wolfram.approximate import approximate, real_value
from frcore.wolfram.arithmetic import divide, negate, plus, power, subtract, times
from frcore.wolfram.builtins.logic import compare
from frcore.wolfram.builtins.registry import builtin
from frcore.wolfram.builtins.support import elements, integer, values_of
from frcore.wolfram.evaluator import Evaluator
from frcore.wolfram.expr import PATTERN, Complex, Expr, Symbol, Value, boolean, has_head, head_of, list_of
from frcore.wolfram.limits import check_bits, check_length
from frcore.wolfram.numbers import (
    HALF,
    add,
    factorize,
    is_number,
    is_rational,
    is_real_number,
    make_complex,
    parts,
    ratio,
    reduced,
)
from frcore.wolfram.order import sort_key
from frcore.wolfram.signals import Complaint, Unsupported

_NUMERIC = "Listable NumericFunction"


def _rounded(value: Value, method: Callable[[Any], int]) -> Value | None:
    if is_number(value):
        return make_complex(*map(method, parts(value)))
    number = real_value(value)
    if number is None:
        return None
    if method(number * (1 - 1e-13)) != method(number * (1 + 1e-13)):
        nearest = ratio(round(2 * number), 2)
        if compare(value, nearest) != 0:
            raise Unsupported("so close to a step, at machine precision")
        return method(nearest)
    return method(number)


def _rounding(name: str, method: Callable[[Any], int]) -> None:
    def apply(ev: Evaluator, value: Value, unit: Value = 1) -> Value | None:
        found = _rounded(divide(value, unit), method)
        return None if found is None else times((found, unit))

    builtin(name, _NUMERIC)(apply)


_rounding("Floor", math.floor)
_rounding("Ceiling", math.ceil)
_rounding("Round", round)
_rounding("IntegerPart", math.trunc)


@builtin("FractionalPart", _NUMERIC)
def fractional_part(ev: Evaluator, value: Value) -> Value | None:
    whole = _rounded(value, math.trunc)
    return None if whole is None else subtract(value, whole)


@builtin("Quotient", _NUMERIC)
def quotient(ev: Evaluator, a: Value, b: Value, offset: Value = 0) -> Value | None:
    if b == 0:
        raise Complaint("division by zero")
    if approximate(a) is None or approximate(b) is None:
        return None
    return _rounded(divide(subtract(a, offset), b), math.floor)


@builtin("Mod", _NUMERIC)
def mod(ev: Evaluator, a: Value, b: Value, offset: Value = 0) -> Value | None:
    whole = quotient(ev, a, b, offset)
    return None if whole is None else subtract(a, times((whole, b)))


@builtin("Divisible", "Listable")
def divisible(ev: Evaluator, a: Value, b: Value) -> Value | None:
    return boolean(a % b == 0) if is_rational(a) and is_rational(b) and b else None


def _flat(values: Iterable[Value]) -> Iterator[Value]:
    for value in values:
        yield from _flat(values_of(value)) if head_of(value) in (S.List, S.Association) else (value,)


@builtin("Max Min", "Flat Orderless OneIdentity NumericFunction", whole=True)
def extreme(ev: Evaluator, expr: Expr) -> Value | None:
    if expr.mask & PATTERN:
        return None
    ev.spend(expr.size)
    sign = 1 if expr.head is Symbol("Max") else -1
    best = worst = times((-sign, S.Infinity))
    unknown: dict[Value, None] = {}
    for value in _flat(expr.args):
        order = compare(value, best)
        if order is None:
            unknown[value] = None
        elif order == sign:
            best = value
    if not unknown or best == negate(worst):
        return best
    args = [*unknown] if best is worst else [best, *unknown]
    return args[0] if len(args) == 1 else expr.with_args(sorted(args, key=sort_key))


builtin("MinMax")(lambda ev, value: S.List(Symbol("Min")(value), Symbol("Max")(value)))


@builtin("Clip", "NumericFunction")
def clip(ev: Evaluator, value: Value, bounds: Value | None = None) -> Value | None:
    if has_head(value, S.List):
        return list_of(Symbol("Clip")(item, bounds or S.List(-1, 1)) for item in value.args)
    low, high = (-1, 1) if bounds is None else elements(bounds)
    below, above = compare(value, low), compare(value, high)
    return None if below is None or above is None else low if below < 0 else high if above > 0 else value


@builtin("UnitStep", "Listable Orderless NumericFunction")
def unit_step(ev: Evaluator, *values: Value) -> Value | None:
    signs = [compare(value, 0) for value in values]
    return 0 if -1 in signs else None if None in signs else 1


@builtin("HeavisideTheta", "Listable Orderless")
def heaviside_theta(ev: Evaluator, *values: Value) -> Value | None:
    signs = [compare(value, 0) for value in values]
    return 0 if -1 in signs else None if None in signs or 0 in signs else 1


@builtin("Piecewise", "HoldAll")
def piecewise(ev: Evaluator, pieces: Value, default: Value = 0) -> Value:
    open_pieces: list[Value] = []
    for piece in elements(pieces if has_head(pieces, S.List) else ev.evaluate(pieces)):
        value, test = elements(piece)
        test = ev.evaluate(test)
        if test is S.true:
            default = value
            break
        if test is not S.false:
            open_pieces.append(S.List(ev.evaluate(value), test))
    return Symbol("Piecewise")(list_of(open_pieces), ev.evaluate(default)) if open_pieces else default


def _factorial(n: int) -> int:
    check_bits(n * max(n.bit_length() - 2, 0))
    return math.factorial(n)


@builtin("Gamma", _NUMERIC, whole=True)
def gamma(ev: Evaluator, expr: Expr) -> Value | None:
    if len(expr.args) != 1:
        if all(map(is_number, expr.args)):
            raise Unsupported("with several arguments")
        return None
    value = expr.args[0]
    if is_real_number(value) and value <= 0 and value == int(value):
        return S.ComplexInfinity
    if type(value) is int:
        return _factorial(value - 1)
    if type(value) is Fraction and value.denominator == 2:
        n = abs(math.floor(value))
        scale = Fraction(_factorial(2 * n), 4**n * _factorial(n))
        return times((reduced(scale if value > 0 else (-1) ** n / scale), power(S.Pi, HALF)))
    return math.gamma(value) if isinstance(value, float) else None


@builtin("Factorial", _NUMERIC)
def factorial(ev: Evaluator, value: Value) -> Value | None:
    return gamma(ev, Symbol("Gamma")(add(value, 1))) if is_number(value) else None


@builtin("Factorial2", _NUMERIC)
def double_factorial(ev: Evaluator, value: Value) -> Value | None:
    if not is_number(value):
        return None
    if type(value) is not int or value < -1:
        raise Unsupported
    check_bits(value * value.bit_length() // 2)
    return math.prod(range(value, 0, -2))


@builtin("Binomial", _NUMERIC)
def binomial(ev: Evaluator, n: Value, k: Value) -> Value | None:
    if type(n) is int and type(k) is int and n >= 0:
        check_bits(min(k, n - k) * n.bit_length() // 4)
        return math.comb(n, k) if k >= 0 else 0
    if type(k) is int and k >= 0 and (is_number(n) or k < 6):
        return times([ratio(1, _factorial(k)), *[subtract(n, j) for j in range(k)]])
    if is_number(n) and is_number(k):
        raise Unsupported
    return None


@builtin("GCD LCM", "Flat Orderless OneIdentity Listable", whole=True)
def common(ev: Evaluator, expr: Expr) -> Value | None:
    numbers = [Fraction(arg) for arg in expr.args if is_rational(arg)]
    if len(numbers) < len(expr.args):
        return None
    above, below = (math.gcd, math.lcm) if expr.head is Symbol("GCD") else (math.lcm, math.gcd)
    top, bottom = above(), below()
    for number in numbers:
        top, bottom = above(top, number.numerator), below(bottom, number.denominator)
        check_bits(max(top, bottom).bit_length())
    return ratio(top, bottom or 1)


def _primes(value: Value) -> tuple[tuple[int, int], ...]:
    found = factorize(abs(value)) if type(value) is int else ()
    if type(value) is not int or (found and found[-1][0] >= 1 << 32):
        raise Unsupported("except on integers whose prime factors are below 2^32")
    return found


builtin("PrimeQ", "Listable")(lambda ev, n: boolean(type(n) is int and _primes(n) == ((abs(n), 1),)))


@builtin("FactorInteger", "Listable")
def factor_integer(ev: Evaluator, value: Value) -> Value:
    pairs = _primes(value)
    n = integer(value, -(1 << 4096))
    return list_of(map(list_of, [(-1, 1)] * (n < -1) + list(pairs or [(n, 1)])))


@builtin("Divisors", "Listable")
def divisors(ev: Evaluator, value: Value) -> Value:
    found = [1]
    for prime, count in _primes(value):
        check_length(len(found) * (count + 1))
        found = [d * prime**k for d in found for k in range(count + 1)]
    return list_of(sorted(found))


@builtin("IntegerDigits", "Listable")
def integer_digits(ev: Evaluator, value: Value, base: Value = 10, width: Value | None = None) -> Value | None:
    if type(value) is not int:
        return None
    check_length(integer(width or 0, 0))
    rest = abs(value)
    digits: list[int] = []
    while (rest or not digits) if width is None else len(digits) < integer(width):
        rest, digit = divmod(rest, integer(base, 2))
        digits.append(digit)
    return list_of(reversed(digits))


@builtin("FromDigits")
def from_digits(ev: Evaluator, digits: Value, base: Value = 10) -> Value:
    total: Value = 0
    for digit in [int(c, 36) for c in digits] if isinstance(digits, str) else elements(digits):
        total = plus((times((total, base)), digit))
    return total


@builtin("Rationalize")
def rationalize(ev: Evaluator, value: Value, tolerance: Value | None = None) -> Value:
    if tolerance is not None and not is_rational(value) and (number := real_value(value)) is not None:
        value = number
    if type(value) is Expr:
        return value.with_args(rationalize(ev, arg, tolerance) for arg in value.args)
    if type(value) is Complex:
        return S.Complex(rationalize(ev, value.re, tolerance), rationalize(ev, value.im, tolerance))
    if not isinstance(value, float):
        return value
    allowed = max(abs(value) * 2.0**-52, 0 if tolerance is None else real_value(tolerance) or 0)
    exact = rest = Fraction(value)
    p, q, before_p, before_q = 1, 0, 0, 1
    while True:
        whole = math.floor(rest)
        p, q, before_p, before_q = whole * p + before_p, whole * q + before_q, p, q
        error = abs(Fraction(p, q) - exact)
        if error <= allowed:
            return ratio(p, q) if tolerance is not None or error * q * q < 1e-4 else value
        rest = 1 / (rest - whole)
