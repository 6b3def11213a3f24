"""Putting values in place of variables, without letting inner scopes capture them."""

from __future__ import annotations

from collections.abc import Mapping
from operator import is_
from typing import TypeAlias

from frcore.wolfram import symbols as S
from frcore.wolfram.expr import PATTERN, SLOT, Expr, Symbol, Value, contains, has_head, is_call, mask_of, operands
from frcore.wolfram.memo import CANDIDATE
from frcore.wolfram.signals import Complaint

Bound: TypeAlias = Value | tuple[Value, ...]
"""A tuple is a sequence, which is spliced into the call around it."""
Bindings: TypeAlias = dict[Symbol, Bound]

_LOCALS = frozenset({S.Module, S.With, S.Function})
_SCOPES = _LOCALS | {S.Rule, S.RuleDelayed, S.Set, S.SetDelayed}


def substitute(body: Value, bindings: Mapping[Symbol, Bound], lexical: bool = False) -> Value:
    """With `lexical`, as in With and Module, an inner scope hides the variables that it binds again."""
    if type(body) is Symbol:
        found = bindings.get(body, body)
        return Expr(S.Sequence, found) if isinstance(found, tuple) else found
    if type(body) is not Expr:
        return body
    mask = 0
    for variable in bindings:
        mask |= variable.mask
    result = _walk(body, bindings, mask, lexical) if body.mask & mask else body
    if result is body and not body.stamp:
        body.stamp = CANDIDATE
    return result


def _walk(expr: Expr, bindings: Mapping[Symbol, Bound], mask: int, lexical: bool) -> Expr:
    head = expr.head
    original = expr
    if type(head) is Symbol:
        if head in _SCOPES and len(expr.args) > 1 and (local := _locals(expr)):
            if lexical and any(name in bindings for name in local):
                return _hidden(expr, local, bindings, mask)
            expr = _renamed(expr, local, bindings)
        if head in bindings:
            head = substitute(head, bindings)
    elif type(head) is Expr and head.mask & mask:
        head = _walk(head, bindings, mask, lexical)
    args: list[Value] = []
    for arg in expr.args:
        if type(arg) is Symbol:
            found = bindings.get(arg, arg)
            if isinstance(found, tuple):
                args += found
                continue
            arg = found
        elif type(arg) is Expr:
            new = _walk(arg, bindings, mask, lexical) if arg.mask & mask else arg
            if new is arg and not arg.stamp:
                arg.stamp = CANDIDATE
            arg = new
        args.append(arg)
    if head is expr.head and len(args) == len(expr.args) and all(map(is_, args, expr.args)):
        return original
    return Expr(head, tuple(args), expr.pos)


def pattern_names(pattern: Value) -> list[Symbol]:
    """The variables of a pattern, with repeats."""
    if type(pattern) is not Expr or not pattern.mask & PATTERN or pattern.head is S.Verbatim:
        return []
    args = pattern.args[:1] if pattern.head is S.Condition or pattern.head is S.PatternTest else pattern.args
    names = [args[0]] if pattern.head is S.Pattern and args and type(args[0]) is Symbol else []
    for part in (pattern.head, *args):
        names += pattern_names(part)
    return names


def _locals(scope: Expr) -> list[Symbol]:
    if scope.head not in _LOCALS:
        return pattern_names(scope.args[0])
    names = [item.args[0] if _is_initialised(item) and type(item) is Expr else item for item in _declared(scope)]
    return [name for name in names if type(name) is Symbol]


def _declared(scope: Expr) -> tuple[Value, ...]:
    first = scope.args[0]
    return operands(first, S.List) if scope.head is S.Function or has_head(first, S.List) else ()


def _is_initialised(item: Value) -> bool:
    return is_call(item, S.Set, 2) or is_call(item, S.SetDelayed, 2)


def _rebuilt(scope: Expr, inner: Mapping[Symbol, Bound], outer: Mapping[Symbol, Bound]) -> Expr:
    """Initial values belong to the scope outside; everything else to the one inside."""
    first = scope.args[0]
    if scope.head in _LOCALS and has_head(first, S.List):
        first = first.with_args(
            item.with_args((substitute(item.args[0], inner, True), substitute(item.args[1], outer, True)))
            if type(item) is Expr and _is_initialised(item)
            else substitute(item, inner, True)
            for item in first.args
        )
    else:
        first = substitute(first, inner, True)
    return scope.with_args((first, *[substitute(arg, inner, True) for arg in scope.args[1:]]))


def _hidden(scope: Expr, local: list[Symbol], bindings: Mapping[Symbol, Bound], mask: int) -> Expr:
    visible = {name: value for name, value in bindings.items() if name not in local}
    return _rebuilt(_renamed(scope, local, visible), visible, bindings)


def _renamed(scope: Expr, local: list[Symbol], bindings: Mapping[Symbol, Bound]) -> Expr:
    """Give a new name to each local variable that occurs in a value about to be put inside."""
    clashes: Bindings = {}
    for variable, bound in bindings.items():
        if not variable.mask & scope.mask:
            continue
        for value in bound if isinstance(bound, tuple) else (bound,):
            for name in local:
                if (
                    mask_of(value) & name.mask
                    and name not in bindings
                    and contains(value, name)
                    and any(contains(part, variable) for part in scope.args[1:])
                ):
                    fresh = Symbol(name.name + "$")
                    while contains(scope, fresh) or contains(value, fresh):
                        fresh = Symbol(fresh.name + "$")
                    clashes[name] = fresh
    return _rebuilt(scope, clashes, {}) if clashes else scope


def fill_slots(body: Value, function: Expr, values: tuple[Value, ...]) -> Value:
    """The body of a pure function with #1, #2, ## and #0 filled in."""
    if type(body) is not Expr or not body.mask & SLOT:
        return body
    head, args = body.head, body.args
    if head is S.Slot and len(args) == 1:
        index = args[0]
        if type(index) is int and 0 <= index <= len(values):
            return values[index - 1] if index else function
        if isinstance(index, str) and values and has_head(values[0], S.Association):
            return Expr(values[0], args)
        raise Complaint(f"#{index} cannot be filled from {len(values)} argument(s)")
    if head is S.SlotSequence and len(args) == 1 and type(args[0]) is int:
        return Expr(S.Sequence, values[args[0] - 1 :])
    if head is S.Function and (len(args) == 1 or args[0] is S.Null):
        return body
    new: list[Value] = []
    for arg in args:
        if type(arg) is Expr:
            if arg.mask & SLOT:
                spliced = arg.head is S.SlotSequence
                arg = fill_slots(arg, function, values)
                if spliced and type(arg) is Expr:
                    new += arg.args
                    continue
            elif not arg.stamp:
                arg.stamp = CANDIDATE
        new.append(arg)
    return Expr(fill_slots(head, function, values) if type(head) is Expr else head, tuple(new), body.pos)
