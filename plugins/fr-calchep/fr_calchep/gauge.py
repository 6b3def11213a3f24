"""Which massive vectors are in Feynman gauge.

CalcHEP sums the polarisations of such a vector as -g, plus its Goldstone, minus its ghosts. So an incomplete
Feynman gauge makes even tree-level results wrong, while the unitary gauge needs only the physical vertices.
"""

from __future__ import annotations

from collections.abc import Sequence

from fr_calchep.invariance import TOLERANCE, dot, first_violation, numbers
from frcore import Chain, Leg, LorentzProduct, Model, Particle, Vector, Vertex


def vector_of(model: Model, particle: Particle) -> tuple[Particle, bool] | None:
    """The vector that a ghost or Goldstone belongs to, and whether it goes with the antiparticle."""
    name = particle.goldstone_of or particle.ghost_of
    for vector in model.particles:
        if vector.spin == "V" and name in (vector.name, vector.antiname):
            opposite = vector.charge and particle.charge == -vector.charge
            anti = bool(opposite) if vector.charge and particle.charge else name != vector.name
            return vector, anti
    return None


class Gauge:
    """`vectors` has the symbols of those in Feynman gauge. `fault` says why an intended one had to be given up."""

    def __init__(self, model: Model, vertices: Sequence[Vertex], *, check: bool) -> None:
        self._values = model.values
        self._owners = {p: found for p in model.particles if (found := vector_of(model, p))}
        coupled = {leg.particle for vertex in vertices for leg in vertex.legs}
        self.vectors = {
            vector.symbol
            for p, (vector, _) in self._owners.items()
            if p.goldstone_of and p in coupled and self._values[vector.mass]
        }
        cubic = [vertex for vertex in vertices if len(vertex.legs) == 3] if check and self.vectors else []
        self._vertices = {tuple(sorted(map(self._role, vertex.legs))): vertex for vertex in cubic}
        self.fault = next(filter(None, map(self._fault, cubic)), None)
        if cubic and not self.fault and (legs := first_violation(vertices, self._values, self._goldstones(cubic))):
            self.fault = f"the amplitude of ({' '.join(leg.symbol for leg in legs)}) is not gauge invariant"
        if self.fault:
            self.vectors = set()

    def _goldstones(self, vertices: Sequence[Vertex]) -> dict[Leg, Leg]:
        legs = {self._role(leg): leg for vertex in vertices for leg in vertex.legs}
        return {legs[name, ""]: leg for (name, suffix), leg in legs.items() if suffix == "f" and (name, "") in legs}

    def _role(self, leg: Leg) -> tuple[str, str]:
        """The name of the particle or of its vector, and CalcHEP's suffix."""
        if leg.particle not in self._owners:
            return leg.name, ""
        vector, anti = self._owners[leg.particle]
        suffix = "f" if leg.spin != "U" else "C" if leg.anti else "c"
        return vector.antiname if anti != leg.anti else vector.name, suffix

    def _fault(self, vertex: Vertex) -> str | None:
        """Test the identities that tie a physical vertex to those of Goldstones and ghosts, in magnitude."""
        if any(leg.particle in self._owners for leg in vertex.legs):
            return None
        for k, leg in enumerate(vertex.legs, 1):
            if leg.particle and leg.particle.symbol in self.vectors:
                a, b = (n for n in (1, 2, 3) if n != k)
                if not self._has_goldstone(vertex, k, a, b):
                    what = "Goldstone"
                elif not (self._has_ghosts(vertex, k, a, b) and self._has_ghosts(vertex, k, b, a)):
                    what = "ghost"
                else:
                    continue
                return f"the vertex ({' '.join(x.symbol for x in vertex.legs)}) has no matching {what} vertex"
        return None

    def _has_goldstone(self, vertex: Vertex, k: int, a: int, b: int) -> bool:
        vector, first, second = (vertex.legs[n - 1] for n in (k, a, b))
        mass, m1, m2 = map(self._mass, (vector, first, second))
        partner = self._find((vector.name, "f"), (first.name, ""), (second.name, ""))
        own, other = self._numbers(vertex), self._numbers(partner)
        index = Vector("index", k)
        spins = first.spin + second.spin
        if spins == "FF":
            left, right = _chiral(own, (index,))
            expected = sorted([abs(m1 * left - m2 * right), abs(m1 * right - m2 * left)])
            found = sorted(abs(mass * x) for x in _chiral(other, ()))
            # Derivative couplings of a Goldstone, from higher dimensions, are not judged.
            derivative = any(chain.gammas for product in other for chain in product.chains)
            scale = max(mass * abs(left), mass * abs(right), *expected)
            return derivative or all(abs(x - y) <= TOLERANCE * scale for x, y in zip(expected, found, strict=True))
        if spins == "SS":
            c1, c2 = (own.get(dot(index, Vector("momentum", n)), 0) for n in (a, b))
            size, coupling = abs(c1 - c2) / 2 * abs(m1**2 - m2**2), mass * abs(other.get(LorentzProduct(), 0))
            derivative = any(product.dots for product in other)
            return derivative or abs(size - coupling) <= TOLERANCE * max(size, mass**2 * abs(c1 - c2))
        if spins in ("VS", "SV"):
            return partner is not None or not own.get(dot(index, Vector("index", a if spins == "VS" else b)))
        return spins != "VV" or partner is not None or m1 == m2 or not _has_yang_mills_term(own)

    def _has_ghosts(self, vertex: Vertex, k: int, a: int, b: int) -> bool:
        vector, second, third = (vertex.legs[n - 1] for n in (k, a, b))
        if second != vector.conjugate():
            return True
        own = self._numbers(vertex)
        ghosts = self._numbers(self._find((vector.name, "C"), (second.name, "c"), (third.name, "")))
        if third.spin == "S":
            expected = abs(own.get(dot(Vector("index", k), Vector("index", a)), 0)) / 2
            found = abs(ghosts.get(LorentzProduct(), 0))
            return abs(expected - found) <= TOLERANCE * max(expected, 1e-3 * self._mass(vector))
        return third.spin != "V" or bool(ghosts) or not _has_yang_mills_term(own)

    def _find(self, *roles: tuple[str, str]) -> Vertex | None:
        return self._vertices.get(tuple(sorted(roles)))

    def _mass(self, leg: Leg) -> float:
        return self._values[leg.particle.mass].real if leg.particle else 0.0

    def _numbers(self, vertex: Vertex | None) -> dict[LorentzProduct, complex]:
        return numbers(vertex, self._values)


def _chiral(found: dict[LorentzProduct, complex], gammas: tuple[Vector, ...]) -> tuple[complex, complex]:
    left, right, both = (found.get(LorentzProduct(chains=(Chain(1, 2, gammas, p),)), 0) for p in ("L", "R", ""))
    return left + both, right + both


def _has_yang_mills_term(found: dict[LorentzProduct, complex]) -> bool:
    return any(abs(value) > 1e-9 and len(product.dots) == 2 for product, value in found.items())
