"""Values of the parameters at which checks are made."""

from __future__ import annotations

import random
from collections.abc import Mapping
from math import prod, sqrt

from frcore.algebra.formula import CONDITIONALS, Formula
from frcore.model.model import Model
from frcore.model.parameters import TensorParameter

TOLERANCE = 1e-10
"""A sum has cancelled if it is this small beside the size of its parts."""


class Point:
    """All parameters for given external ones. A matrix that is declared unitary or hermitian is made exactly so."""

    def __init__(self, model: Model, external: Mapping[str, float]) -> None:
        self.model = model
        self.values: dict[str, complex] = {"ZERO": 0.0, **external}
        self.repaired: dict[str, float] = {}
        """How far each such matrix had to move."""
        self._fixed: dict[str, complex] = {}
        self._evaluate()
        for tensor in model.tensors.values():
            if tensor.unitary or tensor.orthogonal or tensor.hermitian:
                self._repair(tensor)
        self._numbers: dict[Formula, tuple[complex, float]] = {}
        self._sizes: dict[str, float] = {}
        for parameter in model.internal:
            self._sizes[parameter.name] = self(parameter.formula)[1]

    def __call__(self, formula: Formula) -> tuple[complex, float]:
        """The value, and the size that it would have if nothing in it cancelled."""
        found = self._numbers.get(formula)
        if found is None:
            found = self._numbers[formula] = self._number(formula)
        return found

    def _number(self, formula: Formula) -> tuple[complex, float]:
        op, args = formula.op, formula.args
        if op in ("add", "mul"):
            values, sizes = zip(*map(self, args), strict=True)
            return (sum(values), sum(sizes)) if op == "add" else (prod(values), prod(sizes))
        value, size = formula.evaluate(self.values), 0.0
        if op == "symbol":
            size = self._sizes.get(args[0], 0.0)
        elif op == "pow" and args[1].op == "number" and args[1].args[0] > 0:
            size = self(args[0])[1] ** float(args[1].args[0])
        elif op in ("re", "im", "abs", "conjugate"):
            size = self(args[0])[1]
        elif args and op not in ("number", "pow", "exp", *CONDITIONALS):
            size = min(1.0, self(args[0])[1])
        return value, max(size, abs(value))

    def _evaluate(self) -> None:
        self.values |= self._fixed
        for parameter in self.model.internal:
            if parameter.name not in self._fixed:
                self.values[parameter.name] = parameter.formula.evaluate(self.values)

    def _repair(self, tensor: TensorParameter) -> None:
        span = range(1, self.model.indices[tensor.indices[0]].size + 1)
        old = [[tensor.components[i, j].evaluate(self.values) for j in span] for i in span]
        if tensor.hermitian:
            new = [[(old[i - 1][j - 1] + old[j - 1][i - 1].conjugate()) / 2 for j in span] for i in span]
        else:
            new = _orthonormal(old)
        change = max(abs(a - b) for rows in zip(old, new, strict=True) for a, b in zip(*rows, strict=True))
        if change > 1e-14:
            self.repaired[tensor.name] = change
            for (i, j), formula in tensor.components.items():
                if formula.op == "symbol":
                    self._fixed[formula.args[0]] = new[i - 1][j - 1]
            self._evaluate()

    @property
    def complex_reals(self) -> set[str]:
        """The real parameters that have left the real axis."""
        values = self.values
        return {
            p.name
            for p in self.model.internal
            if not p.is_complex and abs(values[p.name].imag) > 1e-12 * abs(values[p.name])
        }


def _orthonormal(rows: list[list[complex]]) -> list[list[complex]]:
    basis: list[list[complex]] = []
    for row in rows:
        for other in basis:
            overlap = sum(a.conjugate() * b for a, b in zip(other, row, strict=True))
            row = [b - overlap * a for a, b in zip(other, row, strict=True)]
        norm = sqrt(sum(abs(a) ** 2 for a in row))
        if norm < 1e-6:
            return rows
        basis.append([a / norm for a in row])
    return basis


def present_point(model: Model) -> Point:
    _ = model.values  # names the line of a parameter that has no value
    return Point(model, {p.name: p.value for p in model.external})


def generic_point(present: Point) -> Point:
    """Random values, none of them zero, close enough to the present ones that real parameters stay real."""
    model, allowed = present.model, present.complex_reals
    shifts = {}
    for parameter in model.external:
        generator = random.Random(parameter.name)
        shifts[parameter.name] = generator.uniform(0.3, 1) * generator.choice((1, -1))
    for attempt in range(16):
        spread = 0.2 * (-0.4) ** attempt
        # A parameter that starts at zero may stand under a root, so every second attempt keeps those positive.
        external = {
            p.name: p.value * (1 + spread * shifts[p.name])
            if abs(p.value) > 1e-30
            else (abs if attempt % 2 else float)(spread * shifts[p.name])
            for p in model.external
        }
        try:
            point = Point(model, external)
        except (ArithmeticError, ValueError):
            continue
        if point.complex_reals <= allowed:
            return point
    return present
