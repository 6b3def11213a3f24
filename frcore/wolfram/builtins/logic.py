"""Comparisons and predicates."""

from __future__ import annotations

from collections.abc import Callable
from itertools import combinations, pairwise

from frcore.wolfram import attributes as A
from frcore.wolfram import symbols as S
from frcore.wolfram.approximate import CONSTANTS, approximate, real_value
from frcore.wolfram.arithmetic import subtract
from frcore.wolfram.builtins.registry import builtin
from frcore.wolfram.builtins.support import symbol
from frcore.wolfram.evaluator import Evaluator
from frcore.wolfram.expansion import expand
from frcore.wolfram.expr import (
    INEXACT,
    INFINITE,
    Complex,
    Expr,
    Symbol,
    Value,
    boolean,
    has_head,
    identity,
    is_call,
    mask_of,
    operands,
    root_symbol,
    same,
)
from frcore.wolfram.numbers import is_inexact, is_number, is_rational
from frcore.wolfram.rules import is_rule
from frcore.wolfram.signals import Complaint

_TOLERANCE = 2.0**-46  # Machine numbers that differ only in their last seven bits are equal.
_OPPOSITES = {S.Equal: S.Unequal, S.Less: S.GreaterEqual, S.Greater: S.LessEqual}
_OPPOSITES |= {b: a for a, b in _OPPOSITES.items()}
_ACCEPTED = {S.Less: (-1,), S.LessEqual: (-1, 0), S.Greater: (1,), S.GreaterEqual: (0, 1)}
_NUMERIC_Q = Symbol("NumericQ")


def _scale(value: Value) -> float:
    return sum(abs(approximate(term) or 0) for term in operands(value, S.Plus))


def _difference(a: Value, b: Value) -> complex | None:
    """a - b for numerical values: zero if they agree, and None if that cannot be told."""
    x, y = approximate(a), approximate(b)
    if x is None or y is None:
        return None
    if (mask_of(a) | mask_of(b)) & INEXACT:
        return 0 if abs(x - y) <= _TOLERANCE * max(abs(x), abs(y)) else x - y
    difference = expand(subtract(a, b))
    found = approximate(difference)
    if found is None or is_number(difference):
        return found
    return found if abs(found) > 1e-13 * _scale(difference) else 0 if _vanishes(difference) else None


def _vanishes(value: Value) -> bool:
    from frcore.wolfram.builtins.bridge import is_zero

    return is_zero(value)


def compare(a: Value, b: Value) -> int | None:
    """The sign of a - b, if both are real and numerical."""
    if is_rational(a) and is_rational(b):
        return (a > b) - (a < b)
    if (mask_of(a) | mask_of(b)) & INFINITE:
        x, y = (
            1 if v is S.Infinity else -1 if v == S.Times(-1, S.Infinity) else None if real_value(v) is None else 0
            for v in (a, b)
        )
        return None if x is None or y is None else (x > y) - (x < y)
    if real_value(a) is None or real_value(b) is None:
        return None
    difference = _difference(a, b)
    return None if difference is None else (difference.real > 0) - (difference.real < 0)


def equal(a: Value, b: Value) -> bool | None:
    if same(a, b):
        return a is not S.Indeterminate
    if has_head(a, S.List) and has_head(b, S.List):
        if len(a.args) != len(b.args):
            return False
        results = [equal(x, y) for x, y in zip(a.args, b.args, strict=True)]
        return False if False in results else None if None in results else True
    if _is_constant(a) and _is_constant(b) and not (is_inexact(a) or is_inexact(b)):
        return False
    if (mask_of(a) | mask_of(b)) & INFINITE:
        order = compare(a, b)
        return None if order is None else not order
    difference = _difference(a, b)
    return None if difference is None else not difference


def _is_constant(value: Value) -> bool:
    return isinstance(value, str) or is_number(value) or value is S.true or value is S.false


@builtin("Equal")
def equal_(ev: Evaluator, *values: Value) -> Value | None:
    results = [equal(a, b) for a, b in pairwise(values)]
    return S.false if False in results else None if None in results else S.true


@builtin("Unequal")
def unequal(ev: Evaluator, *values: Value) -> Value | None:
    ev.spend(len(values) ** 2)
    results = [equal(a, b) for a, b in combinations(values, 2)]
    return S.false if True in results else None if None in results else S.true


@builtin("Less LessEqual Greater GreaterEqual", whole=True)
def ordered(ev: Evaluator, expr: Expr) -> Value | None:
    accepted = _ACCEPTED[symbol(expr.head)]
    if any(type(arg) is Complex for arg in expr.args):
        raise Complaint("complex numbers have no order")
    orders = [compare(a, b) for a, b in pairwise(expr.args)]
    if any(order is not None and order not in accepted for order in orders):
        return S.false
    return None if None in orders else S.true


