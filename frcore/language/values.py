"""Look at and change the values of a loaded model's parameters."""

from __future__ import annotations

import re
from collections.abc import Mapping
from pathlib import Path
from typing import TYPE_CHECKING

from frcore.errors import FrcoreError, did_you_mean
from frcore.formats.pars import external_parts, format_pars, read_pars
from frcore.registry.output import Output
from frcore.wolfram import Complex, Expr, Symbol, Value
from frcore.wolfram.printer import brief

if TYPE_CHECKING:
    from frcore.language.theory import Theory


def number(theory: Theory, value: Value) -> complex:
    """The value of a function of parameters. A real one is a float."""
    formula = theory.definitions.resolve(theory.scalars.formula(value))
    values = theory.model.values
    for node in formula.nodes():
        if node.op == "unknown":
            cause = theory.vocabulary.unknown[node].diagnostic
            raise FrcoreError(f"{brief(value)} has no numerical value: {cause.message}", cause.location, cause.hint)
    try:
        result = formula.evaluate(values)
    except (ArithmeticError, ValueError, KeyError):
        raise FrcoreError(f"{brief(value)} has no finite value", theory.ev.location) from None
    return result if result.imag else float(result.real)


def with_numbers(theory: Theory, value: Value) -> Value:
    """Any expression with numbers for its parameters. Indices stay integers."""

    def replaced(part: Value, numeric: bool) -> Value:
        if numeric or isinstance(part, Expr | Symbol):
            is_conditional = isinstance(part, Expr) and str(part.head) in ("If", "Which", "Piecewise")
            if theory.scalars.is_scalar(part) or is_conditional:
                formula = theory.scalars.formula(part)
                if all(node.op != "unknown" for node in formula.nodes()):
                    z = number(theory, part)
                    return Complex(z.real, z.imag) if z.imag else z.real
        if not isinstance(part, Expr):
            return part
        return part.with_args([replaced(arg, numeric and str(part.head) == "List") for arg in part.args])

    return replaced(value, True)


def update(theory: Theory, values: Mapping[str, complex]) -> None:
    """Set external parameters, by symbol or by name. A complex one takes a complex value."""
    model = theory.model
    real: dict[str, float] = {}
    for key, value in values.items():
        text = "".join(key.split())
        name = model.ParamRules.get(text, text)
        if name not in model.parameters:
            hint = did_you_mean(text, model.ParamRules)
            if Symbol(text.partition("[")[0]) in theory.vocabulary.declared:
                hint = "It is a field, a whole tensor, a mass of zero, or replaced by a definition or restriction."
            raise FrcoreError(f"{key} is no external parameter of {model.name}", theory.ev.location, hint)
        try:
            parts = external_parts(model, name, value)
        except (ValueError, TypeError):
            raise FrcoreError(f"{key} must be a real number, not {value!r}", theory.ev.location) from None
        if not parts:
            inputs = ", ".join(p.symbol for p in model.external if p.name in _inputs(theory, name))
            hint = f"Change one of {inputs}." if inputs else ""
            raise FrcoreError(f"{key} is internal, so it follows from other parameters", theory.ev.location, hint)
        real |= parts
    _ = model.with_values(real).values  # a point without finite values is refused before anything changes
    theory.update(real)


def _inputs(theory: Theory, name: str) -> set[str]:
    found = {name}
    for parameter in reversed(theory.model.internal):
        if parameter.name in found:
            found.update(parameter.formula.names)
    return found


def default_file(theory: Theory) -> str:
    """As in FeynRules, the name of the model; but it cannot lead to another folder."""
    return (re.sub(r"[^\w .+-]+", "_", theory.model.name).lstrip(". ") or "Model") + ".pars"


def write(theory: Theory, path: Path) -> Path:
    output = Output(path.parent, theory.report)
    output.write(path.name, format_pars(theory.model))
    return output.commit()[0]


def read(theory: Theory, path: Path) -> None:
    update(theory, read_pars(path, theory.model, theory.report))
