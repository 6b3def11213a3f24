"""ReadLHAFile, WriteLHAFile and WriteRestrictionFile."""

import pytest

from frcore import FrcoreError, Report, Session

MODEL = """
IndexRange[Index[Family]] = Range[2];
M$Parameters = {
  a == {BlockName -> COUP, OrderBlock -> 1, Value -> 1},
  k == {ParameterType -> External, ComplexParameter -> False, Indices -> {Index[Family]}, BlockName -> KAPPA},
  b == {ParameterType -> Internal, Value -> a k[2]}
};
M$ClassesDescription = {S[1] == {ClassName -> h, SelfConjugate -> True, PDG -> 25, Mass -> {MH, 100},
  Width -> {WH, 1}}};
L := a h^3 + b h^4 + k[1] h^5;
"""
CARD = "Block COUP\n 1 0.5\nBlock KAPPA\n 1 2.\n 2 0.\nBlock MASS\n 25 125.\nDECAY 25 0.\n"


@pytest.fixture
def report():
    return Report()


@pytest.fixture
def session(tmp_path, monkeypatch, report):
    monkeypatch.chdir(tmp_path)
    (tmp_path / "model.fr").write_text(MODEL)
    (tmp_path / "card.dat").write_text(CARD)
    session = Session(report)
    session.load("model.fr")
    return session


def test_a_card_sets_parameters_masses_and_widths(session, report):
    session.run('ReadLHAFile[Input -> "card.dat"]')
    assert {p.name: p.value for p in session.model.external} == {"a": 0.5, "k1": 2, "k2": 0, "MH": 125, "WH": 0}
    assert not report.warnings


def test_a_card_that_lacks_entries_gives_a_warning(session, report, tmp_path):
    (tmp_path / "short.dat").write_text(CARD.replace(" 2 0.\n", ""))
    session.run('ReadLHAFile[Input -> "short.dat"]')
    assert "no value for k2" in report.warnings[0].message


def test_a_written_card_reads_back(session):
    session.run('ReadLHAFile[Input -> "card.dat"]; WriteLHAFile[]')
    other = Session()
    other.load("model.fr")
    other.run("ReadLHAFile[]")
    assert other.model.values == session.model.values


def test_zero_values_leave_the_model(session):
    session.run('ReadLHAFile[Input -> "card.dat"]; WriteRestrictionFile[]; LoadRestriction["ZeroValues.rst"]')
    assert {p.name: p.value for p in session.model.external} == {"a": 0.5, "k1": 2, "MH": 125}
    assert [len(vertex.legs) for vertex in session.feynman_rules("L")] == [3, 5]


def test_without_zeros_the_restriction_is_empty(session):
    before = dict(session.model.values)
    session.run('WriteRestrictionFile[Output -> "none.rst"]; LoadRestriction["none.rst"]')
    assert dict(session.model.values) == before


@pytest.mark.parametrize("command", ["WriteLHAFile", "WriteRestrictionFile"])
def test_a_model_file_cannot_write(session, tmp_path, command):
    (tmp_path / "writes.fr").write_text(f'{command}[Output -> "card.dat"]')
    with pytest.raises(FrcoreError, match="while a model is loading"):
        session.load("model.fr", "writes.fr")
    assert (tmp_path / "card.dat").read_text() == CARD


@pytest.mark.parametrize(
    ("code", "message"),
    [
        ('ReadLHAFile[Input -> "absent.dat"]', "absent.dat"),
        ("ReadLHAFile[Input -> card]", "needs a file name in quotes"),
        ('WriteLHAFile["card.dat"]', "takes only options"),
        ('WriteLHAFile[Output -> "card.dat/inside"]', "is a file"),
    ],
)
def test_wrong_files(session, tmp_path, code, message):
    with pytest.raises(FrcoreError, match=message):
        session.run(code)
    assert (tmp_path / "card.dat").read_text() == CARD
