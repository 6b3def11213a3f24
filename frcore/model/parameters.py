"""External, internal and tensor parameters."""

from __future__ import annotations

from collections.abc import Mapping
from typing import Any

from attrs import field, frozen

from frcore.algebra.formula import Formula
from frcore.errors import Location

Orders = tuple[tuple[str, int], ...]
"""Interaction orders, sorted by name, such as `(("QCD", 2), ("QED", 1))`."""


@frozen(kw_only=True)
class ExternalParameter:
    """A real number that the user chooses: entry `code` of the Les Houches block `block`.

    `name` is for calculators and formulas. `symbol` is its spelling in the model file, such as `CKM[1,2]`.
    """

    name: str
    symbol: str
    value: float
    block: str
    code: tuple[int, ...]
    orders: Orders = ()
    description: str = ""
    tex: str = ""
    location: Location | None = field(default=None, eq=False, repr=False)


@frozen(kw_only=True)
class InternalParameter:
    """A parameter that follows from those before it."""

    name: str
    symbol: str
    formula: Formula
    is_complex: bool = False
    orders: Orders = ()
    description: str = ""
    tex: str = ""
    location: Location | None = field(default=None, eq=False, repr=False)

    @property
    def expression(self) -> Any:
        """The formula in SymPy."""
        return self.formula.to_sympy()


@frozen(kw_only=True)
class ParameterBlock:
    """A Les Houches block of external parameters."""

    name: str
    parameters: tuple[ExternalParameter, ...]


@frozen(kw_only=True)
class MassEntry:
    """A mass or a width, with the code of the particle that it belongs to."""

    pdg: int
    name: str
    value: float
    external: bool


@frozen(kw_only=True)
class TensorParameter:
    """A parameter with indices. `components` gives each one in terms of the scalar parameters."""

    name: str
    indices: tuple[str, ...]
    components: Mapping[tuple[int, ...], Formula] = field(hash=False)
    is_complex: bool = True
    unitary: bool = False
    hermitian: bool = False
    orthogonal: bool = False
    orders: Orders = ()
    description: str = ""
    tex: str = ""
    location: Location | None = field(default=None, eq=False, repr=False)
