"""Couplings as exact sums, in which the powers of the strong coupling and of i stay apart."""

from __future__ import annotations

import math
from collections.abc import Iterator
from fractions import Fraction

from fr_calchep.real import Splitter
from frcore import ONE, ZERO, Formula, InternalParameter, Model, multiply, number, symbol

Coefficient = dict[tuple[int, bool, Formula], Fraction]
"""From a power of GG, whether there is a factor i, and a real formula, to their rational factor."""

UNIT: Coefficient = {(0, False, ONE): Fraction(1)}


def accumulate(total: Coefficient, part: Coefficient, factor: Fraction | int = 1, turns: int = 0) -> Coefficient:
    """Add factor × i^turns × part to `total`."""
    for (power, imaginary, atom), value in part.items():
        phase = (imaginary + turns) % 4
        key = power, bool(phase & 1), atom
        new = total.get(key, 0) + (-value if phase & 2 else value) * factor
        if new:
            total[key] = new
        else:
            total.pop(key, None)
    return total


def strong_coupling(model: Model) -> str | None:
    """The parameter of the gauge group whose boson is a massless colour octet."""
    for group in model.gauge_groups:
        if not group.abelian and group.adjoint_index == "Gluon":
            name = model.ParamRules.get(group.coupling, group.coupling)
            if name in model.parameters and model.values[name].real > 0:
                return name
    return None


class Couplings:
    """Turns the core's formulas into coefficients. A term of order αs^(n/2) gets GG^n, so that it runs."""

    def __init__(self, model: Model, split: Splitter) -> None:
        self.strong = strong_coupling(model)
        self._split = split
        self._done: dict[Formula, Coefficient] = {}
        self._degrees: dict[str, Fraction | None] = {}
        if self.strong:
            self._find_degrees(model, self.strong)

    def __call__(self, formula: Formula) -> Coefficient:
        if formula not in self._done:
            total: Coefficient = {}
            for term in _terms(formula):
                power, rest = self._without_strong(term)
                for imaginary, part in zip((False, True), self._split(rest), strict=True):
                    if part is not ZERO:
                        factor, atom = _rational_factor(part)
                        accumulate(total, {(power, imaginary, atom): factor})
            self._done[formula] = total
        return self._done[formula]

    def frozen(self, coefficient: Coefficient, keep: int) -> Coefficient:
        """With only GG^keep running, and the model's fixed coupling in place of the rest."""
        total: Coefficient = {}
        for (power, imaginary, atom), value in coefficient.items():
            if power != keep:
                assert self.strong
                atom = atom * self._split.parts[self.strong][0] ** (power - keep)
            accumulate(total, {(keep, imaginary, atom): value})
        return total

    def _without_strong(self, term: Formula) -> tuple[int, Formula]:
        factors, power = [], 0
        left = Fraction(0)  # the power of the fixed coupling that remains
        for factor in term.args if term.op == "mul" else (term,):
            degree = self._degree(factor)
            if degree and degree.denominator == 1:
                power += int(degree)
                base = factor.args[0] if factor.op == "pow" else factor
                if base.op == "symbol" and base.args[0] == self.strong:
                    continue
                left -= degree
            factors.append(factor)
        if left and self.strong:
            factors.append(symbol(self.strong) ** left)
        return power, multiply(factors)

    def _find_degrees(self, model: Model, strong: str) -> None:
        self._degrees[strong] = Fraction(1)
        coupling = model.parameters[strong]
        for name in coupling.formula.names if isinstance(coupling, InternalParameter) else ():
            if math.isclose(4 * math.pi * model.values[name].real, model.values[strong].real ** 2):
                self._degrees[name] = Fraction(2)
        masses = {particle.mass for particle in model.particles}
        for parameter in model.internal:
            if parameter.name not in masses and parameter.name not in self._degrees:
                self._degrees[parameter.name] = self._degree(parameter.formula)

    def _degree(self, formula: Formula) -> Fraction | None:
        """The power of the strong coupling to which the formula is proportional, if there is one."""
        if formula.op == "symbol":
            return self._degrees.get(formula.args[0], _CONSTANT)
        found = [self._degree(operand) for operand in formula.operands]
        degrees = [degree for degree in found if degree is not None]
        if len(degrees) < len(found):
            return None
        if not any(degrees):
            return _CONSTANT
        if formula.op == "mul":
            return sum(degrees, _CONSTANT)
        if formula.op == "pow" and formula.args[1].op == "number":
            return degrees[0] * Fraction(formula.args[1].args[0])
        if formula.op in ("add", "conjugate", "re", "im", "abs") and len(set(degrees)) == 1:
            return degrees[0]
        return None


_CONSTANT = Fraction(0)


def _terms(formula: Formula) -> Iterator[Formula]:
    sums = [factor for factor in formula.args if factor.op == "add"] if formula.op == "mul" else []
    if formula.op == "add":
        for term in formula.args:
            yield from _terms(term)
    elif len(sums) == 1:
        rest = multiply(factor for factor in formula.args if factor.op != "add")
        yield from (rest * term for term in _terms(sums[0]))
    else:
        yield formula


def _rational_factor(formula: Formula) -> tuple[Fraction, Formula]:
    """The other factors are sorted, so that equal products are recognised."""
    factors = formula.args if formula.op == "mul" else (formula,)
    value = factors[0].args[0] if factors[0].op == "number" else 1
    rest = sorted((factor for factor in factors if factor.op != "number"), key=str)
    if isinstance(value, float) and not ((64 * value).is_integer() and abs(value) < 1000):
        return Fraction(1 if value > 0 else -1), multiply([number(abs(value)), *rest])
    return Fraction(value), multiply(rest)
