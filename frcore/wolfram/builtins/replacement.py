"""Applying rules and matching patterns."""

from __future__ import annotations

from collections.abc import Callable, Iterator
from itertools import islice

from frcore.wolfram import symbols as S
from frcore.wolfram.builtins.registry import builtin
from frcore.wolfram.builtins.support import ENDLESS, Levels, compound, elements, levels, limit, values_of
from frcore.wolfram.evaluator import Evaluator
from frcore.wolfram.expr import (
    Expr,
    Symbol,
    Value,
    boolean,
    contains,
    has_head,
    is_call,
    list_of,
    mask_of,
    operands,
    symbols_in,
)
from frcore.wolfram.matchers import Matcher
from frcore.wolfram.printer import brief
from frcore.wolfram.rules import NotARule, Rule, is_rule
from frcore.wolfram.signals import Complaint, Unsupported


def _each(ev: Evaluator, rules: Value, apply: Callable[[Value], Value]) -> Value:
    """A list of lists of rules gives a list of results."""
    if type(rules) is Expr and rules.head is S.List and rules.args and not is_rule(rules.args[0]):
        if all(has_head(item, S.List) for item in rules.args):
            return list_of(_each(ev, item, apply) for item in rules.args)
        if any(map(is_rule, rules.args)) and has_head(rules.args[0], S.List):
            raise Complaint("the rules are a mixture of lists and single rules; use Flatten or Join")
    try:
        return apply(rules)
    except NotARule as error:
        raise Complaint(error.diagnostics[0].message) from None


def _usable(rules: Value) -> bool:
    """Rules that are still a pattern variable, as on the right of ->, wait quietly for their value."""
    return not (type(rules) is Expr and rules.head in (S.Pattern, S.Slot, S.Blank))


@builtin("ReplaceAll", subject=0)
def replace_all(ev: Evaluator, value: Value, rules: Value) -> Value | None:
    return _each(ev, rules, lambda given: ev.rules(given).rewrite_all(value)) if _usable(rules) else None


@builtin("ReplaceRepeated", subject=0)
def replace_repeated(ev: Evaluator, value: Value, rules: Value, option: Value | None = None) -> Value | None:
    if option is not None and not (is_call(option, S.Rule, 2) and option.args[0] is Symbol("MaxIterations")):
        raise Unsupported
    most = None if option is None or compound(option).args[1] is S.Infinity else limit(compound(option).args[1])
    return _each(ev, rules, lambda given: ev.rules(given).replace_repeated(value, most)) if _usable(rules) else None


@builtin("Replace", subject=0)
def replace(ev: Evaluator, value: Value, rules: Value, *rest: Value) -> Value:
    where, _ = levels(rest, Levels(0, 0))

    def apply(given: Value) -> Value:
        rewrite = ev.rules(given).rewrite
        return where.rebuild(ev, value, lambda part, _: part if (new := rewrite(part)) is None else new)

    return _each(ev, rules, apply)


def _rule(value: Value) -> Rule:
    if type(value) is not Expr or not is_rule(value):
        raise Complaint(f"{brief(value)} is not a rule")
    return Rule(value.args[0], value.args[1], value.head is S.RuleDelayed)


@builtin("ReplaceList")
def replace_list(ev: Evaluator, value: Value, rules: Value, most: Value = S.Infinity) -> Value:
    found = (result for rule in operands(rules, S.List) for result in _rule(rule).results(ev, value))
    return list_of(islice(found, limit(most)))


@builtin("Dispatch")
def dispatch(ev: Evaluator, rules: Value) -> Value:
    return rules


@builtin("MatchQ", subject=0)
def match_q(ev: Evaluator, value: Value, pattern: Value) -> Value:
    return boolean(ev.matcher(pattern).matches(value))


def _occurs(matcher: Matcher, value: Value, seen: set[int]) -> bool:
    if type(value) is not Expr:
        return matcher.matches(value)
    if value.mask & matcher.need != matcher.need or id(value) in seen:
        return False
    seen.add(id(value))
    return matcher.matches(value) or any(_occurs(matcher, part, seen) for part in (value.head, *value.args))


