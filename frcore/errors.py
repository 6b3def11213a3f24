"""Errors and warnings that name the file, the line and the cause."""

from __future__ import annotations

from collections.abc import Callable, Iterable
from typing import NamedTuple


class Location(NamedTuple):
    """A place in a source file. `text` is the line itself; lines and columns count from 1."""

    file: str
    line: int
    column: int = 0
    text: str = ""

    def __str__(self) -> str:
        return f"{self.file}:{self.line}"


class Diagnostic(NamedTuple):
    """One problem: its cause, where it is, and what to try."""

    message: str
    location: Location | None = None
    hint: str = ""
    severity: str = "error"

    def __str__(self) -> str:
        where = f"{self.location}: " if self.location else ""
        lines = [f"{where}{self.severity}: {self.message}"]
        if self.location and self.location.text.strip():
            lines.append("    " + _excerpt(self.location))
        if self.hint:
            lines.append(f"  {self.hint}")
        return "\n".join(lines)


class FrcoreError(Exception):
    """Bad input. `diagnostics` holds every problem that was found."""

    def __init__(self, message: str, location: Location | None = None, hint: str = "") -> None:
        super().__init__(message)
        self.diagnostics: tuple[Diagnostic, ...] = (Diagnostic(message, location, hint),)

    @classmethod
    def of(cls, diagnostics: Iterable[Diagnostic]) -> FrcoreError:
        found = tuple(diagnostics)
        error = cls(found[0].message)
        error.diagnostics = found
        return error

    def __str__(self) -> str:
        return "\n".join(map(str, self.diagnostics))


class Report:
    """Collects problems, each once, so that one run can show them all.

    Warnings and notes go to `show` as they arise. Errors wait for `raise_errors`.
    With `strict`, every warning is an error.
    """

    def __init__(self, show: Callable[[Diagnostic], None] | None = None, *, strict: bool = False) -> None:
        self.warnings: list[Diagnostic] = []
        self._errors: dict[tuple[str, str], Diagnostic] = {}
        self._seen: set[tuple[str, str]] = set()
        self._show = show or (lambda _: None)
        self._strict = strict

    @property
    def count(self) -> int:
        """How many problems and notes have been given, and not yet raised."""
        return len(self._seen) + len(self._errors)

    def note(self, message: str) -> None:
        """Say something that is no fault of the input."""
        self.add(Diagnostic(message, severity="note"))

    def warn(self, message: str, location: Location | None = None, hint: str = "") -> None:
        self.add(Diagnostic(message, location, hint, "warning"))

    def error(self, message: str, location: Location | None = None, hint: str = "") -> None:
        self.add(Diagnostic(message, location, hint))

    def add(self, diagnostic: Diagnostic) -> None:
        if self._strict and diagnostic.severity == "warning":
            diagnostic = diagnostic._replace(severity="error")
        key = diagnostic.message, str(diagnostic.location)
        if diagnostic.severity == "error":
            self._errors.setdefault(key, diagnostic)
        elif key not in self._seen:
            self._seen.add(key)
            if diagnostic.severity == "warning":
                self.warnings.append(diagnostic)
            self._show(diagnostic)

    def raise_errors(self) -> None:
        errors, self._errors = self._errors, {}
        if errors:
            raise FrcoreError.of(errors.values())


def did_you_mean(name: str, candidates: Iterable[str]) -> str:
    """A hint that names the closest candidate, or nothing if none is close."""
    import difflib

    spellings = {candidate.lower(): candidate for candidate in sorted(candidates) if candidate != name}
    close = difflib.get_close_matches(name.lower(), spellings, n=1, cutoff=0.72)
    return f"Did you mean {spellings[close[0]]}?" if close else ""


def _excerpt(location: Location, width: int = 140) -> str:
    # Control characters in a downloaded file must not reach the terminal.
    text = "".join(c if c.isprintable() else " " for c in location.text)
    start = max(0, location.column - width // 2) if len(text) > width else 0
    return (
        ("..." if start else "")
        + text[start : start + width].strip()
        + ("..." if text[start + width :].strip() else "")
    )
