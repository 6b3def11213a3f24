import ast
import cmath
import re
from pathlib import Path

import pytest
from attrs import evolve
from fr_sherpa.formulas import SherpaPrinter
from ufoamp.couplings import evaluate
from ufoamp.ufo_model import load

import frcore
from frcore import ExternalParameter, FrcoreError, Registry, Report, call, number, symbol

EXOTICS = """
IndexRange[Index[Sextet]] = NoUnfold[Range[6]];
M$ClassesDescription = {
  S[60] == {ClassName -> s6, SelfConjugate -> False, Indices -> {Index[Sextet]}, Mass -> {M6, 500}},
  S[61] == {ClassName -> s8, SelfConjugate -> True, Indices -> {Index[Gluon]}, Mass -> {M8, 500}},
  T[60] == {ClassName -> gr, SelfConjugate -> True, Mass -> {Mgr, 500}}
};
"""


@pytest.fixture(scope="module")
def standard_model() -> tuple[frcore.Model, tuple[frcore.Vertex, ...]]:
    session = frcore.Session()
    return session.load("SM"), session.feynman_rules("LSM", flavor_expand=True)


def export(model: frcore.Model, vertices, folder: Path) -> list[str]:
    shown: list[frcore.Diagnostic] = []
    Registry(Report(shown.append)).export("sherpa", model, vertices, folder)
    return [f"{d.severity}: {d.message}" for d in shown]


def test_the_standard_model_is_in_unitary_gauge_and_keeps_its_values(standard_model, tmp_path: Path) -> None:
    (note,) = export(*standard_model, tmp_path)
    assert note.endswith("&& Sherpa-generate-model FR_Standard_Model --overwrite && Sherpa")
    ufo = load(str(tmp_path / "FR_Standard_Model"))
    assert {abs(p.pdg) for p in ufo.particles} == {*range(1, 7), *range(11, 17), *range(21, 26)}
    values, _ = evaluate(ufo)
    assert values["mdl_MW"] == pytest.approx(79.82436)  # as in the cards of FeynRules' Standard Model
    assert "- 11 -11 -> 13 -13:" in (tmp_path / "Sherpa.yaml").read_text()


def test_what_sherpa_assumes_is_added(tmp_path: Path) -> None:
    session = frcore.Session()
    model = evolve(session.load(Path(__file__).parent / "qed.fr"), name="2 leptons\nEVENTS: '1")
    assert "with no interactions" in export(model, session.feynman_rules("LQED", flavor_expand=True), tmp_path)[0]
    ufo = load(str(tmp_path / "FR_2_leptons_EVENTS_1"))
    assert {abs(p.pdg) for p in ufo.particles} == {*range(1, 7), *range(11, 17), *range(21, 25)}
    assert ufo.orders == ["QCD", "QED"]
    assert frcore.read_card(tmp_path / "param_card.dat")["SMINPUTS", (3,)] == 0.118


def test_each_vertex_that_is_left_out_is_named_with_its_reason(tmp_path: Path) -> None:
    (tmp_path / "exotics.fr").write_text(EXOTICS)
    session = frcore.Session()
    model = session.load("SM", tmp_path / "exotics.fr")
    lagrangian = "ee (H s6bar[k] s6[k] + dSUN[i, j, k] s8[i] s8[j] s8[k] + gr[m, n] Z[m] Z[n] + H^6)"
    shown = "\n".join(export(model, session.feynman_rules(lagrangian, flavor_expand=True), tmp_path / "out"))
    for reason, leg in [("no colour sextets", "s6bar"), ("no colour tensor d", "s8"), ("no spin 2", "gr")]:
        assert re.search(rf"warning: Sherpa has {reason}, so this vertex is left out: \(.*{leg}", shown)
    assert "--nmax 6" in shown
    (ufo,) = (tmp_path / "out").glob("FR_*")
    assert [vertex.particles for vertex in load(str(ufo)).vertices] == [["H"] * 6]


def test_codes_of_sherpas_groups_are_refused(standard_model, tmp_path: Path) -> None:
    model, _ = standard_model
    classes = (evolve(c, members=(evolve(c.members[0], pdg=93),)) if c.name == "H" else c for c in model.classes)
    with pytest.raises(FrcoreError, match="H has the PDG code 93"):
        export(evolve(model, classes=tuple(classes)), (), tmp_path)


def test_cards_come_back_with_two_indices_at_most(standard_model, tmp_path: Path) -> None:
    model, _ = standard_model
    wilson = ExternalParameter(name="c", symbol="c", value=0.0, block="FOUR", code=(1, 2, 3, 1))
    model = evolve(model, external=(*model.external, wilson))
    changed = model.with_values({"c": 0.25, "MT": 170})
    assert Registry().write_ext_params("sherpa", changed, tmp_path) == (tmp_path / "param_card.dat",)
    assert frcore.read_card(tmp_path / "param_card.dat")["FOUR", (1, 20301)] == 0.25
    assert Registry().read_ext_params("sherpa", model, tmp_path).values == changed.values
    twin = evolve(wilson, name="d", code=(1, 20301))
    with pytest.raises(FrcoreError, match="d has no entry of its own"):
        export(evolve(model, external=(*model.external, twin)), (), tmp_path)


def test_without_leptons_the_run_card_takes_quarks(tmp_path: Path) -> None:
    session = frcore.Session()
    export(session.load("QCD"), session.feynman_rules("LQCD", flavor_expand=True), tmp_path)
    assert "- 1 -1 -> 2 -2:" in (tmp_path / "Sherpa.yaml").read_text()


X = symbol("MZ")
FUNCTIONS = ("sinh", "cosh", "tanh", "asinh", "acosh", "atanh", "log", "asin", "acos")


@pytest.mark.parametrize("x", [-0.5, 0.25, -2 + 1j])
@pytest.mark.parametrize(
    ("formula", "expected"),
    [
        *((call(name, X), getattr(cmath, name)) for name in FUNCTIONS),
        (call("if_less", X, number(0.25), number(1), number(2)), lambda x: 1 if x.real < 0.25 else 2),
        (call("if_equal", X, number(0.25), number(1), number(2)), lambda x: 1 if x == 0.25 else 2),
    ],
)
def test_formulas_keep_their_value_in_sherpas_vocabulary(standard_model, formula, expected, x: complex) -> None:
    text = SherpaPrinter(standard_model[0])(formula)
    assert set(re.findall(r"cmath\.(\w+)", text)) <= {"asin", "acos", "sqrt", "log", "exp"}
    assert not any(isinstance(node, ast.Compare) for node in ast.walk(ast.parse(text)))
    assert eval(text, {"cmath": cmath, "re": lambda z: z.real, "mdl_MZ": x}) == pytest.approx(expected(x))
