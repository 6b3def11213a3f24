"""Four-fermion vertices rewritten so that all their terms join the fermions in the same way."""

from __future__ import annotations

from collections.abc import Iterator
from fractions import Fraction

from attrs import evolve

from fr_madgraph.flows import listing, pairings
from frcore import Chain, LorentzProduct, LorentzStructure, Vector, Vertex, flip_chain

_OTHER = {"L": "R", "R": "L", "": ""}


def with_one_flow(vertex: Vertex) -> Vertex:
    """The same rule, with lines that join places 1 and 2, and 3 and 4, of its listing."""
    legs = vertex.legs
    a, b, c, d = (k for k, leg in enumerate(legs, 1) if leg.spin == "F")
    # Identical fermions go on different lines. Failing a reason, the first term stays as it is.
    choices = (*pairings(vertex), ((a, b), (c, d)), ((a, c), (b, d)), ((a, d), (b, c)))
    order = listing(legs, min(choices, key=lambda lines: sum(legs[i - 1] == legs[j - 1] for i, j in lines)))

    def rewritten(structure: LorentzStructure) -> LorentzStructure:
        return LorentzStructure((n * m, new) for n, old in structure.terms for m, new in _joined(old, *order[:2]))

    return evolve(vertex, terms=tuple(evolve(term, lorentz=rewritten(term.lorentz)) for term in vertex.terms))


def _joined(product: LorentzProduct, column: int, row: int) -> Iterator[tuple[int | Fraction, LorentzProduct]]:
    """The product with a line from `column` to `row`, by M_ab N_cd = Σ (M Γ N)_ad Γ'_cb.

    Over both chiralities, Σ Γ ⊗ Γ' = P ⊗ P + 1/2 γ^μ P ⊗ γ_μ (1 - P) - 1/8 γ^μ γ^ν P ⊗ γ_μ γ_ν P.
    No sign comes with it, since the core's terms multiply the fields in one fixed order.
    """
    left, right = sorted(product.chains, key=lambda chain: row not in (chain.row, chain.column))
    if column in (left.row, left.column):
        yield 1, product
        return
    sign = 1
    if left.row != row:
        flipped, left = flip_chain(left)
        sign *= -flipped
    if right.column != column:
        flipped, right = flip_chain(right)
        sign *= -flipped
    mu, nu = Vector("dummy", -1), Vector("dummy", -2)  # the core numbers its own from 1
    for factor, gammas in ((Fraction(1), ()), (Fraction(1, 2), (mu,)), (Fraction(-1, 8), (mu, nu))):
        for projector in "LR":
            inner = Chain(right.row, left.column, gammas, _moved(projector, len(gammas)))
            # All projectors move to the right end, where they must agree.
            ends = {
                _moved(left.projector, len(gammas) + len(right.gammas)),
                _moved(projector, len(right.gammas)),
                right.projector,
            } - {""}
            if len(ends) == 1:
                outer = Chain(row, column, (*left.gammas, *gammas, *right.gammas), ends.pop())
                yield sign * factor, product._replace(chains=(outer, inner))


def _moved(projector: str, gammas: int) -> str:
    return _OTHER[projector] if gammas % 2 else projector
