"""Scoping, branching and pure functions."""

from __future__ import annotations

from frcore.wolfram import symbols as S
from frcore.wolfram.builtins.registry import builtin, subvalue
from frcore.wolfram.builtins.support import elements, symbol
from frcore.wolfram.definitions import Definition
from frcore.wolfram.evaluator import Evaluator
from frcore.wolfram.expr import Expr, Symbol, Value, contains, is_call, operands
from frcore.wolfram.signals import Complaint
from frcore.wolfram.substitution import Bindings, fill_slots, substitute

_AND_OR = {S.And: (S.true, S.false), S.Or: (S.false, S.true)}


@builtin("CompoundExpression", "HoldAll")
def compound_expression(ev: Evaluator, *statements: Value) -> Value:
    for statement in statements[:-1]:
        result = ev.evaluate(statement)
        if type(result) is Expr and result.head is S.Return:
            return result
    return statements[-1] if statements else S.Null


@builtin("Return")
def return_(ev: Evaluator, value: Value = S.Null) -> None:
    """Return[x] is a value, which sequences and loops pass up until a definition unwraps it."""


@builtin("If", "HoldRest")
def if_(ev: Evaluator, test: Value, yes: Value, no: Value = S.Null, neither: Value | None = None) -> Value | None:
    return yes if test is S.true else no if test is S.false else neither


@builtin("Which", "HoldAll")
def which(ev: Evaluator, *clauses: Value) -> Value | None:
    if len(clauses) % 2:
        raise Complaint("tests and values must come in pairs")
    for n in range(0, len(clauses), 2):
        test = ev.evaluate(clauses[n])
        if test is S.true:
            return clauses[n + 1]
        if test is not S.false:
            return Symbol("Which")(test, *clauses[n + 1 :])
    return S.Null


@builtin("Switch", "HoldRest")
def switch(ev: Evaluator, value: Value, *clauses: Value) -> Value | None:
    if len(clauses) % 2:
        raise Complaint("patterns and values must come in pairs")
    for form, result in zip(clauses[::2], clauses[1::2], strict=True):
        if ev.matcher(ev.evaluate(form)).matches(value):
            return result
    return None


@builtin("And Or", "HoldAll Flat OneIdentity", whole=True)
def connective(ev: Evaluator, expr: Expr) -> Value:
    head = symbol(expr.head)
    neutral, decisive = _AND_OR[head]
    open_tests: list[Value] = []
    for arg in expr.args:
        value = ev.evaluate(arg)
        if value is decisive:
            return value
        if value is not neutral:
            open_tests += operands(value, head)
    return expr.with_args(open_tests) if len(open_tests) > 1 else open_tests[0] if open_tests else neutral


@builtin("Evaluate")
def evaluate(ev: Evaluator, *values: Value) -> Value:
    return values[0] if len(values) == 1 else S.Sequence(*values)


def _declarations(ev: Evaluator, variables: Value) -> dict[Symbol, Value | None]:
    declared: dict[Symbol, Value | None] = {}
    for item in elements(variables):
        if is_call(item, S.Set, 2):
            declared[symbol(item.args[0])] = ev.evaluate(item.args[1])
        elif is_call(item, S.SetDelayed, 2):
            declared[symbol(item.args[0])] = item.args[1]
        elif item is S.Null:
            raise Complaint("the list of local variables has a comma too many")
        else:
            declared[symbol(item)] = None
    return declared


@builtin("Block", "HoldAll")
def block(ev: Evaluator, variables: Value, body: Value) -> Value:
    declared = _declarations(ev, variables)
    saved = {name: ev.swap(name, Definition()) for name in declared}
    try:
        for name, value in declared.items():
            if value is not None:
                ev.assign(name, value)
        return ev.evaluate(body)
    finally:
        for name, definition in saved.items():
            ev.swap(name, definition)


@builtin("Module", "HoldAll")
def module(ev: Evaluator, variables: Value, body: Value) -> Value:
    declared = _declarations(ev, variables)
    start, effects = ev.clock, ev.effects
    fresh = {name: ev.unique(name.name) for name in declared}
    for name, value in declared.items():
        if value is not None:
            ev.assign(fresh[name], value)
    result = ev.evaluate(substitute(body, fresh, lexical=True))
    if ev.clock != start and ev.effects == effects:
        # Free the variables' values, unless the result or some other definition may mention them.
        changed = [name for name in ev.changed_since(start) if ev.table[name].version > start]
        if all(name in fresh.values() and not contains(result, name) for name in changed):
            for name in changed:
                ev.discard(name)
    return result


@builtin("With", "HoldAll")
def with_(ev: Evaluator, variables: Value, body: Value, *more: Value) -> Value:
    bindings: Bindings = {}
    for name, value in _declarations(ev, variables).items():
        if value is None:
            raise Complaint(f"{name} needs a value")
        bindings[name] = value
    return substitute(S.With(body, *more) if more else body, bindings, lexical=True)


@subvalue("Function", "HoldAll")
def function(ev: Evaluator, expr: Expr) -> Value | None:
    head = expr.head
    if type(head) is not Expr or head.head is not S.Function or not 1 <= len(head.args) <= 3:
        return None
    if len(head.args) == 1:
        return fill_slots(head.args[0], head, expr.args)
    if head.args[0] is S.Null:
        return fill_slots(head.args[1], head, expr.args)
    names = [symbol(name) for name in operands(head.args[0], S.List)]
    if len(names) > len(expr.args):
        raise Complaint(f"it has {len(names)} parameters but got {len(expr.args)} argument(s)")
    return substitute(head.args[1], dict(zip(names, expr.args, strict=False)), lexical=True)
