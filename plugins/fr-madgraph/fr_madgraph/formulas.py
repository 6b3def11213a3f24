"""Parameter names and formulas as UFO text."""

from __future__ import annotations

import keyword
import math
import re
import unicodedata

from frcore import Formula, InternalParameter, Model, Printer

# Names that a formula or the generated files use for something else.
_RESERVED = frozenset(
    (*keyword.kwlist, "abs", "cmath", "complex", "complexconjugate", "complexi", "im", "re", "Parameter")
)
# MadGraph gives these no prefix, whatever their case, and Fortran then takes them for its own.
_SPECIAL = {name.lower(): name for name in ("ZERO", "aS", "aEWM1", "MU_R", "G")}
# MadGraph's Fortran drops the imaginary part of the argument of these two.
_OF_COMPLEX = {
    "tan": "(cmath.sin{0}/cmath.cos{0})",
    "atan": "(complex(0,1)/2*(cmath.log(1 - complex(0,1)*{0}) - cmath.log(1 + complex(0,1)*{0})))",
}


def identifier(text: str) -> str:
    """A name of ASCII letters, digits and underscores that resembles `text`."""

    def spelt(match: re.Match[str]) -> str:
        words = unicodedata.name(match[0], "").split()
        if words[:1] != ["GREEK"]:
            return "_"
        letter = words[-1].replace("LAMDA", "LAMBDA")
        return letter.capitalize() if "CAPITAL" in words else letter.lower()

    name = re.sub(r"[^A-Za-z0-9_]", spelt, text)
    return name if name[:1].isalpha() else "x" + name


def parameter_names(model: Model) -> dict[str, str]:
    """Each parameter's name in the UFO: its own, unless Python, Fortran or MadGraph would misread it."""
    names = {"ZERO": "ZERO"}
    taken = {"zero"}
    for name in model.parameters:
        usable = identifier(name) == name and name not in _RESERVED and _SPECIAL.get(name.lower(), name) == name
        if usable and name.lower() not in taken and (name != "G" or _is_strong_coupling(model)):
            names[name] = name
            taken.add(name.lower())
    taken |= {name.lower() for name in (*_SPECIAL, *_RESERVED)}
    for name in model.parameters:
        if name not in names:
            names[name] = _first_free(identifier(name), taken)
            taken.add(names[name].lower())
    return names


def _first_free(name: str, taken: set[str]) -> str:
    """`name`, with a number after it if its lower-case form is taken."""
    candidate, count = name, 1
    while candidate.lower() in taken:
        count += 1
        candidate = f"{name}_{count}"
    return candidate


def _is_strong_coupling(model: Model) -> bool:
    """MadGraph overwrites G with sqrt(4 pi aS)."""
    if "aS" not in model.parameters or not isinstance(model.parameters["G"], InternalParameter):
        return False
    strong = math.sqrt(4 * math.pi * abs(model.values["aS"]))
    return abs(model.values["G"] - strong) <= 1e-6 * strong


def _off_the_real_axis(formula: Formula) -> Formula:
    """Mark as complex the arguments for which MadGraph's real arithmetic would give zero or NaN."""
    operands = [_off_the_real_axis(operand) for operand in formula.operands]
    if not operands:
        return formula
    whole_power = formula.op == "pow" and operands[1].op == "number" and isinstance(operands[1].args[0], int)
    positive = operands[0].op == "pi" or (operands[0].op == "number" and operands[0].args[0] > 0)
    if formula.op in ("log", "asin", "acos", "acosh", "atanh") or (
        formula.op == "pow" and not (whole_power or positive)
    ):
        operands[0] = Formula("complex", operands[0])
    return Formula(formula.op, *operands)


class UfoPrinter(Printer):
    """Writes a formula in the Python of a UFO. `symbol` decides the parameters' names in all files."""

    imaginary_unit = "complex(0,1)"
    pi = "cmath.pi"

    def __init__(self, model: Model) -> None:
        super().__init__()
        self._names = parameter_names(model)
        self._complex = {"complex", *(self._names[p.name] for p in model.internal if p.is_complex)}

    def parameter(self, formula: Formula, *, real: bool) -> str:
        """The whole formula of an internal parameter."""
        return self(formula if real else _off_the_real_axis(formula))

    def symbol(self, name: str) -> str:
        return self._names[name]

    def power(self, base: str, exponent: str) -> str:
        # MadGraph makes a variable's name out of a bare base and exponent, and fails on decimal notation.
        base, exponent = (f"({x})" if x[0].isdigit() and not x.isdigit() else x for x in (base, exponent))
        return f"{base}**{exponent}"

    def function(self, name: str, arguments: list[str]) -> str:
        if name in ("if_less", "if_equal"):
            a, b, then, otherwise = arguments
            test = f"re({a}) < re({b})" if name == "if_less" else f"({a}) == ({b})"
            return f"(({then}) if ({test}) else ({otherwise}))"
        (argument,) = arguments
        if name in ("abs", "re", "im"):
            return f"{name}({argument})"
        if name == "conjugate":
            return f"complexconjugate({argument})"
        if name == "complex":
            return f"(complex(0,0) + ({argument}))"
        if name in _OF_COMPLEX and not self._complex.isdisjoint(re.findall(r"\w+", argument)):
            return _OF_COMPLEX[name].format(f"({argument})")
        return f"cmath.{name}({argument})"
