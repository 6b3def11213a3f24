"""Sums, products and powers of evaluated values, in the language's normal form."""

from __future__ import annotations

from collections.abc import Iterable
from fractions import Fraction
from functools import lru_cache
from typing import Any

from frcore.errors import Location
from frcore.wolfram import symbols as S
from frcore.wolfram.approximate import CONSTANTS, approximate, raise_to, real_value
from frcore.wolfram.expr import INFINITE, Complex, Expr, Number, Symbol, Value, has_head, is_call, mask_of, operands
from frcore.wolfram.numbers import (
    HALF,
    IMAGINARY_UNIT,
    NUMBER_TYPES,
    add,
    checked,
    content,
    factorize,
    from_python,
    integer_power,
    is_inexact,
    is_integer,
    is_number,
    is_rational,
    is_real_number,
    magnitude,
    multiply,
    ratio,
    reduced,
)
from frcore.wolfram.order import monomial_key, sort_key
from frcore.wolfram.symbols import Plus, Power, Times

_UNBOUNDED = (S.Infinity, S.ComplexInfinity, S.Indeterminate)


def plus(terms: Iterable[Value], pos: Location | None = None) -> Value:
    constant: Number = 0
    groups: dict[str, Value] = {}
    repeats: dict[str, list[Value]] = {}
    for given in terms:
        for term in given.args if type(given) is Expr and given.head is Plus else (given,):
            if type(term) is Expr:
                key = term.key or monomial_key(term)
                if "\x10" in key:
                    key = _surd_key(term, key)
            elif type(term) is Symbol:
                key = term.key
            elif isinstance(term, str):
                key = monomial_key(term)
            else:
                constant = add(constant, term)
                continue
            if key not in groups:
                groups[key] = term
            elif key in repeats:
                repeats[key].append(term)
            else:
                repeats[key] = [groups[key], term]
    unsettled: list[Value] = []
    for key, alike in repeats.items():
        total = _add_alike(alike)
        if is_number(total):
            constant = add(constant, total)
            del groups[key]
        elif has_head(total, Plus) or ("\x10" in key and _surd_key(total, monomial_key(total)) != key):
            unsettled.append(total)
            del groups[key]
        else:
            groups[key] = total
    if unsettled:
        return plus([constant, *groups.values(), *unsettled], pos)
    args = [groups[key] for key in sorted(groups)]
    if type(constant) is not int or constant:
        if is_inexact(constant):
            constant, args = _absorb(constant, args, add)
        args.insert(0, checked(constant))
    if len(args) < 2:
        return args[0] if args else 0
    result = Expr(Plus, tuple(args), pos)
    return _unbounded_sum(result) if result.mask & INFINITE else result


def split_coefficient(term: Value) -> tuple[Number, tuple[Value, ...]]:
    """The number in front of a term, and its other factors."""
    factors = term.args if type(term) is Expr and term.head is Times else (term,)
    first: Any = factors[0] if factors else None
    return (first, factors[1:]) if type(first) in NUMBER_TYPES else (1, factors)


def is_surd(value: Value) -> bool:
    return (
        is_call(value, Power, 2)
        and is_rational(value.args[0])
        and type(value.args[1]) is Fraction
        and value.args[1].denominator == 2
    )


@lru_cache(maxsize=1024)
def rationalised(root: Expr) -> tuple[Number, Expr]:
    """Sqrt[p/q] as Sqrt[p q]/q, under which Sqrt[2] and 1/Sqrt[2] are like terms."""
    base, exponent = root.args
    assert is_rational(base) and is_rational(exponent)
    divisor = base.denominator if exponent > 0 else base.numerator
    return ratio(1, divisor), Expr(Power, (base.numerator * base.denominator, HALF))


def _surd_key(term: Value, key: str) -> str:
    factors = split_coefficient(term)[1]
    first = factors[0] if factors else None
    if type(first) is Expr and is_surd(first):
        return key.removesuffix(monomial_key(first)) + monomial_key(rationalised(first)[1])
    return key


