"""Whether each vertex conserves the declared quantum numbers."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from fractions import Fraction
from typing import TYPE_CHECKING

from frcore.checks.result import CheckResult, Offence
from frcore.model.model import Model
from frcore.model.vertices import Vertex
from frcore.rules.selection import Selection

if TYPE_CHECKING:
    from frcore.checks.subject import Subject


def declared_numbers(model: Model) -> list[str]:
    charges = [group.charge for group in model.gauge_groups if group.charge]
    return list(dict.fromkeys([*charges, *(name for c in model.classes for name in c.quantum_numbers)]))


def good_numbers(model: Model) -> list[str]:
    """The numbers that mass eigenstates have. The charge of a gauge boson that mixes, like Y, is none of them."""
    unphysical = {c.name for c in model.classes if c.unphysical}
    broken = {group.charge for group in model.gauge_groups if group.boson in unphysical} - {"Q"}
    return [name for name in declared_numbers(model) if name not in broken]


def violations(vertices: Iterable[Vertex], numbers: Sequence[str]) -> dict[str, list[tuple[Vertex, Fraction]]]:
    """For each number, the vertices that violate it, with the amount that flows in."""
    found: dict[str, list[tuple[Vertex, Fraction]]] = {}
    known: dict[tuple[tuple[str, bool], ...], list[tuple[str, Fraction]]] = {}
    for vertex in vertices:
        content = tuple([(leg.particle_class.name, leg.anti) for leg in vertex.legs])
        if content not in known:
            charges = [(-1 if leg.anti else 1, leg.particle_class.members[0].quantum_numbers) for leg in vertex.legs]
            totals = [(name, Fraction(sum(sign * its.get(name, 0) for sign, its in charges))) for name in numbers]
            # A charge that is a parameter has been rounded to a fraction.
            known[content] = [(name, total) for name, total in totals if abs(total) > 1e-5]
        for name, total in known[content]:
            found.setdefault(name, []).append((vertex, total))
    return found


def quantum_numbers(subject: Subject, numbers: Sequence[str]) -> CheckResult:
    ghosts = {term: c for term, c in subject.terms.items() if term not in subject.without_ghosts}
    plain = subject.selection == Selection(min_particles=0, max_particles=subject.selection.max_particles)
    vertices = [
        *(subject.vertices if plain else ()),
        *subject.derive(ghosts if plain else subject.terms, subject.selection),
    ]
    offences = [
        Offence(
            fields=tuple(leg.symbol for leg in vertex.legs),
            reason=f"{name} adds up to {total}",
            group=name,
            vertex=vertex,
        )
        for name, its in violations(vertices, numbers).items()
        for vertex, total in its
    ]
    return CheckResult(name="quantum numbers", offences=offences)
