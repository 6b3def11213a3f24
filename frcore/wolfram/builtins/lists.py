"""Sorting, grouping, set operations and rearranging of lists."""

from __future__ import annotations

from collections import Counter
from collections.abc import Callable, Sequence
from functools import cmp_to_key
from itertools import chain, combinations, pairwise, product, takewhile
from math import comb, factorial, prod
from typing import Any

from frcore.wolfram import symbols as S
from frcore.wolfram.builtins.parts import taken
from frcore.wolfram.builtins.registry import builtin
from frcore.wolfram.builtins.support import compound, elements, integer, limit, sequence, values_of
from frcore.wolfram.evaluator import Evaluator
from frcore.wolfram.expr import (
    Expr,
    Symbol,
    Value,
    boolean,
    has_head,
    head_of,
    identity,
    is_call,
    list_of,
    operands,
    same,
)
from frcore.wolfram.limits import check_bits, check_length
from frcore.wolfram.numbers import is_integer, is_rational
from frcore.wolfram.order import sort_key
from frcore.wolfram.rules import is_rule
from frcore.wolfram.signals import Complaint, Unsupported


def _sorted_offsets(ev: Evaluator, items: Sequence[Value], before: Value | None) -> list[int]:
    ev.spend(len(items))
    if before is None:
        # Keys cannot tell the order of integers that are too long for a float.
        keys: Sequence[Any] = items if all(map(is_rational, items)) else [sort_key(item) for item in items]
        return sorted(range(len(items)), key=keys.__getitem__)

    def compare(a: int, b: int) -> int:
        verdict = ev.call(before, items[b], items[a])
        return -1 if verdict is S.false or is_integer(verdict, -1) else 0

    return sorted(range(len(items)), key=cmp_to_key(compare))


def _no_option(value: Value | None) -> None:
    if value is not None and is_rule(value):
        raise Unsupported("with options")


@builtin("Sort")
def sort(ev: Evaluator, value: Value, before: Value | None = None) -> Expr:
    expr = compound(value)
    return expr.with_args(expr.args[n] for n in _sorted_offsets(ev, values_of(expr), before))


@builtin("ReverseSort")
def reverse_sort(ev: Evaluator, value: Value) -> Value:
    return reverse(ev, sort(ev, value))


@builtin("SortBy", subject=0)
def sort_by(ev: Evaluator, value: Value, measure: Value) -> Value:
    expr = compound(value)
    stable = has_head(measure, S.List)
    keys = [
        [*[sort_key(ev.call(f, item)) for f in operands(measure, S.List)], "" if stable else sort_key(item)]
        for item in values_of(expr)
    ]
    return expr.with_args(expr.args[n] for n in sorted(range(len(keys)), key=keys.__getitem__))


@builtin("Ordering")
def ordering(ev: Evaluator, value: Value, which: Value = S.All, before: Value | None = None) -> Value:
    offsets = _sorted_offsets(ev, values_of(value), before)
    return list_of(offsets[n] + 1 for n in taken(len(offsets), which))


@builtin("Order")
def order(ev: Evaluator, a: Value, b: Value) -> Value:
    return (sort_key(a) < sort_key(b)) - (sort_key(a) > sort_key(b))


@builtin("OrderedQ")
def ordered_q(ev: Evaluator, value: Value, before: Value | None = None) -> Value:
    return boolean(all(a < b for a, b in pairwise(_sorted_offsets(ev, values_of(value), before))))


def _extremes(ev: Evaluator, value: Value, measure: Value, pick: Callable[..., str]) -> Value:
    keys = [sort_key(ev.call(measure, item)) for item in elements(value)]
    best = pick(keys, default="")
    return list_of(item for item, key in zip(elements(value), keys, strict=True) if key == best)


builtin("MaximalBy", subject=0)(lambda ev, value, measure: _extremes(ev, value, measure, max))
builtin("MinimalBy", subject=0)(lambda ev, value, measure: _extremes(ev, value, measure, min))


@builtin("Reverse")
def reverse(ev: Evaluator, value: Value, level: Value = 1) -> Value:
    expr = compound(value)
    if integer(level, 1) > 1:
        return expr.with_args(reverse(ev, arg, integer(level) - 1) for arg in expr.args)
    return expr.with_args(reversed(expr.args))


@builtin("RotateLeft")
def rotate_left(ev: Evaluator, value: Value, count: Value = 1) -> Value:
    expr = compound(value)
    n = integer(count) % (len(expr.args) or 1)
    return expr.with_args(expr.args[n:] + expr.args[:n])


builtin("RotateRight")(lambda ev, value, count=1: rotate_left(ev, value, -integer(count)))


def _groups(
    ev: Evaluator, items: Sequence[Value], test: Value | None = None, by: Value | None = None
) -> list[list[Value]]:
    _no_option(test)
    groups: dict[object, list[Value]] = {}
    for n, item in enumerate(items):
        if test is None:
            key = identity(item if by is None else ev.call(by, item))
        else:
            key = next((k for k, group in groups.items() if ev.call(test, group[0], item) is S.true), n)
        groups.setdefault(key, []).append(item)
    return list(groups.values())


