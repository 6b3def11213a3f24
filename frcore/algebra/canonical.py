"""Terms of a Lagrangian, and their normal form.

A factor is a head and its indices; a field's derivatives follow its own indices. An index is a negative
number if it is summed, a value from 1 if it is fixed, and at least FREE if it is a free name. The order
of a term's anticommuting fields carries its sign.
"""

from __future__ import annotations

from collections.abc import Sequence

from frcore.algebra.heads import Head
from frcore.algebra.lorentz import parity

FREE = 1 << 16

Factor = tuple[Head, tuple[int, ...]]
Term = tuple[Factor, ...]


def canonical(factors: Sequence[Factor]) -> tuple[int, Term]:
    """Sort the factors and renumber the summed indices. The sign is 0 if the term visibly vanishes.

    One pass tells factors apart by their partners. That merges nearly all equal terms at a fraction of the
    cost of an exact form; the rest meet in the vertex, where the legs fix every index.
    """
    partners: dict[int, int] = {}
    for head, indices in factors:
        weights, rank, size = head.weights, head.rank, len(indices)
        for k, index in enumerate(indices):
            if index < 0:
                partners[index] = partners.get(index, 0) + weights[k if k < rank else rank] * size

    keyed = []
    for position, (head, indices) in enumerate(factors):
        key = [partners[index] if index < 0 else index for index in indices]
        if head.symmetry:
            key[head.symmetric] = sorted(key[head.symmetric])
        if len(key) > head.rank + 1:
            key[head.rank :] = sorted(key[head.rank :])
        keyed.append((head, len(key), key, position))
    keyed.sort()

    names: dict[int, int] = {}
    sign = 1
    renamed = []
    for head, size, _, position in keyed:
        indices = factors[position][1]
        rank = head.rank
        if head.symmetry or size > rank + 1:
            for index in sorted([i for i in indices if i < 0 and i not in names], key=partners.__getitem__):
                names.setdefault(index, -1 - len(names))
            new = [names.get(index, index) for index in indices]
            new[rank:] = sorted(new[rank:])
            group = new[head.symmetric]
            if head.symmetry < 0:
                sign *= parity(group) if len(set(group)) == len(group) else 0
            new[head.symmetric] = sorted(group)
        else:
            new = [names.setdefault(index, -1 - len(names)) if index < 0 else index for index in indices]
        renamed.append(((head, tuple(new)), position))
    renamed.sort()

    odd = [entry for entry in renamed if entry[0][0].odd]
    if odd:
        sign *= parity([position for _, position in odd]) if len({factor for factor, _ in odd}) == len(odd) else 0
    return sign, tuple([factor for factor, _ in renamed])


def renamed(factors: Sequence[Factor], names: dict[int, int]) -> list[Factor]:
    return [(head, tuple([names.get(index, index) for index in indices])) for head, indices in factors]


def lowest_index(factors: Sequence[Factor]) -> int:
    """Every number below this one is unused."""
    return min([0, *[index for _, indices in factors for index in indices]])


def index_types(factors: Sequence[Factor]) -> dict[int, str]:
    """The type of each summed or free index that fills a typed slot."""
    return {
        index: kind
        for head, indices in factors
        for k, index in enumerate(indices)
        if not 0 <= index < FREE and (kind := head.slot(k))
    }
