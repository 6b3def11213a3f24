"""The kinematic vectors of FeynArts' own Lorentz.gen, for an export without a generic file."""

from __future__ import annotations

from collections.abc import Mapping
from fractions import Fraction

from fr_feynarts.kinematics import Element
from frcore import Chain, LorentzProduct, Vector


def _product(*metrics: tuple[int, int], momentum: int = 0, index: int = 0) -> Element:
    dots = [(Vector("index", a), Vector("index", b)) for a, b in metrics]
    if momentum:
        dots.append((Vector("index", index), Vector("momentum", momentum)))
    return LorentzProduct(tuple(sorted(dots)))


def _chiral(*gammas: Vector) -> list[dict[Element, int]]:
    return [{LorentzProduct(chains=(Chain(1, 2, gammas, side),)): 1} for side in "LR"]


VECTORS: Mapping[str, list[dict[Element, int]]] = {
    "FFS": _chiral(),
    "FFV": _chiral(Vector("index", 3)),
    "SSS": [{_product(): 1}],
    "SSSS": [{_product(): 1}],
    "SSV": [{_product(momentum=1, index=3): 1, _product(momentum=2, index=3): -1}],
    "SSVV": [{_product((3, 4)): 1}],
    "SUU": [{_product(): 1}],
    "SVV": [{_product((2, 3)): 1}],
    "UUV": [{_product(momentum=1, index=3): 1}, {_product(momentum=2, index=3): 1}],
    "VVV": [
        {
            _product((min(a, b), max(a, b)), momentum=leg, index=c): sign
            for a, b, c in ((1, 2, 3), (2, 3, 1), (3, 1, 2))
            for leg, sign in ((b, 1), (a, -1))
        }
    ],
    "VVVV": [{_product((1, 2), (3, 4)): 1}, {_product((1, 3), (2, 4)): 1}, {_product((1, 4), (2, 3)): 1}],
}


def components(spins: str, structure: Mapping[Element, Fraction]) -> list[Fraction] | None:
    """The multiple of each element of the kinematic vector, or None if the structure needs more than those."""
    if spins not in VECTORS:
        return None
    rest, found = _conserving(structure, len(spins)), []
    for entry in VECTORS[spins]:
        reduced = _conserving(entry, len(spins))
        pivot = next(iter(reduced))
        found.append(rest.get(pivot, 0) / reduced[pivot])
        for element, n in reduced.items():
            rest[element] = rest.get(element, 0) - found[-1] * n
    return None if any(rest.values()) else found


def _conserving(structure: Mapping[Element, Fraction | int], legs: int) -> dict[Element, Fraction]:
    """Replace the last momentum by minus the others. Lorentz.gen has at most one in a product."""
    last = Vector("momentum", legs)
    found: dict[Element, Fraction] = {}
    for element, n in structure.items():
        parts = [(n, element)]
        if pair := next((pair for pair in element.dots if pair[1] == last), None):
            others = list(element.dots)
            others.remove(pair)
            parts = [
                (-n, element._replace(dots=tuple(sorted([*others, (pair[0], Vector("momentum", leg))]))))
                for leg in range(1, legs)
            ]
        for m, part in parts:
            found[part] = found.get(part, Fraction(0)) + m
    return {element: n for element, n in found.items() if n}
