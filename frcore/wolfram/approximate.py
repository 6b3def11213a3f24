"""Machine-precision values of numerical expressions."""

from __future__ import annotations

import cmath
import math
from collections.abc import Callable
from typing import Any

from frcore.wolfram.expr import Complex, Expr, Symbol, Value
from frcore.wolfram.symbols import Plus, Power, Times

CONSTANTS = {
    Symbol("Pi"): math.pi,
    Symbol("E"): math.e,
    Symbol("Degree"): math.pi / 180,
    Symbol("EulerGamma"): 0.5772156649015329,
    Symbol("GoldenRatio"): (1 + math.sqrt(5)) / 2,
    Symbol("Catalan"): 0.915965594177219,
}


def _on_cut(function: Callable[[complex], complex]) -> Callable[[complex], complex]:
    """On the real axis beyond 1, the language takes the value from below the cut."""
    return lambda z: function(complex(z.real, -0.0) if z.imag == 0 and z.real > 1 else z)


def _arctan(x: complex, y: complex | None = None) -> complex:
    if y is None:
        return cmath.atan(complex(-0.0, x.imag) if x.real == 0 and x.imag < -1 else x)
    if x.imag or y.imag or not (x or y):
        return -1j * cmath.log((x + 1j * y) / cmath.sqrt(x * x + y * y))
    return math.atan2(y.real + 0.0, x.real)


def _gamma(z: complex) -> complex:
    if z.imag:
        raise ValueError
    return math.gamma(z.real)


_asin, _acos, _atanh = _on_cut(cmath.asin), _on_cut(cmath.acos), _on_cut(cmath.atanh)
_BY_NAME: dict[str, Callable[..., complex]] = {
    "Sin": cmath.sin,
    "Cos": cmath.cos,
    "Tan": cmath.tan,
    "Cot": lambda z: 1 / cmath.tan(z),
    "Sec": lambda z: 1 / cmath.cos(z),
    "Csc": lambda z: 1 / cmath.sin(z),
    "Sinh": cmath.sinh,
    "Cosh": cmath.cosh,
    "Tanh": cmath.tanh,
    "Coth": lambda z: 1 / cmath.tanh(z),
    "Sech": lambda z: 1 / cmath.cosh(z),
    "Csch": lambda z: 1 / cmath.sinh(z),
    "ArcSin": _asin,
    "ArcCos": _acos,
    "ArcTan": _arctan,
    "ArcCot": lambda z: _arctan(1 / z) if z else math.pi / 2,
    "ArcSec": lambda z: _acos(1 / z.real if not z.imag else 1 / z),
    "ArcCsc": lambda z: _asin(1 / z.real if not z.imag else 1 / z),
    "ArcSinh": lambda z: cmath.asinh(complex(-0.0, z.imag) if z.real == 0 and z.imag < -1 else z),
    "ArcCosh": cmath.acosh,
    "ArcTanh": _atanh,
    "ArcCoth": lambda z: _atanh(1 / z.real if not z.imag else 1 / z),
    "Log": cmath.log,
    "Abs": abs,
    "Arg": cmath.phase,
    "Sign": lambda z: z / abs(z) if z else 0.0,
    "Re": lambda z: z.real,
    "Im": lambda z: z.imag,
    "Conjugate": lambda z: z.conjugate(),
    "Gamma": _gamma,
}
FUNCTIONS = {Symbol(name): function for name, function in _BY_NAME.items()}


def raise_to(base: complex, exponent: complex) -> complex:
    if exponent == 0.5:
        return cmath.sqrt(base)
    if exponent == -0.5:
        return 1 / cmath.sqrt(base)
    if base == math.e:
        return cmath.exp(exponent)
    result: complex = base**exponent
    return result


def approximate(value: Value) -> complex | None:
    """A float or a complex, or None if the value is not a finite number."""
    try:
        return _approximate(value)
    except (ArithmeticError, ValueError, TypeError):
        return None


def real_value(value: Value) -> float | None:
    found = approximate(value)
    return found if isinstance(found, float) else None


def _approximate(value: Value) -> complex | None:
    if type(value) is Symbol:
        return CONSTANTS.get(value)
    if isinstance(value, str):
        return None
    if type(value) is Complex:
        return complex(value)
    if type(value) is not Expr:
        return float(value)
    head = value.head
    function: Any = FUNCTIONS.get(head) if type(head) is Symbol else None
    if function is None and head is not Plus and head is not Times and head is not Power:
        return None
    args = []
    for arg in value.args:
        number = _approximate(arg)
        if number is None:
            return None
        args.append(number)
    result: complex = sum(args) if head is Plus else math.prod(args) if head is Times else (function or raise_to)(*args)
    if not cmath.isfinite(result):
        return None
    return result if result.imag else float(result.real)
