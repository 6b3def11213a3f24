"""What a UFO cannot express, and what MadGraph cannot take."""

from __future__ import annotations

import re
from collections.abc import Iterable, Iterator, Sequence

from fr_madgraph.colour import ColourError, colour_text
from fr_madgraph.flows import repeats_and_clashes
from fr_madgraph.formulas import parameter_names
from fr_madgraph.tables import FALLBACK_ORDER, SPINS
from frcore import Diagnostic, Model, Tensor, Vertex

_WORD = re.compile(r"[A-Za-z_][A-Za-z0-9_]*")


def check_ufo(model: Model, vertices: Sequence[Vertex]) -> Iterator[Diagnostic]:
    """What would make the UFO wrong for any reader."""
    yield from _check_particles(model)
    for parameter in model.external:
        if not re.fullmatch(r"[A-Za-z0-9_.+-]+", parameter.block):
            yield Diagnostic(f"the block name {parameter.block!r} is not one word", parameter.location)

    faults: dict[str, list[Vertex]] = {}
    seen: set[tuple[tuple[Tensor, ...], tuple[int, ...]]] = set()
    for vertex in vertices:
        colours = tuple(leg.colour for leg in vertex.legs)
        if any(leg.particle is None for leg in vertex.legs) or any(term.flavour for term in vertex.terms):
            faults.setdefault("an index other than colour is left, and a UFO has no place for it", []).append(vertex)
        for key in dict.fromkeys((term.colour, colours) for term in vertex.terms):
            try:
                if key not in seen:
                    colour_text(key[0], range(1, len(colours) + 1), colours)
                    seen.add(key)
            except ColourError as error:
                faults.setdefault(str(error), []).append(vertex)
                break
    for cause, found in faults.items():
        yield Diagnostic(f"in {_listed(found)}, {cause}")

    couplings = dict.fromkeys(term.coupling for vertex in vertices for term in vertex.terms)
    orders = {name for coupling in couplings for name, _ in coupling.orders}
    for name in sorted({*orders, *model.order_hierarchy, *model.order_limits}):
        if not _WORD.fullmatch(name) or name == "WEIGHTED":
            yield Diagnostic(f"{name!r} cannot be the name of an interaction order")
    if unordered := dict.fromkeys(c for c in couplings if not any(n for _, n in c.orders)):
        found = [v for v in vertices if len(v.legs) > 2 and any(term.coupling in unordered for term in v.terms)]
        names = list(dict.fromkeys(name for coupling in unordered for name in coupling.formula.names))
        if found:
            yield Diagnostic(
                f"a coupling in {_listed(found)} has no interaction order, and gets the order {FALLBACK_ORDER}",
                model.parameters[names[0]].location if names else None,
                f"Give InteractionOrder to the right ones of {', '.join(names[:8])}." if names else "",
                "warning",
            )
    if short := [vertex for vertex in vertices if len(vertex.legs) < 3]:
        yield Diagnostic(f"a UFO needs three legs or more, and leaves out {_listed(short)}", severity="warning")


def check_madgraph(model: Model, vertices: Sequence[Vertex], negative_orders: str) -> Iterator[Diagnostic]:
    """What MadGraph refuses or misreads in a valid UFO."""
    for old, new in parameter_names(model).items():
        if old != new:
            twins = [name for name in model.parameters if name != old and name.lower() == old.lower()]
            cause = f"differs from {twins[0]} only in case" if twins else "is a name that MadGraph would misread"
            message = f"the parameter {old} {cause}, and is called {new} in the UFO"
            yield Diagnostic(
                message,
                model.parameters[old].location,
                "Choose a name with ParameterName.",
                "note" if twins else "warning",
            )

    spellings: dict[str, str] = {}
    for particle in model.particles:
        for name in (particle.name, particle.antiname):
            if not re.fullmatch(r"[A-Za-z0-9_+~-]+", name):
                hint = "Use letters, digits and _ + - ~ in ParticleName and AntiParticleName."
                yield Diagnostic(f"MadGraph does not accept the particle name {name!r}", particle.location, hint)
            if (first := spellings.setdefault(name.lower(), name)) != name:
                message = f"{first} and {name} differ only in case, so MadGraph needs every particle in its exact case."
                yield Diagnostic(message, severity="note")

    yield from _check_fermions(vertices)
    if negative_orders not in ("Automatic", "True", "False"):
        yield Diagnostic(f"NegativeInteractionOrder must be Automatic, True or False, not {negative_orders}")
    elif negative_orders != "True" and (
        found := [v for v in vertices if any(n < 0 for term in v.terms for _, n in term.coupling.orders)]
    ):
        severity = "error" if negative_orders == "False" else "note"
        yield Diagnostic(f"a coupling in {_listed(found)} has a negative interaction order", severity=severity)


