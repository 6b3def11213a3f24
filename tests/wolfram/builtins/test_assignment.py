EXAMPLES = r"""
f[n_] := n f[n - 1]; f[0] = 1; f[5] ==> 120
f[_] := 1; f[_Integer] := 2; f[x_ /; x < 0] := 3; {f[a], f[1], f[-1.]} ==> {1, 2, 3}
f[___] := 0; f[x_, y_] := 1; f[x_, x_] := 2; {f[], f[a, b], f[a, a]} ==> {0, 1, 2}
f[x_] := 1; f[y_] := 2; {f[0], Length[DownValues[f]]} ==> {2, 1}
f[x_] := 1 /; x > 0; f[x_] := -1 /; x < 0; {f[2], f[-2], f[0]} ==> {1, -1, f[0]}
f[n_] := f[n] = If[n < 2, n, f[n - 1] + f[n - 2]]; f[80] ==> 23416728348467685
f[x_, y_:2] := {x, y}; f[1] ==> {1, 2}
f[x_][y_] := x + y; f[1][2] ==> 3
g /: f[g[x_]] := x; Conjugate[c] ^= c; {f[g[1]], Conjugate[c d]} ==> {1, c*Conjugate[d]}
e /: e^2 = 0; {e e, Expand[(1 + e)^2]} ==> {0, 1 + 2*e}
g /: g[a_] g[b_] := g[a + b]; x g[1] g[2] g[4] ==> x*g[7]
{a, b} = {1, 2}; {a, b} = {b, a}; {a, b} ==> {2, 1}
m = {{1, 2}, {3, 4}}; m[[1, 2]] = x; m[[All, 1]] = {a, b}; m[[2]][[2]] += 1; m ==> {{a, x}, {b, 5}}
i = 1; {i++, ++i, i -= 1, i *= 3, i} ==> {1, 3, 2, 6, 6}
l = {}; AppendTo[l, 1]; PrependTo[l, 0]; l ==> {0, 1}
x = 1; x =.; f[1] = 2; f[1] =.; g[_] = 1; Clear[g]; {x, f[1], g[1], ValueQ[x]} ==> {x, f[1], g[1], False}
SetAttributes[f, {Flat, Orderless}]; f[a, b] = 1; f[c, f[b, a]] ==> f[1, c]
SetAttributes[f, Listable]; SetAttributes[h, HoldFirst]; {f[{1, 2}], h[1 + 1, 1 + 1]} ==> {{f[1], f[2]}, h[1 + 1, 2]}
Options[f] = {a -> 1, b -> 2}; f[OptionsPattern[]] := OptionValue[{a, b}]; f[b -> 3] ==> {1, 3}
Options[f] = {a -> 1}; f[OptionsPattern[]] := OptionValue[a]; f[c -> 3] ==> warns: c is not an option
Unprotect[Dot]; Dot[a___, 0, b___] := 0; Protect[Dot]; x . 0 . y ==> 0
Subscript[m, 1] = 5; f::usage = "text"; Format[f] := 1; {Subscript[m, 1], f} ==> {5, f}
name_error = "text" ==> "text"
Integrate[x_] := x; Integrate[1] ==> 1
a b = 1 ==> warns: it is a product
D = 1 ==> warns: D is protected
I = 1 ==> warns: I is protected
{a, b} = {1} ==> warns: differ in shape
x++ ==> warns: has no value
"""


def test_example(check, example):
    check(example)
