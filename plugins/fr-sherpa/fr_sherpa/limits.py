"""What Sherpa cannot take."""

from __future__ import annotations

import re
from collections.abc import Iterator, Sequence

from fr_sherpa.adapt import with_short_codes
from frcore import Diagnostic, Model, Particle, Vertex

_COLOUR_TENSORS = ("T", "f", "delta")
_CONTAINERS = range(90, 100)


def is_unphysical(particle: Particle) -> bool:
    """Sherpa works in unitary gauge."""
    return particle.spin == "U" or particle.goldstone_of is not None


def particle_obstacle(particle: Particle) -> str:
    """Why Sherpa cannot have the particle, or nothing."""
    if particle.spin == "T":
        return "Sherpa has no spin 2"
    return "Sherpa has no colour sextets" if abs(particle.colour) == 6 else ""


def vertex_obstacle(vertex: Vertex) -> str:
    """Why Sherpa would skip the vertex, fail on it or get it wrong, or nothing."""
    for leg in vertex.legs:
        if leg.particle and (obstacle := particle_obstacle(leg.particle)):
            return obstacle
    if others := sorted({t.name for term in vertex.terms for t in term.colour}.difference(_COLOUR_TENSORS)):
        return f"Sherpa has no colour tensor {others[0]}"
    if sum(leg.spin == "F" for leg in vertex.legs) > 4:
        return "Sherpa's signs are known to be right only up to four fermions"
    return ""


def check_sherpa(model: Model, vertices: Sequence[Vertex]) -> Iterator[Diagnostic]:
    for particle in model.particles:
        name, where = particle.symbol, particle.location
        if obstacle := particle_obstacle(particle):
            yield Diagnostic(f"{obstacle}, so {name} is left out", where, severity="warning")
            continue
        if abs(particle.pdg) in _CONTAINERS:
            message = f"{name} has the PDG code {particle.pdg}, and Sherpa keeps 90 to 99 for groups of particles"
            yield Diagnostic(message, where)
        if not re.fullmatch(r"[A-Za-z0-9_+~*'.-]+", particle.name + particle.antiname):
            hint = "Use letters, digits and _ + - ~ * ' . in ParticleName and AntiParticleName."
            yield Diagnostic(f"the names of {name} cannot go into Sherpa's C++ code", where, hint)
        if (3 * particle.charge).denominator != 1:
            message = (
                f"Sherpa counts charge in thirds, so its showers give {name} another charge than {particle.charge}"
            )
            yield Diagnostic(message, where, severity="warning")

    owners: dict[tuple[str, tuple[int, ...]], str] = {}
    for parameter in with_short_codes(model).external:
        owner = owners.setdefault((parameter.block.upper(), parameter.code), parameter.name)
        if owner != parameter.name or not parameter.code:
            message = f"{parameter.name} has no entry of its own among the one or two indices that Sherpa reads"
            yield Diagnostic(message, parameter.location, "Give it another BlockName or OrderBlock.")
        if (parameter.block.upper(), parameter.code) == ("SMINPUTS", (3,)) and parameter.name != "aS":
            message = f"Sherpa takes SMINPUTS 3 for the strong coupling αs(MZ), and here it is {parameter.name}"
            yield Diagnostic(message, parameter.location, "If it is αs, call it aS; if not, move it.", "warning")

    left_out: dict[str, list[str]] = {}
    for vertex in vertices:
        if obstacle := vertex_obstacle(vertex):
            left_out.setdefault(obstacle, []).append(" ".join(leg.symbol for leg in vertex.legs))
    for obstacle, names in left_out.items():
        count = "this vertex is" if len(names) == 1 else f"these {len(names)} vertices are"
        message = f"{obstacle}, so {count} left out: " + ", ".join(f"({name})" for name in names)
        yield Diagnostic(message, hint="A process that involves one of them will be wrong.", severity="warning")
