"""Taking and changing parts of expressions."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Sequence
from fractions import Fraction

from frcore.wolfram import symbols as S
from frcore.wolfram.builtins.registry import builtin
from frcore.wolfram.builtins.support import (
    Levels,
    compound,
    depth,
    elements,
    integer,
    levels,
    sequence,
    values_of,
    with_values,
)
from frcore.wolfram.evaluator import Evaluator
from frcore.wolfram.expr import (
    PATTERN,
    Complex,
    Expr,
    Symbol,
    Value,
    has_head,
    head_of,
    identity,
    is_call,
    leaf_count,
    list_of,
    mask_of,
    operands,
)
from frcore.wolfram.numbers import is_integer, is_number
from frcore.wolfram.printer import brief
from frcore.wolfram.rules import is_rule
from frcore.wolfram.signals import Complaint, Unsupported

_KEY, _UP_TO = Symbol("Key"), Symbol("UpTo")


class _SymbolicIndex(Exception):
    pass


@builtin("Length")
def length(ev: Evaluator, value: Value) -> Value:
    return len(value.args) if type(value) is Expr else 0


@builtin("Head")
def head(ev: Evaluator, value: Value) -> Value:
    return head_of(value)


def _offset(expr: Expr, index: int) -> int:
    if not 0 < abs(index) <= len(expr.args):
        raise Complaint(f"part {index} of {brief(expr)} does not exist")
    return index - 1 if index > 0 else index + len(expr.args)


def _range(count: int, first: Value, last: Value, step: Value = 1) -> range:
    stride = 1 if step is S.All else integer(step)
    if is_call(last, _UP_TO, 1):
        last = min(count, integer(last.args[0]))
    start, stop = integer(1 if first is S.All else first), integer(-1 if last is S.All else last)
    start, stop = (n + count + 1 if n < 0 else n for n in (start, stop))
    sign = 1 if stride > 0 else -1
    if not stride or (
        stop != start - sign and not (0 < start <= count and 0 < stop <= count and (stop - start) * sign >= 0)
    ):
        raise Complaint(f"there are no parts {start} to {stop} among {count}")
    return range(start - 1, stop - 1 + sign, stride)


def _selection(expr: Expr, index: Value) -> int | Sequence[int]:
    """The offsets that one index of Part stands for."""
    if type(index) is int:
        return _offset(expr, index)
    if index is S.All:
        return range(len(expr.args))
    if has_head(index, S.Span) and len(index.args) in (2, 3):
        return _range(len(expr.args), *index.args)
    if has_head(index, S.List) and all(type(item) is int for item in index.args):
        return [_offset(expr, integer(item)) for item in index.args]
    if is_number(index) or isinstance(index, str):
        raise Complaint(f"{brief(index)} cannot be the number of a part")
    raise _SymbolicIndex


def _key(expr: Value, index: Value) -> Value | None:
    if has_head(expr, S.Association):
        return index if isinstance(index, str) else index.args[0] if is_call(index, _KEY, 1) else None
    return None


def part_of(value: Value, indices: Sequence[Value]) -> Value:
    if not indices:
        return value
    index, rest = indices[0], indices[1:]
    if is_integer(index, 0):
        return part_of(head_of(value), rest)
    if (key := _key(value, index)) is not None:
        return S.Part(Expr(value, (key,)), *rest)
    expr = compound(value)
    chosen, items = _selection(expr, index), values_of(expr)
    if isinstance(chosen, int):
        return part_of(items[chosen], rest)
    return with_values(expr.with_args(expr.args[n] for n in chosen), [part_of(items[n], rest) for n in chosen])


@builtin("Part")
def part(ev: Evaluator, value: Value, *indices: Value) -> Value | None:
    if indices and has_head(value, S.Pattern):
        return None
    try:
        return part_of(value, indices)
    except _SymbolicIndex:
        raise Complaint(f"{brief(list_of(indices))[1:-1]} cannot be the number of a part") from None


def with_part(value: Value, indices: Sequence[Value], new: Value) -> Value:
    if not indices:
        return new
    expr, index, rest = compound(value), indices[0], indices[1:]
    if is_integer(index, 0):
        return Expr(with_part(expr.head, rest, new), expr.args, expr.pos)
    items = list(values_of(expr))
    if (key := _key(expr, index)) is not None:
        keys = [identity(compound(rule).args[0]) for rule in expr.args]
        if identity(key) not in keys:
            return expr.with_args((*expr.args, S.Rule(key, with_part(S.Null, rest, new))))
        index = keys.index(identity(key)) + 1
    try:
        chosen = _selection(expr, index)
    except _SymbolicIndex:
        raise Complaint(f"{brief(index)} cannot be the number of a part") from None
    if isinstance(chosen, int):
        items[chosen] = with_part(items[chosen], rest, new)
    else:
        news = new.args if has_head(new, S.List) and len(new.args) == len(chosen) else (new,) * len(chosen)
        for n, item in zip(chosen, news, strict=True):
            items[n] = with_part(items[n], rest, item)
    return with_values(expr, items)


def _end(value: Value, index: int, default: Value | None) -> Value:
    if default is not None and not (type(value) is Expr and value.args):
        return default
    return part_of(value, (index,))


builtin("First", "HoldRest")(lambda ev, value, default=None: _end(value, 1, default))
builtin("Last", "HoldRest")(lambda ev, value, default=None: _end(value, -1, default))


def taken(count: int, spec: Value) -> range:
    if spec is S.All or spec is S.none:
        return range(count if spec is S.All else 0)
    if type(spec) is Expr and spec.head in (S.List, S.Span) and 1 <= len(spec.args) <= 3:
        return _range(count, *spec.args) if spec.args[1:] else _range(count, spec.args[0], spec.args[0])
    return _range(count, spec, -1) if type(spec) is int and spec < 0 else _range(count, 1, spec)


@builtin("Take")
def take(ev: Evaluator, value: Value, *specs: Value) -> Value:
    if not specs:
        return value
    expr = compound(value)
    return expr.with_args(take(ev, expr.args[n], *specs[1:]) for n in taken(len(expr.args), specs[0]))


@builtin("Drop")
def drop(ev: Evaluator, value: Value, *specs: Value) -> Value:
    if not specs:
        return value
    expr = compound(value)
    gone = taken(len(expr.args), specs[0])
    return expr.with_args(drop(ev, arg, *specs[1:]) for n, arg in enumerate(expr.args) if n not in gone)


builtin("Rest")(lambda ev, value: drop(ev, value, 1))
builtin("Most")(lambda ev, value: drop(ev, value, -1))


def _is_many(spec: Value) -> bool:
    return has_head(spec, S.List) and all(has_head(item, S.List) for item in spec.args)


def _paths(spec: Value) -> list[tuple[Value, ...]]:
    return [operands(item, S.List) for item in (elements(spec) if _is_many(spec) else (spec,))]


def _resolved(value: Value, path: Sequence[Value]) -> list[tuple[int, ...]]:
    """The positions that a path stands for, counted from 1."""
    if not path:
        return [()]
    if is_integer(path[0], 0):
        return [(0, *rest) for rest in _resolved(head_of(value), path[1:])]
    expr = sequence(value)
    try:
        chosen = _selection(expr, path[0])
    except _SymbolicIndex:
        raise Unsupported("with this position") from None
    offsets = [chosen] if isinstance(chosen, int) else chosen
    return [(n + 1, *rest) for n in offsets for rest in _resolved(expr.args[n], path[1:])]


def _positions(value: Value, spec: Value) -> list[tuple[int, ...]]:
    """Last and innermost first, so that changing one does not move the others."""
    return sorted((found for path in _paths(spec) for found in _resolved(value, path)), reverse=True)


@builtin("Extract", subject=0)
def extract(ev: Evaluator, value: Value, spec: Value, wrapper: Value | None = None) -> Value:
    found = [part_of(value, path) for path in _paths(spec)]
    found = found if wrapper is None else [Expr(wrapper, (item,)) for item in found]
    return list_of(found) if _is_many(spec) else found[0]


@builtin("MapAt")
def map_at(ev: Evaluator, function: Value, value: Value, spec: Value) -> Value:
    for path in _positions(value, spec):
        value = with_part(value, path, Expr(function, (part_of(value, path),)))
    return value


def _spliced(value: Value, path: tuple[int, ...], items: Callable[[Value], Iterable[Value]]) -> Value:
    parent = compound(part_of(value, path[:-1]))
    n = _offset(parent, path[-1])
    return with_part(
        value, path[:-1], parent.with_args((*parent.args[:n], *items(parent.args[n]), *parent.args[n + 1 :]))
    )


@builtin("Delete", subject=0)
def delete(ev: Evaluator, value: Value, spec: Value) -> Value:
    for path in dict.fromkeys(_positions(value, spec)):
        value = _spliced(value, path, lambda _: ()) if path[-1] else with_part(value, path, S.Sequence)
    return value


@builtin("FlattenAt")
def flatten_at(ev: Evaluator, value: Value, spec: Value) -> Value:
    for path in dict.fromkeys(_positions(value, spec)):
        value = _spliced(value, path, lambda item: compound(item).args)
    return value


@builtin("Insert")
def insert(ev: Evaluator, value: Value, item: Value, spec: Value) -> Value:
    places = []
    for path in _paths(spec):
        count = len(sequence(part_of(value, path[:-1])).args)
        index = integer(path[-1])
        if not 0 < abs(index) <= count + 1:
            raise Complaint(f"there is no position {index}")
        places.append((*_resolved(value, path[:-1])[0], index - 1 if index > 0 else index + count + 1))
    for *above, n in sorted(places, key=lambda place: (len(place), place), reverse=True):
        parent = compound(part_of(value, above))
        value = with_part(value, above, parent.with_args((*parent.args[:n], item, *parent.args[n:])))
    return value


@builtin("ReplacePart", subject=0)
def replace_part(ev: Evaluator, value: Value, rules: Value, spec: Value | None = None) -> Value:
    changes = operands(rules, S.List) if spec is None else (S.Rule(spec, rules),)
    for rule in reversed(changes):
        where, new = compound(rule).args
        if mask_of(where) & PATTERN:
            size = len(operands(where, S.List))
            rewrite = ev.rules(compound(rule).with_args((list_of(operands(where, S.List)), new))).rewrite
            value = Levels(size, size).rebuild(
                ev,
                value,
                lambda old, path, rewrite=rewrite: old if (found := rewrite(list_of(path))) is None else found,
            )
            continue
        for path in _paths(where):
            try:
                value = with_part(value, path, new)
            except Complaint:
                continue  # A position that does not exist is skipped without a message.
    return value


@builtin("Level")
def level(ev: Evaluator, value: Value, spec: Value, *rest: Value) -> Value:
    wrapper, rest = (rest[0], rest[1:]) if rest and not is_rule(rest[0]) else (S.List, rest)
    return Expr(wrapper, tuple(found for found, _ in levels((spec, *rest), Levels(1, 1))[0].walk(ev, value)))


@builtin("Depth")
def depth_(ev: Evaluator, value: Value) -> Value:
    ev.spend(leaf_count(value))
    return depth(value)


def _leaves(value: Value) -> int:
    if type(value) is Expr:
        return _leaves(value.head) + sum(map(_leaves, value.args))
    return 1 + _leaves(value.re) + _leaves(value.im) if type(value) is Complex else 3 if type(value) is Fraction else 1


@builtin("LeafCount")
def leaf_count_(ev: Evaluator, value: Value) -> Value:
    ev.spend(leaf_count(value))
    return _leaves(value)
