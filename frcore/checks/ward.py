"""Ward identities among the vertices.

Take some plane waves and one more for ω. The variation of the action is the sum of the vertices in which one
wave has been transformed and has taken up the momentum of ω, and of those with one more leg: a gauge boson
with the polarisation ∂ω, or a Goldstone boson, which a vacuum expectation value shifts. It must vanish.
"""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from functools import cache

from attrs import evolve

from frcore.algebra.lorentz import parity
from frcore.checks.amplitudes import (
    ENERGY,
    Orientation,
    Wave,
    dot,
    projected,
    random_orientations,
    random_waves,
    total,
)
from frcore.checks.multiplets import (
    GRADIENT,
    VEV,
    Basis,
    Direction,
    State,
)
from frcore.checks.points import TOLERANCE
from frcore.checks.subject import Subject, symbols
from frcore.checks.tensors import Table
from frcore.model.vertices import Leg

Content = tuple[str, ...]


class _Rotated(Orientation):
    def __init__(self, base: Orientation, kind: str, slot: int, matrix: dict[tuple[int, int], complex]) -> None:
        self._base, self._place, self._matrix = base, (kind, slot), matrix

    def vector(self, kind: str, slot: int, size: int) -> Table:
        old = self._base.vector(kind, slot, size)
        if (kind, slot) != self._place:
            return old
        new: Table = {}
        for (i, j), value in self._matrix.items():
            new[i,] = new.get((i,), 0) + value * old[j,]
        return new


class _Along(Orientation):
    def __init__(self, angles: Sequence[float]) -> None:
        self._angles = angles

    def vector(self, kind: str, slot: int, size: int) -> Table:
        return {(a,): angle for a, angle in enumerate(self._angles, 1)}


@cache
def _waves(count: int, gauge_fixed: bool) -> tuple[Wave, ...]:
    """The waves of the fields, and last that of ω. A term (∂·A)² drops out if ∂·A = 0, or if □ω = 0."""
    waves = random_waves(count + 1)
    if not gauge_fixed:
        return waves
    if count == 1:
        null = total([(1.3, 0.3, 0.4, 1.2)], ENERGY)
        return evolve(waves[0], momentum=null), evolve(waves[1], momentum=total([null], -1))
    return tuple(
        evolve(w, polarisation=total([e, total([p], -dot(e, p) / dot(p, p))]))
        for w in waves
        for e, p in [(w.polarisation, w.momentum)]
    )


@cache
def _transformed(wave: Wave, omega: Wave, chirality: str) -> Wave:
    return Wave(total([wave.momentum, omega.momentum]), wave.polarisation, projected(wave.spinor, chirality))


@cache
def _gradient(omega: Wave) -> Wave:
    return Wave(omega.momentum, total([omega.momentum], -1j), omega.spinor)


def _open_slots(leg: Leg) -> list[tuple[str, int]]:
    its = leg.particle_class
    return [(kind, its.indices[:k].count(kind)) for k, kind in enumerate(its.indices) if kind != its.flavour_index]


class Identities:
    """The Ward identities of one transformation, at one point in parameter space."""

    def __init__(
        self, subject: Subject, basis: Basis, direction: Direction, point: int, sign: int, fixing: set[str]
    ) -> None:
        """`sign` is that of the coupling, and `fixing` has the fields of the gauge-fixing terms."""
        self._fixing = fixing
        self._subject, self._legs, self._point = subject, basis.legs, point
        self._vertices = {tuple(sorted(symbols(vertex))): vertex for vertex in subject.vertices}
        self._change = change = basis.transformation(direction)
        self._along = _Along(max(direction.values(), key=len, default=()))
        self._images: dict[str, list[tuple[State, complex]]] = {}
        self._sources: dict[str, set[str]] = {}
        self._shifts: list[tuple[str, complex]] = []
        for state, row in change.variations.items():
            for source, value in row.items():
                if source in (VEV, GRADIENT):
                    self._shifts.append((state.symbol, sign * value if source == GRADIENT else value))
                else:
                    self._images.setdefault(source.symbol, []).append((state, value))
                    self._sources.setdefault(state.symbol, set()).add(source.symbol)
        self._rotating = {
            symbol: slots
            for symbol, leg in basis.legs.items()
            if (slots := [slot for slot in _open_slots(leg) if slot[0] in change.rotations])
        }
        self._rotated: dict[tuple[int, str, int, bool], Orientation] = {}

    def broken(self) -> set[Content]:
        shifted = {symbol for symbol, _ in self._shifts}
        contents: set[Content] = set()
        for content in self._vertices:
            for k, symbol in enumerate(content):
                rest = content[:k] + content[k + 1 :]
                contents.update(tuple(sorted((*rest, source))) for source in self._sources.get(symbol, ()))
                contents.update([content] * (symbol in self._rotating) + [rest] * (symbol in shifted))
        # An identity needs the vertices with one more leg.
        fits = self._subject.selection.max_particles
        return {c for c in contents if c and (fits is None or len(c) < fits) and not self.holds(c)}

    def holds(self, content: Content) -> bool:
        if len(content) <= 2 and (spins := {self._legs[s].spin for s in self._fixing.intersection(content)}):
            higgsed = any(self._legs[symbol].spin == "S" for symbol, _ in self._shifts)
            if "S" in spins or (higgsed and len(content) == 1):
                return True
        value, size = 0j, 0.0
        for fields, waves, orientations, factor, bound in self._parts(content):
            vertex = self._vertices.get(tuple(sorted(fields)))
            if vertex is None:
                continue
            unused = list(range(len(fields)))
            order = [unused.pop([fields[k] for k in unused].index(symbol)) for symbol in symbols(vertex)]
            sign = parity([k for k, leg in zip(order, vertex.legs, strict=True) if leg.spin == "F"])
            part, its_size = self._subject.amplitudes.value(
                vertex, tuple([waves[k] for k in order]), tuple([orientations[k] for k in order]), self._point
            )
            value, size = value + sign * factor * part, size + bound * its_size
        return abs(value) <= TOLERANCE * size

    def _parts(
        self, content: Content
    ) -> Iterator[tuple[Content, Sequence[Wave], Sequence[Orientation], complex, float]]:
        n, strength = len(content), self._change.strength
        *waves, omega = _waves(n, n <= 2 and not self._fixing.isdisjoint(content))
        orientations = random_orientations(n + 1)[:n]
        for k, symbol in enumerate(content):
            for image, factor in self._images.get(symbol, ()):
                moved = (*waves[:k], _transformed(waves[k], omega, image.chirality), *waves[k + 1 :])
                fields = (*content[:k], image.symbol, *content[k + 1 :])
                yield fields, moved, orientations, factor, max(strength, abs(factor))
            for kind, slot in self._rotating.get(symbol, ()):
                key = k, kind, slot, self._legs[symbol].anti
                if key not in self._rotated:
                    matrix = {p: z.conjugate() if key[3] else z for p, z in self._change.rotations[kind].items()}
                    self._rotated[key] = _Rotated(orientations[k], kind, slot, matrix)
                moved = (*waves[:k], _transformed(waves[k], omega, ""), *waves[k + 1 :])
                yield content, moved, (*orientations[:k], self._rotated[key], *orientations[k + 1 :]), 1, strength
        for symbol, factor in self._shifts:
            bound = abs(factor) * (ENERGY if self._legs[symbol].spin == "V" else 1)
            yield (*content, symbol), (*waves, _gradient(omega)), (*orientations, self._along), factor, bound
