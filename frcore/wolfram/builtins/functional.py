"""Mapping, applying, selecting, flattening and joining."""

from __future__ import annotations

from itertools import islice

from frcore.wolfram import symbols as S
from frcore.wolfram.builtins.registry import builtin
from frcore.wolfram.builtins.support import (
    Levels,
    compound,
    elements,
    integer,
    levels,
    limit,
    sequence,
    values_of,
    with_values,
)
from frcore.wolfram.engine import returned
from frcore.wolfram.evaluator import Evaluator
from frcore.wolfram.expr import PATTERN, Expr, Symbol, Value, has_head, head_of, list_of, mask_of
from frcore.wolfram.limits import check_length
from frcore.wolfram.printer import brief
from frcore.wolfram.signals import Complaint


@builtin("Map ParallelMap", subject=1)
def map_(ev: Evaluator, function: Value, value: Value, *rest: Value) -> Value:
    if rest:
        return levels(rest, Levels(1, 1))[0].rebuild(ev, value, lambda part, _: Expr(function, (part,)))
    if type(value) is not Expr:
        return value
    return with_values(
        value, [Expr(function, (arg,), arg.pos if type(arg) is Expr else None) for arg in values_of(value)]
    )


@builtin("MapAll")
def map_all(ev: Evaluator, function: Value, value: Value) -> Value:
    return map_(ev, function, value, S.All)


@builtin("MapIndexed", subject=1)
def map_indexed(ev: Evaluator, function: Value, value: Value, *rest: Value) -> Value:
    where, _ = levels(rest, Levels(1, 1))
    value = sequence(value) if type(value) is Expr else value
    return where.rebuild(ev, value, lambda part, path: Expr(function, (part, list_of(path))))


@builtin("Apply", subject=1)
def apply(ev: Evaluator, function: Value, value: Value, *rest: Value) -> Value:
    return levels(rest, Levels(0, 0))[0].rebuild(
        ev, value, lambda part, _: Expr(function, values_of(part), part.pos) if type(part) is Expr else part
    )


@builtin("MapApply", subject=1)
def map_apply(ev: Evaluator, function: Value, value: Value) -> Value:
    return apply(ev, function, value, S.List(1))


@builtin("Scan", subject=1)
def scan(ev: Evaluator, function: Value, value: Value, *rest: Value) -> Value:
    for part, _ in levels(rest, Levels(1, 1))[0].walk(ev, value):
        if has_head(result := ev.call(function, part), S.Return):
            return returned(result)
    return S.Null


@builtin("MapThread", subject=1)
def map_thread(ev: Evaluator, function: Value, lists: Value, level: Value = 1) -> Value:
    if not integer(level, 0):
        return Expr(function, elements(lists))
    rows = [elements(row) for row in elements(lists)]
    if len(set(map(len, rows))) > 1:
        raise Complaint("the lists differ in length")
    return list_of(map_thread(ev, function, list_of(items), integer(level) - 1) for items in zip(*rows, strict=True))


@builtin("Thread")
def thread(ev: Evaluator, value: Value, head: Value = S.List) -> Value:
    if type(value) is not Expr:
        return value
    lengths = {len(arg.args) for arg in value.args if has_head(arg, head)}
    if len(lengths) > 1:
        ev.warn("Thread: lists of unequal length cannot be combined", value.pos)
    if len(lengths) != 1:
        return value
    rows = [value.with_args(a.args[n] if has_head(a, head) else a for a in value.args) for n in range(lengths.pop())]
    return Expr(head, tuple(rows))


@builtin("Through")
def through(ev: Evaluator, value: Value, only: Value | None = None) -> Value:
    if type(value) is not Expr or type(value.head) is not Expr or only not in (None, value.head.head):
        return value
    return value.head.with_args(Expr(function, value.args) for function in value.head.args)


@builtin("Select", subject=0)
def select(ev: Evaluator, value: Value, test: Value, most: Value = S.Infinity) -> Value:
    expr = compound(value)
    evaluate = ev.evaluate
    pairs = zip(expr.args, values_of(expr), strict=True)
    return expr.with_args(islice((arg for arg, item in pairs if evaluate(Expr(test, (item,))) is S.true), limit(most)))


def _flatten(args: tuple[Value, ...], head: Value, deep: int, into: list[Value]) -> None:
    for arg in args:
        if deep and type(arg) is Expr and arg.head == head:
            _flatten(arg.args, head, deep - 1, into)
        else:
            into.append(arg)
    check_length(len(into))


@builtin("Flatten")
def flatten(ev: Evaluator, value: Value, deep: Value = S.Infinity, head: Value | None = None) -> Value:
    expr = compound(value)
    items: list[Value] = []
    _flatten(expr.args, expr.head if head is None else head, limit(deep), items)
    return expr.with_args(items)


@builtin("Join")
def join(ev: Evaluator, *values: Value) -> Value | None:
    if len(values) > 1 and type(level := values[-1]) is int:
        if level <= 1:
            return join(ev, *values[:-1])
        rows = [elements(value) for value in values[:-1]]
        columns = [[row[n] for row in rows if n < len(row)] for n in range(max(map(len, rows)))]
        return list_of(Symbol("Join")(*column, level - 1) for column in columns)
    if not values:
        return S.List()
    for value in values:
        if type(value) is not Expr or value.head != head_of(values[0]):
            if len(values) == 1 or mask_of(value) & PATTERN:
                return None
            odd = next((v for v in values if not has_head(v, S.List)), value)
            raise Complaint(f"{brief(odd)} is not a list")
    check_length(sum(len(compound(value).args) for value in values))
    return compound(values[0]).with_args([arg for value in values for arg in compound(value).args])


@builtin("Append", subject=0)
def append(ev: Evaluator, value: Value, item: Value) -> Value:
    expr = compound(value)
    ev.spend(len(expr.args) // 16)
    return expr.with_args((*expr.args, item))


@builtin("Prepend", subject=0)
def prepend(ev: Evaluator, value: Value, item: Value) -> Value:
    expr = compound(value)
    ev.spend(len(expr.args) // 16)
    return expr.with_args((item, *expr.args))


@builtin("Total")
def total(ev: Evaluator, value: Value, spec: Value = 1) -> Value | None:
    if type(value) is not Expr:
        return None if type(value) is Symbol else value
    if value.head is not S.List and value.head is not S.Association:
        return None
    where, _ = levels((spec,), Levels(1, 1))
    if where.high < 0 or where.low < 0:
        deepest, first = 0, value
        while has_head(first, S.List) and first.args:
            deepest, first = deepest + 1, first.args[0]  # type: ignore[assignment]
        where = Levels(*[n + deepest + 1 if n < 0 else n for n in where[:2]])  # type: ignore[arg-type]

    def add_up(part: Value, level: int) -> Value:
        if level > where.high or not (has_head(part, S.List) or part is value):
            return part
        return Expr(S.Plus if level >= where.low else S.List, tuple(add_up(x, level + 1) for x in values_of(part)))

    return add_up(value, 1)


@builtin("Identity Parallelize ParallelEvaluate")
def identity_(ev: Evaluator, value: Value) -> Value:
    return value
