"""Colour structures as UFO text."""

from __future__ import annotations

from collections.abc import Sequence

from frcore import Index, Tensor, parity

# Each slot is +1 if it takes a 3 or 6 of the UFO's list, -1 for a conjugate, and 0 for an octet.
_SLOTS = {
    "T": (0, 1, -1),
    "T6": (0, 1, -1),
    "f": (0, 0, 0),
    "d": (0, 0, 0),
    "Epsilon": (1, 1, 1),
    "EpsilonBar": (-1, -1, -1),
    "K6": (1, -1, -1),
    "K6Bar": (-1, 1, 1),
}
# These are equal number by number. MadGraph's algebra needs the one that fits the representations.
_EITHER = {"Eps": ("Epsilon", "EpsilonBar"), "K6": ("K6", "K6Bar"), "K6bar": ("K6Bar", "K6")}


class ColourError(ValueError):
    """A structure that is no invariant of SU(3) in the UFO's terms."""


def colour_text(tensors: tuple[Tensor, ...], order: Sequence[int], colours: Sequence[int]) -> tuple[int, str]:
    """A sign and a UFO structure. `colours` are those of the core's legs, and `order` lists these legs."""
    place = {old: new for new, old in enumerate(order, 1)}
    dummies: dict[Index, int] = {}

    def label(index: Index | int) -> int:
        if isinstance(index, int):
            raise ColourError("a colour index has a fixed value")
        if index.leg > 0 and index.slot:
            raise ColourError("a particle has two colour indices")
        return place[index.leg] if index.leg > 0 else dummies.setdefault(index, -len(dummies) - 1)

    pending = [(tensor, [label(index) for index in tensor.indices]) for tensor in tensors]
    # What each open index asks of its slot. The UFO lists the conjugates of the core's legs.
    wanted = {place[k]: 0 if c == 8 else -1 if c > 0 else 1 for k, c in enumerate(colours, 1) if c != 1}
    sign, factors = 1, []
    while pending:
        # A tensor that touches an open index has no choice left.
        tensor, labels = pending.pop(next((k for k, p in enumerate(pending) if wanted.keys() & p[1]), 0))
        if tensor.conjugate and tensor.name in ("T", "T6"):
            labels = [labels[0], labels[2], labels[1]]
        name, slots = _fitting(tensor.name, [wanted.get(n) for n in labels])
        for n, slot in zip(labels, slots, strict=True):
            if wanted.pop(n, None) is None:
                wanted[n] = -slot
        if name in ("f", "Epsilon", "EpsilonBar"):
            sign *= parity(labels)
        if name not in ("T", "T6"):
            fixed = name.startswith("K6")
            labels[fixed:] = sorted(labels[fixed:])
        factors.append(f"{name}({','.join(map(str, labels))})")
    if wanted:
        raise ColourError("a colour index is not contracted")
    return sign, "*".join(sorted(factors)) or "1"


def _fitting(name: str, wanted: list[int | None]) -> tuple[str, tuple[int, ...]]:
    choices: list[tuple[str, tuple[int, ...]]]
    if name == "delta":
        choices = [("Identity", slots) for slots in ((1, -1), (-1, 1), (0, 0))]
    elif name in _EITHER or name in _SLOTS:
        choices = [(choice, _SLOTS[choice]) for choice in _EITHER.get(name, (name,))]
    else:
        raise ColourError(f"a UFO has no colour tensor {name}")
    for choice, slots in choices:
        if len(slots) == len(wanted) and all(w in (None, slot) for w, slot in zip(wanted, slots, strict=True)):
            return choice, slots
    raise ColourError(f"{name} has a representation where its conjugate belongs, so colour is not conserved")
