"""What must be said about a model's declarations before it is written."""

from __future__ import annotations

from collections.abc import Iterator

from fr_calchep.names import listed, parameter_names, particle_names
from fr_calchep.particles import is_massless, obstacle, physical
from fr_calchep.settings import Settings
from frcore import Diagnostic, Model


def check_particles(model: Model, settings: Settings) -> Iterator[Diagnostic]:
    program = settings.program
    for particle_class in model.PartList:
        others = [i for i in particle_class.indices if i != particle_class.flavour_index]
        if len(others) > (0 if particle_class.colour == 1 else 1):
            yield Diagnostic(
                f"{particle_class.name} has the indices {', '.join(others)}, and {program} knows just one, for colour",
                particle_class.location,
                "Declare the components as ClassMembers, with a FlavorIndex.",
            )
    owners: dict[int, str] = {}
    for p in physical(model):
        if cause := obstacle(model, p, settings):
            yield Diagnostic(f"{p.symbol} is left out: {cause}", p.location, severity="warning")
            continue
        if not 0 < abs(p.pdg) < 2**31:
            yield Diagnostic(f"{program} cannot take the PDG code {p.pdg} of {p.symbol}", p.location)
        elif (owner := owners.setdefault(abs(p.pdg), p.symbol)) != p.symbol:
            yield Diagnostic(f"{owner} and {p.symbol} have the same PDG code, {abs(p.pdg)}", p.location)
        if p.self_conjugate and p.colour not in (1, 8):
            yield Diagnostic(f"{p.symbol} cannot be both self-conjugate and a colour {abs(p.colour)}", p.location)
        if is_massless(model, p) and p.mass != "ZERO":
            message = (
                f"{p.symbol} is written as massless, since {p.mass} is 0: another value in {program} has no effect"
            )
            yield Diagnostic(message, p.location, severity="warning")
        if is_massless(model, p) and model.values[p.width]:
            message = f"{p.symbol} loses its width, because {program} gives none to a massless particle"
            yield Diagnostic(message, p.location, severity="warning")
    known = {name for p in physical(model) for name in (p.symbol, p.name, p.antiname)}
    for name in settings.odd_particles:
        if name not in known and all(name != c.name for c in model.PartList):
            yield Diagnostic(f"{name}, given as an odd particle, is no particle of {model.name}")


def check_names(model: Model, settings: Settings) -> Iterator[Diagnostic]:
    parameters = [f"{old} is {new}" for old, new in parameter_names(model, settings)[0].items() if old != new]
    own = {(p.symbol, anti): p.antiname if anti else p.name for p in physical(model) for anti in (False, True)}
    names, _ = particle_names(model, settings)
    particles = [f"{own[key]} is {new}" for key, new in names.items() if new not in (own[key], "~" + own[key])]
    for kind, changes, option in (
        ("parameters", parameters, "ParameterName"),
        ("particles", particles, "ParticleName"),
    ):
        if changes:
            message = f"{settings.program} refuses the names of some {kind}, so {listed(changes, len(changes))}"
            yield Diagnostic(message, hint=f"Choose other names with {option}.", severity="warning")
