"""Formulas that are valid Python and survive Sherpa's word-for-word translation into C++."""

from __future__ import annotations

from fr_madgraph import UfoPrinter

from frcore import Formula

# {x} is the argument and {z} the same as a complex number. C++ gives NaN for the logarithm of a negative double.
_FUNCTIONS = {
    "log": "cmath.log({z})",
    "asin": "cmath.asin({z})",
    "acos": "cmath.acos({z})",
    "sinh": "((cmath.exp({x}) - cmath.exp(-{x}))/2)",
    "cosh": "((cmath.exp({x}) + cmath.exp(-{x}))/2)",
    "tanh": "(1 - 2/(cmath.exp(2*{x}) + 1))",
    "asinh": "cmath.log({x} + cmath.sqrt({x}*{x} + 1))",
    "acosh": "cmath.log({x} + cmath.sqrt({x} + 1)*cmath.sqrt({x} - 1))",
    "atanh": "((cmath.log(1 + {z}) - cmath.log(1 - {z}))/2)",
}


class SherpaPrinter(UfoPrinter):
    def parameter(self, formula: Formula, *, real: bool) -> str:
        # An imaginary part in a real parameter is fatal, even if it is only rounding error.
        return f"re({self(formula)})" if real else self(formula)

    def symbol(self, name: str) -> str:
        # The prefix keeps clear of C++ keywords, macros and Sherpa's own names.
        return name if name == "ZERO" else "mdl_" + super().symbol(name)

    def power(self, base: str, exponent: str) -> str:
        return super().power(base if exponent.isdigit() else _complex(base), exponent)

    def function(self, name: str, arguments: list[str]) -> str:
        if name in ("if_less", "if_equal"):
            # Sherpa drops a comparison, but passes a test for being zero. Both branches need one C++ type.
            a, b, then, otherwise = arguments
            if name == "if_equal":
                return f"({_complex(otherwise)} if abs(({a}) - ({b})) else {_complex(then)})"
            gap = f"re(({a}) - ({b}))"
            return f"({_complex(then)} if abs(abs({gap}) - {gap}) else {_complex(otherwise)})"
        if name in _FUNCTIONS:
            return _FUNCTIONS[name].format(x=f"({arguments[0]})", z=_complex(arguments[0]))
        return super().function(name, arguments)


def _complex(text: str) -> str:
    return f"(complex(0,0) + ({text}))"
