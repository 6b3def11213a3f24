"""Runs both sides of every row of docs/paper-to-python.md, and the examples of docs/checks.md."""

import re
import shlex
from pathlib import Path

import pytest

from frcore import CheckResult, Report, Session
from frcore.cli import main

DOCS = Path(__file__).parents[2] / "docs"
PAGE = (DOCS / "paper-to-python.md").read_text()
ROWS = re.findall(r"^\| `(.+?)` \| `(.+?)` \|(.*)\|$", PAGE, re.MULTILINE)
PAPER = """LoadModel FeynmanRules SelectVertices MergeVertices WriteTeXOutput PrintLagrangian Output Input
    NumericalValue UpdateParameters WriteParameters ReadParameters ModelInformation M$ModelName ScreenOutput
    FlavorExpand ConservedQuantumNumbers MinParticles MaxParticles MinCanonicalDimension MaxCanonicalDimension
    SelectParticles Contains Free FieldQ FermionQ BosonQ SelfConjugateQ ScalarFieldQ DiracFieldQ MajoranaFieldQ
    VectorFieldQ Spin2FieldQ GhostFieldQ numQ CnumQ TensQ CompTensQ UnitaryQ HermitianQ OrthogonalQ MR$QuantumNumbers
    $IndList MajoranaPhase ExpandIndices GetKineticTerms GetMassTerms GetQuadraticTerms GetInteractionTerms
    SelectFieldContent GetMassSpectrum CheckHermiticity CheckDiagonalKineticTerms CheckDiagonalMassTerms
    CheckDiagonalQuadraticTerms CheckKineticTermNormalisation CheckMassSpectrum MomentumReplace
    ApplyMomentumConservation"""


def block(language, page=PAGE):
    return re.search(rf"```{language}\n(.*?)```", page, re.DOTALL)[1]


def assert_result(text, expected):
    if written := re.fullmatch("writes `(.*)`", expected):
        assert Path(written[1]).stat().st_size > 200
    elif expected.startswith("`"):
        assert sorted(text.split(" + ")) == sorted(expected.strip("`").split(" + "))
    elif re.fullmatch(r"[\d.]+", expected):
        assert float(text) == pytest.approx(float(expected))
    elif expected:
        assert text.strip('{}"') == expected


def test_the_page_has_every_name_of_the_paper():
    names = {name for script, _, _ in ROWS for name in re.findall(r"[\w$]+", script)}
    assert set(PAPER.split()) - names == set()


def test_the_scripts(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    lines = [block("wolfram")]
    for k, (script, _, expected) in enumerate(ROWS):
        lines.append(f"row[{k}] = {'Length' if 'vert' in expected.split('`')[0] else 'Identity'}[({script})];")
    Path("page.m").write_text("\n".join(lines))
    session = Session(Report(strict=True))
    session.run_script("page.m")
    for k, (_, _, expected) in enumerate(ROWS):
        assert_result(session.run(f"row[{k}]"), re.sub(" vert(ex|ices)$", "", expected.strip()))


def test_the_python(tmp_path, monkeypatch, capsys):
    monkeypatch.chdir(tmp_path)
    names = {}
    exec(block("python"), names)
    for _, python, expected in ROWS:
        value = eval(python, names)
        if re.search(" vert(ex|ices) $", expected):
            value = len(value)
        elif isinstance(value, list | tuple):
            value = ", ".join(map(str, value))
        text = str(bool(value) if isinstance(value, CheckResult) else value)
        assert_result(text, re.sub(" vert(ex|ices)$", "", expected.strip()))
    assert "warning" not in capsys.readouterr().err


def test_the_examples_of_the_checks():
    page = (DOCS / "checks.md").read_text()
    exec(block("python", page), {})
    assert [main(shlex.split(line)[1:]) for line in block("sh", page).splitlines()] == [0, 0]
