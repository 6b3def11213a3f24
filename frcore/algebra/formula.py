"""Scalar formulas in a model's parameters: a light tree that becomes SymPy on demand."""

from __future__ import annotations

import cmath
from collections.abc import Callable, Iterable, Mapping
from fractions import Fraction
from typing import Any, ClassVar

Number = int | Fraction | float

FUNCTIONS: dict[str, Callable[[complex], complex]] = {
    **{name: getattr(cmath, name) for name in ("sin", "cos", "tan", "asin", "acos", "atan", "exp", "log")},
    **{name: getattr(cmath, name) for name in ("sinh", "cosh", "tanh", "asinh", "acosh", "atanh")},
    "abs": abs,
    "re": lambda z: z.real,
    "im": lambda z: z.imag,
    "conjugate": lambda z: z.conjugate(),
}
CONDITIONALS = ("if_less", "if_equal")


class Formula:
    """An immutable expression tree. Equal formulas are the same object.

    | `op` | `args` |
    |---|---|
    | `number` | the value: an int, a Fraction or a float |
    | `symbol` | the parameter's name, and whether it is real |
    | `I`, `pi` | none |
    | `add`, `mul` | the terms, the factors (a numerical factor comes first) |
    | `pow` | base and exponent |
    | `sin cos tan asin acos atan`, their hyperbolic forms, `exp log abs re im conjugate` | the argument |
    | `if_less`, `if_equal` | a, b, the value if a < b (a = b), the value otherwise |
    """

    __slots__ = ("_text", "args", "is_real", "op")
    _interned: ClassVar[dict[tuple[Any, ...], Formula]] = {}

    op: str
    args: tuple[Any, ...]
    is_real: bool
    """As in FeynRules, a function of real parameters counts as real."""
    _text: str

    def __new__(cls, op: str, *args: Any) -> Formula:
        key = (op, args, type(args[0])) if op == "number" else (op, args)
        self = cls._interned.get(key)
        if self is None:
            self = cls._interned[key] = object.__new__(cls)
            self.op, self.args, self._text = op, args, ""
            self.is_real = _is_real(op, args)
        return self

    def __reduce__(self) -> tuple[Any, ...]:
        return Formula, (self.op, *self.args)

    def __str__(self) -> str:
        if not self._text:
            from frcore.algebra.printer import Printer

            self._text = Printer()(self)
        return self._text

    def __repr__(self) -> str:
        return f"<Formula {self}>"

    @property
    def operands(self) -> tuple[Formula, ...]:
        return () if self.op in ("number", "symbol", "unknown") else self.args

    def nodes(self) -> list[Formula]:
        """Every distinct part of the formula, itself included."""
        found: dict[Formula, None] = {}
        stack = [self]
        while stack:
            node = stack.pop()
            if node not in found:
                found[node] = None
                stack.extend(reversed(node.operands))
        return list(found)

    @property
    def names(self) -> list[str]:
        """The parameters in the formula."""
        return [node.args[0] for node in self.nodes() if node.op == "symbol"]

    def evaluate(self, values: Mapping[str, complex]) -> complex:
        op, args = self.op, self.args
        if op == "symbol":
            return values[args[0]]
        if op == "number":
            return float(args[0])
        if op == "mul":
            product: complex = 1
            for factor in args:
                product *= factor.evaluate(values)
            return product
        if op == "add":
            total: complex = sum(term.evaluate(values) for term in args)
            return total
        if op == "pow":
            base, exponent = _tidy(args[0].evaluate(values)), _tidy(args[1].evaluate(values))
            return _tidy(cmath.sqrt(base) if exponent == 0.5 else base**exponent)
        if op in CONDITIONALS:
            a, b = args[0].evaluate(values), args[1].evaluate(values)
            branch: Formula = args[2 if (a.real < b.real if op == "if_less" else a == b) else 3]
            return branch.evaluate(values)
        if op in FUNCTIONS:
            return _tidy(FUNCTIONS[op](_tidy(args[0].evaluate(values))))
        return {"I": 1j, "pi": cmath.pi}[op]

    def substitute(self, formulas: Mapping[str, Formula]) -> Formula:
        """The formula with the named parameters replaced."""
        if self.op == "symbol":
            return formulas.get(self.args[0], self)
        if not self.operands:
            return self
        args = tuple(arg.substitute(formulas) for arg in self.args)
        return self if args == self.args else call(self.op, *args)

    def conjugate(self) -> Formula:
        if self.is_real:
            return self
        if self.op == "I":
            return -self
        if self.op == "conjugate":
            inner: Formula = self.args[0]
            return inner
        if self.op in ("symbol", "unknown"):
            return Formula("conjugate", self)
        if self.op == "exp" and self.args[0].conjugate() is -self.args[0]:
            return self**-1  # so that a phase cancels its conjugate
        if self.op == "pow" and self.args[0].op == "number" and self.args[0].args[0] < 0:
            # A negative base lies on the cut: (-a)^x is a^x e^{iπx}.
            exponent: Formula = self.args[1].conjugate()
            return (-self.args[0]) ** exponent * number(-1) ** -exponent  # type: ignore[no-any-return]
        if self.op in CONDITIONALS:
            return call(self.op, *self.args[:2], *(arg.conjugate() for arg in self.args[2:]))
        return call(self.op, *(arg.conjugate() for arg in self.args))

    def to_sympy(self) -> Any:
        from frcore.algebra.symbolic import to_sympy

        return to_sympy(self)

    def __add__(self, other: Formula | Number) -> Formula:
        return add((self, _formula(other)))

    def __sub__(self, other: Formula | Number) -> Formula:
        return add((self, -_formula(other)))

    def __mul__(self, other: Formula | Number) -> Formula:
        return multiply((self, _formula(other)))

    def __truediv__(self, other: Formula | Number) -> Formula:
        return multiply((self, _formula(other) ** -1))

    def __pow__(self, other: Formula | Number) -> Formula:
        return power(self, _formula(other))

    def __neg__(self) -> Formula:
        return self * -1

    __radd__ = __add__
    __rmul__ = __mul__


