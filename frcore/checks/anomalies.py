"""Cancellation of gauge anomalies among the fermions of a Lagrangian."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from fractions import Fraction
from itertools import combinations_with_replacement
from math import prod

from frcore.algebra.lorentz import OTHER_CHIRALITY
from frcore.algebra.structures import Index
from frcore.checks import tensors
from frcore.checks.gauge import by_hand_cause, coupled_by_hand
from frcore.checks.multiplets import Basis, GaugeStructure, State
from frcore.checks.points import TOLERANCE
from frcore.checks.result import CheckResult, Offence, listed, undecided
from frcore.checks.subject import ELSEWHERE, Subject
from frcore.checks.tensors import Table, Undecidable
from frcore.model.particles import GaugeGroup, ParticleClass

Sums = dict[str, dict[str, float]]
"""For each anomaly, the share of each class."""


def anomalies(subject: Subject, structure: GaugeStructure, bases: Sequence[Basis]) -> CheckResult:
    """The triangles of all groups and of gravity, and Witten's anomaly of SU(2)."""
    causes, groups = {}, []
    for group in subject.model.gauge_groups:
        try:
            if group.name in structure.obstacles:
                raise Undecidable(structure.obstacles[group.name])
            for kind in bases[1].kinds(group):
                bases[1].generators(group, kind)
        except Undecidable as cause:
            causes[group.name] = str(cause)
            continue
        if by_hand := [leg for leg in coupled_by_hand(subject, bases[1], group) if leg.spin == "F"]:
            causes[group.name] = by_hand_cause(by_hand)
        else:
            groups.append(group)
    fields = _chiral_fields(subject)
    present, generic = (dict(_uncancelled(basis, groups, fields)) for basis in bases)
    offences = [*present.values()]
    offences += [
        Offence(fields=its.fields, reason=f"the {name} anomaly does not cancel{ELSEWHERE}", group=name)
        for name, its in generic.items()
        if name not in present
    ]
    return CheckResult(name="anomalies", offences=offences, doubts=undecided(causes))


def _chiral_fields(subject: Subject) -> set[State]:
    """The chiralities that are in some term. A Dirac field may stand for a Weyl fermion."""
    found = set()
    for vertex in subject.vertices:
        for chain in {c for term in vertex.terms for _, product in term.lorentz.terms for c in product.chains}:
            for side in chain.projector or "LR":
                row = OTHER_CHIRALITY[side] if len(chain.gammas) % 2 else side
                for leg, its in ((vertex.legs[chain.column - 1], side), (vertex.legs[chain.row - 1], row)):
                    found |= {State(leg.symbol, its), State(leg.conjugate().symbol, OTHER_CHIRALITY[its])}
    return found


def _uncancelled(basis: Basis, groups: Sequence[GaugeGroup], fields: set[State]) -> Iterator[tuple[str, Offence]]:
    states = _left_handed_states(basis, fields)
    sums: Sums = {}
    abelian = [group for group in groups if group.abelian]
    for c, count in states.items():
        shares = {f"gravity^2 {u.name}": basis.charge(c, u) for u in abelian}
        for three in combinations_with_replacement(abelian, 3):
            powers = [u.name + {1: "", 2: "^2", 3: "^3"}[three.count(u)] for u in dict.fromkeys(three)]
            shares[" ".join(powers)] = prod(basis.charge(c, u) for u in three)
        for group in groups:
            if not group.abelian:
                index, cubic = _traces(basis, group, c)
                shares |= {f"{group.name}^2 {u.name}": index * basis.charge(c, u) for u in abelian}
                shares[f"{group.name}^3"] = cubic
                if basis.dimension(group) == 3:
                    shares[f"global {group.name}"] = 2 * index
        for name, share in shares.items():
            if abs(share * count) > 1e-14:
                sums.setdefault(name, {})[c.name] = share * count
    for name, parts in sums.items():
        value = sum(parts.values())
        terms = listed((f"{_fraction(share)} from {c}" for c, share in parts.items()), 12)
        if name.startswith("global "):
            if round(value) % 2:
                reason = f"the {name} anomaly does not cancel: the number of doublets is odd ({terms})"
                yield name, Offence(fields=tuple(parts), reason=reason, group=name)
        elif abs(value) > 10 * TOLERANCE * sum(map(abs, parts.values())):
            reason = f"the {name} anomaly adds up to {_fraction(value)} ({terms})"
            yield name, Offence(fields=tuple(parts), reason=reason, group=name)


def _left_handed_states(basis: Basis, fields: set[State]) -> dict[ParticleClass, int]:
    """For each class of fermions, the number of its left-handed states less that of its right-handed ones."""
    counts: dict[ParticleClass, int] = {}
    for entry in basis.entries:
        c, side = entry.multiplet.declaration, entry.key[0]
        if side and not entry.conjugate and not fields.isdisjoint(entry.row):
            sizes = [basis.model.indices[kind].size for kind in c.indices if kind not in entry.multiplet.written]
            counts[c] = counts.get(c, 0) + (1 if side == "L" else -1) * prod(sizes)
    return counts


def _traces(basis: Basis, group: GaugeGroup, c: ParticleClass) -> tuple[float, float]:
    """The Dynkin index and the cubic anomaly for one state. A whole fundamental of SU(N) has 1/2 and 1."""
    index = cubic = 0.0
    n = tensors.unitary_degree(basis.dimension(group))
    # A generic generator has a cubic trace if any has.
    direction: Table = {(a,): 1 / (a + 0.7) for a in range(1, basis.dimension(group) + 1)}
    for kind in c.indices:
        if kind in basis.kinds(group):
            size, generators = basis.model.indices[kind].size, basis.generators(group, kind)
            index += sum(abs(z) ** 2 for z in generators.values()) / basis.dimension(group) / size
            unit = _cubic_trace(tensors.fundamental(n), direction) if n and n > 2 else 1.0
            cubic += _cubic_trace(generators, direction) / unit / size
    return index, cubic if abs(cubic) > 1e-12 else 0.0


def _cubic_trace(generators: Table, direction: Table) -> float:
    a, i, j, k = (Index(name, 0) for name in "aijk")
    matrix = tensors.contract([((a,), direction), ((a, i, j), generators)], (i, j))
    return tensors.contract([((i, j), matrix), ((j, k), matrix), ((k, i), matrix)]).get((), 0).real


def _fraction(value: float) -> str:
    fraction = Fraction(value).limit_denominator(2000)
    return str(fraction) if abs(fraction - value) < 1e-10 * abs(value) else f"{value:.6g}"