def _add_alike(terms: list[Value]) -> Value:
    first = terms[0]
    if mask_of(first) & INFINITE and any(f in _UNBOUNDED for f in operands(first, Times)):
        return first if first is not S.ComplexInfinity and all(t == first for t in terms) else S.Indeterminate
    total: Number = 0
    factors = split_coefficient(first)[1]
    surd = is_surd(factors[0])
    for term in terms:
        coefficient, rest = split_coefficient(term)
        if surd and type(rest[0]) is Expr:
            scale, root = rationalised(rest[0])
            coefficient, factors = multiply(coefficient, scale), (root, *rest[1:])
        total = add(total, coefficient)
    if total == 0:
        return total
    return times((total, *factors), first.pos if type(first) is Expr else None)


def _absorb(number: Number, items: list[Value], combine: Any) -> tuple[Number, list[Value]]:
    """A float swallows exact numerical quantities such as Pi and Sqrt[2]."""
    rest = []
    for item in items:
        found = approximate(item)
        if found is None:
            rest.append(item)
        else:
            number = combine(number, from_python(found))
    return number, rest


def _unbounded_sum(total: Expr) -> Value:
    infinite = [term for term in total.args if any(f in _UNBOUNDED for f in operands(term, Times))]
    if S.Indeterminate in infinite or (S.ComplexInfinity in infinite and len(infinite) > 1):
        return S.Indeterminate
    return infinite[0] if len(infinite) == 1 else total


def times(factors: Iterable[Value], pos: Location | None = None) -> Value:
    coefficient: Number = 1
    groups: dict[str, Value] = {}
    repeats: dict[str, list[Value]] = {}
    radicals: list[Expr] = []
    for given in factors:
        for factor in given.args if type(given) is Expr and given.head is Times else (given,):
            if type(factor) is Symbol:
                key = factor.key
            elif type(factor) is Expr:
                if factor.head is Power and len(factor.args) == 2:
                    base, exponent = factor.args
                    if type(base) is Symbol:
                        key = base.key
                    elif type(exponent) is Fraction and is_rational(base) and base > 0:
                        radicals.append(factor)
                        continue
                    elif type(base) is Expr and (base.head is Times or base.head is Power):
                        key = sort_key(base)
                    else:
                        key = monomial_key(base)
                else:
                    key = factor.key or monomial_key(factor)
            elif isinstance(factor, str):
                key = monomial_key(factor)
            else:
                coefficient = multiply(coefficient, factor)
                if type(coefficient) is not int or not -1000 < coefficient < 1000:
                    checked(coefficient)
                continue
            if key not in groups:
                groups[key] = factor
            elif key in repeats:
                repeats[key].append(factor)
            else:
                repeats[key] = [groups[key], factor]
    if repeats:
        for key, alike in repeats.items():
            pairs = [base_and_exponent(factor) for factor in alike]
            groups[key] = power(pairs[0][0], plus([exponent for _, exponent in pairs]))
        return times([coefficient, *groups.values(), *radicals], pos)
    args = list(groups.values())
    if type(coefficient) is not int or not coefficient:
        if type(coefficient) is not Fraction and coefficient == 0:
            return S.Indeterminate if any(arg in _UNBOUNDED for arg in args) else coefficient
        if is_inexact(coefficient):
            coefficient, args = _absorb(coefficient, [*args, *radicals], multiply)
            radicals = []
    if radicals:
        coefficient, merged = _merge_radicals(coefficient, tuple(radicals))
        args += merged
    if len(args) > 1:
        args.sort(key=monomial_key)
    elif not args:
        return coefficient
    if type(coefficient) is not int or coefficient != 1:
        if type(coefficient) is int and coefficient == -1 and len(args) == 1 and has_head(args[0], Plus):
            return plus([negate(term) for term in args[0].args], pos or args[0].pos)
        args.insert(0, coefficient)
    elif len(args) == 1:
        return args[0]
    result = Expr(Times, tuple(args), pos)
    return _unbounded_product(result) if result.mask & INFINITE else result


