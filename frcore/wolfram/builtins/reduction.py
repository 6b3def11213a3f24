"""Shortening polynomials by known relations and by cancelling denominators."""

from __future__ import annotations

from collections.abc import Iterable

from frcore.wolfram import symbols as S
from frcore.wolfram.arithmetic import is_surd, power
from frcore.wolfram.expansion import Monomial, Polynomial, Ring, add_term, monomial_product
from frcore.wolfram.expr import Number, Value, has_head, leaf_count
from frcore.wolfram.numbers import invert, is_inexact, multiply

_Rewrite = tuple[Monomial, Polynomial]
_MOST_TERMS = 2000


def _inverse(monomial: Monomial) -> Monomial:
    return tuple((key, -exponent) for key, exponent in monomial)


def _scaled(polynomial: Polynomial, monomial: Monomial, number: Number = 1) -> Polynomial:
    return {monomial_product(m, monomial): multiply(c, number) for m, c in polynomial.items()}


def _common(polynomial: Polynomial) -> Monomial:
    """The lowest power of each variable."""
    rows = [dict(monomial) for monomial in polynomial]
    keys = sorted({key for row in rows for key in row})
    return tuple((key, low) for key in keys if (low := min(row.get(key, 0) for row in rows)))


def _variables(polynomial: Polynomial) -> set[str]:
    return {key for monomial in polynomial for key, _ in monomial}


def _divides(small: Monomial, large: Monomial) -> bool:
    exponents = dict(large)
    return all(exponents.get(key, 0) >= exponent for key, exponent in small)


def quotient(above: Polynomial, below: Polynomial) -> Polynomial | None:
    """The result of dividing, if that leaves no remainder. Negative powers of variables are allowed."""
    if not below:
        return None
    top, bottom = _common(above), _common(below)
    rest, below = _scaled(above, _inverse(top)), _scaled(below, _inverse(bottom))

    def rank(monomial: Monomial) -> Monomial:
        return monomial[::-1]

    lead = max(below, key=rank)
    result: Polynomial = {}
    while rest:
        first = max(rest, key=rank)
        if not _divides(lead, first) or len(result) > 4 * len(above) + 20:
            return None
        monomial, number = monomial_product(first, _inverse(lead)), multiply(rest[first], invert(below[lead]))
        add_term(result, monomial, number)
        for m, c in _scaled(below, monomial, multiply(-1, number)).items():
            add_term(rest, m, c)
        rest.pop(first, None)
    return _scaled(result, monomial_product(top, _inverse(bottom)))