def _check_particles(model: Model) -> Iterator[Diagnostic]:
    owners: dict[int | str, str] = {}
    for particle_class in model.PartList:
        others = [i for i in particle_class.indices if i != particle_class.flavour_index]
        if len(others) > (0 if particle_class.colour == 1 else 1):
            yield Diagnostic(
                f"{particle_class.name} has the indices {', '.join(others)}, and a UFO knows just one, for colour",
                particle_class.location,
                "Declare the components as ClassMembers, with a FlavorIndex.",
            )
        for particle in particle_class.members:
            if particle.spin not in SPINS:
                yield Diagnostic(f"a UFO has no place for the spin of {particle.symbol}", particle.location)
            if not particle.pdg:
                yield Diagnostic(f"{particle.symbol} has the PDG code 0", particle.location)
            if particle.self_conjugate != (particle.name == particle.antiname):
                message = f"{particle.symbol} must share its name with its antiparticle just if it is self-conjugate"
                yield Diagnostic(message, particle.location)
            for key in (abs(particle.pdg), particle.name, particle.antiname):
                if (owner := owners.setdefault(key, particle.symbol)) != particle.symbol:
                    what = "PDG code" if isinstance(key, int) else "name"
                    yield Diagnostic(f"{owner} and {particle.symbol} have the same {what}, {key}", particle.location)


def _check_fermions(vertices: Sequence[Vertex]) -> Iterator[Diagnostic]:
    majorana, tangled, exchanged = [], [], []
    for vertex in vertices:
        fermions = [leg for leg in vertex.legs if leg.spin == "F"]
        if len(fermions) > 2 and any(leg.particle_class.self_conjugate for leg in fermions):
            majorana.append(vertex)
        elif repeats_and_clashes(vertex) and (len(fermions) > 4 or max(map(fermions.count, fermions)) > 2):
            tangled.append(vertex)
        elif len(fermions) == 2 and _depends_on_colour_order(vertex):
            exchanged.append(vertex)
    hint = "Replace the contact interaction with the exchange of a heavy boson."
    if majorana:
        message = f"MadGraph refuses this model: a Majorana fermion is among four fermions in {_listed(majorana)}"
        yield Diagnostic(message, hint=hint)
    if tangled:
        cause = "identical fermions on lines that violate fermion number"
        message = f"MadGraph may fail on {_listed(tangled)}, or get a wrong result, because of {cause}"
        yield Diagnostic(message, hint=hint, severity="warning")
    if exchanged:
        message = f"MadGraph mixes up the colours of the identical fermions in {_listed(exchanged)}"
        hint = "Some diagrams then get the wrong sign. Run `check brs` on your process, with a gluon added."
        yield Diagnostic(message, hint=hint, severity="warning")


def _depends_on_colour_order(vertex: Vertex) -> bool:
    """Whether the vertex starts with two identical Dirac fermions, and changes if just their colours are exchanged."""
    first, second = vertex.legs[:2]
    if first != second or first.spin != "F" or first.particle_class.self_conjugate:
        return False
    colours, others = [leg.colour for leg in vertex.legs], range(3, len(vertex.legs) + 1)
    try:
        straight, swapped = (
            {
                (colour_text(term.colour, (*pair, *others), colours), term.lorentz, term.coupling)
                for term in vertex.terms
            }
            for pair in ((1, 2), (2, 1))
        )
    except ColourError:
        return False  # check_ufo reports it
    return straight != swapped


def _listed(vertices: Iterable[Vertex]) -> str:
    names = [" ".join(leg.symbol for leg in vertex.legs) for vertex in vertices]
    more = f" and {len(names) - 3} more" if len(names) > 3 else ""
    return f"the {'vertex' if len(names) == 1 else 'vertices'} " + ", ".join(f"({n})" for n in names[:3]) + more
