EXAMPLES = r"""
L := Block[{t}, t = 2; Return[t]; 3;]; L + 1 ==> 3
f[x_] := Module[{}, If[x > 0, Return[1]]; 2]; {f[1], f[-1]} ==> {1, 2}
f[] := (Do[Return[1], {3}]; 2); g[] := (While[True, Return[1]]; 2); {f[], g[]} ==> {2, 1}
x = 1; f := x; {Block[{x = 2}, f], Module[{x = 2}, f], With[{x = 2}, Hold[x]], Block[{x}, x + 1]} ==> {2, 1, Hold[2], 2}
f[e_] := Module[{mu}, e A[mu]]; f[B[mu]] ==> A[mu$1]*B[mu]
With[{y = x}, Function[x, x + y]][1] ==> 1 + x
With[{x = 1}, {x, With[{x = x + 1}, x], Function[x, x][5]}] ==> {1, 2, 5}
f[e_] := g[1] /. g[x_] :> x + e; f[x] ==> 1 + x
Module[{f}, f[0] = 1; f[n_] := n f[n - 1]; f[4]] ==> 24
make[] := Module[{n = 0}, ++n &]; c = make[]; c[]; c[] ==> 2
Module[{n = 5}, get[] := n]; get[] ==> 5
Module[{a = 1, b}, b := a; Hold[b]] // ReleaseHold ==> 1
{#2 &[a, b], f[##2] &[a, b, c], (# & /@ # &)[{1}], If[# < 2, 1, # #0[# - 1]] &[4]} ==> {b, f[b, c], {1}, 24}
{If[i < 4, a, b], If[x, a, b, c], If[False, a], Mod[x, 2]} ==> {If[i < 4, a, b], c, Null, Mod[x, 2]}
{Which[False, 1, x, 2], Switch[2, 1, a, _Integer, b], Switch[2, 1, a]} ==> {Which[x, 2], b, Switch[2, 1, a]}
{True && x, False || x || y, !True, !(a == b), 1 < 2 <= 2, Xor[True, True]} ==> {x, x || y, False, a != b, True, False}
{Sqrt[2] < 3/2, Pi == 3, "a" == "b", {1, x} == {2, y}, x == x, a == b} ==> {True, False, False, False, True, a == b}
{(1 + Sqrt[2])^2 == 3 + 2 Sqrt[2], 0.1 + 0.2 == 0.3, 5 < Infinity} ==> {True, True, True}
{NumericQ[Sin[1] + Pi], NumericQ[x], NumberQ[Pi]} ==> {True, False, False}
s = 0; For[i = 1, i < 9, i++, If[EvenQ[i], Continue[]]; If[i > 5, Break[]]; s += i]; s ==> 9
{Table[i j, {i, 2}, {j, i}], Table[x, {x, {a, b}}], Table[0, 2]} ==> {{{1}, {2, 4}}, {a, b}, {0, 0}}
{Sum[i^2, {i, 0, 1, 1/2}], Product[x + i, {i, 2}], Sum[i, {i, n}]} ==> {5/4, (1 + x)*(2 + x), Sum[i, {i, n}]}
{Range[0], Range[5, 1, -2], Range[0, 1, 0.5]} ==> {{}, {5, 3, 1}, {0., 0.5, 1.}}
{Catch[Throw[1]; 2], Catch[Catch[Throw[1, a], b], a], CheckAbort[Abort[], 3]} ==> {1, 1, 3}
{Quiet[1/0], Quiet[Check[1, 2]], Last[Timing[1]]} ==> {ComplexInfinity, 1, 1}
Reap[Sow[1]; Sow[2, a]; Sow[3]; x] ==> {x, {{1, 3}, {2}}}
{f[Sequence[a, b]], {a, Nothing}, Length[Unevaluated[1 + 2]], Hold[Evaluate[1 + 1]]} ==> {f[a, b], {a}, 2, Hold[2]}
{Nest[f, x, 2], FoldList[Plus, 0, {1, 2}], FixedPoint[Floor[#/2] &, 9]} ==> {f[f[x]], {0, 1, 3}, 0}
{NestWhile[2 # &, 1, # < 9 &], (f@*g)[x], (f/*g)[x]} ==> {16, f[g[x]], g[f[x]]}
{C, D, N, S, Gamma, Left, Right, Input -> Automatic} ==> {C, D, N, S, Gamma, Left, Right, Input -> Automatic}
Throw[1] ==> fails: no Catch
Break[] ==> fails: outside any loop
Abort[] ==> fails: Abort
Integrate[x, x] ==> fails: Integrate is a Mathematica function
Length[1, 2] ==> fails: with 2 arguments
For[i = 1, i < n, i++, 0] ==> warns: neither True nor False
Block[{a, 1}, 0] ==> warns: 1 is not a symbol
"""


def test_example(check, example):
    check(example)
