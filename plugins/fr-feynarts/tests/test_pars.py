"""The `.pars` file, written and read."""

import math
import re
from pathlib import Path

import pytest

from frcore import FrcoreError, Registry, Report, Session

from .exports import CASES, case_vertices, export, files_of, generic_point, needs_cases
from .model_files import ModelFiles, number


def read(model, path):
    return Registry(Report()).read_ext_params("feynarts", model, path)


@pytest.fixture
def pars(tmp_path):
    def written(text):
        (tmp_path / "some.pars").write_text(text)
        return tmp_path / "some.pars"

    return written


def test_values_come_back_exactly(sm, zoo, tmp_path):
    for model in (sm.model, zoo.model):
        changed = generic_point(model)
        Registry().write_ext_params("feynarts", changed, tmp_path)
        assert read(model, tmp_path).external == changed.external != model.external


def test_internal_values_follow_from_their_formulas(sm, tmp_path):
    export(sm.model, sm.feynman_rules("LGauge"), tmp_path)
    files = ModelFiles(*files_of(tmp_path))
    formulas = files.rules("M$IntParamFormulas")
    assert len(formulas) == len(sm.model.internal)
    for symbol, formula in formulas.items():
        assert number(formula, files.values) == pytest.approx(files.values[str(symbol)], rel=1e-12)
    assert files.ev.run("{1/Alfa, Alfas, MH2} /. M$FormCalcParams").args == pytest.approx((127.9, 0.1184, 125**2))


def test_functions_have_their_wolfram_names(load, tmp_path):
    text = "{Exp[x] ArcTan[x] Sinh[x] Log[x]^2, If[x < 1, 1.5*^-20, 2] x^(-3/2), Re[Sqrt[x + I]] Abs[x - 2 I]}"
    session = load(
        f"formulas = {text};"
        "M$Parameters = {x == {Value -> 0.4}, "
        + ", ".join(f"v{k} == {{ParameterType -> Internal, Value -> formulas[[{k}]]}}" for k in (1, 2, 3))
        + "}; M$ClassesDescription = {S[1] == {ClassName -> a, SelfConjugate -> True, Mass -> 0, Width -> 0}}"
    )
    export(session.model, session.feynman_rules("x a^3"), tmp_path)
    files = ModelFiles(*files_of(tmp_path))
    written = files.ev.run("{v1, v2, v3} /. M$IntParamFormulas /. M$ExtParams").args
    assert written == pytest.approx(files.ev.run(f"{text} /. x -> 0.4").args, rel=1e-12, abs=0)


def test_script_commands(tmp_path):
    (tmp_path / "run.m").write_text(f"""
        SetDirectory["{tmp_path.as_posix()}"]; LoadModel["SM"];
        WriteFeynArtsOutput[LGauge, LFermions, FlavorExpand -> SU2W, CouplingRename -> False, GenericFile -> False,
          UnitaryPropagators -> False];
        UpdateParameters[MH -> 130]; WriteFeynArtsExtParams[];
        UpdateParameters[MH -> 140]; ReadFeynArtsExtParams[Input -> "Standard_Model_FA"];
    """)
    session = Session(Report())
    session.run_script(tmp_path / "run.m")
    generic, classes, values = files_of(tmp_path / "Standard_Model_FA")
    assert session.model.values["MH"] == 130
    assert "MH -> 130.0" in values.read_text()
    assert not generic.exists()
    assert "gc1" not in classes.read_text()


@needs_cases
def test_file_from_feynrules():
    model, _ = case_vertices("sm-146-feynman", by_class=True)
    values = read(model, CASES / "sm-146-feynman" / "feynarts").values
    assert [values[name] for name in ("Gf", "ymt", "MZ", "WT")] == [1.16637e-5, 172, 91.1876, 1.50833649]
    assert values["MW"] == pytest.approx(79.82435974619784)


def test_notation_of_mathematica(zoo, pars):
    path = pars("(* a (* nested *) comment, c -> 9 *) M$ExtParams = {c -> Pi/4, gs -> -2.5`16.*^-3,\n w -> 1 - 2*I};")
    values = read(zoo.model, path).values
    assert (values["c"], values["gs"], values["w"]) == (math.pi / 4, -0.0025, 1 - 2j)


def test_only_a_file_with_a_version_has_new_names(load, pars):
    model = load("M$Parameters = {TB == {Value -> 2}}; M$ClassesDescription = {}").model
    assert read(model, pars("M$ExtParams = {TB -> 3, FRTB -> 4}")).values["TB"] == 3
    assert read(model, pars("FR$ParsVersion = 1; M$ExtParams = {TB -> 3, FRTB -> 4}")).values["TB"] == 4


@pytest.mark.parametrize(
    ("text", "problem"),
    [
        ("\nFR$ParsVersion = 2; M$ExtParams = {c -> 1}", ":2: error: this file has the format version 2"),
        ("M$ExtParams = {gs -> 1,\n c -> 1e-3}", ":2: error: the value of c must be a finite number, not 1e-3"),
        ("M$ExtParams = {\nc -> gs}", ":2: error: the value of c must be a finite number"),
        ("M$ExtParams = {\nc -> 1/0}", ":2: error: the value of c must be a finite number"),
        ("M$ExtParams = {\nc -> 1*^999}", ":2: error: the value of c must be a finite number"),
        ("M$ExtParams = {\nc -> 1 5}", ":2: error: the value of c must be a finite number"),
        ("M$ExtParams = {\nc -> }", ":2: error: the value of c must be a finite number, not nothing"),
        ("M$ExtParams = {\nc -> 2 I}", ":2: error: c must be real"),
        ("M$ExtParams = {c -> 1,\n c -> 2}", ":2: error: c has two different values"),
        ("M$ExtParams = {c -> 1\n gs -> 2}", ":1: error: M$ExtParams must hold rules"),
        ("M$ExtParams = {c -> 1,\n gs -> 2", ":1: error: the list M$ExtParams is not closed"),
        ("M$ExtParams = {c -> 1};\n(* ", ":2: error: this comment is not closed"),
        ("Block MASS\n 25 125.0", " is no .pars file"),
    ],
)
def test_bad_files(zoo, pars, text, problem):
    with pytest.raises(FrcoreError, match=re.escape("some.pars" + problem)):
        read(zoo.model, pars(text))


def test_missing_files(zoo, tmp_path):
    for path, problem in ((tmp_path, "has no .pars file"), (Path("absent.pars"), "there is no file absent.pars")):
        with pytest.raises(FrcoreError, match=problem):
            read(zoo.model, path)
