"""Simplify and Refine. They keep the value and look for a shorter form, but do not factor."""

from __future__ import annotations

from collections.abc import Callable, Iterator
from fractions import Fraction
from itertools import pairwise

from frcore.wolfram import attributes as A
from frcore.wolfram import symbols as S
from frcore.wolfram.approximate import real_value
from frcore.wolfram.arithmetic import base_and_exponent, negate, plus, power, subtract, times
from frcore.wolfram.builtins.complexes import is_real
from frcore.wolfram.builtins.control import block
from frcore.wolfram.builtins.reduction import Reducer
from frcore.wolfram.builtins.registry import builtin
from frcore.wolfram.evaluator import Evaluator
from frcore.wolfram.expansion import THREADED, Ring, expand, expanded_size
from frcore.wolfram.expr import (
    Expr,
    Symbol,
    Value,
    boolean,
    has_head,
    head_of,
    is_call,
    leaf_count,
    mask_of,
    operands,
    symbols_in,
)
from frcore.wolfram.numbers import HALF, is_number, is_rational

_ASSUMPTIONS = Symbol("$Assumptions")
_ARITHMETIC = (S.Plus, S.Times, S.Power)
_ORDERS = {S.Less: (-1, True), S.LessEqual: (-1, False), S.Greater: (1, True), S.GreaterEqual: (1, False)}
_SQUARES = {S.Sin: (S.Cos, 1), Symbol("Sinh"): (Symbol("Cosh"), -1)}
_TRIGONOMETRIC = [Symbol(name + h) for name in ("Sin", "Cos", "Tan", "Cot", "Sec", "Csc") for h in ("", "h")]
_REAL_DOMAINS = (Symbol("Reals"), Symbol("Integers"), Symbol("Rationals"))
_SMALL = 400  # Up to this many parts, the slower rewritings are tried too.


