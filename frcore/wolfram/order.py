"""Canonical order, as strings that compare at the speed of C.

A key spells out a term from its last factor to its first, each as base then exponent, and ends with
the coefficient. That gives the order of polynomials: 1, x, x^2, y, x y. Keys are equal only for
identical values, so sums and products also use them to find like terms.

A base begins with its rank (number, string, symbol, other expression) and ends with a byte that
lets a sum sit just before or after its leading variable, as in (-1 + x) x (1 + x).
"""

from __future__ import annotations

from fractions import Fraction
from functools import lru_cache
from struct import pack

from frcore.wolfram.expr import Complex, Expr, Number, Real, Symbol, Value, text_key
from frcore.wolfram.numbers import NUMBER_TYPES, is_number, is_real_number, magnitude
from frcore.wolfram.symbols import Plus, Power, Times

_ONE = "\6"
_LONGEST = 8192


def sort_key(value: Value) -> str:
    if type(value) is Symbol:
        return value.key + _ONE
    if type(value) is Expr:
        key = value.key or monomial_key(value)
        if value.head is Times and _is_product(value) and is_number(value.args[0]):
            return key + _number_key(value.args[0])
        return key + _ONE
    if isinstance(value, str):
        return monomial_key(value) + _ONE
    return _number_key(value)


def monomial_key(value: Value) -> str:
    """The key without the numerical coefficient."""
    if type(value) is Symbol:
        return value.key
    if type(value) is not Expr:
        return _base_key(value) + _ONE
    if not value.key:
        args = value.args
        if value.head is Times and _is_product(value):
            value.key = "".join(
                [
                    (a.key or monomial_key(a)) if type(a) is Expr or type(a) is Symbol else monomial_key(a)
                    for a in reversed(args[1:] if type(args[0]) in NUMBER_TYPES else args)
                ]
            )
        elif value.head is Power and len(args) == 2 and not (type(args[1]) is int and args[1] == 1):
            value.key = _shortened(_base_key(args[0]) + sort_key(args[1]))
        else:
            value.key = _base_key(value) + _ONE
    return value.key


def _is_product(expr: Expr) -> bool:
    """Held products such as 1*x or (a b) c must not get the key of their evaluated form."""
    args = expr.args
    if len(args) < 2 or (type(args[0]) is int and args[0] == 1):
        return False
    for n, arg in enumerate(args):
        if type(arg) is Expr:
            if arg.head is Times:
                return False
        elif n and type(arg) in NUMBER_TYPES:
            return False
    return True


def _base_key(value: Value) -> str:
    if type(value) is Symbol:
        return value.key[:-1]
    if isinstance(value, str):
        return f"\x11{text_key(value)}\2"
    if type(value) is not Expr:
        return f"\x10{_number_key(value)}\2"
    head, args = value.head, value.args
    if args and (head is Plus or head is Times or head is Power):
        lead: Value = value
        while type(lead) is Expr and lead.args and (lead.head is Plus or lead.head is Times or lead.head is Power):
            lead = lead.args[0 if lead.head is Power else -1]
        side = "\1" if head is Plus and is_real_number(args[0]) and args[0] < 0 else "\3"
        inner = "".join([sort_key(arg) for arg in reversed(args)])
        return _shortened(f"{_base_key(lead)[:-1]}{side}{inner}\0{head!r}\2")
    if value.key:
        return value.key[:-1]
    count = chr(len(args)) if len(args) < 255 else f"\xff{len(args):010d}"
    inner = "".join([sort_key(arg) for arg in args])
    return _shortened(f"\x13{count}{_base_key(head)}{inner}\2")


def _shortened(key: str) -> str:
    """A digest stands for the tail of a huge key, so that nesting does not multiply memory."""
    if len(key) <= _LONGEST:
        return key
    from hashlib import blake2b

    return key[: _LONGEST - 64] + blake2b(key.encode("latin-1"), digest_size=20).hexdigest() + "\2"


@lru_cache(maxsize=4096, typed=True)
def _number_key(value: Number) -> str:
    if type(value) is Complex:
        rank = "\5" if value.re < 1 else "\7"
        return f"{rank}{_size_key(value.re)}z{_size_key(magnitude(value.im))}{_exact(value.re)}{_exact(value.im)}"
    if type(value) is int and value == 1:
        return _ONE
    return ("\5" if value <= 1 else "\7") + _size_key(value) + _exact(value)


def _size_key(value: Real) -> str:
    try:
        approximation = float(value) + 0.0
    except OverflowError:
        approximation = float("inf" if value > 0 else "-inf")
    bits = int.from_bytes(pack(">d", approximation), "big")
    bits = (1 << 64) - bits if approximation < 0 else bits | 1 << 63
    return f"{bits:016x}".rstrip("0") + "\0"


def _exact(value: Real) -> str:
    if isinstance(value, float):
        return "e" if value < 0 else "f"
    if type(value) is Fraction:
        return f"r{value.numerator:x}/{value.denominator:x}\0"
    return f"i{value:x}\0"
