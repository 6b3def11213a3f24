"""Gauge invariance under each declared group, and where it cannot be decided."""

from __future__ import annotations

import random
from collections.abc import Sequence
from contextlib import suppress

from frcore.checks.amplitudes import (
    degree,
)
from frcore.checks.multiplets import (
    VEV,
    Basis,
    Direction,
    GaugeStructure,
    Transformation,
    add_to,
    is_charged,
    norm,
)
from frcore.checks.quadratic import with_gauge_fixing
from frcore.checks.result import CheckResult, Offence, listed, undecided
from frcore.checks.subject import ELSEWHERE, Subject, symbols
from frcore.checks.tensors import Undecidable
from frcore.checks.ward import Identities
from frcore.model.particles import GaugeGroup
from frcore.model.vertices import Leg

NAME = "gauge invariance"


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


def by_hand_cause(legs: Sequence[Leg]) -> str:
    return (
        f"the gauge couplings of {listed(leg.symbol for leg in legs)} are written by hand, "
        "and no charge, index or unphysical multiplet says how these fields transform"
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
        self._signs: dict[str, int] = {}
        self.bases = [Basis(structure, point) for point in subject.amplitudes.points]

    def goldstones(self) -> set[str]:
        """The fields that a vacuum expectation value shifts."""
        basis, found = self.bases[1], set[str]()
        for group in basis.model.gauge_groups:
            if group.name not in self._structure.obstacles:
                with suppress(Undecidable):
                    variations = basis.transformation(_random_direction(basis, group)).variations
                    found.update(state.symbol for state, row in variations.items() if VEV in row)
        return found

    def _fixing(self, subject: Subject) -> set[str]:
        """The gauge bosons that have a term (∂·A)², and with them the Goldstone bosons."""
        names = {group.boson for group in subject.model.gauge_groups}
        chosen = [m for m in self.bases[1].multiplets if m.declaration.name in names]
        bosons = {state.symbol for m in chosen for row in m.components.values() for state in row}
        found = bosons & with_gauge_fixing(subject.whole)
        return found and found | self.goldstones()

    def __call__(self, subject: Subject) -> CheckResult:
        """Ghost terms are left out: they belong to the gauge fixing."""
        offences: list[Offence] = []
        causes: dict[str, str] = {}
        fixed: dict[GaugeGroup, str] = {}
        notes = [
            f"{name} is taken to be unitary or hermitian, as declared, though its values are off by {change:.1g}"
            for name, change in subject.amplitudes.points[0].repaired.items()
            if change > 1e-6
        ]
        if fixing := self._fixing(subject):
            notes.append(f"gauge-fixing terms of {listed(sorted(fixing))} are left out")
        for group in subject.model.gauge_groups:
            try:
                if group.name in self._structure.obstacles:
                    raise Undecidable(self._structure.obstacles[group.name])
                direction = _random_direction(self.bases[1], group)
                change = self.bases[1].transformation(direction)
                found = [] if change.defect else self._offences(subject, [direction] * 2, group.name, notes)
                if (found or change.defect) and (by_hand := coupled_by_hand(subject, self.bases[1], group)):
                    raise Undecidable(by_hand_cause(by_hand))
            except Undecidable as cause:
                causes[group.name] = str(cause)
                continue
            if change.defect:
                names = listed(name for name, _, _ in change.defect)
                fixed[group] = f"the Definitions of {names} leave out fields into which the group turns the others"
            elif found and missing_goldstones(subject, self.bases[1], change):
                absent = sorted(self.goldstones() - fields_in(subject))
                fixed[group] = f"the Lagrangian is in unitary gauge, without {listed(absent)}"
            else:
                offences += found
                notes += self._uncharged(group, found)
        if fixed and not causes:
            directions = [_unbroken_direction(basis, list(fixed)) for basis in self.bases]
            name = f"the unbroken part of {' x '.join(group.name for group in fixed)}"
            found = self._offences(subject, directions, name, [])
            offences += found
            notes += [f"{name} is a symmetry"] if any(directions) and not found else []
        if not subject.model.gauge_groups:
            notes.append("the model declares no gauge group")
        causes |= {group.name: cause for group, cause in fixed.items()}
        return CheckResult(name=NAME, offences=offences, doubts=undecided(causes), notes=notes)

    def _uncharged(self, group: GaugeGroup, offences: Sequence[Offence]) -> list[str]:
        """The commonest slip: a new field that has an electric charge, but no hypercharge."""
        basis = self.bases[1]
        covered = {s.symbol for m in self._structure.multiplets for row in m.components.values() for s in row}
        names = [
            leg.particle_class.name
            for offence in offences
            for leg in map(basis.legs.__getitem__, offence.fields)
            if leg.particle
            and leg.particle.charge
            and covered.isdisjoint((leg.symbol, leg.conjugate().symbol))
            and group.charge not in leg.particle_class.quantum_numbers
        ]
        mixes = any(m.declaration.name == group.boson for m in self._structure.multiplets)
        return (
            [f"the QuantumNumbers of {listed(names)} give Q but no {group.charge}"]
            if names and mixes and group.charge
            else []
        )

    def _offences(
        self, subject: Subject, directions: Sequence[Direction | None], name: str, notes: list[str]
    ) -> list[Offence]:
        def identities(point: int, sign: int) -> Identities:
            return Identities(subject, self.bases[point], directions[point] or {}, point, sign, self._fixing(subject))

        # Terms written by hand may follow the other convention for the sign of g, which is as good.
        sign = 1 if subject.whole is subject else self._signs.get(name, 1)
        generic = identities(1, sign).broken()
        if generic and subject.whole is subject:
            other = identities(1, -1)
            mends = any(map(other.holds, sorted(generic, key=lambda c: (len(c), c))[:20]))
            if mends and len(left := other.broken()) < len(generic):
                sign, generic = -1, left
                notes.append(f"the terms have the opposite sign of the coupling of {name} to that in DC and FS")
        self._signs[name] = sign
        present = identities(0, sign).broken()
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
