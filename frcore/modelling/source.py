"""Places and names in the user's Python source."""

from __future__ import annotations

import inspect
import linecache

from frcore.errors import FrcoreError, Location
from frcore.wolfram import Symbol


def caller() -> Location | None:
    """The line that called into this package."""
    frame = inspect.currentframe()
    while frame is not None and frame.f_globals.get("__package__") == __package__:
        frame = frame.f_back
    if frame is None:
        return None
    file = frame.f_code.co_filename
    return Location(file, frame.f_lineno, 0, linecache.getline(file, frame.f_lineno).rstrip())


def named(name: str) -> Symbol:
    """A name must be one that a `.fr` file could have, because calculators expect no others."""
    if not isinstance(name, str) or not name.isalnum() or not name[0].isalpha():
        raise FrcoreError(f"{name!r} cannot be a name", caller(), "A name is a letter, and then letters and digits.")
    return Symbol(name)
