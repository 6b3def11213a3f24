"""Patterns, compiled to closures.

A matcher whose outcome never depends on a choice has a plain `test`. The others have only `solve`,
a generator that yields once for each way to match. Bindings are undone by popping the dictionary
back to its earlier length, which is the caller's job after a failed `test`.
"""

from __future__ import annotations

from collections.abc import Callable, Iterator
from fractions import Fraction
from typing import TYPE_CHECKING, Any, TypeAlias

from frcore.errors import FrcoreError
from frcore.wolfram import symbols as S
from frcore.wolfram.attributes import FLAT, ONE_IDENTITY, ORDERLESS
from frcore.wolfram.expr import (
    ATOM_HEADS,
    PATTERN,
    Complex,
    Expr,
    Symbol,
    Value,
    has_head,
    head_of,
    identity,
    is_call,
    mask_of,
    same,
    same_items,
)
from frcore.wolfram.matchers import MANY, Arguments, Matcher, undo
from frcore.wolfram.substitution import Bindings, Bound, pattern_names, substitute

if TYPE_CHECKING:
    from frcore.wolfram.engine import Engine

_Builder: TypeAlias = Callable[[Expr, bool], Matcher | None]
# No sum or product passes these tests, so they never need to try several terms at once.
_ATOM_TESTS = frozenset(map(Symbol, ["NumberQ", "IntegerQ", "AtomQ", "StringQ", "EvenQ", "OddQ", "ListQ"]))
_NUMERIC_Q = Symbol("NumericQ")


def compile_pattern(ev: Engine, pattern: Value, partial: bool = False) -> Matcher:
    """With `partial`, a pattern with a Flat head may match just some of the arguments."""
    return _Compiler(ev).compile(pattern, partial).single()


def _literal(pattern: Value) -> Matcher:
    kind = type(pattern)
    matcher = Matcher(lambda value, _: value is pattern or (type(value) is kind and value == pattern))
    matcher.need = mask_of(pattern)
    matcher.head = head_of(pattern)
    return matcher


def _bind(name: Symbol, value: Any, bindings: Bindings) -> bool:
    known = bindings.setdefault(name, value)
    if known is value:
        return True
    if isinstance(known, tuple) or isinstance(value, tuple):
        return same_items(_as_tuple(known), _as_tuple(value))
    return same(known, value)


def _as_tuple(bound: Bound) -> tuple[Value, ...]:
    return bound if isinstance(bound, tuple) else (bound,)


def _is_option(value: Value) -> bool:
    if has_head(value, S.List):
        return all(map(_is_option, value.args))
    return is_call(value, S.Rule, 2) or is_call(value, S.RuleDelayed, 2)


