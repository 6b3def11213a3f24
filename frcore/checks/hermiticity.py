"""Whether L - L† vanishes, up to total derivatives."""

from __future__ import annotations

from collections.abc import Iterator

from frcore.algebra.terms import Terms, add_terms, hermitian_conjugate
from frcore.checks.amplitudes import random_orientations, random_waves
from frcore.checks.points import TOLERANCE
from frcore.checks.result import CheckResult, Offence, listed
from frcore.checks.subject import ELSEWHERE, Subject, symbols
from frcore.model.vertices import Vertex
from frcore.rules.selection import Selection


def hermiticity(subject: Subject) -> CheckResult:
    """Ghost terms are left out: the antighost is not the conjugate of the ghost."""
    terms = {term: c for term, c in subject.without_ghosts.items() if subject.selection.allows_term(term)}
    offences, seen = [], set()
    for vertex, at_present in differences(subject, terms, hermitian_conjugate(terms), subject.selection):
        seen.add(tuple(sorted(symbols(vertex))))
        mirror = tuple(sorted(leg.conjugate().symbol for leg in vertex.legs))
        own = mirror == tuple(sorted(symbols(vertex)))
        if own or mirror not in seen:
            partner = "their own conjugate" if own else f"the conjugate of those in {' '.join(mirror)}"
            names = listed(name for term in vertex.terms for name in term.coupling.formula.names)
            reason = f"the terms are not {partner}" + (f"; the difference has {names}" if names else "")
            offences.append(
                Offence(fields=symbols(vertex), reason=reason + ("" if at_present else ELSEWHERE), vertex=vertex)
            )
    return CheckResult(name="hermiticity", offences=offences)


def differences(subject: Subject, first: Terms, second: Terms, selection: Selection) -> Iterator[tuple[Vertex, bool]]:
    """The vertices of `first - second` that do not vanish, and whether that shows at the present values."""
    difference: Terms = {}
    add_terms(difference, first)
    add_terms(difference, second, -1)
    for vertex in subject.derive(difference, selection):
        waves, orientations = random_waves(len(vertex.legs)), random_orientations(len(vertex.legs))
        values = [subject.amplitudes.value(vertex, waves, orientations, point) for point in (0, 1)]
        present, generic = (abs(value) > TOLERANCE * size for value, size in values)
        if present or generic:
            yield vertex, present
