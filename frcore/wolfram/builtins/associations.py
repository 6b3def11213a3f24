"""Associations, kept as a list of rules with distinct keys."""

from __future__ import annotations

from collections.abc import Iterable, Iterator

from frcore.wolfram import symbols as S
from frcore.wolfram.builtins.registry import builtin, subvalue
from frcore.wolfram.builtins.support import compound, elements
from frcore.wolfram.evaluator import Evaluator
from frcore.wolfram.expr import Expr, Symbol, Value, boolean, has_head, identity, is_call, list_of, operands, same
from frcore.wolfram.order import sort_key
from frcore.wolfram.printer import brief
from frcore.wolfram.rules import is_rule
from frcore.wolfram.signals import Complaint, Unsupported

_MISSING = Symbol("Missing")


def _rules(values: Iterable[Value]) -> Iterator[Value]:
    for value in values:
        if has_head(value, S.List) or has_head(value, S.Association):
            yield from _rules(value.args)
        else:
            yield value


def _entries(value: Value) -> dict[object, Expr]:
    entries = {}
    for rule in _rules((value,)):
        if type(rule) is not Expr or not is_rule(rule):
            raise Complaint(f"{brief(rule)} is not a rule")
        entries[identity(rule.args[0])] = rule
    return entries


@builtin("Association")
def association(ev: Evaluator, *items: Value) -> Value | None:
    if not all(map(is_rule, _rules(items))):
        return None
    return S.Association(*_entries(list_of(items)).values())


@subvalue("Association")
def look_up(ev: Evaluator, expr: Expr) -> Value | None:
    if not has_head(expr.head, S.Association) or not expr.args:
        return None
    found = _value(expr.head, expr.args[0], None)
    return Expr(found, expr.args[1:]) if expr.args[1:] else found


def _value(table: Value, key: Value, default: Value | None) -> Value:
    for rule in _rules((table,)):
        if same(compound(rule).args[0], key):
            return compound(rule).args[1]
    return _MISSING("KeyAbsent", key) if default is None else default


@builtin("Lookup", "HoldRest")
def lookup(ev: Evaluator, table: Value, key: Value, default: Value | None = None) -> Value:
    key = ev.evaluate(key)
    if has_head(table, S.List) and table.args and not is_rule(table.args[0]):
        return list_of(lookup(ev, item, key, default) for item in table.args)
    if has_head(key, S.List):
        return list_of(_value(table, item, default) for item in key.args)
    return _value(table, key.args[0] if is_call(key, Symbol("Key"), 1) else key, default)


def _side(value: Value, side: int) -> Value:
    if has_head(value, S.List) or has_head(value, S.Association):
        return list_of(_side(item, side) for item in value.args)
    if not is_rule(value):
        raise Complaint(f"{brief(value)} is not a rule")
    return compound(value).args[side]


builtin("Keys")(lambda ev, value: _side(value, 0))
builtin("Values")(lambda ev, value: _side(value, 1))
builtin("KeyExistsQ", subject=0)(lambda ev, table, key: boolean(identity(key) in _entries(table)))
builtin("AssociationMap", subject=1)(
    lambda ev, f, keys: S.Association(*[S.Rule(k, Expr(f, (k,))) for k in elements(keys)])
)
builtin("KeyValueMap", subject=1)(lambda ev, f, table: list_of(Expr(f, r.args) for r in _entries(table).values()))
builtin("KeySort")(
    lambda ev, table: S.Association(*sorted(_entries(table).values(), key=lambda r: sort_key(r.args[0])))
)


@builtin("KeyDrop", subject=0)
def key_drop(ev: Evaluator, table: Value, keys: Value) -> Value:
    gone = set(map(identity, operands(keys, S.List)))
    return S.Association(*[rule for key, rule in _entries(table).items() if key not in gone])


@builtin("KeyTake", subject=0)
def key_take(ev: Evaluator, table: Value, keys: Value) -> Value:
    entries = _entries(table)
    return S.Association(*[entries[key] for key in map(identity, operands(keys, S.List)) if key in entries])


@builtin("AssociationThread")
def association_thread(ev: Evaluator, keys: Value, values: Value | None = None) -> Value:
    keys, values = compound(keys).args if values is None else (keys, values)
    if len(elements(keys)) != len(elements(values)):
        raise Complaint("the keys and the values differ in number")
    return S.Association(*map(S.Rule, elements(keys), elements(values)))


def _grouped(pairs: Iterable[tuple[Value, ...]], reduce: Value | None) -> Value:
    groups: dict[object, tuple[Value, list[Value]]] = {}
    for key, value in pairs:
        groups.setdefault(identity(key), (key, []))[1].append(value)
    lists = [(key, list_of(values)) for key, values in groups.values()]
    return S.Association(*[S.Rule(key, found if reduce is None else Expr(reduce, (found,))) for key, found in lists])


@builtin("GroupBy", subject=0)
def group_by(ev: Evaluator, value: Value, by: Value, reduce: Value | None = None) -> Value:
    if has_head(by, S.List):
        raise Unsupported("with a list of functions")
    by, keep = by.args if is_call(by, S.Rule, 2) else (by, Symbol("Identity"))
    return _grouped(((ev.call(by, item), ev.call(keep, item)) for item in elements(value)), reduce)


builtin("Merge", subject=0)(lambda ev, tables, f: _grouped((compound(r).args for r in _rules((tables,))), f))
builtin("Counts")(lambda ev, value: _grouped(((item, item) for item in elements(value)), Symbol("Length")))
