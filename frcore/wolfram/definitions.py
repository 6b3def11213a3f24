"""What an evaluator knows about one symbol."""

from __future__ import annotations

from collections.abc import Iterator
from typing import TYPE_CHECKING

from frcore.errors import Location
from frcore.wolfram.attributes import FLAT, PROTECTED
from frcore.wolfram.builtins.registry import Builtin, find_builtin
from frcore.wolfram.expr import PATTERN, Expr, Symbol, Value, mask_of
from frcore.wolfram.rules import Rule, has_condition
from frcore.wolfram.specificity import covers, shape, signature

if TYPE_CHECKING:
    from frcore.wolfram.engine import Engine


class RuleTable:
    """Down-values, sub-values or up-values: literal ones first, then patterns from special to general."""

    __slots__ = ("conditional", "literals", "patterns")

    def __init__(self) -> None:
        self.literals: dict[Value, Rule] = {}
        self.patterns: list[tuple[Value, Value, Rule]] = []
        self.conditional = False

    def __iter__(self) -> Iterator[Rule]:
        yield from self.literals.values()
        yield from (rule for _, _, rule in self.patterns)

    def add(self, ev: Engine, lhs: Value, rhs: Value) -> None:
        rule = Rule(lhs, rhs, True)
        flat = type(lhs) is Expr and type(lhs.head) is Symbol and ev.table[lhs.head].attributes & FLAT
        if not (flat or rule.guarded or mask_of(rule.pattern) & PATTERN):
            self.literals[lhs] = rule
            return
        pattern = Symbol("Condition")(rule.pattern, rhs) if rule.guarded else rule.pattern
        self.conditional |= has_condition(pattern)
        entry = (signature(pattern), shape(pattern), rule)
        ev.spend(len(self.patterns))
        for n, (known, _, _) in enumerate(self.patterns):
            if known == entry[0]:
                self.patterns[n] = entry
                return
        for n, (_, other, _) in enumerate(self.patterns):
            if covers(other, entry[1]) and not covers(entry[1], other):
                self.patterns.insert(n, entry)
                return
        self.patterns.append(entry)

    def remove(self, lhs: Value) -> bool:
        count = len(self.patterns)
        self.patterns = [entry for entry in self.patterns if signature(entry[2].lhs) != signature(lhs)]
        return self.literals.pop(lhs, None) is not None or len(self.patterns) < count

    def rewrite(self, ev: Engine, expr: Expr) -> Value | None:
        if self.literals and (rule := self.literals.get(expr)):
            return rule.rhs
        for _, _, rule in self.patterns:
            result = rule.apply(ev, expr)
            if result is not None:
                return result
        return None


class Definition:
    __slots__ = ("attributes", "builtins", "down", "options", "own", "place", "sub", "sub_builtins", "up", "version")

    def __init__(self) -> None:
        self.own: Value | None = None
        self.down: RuleTable | None = None
        self.sub: RuleTable | None = None
        self.up: RuleTable | None = None
        self.options: tuple[Value, ...] = ()
        self.attributes = 0
        self.builtins: tuple[Builtin, ...] = ()
        self.sub_builtins: tuple[Builtin, ...] = ()
        self.place: Location | None = None
        self.version = 0  # The evaluator's clock at the last change.

    def has_values(self) -> bool:
        return self.own is not None or bool(self.down or self.sub or self.up)

    def is_blank(self) -> bool:
        return not (self.has_values() or self.attributes or self.builtins or self.sub_builtins or self.options)

    def values(self) -> Iterator[Value]:
        """Every expression that the definition holds."""
        if self.own is not None:
            yield self.own
        yield from self.options
        for table in (self.down, self.sub, self.up):
            for rule in table or ():
                yield from (rule.lhs, rule.rhs)


class Table(dict[Symbol, Definition]):
    """Definitions by symbol. A built-in is loaded when it is first looked up."""

    def __missing__(self, symbol: Symbol) -> Definition:
        definition = self[symbol] = Definition()
        if (system := find_builtin(symbol.name)) is not None:
            definition.attributes = system.attributes | (PROTECTED if system.protected else 0)
            definition.builtins = system.calls
            definition.sub_builtins = system.sub_calls
            definition.version = 1  # Unlike the blank that Block puts in its place.
        return definition
