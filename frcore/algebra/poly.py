"""Exact sparse polynomials in a model's parameters.

The variables, or atoms, are formulas that do not expand: parameters, `I`, primes under a root, `cos(beta)`,
`1/(a + b)`. Exponents are rational. A polynomial is a plain dictionary, and is not changed once it is shared.
"""

from __future__ import annotations

from collections.abc import Callable, Iterable
from fractions import Fraction
from functools import lru_cache
from typing import Any, ClassVar

from frcore.algebra import formula as formulas
from frcore.algebra.budget import check_size
from frcore.algebra.formula import IMAGINARY_UNIT, Formula, number
from frcore.algebra.structures import Rational

_LARGEST_EXPANDED_POWER = 24
_LARGEST_EXACT_DENOMINATOR = 10**7


class Monomial:
    """A product of powers of atoms. Equal monomials are the same object, and remember their products."""

    __slots__ = ("key", "powers", "products")
    _interned: ClassVar[dict[tuple[tuple[Formula, Rational], ...], Monomial]] = {}

    powers: tuple[tuple[Formula, Rational], ...]
    key: tuple[tuple[str, Rational], ...]
    products: dict[Monomial, tuple[int, int, Monomial]]

    def __new__(cls, powers: tuple[tuple[Formula, Rational], ...]) -> Monomial:
        self = cls._interned.get(powers)
        if self is None:
            self = cls._interned[powers] = object.__new__(cls)
            self.powers, self.products = powers, {}
            self.key = tuple([(str(atom), exponent) for atom, exponent in powers])
        return self

    def __reduce__(self) -> tuple[Any, ...]:
        return Monomial, (self.powers,)

    def times(self, other: Monomial) -> tuple[int, int, Monomial]:
        """The product, after the numerator and the denominator of its factor."""
        factor, product = monomial(self.powers + other.powers)
        found = self.products[other] = (*factor.as_integer_ratio(), product)
        return found


Poly = dict[Monomial, Rational]


def monomial(powers: Iterable[tuple[Formula, Rational]]) -> tuple[Rational, Monomial]:
    """Combine powers, and take out the rational factor that i² and √2² leave."""
    exponents: dict[Formula, Rational] = {}
    for atom, exponent in powers:
        exponents[atom] = exponents[atom] + exponent if atom in exponents else exponent
    factor: Rational = 1
    kept = []
    for atom, exponent in exponents.items():
        if atom is IMAGINARY_UNIT:
            half_turns, exponent = divmod(exponent, 2)
            factor = -factor if half_turns & 1 else factor
        elif atom.op == "number" and atom.args[0]:
            whole, exponent = divmod(exponent, 1)
            if whole:
                factor = tidy(factor * Fraction(atom.args[0]) ** whole)
        if exponent:
            kept.append((atom, exponent if type(exponent) is int else tidy(exponent)))
    kept.sort(key=lambda power: str(power[0]))
    return factor, Monomial(tuple(kept))


def tidy(value: Rational) -> Rational:
    """Integers are much faster than fractions."""
    return value.numerator if value.denominator == 1 else value


UNIT = Monomial(())
ONE: Poly = {UNIT: 1}
I: Poly = {Monomial(((IMAGINARY_UNIT, 1),)): 1}  # noqa: E741


def constant(value: Rational) -> Poly:
    return {UNIT: value} if value else {}


class _Ratios(dict[tuple[int, int], Rational]):
    """Fraction arithmetic is slow, and a model has few different numbers. So each is reduced once."""

    def __missing__(self, key: tuple[int, int]) -> Rational:
        if len(self) > 1 << 18:
            self.clear()
        value = self[key] = tidy(Fraction(*key))
        return value


_RATIOS = _Ratios()


def _accumulate(total: Poly, m: Monomial, top: int, bottom: int) -> None:
    """Add to a term that is already there."""
    n, d = total[m].as_integer_ratio()
    top, bottom = (n + top, d) if d == bottom else (n * bottom + top * d, d * bottom)
    if top:
        total[m] = top if bottom == 1 else _RATIOS[top, bottom]
    else:
        del total[m]


def scaled(poly: Poly, factor: Rational) -> Poly:
    total: Poly = {}
    add_into(total, poly, factor)
    return total


def add_into(total: Poly, poly: Poly, factor: Rational = 1) -> None:
    top, bottom = factor.as_integer_ratio()
    if top == bottom and not total:
        total.update(poly)
    elif top:
        for m, c in poly.items():
            n, d = c.as_integer_ratio()
            if m in total:
                _accumulate(total, m, n * top, d * bottom)
            else:
                total[m] = n * top if d == 1 == bottom else _RATIOS[n * top, d * bottom]


