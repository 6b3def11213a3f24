EXAMPLES = r"""
l = {a, b, c, d}; {l[[-1]], l[[2 ;; 3]], l[[{1, 3}]], l[[0]], l[[;; ;; 2]]} ==> {d, {b, c}, {a, c}, List, {a, c}}
l = {a, b, c}; {Take[l, -2], Drop[l, {2}], Rest[l], Most[l], Take[l, 0]} ==> {{b, c}, {a, c}, {b, c}, {a, b}, {}}
l = {a, b}; {Insert[l, x, -1], Delete[l, 1], ReplacePart[l, 2 -> x]} ==> {{a, b, x}, {b}, {a, x}}
{MapAt[f, {a, {b}}, {2, 1}], Extract[{a, {b}}, {{1}, {2, 1}}], First[{}, 0]} ==> {{a, {f[b]}}, {a, b}, 0}
ReplacePart[{{a, b}, {c, d}}, {i_, i_} -> 0] ==> {{0, b}, {c, 0}}
{a, b}[[3]] ==> warns: part 3 of {a, b} does not exist
Thread[f[{1}, {1, 2}]] ==> warns: unequal length
Join[{1}, x] ==> warns: x is not a list
{f /@ (a + b), f @@ {a}, f @@@ {{a}, b}, Map[f, {{a}}, {2}]} ==> {f[a] + f[b], f[a], {f[a], b}, {{f[a]}}}
{MapThread[f, {{a}, {b}}], MapIndexed[f, {a}], Through[{f, g}[x]]} ==> {{f[a, b]}, {f[a, {1}]}, {f[x], g[x]}}
{Select[EvenQ][{1, 2}], Map[f][{a}], Select[a + 2 b, AtomQ], Thread[{a, b} -> 0]} ==> {{2}, {f[a]}, a, {a -> 0, b -> 0}}
{Flatten[{{a, {b}}}, 1], Total[{{1, 2}, {3, 4}}], Total[{{1, 2}, {3, 4}}, {2}]} ==> {{a, {b}}, {4, 6}, {3, 7}}
Sort[{f[x], b, B, a, "s", 2, 1.5, -1, 1/2, A, -2.5}] ==> {-2.5, -1, 1/2, 1.5, 2, "s", a, A, b, B, f[x]}
{Sort[{{1, 1}, {2}}], Sort[{1, 3, 2}, Greater], Ordering[{c, a, b}]} ==> {{{2}, {1, 1}}, {3, 2, 1}, {2, 3, 1}}
{Union[{b, a}, {a}], Intersection[{a, b}, {b}], Complement[{b, a, c}, {b}]} ==> {{a, b}, {b}, {a, c}}
{DeleteDuplicates[{b, 1, b, 1.}], Tally[{a, b, a}]} ==> {{b, 1, 1.}, {{a, 2}, {b, 1}}}
{Split[{a, a, b}], GatherBy[{1, 2, 3}, OddQ], SortBy[{1, 2}, Minus]} ==> {{{a, a}, {b}}, {{1, 3}, {2}}, {2, 1}}
{Partition[{a, b, c}, 2, 1], Riffle[{a, b}, x], PadLeft[{a}, 2]} ==> {{{a, b}, {b, c}}, {a, x, b}, {0, a}}
{Subsets[{a, b}], Permutations[{a, a, b}]} ==> {{{}, {a}, {b}, {a, b}}, {{a, a, b}, {a, b, a}, {b, a, a}}}
{Tuples[{{a}, {b, c}}], Pick[{a, b}, {False, True}], Level[f[g[a]], -1]} ==> {{{a, b}, {a, c}}, {b}, {a, g[a]}}
Distribute[a.(b + c)] ==> a.b + a.c
{{a, b}.{c, d}, {{1, 2}, {3, 4}}.{1, 1}, x.{1, 2}.{3, 4}} ==> {a*c + b*d, {3, 7}, x . 11}
{1, 2}.{1, 2, 3} ==> warns: do not fit
{Outer[f, {a}, {b, c}], Inner[f, {a, b}, {c, d}, g]} ==> {{{f[a, b], f[a, c]}}, g[f[a, c], f[b, d]]}
m = {{a, b}, {c, d}}; {Tr[m], Det[m], Transpose[m], Dimensions[m]} ==> {a + d, -b*c + a*d, {{a, c}, {b, d}}, {2, 2}}
{Inverse[{{1, 2}, {3, 4}}], Det[{{0, 1}, {2, 3}}]} ==> {{{-2, 1}, {3/2, -1/2}}, -2}
m = Array[a, {3, 3}]; Simplify[Inverse[m].m] ==> {{1, 0, 0}, {0, 1, 0}, {0, 0, 1}}
Inverse[{{1, 2}, {2, 4}}] ==> warns: singular
PauliMatrix[1].PauliMatrix[2] == I ConjugateTranspose[PauliMatrix[3]] ==> True
{Cross[{1, 0, 0}, {0, 1, 0}], KroneckerProduct[{{1, 2}}, {{a, b}}]} ==> {{0, 0, 1}, {{a, b, 2*a, 2*b}}}
{LeviCivitaTensor[2], Signature[{b, c, a}], Signature[{2, 1}], Signature[{a, a}]} ==> {{{0, 1}, {-1, 0}}, 1, -1, 0}
{KroneckerDelta[1, 2], KroneckerDelta[i, i], KroneckerDelta[j, i]} ==> {0, 1, KroneckerDelta[i, j]}
ArrayFlatten[{{DiagonalMatrix[{a, b}], 0}, {0, {{c}}}}] ==> {{a, 0, 0}, {0, b, 0}, {0, 0, c}}
{MatrixPower[{{1, 1}, {0, 1}}, 5], MatrixRank[{{1, 2}, {2, 4}}], Norm[{3, 4 I}]} ==> {{{1, 5}, {0, 1}}, 1, 5}
s = <|"a" -> 1, b -> 2|>; s[b] = 3; s["c"] = 4; {s["a"], s[["c"]], Values[s], Lookup[s, x, 0]} ==> {1, 4, {1, 3, 4}, 0}
s = <|a -> 1, a -> 2|>; {f /@ s, Normal[s], s[b], a /. s} ==> {<|a -> f[2]|>, {a -> 2}, Missing["KeyAbsent", b], 2}
{Counts[{a, a}], GroupBy[{1, 2, 3}, OddQ, Total]} ==> {<|a -> 2|>, <|True -> 4, False -> 2|>}
"""


def test_example(check, example):
    check(example)
