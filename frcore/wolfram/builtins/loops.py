"""Loops and iterators."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from math import floor

from frcore.wolfram import symbols as S
from frcore.wolfram.approximate import real_value
from frcore.wolfram.arithmetic import divide, plus, subtract, times
from frcore.wolfram.builtins.registry import builtin
from frcore.wolfram.builtins.support import symbol
from frcore.wolfram.definitions import Definition
from frcore.wolfram.engine import returned
from frcore.wolfram.evaluator import Evaluator
from frcore.wolfram.expansion import expand
from frcore.wolfram.expr import INFINITE, PATTERN, Expr, Symbol, Value, has_head, leaf_count, list_of, mask_of, operands
from frcore.wolfram.limits import check_length
from frcore.wolfram.numbers import is_rational
from frcore.wolfram.printer import brief
from frcore.wolfram.signals import Break, Complaint, Continue, Unsupported


class _SymbolicRange(Complaint):
    pass


def progression(first: Value, last: Value, step: Value) -> Sequence[Value]:
    if type(first) is int and type(last) is int and type(step) is int and step:
        check_length((last - first) // step, "a range")
        return range(first, last + (1 if step > 0 else -1), step)
    span = expand(divide(subtract(last, first), step))
    count = span if is_rational(span) else real_value(span)
    if count is None:
        raise _SymbolicRange(f"the range from {brief(first)} to {brief(last)} has no definite length")
    check_length(float(count), "a range")
    steps = floor(count + 1e-12 * (1 + abs(count)) if isinstance(count, float) else count)
    return [plus((first, times((n, step)))) for n in range(steps + 1)]


def _iterator(ev: Evaluator, spec: Value) -> tuple[Symbol | None, Sequence[Value]]:
    if not has_head(spec, S.List):
        spec = ev.evaluate(spec)
    args = operands(spec, S.List)
    if len(args) == 1:
        return None, progression(1, ev.evaluate(args[0]), 1)
    if not 2 <= len(args) <= 4:
        raise Complaint(f"{brief(spec)} is not an iterator")
    if type(args[0]) is Expr:
        raise Unsupported("with an iterator variable that is not a symbol")
    variable, bounds = symbol(args[0]), [ev.evaluate(arg) for arg in args[1:]]
    if len(bounds) == 1:
        return variable, bounds[0].args if has_head(bounds[0], S.List) else progression(1, bounds[0], 1)
    return variable, progression(bounds[0], bounds[1], bounds[2] if bounds[2:] else 1)


def _iterate(ev: Evaluator, body: Callable[[], Value], specs: tuple[Value, ...], join: Callable[..., Value]) -> Value:
    if not specs:
        return body()
    variable, values = _iterator(ev, specs[0])
    saved = ev.swap(variable, Definition()) if variable else None
    try:
        results = []
        size = 0
        for value in values:
            ev.spend(1)
            if variable:
                ev.edit(variable).own = value
            results.append(_iterate(ev, body, specs[1:], join))
            size += leaf_count(results[-1])
            if size > ev.limits.leaves:
                raise ev.limits.refuse("leaves", "an expression is too large")
        return join(results)
    finally:
        if variable and saved:
            ev.swap(variable, saved)


def _collect(ev: Evaluator, body: Value, specs: tuple[Value, ...], head: Symbol) -> Value:
    count = 0

    def item() -> Value:
        nonlocal count
        count += 1
        check_length(count)
        return ev.evaluate(body)

    return _iterate(ev, item, specs, lambda items: Expr(head, tuple(items)))


@builtin("Table ParallelTable", "HoldAll")
def table(ev: Evaluator, body: Value, *specs: Value) -> Value:
    return _collect(ev, body, specs, S.List)


@builtin("Sum ParallelSum Product ParallelProduct", "HoldAll", whole=True)
def accumulate(ev: Evaluator, expr: Expr) -> Value | None:
    if len(expr.args) < 2 or any(type(s) is Symbol and ev.own_value(s) is None for s in expr.args[1:]):
        if expr.mask & PATTERN:
            return None
        raise Unsupported("without a range")
    try:
        return _collect(ev, expr.args[0], expr.args[1:], S.Plus if "Sum" in symbol(expr.head).name else S.Times)
    except _SymbolicRange:
        if expr.mask & INFINITE:
            raise Unsupported("over an infinite range") from None
        return None


class _Leave(Exception):
    def __init__(self, value: Value) -> None:
        self.value = value


def _pass(ev: Evaluator, body: Value) -> Value:
    ev.loop_pass()
    try:
        result = ev.evaluate(body)
    except Continue:
        return S.Null
    except Break:
        raise _Leave(S.Null) from None
    if has_head(result, S.Return):
        raise _Leave(result)
    return S.Null


@builtin("Do ParallelDo", "HoldAll")
def do(ev: Evaluator, body: Value, *specs: Value) -> Value:
    try:
        return _iterate(ev, lambda: _pass(ev, body), specs, lambda _: S.Null)
    except _Leave as leave:
        return returned(leave.value)


@builtin("For", "HoldAll")
def for_(ev: Evaluator, start: Value, test: Value, step: Value, body: Value = S.Null) -> Value:
    ev.evaluate(start)
    try:
        while (going := ev.evaluate(test)) is S.true:
            _pass(ev, body)
            ev.evaluate(step)
    except _Leave as leave:
        return leave.value
    if going is not S.false:
        ev.warn(f"the loop stops because its test, {brief(going)}, is neither True nor False")
    return S.Null


@builtin("While", "HoldAll")
def while_(ev: Evaluator, test: Value, body: Value = S.Null) -> Value:
    return for_(ev, S.Null, test, S.Null, body)


@builtin("Break")
def break_(ev: Evaluator) -> Value:
    raise Break


@builtin("Continue")
def continue_(ev: Evaluator) -> Value:
    raise Continue


@builtin("Range", "Listable")
def range_(ev: Evaluator, first: Value, last: Value | None = None, step: Value = 1) -> Value | None:
    try:
        values = progression(1, first, 1) if last is None else progression(first, last, step)
        ev.spend(2 * len(values))
        return list_of(values)
    except _SymbolicRange:
        if any(mask_of(bound) & PATTERN for bound in (first, last or 0)):
            return None
        raise
