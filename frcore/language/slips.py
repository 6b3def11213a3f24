"""Slips that show only in a model's text, since evaluation turns them into False, 0 or nothing."""

from __future__ import annotations

from collections.abc import Collection, Iterator
from itertools import pairwise

from frcore.errors import Diagnostic, FrcoreError, Location, Report
from frcore.language import names as s
from frcore.wolfram import Expr, Symbol, Value
from frcore.wolfram.expr import has_head, is_call, operands, root_symbol
from frcore.wolfram.parser import Program
from frcore.wolfram.printer import brief
from frcore.wolfram.rules import is_rule

_SEQUENCE, _SET, _SET_DELAYED, _D = map(Symbol, ("CompoundExpression", "Set", "SetDelayed", "D"))


class Slips:
    """Looks through statements before they run. `options` are the names of the options of declarations."""

    def __init__(self, options: Collection[str], report: Report) -> None:
        self._options, self._report = options, report
        self._derivatives: list[Expr] = []

    def inspect(self, program: Program) -> None:
        steps = [(step, place) for statement, place in program.statements for step in _steps(statement)]
        # The parser has warned of some lines, and the last value may be what Get is called for.
        warned = {warning.location for warning in program.warnings}
        is_result = bool(steps) and steps[-1][0] is program.statements[-1][0] and not steps[-1][1].file.endswith(".fr")
        kept = steps[:-1] if is_result else steps
        self._check_discarded([(s.Null if place in warned else step, place) for step, place in kept])
        errors: list[Diagnostic] = []
        waiting = [step for step, _ in reversed(steps) if isinstance(step, Expr)]
        while waiting:
            expr = waiting.pop()
            waiting += [arg for arg in reversed(expr.args) if isinstance(arg, Expr)]
            if expr.head is s.List:
                errors += self._in_list(expr)
            elif expr.head is _SEQUENCE and expr.pos:
                self._check_discarded([(step, expr.pos) for step in expr.args[:-1]])
            elif is_call(expr, _D, 2):
                self._derivatives.append(expr)
        if errors:
            raise FrcoreError.of(errors)

    def check_derivatives(self, fields: Collection[str], parameters: Collection[str]) -> None:
        """D[phi, mu] is the derivative by a variable that phi does not hold."""
        for call in self._derivatives:
            field, variable = str(root_symbol(call.args[0])).removesuffix("bar"), call.args[1]
            # A muon is often called mu, so the variable may be the name of another field.
            if field in fields and isinstance(variable, Symbol) and variable.name not in (field, *parameters):
                message = f"{brief(call)} is Mathematica's derivative by a variable, and not one in space-time"
                self._report.warn(message, call.pos, "Write del, or DC for the covariant derivative.")

    def _check_discarded(self, steps: list[tuple[Value, Location]]) -> None:
        for (before, _), (step, place) in pairwise(steps):
            if isinstance(before, Expr) and before.head in (_SET, _SET_DELAYED) and _is_terms(step):
                self._report.warn(
                    f"{brief(step, 40)} is no part of the assignment before it, and has no effect",
                    (step.pos if isinstance(step, Expr) else None) or place,
                    "To continue a sum, end the line above with + and no semicolon.",
                )

    def _in_list(self, expr: Expr) -> Iterator[Diagnostic]:
        for item in expr.args:
            if has_head(item, s.Equal):
                # `a == {...} b == {...}` compares a, a product and a list.
                label = item.args[0] if item.args else s.Null
                for middle in item.args[1:-1]:
                    if has_head(middle, s.Times) and middle.args and self._are_options(middle.args[0]):
                        yield Diagnostic(f"a comma is missing after the declaration of {brief(label)}", middle.pos)
                        label = middle.args[-1]
            elif is_call(item, _SET, 2):
                name = item.args[0]
                if isinstance(name, Symbol) and name.name in self._options and self._are_options(expr):
                    yield Diagnostic(f"the option {name} needs ->, not =", item.pos)
                elif self._are_options(item.args[1]):
                    yield Diagnostic(f"the declaration of {brief(name)} needs ==, not =", item.pos)

    def _are_options(self, value: Value) -> bool:
        rules = [rule for rule in value.args if is_rule(rule)] if has_head(value, s.List) else []
        return any(isinstance(rule, Expr) and str(rule.args[0]) in self._options for rule in rules)


def _steps(statement: Value) -> list[Value]:
    return [step for step in operands(statement, _SEQUENCE) if step is not s.Null]


def _is_terms(value: Value) -> bool:
    """A product of calls may be statements that lack their semicolons, and those still have their effects."""
    if has_head(value, s.Times):
        return any(not isinstance(factor, Expr) or factor.head in (s.Dot, s.Power) for factor in value.args)
    if isinstance(value, Expr):
        return value.head in (s.Plus, s.Dot, s.HC, s.Power)
    return isinstance(value, Symbol) and value is not s.Null
