"""Set and its relatives."""

from __future__ import annotations

from collections.abc import Callable, Iterable

from frcore.errors import Location
from frcore.wolfram import attributes as A
from frcore.wolfram import symbols as S
from frcore.wolfram.builtins.registry import builtin
from frcore.wolfram.builtins.support import compound, symbol
from frcore.wolfram.definitions import Definition, RuleTable
from frcore.wolfram.evaluator import Evaluator
from frcore.wolfram.expr import Expr, Symbol, Value, boolean, has_head, is_call, operands, same
from frcore.wolfram.memo import SEEN
from frcore.wolfram.order import sort_key
from frcore.wolfram.printer import brief
from frcore.wolfram.signals import Complaint, Unsupported

_WRAPPERS = frozenset({S.HoldPattern, S.Condition, S.PatternTest})
_DISPLAY = frozenset({Symbol("Format"), Symbol("MakeBoxes"), Symbol("SyntaxInformation")})
_SETTABLE = frozenset({Symbol("Attributes"), Symbol("Options")})
_NUMERIC_Q = Symbol("NumericQ")
_BLANKS = (S.Blank, S.BlankSequence, S.BlankNullSequence)


def _core(lhs: Value) -> Value:
    while type(lhs) is Expr and lhs.args and (lhs.head in _WRAPPERS or lhs.head is S.Pattern):
        lhs = lhs.args[-1 if lhs.head is S.Pattern else 0]
    return lhs


def _tag(lhs: Value) -> Symbol | None:
    """The symbol that a definition for this left-hand side belongs to."""
    lhs = _core(lhs)
    if type(lhs) is not Expr:
        return lhs if type(lhs) is Symbol else None
    return _tag(lhs.args[0] if lhs.head in _BLANKS and lhs.args else lhs.head)


def _prepared(ev: Evaluator, lhs: Value) -> Value:
    """The left-hand side with its head and arguments evaluated, but not itself."""
    if type(lhs) is not Expr or lhs.head is S.HoldPattern or lhs.head is S.Pattern:
        return lhs
    if is_call(lhs, S.Condition, 2):
        return lhs.with_args((_prepared(ev, lhs.args[0]), lhs.args[1]))
    head = ev.evaluate(lhs.head)
    attributes = ev.table[head].attributes if type(head) is Symbol else 0
    args: list[Value] = []
    for n, arg in enumerate(lhs.args):
        held = attributes & (A.HOLD_REST if n else A.HOLD_FIRST) and not has_head(arg, S.Evaluate)
        args += (arg,) if held else operands(ev.evaluate(arg), S.Sequence)
    if attributes & A.FLAT:
        args = [item for arg in args for item in (arg.args if has_head(arg, head) else (arg,))]
    if attributes & A.ORDERLESS:
        args.sort(key=sort_key)
    return Expr(head, tuple(args), lhs.pos)


def _writable(ev: Evaluator, tag: Symbol | None, lhs: Value, place: Location | None) -> Definition | None:
    if tag is _NUMERIC_Q and tag is not lhs:
        ev.invalidate()  # It takes definitions although it is protected, and patterns depend on it.
    if tag is not None and (not ev.table[tag].attributes & A.PROTECTED or (tag is _NUMERIC_Q and tag is not lhs)):
        definition = ev.edit(tag)
        definition.place = place or ev.location
        return definition
    reason = f"{tag} is protected" if tag else "it is not a symbol"
    hint = ""
    if tag is S.Times or tag is S.Plus:
        reason = f"it is a {'product' if tag is S.Times else 'sum'}"
        hint = "A semicolon or a comma may be missing before it, or the name may hold a space or a minus sign."
    elif tag is lhs:
        hint = "This name belongs to Mathematica. Choose another."
    ev.warn(f"cannot assign to {brief(lhs)}, because {reason}", place, hint)
    return None