def _unbounded_product(product: Expr) -> Value:
    for absorbing in (S.Indeterminate, S.ComplexInfinity):
        if absorbing in product.args:
            return absorbing
    if S.Infinity not in product.args:
        return product
    sign, rest = 1, []
    for factor in product.args:
        number = real_value(factor)
        if number is None:
            rest.append(factor)
        elif number < 0:
            sign = -sign
    args = rest if sign > 0 else [-1, *rest]
    return args[0] if len(args) == 1 else product.with_args(args)


@lru_cache(maxsize=4096)
def _merge_radicals(coefficient: Number, radicals: tuple[Expr, ...]) -> tuple[Number, tuple[Value, ...]]:
    """Each prime keeps a power between -1 and 1 under the root, and equal powers share one root."""
    exponents: dict[int, Fraction] = {}
    for radical in radicals:
        base, exponent = radical.args
        assert is_rational(base) and type(exponent) is Fraction
        for number, sign in ((base.numerator, 1), (base.denominator, -1)):
            for prime, count in factorize(number):
                exponents[prime] = exponents.get(prime, 0) + sign * count * exponent
    scale = content(coefficient)
    roots: dict[Fraction, Fraction] = {}
    for prime, exponent in exponents.items():
        held = 0
        for number, sign in ((scale.numerator, 1), (scale.denominator, -1)):
            while number % prime == 0:
                number //= prime
                held += sign
        whole = int(exponent + held)
        coefficient = multiply(coefficient, integer_power(prime, whole - held))
        if rest := exponent + held - whole:
            roots[abs(rest)] = roots.get(abs(rest), 1) * (Fraction(prime) if rest > 0 else Fraction(1, prime))
    return coefficient, tuple(
        Expr(Power, (base.denominator, -exponent) if base.numerator == 1 else (reduced(base), exponent))
        for exponent, base in roots.items()
    )


def base_and_exponent(value: Value) -> tuple[Value, Value]:
    if type(value) is Expr and value.head is Power and len(value.args) == 2:
        return value.args[0], value.args[1]
    return value, 1


@lru_cache(maxsize=8192)
def _symbol_power(base: Symbol, exponent: int) -> Expr:
    """Shared, so that its key and its stamp are computed once."""
    return Expr(Power, (base, exponent))


def power(base: Value, exponent: Value, pos: Location | None = None) -> Value:
    if type(base) is Symbol and type(exponent) is int and exponent and not base.mask & INFINITE:
        return base if exponent == 1 else Expr(Power, (base, exponent), pos) if pos else _symbol_power(base, exponent)
    if (mask_of(base) | mask_of(exponent)) & INFINITE and (found := _unbounded_power(base, exponent)) is not None:
        return found
    if type(exponent) is int and exponent == 1:
        return base
    if is_number(exponent):
        if exponent == 0:
            return S.Indeterminate if base == 0 else 1 if type(exponent) is int else 1.0
        if is_number(base):
            return _number_power(base, exponent)
    elif is_integer(base, 1):
        return 1
    if is_inexact(base) or is_inexact(exponent):
        x, y = approximate(base), approximate(exponent)
        if x is not None and y is not None:
            return from_python(raise_to(x, y))
    if type(base) is Expr:
        if base.head is Power and len(base.args) == 2:
            inner, first = base.args
            if type(exponent) is int or (is_real_number(first) and (-1 < first < 1 or _is_positive(inner))):
                return power(inner, times((first, exponent)), pos)
        elif base.head is Times and base.args:
            if type(exponent) is int:
                return times([power(factor, exponent) for factor in base.args], pos)
            if is_real_number(exponent) and (found := _root_of_product(base, exponent)) is not None:
                return found
    elif base is S.E and (found := _exponential(exponent)) is not None:
        return found
    elif is_integer(base, 0) and (number := real_value(exponent)):
        return 0 if number > 0 else S.ComplexInfinity
    return Expr(Power, (base, exponent), pos)


