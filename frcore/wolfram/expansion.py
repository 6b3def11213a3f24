"""Expansion of products and powers, on sparse polynomials."""

from __future__ import annotations

from collections.abc import Callable
from fractions import Fraction
from math import comb, prod
from typing import TypeAlias

from frcore.errors import Location
from frcore.wolfram import symbols as S
from frcore.wolfram.arithmetic import is_surd, plus, power, rationalised, times
from frcore.wolfram.expr import INEXACT, INFINITE, Expr, Number, Symbol, Value, has_head, is_call, mask_of, operands
from frcore.wolfram.limits import ACTIVE, check_length
from frcore.wolfram.numbers import add, checked, is_inexact, is_number, is_rational, multiply
from frcore.wolfram.order import monomial_key, sort_key
from frcore.wolfram.symbols import Plus, Power, Times

Monomial: TypeAlias = tuple[tuple[str, int], ...]
"""The sort keys of the variables, in order, with their exponents."""
Polynomial: TypeAlias = dict[Monomial, Number]

THREADED = frozenset(
    {S.List, S.Equal, S.Unequal, S.Less, S.LessEqual, S.Greater, S.GreaterEqual, S.And, S.Or, S.Not, S.Rule}
)


def monomial_product(a: Monomial, b: Monomial) -> Monomial:
    if not a or not b:
        return a or b
    both = a + b
    if len(dict(both)) == len(both):
        return tuple(sorted(both))
    merged = dict(a)
    for key, exponent in b:
        if key not in merged:
            merged[key] = exponent
        elif total := merged[key] + exponent:
            merged[key] = total
        else:
            del merged[key]
    return tuple(sorted(merged.items()))


def add_term(target: Polynomial, monomial: Monomial, coefficient: Number) -> None:
    known = target.get(monomial)
    if known is None:
        target[monomial] = coefficient
    elif type(total := add(known, coefficient)) is int and not total:
        del target[monomial]
    else:
        target[monomial] = total


def _check_product(factors: list[Polynomial]) -> None:
    """Refuse early: factors with no variable in common give exactly the product of their lengths."""
    if prod(map(len, factors)) <= ACTIVE.get().terms:
        return
    seen: set[str] = set()
    count = 1
    for factor in factors:
        keys = {key for monomial in factor for key, _ in monomial}
        if seen.isdisjoint(keys):
            count *= len(factor)
        seen |= keys
    check_length(count, "an expansion")


