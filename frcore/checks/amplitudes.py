"""The value of a vertex for given momenta, polarisations, spinors and colours.

The γ matrices are in the chiral basis, with the left-handed components first. Every fermion has a column
spinor u, and as a row it is u^T C, so that the direction of a fermion line does not matter.
"""

from __future__ import annotations

import random
from collections.abc import Iterable, Sequence
from functools import cache
from itertools import product as all_choices

from attrs import frozen

from frcore.algebra.lorentz import signed_permutations
from frcore.algebra.networks import Network
from frcore.algebra.structures import Index, LorentzProduct, LorentzStructure, Vector
from frcore.checks.points import Point
from frcore.checks.tensors import Components, Table
from frcore.model.particles import COLOUR_INDICES
from frcore.model.vertices import Vertex
from frcore.rules.momentum import vectors_of

Four = tuple[complex, ...]
ENERGY = 100.0
"""The scale of momenta in GeV, at which neither masses nor higher operators hide the other terms."""
_AXES = [tuple(float(i == k) for i in range(4)) for k in range(4)]


@frozen(eq=False)
class Wave:
    """A plane wave. A spin-2 particle has the square of the polarisation."""

    momentum: Four
    polarisation: Four
    spinor: Four


class Orientation:
    """The direction of a particle in the space of each of its colour or other open indices."""

    def __init__(self, seed: object) -> None:
        self._seed = seed

    def vector(self, kind: str, slot: int, size: int) -> Table:
        return _random_vector(f"{self._seed} {'colour' if kind in COLOUR_INDICES else kind} {slot}", size)


@cache
def _random_vector(seed: str, size: int) -> Table:
    return {(k,): z for k, z in enumerate(random_numbers(seed, size), 1)}


def random_numbers(seed: str, count: int) -> tuple[complex, ...]:
    generator = random.Random(seed)
    return tuple(complex(generator.uniform(-1, 1), generator.uniform(-1, 1)) for _ in range(count))


def total(vectors: Iterable[Four], factor: complex = 1) -> Four:
    return tuple(factor * sum(parts) for parts in zip((0, 0, 0, 0), *vectors, strict=True))


@cache
def random_waves(count: int) -> tuple[Wave, ...]:
    """Waves whose momenta add up to zero. They are off shell."""
    momenta = [total([random_numbers(f"p{k}", 4)], ENERGY) for k in range(count - 1)]
    momenta.append(total(momenta, -1))
    return tuple(Wave(p, random_numbers(f"e{k}", 4), random_numbers(f"u{k}", 4)) for k, p in enumerate(momenta))


def dot(a: Four, b: Four) -> complex:
    return a[0] * b[0] - a[1] * b[1] - a[2] * b[2] - a[3] * b[3]


def projected(u: Four, chirality: str) -> Four:
    return (u[0], u[1], 0, 0) if chirality == "L" else (0, 0, u[2], u[3]) if chirality == "R" else u


def _slashed(v: Four, u: Four) -> Four:
    plus, minus, up, down = v[0] + v[3], v[0] - v[3], v[1] + 1j * v[2], v[1] - 1j * v[2]
    return minus * u[2] - down * u[3], plus * u[3] - up * u[2], plus * u[0] + down * u[1], up * u[0] + minus * u[1]


def degree(product: LorentzProduct) -> int:
    """The number of momenta."""
    return sum(v.kind == "momentum" for v in vectors_of(product))


class Kinematics:
    """One wave for each leg."""

    def __init__(self, waves: Sequence[Wave]) -> None:
        self._waves = waves
        self._dots: dict[tuple[Vector, Vector], complex] = {}
        self._structures: dict[LorentzStructure, complex] = {}

    def value(self, structure: LorentzStructure) -> complex:
        found = self._structures.get(structure)
        if found is None:
            found = self._structures[structure] = sum(float(n) * self._product(p) for n, p in structure.terms)
        return found

    def _vector(self, v: Vector) -> Four:
        wave = self._waves[v.leg - 1]
        return wave.momentum if v.kind == "momentum" else wave.polarisation

    def _product(self, product: LorentzProduct) -> complex:
        value: complex = 1
        for pair in product.dots:
            factor = self._dots.get(pair)
            if factor is None:
                factor = self._dots[pair] = dot(*map(self._vector, pair))
            value *= factor
        if not product.epsilons and not product.chains:
            return value
        vectors = {v: self._vector(v) for v in vectors_of(product) if v.kind != "dummy"}
        dummies = list(dict.fromkeys(v for v in vectors_of(product) if v.kind == "dummy"))
        rest: complex = 0
        for axes in all_choices(range(4), repeat=len(dummies)):
            vectors.update(zip(dummies, [_AXES[k] for k in axes], strict=True))
            rest += (-1) ** sum(k > 0 for k in axes) * self._matrices(product, vectors)
        return value * rest

    def _matrices(self, product: LorentzProduct, vectors: dict[Vector, Four]) -> complex:
        value: complex = 1
        for slots in product.epsilons:
            # ε^{0123} = -1, so ε_{0123} = 1.
            a, b, c, d = (vectors[v] for v in slots)
            value *= sum(sign * a[i] * b[j] * c[k] * d[n] for sign, (i, j, k, n) in signed_permutations(4))
        for chain in product.chains:
            row, u = self._waves[chain.row - 1].spinor, projected(self._waves[chain.column - 1].spinor, chain.projector)
            for v in reversed(chain.gammas):
                u = _slashed(vectors[v], u)
            value *= row[0] * u[1] - row[1] * u[0] - row[2] * u[3] + row[3] * u[2]
        return value


class Amplitudes:
    """Evaluates vertices at several points in parameter space at once."""

    def __init__(self, points: Sequence[Point]) -> None:
        self.points = points
        self._components = [Components(point) for point in points]
        self._kinematics: dict[tuple[Wave, ...], Kinematics] = {}
        self._sizes: dict[LorentzStructure, float] = {}
        self._networks: dict[tuple[int, Network, tuple[Orientation, ...]], complex] = {}

    def value(
        self, vertex: Vertex, waves: tuple[Wave, ...], orientations: tuple[Orientation, ...], point: int = 0
    ) -> tuple[complex, float]:
        """The value at point number `point`, and the size of its parts."""
        kinematics = self._kinematics.get(waves) or self._kinematics.setdefault(waves, Kinematics(waves))
        value, size = 0j, 0.0
        for term in vertex.terms:
            coupling, bound = self.points[point](term.coupling.formula)
            if not bound:
                continue
            if term.colour:
                coupling *= self.network(term.colour, orientations, 0)
            if term.flavour:
                flavour = self.network(term.flavour, orientations, point)
                coupling, bound = coupling * flavour, bound * max(1, abs(flavour))
            if term.lorentz not in self._sizes:
                self._sizes[term.lorentz] = sum(abs(float(n)) * ENERGY ** degree(p) for n, p in term.lorentz.terms)
            value += coupling * kinematics.value(term.lorentz)
            size += bound * self._sizes[term.lorentz]
        return value, size

    def network(self, network: Network, orientations: tuple[Orientation, ...], point: int = 0) -> complex:
        key = point, network, orientations
        if key not in self._networks:
            components = self._components[point]
            ends = [i for tensor in network for i in tensor.indices if isinstance(i, Index) and i.leg > 0]
            vectors = {i: orientations[i.leg - 1].vector(i.kind, i.slot, components.size(i)) for i in ends}
            self._networks[key] = components.value(network, vectors)
        return self._networks[key]


@cache
def random_orientations(count: int) -> tuple[Orientation, ...]:
    return tuple(Orientation(k) for k in range(count))
