"""The exact normal form of a product of colour or flavour tensors whose free indices belong to legs."""

from __future__ import annotations

from collections.abc import Iterator, Mapping
from functools import lru_cache
from itertools import permutations

from frcore.algebra.lorentz import parity
from frcore.algebra.structures import Index, Tensor

Network = tuple[Tensor, ...]
Symmetries = tuple[tuple[str, int, int], ...]
"""The name, the sign and the first slot of each tensor whose last slots commute or anticommute."""

BUILTIN_SYMMETRIES: Symmetries = (("delta", 1, 0), ("Eps", -1, 0))
COLOUR_SYMMETRIES: Symmetries = (*BUILTIN_SYMMETRIES, ("f", -1, 0), ("d", 1, 0), ("K6", 1, 1), ("K6bar", 1, 1))

_Key = tuple[int, int, str, int]
_UNNUMBERED = 3


def moved(network: Network, place: Mapping[int, int]) -> Network:
    return tuple(
        Tensor(
            t.name,
            tuple(
                i if isinstance(i, int) or i.leg not in place else Index(i.kind, place[i.leg], i.slot)
                for i in t.indices
            ),
            t.conjugate,
        )
        for t in network
    )


@lru_cache(maxsize=1 << 17)
def normal_network(network: Network, symmetries: Symmetries) -> tuple[int, Network]:
    """Order the tensors and number the dummies in the one smallest way. The sign is 0 if the product vanishes."""
    forms = list(_forms(network, {}, {name: (sign, start) for name, sign, start in symmetries}))
    best = min(key for key, _, _ in forms)
    found = [(sign, tensors) for key, sign, tensors in forms if key == best]
    return found[0] if all(sign == found[0][0] for sign, _ in found) else (0, ())


def _key(index: Index | int, numbers: Mapping[int, int]) -> _Key:
    if isinstance(index, int):
        return 2, index, "", 0
    if index.leg > 0:
        return 0, index.leg, index.kind, index.slot
    return (1, numbers[index.leg], "", 0) if index.leg in numbers else (_UNNUMBERED, 0, "", 0)


def _forms(
    network: Network, numbers: dict[int, int], symmetries: Mapping[str, tuple[int, int]]
) -> Iterator[tuple[tuple[object, ...], int, Network]]:
    """Take next the tensor that is best tied to what came before, and branch where nothing decides."""
    if not network:
        yield (), 1, ()
        return

    def rank(tensor: Tensor, numbers: Mapping[int, int]) -> tuple[_Key, str, bool, list[_Key]]:
        keys = [_key(index, numbers) for index in tensor.indices]
        start = symmetries.get(tensor.name, (0, len(keys)))[1]
        return min(keys), tensor.name, tensor.conjugate, keys[:start] + sorted(keys[start:])

    ranks = [rank(tensor, numbers) for tensor in network]
    lowest = min(ranks)
    for k, tensor in enumerate(network):
        if ranks[k] != lowest:
            continue
        symmetry, start = symmetries.get(tensor.name, (0, len(tensor.indices)))
        for tail in permutations(i for i in tensor.indices[start:] if _key(i, numbers)[0] == _UNNUMBERED):
            new = dict(numbers)
            for index in (*tensor.indices[:start], *tail):
                if isinstance(index, Index) and index.leg < 0:
                    new.setdefault(index.leg, len(new) + 1)
            group = [_key(index, new) for index in tensor.indices[start:]]
            sign = (parity(group) if len(set(group)) == len(group) else 0) if symmetry < 0 else 1
            ordered = (*tensor.indices[:start], *sorted(tensor.indices[start:], key=lambda i, n=new: _key(i, n)))  # type: ignore[misc]
            indices = tuple(Index(i.kind, -new[i.leg]) if isinstance(i, Index) and i.leg < 0 else i for i in ordered)
            for key, inner, rest in _forms(network[:k] + network[k + 1 :], new, symmetries):
                yield (rank(tensor, new), *key), sign * inner, (tensor._replace(indices=indices), *rest)