def _is_positive(value: Value) -> bool:
    if is_call(value, Power, 2):
        return is_real_number(value.args[1]) and _is_positive(value.args[0])
    return value > 0 if is_real_number(value) else type(value) is Symbol and value in CONSTANTS


def _root_of_product(product: Expr, exponent: Value) -> Value | None:
    outside: list[Value] = []
    inside: list[Value] = []
    for factor in product.args:
        if is_real_number(factor) and factor < 0 and factor != -1:
            outside.append(-factor)
            inside.append(-1)
        else:
            (outside if _is_positive(factor) else inside).append(factor)
    if not outside:
        return None
    return times([power(factor, exponent) for factor in (*outside, times(inside))])


def _exponential(exponent: Value) -> Value | None:
    coefficient, factors = split_coefficient(exponent)
    if len(factors) != 1:
        return None
    if is_call(factors[0], S.Log, 1):
        return power(factors[0].args[0], coefficient)
    if factors[0] is S.Pi and type(coefficient) is Complex and coefficient.re == 0:
        quarter_turns = reduced(2 * coefficient.im)
        if type(quarter_turns) is int:
            return integer_power(IMAGINARY_UNIT, quarter_turns % 4)
    return None


def _number_power(base: Number, exponent: Number) -> Value:
    if base == 0:
        direction = exponent.re if type(exponent) is Complex else exponent
        return base if direction > 0 else S.ComplexInfinity if direction < 0 else S.Indeterminate
    if type(exponent) is int:
        return integer_power(base, exponent)
    if is_inexact(base) or is_inexact(exponent):
        x, y = (complex(n) if type(n) is Complex else float(n) for n in (base, exponent))
        return from_python(raise_to(x, y))
    if base == 1:
        return 1
    if type(exponent) is not Fraction:
        return Expr(Power, (base, exponent))
    if type(base) is Complex:
        if base.re:
            return Expr(Power, (base, exponent))
        turn = reduced(exponent / (2 if base.im > 0 else -2))
        return times((power(-1, turn), power(magnitude(base.im), exponent)))
    if base > 0:
        return times((Expr(Power, (base, exponent)),))
    if base != -1:
        return times((power(-1, exponent), power(-base, exponent)))
    whole, rest = divmod(exponent, 1)
    return times((-1 if whole % 2 else 1, IMAGINARY_UNIT if rest == HALF else Expr(Power, (-1, rest))))


def _unbounded_power(base: Value, exponent: Value) -> Value | None:
    if base is S.Indeterminate or exponent is S.Indeterminate or exponent is S.ComplexInfinity:
        return S.Indeterminate
    if base in _UNBOUNDED:
        number = real_value(exponent)
        return None if number is None else base if number > 0 else 0 if number < 0 else S.Indeterminate
    sign = 1 if exponent is S.Infinity else -1 if exponent == Times(-1, S.Infinity) else 0
    number = real_value(base)
    if not sign or number is None or number <= 0:
        return None
    return S.Indeterminate if number == 1 else S.Infinity if (number > 1) == (sign > 0) else 0


def negate(value: Value) -> Value:
    if type(value) is Expr and value.head is Times and len(value.args) > 2:
        # Only the coefficient changes, so the order of the factors and their key stand.
        coefficient, factors = split_coefficient(value)
        coefficient = multiply(-1, coefficient)
        result = Expr(Times, factors if is_integer(coefficient, 1) else (coefficient, *factors), value.pos)
        result.key = value.key
        return result
    return times((-1, value), value.pos if type(value) is Expr else None)


def subtract(a: Value, b: Value) -> Value:
    return plus((a, negate(b)))


def divide(a: Value, b: Value) -> Value:
    return times((a, power(b, -1)))


def looks_negative(value: Value) -> bool:
    """Whether a minus sign would be pulled out of the argument of an odd function."""
    if has_head(value, Plus) and value.args:
        value = value.args[0]
    coefficient = split_coefficient(value)[0]
    return (coefficient.re or coefficient.im) < 0 if type(coefficient) is Complex else coefficient < 0
