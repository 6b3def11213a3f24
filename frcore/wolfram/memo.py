"""Remembering the value of code that is evaluated again and again.

Substitution marks the parts of a body that it left alone. From its second evaluation on, such a
part keeps its value, provided that evaluating it changed nothing and that nothing it read has changed.
"""

from __future__ import annotations

from typing import TYPE_CHECKING

from frcore.wolfram.expr import Expr, Symbol, Value, mask_of, symbols_in

if TYPE_CHECKING:
    from frcore.wolfram.engine import Engine

# Negative stamps. An expression has its `memo` set when its stamp is REMEMBERED.
CANDIDATE, SEEN, REMEMBERED, NEVER = -1, -2, -3, -4
_PATIENCE = 3


class Memo:
    __slots__ = ("credit", "mentioned", "reported", "result", "time", "versions")

    def __init__(self, result: Value, time: int, versions: dict[Symbol, int], credit: int) -> None:
        self.result = result
        self.time = time
        self.versions = versions
        self.credit = credit
        self.mentioned: set[Symbol] | None = None
        self.reported: set[Symbol] | None = None  # The last enclosing record that got these reads.

    def holds(self, ev: Engine, expr: Expr) -> bool:
        if not ev.memo_floor <= self.time <= ev.clock:
            return False
        unread = []
        for symbol in ev.changed_since(self.time):
            if symbol in self.versions:
                if ev.table[symbol].version != self.versions[symbol]:
                    return False
            elif not ev.table[symbol].is_blank():
                unread.append(symbol)
        if unread:
            # Evaluation skips finished parts, so it can depend on a symbol without reading it.
            if self.mentioned is None:
                held = [value for symbol in self.versions if symbol in ev.table for value in ev.table[symbol].values()]
                self.mentioned = set(symbols_in(expr, self.result, *held))
            if not self.mentioned.isdisjoint(unread):
                return False
        self.time = ev.clock
        return True


def recall(ev: Engine, expr: Expr) -> Value:
    """Evaluate an expression whose stamp is SEEN or REMEMBERED."""
    credit = _PATIENCE
    outer = ev.reads
    if expr.stamp == REMEMBERED:
        memo: Memo = expr.memo
        if memo.time == ev.clock or memo.holds(ev, expr):
            memo.credit = _PATIENCE
            if outer is not None and outer is not memo.reported:
                outer.update(memo.versions)
                memo.reported = outer
            return memo.result
        credit = memo.credit - 1
    expr.stamp, expr.memo = NEVER, None
    start, effects, made = ev.clock, ev.effects, ev.serial
    reads = ev.reads = set()
    try:
        result = ev.reduce(expr)
    finally:
        ev.reads = outer
        if outer is not None:
            outer |= reads
    if expr.stamp == NEVER and credit and ev.effects == effects and _left_no_trace(ev, result, start, made):
        table = ev.table
        versions = {symbol: table[symbol].version if symbol in table else 0 for symbol in reads}
        expr.stamp, expr.memo = REMEMBERED, Memo(result, ev.clock, versions, credit)
    return result


def _left_no_trace(ev: Engine, result: Value, start: int, made: int) -> bool:
    if ev.floor > start or any(ev.table[symbol].version > start for symbol in ev.changed_since(start)):
        return False
    if ev.serial == made or not mask_of(result):
        return True
    # A fresh symbol in the result, such as a dummy index, must be fresh the next time too.
    for symbol in symbols_in(result):
        serial = symbol.name.rpartition("$")[2]
        if serial.isdecimal() and serial != symbol.name and int(serial) > made:
            return False
    return True
