"""The limit on how large an expansion may grow."""

from __future__ import annotations

from collections.abc import Iterator
from contextlib import contextmanager
from contextvars import ContextVar

from frcore.errors import FrcoreError

_TERMS: ContextVar[int] = ContextVar("terms", default=1_000_000)
# A term of a Lagrangian or a vertex takes several times the memory and time of an element of a list.
_WEIGHT = 4


@contextmanager
def limited(terms: int) -> Iterator[None]:
    token = _TERMS.set(terms)
    try:
        yield
    finally:
        _TERMS.reset(token)


def check_size(count: int, what: str) -> None:
    if count * _WEIGHT > _TERMS.get():
        message = f"{what} has too many terms (the limit 'terms' is {_TERMS.get():,}, and each counts {_WEIGHT})"
        raise FrcoreError(message, hint="If this is intended, raise Limits.terms.")
