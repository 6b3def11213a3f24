"""How the physical fields transform under the gauge groups.

The model declares how its multiplets transform: δΦ = i g ω^a T^a Φ, and δA^a = ∂ω^a + g f^{abc} A^b ω^c. Their
Definitions are linear in the physical fields, so inverting them gives the transformation of those.
"""

from __future__ import annotations

from collections.abc import Iterator, Mapping, Sequence
from math import sqrt
from typing import NamedTuple, TypeVar

from attrs import define, field, frozen

from frcore.algebra.formula import ONE, Formula
from frcore.algebra.lorentz import OTHER_CHIRALITY
from frcore.checks import tensors
from frcore.checks.points import Point
from frcore.checks.tensors import Table, Undecidable
from frcore.model.model import Model
from frcore.model.particles import COLOUR_INDICES, GaugeGroup, ParticleClass
from frcore.model.vertices import Leg

K = TypeVar("K")
_NOISE = 1e-13
_DEPENDENT = 1e-7
_PHYSICAL = 3


class State(NamedTuple):
    """A physical field, such as `Wbar`. A fermion is a column spinor of one chirality, and `ebar` is then CC[e]."""

    symbol: str
    chirality: str = ""


VEV, GRADIENT = State("<1>"), State("<gradient>")
"""Stand in a variation for ω itself and for ∂ω."""
Row = dict[State, complex]
Direction = Mapping[str, Sequence[float]]
"""The parameters ω^a of some groups."""


@frozen(kw_only=True, eq=False)
class Multiplet:
    """A class of fields. `components` gives each in physical fields, by its chirality and its `written` indices."""

    declaration: ParticleClass
    written: tuple[str, ...]
    components: Mapping[tuple[str, tuple[int, ...]], Mapping[State, Formula]]
    made_of: frozenset[str] = frozenset()
    """The classes that its Definitions name."""


@frozen(kw_only=True, eq=False)
class Gauge:
    """A group, with the sign of D = ∂ - i g A in its `coupling`, and the generators that the model spells out."""

    group: GaugeGroup
    coupling: Formula
    generators: Mapping[str, Mapping[tuple[int, ...], Formula]]


@frozen(kw_only=True, eq=False)
class GaugeStructure:
    """`multiplets` are the unphysical classes. `obstacles` says for a group why its action is not known."""

    gauges: tuple[Gauge, ...]
    multiplets: tuple[Multiplet, ...]
    obstacles: Mapping[str, str]


@define
class Transformation:
    """`variations` gives δφ for each state. `rotations` act on open indices, such as colour.

    `defect` is what no change of the physical fields can do, as where the Definitions leave Goldstones out.
    """

    variations: dict[State, Row] = field(factory=dict)
    rotations: dict[str, dict[tuple[int, int], complex]] = field(factory=dict)
    defect: dict[tuple[str, int, State], complex] = field(factory=dict)
    strength: float = 0.0


class _Entry(NamedTuple):
    multiplet: Multiplet
    key: tuple[str, tuple[int, ...]]
    conjugate: bool
    row: Row
    whole: bool = True
    """False for what is left of a physical field beside the multiplets."""


def is_charged(declaration: ParticleClass, group: GaugeGroup) -> bool:
    kinds = {group.adjoint_index, *(kind for _, kind in group.representations)}
    if group.adjoint_index == "Gluon":
        kinds |= COLOUR_INDICES.keys()
    charge = declaration.quantum_numbers.get(group.charge or "")
    has_charge = charge is not None and charge.args != (0,)
    return has_charge or declaration.name == group.boson or not kinds.isdisjoint(declaration.indices)


def add_to(total: dict[K, complex], part: Mapping[K, complex], factor: complex) -> None:
    for key, value in part.items():
        total[key] = total.get(key, 0) + factor * value


def norm(vector: Mapping[K, complex]) -> float:
    return sqrt(sum(abs(value) ** 2 for value in vector.values()))


def _physical(model: Model) -> Iterator[Multiplet]:
    for c in model.PartList:
        if c.spin != "U":
            components: dict[tuple[str, tuple[int, ...]], dict[State, Formula]] = {
                (side, (k,) if c.flavour_index else ()): {State(member.symbol, side): ONE}
                for k, member in enumerate(c.members, 1)
                for side in ("LR" if c.spin == "F" else [""])
            }
            yield Multiplet(declaration=c, written=(c.flavour_index,) if c.flavour_index else (), components=components)


