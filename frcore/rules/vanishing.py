"""Recognise couplings that vanish for all values of the external parameters, such as sw² + cw² - 1."""

from __future__ import annotations

import random
from collections.abc import Iterator

from frcore.algebra.formula import CONDITIONALS, ZERO, Formula
from frcore.algebra.poly import Monomial, Poly
from frcore.model.model import Model
from frcore.model.parameters import InternalParameter

_POINTS = 16
_ROUNDING = 1e-13
_ROUNDING_AT_DEFAULTS = 1e-6


class _Point(dict[str, complex]):
    """Random values of order one, whatever the defaults, so that no hierarchy passes for a cancellation."""

    def __init__(self, model: Model, seed: int) -> None:
        self._model, self._seed = model, seed
        self._monomials: dict[Monomial, complex] = {}
        self._formulas: dict[Formula, complex] = {}

    def __missing__(self, name: str) -> complex:
        parameter = self._model.parameters[name]
        self[name] = self.of(parameter.formula) if isinstance(parameter, InternalParameter) else self._draw(name)
        return self[name]

    def _draw(self, name: str) -> float:
        generator = random.Random(f"{self._seed} {name}")
        return generator.uniform(0.3, 1.3) * generator.choice((1, -1))

    def of(self, formula: Formula) -> complex:
        value = self._formulas.get(formula)
        if value is None:
            # A branch that no sample reaches must not look like an identity.
            branches = any(node.op in CONDITIONALS or node.op == "abs" for node in formula.nodes())
            value = self._formulas[formula] = self._draw(str(formula)) if branches else formula.evaluate(self)
        return value

    def of_monomial(self, m: Monomial) -> complex:
        value = self._monomials.get(m)
        if value is None:
            value = 1.0
            for atom, exponent in m.powers:
                base = self.of(atom)
                value *= base**exponent if isinstance(exponent, int) else complex(base) ** float(exponent)
            self._monomials[m] = value
        return value

    def of_terms(self, poly: Poly) -> list[complex]:
        return [self.of_monomial(m) * c.numerator / c.denominator for m, c in poly.items()]


class ZeroTest:
    def __init__(self, model: Model) -> None:
        self._points = [_Point(model, seed) for seed in range(_POINTS)]
        self._defaults = _Point(model, _POINTS)
        self._defaults.update({p.name: p.value for p in model.external})
        self._zeros: dict[str, Formula] = {}
        for parameter in model.internal:
            if parameter.formula is ZERO or (self._zeros and parameter.formula.substitute(self._zeros) is ZERO):
                self._zeros[parameter.name] = ZERO
        self._monomials: dict[Monomial, bool] = {}

    def always_zero(self, m: Monomial) -> bool:
        """Whether a factor is a parameter whose formula is zero."""
        if not self._zeros:
            return False
        if m not in self._monomials:
            self._monomials[m] = any(n > 0 and atom.substitute(self._zeros) is ZERO for atom, n in m.powers)
        return self._monomials[m]

    def cancels(self, poly: Poly) -> bool:
        """Whether the terms cancel at every sample. In doubt, they do not."""
        if len(poly) <= 1:
            return not poly
        try:
            return all(self._cancellations(poly)) and not self._survives_at_defaults(poly)
        except (ArithmeticError, ValueError, RecursionError):
            return False

    def _survives_at_defaults(self, poly: Poly) -> bool:
        """No sample passes a threshold such as that of |m - 100| + m - 100, but the model's own values may."""
        try:
            values = self._defaults.of_terms(poly)
        except (ArithmeticError, ValueError):
            return False
        return abs(sum(values)) > _ROUNDING_AT_DEFAULTS * sum(map(abs, values))

    def _cancellations(self, poly: Poly) -> Iterator[bool]:
        for point in self._points:
            values = point.of_terms(poly)
            yield abs(sum(values)) < _ROUNDING * sum(map(abs, values))
