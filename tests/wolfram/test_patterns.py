EXAMPLES = r"""
{a, b, c} /. {x_, y__} :> {y, x} ==> {b, c, a}
ReplaceList[{a, b, c}, {x__, y__} :> {{x}, {y}}] ==> {{{a}, {b, c}}, {{a, b}, {c}}}
{a, b, c} /. {Longest[x__], y__} :> {x} ==> {a, b}
{f[1, 1], f[1, 2], f[1, 1.]} /. f[x_, x_] -> x ==> {1, f[1, 2], f[1, 1.]}
{x, 2 x, x y z} /. a_. x -> g[a] ==> {g[1], g[2], g[y*z]}
{x, x^3} /. x^n_. -> n ==> {1, 3}
{x, 1 + x, 2 + 3 x} /. a_. + b_. x :> {a, b} ==> {{0, 1}, {1, 1}, {2, 3}}
a + b + c /. x_ + y_ -> {x, y} ==> {a, b + c}
a + b + c /. a + c -> x ==> b + x
2 g V[i, j] Conjugate[V[i, k]] /. V[a_, b_] Conjugate[V[a_, c_]] -> d[b, c] ==> 2*g*d[j, k]
V[i, j] Conjugate[V[l, k]] /. V[a_, b_] Conjugate[V[a_, c_]] -> 0 ==> Conjugate[V[l, k]]*V[i, j]
a.b.c.d /. b.c -> x ==> a.x.d
a.g[1].g[1].d /. g[n_].g[n_] :> n ==> a . 1 . d
a.b.c /. a.x_ :> f[x] ==> f[b.c]
a.b.c /. c.a -> 0 ==> a.b.c
a + b + f[a + b] /. x_ + f[x_] :> x ==> a + b
2 Pi x y /. n_?NumericQ x :> f[n] ==> Pi*y*f[2]
{G0, GP[1], h} /. G0 | GP -> 0 ==> {0, 0[1], h}
{f[1], g[2]} /. f[x_] | g[y_] :> {x, y} ==> {{1}, {2}}
Cases[{1, 2., 1/2, I, "s", x, f[x]}, _Integer | _Rational | _f] ==> {1, 1/2, f[x]}
Cases[{1, 2, x}, Except[1, _Integer]] ==> {2}
{1/2, 2 + 3 I} /. {Rational[a_, b_] :> b, Complex[a_, b_] :> Complex[a, -b]} ==> {2, 2 - 3*I}
{MatchQ[{1, 1}, {1 ..}], MatchQ[{}, {1 ..}], MatchQ[{}, {1 ...}]} ==> {True, False, True}
{MatchQ[{1, 2}, {x_ ..}], MatchQ[{1, 2}, {Repeated[_, {3}]}]} ==> {False, False}
MatchQ[{a, 1, b, 2}, {PatternSequence[_Symbol, _Integer] ..}] ==> True
{MatchQ[x_, Verbatim[x_]], MatchQ[y, Verbatim[x_]]} ==> {True, False}
Hold[1 + 1] /. HoldPattern[1 + 1] -> 3 ==> Hold[3]
{y[1, 1], y[1, 2], y[i, 2]} /. y[i_?NumericQ, j_?NumericQ] :> 0 /; i =!= j ==> {y[1, 1], 0, y[i, 2]}
{1, 5} /. n_Integer :> With[{m = n^2}, m /; m > 4] ==> {1, 25}
f[a][b] /. h_[x_][y_] :> {h, x, y} ==> {f, a, b}
f[x] /. {x -> 1, _f -> 2} ==> 2
{x, y} /. {_Symbol?(# =!= List &) -> 1, x -> 2} ==> {1, 1}
x /. {{x -> 1}, {x -> 2}} ==> {1, 2}
{1, 1.} /. 1 -> a ==> {a, 1.}
f[f[f[x]]] //. f[y_] :> y ==> x
x //. x -> x + 1 ==> fails: never stop
x /. y ==> warns: y is not a rule
{FreeQ[a + b + c, a + c], FreeQ[f[x], f], FreeQ[{x}, _Integer]} ==> {False, False, True}
Position[{a, f[a]}, a] ==> {{1}, {2, 1}}
{Count[{a, {a}}, a, 2], MemberQ[{{a}}, a], DeleteCases[{1, {1, a}}, 1, Infinity]} ==> {2, False, {{a}}}
{Cases[f[g[1], 2], n_Integer :> n + 1, {-1}], Replace[{1, {2}}, n_Integer -> 0, {1}]} ==> {{2, 3}, {0, {2}}}
"""


def test_example(check, example):
    check(example)
