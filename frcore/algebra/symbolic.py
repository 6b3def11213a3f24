"""The edge to SymPy. Importing SymPy takes half a second, so no export imports this module."""

from __future__ import annotations

from fractions import Fraction
from typing import TYPE_CHECKING, Any

import sympy

from frcore.algebra.formula import Formula

if TYPE_CHECKING:
    from frcore.algebra.structures import Index, LorentzProduct, LorentzStructure, Tensor, Vector

_OPERATIONS = {"add": sympy.Add, "mul": sympy.Mul, "pow": sympy.Pow, "abs": sympy.Abs}


def to_sympy(formula: Formula) -> Any:
    op, args = formula.op, formula.args
    if op == "number":
        value = args[0]
        return sympy.Rational(value.numerator, value.denominator) if isinstance(value, Fraction) else sympy.S(value)
    if op in ("symbol", "unknown"):
        return sympy.Symbol(args[0], real=True) if formula.is_real else sympy.Symbol(args[0])
    if op in ("I", "pi"):
        return getattr(sympy, op)
    operands = [to_sympy(arg) for arg in args]
    if op in ("if_less", "if_equal"):
        a, b, then, otherwise = operands
        return sympy.Piecewise(
            (then, sympy.re(a) < sympy.re(b) if op == "if_less" else sympy.Eq(a, b)), (otherwise, True)
        )
    return (_OPERATIONS.get(op) or getattr(sympy, op))(*operands)


def tensor_to_sympy(tensor: Tensor) -> Any:
    value = sympy.Function(tensor.name)(*map(_index, tensor.indices))
    return sympy.conjugate(value) if tensor.conjugate else value


def lorentz_to_sympy(structure: LorentzStructure) -> Any:
    return sympy.Add(*(sympy.Rational(n.numerator, n.denominator) * _product(p) for n, p in structure.terms))


def _index(index: Index | int) -> Any:
    return sympy.Integer(index) if isinstance(index, int) else sympy.Symbol(str(index))


def _product(product: LorentzProduct) -> Any:
    def applied(name: str, vectors: tuple[Vector, ...]) -> Any:
        return sympy.Function(name)(*(sympy.Symbol(str(vector)) for vector in vectors))

    factors = []
    for a, b in product.dots:
        momenta = (a.kind == "momentum") + (b.kind == "momentum")
        factors.append(applied(("ME", "FV", "SP")[momenta], (b, a) if momenta == 1 else (a, b)))
    factors += [applied("Eps", vectors) for vectors in product.epsilons]
    for chain in product.chains:
        matrices = [applied("SlashedP" if v.kind == "momentum" else "Ga", (v,)) for v in chain.gammas]
        matrices += [sympy.Symbol({"L": "ProjM", "R": "ProjP"}[chain.projector])] if chain.projector else []
        spins = sympy.Symbol(f"s{chain.row}"), sympy.Symbol(f"s{chain.column}")
        factors.append(sympy.Function("DiracChain")(*spins, *matrices))
    return sympy.Mul(*factors)
