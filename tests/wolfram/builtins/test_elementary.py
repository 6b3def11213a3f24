EXAMPLES = r"""
{Sin[Pi/6], Cos[3 Pi/4], Tan[Pi/3], Sin[30 Degree], Cot[Pi/2]} ==> {1/2, -1/Sqrt[2], Sqrt[3], 1/2, 0}
{Sin[-x], Cos[-x], Sin[x + Pi/2], Cos[x + Pi/2], Tan[x + Pi/2]} ==> {-Sin[x], Cos[x], Cos[x], -Sin[x], -Cot[x]}
{Sin[x + Pi], Cos[Pi - x], Sin[b - a], Cos[ArcTan[x]]} ==> {-Sin[x], -Cos[x], -Sin[a - b], 1/Sqrt[1 + x^2]}
{ArcTan[1], ArcCos[-1/2], ArcSin[-1], ArcTan[-1, 1], ArcCot[0]} ==> {Pi/4, 2*Pi/3, -Pi/2, 3*Pi/4, Pi/2}
{Log[1], Log[E^2], Log[2, 8], Log[-1], Log[1/2], Log10[1000]} ==> {0, 2, 3, I*Pi, -Log[2], 3}
{N[Pi], N[x^2/2], Sqrt[-4.], Cos[0.], Chop[1.*^-12 + x]} ==> {3.141592653589793, 0.5*x^2, 0. + 2.*I, 1., x}
Im[ArcSin[2.]] < 0 && Im[ArcCos[2.]] > 0 && Im[ArcTanh[2.]] < 0 && Im[Log[-2.]] > 0 ==> True
Conjugate[I a + b^2 Sin[c]] ==> -I*Conjugate[a] + Conjugate[b]^2*Sin[Conjugate[c]]
{Conjugate[Conjugate[x]], Conjugate[Sqrt[2] Pi], Conjugate[E^(I x)]} ==> {x, Sqrt[2]*Pi, E^(-I*Conjugate[x])}
Chop[N[Conjugate[(-1)^(1/3)]] - Conjugate[N[(-1)^(1/3)]]] ==> 0
{Re[I x/2 + y], Im[I x/Sqrt[2]], Re[E^(I Pi/3)], Im[Abs[x]]} ==> {-Im[x]/2 + Re[y], Re[x]/Sqrt[2], 1/2, 0}
{Abs[-2 x], Abs[3 + 4 I], Abs[1 - Pi], Sign[-Pi], Arg[I], Arg[-1]} ==> {2*Abs[x], 5, -1 + Pi, -1, Pi/2, Pi}
{Floor[-1/2], Ceiling[Pi], Round[5/2], Round[7, 5], IntegerPart[-2.5]} ==> {-1, 4, 2, 5, -2}
{Mod[-1, 3], Mod[3, 3, 1], Quotient[7, 2], Max[{1, Pi}, 2], Min[x, 1, 2]} ==> {2, 3, 3, Pi, Min[1, x]}
{5!, Binomial[5, 2], Gamma[1/2], Gamma[-1/2], GCD[4, 6], LCM[4, 6]} ==> {120, 10, Sqrt[Pi], -2*Sqrt[Pi], 2, 12}
{Rationalize[0.25], Rationalize[N[Pi]], Rationalize[Pi, 0.01]} ==> {1/4, 3.141592653589793, 22/7}
{Piecewise[{{a, False}, {b, True}}], Piecewise[{{a, x > 0}}]} ==> {b, Piecewise[{{a, x > 0}}, 0]}
{FactorInteger[-12], PrimeQ[7], IntegerDigits[6, 2]} ==> {{{-1, 1}, {2, 2}, {3, 1}}, True, {1, 1, 0}}
"""


def test_example(check, example):
    check(example)
