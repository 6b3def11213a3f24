"""The evaluation loop.

An expression that evaluates to itself is stamped with the clock, which ticks whenever a definition
changes. It is looked at again only if its mask holds a symbol that has changed since.
"""

from __future__ import annotations

import sys
from collections.abc import Callable, Iterator
from itertools import count
from operator import is_
from typing import Any, TypeVar

from frcore.errors import FrcoreError, Location, Report
from frcore.wolfram import attributes as A
from frcore.wolfram import symbols as S
from frcore.wolfram.builtins.registry import Builtin
from frcore.wolfram.definitions import Definition, Table
from frcore.wolfram.expr import PATTERN, SPLICED, Expr, Symbol, Value, has_head, is_call, operands, root_symbol
from frcore.wolfram.limits import ACTIVE, Limits
from frcore.wolfram.memo import CANDIDATE, NEVER, SEEN, recall
from frcore.wolfram.order import sort_key
from frcore.wolfram.signals import Complaint, Signal, Unsupported

_T = TypeVar("_T")
_ENGINES = count(1)
_NOTHING = Definition()
_LIST = S.List.mask
_RULE_STEPS = 20
_PYTHON_FRAMES = 12_000


class Engine:
    def __init__(self, report: Report, limits: Limits) -> None:
        self.report = report
        self.limits = limits
        self.table = Table()
        self.location: Location | None = None
        # Each engine has a range of stamps of its own, so expressions can be shared between engines.
        self.clock = self.floor = self.memo_floor = next(_ENGINES) << 40
        self.pattern_epoch = 0
        self.has_upvalues = False
        self.serial = 0
        self.effects = 0
        self.complaints = 0
        self.quiet = 0
        self.reads: set[Symbol] | None = None
        self.depth = 0
        self.steps = limits.steps
        self.passes = limits.loop_passes
        self._changed: dict[Symbol, int] = {}
        self._changed_bits: dict[int, int] = {}
        self._dirty: dict[int, int] = {}
        sys.setrecursionlimit(max(sys.getrecursionlimit(), _PYTHON_FRAMES))

    def invalidate(self) -> None:
        """Forget which expressions are already evaluated."""
        self.clock += 1
        self.floor = self.memo_floor = self.clock
        self._dirty.clear()

    def touch(self, symbol: Symbol) -> None:
        """Record that the meaning of a symbol has changed. Both logs stay in order of time."""
        self.clock = clock = self.clock + 1
        self._changed.pop(symbol, None)
        self._changed[symbol] = clock
        self._changed_bits.pop(symbol.mask, None)
        self._changed_bits[symbol.mask] = clock
        self._dirty.clear()

    def edit(self, symbol: Symbol) -> Definition:
        """The definition of a symbol, about to be changed."""
        definition = self.table[symbol]
        if definition.up:
            self.invalidate()
        self.touch(symbol)
        definition.version = self.clock
        return definition

    def lookup(self, symbol: Symbol) -> Definition:
        """The definition of a symbol, about to be read."""
        if self.reads is not None:
            self.reads.add(symbol)
        return self.table[symbol]

    def swap(self, symbol: Symbol, new: Definition) -> Definition:
        """Put another definition in force, as Block does, and give back the old one."""
        old = self.table[symbol]
        self.table[symbol] = new
        if old.version or new.version or not (old.is_blank() and new.is_blank()):
            self.touch(symbol)
            if old.up or new.up:
                self.invalidate()
            if (old.attributes | new.attributes) & A.MATCHING:
                self.pattern_epoch += 1
        return old

    def discard(self, symbol: Symbol) -> None:
        """Drop a temporary symbol that nothing mentions any more."""
        self.table.pop(symbol, None)
        self._changed.pop(symbol, None)

    def changed_since(self, time: int) -> Iterator[Symbol]:
        for symbol, changed in reversed(self._changed.items()):
            if changed <= time:
                return
            yield symbol

    def _dirty_since(self, time: int) -> int:
        mask = 0
        for bit, changed in reversed(self._changed_bits.items()):
            if changed <= time:
                break
            mask |= bit
        self._dirty[time] = mask
        return mask

    def spend(self, steps: int) -> None:
        self.steps -= steps
        if self.steps < 0:
            raise self.limits.refuse("steps", "this statement takes too many steps")

    def loop_pass(self) -> None:
        self.passes -= 1
        if self.passes < 0:
            raise self.limits.refuse("loop_passes", "this loop does not end")

    def warn(self, message: str, location: Location | None = None, hint: str = "") -> None:
        """A message after which evaluation goes on. Quiet hides it and Check sees it."""
        self.effects += 1
        if not self.quiet:
            self.complaints += 1
            if self.complaints <= 1000:
                self.report.warn(message, location or self.location, hint)

    def guard(self, function: Callable[[Any], _T], value: Any) -> _T:
        """Call a function from outside any evaluation: with fresh limits, and raising only FrcoreError."""
        if self.depth:
            return function(value)
        self.depth, self.steps, self.passes = 1, self.limits.steps, self.limits.loop_passes
        token = ACTIVE.set(self.limits)
        try:
            return function(value)
        except FrcoreError as error:
            raise _located(error, self._place(value)) from error.__cause__
        except Signal as signal:
            raise FrcoreError(signal.stray, self._place(value)) from None
        except RecursionError:
            raise self.limits.refuse("recursion", "an expression is nested too deeply", self._place(value)) from None
        except (MemoryError, OverflowError):
            raise FrcoreError("a value is too large to represent", self._place(value)) from None
        finally:
            self.depth = 0
            ACTIVE.reset(token)

    def _place(self, value: object) -> Location | None:
        return (value.pos if type(value) is Expr else None) or self.location

    def evaluate(self, value: Value) -> Value:
        if type(value) is Expr:
            if value.stamp == self.clock:
                return value
        elif type(value) is Symbol:
            if self.reads is not None:
                self.reads.add(value)
            definition = self.table.get(value)
            if definition is None or definition.own is None or definition.own is value:
                return value
        else:
            return value
        depth = self.depth
        if not depth:
            return self.guard(self.evaluate, value)
        if depth > self.limits.recursion:
            self._refuse_recursion(value)
        self.depth = depth + 1
        try:
            if type(value) is Expr:
                return self.reduce(value)
            assert definition and definition.own is not None
            own = definition.own
            if type(own) is Expr and CANDIDATE <= own.stamp < self.floor:
                own.stamp = SEEN  # a delayed value, or one from before `invalidate`: it is worth remembering
            return returned(self.evaluate(own))
        finally:
            self.depth = depth

    def _refuse_recursion(self, value: Value) -> None:
        """Go a little further if that lets the message name one of the program's own symbols."""
        name = root_symbol(value)
        if (name and self.table[name].has_values()) or self.depth > self.limits.recursion + 16:
            place = (name and self.table[name].place) or self._place(value)
            raise self.limits.refuse("recursion", f"evaluating {name} recurses without end", place)

    def reduce(self, expr: Expr) -> Value:
        """Rewrite an expression until nothing applies."""
        table = self.table
        rounds = 0
        by_rule = False
        result: Value | None
        while True:
            clock, stamp = self.clock, expr.stamp
            settled = False
            if stamp:
                if self.floor <= stamp <= clock:
                    dirty = 0 if stamp == clock else self._dirty.get(stamp) or self._dirty_since(stamp)
                    if not expr.mask & dirty:
                        expr.stamp = clock
                        result = expr
                        break
                    settled = True
                elif stamp == CANDIDATE:
                    expr.stamp = SEEN
                elif NEVER < stamp < 0:
                    result = recall(self, expr)
                    break
            self.steps -= 1 + (len(expr.args) >> 4)
            if self.steps < 0:
                self.spend(0)

            head = expr.head
            if type(head) is Symbol and (definition := table[head]).own is None:
                if self.reads is not None:
                    self.reads.add(head)
                attributes = definition.attributes
            else:
                head = self.evaluate(head)
                definition = self.lookup(head) if type(head) is Symbol else _NOTHING
                attributes = definition.attributes or _function_attributes(head)

            old = expr.args
            args = self._held(old, attributes) if attributes & A.HOLD_ALL else self._arguments(old)
            if args is not old or head is not expr.head:
                expr = Expr(head, args, expr.pos)
            elif settled and not attributes & A.HOLD_ALL and self._unchanged(head, stamp):
                expr.stamp = clock
                result = expr
                break
            if expr.size > self.limits.leaves:
                raise self.limits.refuse("leaves", "an expression is too large", self._place(expr))

            call = expr
            if expr.mask & SPLICED and not attributes & A.COMPLETE:
                expr, call = _spliced(expr, attributes)
            result = None
            if attributes & A.LISTABLE and call.mask & _LIST:
                result = self._threaded(call)
            if result is None and head is not S.Times and head is not S.Plus:
                if attributes & (A.FLAT | A.ORDERLESS):
                    expr = call = _arranged(call, attributes)
                if self.has_upvalues or definition.down or (type(head) is Expr and head.head is not S.Function):
                    result, expr = self._by_rules(call, expr, definition)
                    by_rule = by_rule or result is not None
                if result is None:
                    builtins = definition.builtins
                    if type(head) is Expr and (root := root_symbol(head)):
                        builtins = table[root].sub_builtins
                    for builtin in builtins:
                        result = self._call(builtin, call)
                        if result is not None:
                            break
            elif result is None and definition.builtins:
                result, expr = self._arithmetic(call, definition)

            if type(result) is Expr:
                if result.mask != call.mask or result != call:
                    rounds += 1
                    if rounds > self.limits.iterations:
                        what = f"{root_symbol(head)} is rewritten without end"
                        raise self.limits.refuse("iterations", what, self._place(expr))
                    if result.pos is None and not result.stamp and result.head is not S.Power:
                        result.pos = expr.pos
                    expr = result
                    continue
            elif result is not None:
                if type(result) is Symbol:
                    result = self.evaluate(result)
                elif type(result) is int or type(result) is str:
                    # Long ones count as work, which also bounds the memory that they take.
                    self.steps -= result.bit_length() >> 7 if type(result) is int else len(str(result)) >> 4
                break
            expr.stamp = clock
            result = expr
            break
        return returned(result) if by_rule else result

    def _unchanged(self, head: Value, stamp: int) -> bool:
        return type(head) is Symbol and self._changed.get(head, 0) <= stamp

    def _arguments(self, args: tuple[Value, ...]) -> tuple[Value, ...]:
        """The arguments evaluated: the same tuple if none changes."""
        changed: list[Value] | None = None
        index = -1
        for arg in args:
            index += 1  # Quicker than enumerate, in the hottest loop there is.
            if type(arg) is Expr:
                stamp = arg.stamp
                if stamp == self.clock or not arg.mask & self._dirty.get(stamp, -1):
                    continue
            elif type(arg) is Symbol:
                if self.reads is not None:
                    self.reads.add(arg)
                definition = self.table.get(arg)
                if definition is None or definition.own is None:
                    continue
            else:
                continue
            new = self.evaluate(arg)
            if new is not arg:
                changed = changed or list(args)
                changed[index] = new
        return args if changed is None else tuple(changed)

    def _held(self, args: tuple[Value, ...], attributes: int) -> tuple[Value, ...]:
        if attributes & A.COMPLETE:
            return args
        result = []
        held = attributes & A.HOLD_FIRST
        for arg in args:
            if not held or (type(arg) is Expr and arg.head is S.Evaluate):
                arg = self.evaluate(arg)
            result.append(arg)
            held = attributes & A.HOLD_REST
        return args if all(map(is_, result, args)) else tuple(result)

    def _arithmetic(self, call: Expr, definition: Definition) -> tuple[Value | None, Expr]:
        """Plus and Times: their normal form comes before any rule, and needs no second pass."""
        result = self._call(definition.builtins[0], call)
        if not has_head(result, call.head):
            return result, call
        if result.args != call.args:
            if self.has_upvalues or definition.down or self.table[S.Power].down:
                return result, call
            call = result
        found = None
        if self.has_upvalues or definition.down:
            found, call = self._by_rules(call, call, definition)
        for builtin in definition.builtins[1:]:
            found = self._call(builtin, call) if found is None else found
        return found, call

    def _by_rules(self, call: Expr, expr: Expr, definition: Definition) -> tuple[Value | None, Expr]:
        tables = []
        if self.has_upvalues and not definition.attributes & A.COMPLETE:
            roots = dict.fromkeys(map(root_symbol, call.args))
            tables = [self.lookup(root).up for root in roots if root is not None and root in self.table]
        if type(call.head) is Expr and (root := root_symbol(call.head)):
            tables.append(self.lookup(root).sub)
        tables.append(definition.down)
        conditional = False
        for rules in tables:
            if rules:
                result = rules.rewrite(self, call)
                if result is not None:
                    self.steps -= _RULE_STEPS
                    return result, expr
                conditional |= rules.conditional
        # A condition may hold next time, so the stamp goes on a copy and not on the source code.
        return None, expr.with_args(expr.args) if conditional else expr

    def _call(self, builtin: Builtin, call: Expr) -> Value | None:
        try:
            if not builtin.pure:
                self.effects += 1
            if builtin.whole:
                return builtin.function(self, call)
            if builtin.least <= len(call.args) <= builtin.most:
                return builtin.function(self, *call.args)
            if call.mask & PATTERN or (builtin.curried and len(call.args) == 1):
                return None
            raise Unsupported(f"with {len(call.args)} argument{'' if len(call.args) == 1 else 's'}")
        except Complaint as complaint:
            self.warn(f"{root_symbol(call)}: {complaint}", call.pos)
            return None
        except FrcoreError as error:
            raise _located(error, self._place(call)) from error.__cause__
        except (Signal, RecursionError, MemoryError, OSError):
            raise
        except OverflowError:
            raise FrcoreError(f"{root_symbol(call)}: a number is too large", self._place(call)) from None
        except Exception as error:
            from frcore.wolfram.printer import brief

            detail = str(error) if isinstance(error, Unsupported) and error.args else "with these arguments"
            message = f"frcore cannot evaluate {root_symbol(call)} {detail}: {brief(call)}"
            raise FrcoreError(message, self._place(call)) from error

    def _threaded(self, call: Expr) -> Value | None:
        lengths = {len(arg.args) for arg in call.args if type(arg) is Expr and arg.head is S.List}
        if len(lengths) > 1:
            self.warn(f"{root_symbol(call)}: lists of unequal length cannot be combined", call.pos)
        if len(lengths) != 1:
            return None
        rows = [
            call.with_args([arg.args[n] if has_head(arg, S.List) else arg for arg in call.args])
            for n in range(lengths.pop())
        ]
        return Expr(S.List, tuple(rows), call.pos)


