import pytest

from frcore import FrcoreError, Report, Session
from frcore.cli import main

MODEL = """M$Parameters = {lam == {ParameterType -> External, Value -> 1, InteractionOrder -> {NP, 1}}};
M$ClassesDescription = {
  S[1] == {ClassName -> h, SelfConjugate -> True},
  S[2] == {ClassName -> phi, SelfConjugate -> False, QuantumNumbers -> {Q -> 1}},
  S[3] == {ClassName -> ex, SelfConjugate -> False, QuantumNumbers -> {Baryon -> 1}}};
Lgood = lam h phibar phi;
Lbad = lam h^3 +
  lam h^2 phi + lam h^2 phibar;
Lsoft = lam h (ex^2 + exbar^2);
"""


@pytest.fixture
def load(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    (tmp_path / "m.fr").write_text(MODEL)

    def session(report):
        session = Session(report)
        session.load("m.fr")
        return session

    return session


def test_one_warning_for_each_number_names_vertices_and_a_line(load):
    report = Report()
    load(report).feynman_rules("Lgood + Lbad + Lsoft")
    assert [(w.message, w.location.line) for w in report.warnings] == [
        ("Q is not conserved in the vertices h h phi, h h phibar", 8),
        ("Baryon is not conserved in the vertices h ex ex, h exbar exbar", 9),
    ]


@pytest.mark.parametrize(
    ("option", "numbers"),
    [("True", ["Q", "Baryon"]), ("False", []), ("{Baryon}", ["Baryon"]), ("{Bayron}", ["Bayron"])],
)
@pytest.mark.parametrize("command", ["FeynmanRules", "WriteUFO"])
def test_the_option(load, command, option, numbers):
    report = Report()
    load(report).run(f"{command}[Lbad + Lsoft, ConservedQuantumNumbers -> {option}]")
    assert [warning.message.split()[0] for warning in report.warnings] == numbers


def test_strict_stops_an_export(load, tmp_path):
    with pytest.raises(FrcoreError, match="Q is not conserved"):
        load(Report(strict=True)).export("madgraph", "Lbad", "ufo")
    assert not (tmp_path / "ufo").exists()


def test_hypercharge_on_a_physical_field_is_left_to_the_gauge_check(standard_model):
    report = Report()
    session = standard_model(("QuantumNumbers -> {Q -> 1}", "QuantumNumbers -> {Q -> 1, Y -> 1/2}"), report=report)
    session.feynman_rules("LSM")
    assert report.warnings == []


def test_the_check_names_the_terms(load):
    checks = load(Report()).check("Lgood + Lsoft")
    assert checks.quantum_numbers(["Q"])
    assert [o.fields for o in checks.quantum_numbers().offences] == [("h", "ex", "ex"), ("h", "exbar", "exbar")]


@pytest.mark.parametrize(
    ("words", "status", "text"),
    [
        ("-L Lgood --strict", 0, "hermiticity: passed"),
        ("-L Lgood -L Lbad", 1, "h h phi: Q adds up to 1 (in Lbad at m.fr:8)"),
        ("-L Lbad --skip charges", 0, "anomalies: passed"),
        ("-L I*Lgood --only hermiticity", 1, "h phi phibar: the terms are not their own conjugate"),
        ("-L Lsoft", 0, "Baryon is not conserved"),
        ("-L Lsoft --strict", 1, "Baryon is not conserved"),
        ("-L h*ex+h*exbar --only masses", 0, "undecided"),
        ("-L h*ex+h*exbar --only masses --strict", 1, "undecided"),
    ],
)
def test_exit_status_of_the_command(load, capsys, words, status, text):
    assert main(["check", "m.fr", *words.split()]) == status
    assert text in capsys.readouterr().out


def test_the_command_knows_every_check():
    from frcore.cli.check import NAMES
    from frcore.language.checking import ALL

    assert tuple(ALL) == NAMES