def _is_real(op: str, args: tuple[Any, ...]) -> bool:
    if op == "symbol":
        return bool(args[1])
    if op in ("I", "unknown"):
        return False
    if op in ("number", "abs", "re", "im"):
        return True
    if op == "pow" and args[0].op == "number" and args[0].args[0] < 0:
        return False
    return all(arg.is_real for arg in args)


def _tidy(z: complex) -> complex:
    # A stray -0j would put a square root or a logarithm on the wrong side of its cut.
    return z.real if z.imag == 0 else z


def _formula(value: Formula | Number) -> Formula:
    return value if isinstance(value, Formula) else number(value)


def number(value: Number) -> Formula:
    if value == 0 or (isinstance(value, Fraction) and value.denominator == 1):
        value = int(value)
    return Formula("number", value)


def symbol(name: str, *, real: bool = True) -> Formula:
    return Formula("symbol", name, real)


ZERO, ONE = number(0), number(1)
IMAGINARY_UNIT, PI = Formula("I"), Formula("pi")


def add(terms: Iterable[Formula]) -> Formula:
    constant: Number = 0
    rest: list[Formula] = []
    for term in terms:
        for part in term.args if term.op == "add" else (term,):
            if part.op == "number":
                constant += part.args[0]
            else:
                rest.append(part)
    if constant or not rest:
        rest.insert(0, number(constant))
    return rest[0] if len(rest) == 1 else Formula("add", *rest)


def multiply(factors: Iterable[Formula]) -> Formula:
    constant: Number = 1
    imaginary = 0
    rest: list[Formula] = []
    for factor in factors:
        for part in factor.args if factor.op == "mul" else (factor,):
            if part.op == "number":
                constant *= part.args[0]
            elif part is IMAGINARY_UNIT:
                imaginary += 1
            else:
                rest.append(part)
    if not constant:
        return ZERO
    if imaginary & 1:
        rest.insert(0, IMAGINARY_UNIT)
    if imaginary & 2:
        constant = -constant
    if constant != 1 or not rest:
        rest.insert(0, number(constant))
    return rest[0] if len(rest) == 1 else Formula("mul", *rest)


def power(base: Formula, exponent: Formula) -> Formula:
    if exponent is ZERO or base is ONE:
        return ONE
    if exponent is ONE:
        return base
    if exponent.op == "number":
        n = exponent.args[0]
        if base is ZERO and n > 0:
            return ZERO
        if isinstance(n, int) and base.op == "number" and base is not ZERO and abs(n) < 64:
            value = base.args[0]
            return number(value**n if isinstance(value, float) else Fraction(value) ** n)
    return Formula("pow", base, exponent)


_AT_ZERO = {
    **dict.fromkeys(("sin", "tan", "asin", "atan", "sinh", "tanh", "asinh", "atanh", "abs"), ZERO),
    **dict.fromkeys(("cos", "cosh", "exp"), ONE),
}


def call(op: str, *args: Formula) -> Formula:
    """Apply an operation or function by name, with the obvious simplifications."""
    if op == "add":
        return add(args)
    if op == "mul":
        return multiply(args)
    if op == "pow":
        return power(*args)
    if op == "conjugate":
        return args[0].conjugate()
    if op in ("re", "im") and args[0].is_real:
        return args[0] if op == "re" else ZERO
    if args[0] is ZERO and op in _AT_ZERO:
        return _AT_ZERO[op]
    return Formula(op, *args)
