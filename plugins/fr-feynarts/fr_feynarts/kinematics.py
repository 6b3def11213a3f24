"""Kinematic vectors: the Lorentz structures of the generic couplings.

FeynArts finds the coupling for any order of the legs by relabelling each element of the kinematic vector,
flipping its fermion lines if need be, and looking for the result as an expression, up to a sign. So each element
here is one product in a normal form, and a vector holds the whole orbit of each.
"""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Mapping
from fractions import Fraction
from itertools import pairwise, permutations
from itertools import product as choices

from fr_feynarts.wolfram import apply, index_sum
from frcore import Chain, LorentzProduct, LorentzStructure, Vector, flip_chain, parity

Element = LorentzProduct
"""Its ε stands for FeynArts' `LeviCivita`. Each chain has a projector, and the lower leg as its row."""

Multiples = dict[tuple[Element, bool], Fraction]
"""The rational multiple of each element, or with True of i times the element."""


def elements_of(structure: LorentzStructure, place: Mapping[int, int]) -> Multiples:
    """A structure of the core, with its legs in new places that keep the order of the fermions."""
    found: Multiples = {}
    for factor, product in structure.terms:
        # FeynArts exchanges fermions without a sign, so a coupling multiplies bilinears, not the ordered fields.
        n = Fraction(factor * parity([leg for chain in product.chains for leg in (chain.row, chain.column)]))
        # The core's ε has ε^{0123} = -1, and LeviCivita is -i times the one with +1.
        imaginary = bool(product.epsilons)
        for chains in choices(*[[c._replace(projector=p) for p in c.projector or "LR"] for c in product.chains]):
            for m, part in _without_summed_epsilon(product._replace(chains=chains)):
                sign, element = _moved(part, place)
                found[element, imaginary] = found.get((element, imaginary), 0) + (-n if imaginary else n) * m * sign
    return {key: n for key, n in found.items() if n}


def closure(spins: str, elements: Iterable[Element]) -> tuple[int, list[Element]]:
    """The elements with their images under exchanges of like legs, and -1 if an exchange can give a sign."""
    exchanges = [{k: k + 1, k + 1: k} for k, (a, b) in enumerate(pairwise(spins), 1) if a == b]
    queue = list(dict.fromkeys(elements))
    found, symmetry = set(queue), 1
    for element in queue:
        for place in exchanges:
            sign, image = _moved(element, place)
            # Mathematica sorts the arguments of LeviCivita in an order of its own.
            symmetry = -1 if sign < 0 or element.epsilons else symmetry
            if image not in found:
                found.add(image)
                queue.append(image)
    return symmetry, sorted(found)


def _moved(element: Element, place: Mapping[int, int]) -> tuple[int, Element]:
    def moved(vectors: Iterable[Vector]) -> tuple[Vector, ...]:
        return tuple([v if v.kind == "dummy" else Vector(v.kind, place.get(v.leg, v.leg)) for v in vectors])

    sign, chains = 1, []
    for old in element.chains:
        chain = Chain(place.get(old.row, old.row), place.get(old.column, old.column), moved(old.gammas), old.projector)
        if chain.row > chain.column:
            flipped, chain = flip_chain(chain)
            sign *= flipped
        chains.append(chain)
    chains.sort()
    dummies = dict.fromkeys(v for chain in chains for v in chain.gammas if v.kind == "dummy")
    numbered = {old: Vector("dummy", k) for k, old in enumerate(dummies, 1)}
    epsilons = [moved(vectors) for vectors in element.epsilons]
    for vectors in epsilons:
        sign *= parity(vectors)
    return sign, LorentzProduct(
        tuple(sorted([(min(pair), max(pair)) for pair in map(moved, element.dots)])),
        tuple([tuple(sorted(vectors)) for vectors in epsilons]),
        tuple([c._replace(gammas=tuple([numbered.get(v, v) for v in c.gammas])) for c in chains]),
    )


def _without_summed_epsilon(product: LorentzProduct) -> Iterator[tuple[Fraction, LorentzProduct]]:
    """Use LeviCivita^{μνρλ} γ_λ = γ5 γ^[μ γ^ν γ^ρ], as FormCalc does.

    FeynArts could not find such an element again: LeviCivita sorts its summed indices by their names.
    """
    epsilon = product.epsilons[0] if product.epsilons else ()
    summed = next((v for v in epsilon if v.kind == "dummy"), None)
    if summed is None:
        yield Fraction(1), product
        return
    (chain,) = [c for c in product.chains if summed in c.gammas]
    others = [c for c in product.chains if c is not chain]
    at = chain.gammas.index(summed)
    before, after = chain.gammas[:at], chain.gammas[at + 1 :]
    gamma5 = (-1) ** (3 + len(after)) * (1 if chain.projector == "R" else -1)
    for three in permutations([v for v in epsilon if v != summed]):
        sign = gamma5 * parity([epsilon.index(v) for v in (*three, summed)])
        for n, gammas in _contracted((*before, *three, *after)):
            yield Fraction(sign * n, 6), LorentzProduct(product.dots, (), (chain._replace(gammas=gammas), *others))


def _contracted(gammas: tuple[Vector, ...]) -> Iterator[tuple[int, tuple[Vector, ...]]]:
    """Sum the indices that repeat within one chain: γ^α b Y γ_α = 2 Y b - b γ^α Y γ_α."""
    alpha = next((v for v in gammas if v.kind == "dummy" and gammas.count(v) == 2), None)
    if alpha is None:
        yield 1, gammas
        return
    start = gammas.index(alpha)
    end = gammas.index(alpha, start + 1)
    before, inside, after = gammas[:start], gammas[start + 1 : end], gammas[end + 1 :]
    parts = [(4, before + after)]
    if inside:
        b, rest = inside[0], inside[1:]
        parts = [(2, (*before, *rest, b, *after)), (-1, (*before, b, alpha, *rest, alpha, *after))]
    for n, part in parts:
        for m, done in _contracted(part):
            yield n * m, done


def element_text(element: Element, dirac_indices: bool) -> str:
    factors = []
    for a, b in element.dots:
        if b.kind != "momentum":
            factors.append(apply("MetricTensor", _name(a), _name(b)))
        else:
            factors.append(apply("ScalarProduct" if a.kind == "momentum" else "FourVector", _name(b), _name(a)))
    for vectors in element.epsilons:
        slots = [apply("FourVector", _name(v)) if v.kind == "momentum" else _name(v) for v in vectors]
        factors.append(apply("LeviCivita", *slots))
    for chain in element.chains:
        matrices = [apply("DiracSlash" if v.kind == "momentum" else "DiracMatrix", _name(v)) for v in chain.gammas]
        matrices.append(apply("ChiralityProjector", "-1" if chain.projector == "L" else "+1"))
        if dirac_indices:
            factors.append(apply(apply("DiracObject", *matrices), f"di{chain.row}", f"di{chain.column}"))
        else:
            factors.append(apply("NonCommutative", *matrices))
    summed = {_name(v): 4 for chain in element.chains for v in chain.gammas if v.kind == "dummy"}
    return "*".join(index_sum(factors, summed)) or "1"


def generic_field(spin: str, leg: int, dirac_indices: bool) -> str:
    indices = {"V": f", {{li{leg}}}", "T": f", {{li{leg}, lj{leg}}}", "F": f", {{di{leg}}}" * dirac_indices}
    return f"sign{leg} {spin}[class{leg}, mom{leg}{indices.get(spin, '')}]"


def _name(vector: Vector) -> str:
    return {"index": "li", "index2": "lj", "momentum": "mom", "dummy": "lsum"}[vector.kind] + str(vector.leg)
