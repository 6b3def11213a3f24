EXAMPLES = r"""
{1/2 + 1/2, 2^-2, 6/4, (1 + I)^2, I^2, 1/(1 + I)} ==> {1, 1/4, 3/2, 2*I, -1, 1/2 - I/2}
{Sqrt[2]/2, Sqrt[8], Sqrt[2] Sqrt[3], Sqrt[6]/2, 2/Sqrt[2]} ==> {1/Sqrt[2], 2*Sqrt[2], Sqrt[6], Sqrt[3/2], Sqrt[2]}
{Sqrt[-4], Sqrt[-2], 8^(1/3), (-8)^(1/3), Sqrt[1/4]} ==> {2*I, I*Sqrt[2], 2, 2*(-1)^(1/3), 1/2}
{1/(I Sqrt[2]), Sqrt[2]/4, Sqrt[3]/3, 4^(1/3)} ==> {-I/Sqrt[2], 1/(2*Sqrt[2]), 1/Sqrt[3], 2^(2/3)}
{x/Sqrt[2] + x/Sqrt[2], Sqrt[2] x - x/Sqrt[2] - x/Sqrt[2]} ==> {Sqrt[2]*x, 0}
{(a b)^2, -(a + b), 2 (a + b), -(a + b) c} ==> {a^2*b^2, -a - b, 2*(a + b), -(a + b)*c}
{Sqrt[x^2], Sqrt[x]^2, Sqrt[4 x], Sqrt[-4 x], Sqrt[a b]} ==> {Sqrt[x^2], x, 2*Sqrt[x], 2*Sqrt[-x], Sqrt[a*b]}
{Sqrt[a b] Sqrt[a b] a, x^a x^b, x/x, Sqrt[Sqrt[x]], Sqrt[1/x]} ==> {a^2*b, x^(a + b), 1, x^(1/4), Sqrt[1/x]}
y^2 + x y + y + x^2 + x + 1 ==> 1 + x + x^2 + y + x*y + y^2
(1 + x) x (x - 1) ==> (-1 + x)*x*(1 + x)
3 (a + b) - 2 (a + b) + a ==> 2*a + b
{0 x, 0. x, 1. x, x + 0., 2. Pi, 1 + 1.} ==> {0, 0., 1.*x, 0. + x, 6.283185307179586, 2.}
{1 === 1., f[1] === f[1.], 1 == 1., f[1] + f[1.]} ==> {False, False, True, f[1.] + f[1]}
{E^(I Pi), E^Log[x], Exp[0], E^(I Pi/2)} ==> {-1, x, 1, I}
{Infinity + 1, -2 Infinity, 1/Infinity, E^-Infinity} ==> {Infinity, -Infinity, 0, 0}
Hold[x^1] + Hold[x] // Length ==> 2
{1, 2} + {a, b} x ==> {1 + a*x, 2 + b*x}
1/0 ==> warns: division by zero
0^0 ==> warns: no definite value
Infinity - Infinity ==> warns: no definite value
{1, 2} + {1, 2, 3} ==> warns: unequal length
10.^400 ==> fails: too large
Expand[(a + b)^2 (a - b)] ==> a^3 + a^2*b - a*b^2 - b^3
Expand[(x + 1/x)^2] ==> 2 + 1/x^2 + x^2
Expand[(Sqrt[2] + Sqrt[3])^2] ==> 5 + 2*Sqrt[6]
Expand[(1 + Sqrt[a + b])^2 c] ==> c + a*c + b*c + 2*Sqrt[a + b]*c
Expand[{(a + b)/(c + d), f[(a + b)^2], a.(b + c)}] ==> {a/(c + d) + b/(c + d), f[(a + b)^2], a.(b + c)}
Expand[(a + b) (x + y), x] ==> (a + b)*x + (a + b)*y
"""


def test_example(check, example):
    check(example)
