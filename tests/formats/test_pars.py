import math

import pytest

from frcore import FrcoreError, Report, Session

MODEL = """M$ModelName = "../My model";
M$Information = {Authors -> {"A. Author", "B.\\033 Author"}, References -> {"arXiv:0806.4194"}, Date -> "today"};
IndexRange[Index[Gen]] = Range[2];
M$Parameters = {
  \\[Alpha] == {ParameterType -> External, Value -> 1/3, ParameterName -> al},
  z == {ParameterType -> External, Value -> 1 - 2 I, ComplexParameter -> True},
  y == {ParameterType -> External, Indices -> {Index[Gen]}, ComplexParameter -> False,
    Value -> {y[1] -> -1.5*^-20, y[2] -> 2}},
  inverse == {ParameterType -> Internal, Value -> 1/\\[Alpha]}};
M$ClassesDescription = {S[1] == {ClassName -> h, SelfConjugate -> True, Mass -> {Mh, 125}, Width -> {Wh, 0.004}}};
"""


@pytest.fixture
def shown():
    return []


@pytest.fixture
def session(tmp_path, monkeypatch, shown):
    monkeypatch.chdir(tmp_path)
    (tmp_path / "m.fr").write_text(MODEL.replace("\\033", "\x1b"))
    session = Session(Report(shown.append))
    session.load("m.fr")
    return session


def test_authors_get_their_credit_on_loading(session, shown):
    assert [note.message for note in shown] == ["../My model is by A. Author, B. Author; please cite arXiv:0806.4194"]


def test_values_come_back_exactly(session, tmp_path):
    before = dict(session.model.values)
    assert session.write_parameters().resolve().parent == tmp_path
    session.update_parameters({"y[2]": 5}, al=math.pi, z=3j, Mh=1)
    assert session.numerical_value("z inverse y[2]") == pytest.approx(15j / math.pi)
    assert dict(session.read_parameters().values) == before


def test_a_file_of_feynrules(session, tmp_path, shown):
    (tmp_path / "a.pars").write_text(
        "(* Parameters *)\nM$ExtParams = {\n\tal -> 1/4,\n\tz -> 0. + 2.*I,\n\ty[1] -> -3.*^-2,\n\tgone -> 1\n};\n"
        "M$Masses = {\n\tMh -> 130,\n\tinverse -> 7\n};\nM$Widths = {};\nM$IntParams = {inverse -> NoValue[1]};\n"
    )
    session.run('ReadParameters[Input -> "a.pars"]')
    assert [session.numerical_value(name) for name in ("inverse", "z", "y[1]", "Mh")] == [4, 2j, -0.03, 130]
    assert (shown[-1].location.line, shown[-1].message.split()[0]) == (6, "gone")


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("FR$ParsVersion = 2;\nM$Masses = {Mh -> 1};", "a.pars:1: error: this parameter file has version 2"),
        ("M$Masses = {Mh -> 1,\n Wh -> wide};", "a.pars:2: error: the value of Wh must be a real number"),
        ("M$Masses = {Mh -> 1 + I};", "must be a real number"),
        ("M$Masses = {Mh -> 1, Mh -> 2};", "two different values"),
        ('M$Masses = {Mh -> 1};\nGet["m.fr"]', "a.pars:2: error: expected a list"),
        ("M$ExtParams = {Mh -> 1, al -> 0};", "divides by zero"),
        ("", "has no value for any external parameter"),
    ],
)
def test_a_bad_file_changes_nothing(session, tmp_path, text, message):
    (tmp_path / "a.pars").write_text(text)
    with pytest.raises(FrcoreError, match=message):
        session.read_parameters("a.pars")
    assert session.numerical_value("Mh") == 125


@pytest.mark.parametrize(
    ("code", "message"),
    [
        ("UpdateParameters[inverse -> 2]", "Change one of α"),
        ("UpdateParameters[MH -> 2]", "Did you mean Mh"),
        ("UpdateParameters[Mh -> heavy]", "heavy is not declared"),
        ("UpdateParameters[Mh]", "takes rules"),
    ],
)
def test_bad_updates(session, code, message):
    with pytest.raises(FrcoreError, match=message):
        session.run(code)


def test_numerical_values_follow_updates_and_leave_the_rest(session):
    session.run("f := NumericalValue[{Mh h^2, 2, g[1, y[2]]}]; f; UpdateParameters[{Mh -> 2 Mh}]")
    assert session.run("f") == "{250.*h^2, 2., g[1, 2.]}"
