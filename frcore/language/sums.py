"""Write out the repeated indices in the value of a parameter, as in `Module[{k}, a[1, k] b[k, 2]]`."""

from __future__ import annotations

from collections import Counter

from frcore.language import names as s
from frcore.language.vocabulary import Vocabulary
from frcore.wolfram import Expr, Symbol, Value
from frcore.wolfram.expr import is_call

Counts = Counter[tuple[Symbol, int]]
"""How often each index occurs, by its name and the size of its range."""


def summed(value: Value, vocabulary: Vocabulary) -> Value:
    """An index that occurs only once stays as it is."""
    return _term(value, vocabulary)[0]


def _term(value: Value, v: Vocabulary) -> tuple[Value, Counts]:
    value, counts = _factor(value, v)
    for (name, size), n in counts.items():
        if n > 1:
            value = v.ev.evaluate(Symbol("Sum")(value, s.List(name, size)))
    return value, Counter(index for index, n in counts.items() if n == 1)


def _factor(value: Value, v: Vocabulary) -> tuple[Value, Counts]:
    if not isinstance(value, Expr):
        return value, Counter()
    tensor = v.tensors.get(value.head) if isinstance(value.head, Symbol) else None
    if tensor is not None and tensor.rank == len(value.args):
        names = [arg.args[1] if is_call(arg, s.Index, 2) else arg for arg in value.args]
        slots = zip(names, tensor.slots, strict=True)
        return value, Counter((name, v.size(kind)) for name, kind in slots if isinstance(name, Symbol))
    is_product = value.head in (s.Times, s.Power)
    parts = [(_factor if is_product else _term)(arg, v) for arg in value.args]
    counts: Counts = Counter()
    for _, its in parts:
        counts = counts + its if is_product else counts | its
    if is_call(value, s.Power, 2) and isinstance(value.args[1], int) and value.args[1] > 1:
        counts += counts.copy()
    return value.with_args(part for part, _ in parts), counts