def returned(value: Value) -> Value:
    """The x of Return[x], where it leaves a definition or a loop."""
    if type(value) is Expr and value.head is S.Return:
        return value.args[0] if value.args else S.Null
    return value


def _located(error: FrcoreError, place: Location | None) -> FrcoreError:
    if len(error.diagnostics) == 1 and error.diagnostics[0].location is None:
        error.diagnostics = (error.diagnostics[0]._replace(location=place),)
    return error


def _function_attributes(head: Value) -> int:
    if not is_call(head, S.Function, 3):
        return 0
    return A.attribute_bits(a for a in operands(head.args[2], S.List) if type(a) is Symbol and a.name in A.BITS)


def _spliced(expr: Expr, attributes: int) -> tuple[Expr, Expr]:
    """Splice in sequences. The second result also has Unevaluated removed, for rules to see."""
    args = expr.args
    if not attributes & A.SEQUENCE_HOLD and any(has_head(arg, S.Sequence) for arg in args):
        args = tuple([item for arg in args for item in operands(arg, S.Sequence)])
    if expr.head is S.List and any(arg is S.Nothing for arg in args):
        args = tuple([arg for arg in args if arg is not S.Nothing])
    if args is not expr.args:
        expr = expr.with_args(args)
    if any(is_call(arg, S.Unevaluated, 1) for arg in args):
        return expr, expr.with_args(arg.args[0] if is_call(arg, S.Unevaluated, 1) else arg for arg in args)
    return expr, expr


def _arranged(expr: Expr, attributes: int) -> Expr:
    args = list(expr.args)
    while attributes & A.FLAT and any(has_head(arg, expr.head) for arg in args):
        args = [item for arg in args for item in (arg.args if has_head(arg, expr.head) else (arg,))]
    if attributes & A.ORDERLESS:
        args.sort(key=sort_key)
    return expr if len(args) == len(expr.args) and all(map(is_, args, expr.args)) else expr.with_args(args)
