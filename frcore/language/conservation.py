"""The warning for vertices that violate a declared quantum number."""

from __future__ import annotations

from collections import Counter
from collections.abc import Collection, Sequence
from typing import TYPE_CHECKING

from frcore.algebra.terms import fields_of
from frcore.checks.charges import declared_numbers, good_numbers, violations
from frcore.checks.result import listed
from frcore.errors import Location, did_you_mean
from frcore.language import names as s
from frcore.model.vertices import Vertex
from frcore.wolfram import Expr, Value
from frcore.wolfram.expr import operands, symbols_in

if TYPE_CHECKING:
    from frcore.language.theory import Theory

Conserved = bool | Collection[str]
"""The value of `ConservedQuantumNumbers`: all, none, or those named."""
_MOST_TRIALS = 200


def chosen_numbers(theory: Theory, conserved: Conserved) -> list[str]:
    if isinstance(conserved, bool):
        return good_numbers(theory.model) if conserved else []
    names, known = [conserved] if isinstance(conserved, str) else list(conserved), declared_numbers(theory.model)
    for name in names:
        if name not in known:
            message = f"{name} is no quantum number of the model, and is not checked"
            theory.report.warn(message, theory.ev.location, did_you_mean(name, known))
    return [name for name in names if name in known]


def warn_of_violations(theory: Theory, vertices: Sequence[Vertex], lagrangian: Value, conserved: Conserved) -> None:
    numbers = chosen_numbers(theory, conserved)
    for name, found in violations(vertices, numbers).items() if numbers else ():
        offenders = [vertex for vertex, _ in found]
        # The likely culprit is the class that is most often in a bad vertex when it is in any.
        bad, used = (
            Counter(c for v in its for c in {leg.particle_class.name for leg in v.legs})
            for its in (offenders, vertices)
        )
        suspect = theory.by_name[max(sorted(bad), key=lambda c: (bad[c] / used[c], bad[c]))]
        declaration = suspect.entry.where("QuantumNumbers")
        names = listed((" ".join(leg.symbol for leg in vertex.legs) for vertex in offenders), 4)
        example = next(v for v in offenders if any(leg.particle_class.name == str(suspect.symbol) for leg in v.legs))
        message = f"{name} is not conserved in the {'vertex' if len(found) == 1 else 'vertices'} {names}"
        if any(warning.message == message for warning in theory.report.warnings):
            continue
        term = _line_of(theory, example, lagrangian)
        theory.report.warn(
            message,
            term or declaration,
            "Check these terms, and the QuantumNumbers of their fields. "
            "If this is meant, list the other numbers in ConservedQuantumNumbers.",
        )
    theory.report.raise_errors()


def first_position(value: Value) -> Location | None:
    pending = [value]
    while pending:
        part = pending.pop()
        if isinstance(part, Expr):
            if part.pos:
                return part.pos
            pending += reversed(part.args)
    return None


def _line_of(theory: Theory, vertex: Vertex, lagrangian: Value) -> Location | None:
    """The line of a term that gives this vertex. Terms that ExpandIndices has rewritten have none."""
    wanted = sorted((leg.particle_class.name, leg.anti) for leg in vertex.legs)
    classes, fields = {name for name, _ in wanted}, theory.vocabulary.fields
    trials = 0
    for part in operands(lagrangian, s.Plus):
        place = first_position(part)
        if place is None:
            continue
        its = {fields[symbol].head.class_name for symbol in symbols_in(part) if symbol in fields}
        if not (classes <= its or any(theory.by_name[name].unphysical for name in its)):
            continue
        for term in theory.expand(part, theory.index_kinds(False), physical=True):
            if sorted((head.class_name, head.anti) for head, _ in fields_of(term)) == wanted:
                return place
        if (trials := trials + 1) > _MOST_TRIALS:
            break
    return None
