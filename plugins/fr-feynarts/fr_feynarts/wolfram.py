"""Numbers, strings, formulas and sums as Wolfram Language text."""

from __future__ import annotations

import re
from collections.abc import Iterable, Sequence
from fractions import Fraction

from fr_feynarts.names import Names
from frcore import Printer

_FUNCTIONS = {name: name.capitalize() for name in ("sin", "cos", "tan", "sinh", "cosh", "tanh")}
_FUNCTIONS |= {"a" + name: "Arc" + spelt for name, spelt in _FUNCTIONS.items()}
_FUNCTIONS |= {name: name.capitalize() for name in ("sqrt", "exp", "log", "abs", "re", "im", "conjugate")}
_CONDITIONS = {"if_less": "Re[{}] < Re[{}]", "if_equal": "{} == {}"}


class WolframPrinter(Printer):
    pi = "Pi"

    def __init__(self, names: Names) -> None:
        super().__init__()
        self._names = names

    def symbol(self, name: str) -> str:
        return self._names.parameter(name)

    def number(self, value: int | float) -> str:
        return numeral(value)

    def power(self, base: str, exponent: str) -> str:
        return f"{base}^{exponent}"

    def function(self, name: str, arguments: list[str]) -> str:
        if name in _CONDITIONS:
            return apply("If", _CONDITIONS[name].format(*arguments[:2]), *arguments[2:])
        return apply(_FUNCTIONS[name], *arguments)


def numeral(value: complex) -> str:
    if value.imag:
        return f"{numeral(value.real)} {'-' if value.imag < 0 else '+'} {numeral(abs(value.imag))}*I"
    mantissa, _, exponent = repr(value.real).partition("e")
    return f"{mantissa}{'' if '.' in mantissa else '.'}*^{int(exponent)}" if exponent else mantissa


def string(text: str) -> str:
    """A string literal in ASCII, whatever the text holds."""

    def escaped(match: re.Match[str]) -> str:
        code = ord(match[0])
        return "\\" + match[0] if match[0] in '\\"' else f"\\:{code:04x}" if code <= 0xFFFF else f"\\|{code:06x}"

    return '"' + re.sub(r'[^ -~]|[\\"]', escaped, text) + '"'


def apply(head: str, *arguments: object) -> str:
    return f"{head}[{', '.join(map(str, arguments))}]"


def listed(items: Iterable[object]) -> str:
    return "{" + ", ".join(map(str, items)) + "}"


def total(terms: Iterable[tuple[Fraction | int, Sequence[str]]]) -> str:
    """A sum of rational multiples of products. The factors must need no brackets."""
    text = ""
    for n, factors in terms:
        if n:
            above = [str(abs(n.numerator))] * (abs(n.numerator) != 1 or not factors)
            text += (" - " if n < 0 else " + ") if text else "-" * (n < 0)
            text += "*".join([*above, *factors]) + (f"/{n.denominator}" if n.denominator != 1 else "")
    return text or "0"


def bracketed(text: str) -> str:
    """The text as a factor."""
    return text if re.fullmatch(r"\w+(\[[^\[\]]*\])?", text) else f"({text})"


def index_sum(factors: Sequence[str], sizes: dict[str, int]) -> list[str]:
    """The factors of a product, summed over the given indices."""
    if not sizes:
        return list(factors)
    return [apply("IndexSum", "*".join(factors), *(listed([name, 1, size]) for name, size in sizes.items()))]
