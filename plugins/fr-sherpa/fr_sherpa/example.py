"""A process for the run card, so that it works as it stands."""

from __future__ import annotations

from collections.abc import Sequence
from typing import NamedTuple

from frcore import Model, Vertex


class Process(NamedTuple):
    """Two particles collide head-on, each with `energy`. Particles are PDG codes."""

    beams: tuple[int, int]
    products: tuple[int, int]
    energy: float


def example_process(model: Model, vertices: Sequence[Vertex]) -> Process:
    """e- e+ -> mu- mu+ at 200 GeV; in a model without it, the annihilation of some pair through one boson."""
    masses = {p.pdg: abs(model.values[p.mass]) for p in model.particles}
    pairs: dict[int, set[int]] = {}
    for vertex in vertices:
        codes = [-leg.particle.pdg if leg.anti else leg.particle.pdg for leg in vertex.legs if leg.particle]
        if len(codes) == 3 and codes[0] == -codes[1]:
            pairs.setdefault(abs(codes[0]), set()).add(codes[2])
    candidates = sorted(pairs, key=lambda pdg: (pdg not in (11, 13), pdg))
    first = candidates[0] if candidates else 11
    second = next((pdg for pdg in candidates[1:] if pairs[pdg] & pairs[first]), first)
    return Process((first, -first), (second, -second), max(100.0, 2 * masses.get(first, 0), 2 * masses.get(second, 0)))
