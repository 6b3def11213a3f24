"""Normal forms of the Lorentz and Dirac structure of a vertex."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from functools import lru_cache
from itertools import permutations
from typing import Any

from frcore.algebra.structures import Chain, LorentzProduct, Vector

OTHER_CHIRALITY = {"L": "R", "R": "L", "": ""}


def parity(items: Sequence[Any]) -> int:
    """The sign of the permutation that sorts `items`."""
    sign = 1
    for k, a in enumerate(items):
        for b in items[k + 1 :]:
            if b < a:
                sign = -sign
    return sign


def flip_chain(chain: Chain) -> tuple[int, Chain]:
    """The same bilinear with the opposite fermion flow: Γ' = C Γ^T C^-1, so γ' = -γ and γ5' = γ5."""
    odd = len(chain.gammas) & 1
    projector = OTHER_CHIRALITY[chain.projector] if odd else chain.projector
    return -1 if odd else 1, Chain(chain.column, chain.row, chain.gammas[::-1], projector)


def oriented(chain: Chain) -> tuple[int, Chain]:
    """The chain with an odd leg as its row if it has just one, and else the lower leg.

    The sign is for a coefficient of the fields in leg order.
    """
    if (chain.row % 2 == 0, chain.row) < (chain.column % 2 == 0, chain.column):
        return 1, chain
    sign, flipped = flip_chain(chain)
    return -sign, flipped


def relabel_product(product: LorentzProduct, place: Mapping[int, int]) -> tuple[int, LorentzProduct]:
    """Move each leg to its new place. Chains keep their direction."""

    def moved(v: Vector) -> Vector:
        return v if v[0] == "dummy" or v[1] not in place else _vector(v[0], place[v[1]])

    return normal_product(
        [(moved(a), moved(b)) for a, b in product.dots],
        [tuple(map(moved, vectors)) for vectors in product.epsilons],
        [
            Chain(place.get(c.row, c.row), place.get(c.column, c.column), tuple(map(moved, c.gammas)), c.projector)
            for c in product.chains
        ],
    )


_vector = lru_cache(maxsize=None)(Vector)


def normal_product(
    dots: Sequence[tuple[Vector, Vector]], epsilons: Sequence[tuple[Vector, ...]], chains: Sequence[Chain]
) -> tuple[int, LorentzProduct]:
    """Sort the factors and number the dummies as the chains meet them. The sign is 0 if the product vanishes."""
    sign = 1
    if chains:
        chains = sorted(chains, key=lambda c: min(c.row, c.column))
        dummies = dict.fromkeys(v for chain in chains for v in chain.gammas if v[0] == "dummy")
        if dummies:
            new = {old: _vector("dummy", k) for k, old in enumerate(dummies, 1)}
            chains = [c._replace(gammas=tuple(new.get(v, v) for v in c.gammas)) for c in chains]
            epsilons = [tuple(new.get(v, v) for v in vectors) for vectors in epsilons]
    for vectors in epsilons:
        sign *= parity(vectors) if len(set(vectors)) == 4 else 0
    return sign, LorentzProduct(
        tuple(sorted([pair if pair[0] <= pair[1] else (pair[1], pair[0]) for pair in dots])),
        tuple([tuple(sorted(vectors)) for vectors in epsilons]),
        tuple(chains),
    )


@lru_cache(maxsize=1 << 16)
def order_gammas(product: LorentzProduct) -> tuple[tuple[int, LorentzProduct], ...]:
    """Anticommute the γ matrices of each chain into one order, so that equal structures look equal."""
    for k, chain in enumerate(product.chains):
        for n, (a, b) in enumerate(zip(chain.gammas, chain.gammas[1:], strict=False)):
            if a < b:
                continue
            others = product.chains[:k] + product.chains[k + 1 :]
            shorter = chain._replace(gammas=chain.gammas[:n] + chain.gammas[n + 2 :])
            factor, rest = _contract(a, b, product._replace(chains=(*others, shorter)))
            parts = [(factor if a == b else 2 * factor, rest)]
            if a != b:
                swapped = chain._replace(gammas=(*chain.gammas[:n], b, a, *chain.gammas[n + 2 :]))
                parts.append((-1, product._replace(chains=(*others, swapped))))
            total: dict[LorentzProduct, int] = {}
            for factor, part in parts:
                sign, normal = normal_product(*part)
                for inner, ordered in order_gammas(normal) if sign else ():
                    total[ordered] = total.get(ordered, 0) + sign * factor * inner
            return tuple((n, p) for p, n in total.items() if n)
    return ((1, product),)


def _contract(a: Vector, b: Vector, product: LorentzProduct) -> tuple[int, LorentzProduct]:
    """The product times the metric between `a` and `b`."""
    if b.kind == "dummy":
        a, b = b, a
    if a.kind != "dummy":
        return 1, product._replace(dots=(*product.dots, (a, b)))
    if a == b:
        return 4, product

    def renamed(vectors: tuple[Vector, ...]) -> tuple[Vector, ...]:
        return tuple(b if v == a else v for v in vectors)

    chains = tuple(c._replace(gammas=renamed(c.gammas)) for c in product.chains)
    return 1, LorentzProduct(product.dots, tuple(map(renamed, product.epsilons)), chains)


@lru_cache
def signed_permutations(size: int) -> tuple[tuple[int, tuple[int, ...]], ...]:
    return tuple((parity(order), order) for order in permutations(range(size)))
