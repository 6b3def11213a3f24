"""Remembering results must save work and never show."""

import pytest


@pytest.fixture
def calls(ev):
    made = []
    ev.define("costly", lambda ev, expr: made.append(expr) or expr.args[0])
    return made


def test_the_constant_part_of_a_body_is_not_evaluated_again(run, calls):
    assert run("c = 1; f[x_] := x + costly[c]; Sum[f[i], {i, 100}]") == "5150"
    assert len(calls) <= 2


def test_a_delayed_value_is_evaluated_once(run, calls):
    assert run("L := Block[{t}, t = costly[a]; t]; L + L + L") == "3*a"
    assert len(calls) == 1


@pytest.mark.parametrize(
    ("change", "expected"),
    [
        ("c = {1, 2, 3}; f[0]", "3"),
        ("b = Nothing; f[0]", "1"),
        ("Block[{c = {}}, f[0]]", "0"),
        ("Block[{c = {}}, f[0]; f[0]; f[0]]; f[0]", "2"),
        ("Block[{Length}, Length[_] = 7; f[0]]", "7"),
        ("Block[{Length}, Head[f[0]]]", "Length"),
        ("Table[f[0], {c, {{}, {a}}}]", "{0, 1}"),
    ],
)
def test_a_change_to_anything_read_is_seen(run, change, expected):
    run("c = {a, b}; f[x_] := x + Length[c]; f /@ Range[5]")
    assert run(change) == expected


def test_side_effects_happen_every_time(ev, run):
    printed = []
    ev.output = printed.append
    assert run("n = 0; f[x_] := (n++; Print[1]; x); f /@ Range[5]; n") == "5"
    assert len(printed) == 5


def test_dummies_are_fresh_every_time(run):
    assert run("f[x_] := x Module[{mu}, A[mu]]; Length[Union[Table[f[1], {5}]]]") == "5"
    assert run("L := Module[{mu}, A[mu]]; Length[L L L L]") == "4"
    assert run("Length[Union[Table[z, {5}] /. z :> Module[{mu}, A[mu]]]]") == "5"
    assert run("t = h[z]; Length[Union[Table[t, {5}] /. z :> Module[{mu}, A[mu]]]]") == "5"
