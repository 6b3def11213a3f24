"""The operators, matrices and functions of a Lagrangian, under their names in FeynRules where Python allows."""

from __future__ import annotations

from frcore.errors import FrcoreError
from frcore.language import names as s
from frcore.modelling.brackets import DUAL, is_index
from frcore.modelling.expressions import Expression, Operand, applied, symbols, value_of
from frcore.modelling.source import caller
from frcore.wolfram import Complex, Symbol

I = Expression(Complex(0, 1))  # noqa: E741
pi = Expression(s.Pi)
Ga, Sig, ProjM, ProjP = symbols("Ga Sig ProjM ProjP")
Eps, ME, IndexDelta, PauliSigma = symbols("Eps ME IndexDelta PauliSigma")


def _lorentz(index: Expression) -> Expression:
    if not is_index(value_of(index)):
        raise FrcoreError(f"{index!r} is no Lorentz index", caller(), "Use a name from indices().")
    return index


def partial(x: Operand, mu: Expression) -> Expression:
    """∂_μ x: `del` in FeynRules."""
    return applied(s.DEL, x, _lorentz(mu))


def DC(x: Operand, mu: Expression) -> Expression:
    """The covariant derivative, D_μ = ∂_μ - i g A^a_μ T^a."""
    return applied(s.DC, x, _lorentz(mu))


def FS(boson: Expression, mu: Expression, nu: Expression, a: Expression | int | None = None) -> Expression:
    """The field strength, F^a_{μν} = ∂_μ A^a_ν - ∂_ν A^a_μ + g f^{abc} A^b_μ A^c_ν."""
    return applied(s.FS, boson, _lorentz(mu), _lorentz(nu), *([] if a is None else [a]))


def dual_FS(boson: Expression, mu: Expression, nu: Expression, a: Expression | int | None = None) -> Expression:
    """ε_{μνρσ} F^{ρσ}/2: `Dual[FS]` in FeynRules."""
    return applied(DUAL, boson, _lorentz(mu), _lorentz(nu), *([] if a is None else [a]))


def HC(x: Operand) -> Expression:
    """The hermitian conjugate."""
    return applied(s.HC, x)


def CC(spinor: Expression) -> Expression:
    """The charge conjugate."""
    return applied(s.CC, spinor)


def conjugate(x: Operand) -> Expression:
    """The complex conjugate, which transposes nothing."""
    return applied(s.Conjugate, x)


class _Function:
    def __init__(self, name: str) -> None:
        self._head = Symbol(name)

    def __call__(self, x: Operand) -> Expression:
        return applied(self._head, x)


sqrt, exp, log, re, im = map(_Function, ("Sqrt", "Exp", "Log", "Re", "Im"))
sin, cos, tan, asin, acos, atan = map(_Function, ("Sin", "Cos", "Tan", "ArcSin", "ArcCos", "ArcTan"))
