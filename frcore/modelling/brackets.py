"""Give each summed index a name of its own, so that `HH * HH` means what it does on paper."""

from __future__ import annotations

from collections import Counter
from collections.abc import Callable, Mapping, Sequence
from typing import NamedTuple, TypeGuard

from frcore.errors import FrcoreError
from frcore.language import names as s
from frcore.language.vocabulary import Vocabulary
from frcore.wolfram import Expr, Symbol, Value

PRODUCT, DUAL = Symbol("FR$Product"), Symbol("FR$Dual")
INDEX_MARK = "$0"
"""Keeps the index mu apart from the muon. No generated name ends like this, and messages leave it out."""

_HIGHEST_POWER = 64


def is_index(value: Value) -> TypeGuard[Symbol]:
    return isinstance(value, Symbol) and value.name.endswith(INDEX_MARK)


class _Part(NamedTuple):
    """`free` counts the indices that are not yet summed; one that only `allow_summation` tensors carry counts 0."""

    value: Value
    free: Mapping[Symbol, int]
    summed: frozenset[Symbol] = frozenset()


class Brackets:
    def __init__(self, vocabulary: Vocabulary, unique: Callable[[str], Symbol]) -> None:
        self._tensors, self._unique = vocabulary.tensors, unique

    def __call__(self, value: Value) -> Value:
        return self._part(value).value

    def _part(self, value: Value) -> _Part:
        if not isinstance(value, Expr):
            return _Part(value, {value: 1} if is_index(value) else {})
        if value.head is s.Power and isinstance(n := value.args[1], int) and 1 < n <= _HIGHEST_POWER:
            copies = Expr(PRODUCT, (value.args[0],) * n, value.pos)
            # y[f]**2 may well go on as y[f]**2 * a[f] * b[f], which must not become two sums.
            return self._joined(copies, closed=not self._is_parameter(value.args[0]))
        return self._joined(value, closed=True)

    def _is_parameter(self, value: Value) -> bool:
        while isinstance(value, Expr) and str(value.head) in ("Abs", "Re", "Im", "Conjugate"):
            value = value.args[0]
        head = self._tensors.get(value.head) if isinstance(value, Expr) and isinstance(value.head, Symbol) else None
        return head is not None and head.role == "parameter"

    def _joined(self, value: Expr, *, closed: bool) -> _Part:
        parts = [self._part(part) for part in (value.head, *value.args)]
        new = Expr(parts[0].value, tuple(part.value for part in parts[1:]), value.pos)
        summed = frozenset().union(*(part.summed for part in parts))
        if value.head is s.Plus:
            names = dict.fromkeys(name for part in parts for name in part.free)
            return _Part(new, {name: max(part.free.get(name, 0) for part in parts) for name in names}, summed)
        tensor = self._tensors.get(value.head) if isinstance(value.head, Symbol) else None
        free: Counter[Symbol] = Counter()
        for part in parts:
            free.update(dict.fromkeys(part.free, 0) if tensor is not None and tensor.summable else part.free)
        _check(free, parts, value)
        pairs = {name: self._unique(_shown(name)) for name, count in free.items() if count == 2 and closed}
        return _Part(_renamed(new, pairs), {k: n for k, n in free.items() if k not in pairs}, summed.union(pairs))


def _check(free: Mapping[Symbol, int], parts: Sequence[_Part], value: Expr) -> None:
    for name, count in free.items():
        if count > 2:
            hint = "Give each pair a name of its own, or brackets; a diagonal parameter needs allow_summation=True."
            raise FrcoreError(f"the index {_shown(name)} occurs {count} times in one product", value.pos, hint)
        if not count and any(name in part.summed and name not in part.free for part in parts):
            message = f"the index {_shown(name)} is summed within a bracket, but a parameter outside it has it too"
            raise FrcoreError(message, value.pos, "Move the parameter into the bracket.")


def _shown(index: Symbol) -> str:
    return index.name.removesuffix(INDEX_MARK)


def _renamed(value: Value, names: Mapping[Symbol, Symbol]) -> Value:
    if isinstance(value, Expr) and names:
        return Expr(_renamed(value.head, names), tuple(_renamed(arg, names) for arg in value.args), value.pos)
    return names.get(value, value) if isinstance(value, Symbol) else value
