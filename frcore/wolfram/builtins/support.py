"""Argument checks and traversals that several built-ins share."""

from __future__ import annotations

from collections.abc import Callable, Iterator
from typing import TYPE_CHECKING, NamedTuple

from frcore.wolfram import symbols as S
from frcore.wolfram.expr import Expr, Symbol, Value, has_head, is_call
from frcore.wolfram.printer import brief
from frcore.wolfram.signals import Complaint, Unsupported

if TYPE_CHECKING:
    from frcore.wolfram.engine import Engine

ENDLESS = 1 << 40
_HEADS = Symbol("Heads")


def compound(value: Value) -> Expr:
    if type(value) is not Expr:
        raise Complaint(f"{brief(value)} has no parts")
    return value


def elements(value: Value) -> tuple[Value, ...]:
    if not has_head(value, S.List):
        raise Complaint(f"{brief(value)} is not a list")
    return value.args


def sequence(value: Value) -> Expr:
    """Something whose parts are its arguments, which is not so for an association."""
    if has_head(value, S.Association):
        raise Unsupported("on an association")
    return compound(value)


def values_of(value: Value) -> tuple[Value, ...]:
    expr = compound(value)
    return tuple(compound(rule).args[1] for rule in expr.args) if expr.head is S.Association else expr.args


def with_values(expr: Expr, values: list[Value]) -> Expr:
    if expr.head is S.Association:
        values = [S.Rule(compound(rule).args[0], value) for rule, value in zip(expr.args, values, strict=True)]
    return expr.with_args(values)


def integer(value: Value, least: int = -ENDLESS) -> int:
    if type(value) is int and value >= least:
        return value
    if type(value) is Expr and value.head in (S.List, S.Rule, Symbol("UpTo")):
        raise Unsupported
    wanted = "an integer" if least == -ENDLESS else f"an integer from {least} up"
    raise Complaint(f"{brief(value)} is not {wanted}")


def limit(value: Value) -> int:
    return ENDLESS if value is S.Infinity or value is S.All else integer(value, 0)


def symbol(value: Value) -> Symbol:
    if type(value) is not Symbol:
        raise Complaint(f"{brief(value)} is not a symbol")
    return value


def text(value: Value) -> str:
    if isinstance(value, str):
        return value
    if type(value) is Expr:
        raise Unsupported
    raise Complaint(f"{brief(value)} is not a string")


def depth(value: Value) -> int:
    return 1 + max(map(depth, values_of(value)), default=0) if type(value) is Expr else 1


class Levels(NamedTuple):
    """A level specification. Negative bounds count from the leaves."""

    low: int
    high: int
    heads: bool = False

    def include(self, level: int, value: Value) -> bool:
        if self.low >= 0 and self.high >= 0:
            return self.low <= level <= self.high
        height = -depth(value)
        return self.low <= (level if self.low >= 0 else height) and (level if self.high >= 0 else height) <= self.high

    def walk(self, ev: Engine, value: Value, need: int = 0, path: tuple[int, ...] = ()) -> Iterator[Found]:
        """The parts on these levels, innermost first, skipping those without the bits of `need`."""
        if type(value) is Expr and not 0 <= self.high <= len(path) and value.mask & need == need:
            ev.spend(len(value.args))
            if self.heads:
                yield from self.walk(ev, value.head, need, (*path, 0))
            for n, arg in enumerate(values_of(value), 1):
                yield from self.walk(ev, arg, need, (*path, n))
        if self.include(len(path), value):
            yield value, path

    def rebuild(self, ev: Engine, value: Value, change: Callable[..., Value], path: tuple[int, ...] = ()) -> Value:
        """Replace each part on these levels by `change(part, path)`, innermost first."""
        included = self.include(len(path), value)
        if type(value) is Expr and not 0 <= self.high <= len(path):
            ev.spend(len(value.args))
            head = self.rebuild(ev, value.head, change, (*path, 0)) if self.heads else value.head
            args = [self.rebuild(ev, arg, change, (*path, n)) for n, arg in enumerate(values_of(value), 1)]
            value = with_values(value, args) if head is value.head else Expr(head, tuple(args), value.pos)
        return change(value, path) if included else value


Found = tuple[Value, tuple[int, ...]]


def levels(rest: tuple[Value, ...], default: Levels, counted: bool = False) -> tuple[Levels, int]:
    """Read the trailing arguments: a level specification, perhaps a count, and the option Heads."""
    if rest and is_call(rest[-1], S.Rule, 2) and rest[-1].args[0] is _HEADS:
        default, rest = default._replace(heads=rest[-1].args[1] is S.true), rest[:-1]
    if len(rest) > 1 + counted:
        raise Unsupported
    if not rest:
        return default, ENDLESS
    spec = rest[0]
    bounds = spec.args if has_head(spec, S.List) else (0, S.Infinity) if spec is S.All else (1, spec)
    if len(bounds) not in (1, 2):
        raise Complaint(f"{brief(spec)} is not a level specification")
    low, high = (ENDLESS if bound is S.Infinity else integer(bound) for bound in (bounds[0], bounds[-1]))
    return Levels(low, high, default.heads), limit(rest[1]) if rest[1:] else ENDLESS