@builtin("DeleteDuplicates")
def delete_duplicates(ev: Evaluator, value: Value, test: Value | None = None) -> Value:
    return sequence(value).with_args(group[0] for group in _groups(ev, values_of(value), test))


builtin("DeleteDuplicatesBy", subject=0)(
    lambda ev, value, by: list_of(g[0] for g in _groups(ev, elements(value), by=by))
)
builtin("Gather")(lambda ev, value, test=None: list_of(map(list_of, _groups(ev, elements(value), test))))
builtin("Tally")(lambda ev, value, test=None: list_of(S.List(g[0], len(g)) for g in _groups(ev, elements(value), test)))
builtin("DuplicateFreeQ")(lambda ev, value: boolean(len(_groups(ev, elements(value))) == len(elements(value))))


@builtin("GatherBy")
def gather_by(ev: Evaluator, value: Value, by: Value) -> Value:
    if has_head(by, S.List):
        raise Unsupported("with a list of functions")
    return list_of(map(list_of, _groups(ev, elements(value), by=by)))


@builtin("Split")
def split(ev: Evaluator, value: Value, test: Value | None = None) -> Value:
    expr = sequence(value)
    runs: list[list[Value]] = []
    for item in expr.args:
        if runs and (same(runs[-1][-1], item) if test is None else ev.call(test, runs[-1][-1], item) is S.true):
            runs[-1].append(item)
        else:
            runs.append([item])
    return expr.with_args(map(expr.with_args, runs))


@builtin("SplitBy")
def split_by(ev: Evaluator, value: Value, by: Value) -> Value:
    return split(ev, value, S.Function(Symbol("SameQ")(Expr(by, (S.Slot(1),)), Expr(by, (S.Slot(2),)))))


def _alike(values: Sequence[Value]) -> list[tuple[Value, ...]]:
    if any(head_of(value) != head_of(values[0]) for value in values):
        _no_option(values[-1])
        raise Complaint("its arguments must all have the same head")
    return [sequence(value).args for value in values]


@builtin("Union")
def union(ev: Evaluator, *values: Value) -> Value:
    if len(values) > 1 and is_call(option := values[-1], S.Rule, 2) and option.args[0] is Symbol("SameTest"):
        return delete_duplicates(ev, union(ev, *values[:-1]), option.args[1])
    items = {identity(item): item for args in _alike(values) for item in args}
    return sort(ev, compound(values[0]).with_args(items.values())) if values else S.List()


@builtin("Intersection")
def intersection(ev: Evaluator, first: Value, *others: Value) -> Value:
    sets = [set(map(identity, args)) for args in _alike((first, *others))]
    return union(ev, compound(first).with_args(x for x in values_of(first) if all(identity(x) in s for s in sets)))


@builtin("Complement")
def complement(ev: Evaluator, first: Value, *others: Value) -> Value:
    gone = set(map(identity, chain(*_alike((first, *others))[1:])))
    return union(ev, compound(first).with_args(x for x in values_of(first) if identity(x) not in gone))


def _members(value: Value) -> set[object]:
    return set(map(identity, values_of(value)))


builtin("SubsetQ ContainsAll")(lambda ev, a, b: boolean(_members(a) >= _members(b)))
builtin("ContainsOnly")(lambda ev, a, b: boolean(_members(a) <= _members(b)))
builtin("ContainsAny IntersectingQ")(lambda ev, a, b: boolean(_members(a) & _members(b)))
builtin("ContainsNone DisjointQ")(lambda ev, a, b: boolean(not _members(a) & _members(b)))


@builtin("Partition")
def partition(ev: Evaluator, value: Value, size: Value, offset: Value | None = None) -> Value:
    expr = sequence(value)
    ragged = is_call(size, Symbol("UpTo"), 1)
    width = integer(compound(size).args[0] if ragged else size, 1)
    starts = range(0, len(expr.args) - (0 if ragged else width - 1), width if offset is None else integer(offset, 1))
    check_length(len(starts) * min(width, len(expr.args)))
    return expr.with_args(expr.with_args(expr.args[n : n + width]) for n in starts)


@builtin("Riffle")
def riffle(ev: Evaluator, value: Value, between: Value) -> Value:
    items, fillers = elements(value), operands(between, S.List)
    mixed = [x for n, item in enumerate(items) for x in (item, fillers[n % len(fillers)])]
    return list_of(mixed if has_head(between, S.List) and len(fillers) == len(items) else mixed[:-1])


