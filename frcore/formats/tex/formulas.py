"""Formulas in LaTeX, written so that TeX can break a long one anywhere.

A fraction, a root and a pair of `\\left` and `\\right` are boxes, so only short things go into them.
"""

from __future__ import annotations

import re
from collections.abc import Iterable, Sequence
from fractions import Fraction

from frcore.algebra.formula import Formula, Number
from frcore.algebra.printer import is_denominator
from frcore.formats.tex.names import Names, scripted, word

_WIDEST_BOX = 36
_FUNCTIONS = {name: f"\\{name}" for name in ("sin", "cos", "tan", "sinh", "cosh", "tanh", "exp", "log")}
_FUNCTIONS |= {f"a{name}": f"\\arc{name}" for name in ("sin", "cos", "tan")}
_FUNCTIONS |= {"re": r"\operatorname{Re}", "im": r"\operatorname{Im}"}


def width(tex: str) -> int:
    """Roughly, the number of signs that it prints."""
    bare = re.sub(r"\\(math\w\w|[bB]ig[lr]?|frac|bar|overline|allowbreak|,)|[{}_^\s]", "", tex)
    return len(re.sub(r"\\[A-Za-z]+", "x", bare))


def bracketed(tex: str) -> str:
    size = "Big" if r"\frac" in tex else "big" if "(" in tex else ""
    return rf"\{size}l({tex}\{size}r)" if size else f"({tex})"


def real(value: float, digits: int = 6) -> str:
    mantissa, _, exponent = f"{value:.{digits}g}".partition("e")
    return rf"{mantissa}\times 10^{{{int(exponent)}}}" if exponent else mantissa


def _integer(value: int) -> str:
    digits = str(value)
    start = digits.rstrip("0")
    zeros = len(digits) - len(start)
    return digits if zeros < 7 else (rf"{start}\times " if start != "1" else "") + f"10^{{{zeros}}}"


def numerical(value: complex) -> str:
    if not value.imag:
        return real(value.real)
    return summed([*([real(value.real)] if value.real else []), real(value.imag) + r"\,i"])


def summed(terms: Iterable[str]) -> str:
    return "".join((" " if t.startswith("-") else " + ") + t for t in terms).removeprefix(" + ").strip() or "0"


def joined(factors: Sequence[str]) -> str:
    long = sum(map(len, factors)) > _WIDEST_BOX and sum(map(width, factors)) > _WIDEST_BOX
    return (r"\,\allowbreak " if long else r"\,").join(factors)


def product(constant: Number, above: Sequence[str], below: Sequence[str] = ()) -> str:
    """The factors come in brackets where they need them."""
    top, bottom = (constant.numerator, constant.denominator) if isinstance(constant, Fraction) else (constant, 1)
    number = real(abs(top), 10) if isinstance(top, float) else _integer(abs(top))
    below = [_integer(bottom), *below] if bottom != 1 else below
    tex, under = joined(above if number == "1" and above else [number, *above]), joined(below)
    if below and width(under) > _WIDEST_BOX:
        tex += r"\big/\allowbreak " + bracketed(under)
    elif below and width(tex) > _WIDEST_BOX:
        tex = joined([rf"\frac{{{number}}}{{{under}}}", *above])
    elif below:
        tex = rf"\frac{{{tex}}}{{{under}}}"
    return "-" * (top < 0) + tex


def raised(base: str, exponent: str, *, atom: bool) -> str:
    if exponent == "1/2" and width(base) <= _WIDEST_BOX:
        return rf"\sqrt{{{base}}}"
    return f"{base if atom and '^' not in base else bracketed(base)}^{{{exponent}}}"


def function(name: str, argument: str, *, atom: bool = False) -> str:
    """`name` is an operation of `Formula`."""
    if name == "abs":
        return rf"\lvert {argument}\rvert "
    if name == "conjugate":
        return scripted(argument, above="*") if atom else bracketed(argument) + "^{*}"
    return (_FUNCTIONS.get(name) or word(name)) + bracketed(argument)


class FormulaWriter:
    def __init__(self, names: Names) -> None:
        self._names = names
        self._done: dict[Formula, str] = {}

    def __call__(self, formula: Formula) -> str:
        if formula not in self._done:
            self._done[formula] = self._write(formula)
        return self._done[formula]

    def factor(self, formula: Formula) -> str:
        """With brackets around a sum."""
        return bracketed(self(formula)) if formula.op == "add" else self(formula)

    def _write(self, formula: Formula) -> str:
        op, args = formula.op, formula.args
        if op in ("symbol", "unknown"):
            return self._names.parameter(args[0])
        if op in ("I", "pi"):
            return "i" if op == "I" else r"\pi "
        if op == "add":
            return summed(map(self, args))
        if op in ("mul", "number") or is_denominator(formula):
            return self._product(args if op == "mul" else (formula,))
        if op == "pow":
            exponent = args[1].args[0] if args[1].op == "number" else None
            return raised(
                self(args[0]),
                str(exponent) if isinstance(exponent, Fraction) else self(args[1]),
                atom=_is_atom(args[0]),
            )
        if op in ("if_less", "if_equal"):
            a, b, then, otherwise = map(self, args)
            test = f"{a} {'<' if op == 'if_less' else '='} {b}"
            return bracketed(rf"{then}\ \text{{if}}\ {test},\ \allowbreak\text{{else}}\ {otherwise}")
        return function(op, self(args[0]), atom=_is_atom(args[0]))

    def _product(self, factors: Sequence[Formula]) -> str:
        constant: Number = 1
        if factors[0].op == "number":
            constant, factors = factors[0].args[0], factors[1:]
        below = [f.args[0] ** -f.args[1] for f in factors if is_denominator(f)]
        return product(
            constant, [self.factor(f) for f in factors if not is_denominator(f)], list(map(self.factor, below))
        )


def _is_atom(formula: Formula) -> bool:
    return formula.op in ("symbol", "pi") or (formula.op == "number" and str(formula).isdigit())