def free_of(ev: Evaluator, value: Value, pattern: Value) -> bool:
    if type(pattern) is Symbol:
        return not contains(value, pattern)
    if has_head(pattern, S.Alternatives) and all(type(option) is Symbol for option in pattern.args):
        return not mask_of(value) & pattern.mask or set(pattern.args).isdisjoint(symbols_in(value))
    return not _occurs(ev.matcher(pattern, partial=True), value, set())


def _found(ev: Evaluator, value: Value, pattern: Value, where: Levels) -> Iterator[tuple[Value, tuple[int, ...]]]:
    matcher = ev.matcher(pattern)
    return (found for found in where.walk(ev, value, matcher.need) if matcher.matches(found[0]))


@builtin("FreeQ", subject=0)
def free_q(ev: Evaluator, value: Value, pattern: Value, *rest: Value) -> Value:
    if not rest:
        return boolean(free_of(ev, value, pattern))
    return boolean(next(_found(ev, value, pattern, levels(rest, Levels(0, ENDLESS, True))[0]), None) is None)


@builtin("MemberQ", subject=0)
def member_q(ev: Evaluator, value: Value, pattern: Value, *rest: Value) -> Value:
    if not rest and has_head(value, S.List):
        return boolean(any(map(ev.matcher(pattern).matches, value.args)))
    return boolean(next(_found(ev, value, pattern, levels(rest, Levels(1, 1))[0]), None))


@builtin("Count", subject=0)
def count(ev: Evaluator, value: Value, pattern: Value, *rest: Value) -> Value:
    return sum(1 for _ in _found(ev, value, pattern, levels(rest, Levels(1, 1))[0]))


@builtin("Position", subject=0)
def position(ev: Evaluator, value: Value, pattern: Value, *rest: Value) -> Value:
    if has_head(value, S.Association):
        raise Unsupported("on an association")
    where, most = levels(rest, Levels(0, ENDLESS, True), counted=True)
    return list_of(list_of(path) for _, path in islice(_found(ev, value, pattern, where), most))


@builtin("Cases", subject=0)
def cases(ev: Evaluator, value: Value, pattern: Value, *rest: Value) -> Expr:
    where, most = levels(rest, Levels(1, 1), counted=True)
    if type(pattern) is not Expr or not is_rule(pattern):
        return list_of(part for part, _ in islice(_found(ev, value, pattern, where), most))
    rewrite = ev.rules(pattern).rewrite
    results = (rewrite(part) for part, _ in _found(ev, value, pattern.args[0], where))
    return list_of(islice((result for result in results if result is not None), most))


@builtin("FirstCase", "HoldRest", subject=0)
def first_case(ev: Evaluator, value: Value, pattern: Value, default: Value | None = None, spec: Value = 1) -> Value:
    found = cases(ev, value, ev.evaluate(pattern), ev.evaluate(spec), 1).args
    return found[0] if found else Symbol("Missing")("NotFound") if default is None else default


@builtin("FirstPosition", "HoldRest")
def first_position(ev: Evaluator, value: Value, pattern: Value, default: Value | None = None, *rest: Value) -> Value:
    found = elements(position(ev, value, ev.evaluate(pattern), *map(ev.evaluate, rest)))
    return found[0] if found else Symbol("Missing")("NotFound") if default is None else default


@builtin("DeleteCases", subject=0)
def delete_cases(ev: Evaluator, value: Value, pattern: Value, *rest: Value) -> Value:
    where, most = levels(rest, Levels(1, 1), counted=True)
    matcher = ev.matcher(pattern)

    def prune(part: Value, level: int) -> Value:
        nonlocal most
        if type(part) is not Expr or 0 <= where.high <= level or part.mask & matcher.need != matcher.need:
            return part
        ev.spend(len(part.args))
        kept = []
        for arg, item in zip(part.args, values_of(part), strict=True):
            new = prune(item, level + 1)
            if most and where.include(level + 1, item) and matcher.matches(new):
                most -= 1
            else:
                kept.append(new if arg is item else compound(arg).with_args((compound(arg).args[0], new)))
        return part.with_args(kept)

    return prune(value, 0)
