EXAMPLES = r"""
{"a" <> ToString[12] <> ToString[x], StringLength["\[Alpha]b"], StringTake["abc", -2]} ==> {"a12x", 2, "bc"}
{ToExpression["1 + 1"], ToExpression["1 + 1", InputForm, Hold], Symbol["x" <> "1"]} ==> {2, Hold[1 + 1], x1}
{ToString["s", InputForm], ToString[1.23456789], ToString[{a, "b"}]} ==> {"\"s\"", "1.23457", "{a, b}"}
{StringSplit["a,b", ","], StringReplace["aba", {"a" -> "b", "b" -> "a"}]} ==> {{"a", "b"}, "bab"}
{StringMatchQ["ubar", "*bar"], StringRiffle[{1, 2}, "-"], IntegerString[7, 10, 2]} ==> {True, "1-2", "07"}
{FileNameJoin[{"a", "b.fr"}], FileBaseName["a/b.fr"], DirectoryName["a/b.fr"]} ==> {"a/b.fr", "b", "a/"}
"a" <> x ==> warns: x is not a string
ToExpression["f["] ==> warns: never closed
StringReplace["a", _ -> "b"] ==> fails: not literal
"""


def test_example(check, example):
    check(example)
