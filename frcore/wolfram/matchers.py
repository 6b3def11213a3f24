"""Compiled patterns, and the search that deals arguments out to them."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Iterator
from itertools import combinations
from typing import TYPE_CHECKING, Any

from frcore.wolfram.attributes import FLAT, ORDERLESS
from frcore.wolfram.expr import Expr, Symbol, Value, has_head, mask_of, same
from frcore.wolfram.substitution import Bindings

if TYPE_CHECKING:
    from frcore.wolfram.engine import Engine

MANY = 1 << 40
# Where a partial match records the arguments that it left over. No program can spell these.
BEFORE, AFTER = Symbol("<before>"), Symbol("<after>")


def undo(bindings: Bindings, mark: int) -> None:
    while len(bindings) > mark:
        bindings.popitem()


class Matcher:
    """Matches one value or, if `is_sequence`, a tuple of between `least` and `most` values."""

    __slots__ = (
        "absorbs", "admits", "greedy", "head", "is_sequence", "least", "most", "name", "need", "omit", "solve", "test",
    )  # fmt: skip

    def __init__(
        self,
        test: Callable[[Any, Bindings], bool] | None = None,
        solve: Callable[[Any, Bindings], Iterator[None]] | None = None,
    ) -> None:
        self.test = test
        self.solve = solve
        self.is_sequence = False
        self.least = self.most = 1
        self.greedy = False
        self.need = 0  # Bits that the mask of any match has.
        self.head: Value | None = None  # The head that any match has.
        self.name: Symbol | None = None
        self.absorbs = False  # Whether it can stand for several arguments of a Flat function.
        self.admits: Callable[[Value], bool] | None = None  # A test that each of those must pass.
        self.omit: Callable[[Bindings], bool] | None = None  # Binds the default of an optional argument.

    def spanning(self, least: int, most: int) -> Matcher:
        self.is_sequence, self.least, self.most = True, least, most
        return self

    def solutions(self, value: Any, bindings: Bindings) -> Iterator[None]:
        if self.test is None:
            assert self.solve
            yield from self.solve(value, bindings)
            return
        mark = len(bindings)
        if self.test(value, bindings):
            yield
        undo(bindings, mark)

    def matches(self, value: Value, bindings: Bindings | None = None) -> bool:
        """Whether it matches; the first solution stays in `bindings`."""
        if bindings is None:
            bindings = {}
        if self.test:
            return self.test(value, bindings)
        assert self.solve
        return mask_of(value) & self.need == self.need and any(True for _ in self.solve(value, bindings))

    def followed_by(self, check: Callable[[Any, Bindings], bool]) -> Matcher:
        """The same pattern with one more thing to check, or to bind, after it."""
        result = Matcher()
        for slot in self.__slots__:
            setattr(result, slot, getattr(self, slot))
        test = self.test

        def solve(value: Any, bindings: Bindings) -> Iterator[None]:
            for _ in self.solutions(value, bindings):
                mark = len(bindings)
                if check(value, bindings):
                    yield
                undo(bindings, mark)

        if test:
            result.test = lambda value, bindings: test(value, bindings) and check(value, bindings)
        else:
            result.solve = solve
        return result

    def single(self) -> Matcher:
        if not self.is_sequence:
            return self
        if not self.least <= 1 <= self.most:
            return Matcher(lambda value, bindings: False)
        return Matcher(solve=lambda value, bindings: self.solutions((value,), bindings))

    def plural(self) -> Matcher:
        if self.is_sequence:
            return self
        return Matcher(solve=lambda items, bindings: self.solutions(items[0], bindings)).spanning(1, 1)


class Arguments:
    """The patterns inside one call."""

    def __init__(self, ev: Engine, head: Value, parts: list[Matcher], attributes: int, partial: bool) -> None:
        self.ev = ev
        self.head = head
        self.partial = partial
        self.orderless = bool(attributes & ORDERLESS)

        def most(part: Matcher) -> int:
            return MANY if attributes & FLAT and part.absorbs and part.head in (None, head) else part.most

        if self.orderless:
            # Placing the choosy patterns first keeps the search small.
            parts = sorted(parts, key=lambda p: (most(p) > 1 and not p.need, bool(p.omit), not p.need and not p.head))
        self.parts = parts
        self.ranges = [(0 if part.omit else part.least, most(part)) for part in parts]
        self.after = [
            (sum(low for low, _ in self.ranges[n:]), sum(high for _, high in self.ranges[n:]))
            for n in range(1, len(parts) + 1)
        ]
        self.least = sum(low for low, _ in self.ranges)
        self.most = sum(high for _, high in self.ranges)

    def solve_any(self, value: Value, bindings: Bindings) -> Iterator[None]:
        """With OneIdentity, x counts as f[x] when the other arguments have defaults."""
        if has_head(value, self.head):
            yield from self.solve(value.args, bindings)
        if not (self.orderless and has_head(value, self.head)):
            yield from self.solve((value,), bindings)

    def solve(self, items: tuple[Value, ...], bindings: Bindings) -> Iterator[None]:
        count = len(items)
        if count < self.least:
            return
        search = self.unordered if self.orderless else self.ordered
        if count <= self.most:
            yield from search(0, items, bindings, False)
        if not self.partial or count == self.least or not self.parts:
            return
        if self.orderless:
            yield from search(0, items, bindings, True)
            return
        for start in range(count - self.least + 1):
            bindings[BEFORE] = items[:start]
            yield from search(0, items[start:], bindings, True)
            del bindings[BEFORE]

    def finish(self, items: tuple[Value, ...], bindings: Bindings, partial: bool) -> Iterator[None]:
        if not partial:
            if not items:
                yield
        elif items or bindings.get(BEFORE):
            bindings[AFTER] = items
            yield
            del bindings[AFTER]

    def sizes(self, index: int, available: int, partial: bool) -> Iterable[int]:
        part = self.parts[index]
        (low, high), (rest_low, rest_high) = self.ranges[index], self.after[index]
        sizes = range(low if partial else max(low, available - rest_high), min(high, available - rest_low) + 1)
        if part.greedy:
            return reversed(sizes)
        return [*sizes[1:], 0] if part.omit and sizes and not sizes[0] else sizes

    def take(self, part: Matcher, taken: tuple[Value, ...], bindings: Bindings) -> Iterator[None]:
        self.ev.spend(8 + len(taken))
        if not taken and part.omit:
            mark = len(bindings)
            if part.omit(bindings):
                yield
            undo(bindings, mark)
        elif part.is_sequence:
            yield from part.solutions(taken, bindings)
        else:
            yield from part.solutions(taken[0] if len(taken) == 1 else Expr(self.head, taken), bindings)

    def ordered(self, index: int, items: tuple[Value, ...], bindings: Bindings, partial: bool) -> Iterator[None]:
        if index == len(self.parts):
            yield from self.finish(items, bindings, partial)
            return
        for size in self.sizes(index, len(items), partial):
            for _ in self.take(self.parts[index], items[:size], bindings):
                yield from self.ordered(index + 1, items[size:], bindings, partial)

    def unordered(self, index: int, items: tuple[Value, ...], bindings: Bindings, partial: bool) -> Iterator[None]:
        if index == len(self.parts):
            yield from self.finish(items, bindings, partial)
            return
        part = self.parts[index]
        if self.ranges[index] == (1, 1) and not part.is_sequence:
            need = part.need
            for n, item in enumerate(items):
                if mask_of(item) & need == need:
                    self.ev.spend(1)
                    for _ in part.solutions(item, bindings):
                        yield from self.unordered(index + 1, items[:n] + items[n + 1 :], bindings, partial)
            return
        places = self.candidates(part, items, bindings)
        for size in self.sizes(index, len(items), partial):
            if size > len(places):
                continue
            for chosen in combinations(places, size):
                for _ in self.take(part, tuple([items[n] for n in chosen]), bindings):
                    gone = set(chosen)
                    rest = tuple([item for n, item in enumerate(items) if n not in gone])
                    yield from self.unordered(index + 1, rest, bindings, partial)

    def candidates(self, part: Matcher, items: tuple[Value, ...], bindings: Bindings) -> list[int]:
        known = bindings.get(part.name) if part.name else None
        if known is not None:
            wanted = known if isinstance(known, tuple) else known.args if has_head(known, self.head) else (known,)
            return [n for n, item in enumerate(items) if any(same(item, other) for other in wanted)]
        return [n for n, item in enumerate(items) if part.admits is None or part.admits(item)]