class Reducer:
    """Finds a short form of a polynomial whose variables may be sums with negative powers."""

    def __init__(self, ring: Ring, relations: Iterable[Polynomial]) -> None:
        self.ring = ring
        self.denominators: dict[str, Polynomial] = {}
        while new := [k for k, v in ring.variables.items() if has_head(v, S.Plus) and k not in self.denominators]:
            self.denominators |= {key: ring.read(ring.variables[key]) for key in new}
        self.choices = [found for relation in relations if (found := self.rewrites(relation))]
        self.active = set(self.denominators).union(*map(_variables, self.denominators.values()))
        for rewrites in self.choices:
            self.active |= _variables(dict([(rewrites[0][0], 1), *rewrites[0][1].items()]))

    def rewrites(self, relation: Polynomial) -> list[_Rewrite]:
        """The ways to read `relation == 0` as a rule for one of its terms that must come to an end."""
        relation = _scaled(relation, _inverse(tuple(pair for pair in _common(relation) if pair[1] < 0)))
        found = []
        for monomial, number in relation.items():
            rest = {m: c for m, c in relation.items() if m != monomial}
            if any(all(dict(m).get(key, 0) < exponent for m in rest) for key, exponent in monomial):
                found.append((monomial, _scaled(rest, (), multiply(-1, invert(number)))))
        return found

    def shorten(self, polynomial: Polynomial) -> Polynomial:
        """Terms are grouped by the variables that no relation mentions, and each group is taken alone."""
        if not self.active:
            return polynomial
        groups: dict[Monomial, Polynomial] = {}
        for monomial, number in polynomial.items():
            outer = tuple([pair for pair in monomial if pair[0] not in self.active])
            groups.setdefault(outer, {})[tuple([pair for pair in monomial if pair[0] in self.active])] = number
        known: dict[tuple[tuple[Monomial, Number], ...], Polynomial] = {}
        result: Polynomial = {}
        for outer, group in groups.items():
            if 0 < len(group) <= _MOST_TERMS and group.keys() != {()}:
                scale = next(iter(group.values()))
                exact = not any(map(is_inexact, group.values()))
                unit = _scaled(group, (), invert(scale)) if exact else group
                key = tuple(unit.items())
                if key not in known:
                    known[key] = self.best(unit)
                group = _scaled(known[key], (), scale if exact else 1)
            result |= _scaled(group, outer)
        return result

    def cost(self, polynomial: Polynomial) -> int:
        variables = self.ring.variables

        def size(variable: Value) -> int:
            return 1 if is_surd(variable) else leaf_count(variable)

        return sum(2 + sum(size(variables[k]) + (e != 1) for k, e in monomial) for monomial in polynomial)

    def best(self, polynomial: Polynomial) -> Polynomial:
        best = polynomial
        for _ in range(2 + len(self.choices)):
            joined = self.over_one_denominator(best)
            if joined is None:
                break
            above, below = joined
            present = _variables(above).union(*[_variables(self.denominators[key]) for key, _ in below])
            candidates = [best, self.cancelled(above, below, None)]
            for rewrites in self.choices:
                for rewrite in rewrites:
                    if all(key in present for key, _ in rewrite[0]):
                        candidates.append(self.cancelled(above, below, rewrite))
            found = min(candidates, key=self.cost)
            if found is best:
                break
            best = found
        return best

    def over_one_denominator(self, polynomial: Polynomial) -> tuple[Polynomial, Monomial] | None:
        below: Monomial = ()
        while lacking := tuple(p for p in _common(polynomial) if p[0] in self.denominators and p[1] < 0):
            below = monomial_product(below, lacking)
            above: Polynomial = {}
            for monomial, number in _scaled(polynomial, _inverse(lacking)).items():
                term = {tuple(p for p in monomial if p[0] not in self.denominators): number}
                for key, exponent in monomial:
                    if key in self.denominators:
                        for _ in range(exponent):
                            term = self.ring.product(term, self.denominators[key])
                            if len(term) + len(above) > _MOST_TERMS:
                                return None
                for m, c in term.items():
                    add_term(above, m, c)
            polynomial = above
        return polynomial, below

    def cancelled(self, above: Polynomial, below: Monomial, rewrite: _Rewrite | None) -> Polynomial:
        above = self.reduced(above, rewrite)
        left = []
        for key, exponent in below:
            divisor = self.reduced(self.denominators[key], rewrite)
            while exponent and above and (found := quotient(above, divisor)) is not None:
                above, exponent = found, exponent + 1
            if exponent and len(above) > 1 and (found := quotient(divisor, above)):
                # The numerator is a factor of the denominator.
                scale = invert(found[max(found, key=lambda monomial: monomial[::-1])])
                found = _scaled(found, (), scale)
                above, exponent = _scaled(self.ring.read(power(self.ring.write(found), -1)), (), scale), exponent + 1
                self.denominators |= {
                    k: found
                    for k in _variables(above)
                    if has_head(self.ring.variables[k], S.Plus) and k not in self.denominators
                }
            if exponent:
                left.append((key, exponent))
        return _scaled(above, tuple(left))

    def reduced(self, polynomial: Polynomial, rewrite: _Rewrite | None) -> Polynomial:
        if rewrite is None or not polynomial:
            return polynomial
        common = _common(polynomial)
        shifts = dict.fromkeys((common, tuple(pair for pair in common if pair[1] < 0)))
        return min((self.rewritten(polynomial, rewrite, shift) for shift in shifts), key=self.cost)

    def rewritten(self, polynomial: Polynomial, rewrite: _Rewrite, common: Monomial) -> Polynomial:
        """Apply a rule wherever it fits, with a common factor set aside."""
        lead, replacement = rewrite
        pending = _scaled(polynomial, _inverse(common))
        done: Polynomial = {}
        while pending:
            current, pending = pending, {}
            self.ring.spend(len(current))
            for monomial, number in current.items():
                if _divides(lead, monomial):
                    for m, c in _scaled(replacement, monomial_product(monomial, _inverse(lead)), number).items():
                        add_term(pending, m, c)
                else:
                    add_term(done, monomial, number)
            if len(pending) > _MOST_TERMS:
                return polynomial
        return _scaled(done, common)