class Basis:
    """A complete, independent set of gauge eigenstates at one point in parameter space.

    Several classes may describe the same field. The first counts: gauge bosons, then charged unphysical classes,
    neutral ones, those that only serve to define others, and last the physical classes, for whatever is
    orthogonal to all those.
    """

    def __init__(self, structure: GaugeStructure, point: Point) -> None:
        self.point, self.model = point, point.model
        self.gauges = {gauge.group.name: gauge for gauge in structure.gauges}
        self.legs = {
            leg.symbol: leg
            for c in self.model.PartList
            for member in c.members
            for plain in [Leg(particle_class=c, particle=member)]
            for leg in (plain, plain.conjugate())
        }
        self.entries: list[_Entry] = []
        self._dependent: list[_Entry] = []
        self._orthonormal: list[tuple[Row, dict[int, complex]]] = []
        self._generators: dict[tuple[str, str], Table] = {}
        groups = self.model.gauge_groups

        charges = {
            c.name: sum(is_charged(c, g) for g in groups if g.adjoint_index != "Gluon") for c in self.model.classes
        }
        parts = {
            name for m in structure.multiplets for name in m.made_of if charges[name] <= charges[m.declaration.name]
        }

        def priority(m: Multiplet) -> tuple[int, int]:
            c = m.declaration
            boson = any(c.name == g.boson for g in groups)
            return 0 if boson else _PHYSICAL if not c.unphysical else 2 if c.name in parts else 1, -charges[c.name]

        self.multiplets = sorted([*structure.multiplets, *_physical(self.model)], key=priority)
        for multiplet in self.multiplets:
            rank, before = priority(multiplet)[0], len(self.entries)
            entries = [
                _Entry(multiplet, key, conjugate, self._row(multiplet, key, conjugate))
                for key in multiplet.components
                for conjugate in (False, True)
            ]
            dependent = [entry for entry in entries if not self._add(entry, physical=rank == _PHYSICAL)]
            if rank < 2 and len(self.entries) > before:
                self._dependent += dependent
        self._inverse: dict[State, dict[int, complex]] = {}
        for row, combination in self._orthonormal:
            for state, value in row.items():
                add_to(self._inverse.setdefault(state, {}), combination, value.conjugate())

    def _conjugate(self, row: Row) -> Row:
        return {
            State(self.legs[s.symbol].conjugate().symbol, OTHER_CHIRALITY[s.chirality])
            if s.symbol in self.legs
            else s: z.conjugate()
            for s, z in row.items()
        }

    def _row(self, multiplet: Multiplet, key: tuple[str, tuple[int, ...]], conjugate: bool = False) -> Row:
        numbers = {state: self.point(formula) for state, formula in multiplet.components[key].items()}
        row = {state: value for state, (value, size) in numbers.items() if abs(value) > _NOISE * size}
        return self._conjugate(row) if conjugate else row

    def _add(self, entry: _Entry, *, physical: bool) -> bool:
        """One step of Gram-Schmidt. False if the entry follows from the earlier ones."""
        rest = {state: value for state, value in entry.row.items() if state != VEV}
        length, combination = norm(rest), {len(self.entries): 1 + 0j}
        for row, its in self._orthonormal:
            if not row.keys().isdisjoint(rest):
                overlap = sum(value.conjugate() * rest.get(state, 0) for state, value in row.items())
                if abs(overlap) > 1e-16 * length:
                    add_to(rest, row, -overlap)
                    add_to(combination, its, -overlap)
        left = norm(rest)
        if left <= _DEPENDENT * length:
            return False
        if physical and left < 1 - _NOISE:
            entry, combination = entry._replace(row=rest, whole=False), {len(self.entries): 1 + 0j}
        self.entries.append(entry)
        self._orthonormal.append(
            ({s: z / left for s, z in rest.items()}, {k: z / left for k, z in combination.items()})
        )
        return True

    def dimension(self, group: GaugeGroup) -> int:
        return self.model.indices[group.adjoint_index].size if group.adjoint_index else 1

    def kinds(self, group: GaugeGroup) -> list[str]:
        """The types of index on which a group acts."""
        kinds = [group.adjoint_index, *(kind for _, kind in group.representations)]
        colours = [kind for kind in COLOUR_INDICES if kind in self.model.indices and group.adjoint_index == "Gluon"]
        used = {kind for c in self.model.classes for kind in c.indices}
        return [kind for kind in dict.fromkeys([*kinds, *colours]) if kind and kind in used]

    def generators(self, group: GaugeGroup, kind: str) -> Table:
        """T^a_{ij} on one type of index."""
        if (group.name, kind) not in self._generators:
            self._generators[group.name, kind] = self._find_generators(group, kind)
        return self._generators[group.name, kind]

    def _find_generators(self, group: GaugeGroup, kind: str) -> Table:
        if group.adjoint_index == "Gluon" and kind in COLOUR_INDICES:
            return tensors.colour_generators(kind)
        given = self.gauges[group.name].generators.get(kind)
        if given is not None:
            return {place: self.point(formula)[0] for place, formula in given.items()}
        n = tensors.unitary_degree(self.dimension(group))
        if n and kind == group.adjoint_index:
            return tensors.adjoint(tensors.invariant("f", n))
        if n == self.model.indices[kind].size:
            return tensors.fundamental(n)
        raise Undecidable(f"its generators for the index {kind} have no values")

    def charge(self, declaration: ParticleClass, group: GaugeGroup) -> float:
        formula = declaration.quantum_numbers.get(group.charge or "")
        return 0.0 if formula is None else self.point(formula)[0].real

    def transformation(self, direction: Direction) -> Transformation:
        result = Transformation()
        phases = []
        for name, angles in direction.items():
            group, coupling = self.gauges[name].group, self.point(self.gauges[name].coupling)[0]
            result.strength += abs(coupling) * max(map(abs, angles))
            if group.abelian:
                phases.append((group, 1j * coupling * angles[0]))
            for kind in self.kinds(group):
                matrix = result.rotations.setdefault(kind, {})
                for (a, i, j), value in self.generators(group, kind).items():
                    matrix[i, j] = matrix.get((i, j), 0) + 1j * coupling * angles[a - 1] * value

        def variation(entry: _Entry) -> Row:
            multiplet, (side, values) = entry.multiplet, entry.key
            phase = sum(factor * self.charge(multiplet.declaration, group) for group, factor in phases)
            change: Row = {}
            for k, kind in enumerate(multiplet.written if entry.whole else ()):
                for (i, j), value in result.rotations.get(kind, {}).items():
                    if i == values[k]:
                        add_to(change, self._row(multiplet, (side, (*values[:k], j, *values[k + 1 :]))), value)
            for name, angles in direction.items():
                group = self.gauges[name].group
                if group.boson == multiplet.declaration.name:
                    # Where the adjoint index stays open, the direction of the shift is that of ω.
                    add_to(
                        change, {GRADIENT: 1}, angles[values[0] - 1] if values else angles[0] if group.abelian else 1
                    )
            change = self._conjugate(change) if entry.conjugate else change
            add_to(change, entry.row, phase.conjugate() if entry.conjugate else phase)
            return change

        changes = [variation(entry) for entry in self.entries]
        vev = max((abs(entry.row.get(VEV, 0)) for entry in self.entries + self._dependent), default=0)
        scales = {VEV: result.strength * vev, GRADIENT: 1.0}
        for state, combination in self._inverse.items():
            total: Row = {}
            for k, weight in combination.items():
                add_to(total, changes[k], weight)
            if kept := {s: z for s, z in total.items() if abs(z) > _NOISE * scales.get(s, result.strength)}:
                result.variations[state] = kept
        for k, entry in enumerate(self._dependent):
            if not any(is_charged(entry.multiplet.declaration, self.gauges[name].group) for name in direction):
                continue
            rest = variation(entry)
            for state, value in entry.row.items():
                add_to(rest, result.variations.get(state, {}), -value)
            for state, value in rest.items():
                if abs(value) > _DEPENDENT * scales.get(state, result.strength):
                    result.defect[entry.multiplet.declaration.name, k, state] = value
        return result