def assign(ev: Evaluator, lhs: Value, rhs: Value, place: Location | None, delayed: bool = False) -> None:
    if type(lhs) is Expr:
        if lhs.head is S.List:
            if has_head(rhs, S.List) and len(rhs.args) == len(lhs.args):
                for target, value in zip(lhs.args, rhs.args, strict=True):
                    assign(ev, target, value, place)
            else:
                ev.warn(f"cannot assign {brief(rhs)} to {brief(lhs)}: they differ in shape", place)
            return
        if _tag(lhs) in _DISPLAY:
            return
        if lhs.head is S.Part and lhs.args:
            _assign_part(ev, lhs.args[0], [ev.evaluate(index) for index in lhs.args[1:]], rhs, place)
            return
        if lhs.head in _SETTABLE and len(lhs.args) == 1:
            from frcore.wolfram.builtins.properties import set_property

            set_property(ev, symbol(lhs.head), symbol(lhs.args[0]), ev.evaluate(rhs))
            return
        if type(lhs.head) is Symbol and len(lhs.args) == 1 and has_head(ev.own_value(lhs.head), S.Association):
            _assign_part(ev, lhs.head, [Symbol("Key")(ev.evaluate(lhs.args[0]))], rhs, place)
            return
        if lhs.head in (Symbol("N"), Symbol("DownValues"), Symbol("UpValues"), Symbol("OwnValues")):
            raise Unsupported(f"for {lhs.head}")
        lhs = _prepared(ev, lhs)
    _store(ev, _tag(lhs), lhs, rhs, place, delayed)


def _store(ev: Evaluator, tag: Symbol | None, lhs: Value, rhs: Value, place: Location | None, delayed: bool) -> None:
    core = _core(lhs)
    if core is tag and (has_head(lhs, S.Condition) or (delayed and has_head(rhs, S.Condition))):
        raise Unsupported("with a condition on the value of a symbol")
    definition = _writable(ev, tag, lhs, place)
    if definition is None:
        return
    if type(core) is not Expr:
        if delayed and type(rhs) is Expr and not rhs.stamp:
            rhs.stamp = SEEN
        definition.own = rhs
    elif tag is not _tag(lhs):
        ev.has_upvalues = True
        ev.invalidate()
        definition.up = definition.up or RuleTable()
        definition.up.add(ev, lhs, rhs)
    elif type(_core(core.head)) is Expr:
        definition.sub = definition.sub or RuleTable()
        definition.sub.add(ev, lhs, rhs)
    else:
        definition.down = definition.down or RuleTable()
        definition.down.add(ev, lhs, rhs)


def _assign_part(ev: Evaluator, target: Value, indices: list[Value], rhs: Value, place: Location | None) -> None:
    from frcore.wolfram.builtins.parts import with_part

    if has_head(target, S.Part) and target.args:
        _assign_part(ev, target.args[0], [*map(ev.evaluate, target.args[1:]), *indices], rhs, place)
        return
    current = ev.own_value(symbol(target))
    if current is None:
        raise Complaint(f"{target} has no value, so a part of it cannot be changed")
    assign(ev, target, with_part(current, indices, rhs), place)


def _attempt(ev: Evaluator, expr: Expr, delayed: bool) -> None:
    if len(expr.args) != 2:
        raise Unsupported
    try:
        assign(ev, expr.args[0], expr.args[1], expr.pos, delayed)
    except Complaint as complaint:
        ev.warn(f"cannot assign to {brief(expr.args[0])}: {complaint}", expr.pos)


@builtin("Set", "HoldFirst SequenceHold", whole=True)
def set_(ev: Evaluator, expr: Expr) -> Value:
    _attempt(ev, expr, False)
    return expr.args[1]


@builtin("SetDelayed", "HoldAll SequenceHold", whole=True)
def set_delayed(ev: Evaluator, expr: Expr) -> Value:
    _attempt(ev, expr, True)
    return S.Null


def _set_up(ev: Evaluator, lhs: Value, rhs: Value) -> None:
    lhs = _prepared(ev, lhs)
    for tag in dict.fromkeys(map(_tag, compound(_core(lhs)).args)):
        if tag is not None and tag not in _BLANKS:
            _store(ev, tag, lhs, rhs, compound(lhs).pos, False)


@builtin("UpSet", "HoldFirst SequenceHold")
def up_set(ev: Evaluator, lhs: Value, rhs: Value) -> Value:
    _set_up(ev, lhs, rhs)
    return rhs


@builtin("UpSetDelayed", "HoldAll SequenceHold")
def up_set_delayed(ev: Evaluator, lhs: Value, rhs: Value) -> Value:
    _set_up(ev, lhs, rhs)
    return S.Null


