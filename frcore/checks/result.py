"""What a check finds."""

from __future__ import annotations

from collections.abc import Iterable, Mapping
from typing import Literal

from attrs import field, frozen

from frcore.errors import Location
from frcore.model.vertices import Vertex

SHOWN = 12


@frozen(kw_only=True)
class Offence:
    """The terms with these `fields` fail a check, for a `reason`.

    `group` names the gauge group at stake, if any. `sources` gives the name and place of each part of the
    Lagrangian that has such terms, where that is known. `vertex` is the rule that should not be there.
    """

    fields: tuple[str, ...]
    reason: str
    group: str = ""
    sources: tuple[tuple[str, Location | None], ...] = ()
    vertex: Vertex | None = field(default=None, repr=False)

    def __str__(self) -> str:
        places = [f"{name} at {place}" if name and place else str(name or place) for name, place in self.sources]
        return f"{' '.join(self.fields)}: {self.reason}" + (f" (in {', '.join(places)})" if places else "")


@frozen(kw_only=True)
class CheckResult:
    """The outcome of one check. It is true only if the check has passed.

    `doubts` says what could not be decided, and why. `notes` says what was left out or assumed.
    """

    name: str
    offences: tuple[Offence, ...] = field(default=(), converter=tuple[Offence, ...])
    doubts: tuple[str, ...] = field(default=(), converter=tuple[str, ...])
    notes: tuple[str, ...] = field(default=(), converter=tuple[str, ...])

    @property
    def status(self) -> Literal["passed", "failed", "undecided"]:
        return "failed" if self.offences else "undecided" if self.doubts else "passed"

    def __bool__(self) -> bool:
        return self.status == "passed"

    def __str__(self) -> str:
        return self.text(SHOWN)

    def text(self, most: int | None = None) -> str:
        """The result for a reader, with at most `most` offences for each gauge group."""
        lines: list[str] = []
        for group in dict.fromkeys(offence.group for offence in self.offences):
            its = [offence for offence in self.offences if offence.group == group]
            lines += map(str, its[:most])
            if most is not None and len(its) > most:
                lines.append(f"... and {len(its) - most} more" + (f" for {group}" if group else ""))
        lines += [*self.doubts, *(f"note: {note}" for note in self.notes)]
        return "\n  ".join([f"{self.name}: {self.status}", *lines])


def listed(names: Iterable[str], most: int = 8, separator: str = ", ") -> str:
    found = list(dict.fromkeys(names))
    return separator.join(found[:most]) + (f" and {len(found) - most} more" if len(found) > most else "")


def undecided(causes: Mapping[str, str]) -> list[str]:
    """Sentences for the groups that cannot be decided, from the cause for each."""
    return [
        f"{', '.join(name for name, its in causes.items() if its == cause)} cannot be decided: {cause}"
        for cause in dict.fromkeys(causes.values())
    ]


def short(z: complex) -> str:
    """A number for a message."""
    return f"{z.real + 0:.6g}" if abs(z.imag) <= 1e-9 * abs(z) else f"({z.real + 0:.6g} {z.imag:+.6g} I)"