class _Simplifier:
    def __init__(self, ev: Evaluator, rest: tuple[Value, ...]) -> None:
        self.ev = ev
        self.zeros: list[Value] = []
        self.signs: dict[Value, bool] = {}  # What is not negative, and whether it is positive.
        self.reals: list[Value] = []
        self.done: dict[Value, Value] = {}
        options = {rule.args[0]: rule.args[1] for rule in rest if is_call(rule, S.Rule, 2)}
        self.assume(options.get(Symbol("Assumptions"), ev.evaluate(_ASSUMPTIONS)))
        for fact in rest:
            self.assume(fact)
        self.is_assumed_real = ev.matcher(S.Alternatives(*self.reals)).matches

    def assume(self, fact: Value) -> None:
        if type(fact) is not Expr:
            return
        head, args = fact.head, fact.args
        if head is S.And or head is S.List:
            for arg in args:
                self.assume(arg)
        elif head is S.Equal:
            for a, b in pairwise(args):
                self.zeros += operands(self.ev.call(Symbol("Flatten"), S.List(S.Plus(a, S.Times(-1, b)))), S.List)
        elif is_call(fact, S.Element, 2) and args[1] in _REAL_DOMAINS:
            self.reals += [x for item in operands(args[0], S.List) for x in operands(item, S.Alternatives)]
        elif type(head) is Symbol and head in _ORDERS:
            direction, strict = _ORDERS[head]
            for a, b in pairwise(args[::direction]):
                self.signs[subtract(a, b)] = strict
                self.reals += [side for side in (a, b) if not is_number(side)]
                if (bound := real_value(b)) is not None and bound > 0:
                    self.signs[a] = True
                if (bound := real_value(a)) is not None and bound < 0:
                    self.signs[negate(b)] = True

    def is_real(self, value: Value) -> bool:
        if self.is_assumed_real(value) or is_real(self.ev, value):
            return True
        if is_call(value, S.Power, 2):
            base, exponent = value.args
            return (
                self.is_real(base) if type(exponent) is int else bool(self.sign(base) == 1 and self.is_real(exponent))
            )
        return (has_head(value, S.Plus) or has_head(value, S.Times)) and all(map(self.is_real, value.args))

    def sign(self, value: Value, strict: bool = False) -> int | None:
        """1 if the value is known not to be negative, -1 if not positive. With `strict`, nor is it zero."""
        if (number := real_value(value)) is not None:
            return None if abs(number) < 1e-12 and (strict or not is_number(value)) else 1 if number >= 0 else -1
        for sign, known in ((1, value), (-1, negate(value))):
            if known in self.signs and (self.signs[known] or not strict):
                return sign
        if has_head(value, S.Times):
            signs = [self.sign(factor, strict) for factor in value.args]
            return None if None in signs else -1 if signs.count(-1) % 2 else 1
        if has_head(value, S.Plus):
            found = {self.sign(term) for term in value.args}
            return (
                found.pop() if len(found) == 1 and (not strict or any(self.sign(t, True) for t in value.args)) else None
            )
        if is_call(value, S.Power, 2):
            base, exponent = value.args
            inner = self.sign(base, strict)
            if type(exponent) is int and exponent % 2 == 0:
                return 1 if inner or (not strict and self.is_real(base)) else None
            return inner if type(exponent) is int or (inner == 1 and self.is_real(exponent)) else None
        return 1 if has_head(value, S.Abs) and not strict else None

    def refine(self, value: Value) -> Value:
        """Use what is known of signs and reality on the outermost function."""
        if type(value) is not Expr or not value.args:
            return value
        head, first = value.head, value.args[0]
        if head in (S.Conjugate, S.Re, S.Im) and self.is_real(first):
            return 0 if head is S.Im else first
        if head is S.Abs and (sign := self.sign(first)):
            return times((sign, first))
        if head is Symbol("Sign"):
            return self.sign(first, True) or value
        if is_call(value, S.Power, 2):
            return self.refine_power(first, value.args[1])
        if is_call(value, S.Element, 2) and value.args[1] is Symbol("Reals") and self.is_real(first):
            return S.true
        if type(head) is Symbol and len(value.args) == 2 and (head in _ORDERS or head in (S.Equal, S.Unequal)):
            if any(isinstance(side, str) or has_head(side, S.List) for side in value.args):
                return (
                    self.ev.evaluate(Symbol("Apply")(S.And, Symbol("Thread")(value)))
                    if head is S.Equal and has_head(first, S.List) and has_head(value.args[1], S.List)
                    else value
                )
            difference = self.simplify(subtract(first, value.args[1]))
            decided = self.sign(difference, True) if not is_number(difference) else difference
            if decided is not None:
                return self.ev.call(head, decided, 0)
            if head in _ORDERS and (sign := self.sign(difference)) and (sign == _ORDERS[head][0]) != _ORDERS[head][1]:
                return boolean(not _ORDERS[head][1])
        return value

    def refine_power(self, base: Value, exponent: Value) -> Value:
        if is_call(base, S.Abs, 1) and type(exponent) is int and exponent % 2 == 0 and self.is_real(base.args[0]):
            return power(base.args[0], exponent)
        if type(exponent) is not Fraction or not (has_head(base, S.Times) or has_head(base, S.Power)):
            return power(base, exponent)
        outside: list[Value] = []
        inside: list[Value] = []
        for factor in operands(base, S.Times):
            root, index = base_and_exponent(factor)
            even = type(index) is int and index % 2 == 0
            if is_rational(index) and self.sign(root) == 1 and index != 1:
                outside.append(power(root, times((index, exponent))))
            elif even and self.is_real(root):
                outside.append(power(self.refine(S.Abs(root)), times((index, exponent))))
            else:
                inside.append(factor)
        return times((*outside, power(times(inside), exponent)))

    def inside_out(self, value: Value, inner: Callable[[Value], Value]) -> Value:
        """Refine every part, and apply `inner` to the arguments of whatever is not arithmetic."""
        seen: dict[int, Value] = {}
        relevant = S.Plus.mask | S.Power.mask | S.Conjugate.mask | S.Abs.mask | S.Re.mask | S.Im.mask
        relevant |= S.Times.mask | -bool(self.reals or self.zeros)

        def walk(part: Value) -> Value:
            if type(part) is not Expr or not part.mask & relevant:
                return part
            if id(part) not in seen:
                head = part.head
                if head is S.Plus or head is S.Times or (is_call(part, S.Power, 2) and type(part.args[1]) is int):
                    args = [walk(arg) for arg in part.args]
                elif type(head) is Symbol and head not in THREADED and self.ev.table[head].attributes & A.HOLD_ALL:
                    args = list(part.args)
                else:
                    args = [inner(arg) if mask_of(arg) & relevant else arg for arg in part.args]
                new = part if tuple(args) == part.args else self.ev.evaluate(part.with_args(args))
                refined = self.refine(new)
                seen[id(part)] = new if refined == new else self.ev.evaluate(refined)
            return seen[id(part)]

        return walk(value)

    def refine_all(self, value: Value) -> Value:
        return self.inside_out(value, self.refine_all)

    def simplify(self, value: Value) -> Value:
        if type(value) is not Expr and not (type(value) is Symbol and self.zeros):
            return value
        if value not in self.done:
            self.ev.spend(leaf_count(value) // 8)
            refined = self.inside_out(value, self.simplify)
            self.done[value] = self.shortest(refined) if head_of(refined) not in THREADED else refined
        return self.done[value]

    def shortest(self, value: Value) -> Value:
        candidates = [value]
        starts = [value]
        if leaf_count(value) < _SMALL and not set(symbols_in(value)).isdisjoint(_TRIGONOMETRIC):
            from frcore.wolfram.builtins.rewriting import rewritten

            starts.append(rewritten(self.ev, value, "quotients"))
            if all(abs(n) < 12 for n in _integers(value)):
                starts.append(rewritten(self.ev, value, "angles"))
        for start in dict.fromkeys(starts):
            naive = expanded_size(start)
            if naive <= min(self.ev.limits.terms // 4, max(2000, 20 * leaf_count(start))):
                found = self.reduced(start)
                if leaf_count(value) >= _SMALL and len(operands(found, S.Plus)) < naive and has_head(value, S.Plus):
                    return found
                candidates.append(found)
        best = min(candidates, key=leaf_count)
        if best is value and type(value) is Expr and value.head in _ARITHMETIC and value.mask & S.Plus.mask:
            pieces = [self.simplify(arg) if mask_of(arg) & S.Plus.mask else arg for arg in value.args]
            if tuple(pieces) != value.args:
                return self.ev.evaluate(value.with_args(pieces))
        return best

    def reduced(self, value: Value) -> Value:
        expanded = expand(value)
        ring = Ring(lambda part: expanded_size(part) > 2000 and part is not expanded)
        polynomial = ring.read(expanded)
        if any(has_head(v, S.Plus) and expanded_size(v) > 2000 for v in ring.variables.values()):
            return expanded
        reducer = Reducer(ring, ())
        zeros = [zero for zero in self.zeros if expanded_size(zero) <= 2000]
        for variable in list(ring.variables.values()):
            if type(variable) is Expr and type(variable.head) is Symbol and variable.head in _SQUARES:
                partner, sign = _SQUARES[variable.head]
                zeros.append(plus((power(partner(*variable.args), 2), times((sign, power(variable, 2))), -1)))
            elif is_call(variable, S.Cos, 1):
                zeros.append(plus((power(S.Sin(*variable.args), 2), power(variable, 2), -1)))
            elif is_call(variable, S.Power, 2) and variable.args[1] == HALF and reducer.denominators:
                zeros.append(S.Plus(S.Power(variable, 2), negate(variable.args[0])))
        shorter = Reducer(ring, [ring.read(zero) for zero in dict.fromkeys(zeros)]).shorten(polynomial)
        if shorter == polynomial:
            return expanded
        # Terms that did not change keep the line that they came from.
        places = {
            monomial: term.pos
            for term in operands(expanded, S.Plus)
            if type(term) is Expr
            for monomial in ring.read(term)
        }
        pos = value.pos if type(value) is Expr else None
        return plus([ring.term(m, c, places.get(m) or pos) for m, c in shorter.items()], pos)


def _integers(value: Value) -> Iterator[int]:
    if type(value) is int:
        yield value
    elif type(value) is Expr:
        for arg in value.args:
            yield from _integers(arg)


@builtin("Simplify FullSimplify")
def simplify(ev: Evaluator, value: Value, *rest: Value) -> Value:
    return _Simplifier(ev, rest).simplify(value)


@builtin("Refine")
def refine(ev: Evaluator, value: Value, *rest: Value) -> Value:
    return _Simplifier(ev, rest).refine_all(value)


@builtin("PossibleZeroQ", "Listable")
def possible_zero_q(ev: Evaluator, value: Value) -> Value:
    return boolean(ev.call(S.Equal, simplify(ev, value), 0) is S.true)


@builtin("Assuming", "HoldRest")
def assuming(ev: Evaluator, facts: Value, body: Value) -> Value:
    return block(ev, S.List(S.Set(_ASSUMPTIONS, S.List(ev.evaluate(_ASSUMPTIONS), facts))), body)
