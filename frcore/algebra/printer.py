"""Formulas as infix text."""

from __future__ import annotations

from fractions import Fraction

from frcore.algebra.formula import ONE, Formula, Number, multiply, number, power

_SUM, _PRODUCT, _POWER, _ATOM = range(4)
_HALF = number(Fraction(1, 2))


class Printer:
    """Writes a formula with `+ - * /` and brackets. Subclass it to spell a calculator's syntax."""

    imaginary_unit = "I"
    pi = "pi"

    def __init__(self) -> None:
        self._done: dict[Formula, tuple[str, int]] = {}

    def __call__(self, formula: Formula) -> str:
        return self._print(formula)[0]

    def symbol(self, name: str) -> str:
        return name

    def number(self, value: int | float) -> str:
        """A number that is not negative."""
        return repr(value)

    def power(self, base: str, exponent: str) -> str:
        """Both come in brackets where they need them."""
        return f"{base}**{exponent}"

    def function(self, name: str, arguments: list[str]) -> str:
        """`sqrt`, or a function in the table of `Formula`. The result must need no brackets."""
        return f"{name}({','.join(arguments)})"

    def _bracketed(self, formula: Formula, least: int) -> str:
        text, level = self._print(formula)
        return text if level >= least else f"({text})"

    def _print(self, formula: Formula) -> tuple[str, int]:
        done = self._done.get(formula)
        if done is None:
            done = self._done[formula] = self._render(formula)
        return done

    def _render(self, formula: Formula) -> tuple[str, int]:
        op, args = formula.op, formula.args
        if op == "symbol":
            return self.symbol(args[0]), _ATOM
        if op == "unknown":
            return args[0], _ATOM
        if op in ("I", "pi"):
            return self.imaginary_unit if op == "I" else self.pi, _ATOM
        if op == "add":
            first, *rest = map(self, args)
            return first + "".join(f" - {t[1:]}" if t[0] == "-" else f" + {t}" for t in rest), _SUM
        if op == "mul":
            return self._product(args)
        if op == "number" or is_denominator(formula):
            return self._product((formula,))
        if op == "pow":
            if args[1] is _HALF:
                return self.function("sqrt", [self(args[0])]), _ATOM
            return self.power(self._bracketed(args[0], _ATOM), self._bracketed(args[1], _ATOM)), _POWER
        return self.function(op, [self(arg) for arg in args]), _ATOM

    def _product(self, factors: tuple[Formula, ...]) -> tuple[str, int]:
        constant: Number = 1
        if factors[0].op == "number":
            constant, factors = factors[0].args[0], factors[1:]
        top, bottom = (constant.numerator, constant.denominator) if isinstance(constant, Fraction) else (constant, 1)
        above = [self._bracketed(f, _POWER) for f in factors if not is_denominator(f)]
        below = [self._bracketed(_inverse(f), _POWER) for f in factors if is_denominator(f)]
        if abs(top) != 1 or not above:
            above.insert(0, self.number(abs(top)))
        if bottom != 1:
            below.insert(0, self.number(bottom))
        text = "*".join(above)
        if below:
            text += "/" + (below[0] if len(below) == 1 else f"({'*'.join(below)})")
        if top < 0:
            return "-" + text, _SUM
        return text, _PRODUCT if factors or below else _ATOM


def is_denominator(factor: Formula) -> bool:
    return bool(factor.op == "pow" and factor.args[1].op == "number" and factor.args[1].args[0] < 0)


def _inverse(factor: Formula) -> Formula:
    exponent = multiply((number(-1), factor.args[1]))
    return factor.args[0] if exponent is ONE else power(factor.args[0], exponent)
