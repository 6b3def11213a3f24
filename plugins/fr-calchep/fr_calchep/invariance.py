"""Whether the cubic couplings are invariant under the symmetry of a massive vector.

The vector's own vertices give the generator. Rotating the legs of a coupling with it must give the vector's mass
times the same coupling with one more Goldstone. Simplified models often fail this, and have only a unitary gauge.
"""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence
from itertools import permutations

from fr_calchep.colour import Unsupported, decompose, implied_tensor
from frcore import Leg, LorentzProduct, Vector, Vertex, parity

TOLERANCE = 1e-3
_Weyl = tuple[Leg, str]
"""A field, with its chirality if it is a fermion."""
_Table = dict[tuple[_Weyl, ...], complex]
_OPPOSITE = {"L": "R", "R": "L"}


def numbers(vertex: Vertex | None, values: Mapping[str, complex]) -> dict[LorentzProduct, complex]:
    """The value of each Lorentz structure, next to the colour structure of a row."""
    found: dict[LorentzProduct, complex] = defaultdict(complex)
    for term in vertex.terms if vertex else ():
        assert vertex
        try:
            (colour,) = decompose(tuple(leg.colour for leg in vertex.legs), (term.colour,), None)
            value = term.coupling.formula.evaluate(values) * sum(float(x) * 1j**n for k, x, n in colour if k == 0)
        except (ArithmeticError, ValueError, Unsupported):
            continue
        for factor, product in term.lorentz.terms if abs(value) > 1e-14 else ():
            found[product] += float(factor) * value
    return dict(found)


def dot(a: Vector, b: Vector) -> LorentzProduct:
    return LorentzProduct(dots=((min(a, b), max(a, b)),))


def first_violation(
    vertices: Sequence[Vertex], values: Mapping[str, complex], goldstones: Mapping[Leg, Leg]
) -> tuple[Leg, ...] | None:
    """Three legs and a vector whose amplitude depends on the gauge. `goldstones` has that of each vector."""
    couplings: _Table = {}
    generators: dict[Leg, dict[_Weyl, dict[_Weyl, complex]]] = {vector: defaultdict(dict) for vector in goldstones}
    for vertex in vertices:
        legs = vertex.legs
        relevant = len(legs) == 3 or (len(legs) == 4 and any(leg in goldstones.values() for leg in legs))
        if relevant and all(leg.spin in "SFV" for leg in legs):
            found = numbers(vertex, values)
            for order in permutations(range(1, len(legs) + 1)):
                table = _couplings(vertex, found, order)
                couplings |= table
                if len(legs) == 3 and (vector := legs[order[2] - 1]) in goldstones:
                    for a, b, value in _charges(vertex, found, order, table):
                        generators[vector][a][b] = value
    for vector, generator in generators.items():
        assert vector.particle
        parts: dict[tuple[_Weyl, ...], list[complex]] = defaultdict(list)
        for key, value in couplings.items():
            for k, field in enumerate(key if len(key) == 3 else ()):
                for other, charge in generator[field].items():
                    parts[*key[:k], other, *key[k + 1 :]].append(value * charge)
        for key, terms in parts.items():
            shift = abs(values[vector.particle.mass] * couplings.get((*key, (goldstones[vector], "")), 0))
            if abs(abs(sum(terms)) - shift) > TOLERANCE * sum(map(abs, terms)):
                return (*(leg for leg, _ in key), vector)
    return None


def _couplings(vertex: Vertex, found: Mapping[LorentzProduct, complex], order: Sequence[int]) -> _Table:
    """The terms without derivatives, among scalars or with one fermion line, for one order of the legs."""
    legs = vertex.legs
    table: _Table = defaultdict(complex)
    sign = 1
    if implied_tensor([leg.colour for leg in legs]) in ("f", "Eps"):
        sign = parity([k for k in order if legs[k - 1].colour != 1])
    for product, value in found.items():
        if product.dots or product.epsilons or len(product.chains) > 1:
            continue
        if not product.chains:
            table[tuple((legs[k - 1], "") for k in order)] += sign * value
            continue
        row, column, gammas, projector = product.chains[0]
        if {row, column} == set(order[:2]) and [v.kind for v in gammas] in ([], ["index"]):
            for side in projector or "LR":
                sides = {column: side, row: _OPPOSITE[side] if gammas else side}
                flip = -1 if gammas and order[0] != row else 1
                table[tuple((legs[k - 1], sides.get(k, "")) for k in order)] += sign * flip * value
    return table


def _charges(
    vertex: Vertex, found: Mapping[LorentzProduct, complex], order: Sequence[int], table: _Table
) -> Iterator[tuple[_Weyl, _Weyl, complex]]:
    """The entries of the generator: a field, the field that it turns into, and the amount."""
    x, y, v = order
    first, second = vertex.legs[x - 1], vertex.legs[y - 1]
    if first.spin + second.spin == "FF":
        for (_, other, _), value in table.items():
            yield (first.conjugate(), other[1]), other, value
    elif first.spin == second.spin:
        metric = dot(Vector("index", x), Vector("index", y)).dots if first.spin == "V" else ()
        a, b = (
            found.get(LorentzProduct(tuple(sorted(metric + dot(Vector("index", v), Vector("momentum", k)).dots))), 0)
            for k in (x, y)
        )
        if a != b:
            yield (first.conjugate(), ""), (second, ""), (a - b if metric else b - a) / 2
