"""Derivatives."""

from __future__ import annotations

from functools import cache

from frcore.wolfram import attributes as A
from frcore.wolfram import symbols as S
from frcore.wolfram.arithmetic import negate, plus
from frcore.wolfram.builtins.registry import builtin, subvalue
from frcore.wolfram.builtins.support import compound, elements, integer
from frcore.wolfram.evaluator import Evaluator
from frcore.wolfram.expr import (
    PATTERN,
    Expr,
    Symbol,
    Value,
    contains,
    has_head,
    head_of,
    is_call,
    list_of,
    mask_of,
    root_symbol,
    same,
)
from frcore.wolfram.numbers import is_number
from frcore.wolfram.parser import parse
from frcore.wolfram.printer import brief
from frcore.wolfram.rules import is_rule
from frcore.wolfram.signals import Complaint, Unsupported
from frcore.wolfram.substitution import substitute

_X = Symbol("x")
_FORMULAS = """
{Sin -> Cos[x], Cos -> -Sin[x], Tan -> Sec[x]^2, Cot -> -Csc[x]^2, Sec -> Sec[x] Tan[x], Csc -> -Csc[x] Cot[x],
 Sinh -> Cosh[x], Cosh -> Sinh[x], Tanh -> Sech[x]^2, Coth -> -Csch[x]^2, Sech -> -Sech[x] Tanh[x],
 Csch -> -Csch[x] Coth[x], Log -> 1/x, ArcSin -> 1/Sqrt[1 - x^2], ArcCos -> -1/Sqrt[1 - x^2], ArcTan -> 1/(1 + x^2),
 ArcCot -> -1/(1 + x^2), ArcSec -> 1/(x^2 Sqrt[1 - 1/x^2]), ArcCsc -> -1/(x^2 Sqrt[1 - 1/x^2]),
 ArcSinh -> 1/Sqrt[1 + x^2], ArcCosh -> 1/(Sqrt[x - 1] Sqrt[x + 1]), ArcTanh -> 1/(1 - x^2), ArcCoth -> 1/(1 - x^2)}
"""
_PRODUCTS = (S.Times, S.Dot, Symbol("NonCommutativeMultiply"), Symbol("Cross"))


@cache
def _formulas() -> dict[Value, Value]:
    def bare(value: Value) -> Value:
        return Expr(value.head, tuple(map(bare, value.args))) if type(value) is Expr else value

    return {compound(rule).args[0]: bare(compound(rule).args[1]) for rule in elements(parse(_FORMULAS)[0])}


def derivative(ev: Evaluator, value: Value, variable: Value) -> Value:
    """Not yet evaluated."""
    if same(value, variable):
        return 1
    if type(value) is not Expr:
        return 0
    head, args = value.head, value.args
    if head is S.Plus or head is S.List or head is S.Equal:
        return value.with_args(derivative(ev, arg, variable) for arg in args)
    if not contains(value, variable):
        return 0
    ev.spend(len(args))
    if head is Symbol("If") and args:
        return value.with_args((args[0], *[ev.evaluate(derivative(ev, ev.evaluate(a), variable)) for a in args[1:]]))
    if (
        head is S.SeriesData
        or contains(head, variable)
        or ev.table[root_symbol(head) or S.Null].attributes & A.HOLD_ALL
    ):
        raise Unsupported(f"of {brief(head)}")
    terms = []
    for n, arg in enumerate(args):
        if contains(arg, variable):
            inner = derivative(ev, arg, variable)
            if head in _PRODUCTS:
                terms.append(value.with_args((*args[:n], inner, *args[n + 1 :])))
            else:
                terms.append(Expr(S.Times, (_partial(value, n), inner), value.pos))
    return Expr(S.Plus, tuple(terms), value.pos)


def _partial(call: Expr, n: int) -> Value:
    head, args = call.head, call.args
    if is_call(call, S.Power, 2):
        return S.Times(call, S.Log(args[0])) if n else S.Times(args[1], S.Power(args[0], S.Plus(args[1], -1)))
    if len(args) == 1 and head in _formulas():
        return substitute(_formulas()[head], {_X: args[0]})
    if is_call(call, Symbol("ArcTan"), 2):
        return S.Times(args[0] if n else negate(args[1]), S.Power(S.Plus(S.Power(args[0], 2), S.Power(args[1], 2)), -1))
    orders: list[Value] = [0] * len(args)
    if type(head) is Expr and is_call(head.head, S.Derivative, len(args)) and len(head.args) == 1:
        orders, head = list(head.head.args), head.args[0]
    orders[n] = plus((orders[n], 1))
    return Expr(Expr(S.Derivative(*orders), (head,)), args)


@builtin("D")
def differentiate(ev: Evaluator, value: Value, *specs: Value) -> Value | None:
    if any(mask_of(arg) & PATTERN for arg in (value, *specs)):
        return None
    for spec in specs:
        variable, count = (*spec.args, 1)[:2] if has_head(spec, S.List) else (spec, 1)
        if is_rule(spec):
            raise Unsupported("with options")
        if is_number(variable) or head_of(variable) in (S.Plus, S.Times, S.Power):
            raise Complaint(f"{brief(variable)} is not a variable")
        if type(count) is not int:
            raise Unsupported("to a symbolic order")
        for _ in range(integer(count, 0)):
            ev.loop_pass()
            value = ev.evaluate(_gradient(ev, value, variable))
    return value


def _gradient(ev: Evaluator, value: Value, variables: Value) -> Value:
    if not has_head(variables, S.List):
        return derivative(ev, value, variables)
    if has_head(value, S.List):
        return list_of(_gradient(ev, item, variables) for item in value.args)
    return list_of(_gradient(ev, value, variable) for variable in variables.args)


@subvalue("Derivative")
def derivative_of(ev: Evaluator, expr: Expr) -> Value | None:
    """Derivative[n][f][x], for an f whose formula is known."""
    operator = expr.head
    if (
        type(operator) is not Expr
        or len(operator.args) != 1
        or not is_call(operator.head, S.Derivative, len(expr.args))
    ):
        return None
    variables = [Symbol(f"<argument {n}>") for n in range(len(expr.args))]
    call = Expr(operator.args[0], tuple(variables))
    formula = ev.evaluate(call)
    if formula == call and call.head not in _formulas():
        return None
    found = differentiate(ev, formula, *map(S.List, variables, operator.head.args))
    return None if found is None else substitute(found, dict(zip(variables, expr.args, strict=True)))
