"""The tensor structures of a vertex. Legs count from 1, and all momenta are incoming.

Conventions: the metric is (+,-,-,-), ε^{0123} = -1, and γ5 = i γ0 γ1 γ2 γ3.
"""

from __future__ import annotations

from collections.abc import Iterable
from fractions import Fraction
from typing import Any, NamedTuple

Rational = int | Fraction


class Vector(NamedTuple):
    """What fills a Lorentz slot.

    `kind` is "index" (the Lorentz index of the leg), "index2" (the second one of a spin-2 leg),
    "momentum" (the momentum of the leg), or "dummy" (a summed index; `leg` then only numbers it).
    Dummies occur only in Dirac chains and ε tensors.
    """

    kind: str
    leg: int

    def __str__(self) -> str:
        return {"index": "mu", "index2": "nu", "momentum": "p", "dummy": "alpha"}[self.kind] + str(self.leg)


class Chain(NamedTuple):
    """A fermion line: (barred spinor of leg `row`) γ…γ P (spinor of leg `column`).

    `projector` is "L" for (1-γ5)/2, "R" for (1+γ5)/2, or "" for none. Fermion flow runs from `column`
    to `row`; a leg whose fermion number runs against it is read as its charge conjugate (Denner's rules).
    """

    row: int
    column: int
    gammas: tuple[Vector, ...]
    projector: str


class LorentzProduct(NamedTuple):
    """Scalar products (g^{μν}, p^μ or p·q), times at most one ε tensor, times Dirac chains."""

    dots: tuple[tuple[Vector, Vector], ...] = ()
    epsilons: tuple[tuple[Vector, ...], ...] = ()
    chains: tuple[Chain, ...] = ()

    def __str__(self) -> str:
        factors = []
        for a, b in self.dots:
            if b.kind != "momentum":
                factors.append(f"ME[{a},{b}]")
            else:
                factors.append(f"SP[{a},{b}]" if a.kind == "momentum" else f"FV[{b},{a}]")
        factors += [f"Eps[{','.join(map(str, vectors))}]" for vectors in self.epsilons]
        for chain in self.chains:
            matrices = [f"SlashedP[{v}]" if v.kind == "momentum" else f"Ga[{v}]" for v in chain.gammas]
            matrices += {"L": ["ProjM"], "R": ["ProjP"], "": []}[chain.projector]
            factors.append(f"({'.'.join(matrices) or '1'})[s{chain.row},s{chain.column}]")
        return "*".join(factors) or "1"


class LorentzStructure:
    """A sum of products with rational factors. Immutable, and cheap to use as a dictionary key."""

    __slots__ = ("_hash", "terms")

    def __init__(self, terms: Iterable[tuple[Rational, LorentzProduct]]) -> None:
        self.terms = tuple(terms)
        self._hash = hash(self.terms)

    def __hash__(self) -> int:
        return self._hash

    def __eq__(self, other: object) -> bool:
        return self is other or (
            isinstance(other, LorentzStructure) and self._hash == other._hash and self.terms == other.terms
        )

    def __reduce__(self) -> tuple[Any, ...]:
        return LorentzStructure, (self.terms,)

    def __str__(self) -> str:
        parts = (("- " if n < 0 else "+ ") + (f"{abs(n)}*" if abs(n) != 1 else "") + str(p) for n, p in self.terms)
        return " ".join(parts).removeprefix("+ ")

    def __repr__(self) -> str:
        return f"<LorentzStructure {self}>"


class Index(NamedTuple):
    """A colour or flavour index of type `kind`: that of leg `leg` if positive, a summed one if negative.

    `slot` tells apart several indices of one type on one leg.
    """

    kind: str
    leg: int
    slot: int = 0

    def __str__(self) -> str:
        return f"{self.kind}{self.leg}" + "p" * self.slot if self.leg > 0 else f"{self.kind}_{-self.leg}"


class Tensor(NamedTuple):
    """A colour or flavour tensor. An integer among its indices is a fixed value, from 1.

    Colour: `T(a,i,j)`, `T6(a,m,n)`, `f`, `d`, `Eps`, `K6(m,i,j)`, `K6bar(m,i,j)` and `delta`, as they stand
    in the Lagrangian: in `T(a,i,j)`, i belongs to an antitriplet field and j to a triplet field.
    Flavour: `delta`, `Eps`, `PauliSigma`, or a tensor parameter of the model.
    """

    name: str
    indices: tuple[Index | int, ...]
    conjugate: bool = False

    def __str__(self) -> str:
        text = f"{self.name}[{','.join(map(str, self.indices))}]"
        return f"Conjugate[{text}]" if self.conjugate else text
