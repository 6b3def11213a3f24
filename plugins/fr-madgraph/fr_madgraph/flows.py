"""The order in which a UFO lists the legs of a vertex.

MadGraph takes fermions in pairs, the column spinor first. So a vertex is listed once for each way in which
its lines pair the kinds of fermion. Pairings that differ only by exchanging identical fermions must stay
in one listing, because a reader tries just one assignment of identical particles to legs.
"""

from __future__ import annotations

from collections.abc import Iterable

from frcore import Leg, Vertex, parity

Pairing = tuple[tuple[int, int], ...]
"""The row and the column of each fermion line, as legs of the core's vertex."""
Listing = tuple[int, ...]
"""The legs of the core's vertex, in the UFO's order."""


def listing(legs: tuple[Leg, ...], pairing: Pairing) -> Listing:
    if not pairing:
        return tuple(range(1, len(legs) + 1))
    # A leg's kind is the first leg that is identical to it.
    kind = {k: legs.index(leg) + 1 for k, leg in enumerate(legs, 1)}

    def column_first(k: int) -> tuple[int, int, int]:
        leg = legs[k - 1]
        # Where the direction is free, identical fermions keep the end that their fermion number gives them.
        repeats = legs.count(leg) * (1 if leg.anti else -1)
        return 1 if leg.particle_class.self_conjugate else 2 * leg.anti, repeats, -kind[k]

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


def common_listing(vertex: Vertex) -> Listing | None:
    """One order of the legs in which every fermion line joins an odd place to an even one, if there is one."""
    if sum(leg.spin == "F" for leg in vertex.legs) < 4:
        return listing(vertex.legs, next(iter(pairings(vertex)), ()))
    found = pairings(vertex)
    lines = {line for pairing in found for line in pairing}
    orders = (listing(vertex.legs, pairing) for pairing in found)
    return next((o for o in orders if all((o.index(a) + o.index(b)) % 2 for a, b in lines)), None)


def crossing_sign(pairing: Pairing, order: Listing) -> int:
    """The sign for the order of the fermion lines, which a UFO leaves to its reader."""
    lines = (sorted(map(order.index, line), key=lambda place: place % 2) for line in pairing)
    return parity([place for line in lines for place in line])


def repeats_and_clashes(vertex: Vertex) -> bool:
    """Whether four or more fermions include identical ones, and fermion number runs against some line.

    MadGraph then refuses crossed lines. Unless the identical fermions are all at odd places or all at even
    ones, it also mixes up their colours, and its result is not gauge invariant.
    """
    legs = vertex.legs
    fermions = [leg for leg in legs if leg.spin == "F"]
    if len(fermions) < 4 or len(set(fermions)) == len(fermions):
        return False
    return any(legs[a - 1].anti == legs[b - 1].anti for pairing in pairings(vertex) for a, b in pairing)