@builtin("Inequality")
def inequality(ev: Evaluator, *chain: Value) -> Value:
    return S.And(*[Expr(chain[n], (chain[n - 1], chain[n + 1])) for n in range(1, len(chain) - 1, 2)])


@builtin("SameQ")
def same_q(ev: Evaluator, *values: Value) -> Value:
    return boolean(all(map(same, values, values[1:])))


@builtin("UnsameQ")
def unsame_q(ev: Evaluator, *values: Value) -> Value:
    if len(values) == 2:
        return S.false if same(*values) else S.true
    return boolean(len(set(map(identity, values))) == len(values))


@builtin("Not")
def not_(ev: Evaluator, value: Value) -> Value | None:
    if value is S.true or value is S.false:
        return boolean(value is S.false)
    if is_call(value, S.Not, 1):
        return value.args[0]
    if type(value) is Expr and type(value.head) is Symbol and value.head in _OPPOSITES and len(value.args) == 2:
        return Expr(_OPPOSITES[value.head], value.args)
    return None


@builtin("Xor", "Flat Orderless OneIdentity")
def xor(ev: Evaluator, *values: Value) -> Value | None:
    return boolean(values.count(S.true) % 2) if all(v is S.true or v is S.false for v in values) else None


@builtin("Implies")
def implies(ev: Evaluator, a: Value, b: Value) -> Value:
    return S.Or(S.Not(a), b)


@builtin("Nand", "HoldAll")
def nand(ev: Evaluator, *values: Value) -> Value:
    return S.Not(S.And(*values))


@builtin("Nor", "HoldAll")
def nor(ev: Evaluator, *values: Value) -> Value:
    return S.Not(S.Or(*values))


@builtin("Boole", "Listable")
def boole(ev: Evaluator, value: Value) -> Value | None:
    return 1 if value is S.true else 0 if value is S.false else None


def is_numeric(ev: Evaluator, value: Value) -> bool:
    if is_number(value) or value in CONSTANTS:
        return True
    if ev.has_upvalues or ev.table[_NUMERIC_Q].down:
        declared = ev.lookup(_NUMERIC_Q).down
        root = root_symbol(value)
        for rules in (declared, ev.lookup(root).up if root else None):
            if rules and rules.rewrite(ev, _NUMERIC_Q(value)) is S.true:
                return True
    return (
        type(value) is Expr
        and type(value.head) is Symbol
        and bool(ev.lookup(value.head).attributes & A.NUMERIC_FUNCTION)
        and all(is_numeric(ev, arg) for arg in value.args)
    )


@builtin("NumericQ")
def numeric_q(ev: Evaluator, value: Value) -> Value:
    return boolean(is_numeric(ev, value))


def _predicate(name: str, test: Callable[[Value], object], attributes: str = "") -> None:
    builtin(name, attributes)(lambda ev, value: boolean(test(value)))


_predicate("TrueQ", lambda v: v is S.true)
_predicate("BooleanQ", lambda v: v is S.true or v is S.false)
_predicate("NumberQ", is_number)
_predicate("IntegerQ", lambda v: type(v) is int)
_predicate("ExactNumberQ", lambda v: is_number(v) and not is_inexact(v))
_predicate("InexactNumberQ MachineNumberQ", is_inexact)
_predicate("StringQ", lambda v: isinstance(v, str))
_predicate("AtomQ", lambda v: type(v) is not Expr or v.head is S.Association)
_predicate("ListQ", lambda v: has_head(v, S.List))
_predicate("AssociationQ", lambda v: has_head(v, S.Association))
_predicate("MissingQ", lambda v: has_head(v, Symbol("Missing")))
_predicate("OptionQ", lambda v: all(map(is_rule, operands(v, S.List))))
_predicate("EvenQ", lambda v: type(v) is int and v % 2 == 0, "Listable")
_predicate("OddQ", lambda v: type(v) is int and v % 2, "Listable")


def _sign_test(name: str, *signs: int) -> None:
    def test(ev: Evaluator, value: Value) -> Value | None:
        order = compare(value, 0)
        return S.false if type(value) is Complex else None if order is None else boolean(order in signs)

    builtin(name, "Listable")(test)


_sign_test("Positive", 1)
_sign_test("Negative", -1)
_sign_test("NonNegative", 0, 1)
_sign_test("NonPositive", -1, 0)


@builtin("Element")
def element(ev: Evaluator, value: Value, domain: Value) -> Value | None:
    name = domain.name if type(domain) is Symbol else ""
    if name == "Reals" and (found := approximate(value)) is not None:
        return boolean(not found.imag)
    if is_number(value) and not is_inexact(value) and name in ("Integers", "Rationals", "Complexes"):
        return boolean(type(value) is int or name == "Complexes" or (name == "Rationals" and is_rational(value)))
    return None
