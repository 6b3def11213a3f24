"""Exceptions that carry control flow. None of them leaves the evaluator."""

from __future__ import annotations

from frcore.wolfram.expr import Value


class Signal(Exception):
    """A jump. `stray` says what is wrong when nothing receives it."""

    stray = ""


class Break(Signal):
    stray = "Break[] stands outside any loop"


class Continue(Signal):
    stray = "Continue[] stands outside any loop"


class Abort(Signal):
    stray = "the program stopped itself with Abort[]"


class Quit(Signal):
    stray = "the program stopped itself with Quit[]"


class Throw(Signal):
    stray = "no Catch receives this Throw"

    def __init__(self, value: Value, tag: Value | None) -> None:
        self.value = value
        self.tag = tag


class Complaint(Exception):
    """A built-in got bad arguments: warn, leave the call as it is, and go on."""


class Unsupported(Exception):
    """A built-in got arguments that are valid in Mathematica but not implemented here."""
