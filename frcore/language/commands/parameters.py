"""Commands on the values of parameters, and on the model's information."""

from __future__ import annotations

from frcore.language import names as s
from frcore.language import values
from frcore.language.commands.call import Call
from frcore.language.credit import information
from frcore.language.entries import flattened
from frcore.wolfram import Expr, Symbol, Value, input_form
from frcore.wolfram.printer import brief
from frcore.wolfram.rules import is_rule


def NumericalValue(call: Call) -> Value | None:
    if len(call.expr.args) != 1:
        raise call.error(f"takes one argument, not {len(call.expr.args)}")
    return values.with_numbers(call.theory, call.expr.args[0]) if call.interpreter.is_loaded else None


def UpdateParameters(call: Call) -> Value:
    new = {}
    for rule in flattened(s.List(*call.expr.args)):
        if not isinstance(rule, Expr) or not is_rule(rule):
            raise call.error(f"takes rules such as MH -> 130, not {brief(rule)}")
        name, value = rule.args
        key = name.name if isinstance(name, Symbol) else input_form(name)
        new[key] = values.number(call.theory, call.interpreter.evaluator.evaluate(value))
    values.update(call.theory, new)
    return s.Null


def WriteParameters(call: Call) -> Value:
    call.require_script()
    call.accept(["Output", "ScreenOutput", "NumericalOnly"])
    if call.arguments:
        call.options["Output"] = call.argument()
    values.write(call.theory, call.path("Output", values.default_file(call.theory)))
    return s.Null


def ReadParameters(call: Call) -> Value:
    call.accept(["Input", "ScreenOutput"])
    name = call.argument() if call.arguments else call.options.get("Input", values.default_file(call.theory))
    if not isinstance(name, str):
        raise call.error(f"needs a file name in quotes, not {brief(name)}")
    values.read(call.theory, call.interpreter.find(name, ".pars"))
    return s.Null


def ModelInformation(call: Call) -> Value:
    call.interpreter.evaluator.output(information(call.theory.model))
    return s.Null
