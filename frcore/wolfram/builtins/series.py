"""Power series, with integer exponents."""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from typing import NamedTuple

from frcore.wolfram import symbols as S
from frcore.wolfram.approximate import FUNCTIONS
from frcore.wolfram.arithmetic import divide, plus, power, subtract, times
from frcore.wolfram.builtins.registry import builtin
from frcore.wolfram.builtins.support import ENDLESS, elements, integer
from frcore.wolfram.evaluator import Evaluator
from frcore.wolfram.expansion import THREADED
from frcore.wolfram.expr import INFINITE, Expr, Symbol, Value, contains, has_head, is_call, list_of, mask_of, same
from frcore.wolfram.limits import check_length
from frcore.wolfram.numbers import is_number, ratio
from frcore.wolfram.printer import brief
from frcore.wolfram.signals import Complaint, Unsupported
from frcore.wolfram.substitution import substitute

_T = Symbol("<t>")
_EXACT = ENDLESS


class _Series(NamedTuple):
    """Coefficients by exponent. Those from `order` on are unknown."""

    terms: dict[int, Value]
    order: int = _EXACT

    @property
    def lowest(self) -> int:
        return min(self.terms, default=self.order)


class _NeedMore(Exception):
    """Every known term cancelled, so the leading one lies beyond the cutoff."""


