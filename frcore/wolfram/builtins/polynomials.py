"""Coefficients, degrees and collecting of terms."""

from __future__ import annotations

from collections.abc import Iterator, Sequence

from frcore.wolfram import symbols as S
from frcore.wolfram.approximate import approximate
from frcore.wolfram.arithmetic import base_and_exponent, divide, looks_negative, negate, plus, power, times
from frcore.wolfram.builtins.registry import builtin
from frcore.wolfram.builtins.series import normal
from frcore.wolfram.builtins.support import elements, integer
from frcore.wolfram.evaluator import Evaluator
from frcore.wolfram.expansion import THREADED, expand
from frcore.wolfram.expr import (
    PATTERN,
    Expr,
    Symbol,
    Value,
    boolean,
    contains,
    has_head,
    is_call,
    leaf_count,
    list_of,
    mask_of,
    operands,
)
from frcore.wolfram.numbers import content, is_inexact, is_number, is_rational
from frcore.wolfram.order import sort_key
from frcore.wolfram.printer import brief
from frcore.wolfram.signals import Complaint, Unsupported


def _terms(ev: Evaluator, value: Value, variables: Sequence[Value]) -> tuple[Value, ...]:
    """The terms of a value, expanded only as far as the variables require."""
    expanded = expand(
        normal(ev, value), lambda part: part in variables or not any(contains(part, v) for v in variables)
    )
    return () if expanded == 0 else operands(expanded, S.Plus)


def _separated(term: Value, variables: Sequence[Value]) -> tuple[tuple[Value, ...], Value]:
    """The exponent of each variable in a term, and what is left."""
    exponents: list[Value] = [0] * len(variables)
    rest = []
    for factor in operands(term, S.Times):
        base, exponent = (factor, 1) if factor in variables else base_and_exponent(factor)
        if base in variables:
            exponents[variables.index(base)] = exponent
        else:
            rest.append(factor)
    return tuple(exponents), times(rest, term.pos if type(term) is Expr else None)


def by_powers(ev: Evaluator, value: Value, variables: Sequence[Value]) -> dict[tuple[Value, ...], Value]:
    groups: dict[tuple[Value, ...], list[Value]] = {}
    for term in _terms(ev, value, variables):
        exponents, rest = _separated(term, variables)
        groups.setdefault(exponents, []).append(rest)
    return {exponents: plus(terms) for exponents, terms in groups.items()}


def _form(form: Value) -> tuple[list[Value], list[Value]]:
    if any(map(is_number, operands(form, S.Times))):
        raise Complaint(f"{brief(form)} is not a variable")
    pairs = [base_and_exponent(factor) for factor in operands(form, S.Times)]
    return [base for base, _ in pairs], [exponent for _, exponent in pairs]


@builtin("Coefficient", "Listable")
def coefficient(ev: Evaluator, value: Value, form: Value, degree: Value = 1) -> Value:
    variables, exponents = _form(form)
    return by_powers(ev, value, variables).get(tuple(times((e, degree)) for e in exponents), 0)


def _is_degree(exponent: Value) -> bool:
    return type(exponent) is int and exponent >= 0


@builtin("CoefficientList")
def coefficient_list(ev: Evaluator, value: Value, forms: Value) -> Value:
    from frcore.wolfram.builtins.tensors import build

    if has_head(value, S.List):
        return list_of(coefficient_list(ev, item, forms) for item in value.args)
    groups = by_powers(ev, value, operands(forms, S.List))
    if not all(_is_degree(exponent) for exponents in groups for exponent in exponents):
        raise Complaint(f"{brief(value)} is not a polynomial")
    shape = [1 + max(map(integer, column)) for column in zip(*groups, strict=True)]
    return build(shape or [0], lambda index: groups.get(index, 0))