class Ring:
    """Converts between values and polynomials whose variables are whatever is not a sum or product."""

    def __init__(self, keep: Callable[[Value], bool] | None = None) -> None:
        self.variables: dict[str, Value] = {}
        self._keep = keep
        self._irregular: set[str] = set()
        self._powers: dict[tuple[str, int], Value] = {}
        self._sums: dict[int, tuple[Expr, Polynomial]] = {}
        self._work = 0

    def variable(self, value: Value) -> str:
        regular = type(value) is not Expr or (value.head is not Power and value.head is not Times)
        key = monomial_key(value) if regular else sort_key(value)
        if key not in self.variables:
            self.variables[key] = value
            if not regular or mask_of(value) & (INFINITE | INEXACT):
                self._irregular.add(key)
        return key

    def read(self, value: Value) -> Polynomial:
        """The result may be shared: copy it before changing it."""
        if type(value) is Expr and value.head is Plus and not (self._keep and self._keep(value)):
            known = self._sums.get(id(value))
            if known is None:
                total: Polynomial = {}
                for term in value.args:
                    for monomial, number in self.read(term).items():
                        add_term(total, monomial, number)
                    check_length(len(total), "an expansion")
                known = self._sums[id(value)] = value, total
            return known[1]
        coefficient: Number = 1
        exponents: dict[str, int] = {}
        sums: list[Polynomial] = []
        for factor in operands(value, Times):
            exponent = 1
            if type(factor) is Expr:
                base, index = factor.args if is_call(factor, Power, 2) else (factor, 1)
                if has_head(base, Plus) and not (self._keep and self._keep(base)):
                    if type(index) is int and index > 0:
                        sums.append(self.power(self.read(base), index))
                        continue
                    if type(index) is Fraction and index > 1:
                        sums.append(self.power(self.read(base), int(index)))
                        factor = power(base, index % 1)
                if type(index) is int:
                    factor, exponent = base, index
                elif type(factor) is Expr and is_surd(factor):
                    scale, factor = rationalised(factor)
                    coefficient = multiply(coefficient, scale)
            elif type(factor) is not Symbol and is_number(factor):
                coefficient = multiply(coefficient, factor)
                continue
            key = self.variable(factor)
            exponents[key] = exponents.get(key, 0) + exponent
        if type(coefficient) is int and not coefficient:
            return {}
        result: Polynomial = {tuple(sorted(exponents.items())): coefficient}
        if len(sums) > 1:
            _check_product(sums)
        for polynomial in sorted(sums, key=len):
            result = self.product(result, polynomial)
        return result

    def spend(self, work: int) -> None:
        self._work += work
        limits = ACTIVE.get()
        if self._work > 3 * limits.terms:
            raise limits.refuse("terms", "an expansion has too many terms")

    def product(self, a: Polynomial, b: Polynomial) -> Polynomial:
        self.spend(len(a) * len(b))
        result: Polynomial = {}
        for left, x in a.items():
            for right, y in b.items():
                add_term(result, monomial_product(left, right), multiply(x, y))
            check_length(len(result), "an expansion")
        return result

    def power(self, base: Polynomial, exponent: int) -> Polynomial:
        if exponent == 1:
            return base
        self.spend(exponent * exponent * len(base) // 2)
        result: Polynomial = {(): 1}
        for _ in range(exponent):
            result = self.product(result, base)
            checked(next(iter(result.values()), 0))
        return result

    def term(self, monomial: Monomial, coefficient: Number, pos: Location | None = None) -> Value:
        factors = [] if type(coefficient) is int and coefficient == 1 else [coefficient]
        args: list[Value] = [*factors]
        regular = len(monomial) > 1 and not is_inexact(coefficient)
        for pair in monomial:
            factor = self._powers.get(pair)
            if factor is None:
                factor = self._powers[pair] = power(self.variables[pair[0]], pair[1])
            if pair[0] in self._irregular:
                regular = False
            args.append(factor)
        return Expr(Times, tuple(args), pos) if regular else times(args, pos)

    def write(self, polynomial: Polynomial) -> Value:
        return plus([self.term(monomial, coefficient) for monomial, coefficient in polynomial.items()])


def expanded_size(value: Value) -> int:
    """A bound on the number of terms of the expansion."""
    if type(value) is not Expr or not value.mask & Plus.mask:
        return 1
    if value.head is Plus:
        return sum(map(expanded_size, value.args))
    if value.head is Times:
        return min(prod(map(expanded_size, value.args)), 1 << 60)
    if is_call(value, Power, 2) and is_rational(exponent := value.args[1]) and exponent >= 1:
        count = expanded_size(value.args[0])
        return 1 if count == 1 else min(comb(count + int(exponent) - 1, min(count - 1, int(exponent), 60)), 1 << 60)
    return 1


def _is_expandable(term: Value, keep: Callable[[Value], bool] | None) -> bool:
    if type(term) is not Expr or not term.mask & Plus.mask:
        return False
    for factor in operands(term, Times):
        if type(factor) is Expr:
            base, index = factor.args if is_call(factor, Power, 2) else (factor, 1)
            if has_head(base, Plus) and isinstance(index, int | Fraction) and index >= 1 and not (keep and keep(base)):
                return True
    return False


def expand(value: Value, keep: Callable[[Value], bool] | None = None) -> Value:
    """Multiply out products and positive powers of sums, except the sums that `keep` accepts."""
    if type(value) is not Expr or not value.mask & Plus.mask:
        return value
    if value.head in THREADED:
        return value.with_args([expand(arg, keep) for arg in value.args])
    ring = Ring(keep)
    pending = list(operands(value, Plus))
    done: list[Value] = []
    changed = False
    while pending:
        term = pending.pop()
        if type(term) is not Expr or not _is_expandable(term, keep):
            done.append(term)
            continue
        changed = True
        pos = term.pos or value.pos
        inner = [factor for factor in operands(term, Times) if has_head(factor, Plus)]
        if len(inner) == 1 and any(type(t) is Expr and t.pos and t.pos != pos for t in inner[0].args):
            # A factor in front of a sum that spans lines: each term keeps its own line.
            rest = [factor for factor in operands(term, Times) if factor is not inner[0]]
            if not (keep and keep(inner[0])):
                ring.spend(len(inner[0].args))
                pending += [times((*rest, t), (t.pos if type(t) is Expr else None) or pos) for t in inner[0].args]
                continue
        # Roots can multiply to a sum again, so the new terms get another look.
        pending += [ring.term(monomial, number, pos) for monomial, number in ring.read(term).items()]
        check_length(len(done) + len(pending), "an expansion")
    return plus(reversed(done), value.pos) if changed else value
