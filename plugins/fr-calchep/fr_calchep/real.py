"""Complex formulas as pairs of real ones, since CalcHEP's parameters are real."""

from __future__ import annotations

from collections.abc import Mapping
from fractions import Fraction
from functools import reduce

from frcore import IMAGINARY_UNIT, ONE, PI, ZERO, Formula, add, call, multiply, number

Pair = tuple[Formula, Formula]
_HALF = number(Fraction(1, 2))
_HAVE_CUTS = ("pow", "log", "asin", "acos", "acosh", "atanh")


class Splitter:
    """Gives the real and the imaginary part of a formula. `parts` holds those of the parameters."""

    def __init__(self, values: Mapping[str, complex]) -> None:
        self.parts: dict[str, Pair] = {"ZERO": (ZERO, ZERO)}
        self._values = values
        self._done: dict[Formula, Pair] = {}

    def __call__(self, formula: Formula) -> Pair:
        if formula not in self._done:
            self._done[formula] = self._split(formula)
        return self._done[formula]

    def _split(self, formula: Formula) -> Pair:
        op, args = formula.op, formula.args
        if op == "symbol":
            return self.parts[args[0]]
        if not formula.operands:
            return (ZERO, ONE) if op == "I" else (formula, ZERO)
        pairs = [self(arg) for arg in args]
        x, y = pairs[0]
        if op == "add":
            return add(re for re, _ in pairs), add(im for _, im in pairs)
        if op == "mul":
            real = multiply(re for re, im in pairs if im is ZERO)
            x, y = reduce(_times, [pair for pair in pairs if pair[1] is not ZERO], (ONE, ZERO))
            return real * x, real * y
        if op in ("re", "im", "conjugate"):
            return {"re": (x, ZERO), "im": (y, ZERO), "conjugate": (x, -y)}[op]
        if op in ("if_less", "if_equal"):
            a, b = (x, pairs[1][0])
            if op == "if_equal" and (y, pairs[1][1]) != (ZERO, ZERO):
                a, b = _square((x - b, y - pairs[1][1])), ZERO
            re, im = (p if p is q else call(op, a, b, p, q) for p, q in zip(pairs[2], pairs[3], strict=True))
            return re, im
        if all(im is ZERO for _, im in pairs) and not self._is_on_a_cut(formula):
            return call(op, *(re for re, _ in pairs)), ZERO
        if op == "pow":
            return _power(*pairs)
        if op in ("abs", "exp", "log"):
            return {"abs": (_square((x, y)) ** _HALF, ZERO), "exp": _exp((x, y)), "log": _log((x, y))}[op]
        return self(_elementary(op, args[0]))

    def _is_on_a_cut(self, formula: Formula) -> bool:
        """Whether a function of real numbers, such as a root, is complex at the model's values."""
        try:
            return formula.op in _HAVE_CUTS and formula.evaluate(self._values).imag != 0
        except (ArithmeticError, ValueError):
            return False


def _times(a: Pair, b: Pair) -> Pair:
    return a[0] * b[0] - a[1] * b[1], a[0] * b[1] + a[1] * b[0]


def _square(z: Pair) -> Formula:
    return z[0] ** 2 + z[1] ** 2


def _exp(z: Pair) -> Pair:
    return call("exp", z[0]) * call("cos", z[1]), call("exp", z[0]) * call("sin", z[1])


def _log(z: Pair) -> Pair:
    return call("log", _square(z)) / 2, _phase(z)


def _phase(z: Pair) -> Formula:
    # On the negative axis atan2 would follow the sign of a zero.
    on_axis = call("if_less", z[0], ZERO, PI, ZERO)
    return on_axis if z[1] is ZERO else call("if_equal", z[1], ZERO, on_axis, Formula("atan2", z[1], z[0]))


def _power(base: Pair, exponent: Pair) -> Pair:
    (x, y), (n, imaginary) = base, exponent
    if imaginary is not ZERO:
        return _exp(_times(exponent, _log(base)))
    if n.op == "number" and isinstance(n.args[0], int) and abs(n.args[0]) <= 8:
        factor = base if n.args[0] > 0 else (x / _square(base), -y / _square(base))
        return reduce(_times, [factor] * abs(n.args[0]))
    if y is ZERO and n is _HALF:
        root = call("abs", x) ** _HALF
        return call("if_less", x, ZERO, ZERO, root), call("if_less", x, ZERO, root, ZERO)
    modulus, angle = _square(base) ** (n / 2), n * _phase(base)
    return modulus * call("cos", angle), modulus * call("sin", angle)


def _elementary(op: str, z: Formula) -> Formula:
    """A trigonometric or hyperbolic function in terms of exp, log and roots."""
    i = IMAGINARY_UNIT
    if op in ("sin", "tan", "asin", "atan"):
        return -i * _elementary(op + "h", i * z)
    if op == "cos":
        return _elementary("cosh", i * z)
    if op == "acos":
        return PI / 2 - _elementary("asin", z)
    up, down = call("exp", z), call("exp", -z)
    return {
        "sinh": (up - down) / 2,
        "cosh": (up + down) / 2,
        "tanh": (up - down) / (up + down),
        "asinh": call("log", z + (z**2 + 1) ** _HALF),
        "acosh": call("log", z + (z + 1) ** _HALF * (z - 1) ** _HALF),
        "atanh": (call("log", z + 1) - call("log", ONE - z)) / 2,
    }[op]