class _Expander:
    """Expands about zero, dropping exponents from `cutoff` on and tracking the order that survives."""

    def __init__(self, ev: Evaluator, variable: Value, cutoff: int) -> None:
        self.ev = ev
        self.variable = variable
        self.cutoff = cutoff

    def gathered(self, groups: dict[int, list[Value]], order: int) -> _Series:
        if any(n >= self.cutoff for n in groups):
            order = min(order, self.cutoff)
        sums = {n: terms[0] if len(terms) == 1 else plus(terms) for n, terms in groups.items() if n < order}
        return _Series({n: total for n, total in sums.items() if total != 0}, order if order < _EXACT // 2 else _EXACT)

    def sum(self, parts: list[_Series]) -> _Series:
        groups: dict[int, list[Value]] = {}
        for part in parts:
            for n, term in part.terms.items():
                groups.setdefault(n, []).append(term)
        return self.gathered(groups, min(part.order for part in parts))

    def product(self, a: _Series, b: _Series) -> _Series:
        self.ev.spend(len(a.terms) * len(b.terms))
        groups: dict[int, list[Value]] = {}
        for n, x in a.terms.items():
            for m, y in b.terms.items():
                groups.setdefault(n + m, []).append(times((x, y)) if n + m < self.cutoff else 0)
        return self.gathered(groups, min(a.order + b.lowest, b.order + a.lowest))

    def read(self, value: Value) -> _Series:
        if same(value, self.variable):
            return _Series({1: 1})
        if type(value) is not Expr or not contains(value, self.variable):
            return _Series({0: value} if value != 0 else {})
        head, args = value.head, value.args
        if head is S.Plus:
            return self.sum([self.read(arg) for arg in args])
        moving = [n for n, arg in enumerate(args) if contains(arg, self.variable)]
        if head is S.Times:
            result = self.read(args[moving[0]])
            for n in moving[1:]:
                result = self.product(result, self.read(args[n]))
            fixed = [arg for n, arg in enumerate(args) if n not in moving]
            return _Series({n: times((term, *fixed), value.pos) for n, term in result.terms.items()}, result.order)
        if is_call(value, S.SeriesData, 6) and args[0] == self.variable and args[1] == 0 and args[5] == 1:
            return _Series(
                {n: c for n, c in enumerate(elements(args[2]), integer(args[3])) if c != 0}, integer(args[4])
            )
        if is_call(value, S.Power, 2):
            if moving == [0]:
                return self.power(self.read(args[0]), args[1])
            return self.compose(S.Power(S.E, _T), self.read(self.ev.evaluate(S.Times(args[1], S.Log(args[0])))))
        if head in FUNCTIONS and len(args) == 1:
            if (quotient := _QUOTIENTS.get(head)) is not None:
                return self.read(substitute(quotient, {_T: args[0]}))
            return self.compose(Expr(head, (_T,)), self.read(args[0]))
        return self.compose(self.ev.rules(S.Rule(self.variable, _T)).replace_all(value), _Series({1: 1}))

    def power(self, base: _Series, exponent: Value) -> _Series:
        if type(exponent) is int and 0 < exponent <= 4:
            result = base
            for _ in range(exponent - 1):
                result = self.product(result, base)
            return result
        lowest = next((n for n in sorted(base.terms) if not self.vanishes(base.terms[n])), None)
        if lowest is None:
            if type(exponent) is int and exponent > 0:
                return _Series({}, base.order * exponent if base.order < _EXACT else _EXACT)
            raise _NeedMore
        shift = times((lowest, exponent))
        if type(shift) is not int:
            raise Unsupported("where it needs fractional powers")
        lead = base.terms[lowest]
        small = _Series({n - lowest: divide(c, lead) for n, c in base.terms.items() if n > lowest}, base.order - lowest)
        result = _Series({0: 1})
        if small.terms or small.order < _EXACT // 2:
            result = self.compose(S.Power(S.Plus(1, _T), exponent), small)
        scale = power(lead, exponent)
        order = result.order + shift if result.order < _EXACT else _EXACT
        return _Series({n + shift: times((scale, c)) for n, c in result.terms.items()}, order)

    def vanishes(self, value: Value) -> bool:
        return bool(mask_of(value) & S.Plus.mask) and self.ev.call(Symbol("Simplify"), value) == 0

    def compose(self, formula: Value, inner: _Series) -> _Series:
        """Taylor's series of a formula in t, with t replaced by another series."""
        if inner.order <= 0:
            raise _NeedMore
        if any(n < 0 and not self.vanishes(c) for n, c in inner.terms.items()):
            raise Unsupported("at a singular point")
        centre = inner.terms.get(0, 0)
        small = _Series({n: c for n, c in inner.terms.items() if n > 0}, inner.order)
        parts, running = [_Series({}, max(self.cutoff, 1))], _Series({0: 1})
        for k in range(max(self.cutoff, 1)):
            if k:
                formula = self.ev.evaluate(S.Times(ratio(1, k), Symbol("D")(formula, _T)))
                running = self.product(running, small)
            found = self.ev.call(Symbol("Quiet"), substitute(formula, {_T: centre}))
            if mask_of(found) & INFINITE:
                raise Unsupported("at a singular point")
            parts.append(self.product(running, _Series({0: found} if found != 0 else {})))
        return self.sum(parts)


_QUOTIENTS: dict[Value, Value] = {
    Symbol(name): S.Times(Symbol(above)(_T) if above else 1, S.Power(Symbol(below)(_T), -1))
    for name, above, below in (
        ("Tan", "Sin", "Cos"),
        ("Cot", "Cos", "Sin"),
        ("Sec", "", "Cos"),
        ("Csc", "", "Sin"),
        ("Coth", "Cosh", "Sinh"),
        ("Csch", "", "Sinh"),
    )
}


def _expansion(ev: Evaluator, value: Value, variable: Value, order: int) -> _Series:
    """The terms below `order`, or as many as series inside the value allow."""
    check_length(order * order, "a series")
    cutoff = max(order, 1)
    best = None
    for _ in range(8):
        try:
            found = _Expander(ev, variable, cutoff).read(value)
        except _NeedMore:
            cutoff = 2 * cutoff + 1
            continue
        if found.order >= order or (best and found.order == best.order and contains(value, S.SeriesData)):
            return _Series({n: c for n, c in found.terms.items() if n < order}, min(order, found.order))
        best, cutoff = found, cutoff + order - found.order
    raise Unsupported("where the leading term cannot be found")


def _about(ev: Evaluator, value: Value, spec: Value) -> _Series:
    if not is_call(spec, S.List, 3):
        raise Unsupported("unless the expansion is given as {x, x0, n}")
    variable, centre, degree = spec.args
    if is_number(variable):
        raise Complaint(f"{brief(variable)} is not a variable")
    if type(degree) is not int:
        raise Unsupported("to an order that is not an integer")
    if centre != 0:
        if mask_of(centre) & INFINITE and centre is not S.Infinity:
            raise Unsupported("about this point")
        shifted = power(variable, -1) if centre is S.Infinity else plus((variable, centre))
        value = ev.rules(S.Rule(variable, shifted)).replace_all(value)
    return _expansion(ev, value, variable, degree + 1)


@builtin("Series")
def series(ev: Evaluator, value: Value, spec: Value, *more: Value) -> Value:
    if type(value) is Expr and value.head in THREADED:
        return value.with_args(series(ev, item, spec, *more) for item in value.args)
    if is_call(spec, S.List, 3) and not contains(value, spec.args[0]):
        return series(ev, value, *more) if more else value
    found = _about(ev, value, spec)
    check_length(found.order - found.lowest)
    terms = [found.terms.get(n, 0) for n in range(found.lowest, max(found.terms, default=-ENDLESS) + 1)]
    terms = [series(ev, term, *more) for term in terms] if more else terms
    return S.SeriesData(*elements(spec)[:2], list_of(terms), found.lowest, found.order, 1)


@builtin("SeriesCoefficient")
def series_coefficient(ev: Evaluator, value: Value, spec: Value, *more: Value) -> Value:
    if has_head(value, S.List):
        return list_of(series_coefficient(ev, item, spec, *more) for item in value.args)
    if is_call(value, S.SeriesData, 6) and type(spec) is int:
        terms = dict(enumerate(elements(value.args[2]), integer(value.args[3])))
        found = terms.get(spec, 0) if spec < integer(value.args[4]) else S.Indeterminate
    else:
        found = _about(ev, value, spec).terms.get(integer(elements(spec)[2]), 0)
    return series_coefficient(ev, found, *more) if more else found


@builtin("O")
def big_o(ev: Evaluator, variable: Value) -> Value | None:
    return S.SeriesData(variable, 0, S.List(), 1, 1, 1) if type(variable) is Symbol else None


@builtin("SeriesData")
def series_data(ev: Evaluator, x: Value, centre: Value, terms: Value, low: Value, high: Value, step: Value) -> None:
    if is_number(x):
        raise Complaint("a number was put in place of the variable of a series; apply Normal first")


def _polynomial(ev: Evaluator, terms: Iterable[tuple[int, Value]], x: Value, centre: Value, step: Value = 1) -> Value:
    base = power(x, -1) if centre is S.Infinity else subtract(x, centre)
    return plus(
        [times((normal(ev, c), power(base, divide(n, step))), c.pos if type(c) is Expr else None) for n, c in terms]
    )


def _inner_series(value: Value) -> Iterator[Expr]:
    if is_call(value, S.SeriesData, 6):
        yield value
    elif type(value) is Expr and (value.head in (S.Plus, S.Times, S.Power) or value.head in FUNCTIONS):
        for arg in value.args:
            yield from _inner_series(arg)


@builtin("Normal")
def normal(ev: Evaluator, value: Value) -> Value:
    if has_head(value, S.Association):
        return list_of(value.args)
    if type(value) is not Expr or not contains(value, S.SeriesData):
        return value
    if is_call(value, S.SeriesData, 6):
        x, centre, terms, low, _, step = value.args
        return _polynomial(ev, enumerate(elements(terms), integer(low)), x, centre, step)
    inside = list(_inner_series(value))
    if not inside:
        return value.with_args(normal(ev, arg) for arg in value.args)
    # Arithmetic on series waits until here, where it is cut at the order that they allow.
    x = inside[0].args[0]
    if any(found.args[:2] != (x, 0) for found in inside):
        raise Unsupported("on a combination of series, unless they are in one variable about 0")
    order = 1 + max(integer(found.args[4]) for found in inside)
    while (result := _expansion(ev, value, x, order)).order == order:
        order = 2 * abs(order) + 2
    return _polynomial(ev, result.terms.items(), x, 0)
