"""Results on standard output; problems and progress on standard error."""

from __future__ import annotations

import io
import sys
import time

_INTERVAL = 0.1


class Terminal:
    """Keeps a line of progress out of the way of everything else that is printed."""

    def __init__(self) -> None:
        if isinstance(sys.stdout, io.TextIOWrapper):
            sys.stdout.reconfigure(errors="backslashreplace")
        self._interactive = sys.stderr.isatty()
        self._next = 0.0
        self._width = 0

    def say(self, text: object) -> None:
        """Print a result."""
        self.clear()
        print(text, flush=True)

    def tell(self, problem: object) -> None:
        """Print an error, a warning or a note."""
        self.clear()
        print(problem, file=sys.stderr, flush=True)

    def progress(self, stage: str, done: int, total: int) -> None:
        """Show the stage of the work. One without a count shows at once, since no later call may come."""
        now = time.monotonic()
        if self._interactive and (not total or now >= self._next):
            line = f"{stage} {done:,}/{total:,}" if total else f"{stage} ..."
            print("\r" + line.ljust(self._width), end="", file=sys.stderr, flush=True)
            self._width, self._next = len(line), now + _INTERVAL

    def clear(self) -> None:
        if self._width:
            print("\r" + " " * self._width + "\r", end="", file=sys.stderr, flush=True)
            self._width = 0
