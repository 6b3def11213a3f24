"""Bounds on what a file may ask for."""

from __future__ import annotations

from contextvars import ContextVar
from typing import NamedTuple

from frcore.errors import FrcoreError, Location


class Limits(NamedTuple):
    """Input past one of these is refused. Raise one with, for instance, `Limits(steps=10**9)`."""

    file_bytes: int = 10_000_000
    """The size of one file."""
    nesting: int = 400
    """Brackets and operators open at once in the source."""
    recursion: int = 1024
    """Evaluations open at once, like $RecursionLimit."""
    iterations: int = 4096
    """Rewritings of one expression, like $IterationLimit."""
    includes: int = 40
    """Files open at once."""
    terms: int = 1_000_000
    """The terms of one expansion, or the elements of one list."""
    leaves: int = 50_000_000
    """The parts of one expression, counting shared parts each time."""
    integer_bits: int = 100_000
    """The size of an exact number."""
    string_length: int = 10_000_000
    """The characters of one string."""
    loop_passes: int = 500_000
    """Passes through While, For, Do, Nest and their kin in one statement."""
    steps: int = 8_000_000
    """Work in one statement: a step is one evaluation, and larger operations count as several."""

    def refuse(self, limit: str, what: str, location: Location | None = None) -> FrcoreError:
        return FrcoreError(
            f"{what} (the limit '{limit}' is {getattr(self, limit):,})",
            location,
            f"If this is intended, raise Limits.{limit}.",
        )


# Arithmetic runs without an evaluator, so it finds the running evaluator's limits here.
ACTIVE: ContextVar[Limits] = ContextVar("limits", default=Limits())  # noqa: B039


def check_length(count: int | float, what: str = "a list") -> None:
    limits = ACTIVE.get()
    if count > limits.terms:
        raise limits.refuse("terms", f"{what} would have too many parts")


def check_bits(bits: int | float) -> None:
    limits = ACTIVE.get()
    if bits > limits.integer_bits:
        raise limits.refuse("integer_bits", "an exact number is too large")


def check_string(length: int) -> None:
    limits = ACTIVE.get()
    if length > limits.string_length:
        raise limits.refuse("string_length", "a string is too long")
