"""Which of two patterns is the more general, for ordering definitions."""

from __future__ import annotations

from frcore.wolfram import symbols as S
from frcore.wolfram.expr import PATTERN, Expr, Symbol, Value, has_head, head_of, is_call, same
from frcore.wolfram.substitution import pattern_names, substitute

_RUNS = (S.BlankSequence, S.Repeated, S.PatternSequence)
_MAYBE_EMPTY = (S.BlankNullSequence, S.RepeatedNull, S.Optional, S.OptionsPattern)


def signature(pattern: Value) -> Value:
    """The pattern with its variables numbered: equal for definitions that replace each other."""
    while is_call(pattern, S.HoldPattern, 1):
        pattern = pattern.args[0]
    names = dict.fromkeys(pattern_names(pattern))
    return substitute(pattern, {name: Symbol(f"<{n}>") for n, name in enumerate(names)})


def shape(pattern: Value) -> Value:
    """The pattern without names. A repeated name counts as a condition."""
    names = pattern_names(pattern)
    bare = _anonymous(pattern)
    return bare if len(set(names)) == len(names) else S.Condition(bare, signature(pattern))


def _anonymous(pattern: Value) -> Value:
    if type(pattern) is not Expr or not pattern.mask & PATTERN:
        return pattern
    if is_call(pattern, S.Pattern, 2) or is_call(pattern, S.HoldPattern, 1):
        return _anonymous(pattern.args[-1])
    return Expr(_anonymous(pattern.head), tuple(map(_anonymous, pattern.args)))


def _core(pattern: Value) -> Value:
    while is_call(pattern, S.Condition, 2) or is_call(pattern, S.PatternTest, 2):
        pattern = pattern.args[0]
    return pattern


def covers(general: Value, special: Value) -> bool:
    """Whether the first shape certainly matches all that the second does."""
    if same(general, special):
        return True
    if type(general) is not Expr or not general.mask & PATTERN:
        return same(general, _core(special))
    if is_call(special, S.Condition, 2) or is_call(special, S.PatternTest, 2):
        return covers(general, special.args[0])
    if has_head(special, S.Alternatives):
        return all(covers(general, option) for option in special.args)
    if general.head is S.Alternatives:
        return any(covers(option, special) for option in general.args)
    if general.head is S.Optional and general.args:
        return covers(general.args[0], special.args[0] if has_head(special, S.Optional) and special.args else special)
    kind = head_of(special)
    blanks = (S.Blank, S.BlankSequence, S.BlankNullSequence)
    if general.head in blanks:
        if blanks.index(general.head) < (2 if kind in _MAYBE_EMPTY else 1 if kind in _RUNS else 0):
            return False
        heads = special.args if type(special) is Expr and kind in blanks else (kind,)
        return not general.args or general.args == heads
    if type(special) is not Expr or general.head is S.Condition or general.head is S.PatternTest:
        return False
    return covers(general.head, special.head) and _covers_all(general.args, special.args)


def _covers_all(general: tuple[Value, ...], special: tuple[Value, ...]) -> bool:
    reached = {0}
    for pattern in general:
        kind = head_of(pattern)
        following = set(reached) if kind in _MAYBE_EMPTY else set()
        for start in reached:
            for n in range(start, len(special)):
                if not covers(pattern, special[n]):
                    break
                following.add(n + 1)
                if kind is not S.BlankSequence and kind is not S.BlankNullSequence:
                    break
        reached = following
    return len(special) in reached
