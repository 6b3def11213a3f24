"""Indices, gauge groups, particle classes and their members."""

from __future__ import annotations

from collections.abc import Mapping
from fractions import Fraction

from attrs import field, frozen

from frcore.algebra.formula import Formula
from frcore.errors import Location

COLOUR_INDICES = {"Colour": 3, "Colourb": -3, "Sextet": 6, "Gluon": 8}


@frozen(kw_only=True)
class IndexType:
    """An index declared with `IndexRange`. `style` is the letter from `IndexStyle`."""

    name: str
    size: int
    unfold: bool = False
    no_unfold: bool = False
    style: str = ""


@frozen(kw_only=True)
class GaugeGroup:
    """An entry of `M$GaugeGroups`. `representations` pairs each generator with the index that it acts on."""

    name: str
    abelian: bool
    boson: str
    coupling: str
    charge: str | None = None
    structure_constant: str | None = None
    symmetric_tensor: str | None = None
    adjoint_index: str | None = None
    representations: tuple[tuple[str, str], ...] = ()
    location: Location | None = field(default=None, eq=False, repr=False)


@frozen(kw_only=True)
class Particle:
    """A member of a class, with its antiparticle.

    `symbol` is its name in the Lagrangian; `name` and `antiname` are for calculators. `spin` is "S", "F",
    "V", "T" (spin 2) or "U" (ghost), and `colour` is 1, 3, -3, 6 or 8. `mass` and `width` name parameters,
    or are "ZERO". `goldstone_of` and `ghost_of` give the `name` or `antiname` of the vector boson.
    """

    symbol: str
    name: str
    antiname: str
    spin: str
    self_conjugate: bool
    pdg: int
    mass: str = "ZERO"
    width: str = "ZERO"
    colour: int = 1
    quantum_numbers: Mapping[str, Fraction] = field(factory=dict, hash=False)
    full_name: str = ""
    tex_name: str = ""
    tex_antiname: str = ""
    propagator_label: str = ""
    propagator_type: str = "Straight"
    """"ScalarDash", "Sine", "Straight", "GhostDash" or "Curly"."""
    propagator_arrow: str = "None"
    """"None", "Forward" or "Backward"."""
    goldstone_of: str | None = None
    ghost_of: str | None = None
    location: Location | None = field(default=None, eq=False, repr=False)

    @property
    def charge(self) -> Fraction:
        """The electric charge, `Q`."""
        return self.quantum_numbers.get("Q", Fraction(0))


@frozen(kw_only=True, cache_hash=True)
class ParticleClass:
    """An entry of `M$ClassesDescription`, such as `F[3]`: `spin` is its letter and `number` its number.

    `indices` leaves out Lorentz and spin indices. Member k stands for the value k of `flavour_index`.
    `mass` is the symbol of the whole class, such as `Mu`, where it has one. `feynarts_options` holds
    `MixingPartners`, `InsertOnly`, `MatrixTraceFactor` and `GaugeXi` as Wolfram Language text.
    An unphysical class has no `members`; only it can have `spin` "W" (Weyl) or a charge that is a formula.
    """

    name: str
    spin: str
    number: int
    self_conjugate: bool
    indices: tuple[str, ...] = ()
    flavour_index: str | None = None
    members: tuple[Particle, ...] = ()
    unphysical: bool = False
    quantum_numbers: Mapping[str, Formula] = field(factory=dict, hash=False)
    mass: str | None = None
    propagator_label: str = ""
    feynarts_options: Mapping[str, str] = field(factory=dict, hash=False)
    location: Location | None = field(default=None, eq=False, repr=False)

    @property
    def colour(self) -> int:
        return next((COLOUR_INDICES[index] for index in self.indices if index in COLOUR_INDICES), 1)