def add_product_into(total: Poly, p: Poly, q: Poly, sign: int = 1) -> None:
    if len(q) > 3:
        check_size(len(p) * len(q), "a product of parameters")
    for other, b in q.items():
        top, bottom = b.as_integer_ratio()
        top *= sign
        for m, c in p.items():
            extra, under, product = m.products.get(other) or m.times(other)
            n, d = c.as_integer_ratio()
            n, d = n * top * extra, d * bottom * under
            if product in total:
                _accumulate(total, product, n, d)
            else:
                total[product] = n if d == 1 else _RATIOS[n, d]


def multiply(p: Poly, q: Poly) -> Poly:
    if q is ONE:
        return p
    if p is ONE:
        return q
    total: Poly = {}
    add_product_into(total, p, q)
    return total


def mapped(poly: Poly, image: Callable[[Monomial], Poly]) -> Poly:
    """Apply a linear map."""
    total: Poly = {}
    for m, c in poly.items():
        add_into(total, image(m), c)
    return total


def conjugate(poly: Poly) -> Poly:
    return mapped(poly, _conjugate_monomial)


@lru_cache(maxsize=1 << 16)
def _conjugate_monomial(m: Monomial) -> Poly:
    return poly_of(monomial_formula(m).conjugate())


@lru_cache(maxsize=1 << 16)
def poly_of(formula: Formula) -> Poly:
    """Expand a formula. A float becomes the fraction that its digits spell."""
    op, args = formula.op, formula.args
    if op == "number":
        return constant(tidy(Fraction(repr(args[0]))) if isinstance(args[0], float) else args[0])
    if op == "add":
        total: Poly = {}
        for term in args:
            add_into(total, poly_of(term))
        return total
    if op == "mul":
        product = ONE
        for factor in args:
            product = multiply(product, poly_of(factor))
        return product
    if op == "pow" and args[1].op == "number":
        exponent = tidy(Fraction(str(args[1].args[0])))
        if exponent.denominator <= 100:
            return _power(args[0], exponent)
    return {Monomial(((formula, 1),)): 1}


def _power(base: Formula, exponent: Rational) -> Poly:
    if isinstance(exponent, int) and 0 <= exponent <= _LARGEST_EXPANDED_POWER:
        product = ONE
        for _ in range(exponent):
            product = multiply(product, poly_of(base))
        return product
    powers: list[tuple[Formula, Rational]] = [(base, exponent)]
    factor: Rational = 1
    if len(poly_of(base)) == 1 and -1000 < exponent < 1000:
        [(m, c)] = poly_of(base).items()
        if isinstance(exponent, int):
            factor, powers = Fraction(c) ** exponent, [(atom, n * exponent) for atom, n in m.powers]
        elif c > 0 and max(c.numerator, c.denominator) < _LARGEST_EXACT_DENOMINATOR:
            # Only a positive number leaves a root: √(ab) is not √a √b where both are negative.
            powers = [(number(p), exponent) for p in _primes(c.numerator)]
            powers += [(number(p), -exponent) for p in _primes(c.denominator)]
            powers += [(monomial_formula(m), exponent)] if m is not UNIT else []
    if any(atom is IMAGINARY_UNIT and not isinstance(n, int) for atom, n in powers) or (
        base.op == "number" and base.args[0] < 0 and not isinstance(exponent, int)
    ):
        return {Monomial(((Formula("pow", base, number(exponent)), 1),)): 1}
    extra, m = monomial(powers)
    return {m: tidy(factor * extra)}


def _primes(n: int) -> list[int]:
    found, p = [], 2
    while n > 1:
        if p * p > n:
            p = n
        if n % p:
            p += 1
        else:
            found.append(p)
            n //= p
    return found


@lru_cache(maxsize=1 << 17)
def monomial_formula(m: Monomial) -> Formula:
    return formulas.multiply(formulas.power(atom, number(exponent)) for atom, exponent in m.powers)


def sorted_terms(poly: Poly) -> list[tuple[Monomial, Rational]]:
    return sorted(poly.items(), key=lambda term: term[0].key)


def formula_of(poly: Poly) -> Formula:
    """The polynomial as a sum in a fixed order. Long fractions come from floats, and become floats again."""
    return formulas.add(
        formulas.multiply((number(c if c.denominator < _LARGEST_EXACT_DENOMINATOR else float(c)), monomial_formula(m)))
        for m, c in sorted_terms(poly)
    )
