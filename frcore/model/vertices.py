"""Feynman rules."""

from __future__ import annotations

from collections.abc import Sequence
from typing import Any

from attrs import frozen

from frcore.algebra.formula import Formula
from frcore.algebra.lorentz import flip_chain, parity, relabel_product
from frcore.algebra.structures import Index, LorentzStructure, Tensor
from frcore.model.parameters import Orders
from frcore.model.particles import Particle, ParticleClass


@frozen(kw_only=True, cache_hash=True)
class Leg:
    """An incoming particle, or with `anti` its antiparticle: the field `e`, or `ebar`.

    `particle` is None where the leg stands for a whole class, and carries its flavour index.
    """

    particle_class: ParticleClass
    particle: Particle | None
    anti: bool = False

    @property
    def symbol(self) -> str:
        """The field in the Lagrangian, such as `ebar`."""
        return (self.particle.symbol if self.particle else self.particle_class.name) + "bar" * self.anti

    @property
    def name(self) -> str:
        """The incoming particle for calculators, such as `e+`."""
        if self.particle is None:
            return self.symbol
        return self.particle.antiname if self.anti else self.particle.name

    @property
    def spin(self) -> str:
        return self.particle_class.spin

    @property
    def colour(self) -> int:
        colour = self.particle_class.colour
        return -colour if self.anti and colour not in (1, 8) else colour

    def conjugate(self) -> Leg:
        anti = not self.anti and not self.particle_class.self_conjugate
        return Leg(particle_class=self.particle_class, particle=self.particle, anti=anti)


@frozen(cache_hash=True)
class Coupling:
    """A formula in the model's parameters, all of whose terms have the same interaction orders."""

    formula: Formula
    orders: Orders

    @property
    def expression(self) -> Any:
        """The formula in SymPy."""
        return self.formula.to_sympy()


@frozen(kw_only=True)
class VertexTerm:
    """coupling × colour tensors × flavour tensors × Lorentz structure.

    After flavour expansion, `flavour` is empty unless a leg has an index that is neither colour nor flavour.
    The orders of the coupling include those of the flavour tensors.
    """

    coupling: Coupling
    colour: tuple[Tensor, ...]
    lorentz: LorentzStructure
    flavour: tuple[Tensor, ...] = ()

    def __str__(self) -> str:
        lorentz = [] if str(self.lorentz) == "1" else [f"({self.lorentz})"]
        return " * ".join([f"({self.coupling.formula})", *map(str, self.colour + self.flavour), *lorentz])


@frozen(kw_only=True, repr=False)
class Vertex:
    """A Feynman rule, with its factor i: the sum of `terms`.

    The sign is true: this is the coefficient, in iL, of the product of the fields in the order of `legs`.
    So a term whose chains are (row 1, column 4) and (row 3, column 2) includes the sign of that exchange.
    A derivative gives -i p. Spinors come first, as row, column, row, column; then antighosts and ghosts,
    vectors, scalars and spin 2. Chains run from an even leg to an odd one wherever they can.
    """

    legs: tuple[Leg, ...]
    terms: tuple[VertexTerm, ...]

    def __repr__(self) -> str:
        return f"<Vertex {' '.join(leg.symbol for leg in self.legs)}>"

    def __str__(self) -> str:
        return " ".join(leg.symbol for leg in self.legs) + "\n    " + "\n  + ".join(map(str, self.terms))

    def _repr_latex_(self) -> str:
        from frcore.formats.tex import display

        return display.vertices([self])

    @property
    def names(self) -> tuple[str, ...]:
        return tuple(leg.name for leg in self.legs)

    @property
    def expression(self) -> Any:
        """The rule in SymPy, with `ME`, `FV`, `SP`, `Eps` and `DiracChain` as undefined functions."""
        import sympy

        from frcore.algebra.symbolic import lorentz_to_sympy, tensor_to_sympy

        return sympy.Add(
            *(
                sympy.Mul(
                    t.coupling.expression, lorentz_to_sympy(t.lorentz), *map(tensor_to_sympy, t.colour + t.flavour)
                )
                for t in self.terms
            )
        )

    def reordered(self, order: Sequence[int], *, rows: Sequence[int] = ()) -> Vertex:
        """The same rule with leg `order[k]` in place k + 1, and the sign that goes with it.

        A chain that has one of the new places `rows` as its column, and none as its row, is reversed.
        """
        if sorted(order) != list(range(1, len(self.legs) + 1)):
            raise ValueError(f"{list(order)} is no permutation of {len(self.legs)} legs")
        place = {old: new for new, old in enumerate(order, 1)}
        sign = parity([old for old in order if self.legs[old - 1].spin in "FU"])

        def lorentz(structure: LorentzStructure) -> LorentzStructure:
            terms = []
            for factor, product in structure.terms:
                relabelled, product = relabel_product(product, place)
                chains = list(product.chains)
                for k, chain in enumerate(chains):
                    if chain.column in rows and chain.row not in rows:
                        flipped, chains[k] = flip_chain(chain)
                        relabelled *= -flipped  # the two fields also change places within the bilinear
                terms.append((sign * relabelled * factor, product._replace(chains=tuple(sorted(chains)))))
            return LorentzStructure(terms)

        def tensors(factors: tuple[Tensor, ...]) -> tuple[Tensor, ...]:
            def moved(index: Index | int) -> Index | int:
                return index if isinstance(index, int) else index._replace(leg=place.get(index.leg, index.leg))

            return tuple(t._replace(indices=tuple(map(moved, t.indices))) for t in factors)

        return Vertex(
            legs=tuple(self.legs[old - 1] for old in order),
            terms=tuple(
                VertexTerm(
                    coupling=t.coupling,
                    colour=tensors(t.colour),
                    flavour=tensors(t.flavour),
                    lorentz=lorentz(t.lorentz),
                )
                for t in self.terms
            ),
        )
