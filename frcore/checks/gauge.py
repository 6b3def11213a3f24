"""Gauge invariance, as Ward identities among the vertices.

Take some plane waves and one more for ω. The variation of the action is the sum of the vertices in which one
wave has been transformed and has taken up the momentum of ω, and of those with one more leg: a gauge boson
with the polarisation ∂ω, or a Goldstone boson, which a vacuum expectation value shifts. It must vanish.
"""

from __future__ import annotations

import random
from collections.abc import Iterator, Sequence
from functools import cache

from frcore.algebra.lorentz import parity
from frcore.checks.amplitudes import (
    ENERGY,
    Orientation,
    Wave,
    degree,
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
    GaugeStructure,
    State,
    Transformation,
    add_to,
    is_charged,
    norm,
)
from frcore.checks.points import TOLERANCE
from frcore.checks.result import CheckResult, Offence, listed
from frcore.checks.subject import ELSEWHERE, Subject, symbols
from frcore.checks.tensors import Table, Undecidable
from frcore.model.particles import GaugeGroup
from frcore.model.vertices import Leg

Content = tuple[str, ...]
NAME = "gauge invariance"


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
def _transformed(count: int, place: int, chirality: str) -> Wave:
    waves = random_waves(count + 1)
    wave = waves[place]
    return Wave(total([wave.momentum, waves[-1].momentum]), wave.polarisation, projected(wave.spinor, chirality))


@cache
def _shift(count: int) -> Wave:
    q = random_waves(count + 1)[-1].momentum
    return Wave(q, total([q], -1j), q)


def _open_slots(leg: Leg) -> list[tuple[str, int]]:
    its = leg.particle_class
    return [(kind, its.indices[:k].count(kind)) for k, kind in enumerate(its.indices) if kind != its.flavour_index]


class _Identities:
    """The Ward identities of one transformation, at one point in parameter space."""

    def __init__(self, subject: Subject, basis: Basis, direction: Direction, point: int) -> None:
        self._subject, self._legs, self._point = subject, basis.legs, point
        self._vertices = {tuple(sorted(symbols(vertex))): vertex for vertex in subject.vertices}
        self._change = change = basis.transformation(direction)
        self._along = _Along(max(direction.values(), key=len))
        self._images: dict[str, list[tuple[State, complex]]] = {}
        self._sources: dict[str, set[str]] = {}
        self._shifts: list[tuple[str, complex]] = []
        for state, row in change.variations.items():
            for source, value in row.items():
                if source in (VEV, GRADIENT):
                    self._shifts.append((state.symbol, value))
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
        return {c for c in contents if c and (fits is None or len(c) < fits) and not self._holds(c)}

    def _holds(self, content: Content) -> bool:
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
        waves, orientations = random_waves(n + 1)[:n], random_orientations(n + 1)[:n]
        for k, symbol in enumerate(content):
            for image, factor in self._images.get(symbol, ()):
                moved = (*waves[:k], _transformed(n, k, image.chirality), *waves[k + 1 :])
                fields = (*content[:k], image.symbol, *content[k + 1 :])
                yield fields, moved, orientations, factor, max(strength, abs(factor))
            for kind, slot in self._rotating.get(symbol, ()):
                key = k, kind, slot, self._legs[symbol].anti
                if key not in self._rotated:
                    matrix = {p: z.conjugate() if key[3] else z for p, z in self._change.rotations[kind].items()}
                    self._rotated[key] = _Rotated(orientations[k], kind, slot, matrix)
                moved = (*waves[:k], _transformed(n, k, ""), *waves[k + 1 :])
                yield content, moved, (*orientations[:k], self._rotated[key], *orientations[k + 1 :]), 1, strength
        for symbol, factor in self._shifts:
            bound = abs(factor) * (ENERGY if self._legs[symbol].spin == "V" else 1)
            yield (*content, symbol), (*waves, _shift(n)), (*orientations, self._along), factor, bound


def _random_direction(basis: Basis, group: GaugeGroup) -> Direction:
    generator = random.Random(group.name)
    return {group.name: [generator.uniform(0.4, 1) * generator.choice((1, -1)) for _ in range(basis.dimension(group))]}


def _unbroken_direction(basis: Basis, groups: Sequence[GaugeGroup]) -> Direction | None:
    """A combination of generators that leaves the vacuum alone, such as that of the electric charge."""
    moving: list[tuple[dict[object, complex], dict[tuple[str, int], complex]]] = []
    unbroken: dict[tuple[str, int], complex] = {}
    generator = random.Random(0)
    for group in groups:
        for a in range(basis.dimension(group)):
            change = basis.transformation({group.name: [float(a == b) for b in range(basis.dimension(group))]})
            effect: dict[object, complex] = {s: row[VEV] for s, row in change.variations.items() if VEV in row}
            effect.update(change.defect.items())
            length, combination = norm(effect), {(group.name, a): 1 + 0j}
            for other, its in moving:
                overlap = sum(z.conjugate() * effect.get(key, 0) for key, z in other.items()).real / norm(other) ** 2
                add_to(effect, other, -overlap)
                add_to(combination, its, -overlap)
            if norm(effect) > 1e-8 * length:
                moving.append((effect, combination))
            else:
                add_to(unbroken, combination, generator.uniform(0.4, 1))
    direction = {g.name: [unbroken.get((g.name, a), 0).real for a in range(basis.dimension(g))] for g in groups}
    return direction if unbroken else None


def fields_in(subject: Subject) -> set[str]:
    return {form.symbol for vertex in subject.whole.vertices for leg in vertex.legs for form in (leg, leg.conjugate())}


