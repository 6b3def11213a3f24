"""Arithmetic on plain numbers."""

from __future__ import annotations

from fractions import Fraction
from functools import lru_cache
from math import gcd, isfinite, isqrt, lcm
from typing import Any, TypeGuard

from frcore.wolfram.expr import Complex, Number, Real
from frcore.wolfram.limits import check_bits

NUMBER_TYPES = frozenset({int, Fraction, float, Complex})
HALF = Fraction(1, 2)
IMAGINARY_UNIT = Complex(0, 1)


def is_number(value: object) -> TypeGuard[Number]:
    return type(value) in NUMBER_TYPES


def is_real_number(value: object) -> TypeGuard[Real]:
    return type(value) is int or type(value) is Fraction or type(value) is float


def is_rational(value: object) -> TypeGuard[int | Fraction]:
    return type(value) is int or type(value) is Fraction


def is_inexact(value: object) -> bool:
    return type(value) is float or (type(value) is Complex and type(value.re) is float)


def is_integer(value: object, expected: int) -> bool:
    return type(value) is int and value == expected


def reduced(value: Real) -> Real:
    return value.numerator if type(value) is Fraction and value.denominator == 1 else value


def ratio(numerator: int, denominator: int) -> int | Fraction:
    return Fraction(numerator, denominator) if numerator % denominator else numerator // denominator


def make_complex(re: Real, im: Real) -> Number:
    if im:
        return Complex(reduced(re), reduced(im))
    return float(re) if type(im) is float else reduced(re)


def from_python(value: complex) -> Number:
    if not (isfinite(value.real) and isfinite(value.imag)):
        raise OverflowError
    return make_complex(float(value.real), float(value.imag))


def magnitude(value: Real) -> Real:
    return -value if value < 0 else value


def parts(value: Number) -> tuple[Real, Real]:
    return (value.re, value.im) if type(value) is Complex else (value, 0)


def add(a: Number, b: Number) -> Number:
    if type(a) is Complex or type(b) is Complex:
        (p, q), (r, s) = parts(a), parts(b)
        return make_complex(p + r, q + s)
    total: Any = a + b
    return total.numerator if type(total) is Fraction and total.denominator == 1 else total


def multiply(a: Number, b: Number) -> Number:
    if type(a) is int and a == 1:
        return b
    if type(b) is int and b == 1:
        return a
    if type(a) is Complex:
        if type(b) is not Complex:
            return make_complex(a.re and a.re * b, a.im * b)
        if not a.re and not b.re:
            return reduced(-a.im * b.im)
        return make_complex(a.re * b.re - a.im * b.im, a.re * b.im + a.im * b.re)
    if type(b) is Complex:
        return make_complex(b.re and a * b.re, a * b.im)
    product: Any = a * b
    return product.numerator if type(product) is Fraction and product.denominator == 1 else product


def invert(value: Number) -> Number:
    if type(value) is Complex:
        return multiply(Complex(value.re, -value.im), invert(value.re * value.re + value.im * value.im))
    return 1 / value if type(value) is float else reduced(1 / Fraction(value))


def bit_size(value: Number) -> int:
    if type(value) is Complex:
        return max(bit_size(value.re), bit_size(value.im))
    if isinstance(value, float):
        if not isfinite(value):
            raise OverflowError
        return 0
    return max(value.numerator.bit_length(), value.denominator.bit_length())


def checked(value: Number) -> Number:
    """The same number, if it is within the limits."""
    bits = value.bit_length() if type(value) is int else bit_size(value)
    if bits > 64:
        check_bits(bits)
    return value


def integer_power(base: Number, exponent: int) -> Number:
    if exponent < 0:
        base, exponent = invert(base), -exponent
    if type(base) is not Complex:
        check_bits((bit_size(base) - 1) * exponent)
        return checked(reduced(base**exponent))
    result: Number = 1
    while exponent:
        if exponent & 1:
            result = checked(multiply(result, base))
        exponent >>= 1
        if exponent:
            base = checked(multiply(base, base))
    return result


def content(value: Number) -> Fraction:
    """The largest rational that divides both parts of an exact number."""
    re, im = (Fraction(part) for part in parts(value))
    return Fraction(gcd(re.numerator, im.numerator), lcm(re.denominator, im.denominator))


@lru_cache(maxsize=4096)
def factorize(number: int) -> tuple[tuple[int, int], ...]:
    """Factors and their powers. The last may be composite if it has no factor below 2^16."""
    found = []
    prime = 2
    while prime * prime <= number and prime < 65536:
        count = 0
        while number % prime == 0:
            number //= prime
            count += 1
        if count:
            found.append((prime, count))
        prime += 1 if prime == 2 else 2
    if number > 1:
        count = 1
        while (root := isqrt(number)) ** 2 == number:
            number, count = root, count * 2
        found.append((number, count))
    return tuple(found)
