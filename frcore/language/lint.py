"""Mistakes that no single declaration shows: clashes between them, and values that make no sense."""

from __future__ import annotations

from collections.abc import Callable, Hashable, Iterable, Iterator
from typing import TypeVar

from frcore.errors import FrcoreError, Report
from frcore.model.model import Model
from frcore.model.parameters import ExternalParameter, InternalParameter
from frcore.model.particles import Particle
from frcore.model.vertices import Vertex

_Declared = TypeVar("_Declared", Particle, ExternalParameter, ExternalParameter | InternalParameter)
_MOST_LISTED = 8


def _clashes(
    items: Iterable[_Declared], keys: Callable[[_Declared], Iterable[Hashable]]
) -> Iterator[tuple[_Declared, str, Hashable]]:
    """Each item that shares a key with an earlier one, that one's name and place, and the key."""
    seen: dict[Hashable, _Declared] = {}
    for item in items:
        for key in keys(item):
            first = seen.setdefault(key, item)
            if first is not item:
                yield item, first.symbol + (f" at {first.location}" if first.location else ""), key
                break


def check_declarations(model: Model, report: Report) -> None:
    for particle, first, code in _clashes(model.particles, lambda p: [abs(p.pdg)]):
        report.error(f"{particle.symbol} has the PDG code {code}, and so has {first}", particle.location)
    for particle, first, name in _clashes(model.particles, lambda p: [p.name, p.antiname]):
        report.error(f"{particle.symbol} has the name {name!r}, and so has {first}", particle.location)
    for particle in model.particles:
        if not particle.self_conjugate and particle.name == particle.antiname:
            report.error(
                f"{particle.symbol} and its antiparticle both have the name {particle.name!r}", particle.location
            )
        if particle.self_conjugate and (particle.charge or particle.colour not in (1, 8)):
            what = f"the charge {particle.charge}" if particle.charge else "a complex colour representation"
            report.warn(f"{particle.symbol} is SelfConjugate, but has {what}", particle.location)
    for parameter, first, _ in _clashes(model.external, lambda p: [(p.block.upper(), p.code)]):
        entry = " ".join([parameter.block, *map(str, parameter.code)])
        report.error(f"{parameter.symbol} has the block entry {entry}, and so has {first}", parameter.location)
    hint = "Fortran, and so MadGraph, cannot tell them apart. ParameterName or ParticleName gives one another name."
    for any_parameter, first, _ in _clashes(model.parameters.values(), lambda p: [p.name.lower()]):
        report.warn(
            f"the name of {any_parameter.symbol} differs only in case from that of {first}",
            any_parameter.location,
            hint,
        )


def check_values(model: Model, report: Report) -> None:
    """Only an export needs the values: until a card is read, a model may have none that make sense."""
    try:
        values = model.values
    except FrcoreError as error:
        for diagnostic in error.diagnostics:
            report.add(diagnostic)
        return
    complex_ones: set[str] = set()
    for parameter in model.internal:
        if not parameter.is_complex and values[parameter.name].imag:
            if complex_ones.isdisjoint(parameter.formula.names):
                message = f"{parameter.symbol} is declared real, but evaluates to {values[parameter.name]:.6g}"
                report.warn(
                    message, parameter.location, "Check the values that it uses, or add ComplexParameter -> True."
                )
            complex_ones.add(parameter.name)


def check_coverage(model: Model, vertices: Iterable[Vertex], report: Report) -> None:
    """A particle in no vertex often means a forgotten term. Unitary gauge explains ghosts and Goldstones."""
    legs = {leg for vertex in vertices for leg in vertex.legs}
    used = {p for leg in legs for p in ([leg.particle] if leg.particle else leg.particle_class.members)}
    idle = [p for p in model.particles if p not in used and p.spin != "U" and not p.goldstone_of]
    hint = "Is a part of the Lagrangian missing from the export?"
    for particle in idle if len(idle) <= _MOST_LISTED else ():
        report.warn(f"{particle.symbol} appears in no vertex", particle.location, hint)
    if len(idle) > _MOST_LISTED:
        report.warn(f"these particles appear in no vertex: {', '.join(p.symbol for p in idle)}", idle[0].location, hint)