def coupled_by_hand(subject: Subject, basis: Basis, group: GaugeGroup) -> list[Leg]:
    """The fields that have gauge couplings to this group, though nothing declares how they transform."""
    if not group.abelian and not any(m.written for m in basis.multiplets if m.declaration.name == group.boson):
        return []

    def states(name: str | None) -> set[str]:
        chosen = [m for m in basis.multiplets if m.declaration.name == name or (not name and m.declaration.unphysical)]
        return {s.symbol for m in chosen for row in m.components.values() for s in row}

    bosons = {other: states(other.boson) for other in basis.model.gauge_groups}
    declared = states(None).union(*bosons.values())
    found = []
    for vertex in subject.whole.vertices:
        if len(vertex.legs) != 3 or not (vectors := bosons[group].intersection(symbols(vertex))):
            continue
        momenta = min(degree(product) for term in vertex.terms for _, product in term.lorentz.terms)
        if momenta > (0 if vertex.legs[0].spin == "F" else 1):
            continue
        for leg in vertex.legs:
            explained = any(is_charged(leg.particle_class, other) for other, its in bosons.items() if its & vectors)
            if not explained and declared.isdisjoint((leg.symbol, leg.conjugate().symbol)):
                found.append(leg.conjugate() if leg.anti else leg)
    return found


def by_hand_doubt(group: GaugeGroup, legs: Sequence[Leg]) -> str:
    return (
        f"{group.name} cannot be decided: the gauge couplings of {listed(leg.symbol for leg in legs)} are written "
        "by hand, and no charge, index or unphysical multiplet says how these fields transform"
    )


def missing_goldstones(subject: Subject, basis: Basis, change: Transformation) -> list[str]:
    """The fields that a vacuum expectation value shifts and that are absent, though their partners are there."""
    present = fields_in(subject)
    return [
        state.symbol
        for state, row in change.variations.items()
        if VEV in row and state.symbol not in present and any(other.symbol in present for other in row)
    ]


class GaugeCheck:
    def __init__(self, structure: GaugeStructure, subject: Subject) -> None:
        self._structure = structure
        self.bases = [Basis(structure, point) for point in subject.amplitudes.points]

    def removed_goldstones(self, subject: Subject) -> set[str]:
        """The fields that unitary gauge has taken out of the Lagrangian."""
        basis, found = self.bases[1], set()
        for group in basis.model.gauge_groups:
            try:
                found.update(missing_goldstones(subject, basis, basis.transformation(_random_direction(basis, group))))
            except Undecidable:
                continue
        return found

    def __call__(self, subject: Subject) -> CheckResult:
        """Ghost terms are left out: they belong to the gauge fixing."""
        offences: list[Offence] = []
        doubts: list[str] = []
        fixed: dict[GaugeGroup, str] = {}
        for group in subject.model.gauge_groups:
            try:
                if group.name in self._structure.obstacles:
                    raise Undecidable(self._structure.obstacles[group.name])
                direction = _random_direction(self.bases[1], group)
                change = self.bases[1].transformation(direction)
                by_hand = coupled_by_hand(subject, self.bases[1], group)
                absent = missing_goldstones(subject, self.bases[1], change)
                found = [] if change.defect else self._offences(subject, [direction] * 2, group.name)
            except Undecidable as cause:
                doubts.append(f"{group.name} cannot be decided: {cause}")
                continue
            if by_hand and (found or change.defect):
                doubts.append(by_hand_doubt(group, by_hand))
            elif change.defect:
                names = listed(name for name, _, _ in change.defect)
                fixed[group] = f"the Definitions of {names} leave out fields into which it turns the others"
            elif found and absent:
                fixed[group] = f"the Lagrangian is in unitary gauge, without {listed(absent)}"
            else:
                offences += found
        if fixed:
            directions = [_unbroken_direction(basis, list(fixed)) for basis in self.bases]
            name = f"the unbroken part of {' × '.join(group.name for group in fixed)}"
            found = [] if doubts else self._offences(subject, directions, name)
            offences += found
            doubts += [f"{group.name} cannot be decided: {cause}" for group, cause in fixed.items()]
            if not found and len(doubts) == len(fixed) and any(directions):
                doubts[-1] += f"; {name} is a symmetry"
        notes = [
            f"{name} is taken to be unitary or hermitian, as declared, though its values are off by {change:.1g}"
            for name, change in subject.amplitudes.points[0].repaired.items()
            if change > 1e-6
        ]
        if not subject.model.gauge_groups:
            notes.append("the model declares no gauge group")
        return CheckResult(name=NAME, offences=offences, doubts=doubts, notes=notes)

    def _offences(self, subject: Subject, directions: Sequence[Direction | None], name: str) -> list[Offence]:
        present, generic = (
            _Identities(subject, basis, direction, point).broken() if direction else set()
            for point, (basis, direction) in enumerate(zip(self.bases, directions, strict=True))
        )
        legs = self.bases[0].legs
        place = {symbol: k for k, symbol in enumerate(legs)}
        vertices = {tuple(sorted(symbols(vertex))): vertex for vertex in subject.vertices}
        offences = []
        # Where the variation has the fields of a term, that term is the likely culprit.
        for content in sorted(
            present | generic, key=lambda c: (c not in vertices, len(c), sorted(map(place.__getitem__, c)))
        ):
            vertex = vertices.get(content)
            fields = sorted(content, key=lambda s: ("FVST".index(legs[s].spin), not legs[s].anti, place[s]))
            reason = f"the variation under {name} leaves a term with these fields"
            offences.append(
                Offence(
                    fields=tuple(fields),
                    reason=reason + ("" if content in present else ELSEWHERE),
                    group=name,
                    vertex=vertex,
                )
            )
        return offences
