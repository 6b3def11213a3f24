"""A downloaded model cannot write, and cannot exhaust the machine."""

import resource
import subprocess
import sys

import pytest

from frcore.cli import main

MODEL = """
IndexRange[Index[Many]] = Range[300];
M$Parameters = Table[Symbol["g" <> ToString[k]] == {Value -> 1, InteractionOrder -> {NP, 1}}, {k, 20}];
M$ClassesDescription = Join[
  {V[1] == {ClassName -> A, SelfConjugate -> True}, F[1] == {ClassName -> psi, SelfConjugate -> False}},
  Table[S[k] == {ClassName -> Symbol["s" <> ToString[k]], SelfConjugate -> True}, {k, 20}]];
couplings = Sum[Symbol["g" <> ToString[k]], {k, 20}];
fields = Sum[Symbol["s" <> ToString[k]], {k, 20}];
L0 := g1 s1^3;
"""
FLAVOURED = "S[99] == {ClassName -> X, SelfConjugate -> True, Indices -> {Index[Many]}, FlavorIndex -> Many}"
DEFINED = "S[99] == {ClassName -> X, SelfConjugate -> True, Unphysical -> True, Definitions -> {X -> %s}}"
WRITERS = [
    'WriteUFO[L0, Output -> "written"]',
    'WriteTeXOutput[Output -> "written"]',
    'WriteParameters[Output -> "written"]',
    'WriteLHAFile[Output -> "written"]',
    'WriteRestrictionFile[Output -> "written"]',
    'FeynmanRules[L0, TeXOutput -> "written"]',
    'ToExpression["WriteUFO[L0, Output -> \\"written\\"]"]',
    'Symbol["WriteUFO"] @@ {L0, Output -> "written"}',
    'Get["more.m"]',
    'Export["written", 1]',
    'Put[1, "written"]',
    'Run["touch written"]',
    'DeleteFile["more.m"]',
]


@pytest.mark.parametrize("when", ["{};\nL := L0;", "L := ({}; L0);"], ids=["loading", "delayed"])
@pytest.mark.parametrize("command", WRITERS)
def test_a_model_cannot_write_or_delete(tmp_path, monkeypatch, capsys, command, when):
    monkeypatch.chdir(tmp_path)
    (tmp_path / "model.fr").write_text(MODEL + when.format(command))
    (tmp_path / "more.m").write_text(WRITERS[0])
    (tmp_path / "export.m").write_text('LoadModel["model.fr"];\nWriteUFO[L, Output -> "ufo"];')
    assert main(["run", "export.m"]) == 1
    assert "error" in capsys.readouterr().err
    assert sorted(path.name for path in tmp_path.iterdir()) == ["export.m", "model.fr", "more.m"]


def test_a_restriction_file_cannot_write(tmp_path, monkeypatch, capsys):
    monkeypatch.chdir(tmp_path)
    (tmp_path / "model.fr").write_text(MODEL)
    (tmp_path / "none.rst").write_text(WRITERS[0] + ";\nM$Restrictions = {};")
    assert main(["export", "madgraph", "model.fr", "-L", "L0", "--restrict", "none.rst"]) == 1
    assert "none.rst:1: error: WriteUFO cannot be called from a model" in capsys.readouterr().err
    assert not (tmp_path / "written").exists()


def test_a_script_may_write_from_a_file_that_it_gets(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    (tmp_path / "model.fr").write_text(MODEL)
    (tmp_path / "more.m").write_text(WRITERS[0])
    (tmp_path / "export.m").write_text('LoadModel["model.fr"];\nGet["more.m"];')
    assert main(["run", "export.m"]) == 0
    assert (tmp_path / "written" / "vertices.py").exists()


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("L := fields^40;", "limit"),
        ("L := s1^1000000;", "limit"),
        ("L := couplings^20 s1^3;", "limit"),
        ('L := Product[A[mu[k]]^2, {k, 10}] /. mu[k_] :> Symbol["mu" <> ToString[k]];', "limit"),
        ("L := s1 Fold[del[del[#1, #2], #2] &, s1 s2 s3 s4 s5 s6, Table[Unique[], 20]];", "limit"),
        ("L := With[{m = Table[Unique[], 15]}, s1 Dot @@ Join[{psibar}, Ga /@ m, Ga /@ m, {psi}]];", "limit"),
        (f"AppendTo[M$ClassesDescription, {FLAVOURED}]; L := X[a]^2 X[b]^2 X[c]^2 X[d]^2;", "limit"),
        (f"AppendTo[M$ClassesDescription, {DEFINED % 'fields'}]; L := X^30;", "limit"),
        (f"AppendTo[M$ClassesDescription, {DEFINED % 'X + s1'}]; L := X^3;", "refer to themselves"),
        (f"AppendTo[M$ClassesDescription, {DEFINED % 'X^2'}]; L := X^3;", "refer to themselves"),
    ],
    ids=["fields", "power", "parameters", "legs", "derivatives", "gammas", "flavours", "definitions", "loop", "growth"],
)
def test_an_expansion_past_the_limits_is_refused_within_2_gb(tmp_path, text, cause):
    (tmp_path / "model.fr").write_text(MODEL + text)
    done = subprocess.run(
        [sys.executable, "-m", "frcore", "export", "madgraph", "model.fr", "-L", "L"],
        cwd=tmp_path,
        capture_output=True,
        text=True,
        timeout=120,
        preexec_fn=lambda: resource.setrlimit(resource.RLIMIT_AS, (2 << 30, 2 << 30)),
    )
    assert done.returncode == 1
    assert cause in done.stderr
