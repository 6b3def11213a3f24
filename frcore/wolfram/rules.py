"""Transformation rules, and lists of them indexed for quick dispatch."""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from fractions import Fraction
from operator import is_
from typing import TYPE_CHECKING

from frcore.errors import FrcoreError
from frcore.wolfram import symbols as S
from frcore.wolfram.attributes import FLAT
from frcore.wolfram.expr import (
    ATOM_HEADS,
    PATTERN,
    Expr,
    Symbol,
    Value,
    has_head,
    head_of,
    identity,
    is_call,
    mask_of,
    same,
)
from frcore.wolfram.matchers import AFTER, BEFORE, Matcher
from frcore.wolfram.memo import CANDIDATE
from frcore.wolfram.patterns import compile_pattern
from frcore.wolfram.substitution import Bindings, pattern_names, substitute

if TYPE_CHECKING:
    from frcore.wolfram.engine import Engine

_REJECTED = Symbol("<rejected>")
_SMALL, _REMEMBERED = 24, 20_000
_SCOPES = (S.Module, S.With, Symbol("Block"))
_COMMON = S.Plus.mask | S.Times.mask | S.Power.mask | S.List.mask | S.Dot.mask | S.Conjugate.mask


def is_rule(value: Value) -> bool:
    return type(value) is Expr and (value.head is S.Rule or value.head is S.RuleDelayed) and len(value.args) == 2


def has_condition(pattern: Value) -> bool:
    """Whether matching it runs code, so that the outcome can change."""
    return (
        type(pattern) is Expr
        and bool(pattern.mask & PATTERN)
        and (pattern.head in (S.Condition, S.PatternTest) or any(map(has_condition, (pattern.head, *pattern.args))))
    )


class NotARule(FrcoreError):
    pass


def _guarded(body: Value) -> Value | None:
    """A body that ends in `value /; test`, rewritten to give a marker when the test fails."""
    if type(body) is not Expr or not body.mask & PATTERN or not body.args:
        return None
    if is_call(body, S.Condition, 2):
        return Symbol("If")(body.args[1], _guarded(body.args[0]) or body.args[0], _REJECTED, _REJECTED)
    if body.head in _SCOPES or body.head is S.CompoundExpression:
        last = _guarded(body.args[-1])
        return last and body.with_args((*body.args[:-1], last))
    return None


def _with_options(body: Value, defaults: Value, given: Value) -> Value:
    if type(body) is not Expr or not body.mask & S.OptionValue.mask:
        return body
    args = tuple(_with_options(arg, defaults, given) for arg in body.args)
    if body.head is S.OptionValue and len(args) in (1, 2):
        args = (args[0] if args[1:] else defaults, given, args[-1])
    return Expr(_with_options(body.head, defaults, given), args, body.pos)


def _shared(value: Value) -> Value:
    """Mark a result that is used more than once, so that it is evaluated only once."""
    if type(value) is Expr and not value.stamp:
        value.stamp = CANDIDATE
    return value


class Rule:
    """One rule. Conditions on the right-hand side of a delayed rule move to the left."""

    __slots__ = ("_compiled", "_epoch", "body", "guarded", "lhs", "pattern", "rhs")

    def __init__(self, lhs: Value, rhs: Value, delayed: bool) -> None:
        self.lhs, self.rhs = lhs, rhs
        while delayed and is_call(rhs, S.Condition, 2):
            lhs, rhs = S.Condition(lhs, rhs.args[1]), rhs.args[0]
        guarded = _guarded(rhs) if delayed else None
        self.guarded = guarded is not None
        self.pattern = lhs
        self.body = guarded or rhs
        self._compiled: Matcher | None = None
        self._epoch = 0

    def matcher(self, ev: Engine) -> Matcher:
        if self._compiled is None or self._epoch != ev.pattern_epoch:
            self._compiled, self._epoch = compile_pattern(ev, self.pattern, True), ev.pattern_epoch
        return self._compiled

    def apply(self, ev: Engine, value: Value) -> Value | None:
        """The right-hand side for the first match, not yet evaluated."""
        matcher = self.matcher(ev)
        if mask_of(value) & matcher.need != matcher.need:
            return None
        if matcher.test is None:
            return next(self.results(ev, value), None)
        bindings: Bindings = {}
        return self._result(ev, value, bindings) if matcher.test(value, bindings) else None

    def results(self, ev: Engine, value: Value) -> Iterator[Value]:
        bindings: Bindings = {}
        for _ in self.matcher(ev).solutions(value, bindings):
            result = self._result(ev, value, bindings)
            if result is not None:
                yield result

    def _result(self, ev: Engine, value: Value, bindings: Bindings) -> Value | None:
        result = self.body
        options = bindings.get(S.OptionsPattern)
        if isinstance(options, tuple):
            result = _with_options(result, *options)
        result = substitute(result, bindings)
        if self.guarded:
            result = ev.evaluate(result)
            if result is _REJECTED:
                return None
        after = bindings.get(AFTER)
        if isinstance(after, tuple) and type(value) is Expr:
            before = bindings.get(BEFORE)
            return value.with_args((*(before if isinstance(before, tuple) else ()), result, *after))
        return result


