"""The parameter files of `WriteParameters`: lists of rules in the Wolfram Language, as FeynRules has them."""

from __future__ import annotations

import math
import os
from collections.abc import Iterator
from fractions import Fraction

from frcore.errors import FrcoreError, Location, Report, did_you_mean
from frcore.model.model import Model
from frcore.model.parameters import ExternalParameter
from frcore.text import read_text
from frcore.wolfram import Complex, Expr, Symbol, Value, input_form, parse
from frcore.wolfram.expr import has_head, is_call, operands

VERSION = 1
_VERSION, _INTERNAL = "FR$ParsVersion", "M$IntParams"
_BLOCKS = {"MASS": "M$Masses", "DECAY": "M$Widths"}
_EXTERNAL = ("M$ExtParams", *_BLOCKS.values())


def format_pars(model: Model) -> str:
    lists: dict[str, list[str]] = {name: [] for name in (*_EXTERNAL, _INTERNAL)}
    for p in model.parameters.values():
        name = _BLOCKS.get(p.block.upper(), _EXTERNAL[0]) if isinstance(p, ExternalParameter) else _INTERNAL
        lists[name].append(f"  {p.symbol} -> {_format(model.values[p.name])}")
    parts = [f"(* Parameter values. ReadParameters ignores {_INTERNAL}. *)\n{_VERSION} = {VERSION};\n"]
    parts += [f"{name} = {{\n" + ",\n".join(rules) + "\n" * bool(rules) + "};\n" for name, rules in lists.items()]
    return "\n".join(parts)


def _format(value: complex) -> str:
    real, imaginary = (input_form(float(part)) for part in (value.real, abs(value.imag)))
    return f"{real} {'-' if value.imag < 0 else '+'} {imaginary}*I" if value.imag else real


def read_pars(path: str | os.PathLike[str], model: Model, report: Report) -> dict[str, float]:
    """The values of external parameters, by name. The file is parsed, never run. FeynRules' own have no version."""
    file = os.fspath(path)
    values: dict[str, float] = {}
    problems = Report()
    for key, given, where in _rules(file):
        text = "".join(input_form(key).split()) if isinstance(key, Expr) else str(key)
        name = model.ParamRules.get(text, text)
        if name not in model.parameters:
            hint = did_you_mean(text, model.ParamRules)
            report.warn(f"{text} is no parameter of {model.name}, and is ignored", where, hint)
            continue
        try:
            parts = external_parts(model, name, _number(given))
        except (ArithmeticError, ValueError):
            problems.error(f"the value of {text} must be a real number, not {input_form(given)[:60]}", where)
            continue
        if any(values.get(part, value) != value for part, value in parts.items()):
            problems.error(f"{text} has two different values in this file", where)
        values |= parts
    problems.raise_errors()
    if not values:
        raise FrcoreError(f"{file} has no value for any external parameter of {model.name}")
    report.raise_errors()
    return values


def external_parts(model: Model, name: str, value: complex) -> dict[str, float]:
    """The external parameters that hold this value: itself, its real and imaginary parts, or none if it is internal."""
    parameter = model.parameters[name]
    if not math.isfinite(abs(value)):
        raise ValueError(value)
    if isinstance(parameter, ExternalParameter):
        if value.imag:
            raise ValueError(value)
        return {name: value.real}
    parts = {
        model.ParamRules.get(f"{part}[{parameter.symbol}]"): x for part, x in (("Re", value.real), ("Im", value.imag))
    }
    return {part: x for part, x in parts.items() if part}


def _rules(file: str) -> Iterator[tuple[Value, Value, Location | None]]:
    for line in parse(read_text(file), file):
        for statement in operands(line, Symbol("CompoundExpression")):
            if statement is Symbol("Null"):
                continue
            where = (statement.pos if isinstance(statement, Expr) else None) or Location(file, 1)
            name, value = statement.args if is_call(statement, Symbol("Set"), 2) else (statement, 0)
            if str(name) == _VERSION and value != VERSION:
                message = f"this parameter file has version {input_form(value)}, but frcore reads version {VERSION}"
                raise FrcoreError(message, where, "A newer frcore may read it.")
            if str(name) in (_VERSION, _INTERNAL):
                continue
            if str(name) not in _EXTERNAL or not has_head(value, Symbol("List")):
                raise FrcoreError(f"expected a list such as {_EXTERNAL[0]} = {{aS -> 0.118}}", where)
            for rule in value.args:
                if is_call(rule, Symbol("Rule"), 2):
                    yield rule.args[0], rule.args[1], rule.pos or where
                elif rule is not Symbol("Null"):
                    place = (rule.pos if isinstance(rule, Expr) else None) or where
                    raise FrcoreError(f"expected `name -> number`, not {input_form(rule)[:60]}", place)


def _number(value: Value) -> complex:
    if isinstance(value, int | float | Fraction):
        return float(value)
    if isinstance(value, Complex):
        return complex(float(value.re), float(value.im))
    if isinstance(value, Symbol) and value.name in ("I", "Pi"):
        return 1j if value.name == "I" else math.pi
    if isinstance(value, Expr):
        name, args = str(value.head), [_number(arg) for arg in value.args]
        if name in ("Plus", "Times"):
            return sum(args) if name == "Plus" else math.prod(args)
        if (name, len(args)) in (("Power", 2), ("Sqrt", 1)):
            return args[0] ** (args[1] if name == "Power" else 0.5)
    raise ValueError(value)
