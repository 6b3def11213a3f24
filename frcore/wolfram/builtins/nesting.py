"""Repeated application and composition of functions."""

from __future__ import annotations

from collections.abc import Callable, Sequence

from frcore.wolfram import symbols as S
from frcore.wolfram.builtins.registry import builtin, subvalue
from frcore.wolfram.builtins.support import compound, integer, limit, sequence, values_of
from frcore.wolfram.evaluator import Evaluator
from frcore.wolfram.expr import Expr, Symbol, Value, list_of, same


def _orbit(
    ev: Evaluator, function: Value, value: Value, most: int, going: Callable[[list[Value]], bool]
) -> list[Value]:
    values = [value]
    while len(values) <= most and going(values):
        ev.loop_pass()
        values.append(ev.call(function, values[-1]))
    return values


@builtin("NestList")
def nest_list(ev: Evaluator, function: Value, value: Value, count: Value) -> Expr:
    return list_of(_orbit(ev, function, value, integer(count, 0), lambda _: True))


@builtin("Nest")
def nest(ev: Evaluator, function: Value, value: Value, count: Value) -> Value:
    for _ in range(integer(count, 0)):
        ev.loop_pass()
        value = ev.call(function, value)
    return value


@builtin("NestWhileList")
def nest_while_list(
    ev: Evaluator, function: Value, value: Value, test: Value, recent: Value = 1, most: Value = S.Infinity
) -> Expr:
    count = limit(recent)

    def going(values: list[Value]) -> bool:
        return (recent is not S.All and len(values) < count) or ev.call(test, *values[-count:]) is S.true

    return list_of(_orbit(ev, function, value, limit(most), going))


@builtin("NestWhile")
def nest_while(ev: Evaluator, function: Value, value: Value, test: Value, *rest: Value) -> Value:
    return nest_while_list(ev, function, value, test, *rest).args[-1]


def _settled(values: list[Value]) -> bool:
    a, b = values[-2:]
    # Floats may swing in their last bit for ever.
    return abs(a - b) <= 2.0**-52 * abs(a) if type(a) is float and type(b) is float else same(a, b)


@builtin("FixedPointList")
def fixed_point_list(ev: Evaluator, function: Value, value: Value, most: Value = S.Infinity) -> Expr:
    return list_of(_orbit(ev, function, value, limit(most), lambda values: len(values) < 2 or not _settled(values)))


@builtin("FixedPoint")
def fixed_point(ev: Evaluator, function: Value, value: Value, most: Value = S.Infinity) -> Value:
    for _ in range(limit(most)):
        ev.loop_pass()
        before, value = value, ev.call(function, value)
        if _settled([before, value]):
            break
    return value


@builtin("FoldList", subject=1)
def fold_list(ev: Evaluator, function: Value, start: Value, items: Value | None = None) -> Value:
    expr = sequence(start if items is None else items)
    queue = expr.args if items is None else (start, *expr.args)
    values = list(queue[:1])
    for item in queue[1:]:
        values.append(ev.call(function, values[-1], item))
    return expr.with_args(values)


@builtin("Fold", subject=1)
def fold(ev: Evaluator, function: Value, start: Value, items: Value | None = None) -> Value | None:
    queue = values_of(start) if items is None else (start, *values_of(items))
    if not queue:
        return None
    value = queue[0]
    for item in queue[1:]:
        value = ev.call(function, value, item)
    return value


def _composed(functions: Sequence[Value], args: tuple[Value, ...]) -> Value:
    for function in functions:
        args = (Expr(function, args),)
    return args[0] if len(args) == 1 else S.Sequence(*args)


@subvalue("Composition", "Flat OneIdentity")
def composition(ev: Evaluator, expr: Expr) -> Value | None:
    head = compound(expr.head)
    return _composed(head.args[::-1], expr.args) if type(head.head) is Symbol else None


@subvalue("RightComposition", "Flat OneIdentity")
def right_composition(ev: Evaluator, expr: Expr) -> Value | None:
    head = compound(expr.head)
    return _composed(head.args, expr.args) if type(head.head) is Symbol else None


@builtin("Operate")
def operate(ev: Evaluator, function: Value, value: Value) -> Value:
    return Expr(Expr(function, (value.head,)), value.args) if type(value) is Expr else value


@builtin("Construct")
def construct(ev: Evaluator, function: Value, *args: Value) -> Value:
    return Expr(function, args)
