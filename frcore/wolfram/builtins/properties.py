"""Attributes, options and other properties of symbols."""

from __future__ import annotations

from collections.abc import Iterable

from frcore.wolfram import attributes as A
from frcore.wolfram import symbols as S
from frcore.wolfram.builtins.assignment import named_symbols
from frcore.wolfram.builtins.registry import builtin
from frcore.wolfram.builtins.support import compound, symbol, text
from frcore.wolfram.definitions import RuleTable
from frcore.wolfram.evaluator import Evaluator
from frcore.wolfram.expr import Expr, Symbol, Value, has_head, list_of, operands
from frcore.wolfram.printer import brief
from frcore.wolfram.rules import is_rule
from frcore.wolfram.signals import Complaint, Unsupported


def _bits(names: Value) -> int:
    for name in operands(names, S.List):
        if symbol(name).name not in A.BITS:
            raise Complaint(f"{name} is not an attribute")
    return A.attribute_bits(map(symbol, operands(names, S.List)))


def _flat(values: Iterable[Value]) -> list[Expr]:
    rules = [rule for value in values for rule in (_flat(value.args) if has_head(value, S.List) else (value,))]
    for rule in rules:
        if not is_rule(rule):
            raise Complaint(f"{brief(rule)} is not an option")
    return [compound(rule) for rule in rules]


def _name(option: Value) -> Value:
    """Options are the same whether they are named by a symbol or by a string."""
    return option.name if type(option) is Symbol else option


def set_property(ev: Evaluator, kind: Symbol, name: Symbol, value: Value) -> None:
    if kind.name == "Options":
        ev.edit(name).options = tuple(_flat((value,)))
    else:
        ev.set_attributes(name, _bits(value))


@builtin("Attributes", "HoldAll Listable")
def attributes(ev: Evaluator, name: Value) -> Value:
    return list_of(map(Symbol, A.attribute_names(ev.lookup(named_symbols(ev, (name,))[0]).attributes)))


@builtin("SetAttributes", "HoldFirst")
def set_attributes(ev: Evaluator, names: Value, added: Value) -> Value:
    for name in named_symbols(ev, (names,)):
        ev.set_attributes(name, ev.lookup(name).attributes | _bits(added))
    return S.Null


@builtin("ClearAttributes", "HoldFirst")
def clear_attributes(ev: Evaluator, names: Value, removed: Value) -> Value:
    for name in named_symbols(ev, (names,)):
        ev.set_attributes(name, ev.lookup(name).attributes & ~_bits(removed))
    return S.Null


@builtin("Protect Unprotect", "HoldAll", whole=True)
def protect(ev: Evaluator, expr: Expr) -> Value:
    wanted = A.PROTECTED if expr.head is Symbol("Protect") else 0
    changed = [name for name in named_symbols(ev, expr.args) if ev.lookup(name).attributes & A.PROTECTED != wanted]
    for name in changed:
        ev.set_attributes(name, ev.table[name].attributes & ~A.PROTECTED | wanted)
    return list_of(name.name for name in changed)


@builtin("Options")
def options(ev: Evaluator, name: Value, wanted: Value | None = None) -> Value:
    known = list_of(ev.lookup(symbol(name)).options)
    return known if wanted is None else filter_rules(ev, known, wanted)


@builtin("SetOptions")
def set_options(ev: Evaluator, name: Value, *given: Value) -> Value:
    known = {_name(rule.args[0]): rule for rule in _flat(ev.lookup(symbol(name)).options)}
    for rule in _flat(given):
        if _name(rule.args[0]) not in known:
            raise Complaint(f"{brief(rule.args[0])} is not an option of {name}")
        known[_name(rule.args[0])] = rule
    ev.edit(symbol(name)).options = tuple(known.values())
    return list_of(known.values())


@builtin("OptionValue")
def option_value(ev: Evaluator, *args: Value) -> Value | None:
    if len(args) < 2:
        return None
    if len(args) > 3:
        raise Unsupported
    owner, name = args[0], args[-1]
    if has_head(name, S.List):
        return list_of(S.OptionValue(*args[:-1], item) for item in name.args)
    sources = operands(owner, S.List)
    defaults = _flat(list_of(ev.lookup(item).options) if type(item) is Symbol else item for item in sources)
    given = _flat(args[1:-1])
    for key in (*[rule.args[0] for rule in given], name):
        if not any(_name(rule.args[0]) == _name(key) for rule in defaults):
            ev.warn(f"{brief(key)} is not an option of {brief(owner)}")
    return next((rule.args[1] for rule in given + defaults if _name(rule.args[0]) == _name(name)), name)


@builtin("FilterRules")
def filter_rules(ev: Evaluator, rules: Value, wanted: Value) -> Value:
    def forms(value: Value) -> Value:
        if has_head(value, S.List):
            return S.Alternatives(*map(forms, value.args))
        if has_head(value, S.Except):
            return value.with_args(map(forms, value.args))
        return compound(value).args[0] if is_rule(value) else value

    matcher = ev.matcher(forms(wanted))
    return list_of(rule for rule in _flat((rules,)) if matcher.matches(rule.args[0]))


def _listed(table: RuleTable | None) -> Value:
    return list_of(
        S.RuleDelayed(rule.lhs if has_head(rule.lhs, S.HoldPattern) else S.HoldPattern(rule.lhs), rule.rhs)
        for rule in table or ()
    )


builtin("DownValues", "HoldAll")(lambda ev, name: _listed(ev.lookup(symbol(name)).down))
builtin("UpValues", "HoldAll")(lambda ev, name: _listed(ev.lookup(symbol(name)).up))


@builtin("OwnValues", "HoldAll")
def own_values(ev: Evaluator, name: Value) -> Value:
    value = ev.own_value(symbol(name))
    return S.List() if value is None else S.List(S.RuleDelayed(S.HoldPattern(name), value))


@builtin("Unique", "Listable", pure=False)
def unique(ev: Evaluator, stem: Value = "") -> Value:
    return ev.unique(stem.name if type(stem) is Symbol else text(stem))


@builtin("Update", pure=False)
def update(ev: Evaluator, name: Value = S.All) -> Value:
    ev.invalidate()
    return S.Null


@builtin("ReleaseHold")
def release_hold(ev: Evaluator, value: Value) -> Value:
    if type(value) is not Expr:
        return value
    if value.head in (S.Hold, S.HoldForm, S.HoldPattern, Symbol("HoldComplete")):
        return value.args[0] if len(value.args) == 1 else S.Sequence(*value.args)
    ev.spend(len(value.args))
    return Expr(release_hold(ev, value.head), tuple(release_hold(ev, arg) for arg in value.args), value.pos)
