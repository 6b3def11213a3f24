import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from frcore.errors import FrcoreError
from frcore.wolfram import Symbol, ascii_name, parse
from frcore.wolfram.printer import full_form


@pytest.mark.parametrize(
    ("source", "expected"),
    [
        ("a + b c^d", "Plus[a, Times[b, Power[c, d]]]"),
        ("a - b/c d", "Plus[a, Times[-1, b, Power[c, -1], d]]"),
        ("-a.b c", "Times[-1, Dot[a, b], c]"),
        ("-2^2", "Times[-1, Power[2, 2]]"),
        ("a^-b c", "Times[Power[a, Times[-1, b]], c]"),
        ("a^b^c", "Power[a, Power[b, c]]"),
        ("a/b.c", "Times[a, Power[Dot[b, c], -1]]"),
        ("a.f [x] (y)", "Times[Dot[a, f[x]], y]"),
        ("2x", "Times[2, x]"),
        ("a + b /. c -> d // f", "f[ReplaceAll[Plus[a, b], Rule[c, d]]]"),
        ("x = a // f[#] &", "Set[x, Function[f[Slot[1]]][a]]"),
        ("f /@ a + b", "Plus[Map[f, a], b]"),
        ("f @ g @ x", "f[g[x]]"),
        ("f @@@ a", "Apply[f, a, List[1]]"),
        ("a ~f~ b", "f[a, b]"),
        ("a[[b[1]]][[2 ;; -1]]", "Part[Part[a, b[1]], Span[2, -1]]"),
        ("a | b -> c /; d", "Rule[Alternatives[a, b], Condition[c, d]]"),
        ("!a == b && c || d", "Or[And[Not[Equal[a, b]], c], d]"),
        ("a < b <= c", "Inequality[a, Less, b, LessEqual, c]"),
        ("x_h?t", "PatternTest[Pattern[x, Blank[h]], t]"),
        ("x_. __", "Times[Optional[Pattern[x, Blank[]]], BlankSequence[]]"),
        ("x:a..", "Pattern[x, Repeated[a]]"),
        ("x_:1", "Optional[Pattern[x, Blank[]], 1]"),
        ("a; b;", "CompoundExpression[a, b, Null]"),
        ("g /: f[g] := 1", "TagSetDelayed[g, f[g], 1]"),
        ("x =.", "Unset[x]"),
        ("f''[x]!", "Factorial[Derivative[2][f][x]]"),
        ("f::usage", 'MessageName[f, "usage"]'),
        ("<< FeynRules`", 'Get["FeynRules`"]'),
        ("PRIVATE`f[Global`x]", "f[x]"),
        ("{a,,b,}", "List[a, Null, b, Null]"),
        ("{1.5*^3, 2*^-2, .5, 1.`20, 16^^ff}", "List[1500., Rational[1, 50], 0.5, 1., 255]"),
        ("a (* one (* two *) *) + \\\n b", "Plus[a, b]"),
        ("{a\n b}", "List[Times[a, b]]"),
        ("a → −b × c\u00a0\u200b", "Rule[a, Times[-1, b, c]]"),
        ("a \\[RuleDelayed] “text”", 'RuleDelayed[a, "text"]'),
        ("\\[Alpha]S + αS + \\:03b1S + \\[Pi]", "Plus[αS, αS, αS, Pi]"),
        ("m〚1〛\uf3c7", "Transpose[Part[m, 1]]"),
    ],
)
def test_operators_group_as_documented(source, expected):
    assert list(map(full_form, parse(source))) == [expected]


def test_a_line_ends_a_statement_only_when_it_is_complete():
    assert list(map(full_form, parse("a\nb +\nc\nf\n\n(g)"))) == ["a", "Plus[b, c]", "f", "g"]


def test_strings_keep_linear_syntax():
    assert parse(r'"\!\(x\_1\) \"q\" \[Mu]\n"') == ['\\!\\(x\\_1\\) "q" μ\n']


@pytest.mark.parametrize(
    ("source", "line", "cause"),
    [
        ("a\nf[x,\n y", 2, "[ that opens here is never closed"),
        ("{\nf[x,\n y}", 2, "closed by } on line 3"),
        ("a\n(* b (* c *)\nd", 2, "comment that opens here"),
        ('a\nb = "one;\nc = "two";\n', 2, "string that opens here"),
        ("a\nb]", 2, "closes nothing"),
        ("a\nb,\nc", 2, "comma"),
        ("a\nf(x, y)", 2, "square brackets"),
        ("a\nb = * c", 2, "missing between = and *"),
        ("a\nb +", 2, "text ends after +"),
        ("a\n\\[Alhpa]", 2, "Did you mean Alpha?"),
        ("a\nb € c", 2, "€"),
        ("Notebook[{Cell[]}]", 1, "notebook"),
        ("a\n" + "(" * 5000, 2, "nesting"),
        ("a\n1*^999999999", 2, "integer_bits"),
    ],
    ids=lambda value: str(value)[:24],
)
def test_syntax_errors_name_line_and_cause(source, line, cause):
    with pytest.raises(FrcoreError) as caught:
        parse(source, "model.fr")
    assert str(caught.value).startswith(f"model.fr:{line}:")
    assert cause in str(caught.value)


@pytest.mark.parametrize("line", ["In[2]:= WriteUFO[L];", "Out[2]= 3"])
def test_the_label_of_a_cell_is_no_definition(line):
    with pytest.raises(FrcoreError, match=r"export.m:2: .* is the label of a notebook's cell"):
        parse(f"(* In[1]:= a *)\n{line}", "export.m")


@pytest.mark.parametrize("sign", "+-*")
def test_terms_lost_after_an_assignment_get_a_warning(ev, run, sign):
    assert run(f"L := a\n {sign} b;\nL") == "a"
    assert [warning.location.line for warning in ev.report.warnings] == [2]


def test_names_are_spelled_in_ascii():
    assert [ascii_name(name) for name in ("αS", "Δm", "ϕ", "x")] == ["alphaS", "Deltam", "phi", "x"]
    assert Symbol("a`b`c") is Symbol("c")


PIECES = [*"abx12 \n\\[]{}()\"'`_.,;:=<>+-*/^&|!?@#~%$α→", "(*", "*)", "\\[", "[[", "]]", "*^", "^^", "/:", "\\:"]


@settings(max_examples=400, derandomize=True, database=None, deadline=None)
@given(st.lists(st.sampled_from(PIECES), max_size=14).map("".join) | st.text(max_size=12))
def test_any_text_parses_or_gets_a_located_error(source):
    try:
        parse(source)
    except FrcoreError as error:
        assert error.diagnostics[0].location