class RuleSet:
    """Rules that are tried in order. Literal left-hand sides are found by hash, the others by head."""

    def __init__(self, ev: Engine, rules: Iterable[Value]) -> None:
        self._ev = ev
        self._literals: dict[object, tuple[int, Value]] = {}
        self._literal_heads: set[Value] = set()
        self._by_head: dict[Value, list[tuple[int, Rule]]] = {}
        self._general: list[tuple[int, Rule]] = []
        self._count = 0
        self._trigger = 0  # A value can match only if it has one of these bits,
        self._anything = False  # unless some rule needs no symbol at all.
        self._conditional = False
        # Without conditions, what earlier calls found still holds.
        self._untouched: dict[int, Expr] = {}
        self._small: dict[Expr, Value] = {}
        for rule in rules:
            if type(rule) is not Expr or not is_rule(rule):
                from frcore.wolfram.printer import brief

                where = rule.pos if type(rule) is Expr else None
                raise NotARule(f"{brief(rule)} is not a rule", where or ev.location, "A rule is written a -> b.")
            self._add(rule.args[0], rule.args[1], rule.head is S.RuleDelayed)
        self._atom_patterns = bool(self._general) or not ATOM_HEADS.isdisjoint(self._by_head)
        if self._general:
            for listed in self._by_head.values():
                listed += self._general
                listed.sort(key=lambda entry: entry[0])

    def _add(self, lhs: Value, rhs: Value, delayed: bool) -> None:
        if has_head(lhs, S.Alternatives) and not (mask_of(rhs) and pattern_names(lhs)):
            for option in lhs.args:
                self._add(option, rhs, delayed)
            return
        self._count += 1
        flat = type(lhs) is Expr and type(lhs.head) is Symbol and self._ev.table[lhs.head].attributes & FLAT
        if not flat and not mask_of(lhs) & PATTERN and not (delayed and mask_of(rhs) & PATTERN):
            self._literals.setdefault(identity(lhs), (self._count, rhs))
            if type(lhs) is Expr:
                self._literal_heads.add(lhs.head)
            need = mask_of(lhs)
        else:
            rule = Rule(lhs, rhs, delayed)
            matcher = rule.matcher(self._ev)
            listed = self._general if matcher.head is None else self._by_head.setdefault(matcher.head, [])
            listed.append((self._count, rule))
            need = matcher.need
            self._conditional |= rule.guarded or has_condition(rule.pattern)
        self._trigger |= need & ~_COMMON or need
        self._anything |= not need

    def rewrite(self, value: Value) -> Value | None:
        """The first rule that applies to the whole value, with its result not yet evaluated."""
        if type(value) is Expr:
            head = value.head
            literal = self._literals.get(value) if head in self._literal_heads else None
        else:
            head = head_of(value)
            literal = self._literals.get(identity(value))
        for index, rule in self._by_head.get(head, self._general):
            if literal and literal[0] < index:
                break
            result = rule.apply(self._ev, value)
            if result is not None:
                return result
        return literal[1] if literal else None

    def rewrite_all(self, value: Value) -> Value:
        """ReplaceAll without the evaluation that follows it. What does not change is shared."""
        if type(value) is not Expr:
            found = self.rewrite(value)
            return value if found is None else found
        if not self._anything and not value.mask & self._trigger:
            return value
        small = value.size < _SMALL and value.pos is None and not self._conditional
        if small and (known := self._small.get(value)) is not None:
            return _shared(known)
        if len(self._small) + len(self._untouched) > _REMEMBERED:
            self._small.clear()
            self._untouched.clear()
        done: dict[int, Value] = {}
        result = self._walk(value, done)
        self._ev.spend(len(done) // 4)
        if small and result is not value:
            self._small[value] = result
        return result

    def _walk(self, expr: Expr, done: dict[int, Value]) -> Value:
        head = expr.head
        if self._general or head in self._by_head or head in self._literal_heads:
            found = self.rewrite(expr)
            if found is not None:
                return found
        trigger, anything, literals = self._trigger, self._anything, self._literals
        untouched = self._untouched
        new: list[Value] = []
        for part in (head, *expr.args):
            if type(part) is Expr:
                if (anything or part.mask & trigger) and id(part) not in untouched:
                    known = done.get(id(part))
                    if known is None:
                        known = done[id(part)] = self._walk(part, done)
                        if known is part and part.size < _SMALL and part.head is not S.Times and not self._conditional:
                            untouched[id(part)] = part
                    elif known is not part:
                        _shared(known)
                    part = known
            elif self._atom_patterns or type(part) is float:
                found = self.rewrite(part)
                if found is not None:
                    part = found
            elif (anything or type(part) is not Fraction) and part in literals:
                part = literals[part][1]
            new.append(part)
        new_head = new.pop(0)
        if new_head is head and all(map(is_, new, expr.args)):
            return expr
        return Expr(new_head, tuple(new), expr.pos)

    def apply(self, value: Value) -> Value | None:
        """The evaluated result of the first rule that matches the whole value."""
        found = self._ev.guard(self.rewrite, value)
        return None if found is None else self._ev.evaluate(found)

    def replace_all(self, value: Value) -> Value:
        return self._ev.evaluate(self._ev.guard(self.rewrite_all, value))

    def replace_repeated(self, value: Value, most: int | None = None) -> Value:
        limits = self._ev.limits
        for _ in range(limits.iterations if most is None else most):
            new = self.replace_all(value)
            if same(new, value):
                return new
            value = new
        if most is None:
            raise limits.refuse("iterations", "the rules of //. never stop applying")
        return value
