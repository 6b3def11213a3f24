EXAMPLES = r"""
{Coefficient[(a + x)^3, x, 2], Coefficient[a x y + x, x y], Coefficient[1 + x, x, 0]} ==> {3*a, a, 1}
{CoefficientList[(1 + x)^2, x], Exponent[x + x^3, x], Exponent[0, x]} ==> {{1, 2, 1}, 3, -Infinity}
{Collect[a x + b x + c, x], Collect[a g[1] + b g[1], _g, f]} ==> {c + (a + b)*x, f[a + b]*g[1]}
{Numerator[2 x/(3 y)], Denominator[2 x/(3 y)], Variables[x^2 + Pi y]} ==> {2*x, 3*y, {x, y}}
ExpandAll[f[(a + b)^2]/(c + d)^2] ==> f[a^2 + 2*a*b + b^2]/(c^2 + 2*c*d + d^2)
{D[x^n, x], D[Sin[x^2], x], D[x^3, {x, 2}], D[x y, {{x, y}}]} ==> {n*x^(-1 + n), 2*x*Cos[x^2], 6*x, {y, x}}
{D[f[x], x], Sin'[x], (#^2 &)'[3], D[a[1]^2, a[1]]} ==> {Derivative[1][f][x], Cos[x], 6, 2*a[1]}
Normal[Series[1/(1 - x), {x, 0, 3}]] ==> 1 + x + x^2 + x^3
Normal[Series[{Sin[x]/x, Sqrt[1 + x], x^3, a}, {x, 0, 2}]] ==> {1 - x^2/6, 1 + x/2 - x^2/8, 0, a}
Normal[Series[1/(E^x - 1), {x, 0, 1}]] ==> -1/2 + 1/x + x/12
Normal[Series[Cot[x]/x^2, {x, 0, 1}]] ==> 1/x^3 - 1/(3*x) - x/45
Normal[Series[A (1 + a x) (1 + b x)/(1 + c x), {x, 0, 1}]] // Expand ==> A + a*A*x + A*b*x - A*c*x
{Normal[Series[Log[x], {x, 1, 2}]], Normal[Series[x/(1 + x), {x, Infinity, 1}]]} ==> {-1 - (-1 + x)^2/2 + x, 1 - 1/x}
Normal[Series[E^(x + y), {x, 0, 1}, {y, 0, 1}]] // Expand ==> 1 + x + y + x*y
{Normal[Series[E^x, {x, 0, 1}]^2], Normal[(1 + x)^5 + O[x]^2]} ==> {1 + 2*x, 1 + 5*x}
Normal[Series[f[x], {x, 0, 1}]] ==> f[0] + x*Derivative[1][f][0]
{SeriesCoefficient[Cos[x], {x, 0, 4}], SeriesCoefficient[Series[E^x, {x, 0, 3}], 2]} ==> {1/24, 1/2}
Series[Sqrt[x], {x, 0, 1}] ==> fails: fractional powers
Series[Log[x], {x, 0, 1}] ==> fails: singular point
{Factor[x^2 - 1], Together[1/a + 1/b], Cancel[(x^2 - 1)/(x - 1)]} ==> {(-1 + x)*(1 + x), (a + b)/(a*b), 1 + x}
Solve[{x + y == a, x - y == b}, {x, y}] // Expand ==> {{x -> a/2 + b/2, y -> a/2 - b/2}}
{Solve[x + y == 1, {x, y}], Solve[{x == 1, x == 2}, x]} ==> {{{y -> 1 - x}}, {}}
{Solve[x^2 == 4, x], Eigenvalues[{{2, 1}, {1, 2}}]} ==> {{{x -> -2}, {x -> 2}}, {3, 1}}
LinearSolve[{{1, 1}, {1, -1}}, {3, 1}] ==> {2, 1}
{TrigExpand[Sin[2 x]], TrigExpand[Cos[a - b]]} ==> {2*Cos[x]*Sin[x], Cos[a]*Cos[b] + Sin[a]*Sin[b]}
{TrigReduce[2 Sin[x] Cos[x]], ExpToTrig[E^(I x)], PowerExpand[Sqrt[a^2 b]]} ==> {Sin[2*x], Cos[x] + I*Sin[x], a*Sqrt[b]}
{ComplexExpand[Abs[a + I b]^2], ComplexExpand[Conjugate[E^(I x)]]} ==> {a^2 + b^2, Cos[x] - I*Sin[x]}
ComplexExpand[z Conjugate[z], z] ==> Im[z]^2 + Re[z]^2
{Simplify[(a + b)^2 - a^2 - b^2], Simplify[(a + b)^5], Simplify[f[x (1 + y) - x]]} ==> {2*a*b, (a + b)^5, f[x*y]}
{Simplify[a Sin[x]^2 + a Cos[x]^2 + b], Simplify[1 - Cos[x]^2], Simplify[Tan[x] Cos[x]]} ==> {a + b, Sin[x]^2, Sin[x]}
Simplify[A s^2 + A c^2 + B (c^2/s + s) + Z c^2, s^2 + c^2 == 1] ==> A + B/s + c^2*Z
Simplify[(c^2 - s^2)/(1 - 2 s^2), s^2 + c^2 == 1] ==> 1
{Simplify[(x^2 - 1)/(x - 1)], Simplify[a/(a + b) + b/(a + b)], Simplify[(x - 1)/(x^2 - 1)]} ==> {1 + x, 1, 1/(1 + x)}
{Simplify[Sqrt[x^2]], Simplify[Sqrt[x^2], x > 0], Refine[Sqrt[x^2], x < 0]} ==> {Sqrt[x^2], x, -x}
{Simplify[Sqrt[x^2], Element[x, Reals]], Assuming[x > 0, Simplify[Conjugate[x] + Abs[x]]]} ==> {Abs[x], 2*x}
{Simplify[(a + b)^2 == a^2 + 2 a b + b^2], Simplify[x^2 + 1 > 0, x > 0]} ==> {True, True}
{Simplify[x >= 0, x >= 0], Simplify[x > 0, x >= 0], Simplify[a == b]} ==> {True, x > 0, a == b}
Simplify[v^2 G, v^2 == 1/(Sqrt[2] G)] ==> 1/Sqrt[2]
Simplify[Cos[2 x] + 2 Sin[x]^2] ==> 1
"""


def test_example(check, example):
    check(example)