@builtin("Exponent", "Listable")
def exponent_(ev: Evaluator, value: Value, form: Value, choose: Value | None = None) -> Value:
    variables, scales = _form(form)
    if len(variables) > 1:
        raise Unsupported("in a product")
    found = [divide(e[0], scales[0]) for e, c in by_powers(ev, value, variables).items() if expand(c) != 0]
    return Expr(Symbol("Max") if choose is None else choose, tuple(sorted(found, key=sort_key)))


@builtin("Collect")
def collect(ev: Evaluator, value: Value, forms: Value, finish: Value | None = None) -> Value:
    if type(value) is Expr and value.head in THREADED:
        return value.with_args(collect(ev, arg, forms, finish) for arg in value.args)
    variables: list[Value] = []
    for form in operands(forms, S.List):
        if mask_of(form) & PATTERN:
            variables += elements(ev.call(Symbol("Union"), Symbol("Cases")(value, form, S.All)))
        elif not is_number(form) and contains(value, form):
            variables.append(form)
    return _collected(ev, value, list(dict.fromkeys(variables)), finish)


def _collected(ev: Evaluator, value: Value, variables: list[Value], finish: Value | None) -> Value:
    terms: list[Value] = []
    for n, variable in enumerate(variables):
        if contains(value, variable):
            groups = by_powers(ev, value, (variable,))
            value = groups.pop((0,), 0)
            terms += [
                S.Times(S.Power(variable, exponent), _collected(ev, rest, variables[n + 1 :], finish))
                for (exponent,), rest in groups.items()
            ]
    if value != 0 or not terms:
        terms.append(value if finish is None else Expr(finish, (value,)))
    return S.Plus(*terms)


def _variables(value: Value) -> Iterator[Value]:
    if type(value) is Expr and value.head in (S.Plus, S.Times, S.List):
        for arg in value.args:
            yield from _variables(arg)
    elif is_call(value, S.Power, 2) and is_rational(value.args[1]):
        yield from _variables(value.args[0])
    elif approximate(value) is None:
        yield value


@builtin("Variables")
def variables_(ev: Evaluator, value: Value) -> Value:
    ev.spend(leaf_count(value))
    return list_of(sorted(dict.fromkeys(_variables(value)), key=sort_key))


@builtin("PolynomialQ")
def polynomial_q(ev: Evaluator, value: Value, forms: Value | None = None) -> Value:
    variables = operands(variables_(ev, value) if forms is None else forms, S.List)
    return boolean(
        all(
            all(map(_is_degree, exponents)) and not any(contains(rest, variable) for variable in variables)
            for exponents, rest in by_powers(ev, value, variables).items()
        )
    )


@builtin("ExpandAll")
def expand_all(ev: Evaluator, value: Value) -> Value:
    done: dict[int, Value] = {}

    def walk(part: Value) -> Value:
        if type(part) is not Expr or not part.mask & S.Plus.mask:
            return part
        if id(part) not in done:
            new = expand(ev.evaluate(part.with_args(map(walk, part.args))))
            terms = []
            for term in operands(new, S.Plus):
                above, below = fraction(term)
                terms.append(term if (opened := expand(below)) is below else divide(above, opened))
            done[id(part)] = plus(terms, part.pos) if part.head in (S.Plus, S.Times, S.Power) else new
        return done[id(part)]

    return walk(value)


def fraction(value: Value) -> tuple[Value, Value]:
    """The numerator and the denominator, as they are written."""
    above: list[Value] = []
    below: list[Value] = []
    for factor in operands(value, S.Times):
        base, exponent = base_and_exponent(factor)
        if is_number(factor) and not is_inexact(factor):
            below.append(content(factor).denominator)
            above += (factor, below[-1])
        elif looks_negative(exponent) and not has_head(exponent, S.Plus):
            below.append(power(base, negate(exponent)))
        else:
            above.append(factor)
    return times(above), times(below)


builtin("Numerator", "Listable")(lambda ev, value: fraction(value)[0])
builtin("Denominator", "Listable")(lambda ev, value: fraction(value)[1])