@builtin("PadRight PadLeft", whole=True)
def pad(ev: Evaluator, expr: Expr) -> Value:
    value, size, filler = (*expr.args, 0)[:3]
    if len(expr.args) > 3 or has_head(filler, S.List):
        raise Unsupported
    items, count = sequence(value).args, integer(size, 0)
    check_length(count)
    padding = (filler,) * (count - len(items))
    padded = (items + padding)[:count] if expr.head is Symbol("PadRight") else (padding + items)[::-1][:count][::-1]
    return compound(value).with_args(padded)


@builtin("Tuples")
def tuples(ev: Evaluator, value: Value, count: Value | None = None) -> Value:
    expr = sequence(value)
    if count is not None:
        check_bits(integer(count, 0))
    pools = [sequence(pool).args for pool in expr.args] if count is None else [expr.args] * integer(count)
    check_length(prod(map(len, pools)))
    return list_of(map(expr.with_args, product(*pools)))


def _sizes(spec: Value, most: int) -> Sequence[int]:
    if not has_head(spec, S.List):
        return range(min(limit(spec), most) + 1)
    if len(spec.args) > 2:
        raise Unsupported
    return range(limit(spec.args[0]), min(limit(spec.args[-1]), most) + 1)


@builtin("Subsets")
def subsets(ev: Evaluator, value: Value, spec: Value = S.All) -> Value:
    expr = sequence(value)
    found: list[Value] = []
    for size in _sizes(spec, len(expr.args)):
        check_length(len(found) + comb(len(expr.args), size))
        found += map(expr.with_args, combinations(expr.args, size))
    return list_of(found)


@builtin("Permutations")
def permutations(ev: Evaluator, value: Value, spec: Value | None = None) -> Value:
    expr = sequence(value)
    items = {identity(item): item for item in expr.args}
    left = Counter(map(identity, expr.args))
    if spec is None:
        check_length(factorial(min(len(items), 20)))
    found: list[Value] = []

    def extend(chosen: tuple[Value, ...], size: int) -> None:
        ev.spend(1)
        if len(chosen) == size:
            found.append(expr.with_args(chosen))
            check_length(len(found))
            return
        for key, item in items.items():
            if left[key]:
                left[key] -= 1
                extend((*chosen, item), size)
                left[key] += 1

    for size in (len(expr.args),) if spec is None else _sizes(spec, len(expr.args)):
        extend((), size)
    return list_of(found)


@builtin("Pick")
def pick(ev: Evaluator, value: Value, selector: Value, pattern: Value = S.true) -> Value:
    if ev.matcher(pattern).matches(selector):
        return value
    if type(selector) is not Expr or (selector.head is not S.List and head_of(value) != selector.head):
        return S.Sequence()
    if len(sequence(value).args) != len(selector.args):
        raise Complaint("the list and its selector differ in shape")
    return compound(value).with_args(
        pick(ev, x, s, pattern) for x, s in zip(values_of(value), selector.args, strict=True)
    )


@builtin("SelectFirst", "HoldRest", subject=0)
def select_first(ev: Evaluator, value: Value, test: Value, default: Value | None = None) -> Value:
    fallback = Symbol("Missing")("NotFound") if default is None else default
    return next((item for item in values_of(value) if ev.call(test, item) is S.true), fallback)


@builtin("TakeWhile")
def take_while(ev: Evaluator, value: Value, test: Value) -> Expr:
    return sequence(value).with_args(takewhile(lambda item: ev.call(test, item) is S.true, values_of(value)))


builtin("LengthWhile")(lambda ev, value, test: len(take_while(ev, value, test).args))
builtin("AllTrue", subject=0)(lambda ev, value, test: S.And(*[Expr(test, (x,)) for x in values_of(value)]))
builtin("AnyTrue", subject=0)(lambda ev, value, test: S.Or(*[Expr(test, (x,)) for x in values_of(value)]))
builtin("NoneTrue", subject=0)(lambda ev, value, test: S.Not(S.Or(*[Expr(test, (x,)) for x in values_of(value)])))
builtin("Catenate")(lambda ev, value: list_of(x for item in values_of(value) for x in values_of(item)))
builtin("Differences")(lambda ev, value: list_of(S.Plus(b, S.Times(-1, a)) for a, b in pairwise(elements(value))))
builtin("Accumulate")(lambda ev, value: Symbol("FoldList")(S.Plus, value))
builtin("Mean")(lambda ev, value: S.Times(S.Plus(*elements(value)), S.Power(len(elements(value)), -1)))


@builtin("Distribute")
def distribute(ev: Evaluator, value: Value, over: Value = S.Plus, only: Value | None = None, *heads: Value) -> Value:
    if type(value) is not Expr or only not in (None, value.head):
        return value
    pools = [arg.args if has_head(arg, over) else (arg,) for arg in value.args]
    if not any(has_head(arg, over) for arg in value.args):
        return value
    check_length(prod(map(len, pools)))
    outer, inner = [*heads, *[over, value.head][len(heads) :]]
    return Expr(outer, tuple(Expr(inner, args, value.pos) for args in product(*pools)), value.pos)