class _Compiler:
    def __init__(self, ev: Engine) -> None:
        self.ev = ev
        self.owner: Value = S.Null
        self.builders: dict[Value, _Builder] = {
            S.Blank: self.blank,
            S.BlankSequence: self.blank,
            S.BlankNullSequence: self.blank,
            S.Pattern: self.named,
            S.Alternatives: self.alternatives,
            S.Condition: self.condition,
            S.PatternTest: self.tested,
            S.Except: self.excepted,
            S.Repeated: self.repeated,
            S.RepeatedNull: self.repeated,
            S.Optional: self.optional,
            S.PatternSequence: self.sequence,
            S.OptionsPattern: self.options,
            S.Verbatim: lambda p, _: _literal(p.args[0]) if len(p.args) == 1 else None,
            S.HoldPattern: self.wrapper,
            S.Longest: self.wrapper,
            S.Shortest: self.wrapper,
        }

    def compile(self, pattern: Value, partial: bool = False) -> Matcher:
        if type(pattern) is not Expr:
            return _literal(pattern)
        builder = self.builders.get(pattern.head) if type(pattern.head) is Symbol else None
        return (builder and builder(pattern, partial)) or self.compound(pattern, partial)

    def wrapper(self, pattern: Expr, partial: bool) -> Matcher | None:
        if len(pattern.args) != 1:
            return None
        matcher = self.compile(pattern.args[0], partial)
        if pattern.head is not S.HoldPattern:
            matcher.greedy = pattern.head is S.Longest
        return matcher

    def blank(self, pattern: Expr, partial: bool) -> Matcher | None:
        if len(pattern.args) > 1:
            return None
        head = pattern.args[0] if pattern.args else None
        if pattern.head is S.Blank:
            matcher = Matcher((lambda v, _: True) if head is None else (lambda v, _: head_of(v) == head))
            matcher.head = head
            matcher.absorbs = True
            if type(head) is Symbol and head not in ATOM_HEADS:
                matcher.need = head.mask
            return matcher
        matcher = Matcher((lambda v, _: True) if head is None else (lambda v, _: all(head_of(x) == head for x in v)))
        if head is not None:
            matcher.admits = lambda value: head_of(value) == head
        return matcher.spanning(1 if pattern.head is S.BlankSequence else 0, MANY)

    def named(self, pattern: Expr, partial: bool) -> Matcher | None:
        if len(pattern.args) != 2 or type(name := pattern.args[0]) is not Symbol:
            return None
        inner = self.compile(pattern.args[1])
        matcher = inner.followed_by(lambda value, bindings: _bind(name, value, bindings))
        if is_call(pattern.args[1], S.Blank, 0):
            matcher.test = lambda v, b: b.setdefault(name, v) is v or _bind(name, v, b)
        matcher.name = name
        return matcher

    def condition(self, pattern: Expr, partial: bool) -> Matcher | None:
        if len(pattern.args) != 2:
            return None
        evaluate, test = self.ev.evaluate, pattern.args[1]
        return self.compile(pattern.args[0], partial).followed_by(lambda _, b: evaluate(substitute(test, b)) is S.true)

    def tested(self, pattern: Expr, partial: bool) -> Matcher | None:
        if len(pattern.args) != 2:
            return None
        evaluate, function = self.ev.evaluate, pattern.args[1]

        def passes(value: Value) -> bool:
            return evaluate(Expr(function, (value,), pattern.pos)) is S.true

        matcher = self.compile(pattern.args[0]).followed_by(lambda value, _: all(map(passes, _as_tuple(value))))
        if function in _ATOM_TESTS:
            matcher.absorbs = False
        if function is _NUMERIC_Q or matcher.is_sequence:
            matcher.admits = passes
        return matcher

    def excepted(self, pattern: Expr, partial: bool) -> Matcher | None:
        if len(pattern.args) not in (1, 2):
            return None
        excluded = self.compile(pattern.args[0]).single()
        allowed = self.compile(pattern.args[1] if pattern.args[1:] else S.Blank())
        return allowed.followed_by(lambda value, bindings: not excluded.matches(value, dict(bindings)))

    def alternatives(self, pattern: Expr, partial: bool) -> Matcher:
        atoms = {identity(arg) for arg in pattern.args if type(arg) is not Expr}
        if len(atoms) < 4 or pattern_names(pattern):
            atoms = set()
        options = [self.compile(arg, partial) for arg in pattern.args if type(arg) is Expr or not atoms]
        if atoms:
            options.insert(0, Matcher(lambda value, _: type(value) is not Expr and identity(value) in atoms))
        is_sequence = any(option.is_sequence for option in options)
        if is_sequence:
            options = [option.plural() for option in options]
        names = pattern_names(pattern)

        def solve(value: Any, bindings: Bindings) -> Iterator[None]:
            for option in options:
                if is_sequence and not option.least <= len(value) <= option.most:
                    continue
                for _ in option.solutions(value, bindings):
                    mark = len(bindings)
                    for name in names:
                        bindings.setdefault(name, ())
                    yield
                    undo(bindings, mark)

        tests = [option.test for option in options if option.test]
        if not is_sequence and not names and len(tests) == len(options):
            matcher = Matcher(lambda value, bindings: any(test(value, bindings) for test in tests))
        else:
            matcher = Matcher(solve=solve)
        matcher.absorbs = any(option.absorbs and option.head in (None, S.Plus, S.Times, S.Dot) for option in options)
        if is_sequence:
            matcher.spanning(min(option.least for option in options), max(option.most for option in options))
        return matcher

    def repeated(self, pattern: Expr, partial: bool) -> Matcher | None:
        if len(pattern.args) not in (1, 2):
            return None
        least, most = int(pattern.head is S.Repeated), MANY
        if pattern.args[1:]:
            spec = pattern.args[1]
            low, high = (spec.args[0], spec.args[-1]) if has_head(spec, S.List) and spec.args else (least, spec)
            if type(low) is not int or not (type(high) is int or high is S.Infinity):
                return None
            least, most = low, high if type(high) is int else MANY
        inner = self.compile(pattern.args[0])
        test = inner.test
        if test and not inner.is_sequence:
            return Matcher(lambda items, b: all(test(item, b) for item in items)).spanning(least, most)
        part = inner.plural()

        def solve(items: tuple[Value, ...], bindings: Bindings, count: int = 0) -> Iterator[None]:
            if not items and count >= least:
                yield
            elif count < most:
                for size in range(max(part.least, 1), min(part.most, len(items)) + 1):
                    self.ev.spend(1)
                    for _ in part.solutions(items[:size], bindings):
                        yield from solve(items[size:], bindings, count + 1)

        return Matcher(solve=solve).spanning(least * part.least, MANY)

    def optional(self, pattern: Expr, partial: bool) -> Matcher | None:
        if len(pattern.args) not in (1, 2):
            return None
        matcher = self.compile(pattern.args[0])
        default = pattern.args[1] if pattern.args[1:] else self.default()
        if default is not None:
            names = pattern_names(pattern.args[0])
            matcher.omit = lambda bindings: all(_bind(name, default, bindings) for name in names)
        return matcher

    def default(self) -> Value | None:
        if self.owner is S.Plus or self.owner is S.Times or self.owner is S.Power:
            return int(self.owner is not S.Plus)
        asked = Symbol("Default")(self.owner)
        found = self.ev.evaluate(asked)
        return None if found == asked else found

    def sequence(self, pattern: Expr, partial: bool) -> Matcher:
        parts = [self.compile(arg) for arg in pattern.args]
        arguments = Arguments(self.ev, S.Sequence, parts, 0, False)
        return Matcher(solve=arguments.solve).spanning(arguments.least, arguments.most)

    def options(self, pattern: Expr, partial: bool) -> Matcher:
        defaults = pattern.args[0] if pattern.args else self.owner

        def test(items: tuple[Value, ...], bindings: Bindings) -> bool:
            bindings.setdefault(S.OptionsPattern, (defaults, Expr(S.List, items)))
            return all(map(_is_option, items))

        return Matcher(test).spanning(0, MANY)

    def compound(self, pattern: Expr, partial: bool) -> Matcher:
        head = pattern.head
        if head is Symbol("KeyValuePattern") or head is Symbol("OrderlessPatternSequence"):
            raise FrcoreError(f"{head} is not implemented", pattern.pos)
        attributes = self.ev.table[head].attributes if type(head) is Symbol else 0
        partial = partial and bool(attributes & FLAT)
        if not pattern.mask & PATTERN and not partial:
            return _literal(pattern)
        outer, self.owner = self.owner, head
        parts = [self.compile(arg) for arg in pattern.args]
        self.owner = outer
        if (head is S.Complex or head is S.Rational) and len(parts) == 2:
            return self.number(head, Arguments(self.ev, head, parts, 0, False))
        need = 0
        for part in parts:
            need |= 0 if part.omit else part.need
        tests = [part.test for part in parts if part.test and not part.is_sequence and not part.omit]
        if type(head) is Symbol and len(tests) == len(parts) and not attributes & (FLAT | ORDERLESS):
            matcher = Matcher(_fixed_arguments(head, tests))
        else:
            arguments = Arguments(self.ev, head, parts, attributes, partial)
            if attributes & ONE_IDENTITY and any(part.omit for part in parts):
                matcher = Matcher(solve=arguments.solve_any)
                matcher.need = need
                matcher.absorbs = True
                return matcher
            matcher = self.call(self.compile(head).single(), arguments)
        if type(head) is Symbol:
            matcher.head = head
            need |= head.mask
        matcher.need = need
        return matcher

    def call(self, head: Matcher, arguments: Arguments) -> Matcher:
        def solve(value: Value, bindings: Bindings) -> Iterator[None]:
            if type(value) is Expr and len(value.args) >= arguments.least:
                for _ in head.solutions(value.head, bindings):
                    yield from arguments.solve(value.args, bindings)

        return Matcher(solve=solve)

    def number(self, head: Value, arguments: Arguments) -> Matcher:
        def solve(value: Value, bindings: Bindings) -> Iterator[None]:
            if type(value) is Complex and head is S.Complex:
                yield from arguments.solve((value.re, value.im), bindings)
            elif type(value) is Fraction and head is S.Rational:
                yield from arguments.solve((value.numerator, value.denominator), bindings)
            elif has_head(value, head):
                yield from arguments.solve(value.args, bindings)

        return Matcher(solve=solve)


def _fixed_arguments(head: Symbol, tests: list[Callable[[Any, Bindings], bool]]) -> Callable[[Any, Bindings], bool]:
    count = len(tests)

    def test(value: Value, bindings: Bindings) -> bool:
        if type(value) is not Expr or value.head is not head or len(value.args) != count:
            return False
        for check, arg in zip(tests, value.args):  # noqa: B905, SIM110 (the hottest loop of matching)
            if not check(arg, bindings):
                return False
        return True

    return test
