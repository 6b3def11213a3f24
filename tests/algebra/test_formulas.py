"""Formulas and polynomials against direct evaluation, and against SymPy."""

import cmath
import operator
from fractions import Fraction

import pytest
import sympy
from hypothesis import assume, given, settings
from hypothesis import strategies as st
from pytest import approx

from frcore import IMAGINARY_UNIT, PI, call, number, symbol
from frcore.algebra import poly

VALUES = {"a": 0.83, "b": -1.37, "z": -0.6 + 0.9j}
a, b, z = symbol("a"), symbol("b"), symbol("z", real=False)
FUNCTIONS = {"sin": cmath.sin, "cos": cmath.cos, "exp": cmath.exp, "abs": abs, "re": lambda x: x.real}
FUNCTIONS |= {"im": lambda x: x.imag, "conjugate": lambda x: x.conjugate()}
ROOTS = [Fraction(1, 2), Fraction(-1, 2), Fraction(3, 2), Fraction(2, 3)]


def _power(pair, exponent):
    formula, value = pair
    # On the cut, rounding picks the side. There, a root of a real formula also counts as real.
    assume(abs(value) > 1e-3 and (isinstance(exponent, int) or value.real > 0 or abs(value.imag) > 1e-3))
    return formula**exponent, value ** float(exponent)


def _bounded(pair):
    assume(abs(pair[1]) < 50)
    return pair


def _combined(pairs):
    operations = st.sampled_from([operator.add, operator.sub, operator.mul, operator.mul])
    return st.one_of(
        st.builds(lambda op, x, y: (op(x[0], y[0]), op(x[1], y[1])), operations, pairs, pairs),
        st.builds(_power, pairs, st.sampled_from([2, 3, -1, -2, *ROOTS])),
        st.builds(
            lambda name, x: (call(name, x[0]), complex(FUNCTIONS[name](x[1]))), st.sampled_from([*FUNCTIONS]), pairs
        ),
    ).map(_bounded)


LEAVES = [(a, VALUES["a"]), (b, VALUES["b"]), (z, VALUES["z"]), (IMAGINARY_UNIT, 1j), (PI, cmath.pi)]
LEAVES += [(number(n), n) for n in (2, -3, 12, Fraction(3, 8), 0.25)]
LEAVES += [(number(n) ** root, complex(n) ** float(root)) for n in (-1, -2, 6) for root in (ROOTS[0], ROOTS[3])]
FORMULAS = st.recursive(st.sampled_from([(f, complex(x)) for f, x in LEAVES]), _combined, max_leaves=8)
random_formulas = settings(max_examples=150, derandomize=True, deadline=None, database=None)


def close(value):
    return approx(value, rel=1e-8, abs=1e-8)


def value_of(polynomial):
    return poly.formula_of(polynomial).evaluate(VALUES)


@random_formulas
@given(FORMULAS)
def test_a_formula_keeps_its_value_when_expanded_conjugated_or_printed(pair):
    formula, value = pair
    assert formula.evaluate(VALUES) == close(value)
    assert value_of(poly.poly_of(formula)) == close(value)
    assert formula.conjugate().evaluate(VALUES) == close(value.conjugate())
    assert value_of(poly.conjugate(poly.poly_of(formula))) == close(value.conjugate())
    names = VALUES | FUNCTIONS | {"I": 1j, "pi": cmath.pi, "sqrt": cmath.sqrt}
    assert eval(str(formula), names) == close(value)


@settings(random_formulas, max_examples=50)
@given(FORMULAS)
def test_sympy_gives_the_same_value(pair):
    expression = pair[0].to_sympy()
    assert complex(expression.subs({x: VALUES[x.name] for x in expression.free_symbols})) == close(pair[1])


@random_formulas
@given(FORMULAS, FORMULAS)
def test_sums_and_products_of_polynomials(x, y):
    p, q = poly.poly_of(x[0]), poly.poly_of(y[0])
    assert value_of(poly.multiply(p, q)) == close(x[1] * y[1])
    total = dict(p)
    poly.add_into(total, q, Fraction(-2, 3))
    assert value_of(total) == close(x[1] - 2 / 3 * y[1])


def test_expansion_is_exact():
    formula = (a + IMAGINARY_UNIT * z / 3 + number(2) ** ROOTS[0] / b) ** 5 * (a - number(6) ** ROOTS[1])
    assert sympy.expand(poly.formula_of(poly.poly_of(formula)).to_sympy() - formula.to_sympy()) == 0


@pytest.mark.parametrize(
    "zero",
    [
        number(8) ** ROOTS[0] - 2 * number(2) ** ROOTS[0],
        number(2) ** ROOTS[0] * number(3) ** ROOTS[0] - number(6) ** ROOTS[0],
        a * 0.1 + a * 0.2 - a * 0.3,
        call("exp", IMAGINARY_UNIT * a) * call("exp", IMAGINARY_UNIT * a).conjugate() - 1,
        (a + b) ** 2 - a**2 - 2 * a * b - b**2,
    ],
)
def test_equal_terms_cancel(zero):
    assert not poly.poly_of(zero)


def test_roots_of_negative_parameters_keep_their_branch():
    assert value_of(poly.poly_of((b**2) ** ROOTS[0])) == approx(-VALUES["b"])
    assert value_of(poly.poly_of((b * (b - a)) ** ROOTS[0])) == approx((1.37 * 2.2) ** 0.5)
    assert value_of(poly.poly_of((4 * b) ** ROOTS[0])) == approx(2j * 1.37**0.5)
