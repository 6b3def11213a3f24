"""The few operations that SymPy does for us. Nothing imports SymPy until one is called."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from typing import Any

from frcore.wolfram import symbols as S
from frcore.wolfram.approximate import approximate
from frcore.wolfram.arithmetic import base_and_exponent, divide, looks_negative, plus, power, times
from frcore.wolfram.builtins.registry import builtin
from frcore.wolfram.builtins.support import elements, symbol
from frcore.wolfram.evaluator import Evaluator
from frcore.wolfram.expansion import THREADED, expanded_size
from frcore.wolfram.expr import Complex, Expr, Symbol, Value, contains, has_head, is_call, leaf_count, list_of, operands
from frcore.wolfram.numbers import IMAGINARY_UNIT, is_rational, is_real_number, ratio
from frcore.wolfram.order import sort_key
from frcore.wolfram.signals import Complaint, Unsupported

_MOST_LEAVES, _HIGHEST_POWER = 5000, 200


class Bridge:
    """Converts to and from SymPy. Whatever is not arithmetic crosses as an opaque variable."""

    def __init__(self, *values: Value) -> None:
        if sum(map(leaf_count, values)) > _MOST_LEAVES:
            raise Unsupported(f"on an expression of more than {_MOST_LEAVES} parts")
        for value in values:
            if expanded_size(value) > 20 * _MOST_LEAVES:
                raise Unsupported("on an expression that expands to so many terms")
        import sympy

        self.sympy: Any = sympy
        self.variables: dict[Value, Any] = {}

    def send(self, value: Value) -> Any:
        sympy = self.sympy
        if type(value) is Complex:
            return self.send(value.re) + sympy.I * self.send(value.im)
        if is_real_number(value):
            return sympy.sympify(value)
        if has_head(value, S.Plus) or has_head(value, S.Times):
            return (sympy.Add if value.head is S.Plus else sympy.Mul)(*map(self.send, value.args))
        if is_call(value, S.Power, 2) and is_rational(exponent := value.args[1]):
            if max(abs(exponent.numerator), exponent.denominator) > _HIGHEST_POWER:
                raise Unsupported(f"with a power above {_HIGHEST_POWER}")
            return self.send(value.args[0]) ** self.send(exponent)
        return self.variables.setdefault(value, sympy.Symbol(f"v{len(self.variables):04d}"))

    def receive(self, value: Any) -> Value:
        if value.is_Rational:
            return ratio(int(value.p), int(value.q))
        if value.is_Float:
            return float(value)
        if value is self.sympy.I:
            return IMAGINARY_UNIT
        if value.is_Symbol:
            return list(self.variables)[int(value.name[1:])]
        args = [self.receive(arg) for arg in value.args]
        if value.is_Add or value.is_Mul:
            return plus(args) if value.is_Add else times(args)
        if value.is_Pow:
            return power(args[0], args[1])
        raise Unsupported("where the result has no simple form")


def is_zero(value: Value) -> bool:
    """Whether an exact numerical quantity vanishes, judged to 50 digits."""
    bridge = Bridge(value)
    sympy = bridge.sympy

    def exact(part: Value) -> Any:
        if type(part) is Symbol:
            return sympy.pi / 180 if part.name == "Degree" else getattr(sympy, "pi" if part is S.Pi else part.name)
        if type(part) is not Expr:
            return bridge.send(part)
        name = symbol(part.head).name
        name = {"Plus": "Add", "Times": "Mul", "Power": "Pow", "Abs": "Abs"}.get(name, name.lower().replace("arc", "a"))
        return getattr(sympy, name)(*map(exact, part.args))

    return bool(
        abs(exact(value).evalf(70, maxn=200)) < 1e-50 * max(abs(approximate(t) or 0) for t in operands(value, S.Plus))
    )


def _threaded(value: Value, operation: Callable[[Bridge, Any], Value]) -> Value:
    if type(value) is not Expr:
        return value
    if value.head in THREADED:
        return value.with_args(_threaded(arg, operation) for arg in value.args)
    bridge = Bridge(value)
    return operation(bridge, bridge.send(value))


@builtin("Factor")
def factor(ev: Evaluator, value: Value) -> Value:
    return _threaded(value, lambda bridge, sent: bridge.receive(bridge.sympy.factor(sent)))


@builtin("Together")
def together(ev: Evaluator, value: Value) -> Value:
    def operation(bridge: Bridge, sent: Any) -> Value:
        above, below = bridge.sympy.fraction(bridge.sympy.cancel(sent))
        return divide(bridge.receive(above), bridge.receive(bridge.sympy.factor(below)))

    return _threaded(value, operation)


@builtin("Cancel", "Listable")
def cancel(ev: Evaluator, value: Value) -> Value:
    return plus(together(ev, term) if has_denominator(term) else term for term in operands(value, S.Plus))


def has_denominator(term: Value) -> bool:
    return any(looks_negative(base_and_exponent(part)[1]) for part in operands(term, S.Times))


@builtin("Eigenvalues")
def eigenvalues(ev: Evaluator, matrix: Value) -> Value | None:
    if not has_head(matrix, S.List):
        return None
    rows = [elements(row) for row in matrix.args]
    if any(len(row) != len(rows) for row in rows):
        raise Complaint("the matrix is not square")
    if len(rows) > 8:
        raise Unsupported("of a matrix with more than 8 rows")
    bridge = Bridge(matrix)
    found = bridge.sympy.Matrix([list(map(bridge.send, row)) for row in rows]).eigenvals(multiple=True)
    values = sorted(map(bridge.receive, found), key=sort_key)
    if all(approximate(value) is not None for value in values):
        values.sort(key=lambda value: -abs(approximate(value) or 0))
    return list_of(values)


def solve_polynomials(equations: Sequence[Value], unknowns: Sequence[Value]) -> Value:
    bridge = Bridge(*equations)
    sent, variables = list(map(bridge.send, equations)), list(map(bridge.send, unknowns))
    if any(contains(v, u) for v in bridge.variables if v not in unknowns for u in unknowns):
        raise Unsupported("when an unknown is inside a function")
    degree = 1
    for equation in sent:
        degree *= bridge.sympy.Poly(bridge.sympy.numer(bridge.sympy.together(equation)), *variables).total_degree()
    if degree > 4:
        raise Unsupported("for equations of degree above 4")
    solutions = [
        list_of(S.Rule(u, bridge.receive(found[v])) for u, v in zip(unknowns, variables, strict=True) if v in found)
        for found in bridge.sympy.solve(sent, variables, dict=True)
    ]
    return list_of(sorted(solutions, key=sort_key))
