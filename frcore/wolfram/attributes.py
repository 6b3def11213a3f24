"""Attributes of symbols, as bits."""

from __future__ import annotations

from collections.abc import Iterable

from frcore.wolfram.expr import Symbol

HOLD_FIRST, HOLD_REST, SEQUENCE_HOLD, COMPLETE, FLAT, ORDERLESS, LISTABLE, ONE_IDENTITY, PROTECTED = (
    1 << n for n in range(9)
)
NUMERIC_FUNCTION, CONSTANT, N_HOLD_FIRST, N_HOLD_REST, LOCKED = (1 << n for n in range(9, 14))
HOLD_ALL = HOLD_FIRST | HOLD_REST
MATCHING = FLAT | ORDERLESS | ONE_IDENTITY

# Compound attributes come before their parts.
BITS = {
    "HoldAllComplete": HOLD_ALL | SEQUENCE_HOLD | COMPLETE,
    "HoldAll": HOLD_ALL,
    "HoldFirst": HOLD_FIRST,
    "HoldRest": HOLD_REST,
    "SequenceHold": SEQUENCE_HOLD,
    "Flat": FLAT,
    "Orderless": ORDERLESS,
    "Listable": LISTABLE,
    "OneIdentity": ONE_IDENTITY,
    "Protected": PROTECTED,
    "NumericFunction": NUMERIC_FUNCTION,
    "Constant": CONSTANT,
    "NHoldAll": N_HOLD_FIRST | N_HOLD_REST,
    "NHoldFirst": N_HOLD_FIRST,
    "NHoldRest": N_HOLD_REST,
    "Locked": LOCKED,
    "ReadProtected": 1 << 14,
    "Temporary": 1 << 15,
}


def attribute_bits(names: Iterable[str | Symbol]) -> int:
    bits = 0
    for name in names:
        bits |= BITS[name if isinstance(name, str) else name.name]
    return bits


def attribute_names(bits: int) -> list[str]:
    names = []
    for name, value in BITS.items():
        if bits & value == value:
            names.append(name)
            bits &= ~value
    return sorted(names)
