"""Expressions that Python's operators build. They mean nothing until a session evaluates them."""

from __future__ import annotations

import cmath
import numbers
from collections.abc import Mapping
from fractions import Fraction
from typing import TYPE_CHECKING, TypeAlias

from frcore.errors import FrcoreError
from frcore.language import names as s
from frcore.modelling.brackets import INDEX_MARK, PRODUCT, is_index
from frcore.modelling.lowering import evaluate
from frcore.modelling.source import caller, named
from frcore.wolfram import Complex, Expr, Symbol, Value, input_form
from frcore.wolfram.expr import operands

if TYPE_CHECKING:
    from frcore.language.interpreter import Interpreter

Operand: TypeAlias = "Expression | int | Fraction | float | complex"
_LARGEST_DENOMINATOR = 1000


class Expression:
    """A field, a parameter, an index, or anything made of them with `+ - * / **` and `[indices]`.

    A product keeps its order, and contracts the indices that are left out between neighbours.
    """

    __slots__ = ("_tex", "_value")
    __iter__ = None  # or Python would iterate by indexing, without end
    __array_ufunc__ = None  # so that a NumPy number leaves the operation to this class

    def __init__(self, value: Value, tex: Mapping[str, str] | None = None) -> None:
        self._value = value
        self._tex = tex or {}

    @property
    def bar(self) -> Expression:
        """The Dirac adjoint of a spinor, and the conjugate of any other field."""
        return applied(Symbol("anti"), self)

    def __getitem__(self, indices: Expression | int | tuple[Expression | int, ...]) -> Expression:
        given = indices if isinstance(indices, tuple) else (indices,)
        for index in given:
            if not (is_index(index._value) if isinstance(index, Expression) else isinstance(index, numbers.Integral)):
                raise FrcoreError(f"{index!r} is no index", caller(), "Use an integer, or a name from indices().")
        return Expression(Expr(self._value, tuple(map(value_of, given)), caller()), self._tex)

    def __add__(self, other: Operand) -> Expression:
        return _sum(self, other)

    def __radd__(self, other: Operand) -> Expression:
        return _sum(other, self)

    def __sub__(self, other: Operand) -> Expression:
        return _sum(self, -expression(other))

    def __rsub__(self, other: Operand) -> Expression:
        return _sum(other, -self)

    def __mul__(self, other: Operand) -> Expression:
        return _product(self, other)

    def __rmul__(self, other: Operand) -> Expression:
        return _product(other, self)

    def __truediv__(self, other: Operand) -> Expression:
        return _product(self, expression(other) ** -1)

    def __rtruediv__(self, other: Operand) -> Expression:
        return _product(other, self**-1)

    def __pow__(self, exponent: Operand) -> Expression:
        if self._value == 0 and isinstance(exponent, int | float | Fraction) and exponent < 0:
            raise FrcoreError("division by zero", caller())
        return applied(s.Power, self, exponent)

    def __rpow__(self, base: Operand) -> Expression:
        return applied(s.Power, base, self)

    def __neg__(self) -> Expression:
        return Expression(Expr(PRODUCT, (-1, *operands(self._value, PRODUCT)), caller()), self._tex)

    def __pos__(self) -> Expression:
        return self

    def __abs__(self) -> Expression:
        return applied(Symbol("Abs"), self)

    def __repr__(self) -> str:
        return input_form(self._value).replace(PRODUCT.name, "Product").replace(INDEX_MARK, "")

    def _repr_latex_(self) -> str:
        from frcore.formats.tex import display

        return display.lagrangian(self._value, names=self._tex)

    def _evaluate(self, interpreter: Interpreter) -> Value:
        return evaluate(interpreter, self._value)


def symbols(names: str) -> tuple[Expression, ...]:
    """What is declared elsewhere, by name: `Phi, vev, LSM = symbols("Phi vev LSM")`."""
    return tuple(Expression(named(name)) for name in names.replace(",", " ").split())


def indices(names: str) -> tuple[Expression, ...]:
    """Names for indices: `mu, nu, a = indices("mu nu a")`. Each takes its type from the slot that it fills."""
    return tuple(Expression(Symbol(named(name).name + INDEX_MARK)) for name in names.replace(",", " ").split())


def value_of(operand: Operand) -> Value:
    """A float that is a simple fraction is that fraction, since Python makes a float of 1/3."""
    if isinstance(operand, Expression):
        return operand._value
    if isinstance(operand, bool) or not isinstance(operand, numbers.Complex):
        hint = "Use the functions of frcore.modelling, and symbols() for names."
        raise FrcoreError(f"{operand!r} is no number, and no expression of frcore", caller(), hint)
    if isinstance(operand, numbers.Rational):
        return _exact(Fraction(int(operand.numerator), int(operand.denominator)))
    number = complex(operand)
    if not cmath.isfinite(number):
        raise FrcoreError(f"{operand} is no finite number", caller())
    return Complex(_real(number.real), _real(number.imag)) if number.imag else _real(number.real)


def _real(number: float) -> int | Fraction | float:
    fraction = Fraction(number).limit_denominator(_LARGEST_DENOMINATOR)
    return _exact(fraction) if float(fraction) == number and abs(number) < 1e9 else number


def _exact(fraction: Fraction) -> int | Fraction:
    return fraction.numerator if fraction.denominator == 1 else fraction


def expression(operand: Operand) -> Expression:
    return operand if isinstance(operand, Expression) else Expression(value_of(operand))


def applied(head: Value, *args: Operand) -> Expression:
    return _joined(head, tuple(map(value_of, args)), args)


def _joined(head: Value, values: tuple[Value, ...], parts: tuple[Operand, ...]) -> Expression:
    tex = {name: its for part in parts if isinstance(part, Expression) for name, its in part._tex.items()}
    return Expression(Expr(head, values, caller()), tex)


def _sum(left: Operand, right: Operand) -> Expression:
    if isinstance(left, int) and left == 0:  # the start of sum()
        return expression(right)
    return _joined(s.Plus, (*operands(value_of(left), s.Plus), *operands(value_of(right), s.Plus)), (left, right))


def _product(left: Operand, right: Operand) -> Expression:
    # Python cannot tell (a*b)*c from a*b*c, but a product on the right was written in brackets, and stays in them.
    return _joined(PRODUCT, (*operands(value_of(left), PRODUCT), value_of(right)), (left, right))
