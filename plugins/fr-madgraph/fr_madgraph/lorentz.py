"""Lorentz structures as UFO text.

A UFO's particles and momenta are outgoing, and the core's are incoming. Both have ε^{0123} = -1.
"""

from __future__ import annotations

from collections.abc import Iterator
from fractions import Fraction
from itertools import count
from math import gcd, lcm

from fr_madgraph.flows import Listing, Pairing
from frcore import LorentzProduct, LorentzStructure, Vector, flip_chain, parity

_Terms = list[tuple[int | Fraction, LorentzProduct]]
_PROJECTORS = {"L": "ProjM", "R": "ProjP"}


def by_pairing(structure: LorentzStructure) -> dict[Pairing, _Terms]:
    """The terms for each way of joining the fermions. MadGraph allows a structure just one."""
    parts: dict[Pairing, _Terms] = {}
    for factor, product in structure.terms:
        pairing = tuple([(chain.row, chain.column) for chain in product.chains])
        parts.setdefault(pairing, []).append((factor, product))
    return parts


class LorentzPrinter:
    """Writes structures for one order of the legs."""

    def __init__(self, order: Listing, spin_two: frozenset[int]) -> None:
        self._place = {old: new for new, old in enumerate(order, 1)}
        self._indices = {Vector("index", old): new + 1000 * (old in spin_two) for old, new in self._place.items()}
        self._indices |= {Vector("index2", old): self._place[old] + 2000 for old in spin_two}
        self._done: dict[LorentzProduct, tuple[int, str]] = {}

    def __call__(self, terms: _Terms) -> tuple[Fraction, str]:
        """A factor and the structure that it multiplies, which is the same for all multiples of the sum."""
        total: dict[str, int | Fraction] = {}
        for factor, product in terms:
            done = self._done.get(product)
            if done is None:
                done = self._done[product] = self._product(product)
            total[done[1]] = total.get(done[1], 0) + done[0] * factor
        ordered = sorted(item for item in total.items() if item[1])
        if not ordered:
            return Fraction(0), ""
        top = gcd(*(n.numerator for _, n in ordered)) * (1 if ordered[0][1] > 0 else -1)
        bottom = lcm(*(n.denominator for _, n in ordered))
        parts = []
        for text, n in ordered:
            whole = n * bottom // top
            parts.append(("- " if whole < 0 else "+ ") + (text if abs(whole) == 1 else f"{abs(whole)}*{text}"))
        return Fraction(top, bottom), " ".join(parts)[2:]

    def _product(self, product: LorentzProduct) -> tuple[int, str]:
        place, dummies = self._place, count(-1, -1)
        momenta: list[str] = []
        factors: list[str] = []
        indices = dict(self._indices)

        def index(vector: Vector) -> int:
            if vector.kind == "momentum":
                dummy = next(dummies)
                momenta.append(f"P({dummy},{place[vector.leg]})")
                return dummy
            if vector.kind == "dummy" and vector not in indices:
                indices[vector] = next(dummies)
            return indices[vector]

        # The core's sign is for the fields in the order of the legs; a UFO's is for a product of bilinears.
        sign = parity([leg for chain in product.chains for leg in (chain.row, chain.column)])
        chains = []
        for chain in product.chains:
            if (place[chain.row] % 2 == 0, place[chain.row]) < (place[chain.column] % 2 == 0, place[chain.column]):
                flipped, chain = flip_chain(chain)
                sign *= flipped
            chains.append(chain)
        for chain in sorted(chains, key=lambda c: place[c.column]):
            heads = [f"Gamma({index(vector)}," for vector in chain.gammas]
            heads += [_PROJECTORS[chain.projector] + "("] if chain.projector else []
            factors += _matrix_product(heads or ["Identity("], place[chain.row], place[chain.column], dummies)
        for vectors in product.epsilons:
            factors.append(f"Epsilon({','.join([str(index(vector)) for vector in vectors])})")
        for a, b in product.dots:
            if a.kind == "momentum":
                a, b = b, a
            if b.kind != "momentum":
                factors.append("Metric({},{})".format(*sorted((index(a), index(b)))))
            elif a == b:
                factors.append(f"P({next(dummies)},{place[a.leg]})**2")
            else:
                first = index(a)
                momenta.append(f"P({first},{place[b.leg]})")
        return -sign if len(momenta) % 2 else sign, "*".join(momenta + factors) or "1"


def _matrix_product(heads: list[str], row: int, column: int, dummies: Iterator[int]) -> list[str]:
    joints = [row, *(next(dummies) for _ in heads[1:]), column]
    return [f"{head}{joints[k]},{joints[k + 1]})" for k, head in enumerate(heads)]
