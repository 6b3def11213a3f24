"""The order in which a UFO lists the legs of a vertex.

MadGraph takes fermions in pairs, the column spinor first. So a vertex is listed once for each way in which
its lines pair the kinds of fermion. Pairings that differ only by exchanging identical fermions must stay
in one listing, because a reader tries just one assignment of identical particles to legs.
"""

from __future__ import annotations

from collections.abc import Iterable

from frcore import Leg, Vertex

Pairing = tuple[tuple[int, int], ...]
"""The row and the column of each fermion line, as legs of the core's vertex."""
Listing = tuple[int, ...]
"""The legs of the core's vertex, in the UFO's order."""


def listing(legs: tuple[Leg, ...], pairing: Pairing) -> Listing:
    if not pairing:
        return tuple(range(1, len(legs) + 1))
    # A leg's kind is the first leg that is identical to it.
    kind = {k: legs.index(leg) + 1 for k, leg in enumerate(legs, 1)}

    def column_first(k: int) -> tuple[int, int]:
        leg = legs[k - 1]
        return 1 if leg.particle_class.self_conjugate else 2 * leg.anti, -kind[k]

    lines = sorted([kind[k] for k in sorted(line, key=column_first)] for line in pairing)
    unused = [k for k, leg in enumerate(legs, 1) if leg.spin == "F"]
    order = []
    for wanted in (k for line in lines for k in line):
        order.append(next(k for k in unused if kind[k] == wanted))
        unused.remove(order[-1])
    return (*order, *(k for k, leg in enumerate(legs, 1) if leg.spin != "F"))


def pairings(vertex: Vertex) -> Iterable[Pairing]:
    products = (product for term in vertex.terms for _, product in term.lorentz.terms)
    return {tuple((chain.row, chain.column) for chain in product.chains): None for product in products}


def has_crossed_lines(vertex: Vertex) -> bool:
    """Whether some fermion line must join legs other than 1 and 2, 3 and 4, and so on, in the UFO."""
    if sum(leg.spin == "F" for leg in vertex.legs) < 4:
        return False
    for pairing in pairings(vertex):
        order = listing(vertex.legs, pairing)
        if any(order.index(row) // 2 != order.index(column) // 2 for row, column in pairing):
            return True
    return False