@builtin("TagSetDelayed", "HoldAll SequenceHold")
def tag_set_delayed(ev: Evaluator, tag: Value, lhs: Value, rhs: Value) -> Value:
    if _tag(lhs) not in _DISPLAY:
        lhs = _prepared(ev, lhs)
        core = _core(lhs)
        if tag is _tag(lhs) or (type(core) is Expr and tag in [_tag(arg) for arg in core.args]):
            _store(ev, symbol(tag), lhs, rhs, lhs.pos if type(lhs) is Expr else None, False)
        else:
            ev.warn(f"cannot attach a definition to {brief(tag)}: it is absent from {brief(lhs)}, or too deep in it")
    return S.Null


@builtin("TagSet", "HoldAll SequenceHold")
def tag_set(ev: Evaluator, tag: Value, lhs: Value, rhs: Value) -> Value:
    rhs = ev.evaluate(rhs)
    tag_set_delayed(ev, tag, lhs, rhs)
    return rhs


@builtin("TagUnset", "HoldAll")
def tag_unset(ev: Evaluator, tag: Value, lhs: Value) -> Value:
    lhs = _prepared(ev, lhs)
    if type(lhs) is Symbol:
        if definition := _writable(ev, lhs, lhs, None):
            definition.own = None
        return S.Null
    definition = ev.edit(symbol(tag))
    if any(table.remove(lhs) for table in (definition.down, definition.sub, definition.up) if table):
        return S.Null
    ev.warn(f"there is no definition of {brief(lhs)} to remove")
    return S.failed


@builtin("Unset", "HoldFirst Listable")
def unset(ev: Evaluator, lhs: Value) -> Value:
    return tag_unset(ev, _tag(lhs) or lhs, lhs)


def _update(name: str, operation: Callable[..., Value], old: bool = False) -> None:
    def apply(ev: Evaluator, target: Value, *amount: Value) -> Value:
        if type(target) is Expr and target.head is not S.Part:
            target = _prepared(ev, target)
        before = ev.evaluate(target)
        if same(before, target):
            raise Complaint(f"{brief(target)} has no value to change")
        after = ev.evaluate(operation(before, *amount))
        assign(ev, target, after, None)
        return before if old else after

    builtin(name, "HoldFirst")(apply)


_update("AddTo", lambda x, y: S.Plus(x, y))
_update("SubtractFrom", lambda x, y: S.Plus(x, S.Times(-1, y)))
_update("TimesBy", lambda x, y: S.Times(x, y))
_update("DivideBy", lambda x, y: S.Times(x, S.Power(y, -1)))
_update("Increment", lambda x: S.Plus(x, 1), old=True)
_update("Decrement", lambda x: S.Plus(x, -1), old=True)
_update("PreIncrement", lambda x: S.Plus(x, 1))
_update("PreDecrement", lambda x: S.Plus(x, -1))
_update("AppendTo", lambda x, y: Symbol("Append")(x, y))
_update("PrependTo", lambda x, y: Symbol("Prepend")(x, y))
_update("AssociateTo", lambda x, y: S.Association(x, y))


def named_symbols(ev: Evaluator, names: Iterable[Value]) -> list[Symbol]:
    """Symbols, given as themselves, in lists, or as strings with * for any characters."""
    found: list[Symbol] = []
    for name in names:
        if has_head(name, S.List):
            found += named_symbols(ev, name.args)
        elif not isinstance(name, str):
            found.append(symbol(name))
        elif "*" in name:
            from fnmatch import fnmatchcase

            wanted = name.rpartition("`")[2]
            found += [s for s in ev.user_symbols() if ev.mention(s) and fnmatchcase(s.name, wanted)]
        else:
            found.append(Symbol(name))
    return found


def _clear(ev: Evaluator, names: tuple[Value, ...], everything: bool) -> Value:
    for name in named_symbols(ev, names):
        if ev.table[name].attributes & A.PROTECTED:
            ev.warn(f"cannot clear {name}, because it is protected")
            continue
        ev.clear(name)
        if everything and not ev.table[name].builtins:
            ev.set_attributes(name, 0)
            ev.edit(name).options = ()
    return S.Null


@builtin("Clear", "HoldAll")
def clear(ev: Evaluator, *names: Value) -> Value:
    return _clear(ev, names, False)


@builtin("ClearAll Remove", "HoldAll")
def clear_all(ev: Evaluator, *names: Value) -> Value:
    return _clear(ev, names, True)


@builtin("ValueQ", "HoldAll")
def value_q(ev: Evaluator, value: Value) -> Value:
    if type(value) is Symbol:
        return boolean(ev.own_value(value) is not None)
    return boolean(not same(ev.evaluate(value), _prepared(ev, value)))
