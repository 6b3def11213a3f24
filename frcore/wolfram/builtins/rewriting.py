"""Rewriting of trigonometric, complex and power expressions, as rules in the language itself."""

from __future__ import annotations

from collections.abc import Callable
from functools import cache

from frcore.wolfram import symbols as S
from frcore.wolfram.approximate import FUNCTIONS, real_value
from frcore.wolfram.arithmetic import negate, plus, power, subtract, times
from frcore.wolfram.builtins.registry import builtin
from frcore.wolfram.builtins.support import symbol
from frcore.wolfram.evaluator import Evaluator
from frcore.wolfram.expansion import THREADED, expand
from frcore.wolfram.expr import Expr, Symbol, Value, is_call, leaf_count, operands, same
from frcore.wolfram.numbers import HALF, IMAGINARY_UNIT, is_number, parts
from frcore.wolfram.parser import parse
from frcore.wolfram.rules import is_rule
from frcore.wolfram.signals import Unsupported

_QUOTIENTS = """
Tan[x_] :> Sin[x]/Cos[x], Cot[x_] :> Cos[x]/Sin[x], Sec[x_] :> 1/Cos[x], Csc[x_] :> 1/Sin[x],
Tanh[x_] :> Sinh[x]/Cosh[x], Coth[x_] :> Cosh[x]/Sinh[x], Sech[x_] :> 1/Cosh[x], Csch[x_] :> 1/Sinh[x]
"""
_RULES = {
    "quotients": _QUOTIENTS,
    "angles": _QUOTIENTS
    + """,
    Sin[s_Plus] :> Sin[First[s]] Cos[Rest[s]] + Cos[First[s]] Sin[Rest[s]],
    Cos[s_Plus] :> Cos[First[s]] Cos[Rest[s]] - Sin[First[s]] Sin[Rest[s]],
    Sinh[s_Plus] :> Sinh[First[s]] Cosh[Rest[s]] + Cosh[First[s]] Sinh[Rest[s]],
    Cosh[s_Plus] :> Cosh[First[s]] Cosh[Rest[s]] + Sinh[First[s]] Sinh[Rest[s]],
    Sin[n_Integer x_] :> Sum[(-1)^((k - 1)/2) Binomial[n, k] Sin[x]^k Cos[x]^(n - k), {k, 1, n, 2}],
    Cos[n_Integer x_] :> Sum[(-1)^(k/2) Binomial[n, k] Sin[x]^k Cos[x]^(n - k), {k, 0, n, 2}],
    Sinh[n_Integer x_] :> Sum[Binomial[n, k] Sinh[x]^k Cosh[x]^(n - k), {k, 1, n, 2}],
    Cosh[n_Integer x_] :> Sum[Binomial[n, k] Sinh[x]^k Cosh[x]^(n - k), {k, 0, n, 2}]
    """,
    "products": """
    Sin[x_]^n_Integer /; n > 1 :> Sin[x]^(n - 2) (1 - Cos[2 x])/2,
    Cos[x_]^n_Integer /; n > 1 :> Cos[x]^(n - 2) (1 + Cos[2 x])/2,
    Sin[x_] Sin[y_] :> (Cos[x - y] - Cos[x + y])/2, Cos[x_] Cos[y_] :> (Cos[x - y] + Cos[x + y])/2,
    Sin[x_] Cos[y_] :> (Sin[x - y] + Sin[x + y])/2
    """,
    "exponentials": _QUOTIENTS
    + """,
    Sin[x_] :> (E^(I x) - E^(-I x))/(2 I), Cos[x_] :> (E^(I x) + E^(-I x))/2,
    Sinh[x_] :> (E^x - E^-x)/2, Cosh[x_] :> (E^x + E^-x)/2
    """,
    "circular": """
    E^(Complex[0, a_] x_.) :> Cos[a x] + I Sin[a x], E^s_Plus :> Times @@ (ExpToTrig[E^#] & /@ List @@ s),
    E^x_ :> Cosh[x] + Sinh[x]
    """,
    "powers": """
    (p_Times)^n_ :> (#^n & /@ p), (x_^m_)^n_ :> x^(m n), Log[p_Times] :> Plus @@ (Log /@ List @@ p),
    Log[x_^n_] :> n Log[x]
    """,
}


@cache
def _parsed(name: str) -> Value:
    def bare(value: Value) -> Value:
        if type(value) is Symbol and value.name.islower():
            return Symbol(f"<{value.name}>")  # Out of reach of the program's own definitions.
        return Expr(bare(value.head), tuple(map(bare, value.args))) if type(value) is Expr else value

    return bare(parse(f"{{{_RULES[name]}}}")[0])


def rewritten(ev: Evaluator, value: Value, name: str) -> Value:
    return ev.rules(ev.evaluate(_parsed(name))).replace_repeated(value)


builtin("TrigExpand")(lambda ev, value: expand(rewritten(ev, value, "angles")))
builtin("TrigToExp")(lambda ev, value: expand(rewritten(ev, value, "exponentials")))
builtin("ExpToTrig")(lambda ev, value: expand(rewritten(ev, value, "circular")))
builtin("PowerExpand")(lambda ev, value: rewritten(ev, value, "powers"))


