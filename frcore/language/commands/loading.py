"""Commands that load and extend a model."""

from __future__ import annotations

from pathlib import Path

from frcore.language import names as s
from frcore.language.commands.call import Call
from frcore.language.commands.folders import find_input
from frcore.language.entries import flattened, text_of
from frcore.wolfram import Expr, Symbol, Value
from frcore.wolfram.printer import brief
from frcore.wolfram.rules import is_rule


def _files(call: Call, suffix: str) -> list[Path]:
    names = [name for arg in call.arguments for name in flattened(arg)]
    for name in names:
        if not isinstance(name, str):
            raise call.error(f"takes file names in quotes, not {brief(name)}")
    return [find_input(call, text_of(name), suffix) for name in names]


def LoadModel(call: Call) -> Value:
    call.accept(["Report", "Restriction"])
    call.interpreter.load(*_files(call, ".fr"))
    call.interpreter.restrict(*(name for name in flattened(call.options.get("Restriction")) if isinstance(name, str)))
    return s.Null


def LoadRestriction(call: Call) -> Value:
    call.interpreter.restrict(*_files(call, ".rst"))
    return s.Null


def AddGaugeRepresentation(call: Call) -> Value:
    for rule in flattened(s.List(*call.expr.args)):
        if not isinstance(rule, Expr) or not is_rule(rule):
            raise call.error(f"takes rules such as SU3C -> {{T6, Sextet}}, not {brief(rule)}")
        call.interpreter.add_representation(text_of(rule.args[0]), rule.args[1], call.location)
    return s.Null


def IndexStyle(call: Call) -> Value:
    if len(call.expr.args) != 2:
        message = "IndexStyle takes an index type and a letter; this one is ignored"
        call.interpreter.report.warn(message, call.location)
        return s.Null
    return Symbol("CompoundExpression")(
        Symbol("Set")(Symbol("FR$IndexStyle")(call.expr.args[0]), text_of(call.expr.args[1])), s.Null
    )
