import pickle

import pytest

from frcore.errors import FrcoreError, Report
from frcore.wolfram import UNIMPLEMENTED, Evaluator, Expr, Symbol, input_form, parse
from frcore.wolfram.builtins import catalogue, index, registry


def test_evaluators_are_independent(ev):
    other = Evaluator(Report())
    (shared,) = parse("f[x]")
    assert ev.evaluate(shared) is shared
    other.run("x = 1")
    assert input_form(other.evaluate(shared)) == "f[1]"
    assert input_form(ev.evaluate(shared)) == "f[x]"


def test_stored_values_follow_later_definitions(run):
    assert run("L = a + f[b]; b = 1; L") == "a + f[1]"
    assert run("f[1] = 2; L") == "2 + a"
    assert run("Block[{f}, Length[Last[L]]]") == "1"
    assert run("g[x_] := 1 /; flag; h[] := g[0]; h[]; flag = True; h[]") == "1"
    assert run("n[_?NumericQ] := 1; v = n[c]; NumericQ[c] = True; v") == "1"


def test_each_term_keeps_its_line(ev):
    total = ev.run("L := Module[{mu}, 2 (\n a A[mu] (1 + c)\n - b B[mu]\n)];\nExpand[L /. b -> d]")
    assert {input_form(term): term.pos.line for term in total.args} == {
        "2*a*A[mu$1]": 2,
        "2*a*c*A[mu$1]": 2,
        "-2*d*B[mu$1]": 3,
    }


def test_host_functions(ev, run):
    ev.define("twice", lambda ev, expr: Symbol("Times")(2, *expr.args), ["Listable"])
    ev.extend("Dot", lambda ev, expr: 0 if 0 in expr.args else None)
    ev.define_subvalue("op", lambda ev, expr: expr.args[0])
    assert run("twice[3] = 0; {twice[{1, 3}], a . 0, {1}.{2}, op[1][2]}") == "{{2, 0}, 0, 2, 2}"
    assert run("Block[{twice}, Head[twice[1]]]") == "twice"
    assert ev.is_builtin("twice") and ev.is_builtin("Sin") and not ev.is_builtin("other")


def test_the_reality_hook(ev, run):
    ev.is_real = lambda value: value is Symbol("g")
    assert run("{Conjugate[g y Cos[g]], Re[I g y], Im[Sqrt[g]]}") == "{g*Conjugate[y]*Cos[g], -g*Im[y], Im[Sqrt[g]]}"


def test_rule_sets(ev):
    rules = ev.rules(parse("f[x_] :> x + 1\n a -> b\n b -> c"))
    assert rules.apply(ev.run("f[1]")) == 2
    assert rules.apply(ev.run("{a}")) is None
    assert input_form(rules.replace_all(ev.run("{a}"))) == "{b}"
    assert input_form(rules.replace_repeated(ev.run("{a}"))) == "{c}"


def test_where_symbols_come_from(ev):
    ev.run("a\nx := a", "model.fr")
    x = Symbol("x")
    assert (ev.mention(Symbol("a")).line, ev.assigned_at(x).line, list(ev.user_symbols())) == (1, 2, [x])
    assert ev.own_value(x) is Symbol("a")
    ev.clear(x)
    assert not ev.has_definitions(x)


def test_files_are_found_beside_the_one_being_read(ev, run, tmp_path):
    (tmp_path / "sub").mkdir()
    (tmp_path / "sub" / "main.fr").write_text('<< Known`\nGet["part.fr"]\nPrint["x is ", x]')
    (tmp_path / "sub" / "part.fr").write_text("x = 1")
    (tmp_path / "loop.fr").write_text('Get["loop.fr"]')
    printed = []
    ev.output = printed.append
    ev.packages.add("Known`")
    ev.directory = tmp_path
    run('Get["sub/main.fr"]')
    assert printed == ["x is 1"]
    with pytest.raises(FrcoreError, match="loads itself"):
        run('Get["loop.fr"]')
    with pytest.raises(FrcoreError, match=r"Did you mean part\.fr"):
        run('SetDirectory["sub"]; Get["Part.frr"]')


def test_quit_ends_the_program_and_says_so(ev, run):
    run("x = 1\nQuit[]\nx = 2")
    assert run("x") == "1"
    assert "not run" in ev.report.warnings[0].message


def test_values_can_be_pickled(ev):
    value = ev.run("f[x, 1/2, I, 1.5]")
    assert isinstance(value, Expr) and pickle.loads(pickle.dumps(value)) == value


def test_the_index_lists_every_built_in_once():
    listed = [name for names in index.MODULES.values() for name in names.split()]
    for name in listed:
        assert registry.find_builtin(name)
    assert sorted(listed) == sorted(registry.LOADED)
    groups = [listed, catalogue.INERT, catalogue.IGNORED, catalogue.REFUSED, UNIMPLEMENTED]
    assert sum(map(len, groups)) == len(set().union(*groups))
