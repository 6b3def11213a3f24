"""Random expressions: printing must round-trip, and algebra must keep the numerical value."""

import cmath
import os

from hypothesis import assume, given, settings
from hypothesis import strategies as st

from frcore.errors import Report
from frcore.wolfram import Evaluator, input_form, parse
from frcore.wolfram.approximate import approximate

QUICK = settings(
    max_examples=int(os.environ.get("FRCORE_EXAMPLES", "60")), derandomize=True, database=None, deadline=None
)
POINT = {"x": 0.731 + 0.413j, "y": -1.377 + 0.219j, "z": 0.291 - 0.857j}
AT_POINT = "{x -> 0.731 + 0.413 I, y -> -1.377 + 0.219 I, z -> 0.291 - 0.857 I}"
# Each formula comes with its value at the point, computed by Python alone.
LEAVES = [*POINT.items(), ("2", 2), ("(-3)", -3), ("(1/6)", 1 / 6), ("I", 1j), ("Sqrt[2]", 2**0.5), ("Pi", cmath.pi)]


def _root(z):
    # Rounding must not decide which side of the branch cut a negative number is on.
    return cmath.sqrt(z.real if abs(z.imag) < 1e-12 * abs(z) else z)


def _combine(inner):
    pairs = st.tuples(inner, inner)
    nonzero = inner.filter(lambda a: abs(a[1]) > 1e-3)
    small = inner.filter(lambda a: abs(a[1]) < 5)
    return st.one_of(
        pairs.map(lambda p: (f"({p[0][0]} + {p[1][0]})", p[0][1] + p[1][1])),
        pairs.map(lambda p: (f"({p[0][0]} - {p[1][0]})", p[0][1] - p[1][1])),
        pairs.map(lambda p: (f"({p[0][0]} {p[1][0]})", p[0][1] * p[1][1])),
        st.tuples(nonzero, st.sampled_from([-2, -1, 2, 3])).map(lambda p: (f"({p[0][0]}^{p[1]})", p[0][1] ** p[1])),
        nonzero.map(lambda a: (f"Sqrt[{a[0]}]", _root(a[1]))),
        small.map(lambda a: (f"Sin[{a[0]}]", cmath.sin(a[1]))),
        small.map(lambda a: (f"Cos[{a[0]}]", cmath.cos(a[1]))),
    )


FORMULAS = st.recursive(st.sampled_from(LEAVES), _combine, max_leaves=8)
OPERATIONS = ["#", "Expand[#]", "ExpandAll[#]", "Simplify[#]", "Collect[#, x]", "Re[#] + I Im[#]", "TrigExpand[#]"]


def _value(source):
    return approximate(Evaluator(Report()).run(f"({source}) /. {AT_POINT}"))


@QUICK
@given(FORMULAS)
def test_algebra_keeps_the_value(formula):
    source, expected = formula
    assume(abs(expected) < 1e4)
    for operation in OPERATIONS:
        assert cmath.isclose(_value(operation.replace("#", source)), expected, rel_tol=1e-6, abs_tol=1e-6), operation


@QUICK
@given(FORMULAS)
def test_relations_keep_the_value_where_they_hold(formula):
    on_circle = "/. {x -> 3/5, y -> 4/5}"
    ev = Evaluator(Report())
    plain = approximate(ev.run(f"{formula[0]} {on_circle} /. {AT_POINT}"))
    short = approximate(ev.run(f"Simplify[{formula[0]}, x^2 + y^2 == 1] {on_circle} /. {AT_POINT}"))
    assume(plain is not None and abs(plain) < 1e4)
    assert cmath.isclose(short, plain, rel_tol=1e-6, abs_tol=1e-6)


@QUICK
@given(FORMULAS)
def test_the_first_order_of_a_series_is_the_derivative(formula):
    shifted = f"({formula[0]} /. x -> x + t)"
    slope = _value(f"D[{formula[0]}, x]")
    assume(abs(slope) < 1e4)
    assert cmath.isclose(_value(f"SeriesCoefficient[{shifted}, {{t, 0, 1}}]"), slope, rel_tol=1e-6, abs_tol=1e-6)


@QUICK
@given(FORMULAS, FORMULAS)
def test_normal_forms_do_not_depend_on_order(a, b):
    ev = Evaluator(Report())
    assert ev.run(f"{a[0]} + {b[0]}") == ev.run(f"{b[0]} + {a[0]}")
    assert ev.run(f"{a[0]} {b[0]}") == ev.run(f"{b[0]} {a[0]}")
    assert ev.run(f"{a[0]} - {a[0]}") == 0


ATOMS = [
    "a",
    "b1",
    "α",
    "2",
    "(-1)",
    "1.5",
    "(-2.5*^-30)",
    "(2/3)",
    "(1 + I)",
    r'"s\"\\"',
    '""',
    "x_",
    "__h",
    "#",
    "{}",
]
DATA = [f"(%s {sign} %s)" for sign in ["+", "-", "*", "/", ".", "->", "|", "**"]]
DATA += ["f[%s, %s]", "{%s, %s}", "k[%s][%s]", "(g[%s]^%s)"]
CODE = ["(%s :> %s)", "(%s /; %s)", "(%s ? %s)", "(%s &)@*%s", "(v:%s) == h[%s]", "(!p[%s] && q[%s])", "(%s; %s)"]


def _sources(forms):
    return st.recursive(
        st.sampled_from(ATOMS),
        lambda inner: st.tuples(st.sampled_from(forms), inner, inner).map(lambda t: t[0] % t[1:]),
        max_leaves=6,
    )


@QUICK
@given(_sources(DATA) | FORMULAS.map(lambda formula: formula[0]))
def test_input_form_reads_back(source):
    ev = Evaluator(Report())
    value = ev.run(source)
    assert ev.run(input_form(value)) == value


@QUICK
@given(_sources(DATA + CODE))
def test_held_code_prints_as_valid_code(source):
    (value,) = parse(source)
    assert len(parse(input_form(value))) == 1