@builtin("TrigReduce")
def trig_reduce(ev: Evaluator, value: Value) -> Value:
    while not same(new := expand(rewritten(ev, expand(value), "products")), value):
        ev.loop_pass()
        value = new
    return value


@builtin("ComplexExpand")
def complex_expand(ev: Evaluator, value: Value, variables: Value | None = None) -> Value:
    if type(value) is Expr and value.head in THREADED:
        return value.with_args(complex_expand(ev, arg, variables) for arg in value.args)
    if variables is not None and is_rule(variables):
        raise Unsupported("with options")
    matcher = ev.matcher(S.Alternatives(*(() if variables is None else operands(variables, S.List))))
    re, im = _Splitter(ev, matcher.matches).split(value)
    return S.Plus(re, S.Times(IMAGINARY_UNIT, im))


class _Splitter:
    """Real and imaginary parts, taking every variable as real unless it is declared complex."""

    def __init__(self, ev: Evaluator, is_complex: Callable[[Value], bool]) -> None:
        self.ev = ev
        self.is_complex = is_complex

    def pair(self, re: Value, im: Value) -> tuple[Value, Value]:
        return expand(self.ev.evaluate(re)), expand(self.ev.evaluate(im))

    def product(self, a: tuple[Value, Value], b: tuple[Value, Value]) -> tuple[Value, Value]:
        self.ev.spend(sum(map(leaf_count, a + b)))
        re = subtract(times((a[0], b[0])), times((a[1], b[1])))
        return self.pair(re, plus((times((a[0], b[1])), times((a[1], b[0])))))

    def split(self, value: Value) -> tuple[Value, Value]:
        if is_number(value):
            return parts(value)
        if self.is_complex(value):
            return S.Re(value), S.Im(value)
        if type(value) is not Expr:
            return value, 0
        head = value.head
        if head is S.Plus:
            pairs = [self.split(arg) for arg in value.args]
            return plus(re for re, _ in pairs), plus(im for _, im in pairs)
        if head is S.Times:
            result: tuple[Value, Value] = (1, 0)
            for arg in value.args:
                result = self.product(result, self.split(arg))
            return result
        if is_call(value, S.Power, 2):
            return self.power(value)
        if head in FUNCTIONS and len(value.args) == 1:
            return self.function(value, symbol(head).name, *self.split(value.args[0]))
        if any(self.split(arg)[1] != 0 for arg in value.args):
            return S.Re(value), S.Im(value)
        return value, 0

    def power(self, value: Expr) -> tuple[Value, Value]:
        base, exponent = value.args
        x, y = self.split(base)
        square = plus((power(x, 2), power(y, 2)))
        if type(exponent) is int:
            if y == 0:
                return power(x, exponent), 0
            result: tuple[Value, Value] = (1, 0)
            for _ in range(abs(exponent)):
                result = self.product(result, (x, y if exponent > 0 else negate(y)))
            return self.product(result, (power(square, min(exponent, 0)), 0))
        a, b = self.split(exponent)
        positive = y == 0 and (real_value(x) or 0) > 0
        modulus, angle = (x, 0) if positive else (power(square, HALF), S.Arg(base))
        size = S.Times(S.Power(modulus, a), S.Power(S.E, S.Times(-1, b, angle)))
        phase = S.Plus(S.Times(a, angle), S.Times(b, S.Log(modulus)))
        return self.pair(S.Times(size, S.Cos(phase)), S.Times(size, S.Sin(phase)))

    def function(self, value: Expr, name: str, x: Value, y: Value) -> tuple[Value, Value]:
        square = plus((power(x, 2), power(y, 2)))
        cosh, sinh = Symbol("Cosh"), Symbol("Sinh")
        known: dict[str, tuple[Value, Value]] = {
            "Re": (x, 0),
            "Im": (y, 0),
            "Conjugate": (x, negate(y)),
            "Abs": (power(square, HALF), 0),
            "Arg": (value, 0),
            "Log": (S.Times(HALF, S.Log(square)), S.Arg(value.args[0])),
            "Sin": (S.Times(S.Sin(x), cosh(y)), S.Times(S.Cos(x), sinh(y))),
            "Cos": (S.Times(S.Cos(x), cosh(y)), S.Times(-1, S.Sin(x), sinh(y))),
            "Sinh": (S.Times(sinh(x), S.Cos(y)), S.Times(cosh(x), S.Sin(y))),
            "Cosh": (S.Times(cosh(x), S.Cos(y)), S.Times(sinh(x), S.Sin(y))),
        }
        if real_value(value) is not None:
            return value, 0
        if name in known:
            return self.pair(*known[name])
        if y == 0 and (not name.startswith("Arc") or name in ("ArcTan", "ArcCot", "ArcSinh")):
            return value.with_args((x,)), 0
        return S.Re(value), S.Im(value)
