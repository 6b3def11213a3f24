"""Each slip in a model gets a message with the file, the line, the line's text and the cause.

A case changes one place in a small, correct model. The line that the message must name is marked `(*!*)`.
"""

import pytest

from frcore.cli import main

MODEL = """
IndexRange[Index[Generation]] = Range[2];
M$GaugeGroups = {U1 == {Abelian -> True, GaugeBoson -> A, CouplingConstant -> ee, Charge -> Q}};
M$Parameters = {
  ee == {Value -> 0.3, InteractionOrder -> {QED, 1}, BlockName -> INPUTS, OrderBlock -> 1},
  kappa == {Value -> 0.1, InteractionOrder -> {QED, 1}, BlockName -> INPUTS, OrderBlock -> 2},
  lam == {ParameterType -> Internal, Value -> 2 kappa, InteractionOrder -> {QED, 1}},
  y == {Indices -> {Index[Generation], Index[Generation]}, Value -> {y[i_, j_] :> kappa},
    InteractionOrder -> {QED, 1}}
};
M$ClassesDescription = {
  V[1] == {ClassName -> A, SelfConjugate -> True, Mass -> 0, Width -> 0, PDG -> 22},
  F[1] == {ClassName -> l, ClassMembers -> {e, m}, Indices -> {Index[Generation]}, FlavorIndex -> Generation,
    SelfConjugate -> False, QuantumNumbers -> {Q -> -1}, Mass -> {{Me, 1}, {Mm, 2}}, Width -> 0, PDG -> {11, 13}},
  S[1] == {ClassName -> phi, SelfConjugate -> True, Mass -> {Mphi, 10}, Width -> 0, PDG -> 25}
};
Lgauge := -1/4 FS[A, mu, nu] FS[A, mu, nu] + I lbar.Ga[mu].DC[l, mu];
Lnew := lam phi^3 +
  y[f1, f2] phi lbar[s, f1].l[s, f2];
L := Lgauge + Lnew;
"""
TERM = "y[f1, f2] phi lbar[s, f1].l[s, f2];"
LAM = "lam == {ParameterType -> Internal, Value -> 2 kappa, InteractionOrder -> {QED, 1}},"
PHI = "S[1] == {ClassName -> phi, SelfConjugate -> True, Mass -> {Mphi, 10}, Width -> 0, PDG -> 25}"
CHI = "S[2] == {ClassName -> chi, SelfConjugate -> True, Mass -> 0, Width -> 0}"


def term(text):
    return TERM, text + "; (*!*)"


def lam(old, new):
    return LAM, LAM.replace(old, new) + " (*!*)"


def phi(old, new):
    return PHI, PHI.replace(old, new) + " (*!*)"


def parameter(text):
    return LAM, f"{LAM}\n  {text}, (*!*)"


ERRORS = {
    "misspelt parameter": (term("kapa phi lbar.l"), "kapa is not declared", "Did you mean kappa?"),
    "misspelt function": (term("kappa phi A[mu] lbar.Gaa[mu].l"), "Gaa is not declared", "Did you mean Ga?"),
    "misspelt matrix between projectors": (term("kappa A[mu] lbar.ProjP.Gaa[mu].ProjM.l"), "Gaa is not declared"),
    "malformed matrix between projectors": (
        term("kappa A[mu] lbar.ProjP.Ga[mu, nu].ProjM.l"),
        "number of indices is 2",
    ),
    "misspelt symbol in a value": (lam("2 kappa", "2 kapa"), "in the value of lam, kapa", "Did you mean kappa?"),
    "unevaluated If": (term("If[withYukawa, kappa, 0] phi lbar.l"), "stays unevaluated"),
    "unevaluated If that holds a Lagrangian": (term("If[withGauge, Lgauge, 0]"), "stays unevaluated"),
    "projector on a boson": (term("kappa phi left[phi^2]"), "no spinor to project"),
    "unimplemented built-in": (term("Integrate[x, {x, 0, 1}] phi lbar.l"), "Integrate"),
    "field in a denominator": (term("kappa A[mu] A[mu] lbar.l/phi"), "the field phi stands where only parameters"),
    "free index": (term("kappa A[mu] lbar.l"), "the index mu of A is free"),
    "free index after ExpandIndices": (term("ExpandIndices[kappa A[mu] lbar.l]"), "the index mu of A is free"),
    "index three times": (term("kappa A[mu] A[mu] lbar.Ga[mu].l"), "the index mu occurs 3 times"),
    "different free indices": (term("kappa (A[mu] + A[nu]) lbar.Ga[mu].l"), "is free"),
    "too few indices": (term("kappa phi lbar[s].l[s, f1]"), "number of indices is 1, but must be 2 (Spin, Generation)"),
    "too many indices": (term("kappa phi[a] lbar.l"), "number of indices is 1, but must be none"),
    "tensor with too few indices": (term("y[f1] phi lbar[s, f1].e[s]"), "number of indices is 1, but must be 2"),
    "flavour number in the spin slot": (term("kappa phi lbar[1, s].l[1, s]"), "the number 1 stands in a Spin slot"),
    "flavour index in the spin slot": (term("y[f1, f2] phi lbar[f1, s].l[f2, s]"), "Generation index", "Spin index"),
    "index out of range": (term("kappa phi lbar[s, 3].l[s, 1]"), "the index 3 is outside the range of Generation"),
    "two columns": (term("kappa phi e[s].m[s]"), "joins two columns"),
    "three Lorentz indices on Eps": (term("kappa Eps[a, b, c] A[a] del[A[b], c] phi"), "Eps has 3 indices"),
    "missing comma between options": (lam("Internal,", "Internal"), "a comma is missing"),
    "missing comma after a zero": (phi("Width -> 0,", "Width -> 0"), "a comma is missing"),
    "missing comma between declarations": (lam("1}},", "1}}"), "a comma is missing after the declaration of lam"),
    "missing comma before a shorter declaration": (
        (LAM, LAM[:-1] + " (*!*)\n  k2 == {Value -> 1},"),
        "a comma is missing after the declaration of lam",
    ),
    "option with =": (lam("Value ->", "Value ="), "the option Value needs ->"),
    "declaration with =": (lam("lam ==", "lam ="), "the declaration of lam needs =="),
    "call with round brackets": (term("kappa phi HC(lbar.l)"), "HC needs square brackets"),
    "pi": (lam("2 kappa", "2 pi kappa"), "Did you mean Pi?"),
    "Block that ends in a semicolon": (
        ("L := Lgauge + Lnew;", "L := Lgauge + Lnew + Lmore;\nLmore := Block[{}, lam phi^4;]; (*!*)"),
        "evaluates to Null",
    ),
    "parameter twice": (parameter("kappa == {Value -> 1}"), "kappa is declared as a parameter here", "model.fr:6"),
    "parameter and field": (parameter("phi == {Value -> 1}"), "and as a field at model.fr:16"),
    "one ParameterName twice": (parameter("k2 == {Value -> 1, ParameterName -> kappa}"), "both have", "model.fr:6"),
    "parameter E": (parameter("E == {Value -> 1}"), "E is built into the language"),
    "parameter I": (parameter("I == {Value -> 1}"), "A built-in such as I"),
    "tensor D": (parameter("D == {Indices -> {Index[Generation]}}"), "D is built into the language"),
    "vector N": ((PHI, PHI + ",\nV[2] == {ClassName -> N, SelfConjugate -> True} (*!*)"), "N is built into"),
    "PDG code twice": (phi("25", "22"), "phi has the PDG code 22, and so has A at model.fr:12"),
    "particle name twice": (phi("PDG", 'ParticleName -> "A", PDG'), "phi has the name 'A'", "model.fr:12"),
    "block entry twice": (
        parameter("k2 == {Value -> 1, BlockName -> INPUTS, OrderBlock -> 2}"),
        "k2 has the block entry INPUTS 2, and so has kappa at model.fr:6",
    ),
    "circular values": (
        (
            LAM,
            "lam == {ParameterType -> Internal, Value -> k2}, k2 == {ParameterType -> Internal, Value -> lam}, (*!*)",
        ),
        "circular",
        "lam needs k2",
    ),
    "division by zero": (lam("2 kappa", "1/(kappa - 0.1)"), "lam divides by zero", "kappa = 0.1"),
    "formula for an external": (parameter("k2 == {Value -> 2 kappa}"), "depends on kappa", "Internal"),
    "undeclared index": (phi("PDG", "Indices -> {Index[Generaton]}, PDG"), "Did you mean Generation?"),
    "no SelfConjugate": (phi("SelfConjugate -> True, ", ""), "SelfConjugate of phi is missing"),
    "undeclared internal mass": (phi("10}", "Internal}"), "M$Parameters does not declare it"),
    "unphysical without definitions": (phi("PDG", "Unphysical -> True, PDG"), "unphysical field phi is left"),
    "unclosed bracket": (term("kappa phi (lbar.l"), "never closed"),
}
WARNINGS = {
    "misspelt option": (phi("PDG", "FulName -> x, PDG"), "FulName is no option", "Did you mean FullName?"),
    "typo in a mass term": (term(TERM[:-1] + " - Mphii^2 phi^2/2"), "Mphii is not declared", "Did you mean Mphi?"),
    "sum continued with +": (("phi^3 +\n  " + TERM, "phi^3\n  + " + TERM + " (*!*)"), "starts with"),
    "sum without its +": (("phi^3 +\n  " + TERM, "phi^3\n  " + TERM + " (*!*)"), "no part of the assignment"),
    "sum after a semicolon": (("phi^3 +\n  " + TERM, "phi^3;\n  + " + TERM + " (*!*)"), "no part of the assignment"),
    "lost terms in a Module": (term("Module[{x}, x = kappa phi^4; + kappa phi lbar.l; x]"), "has no effect"),
    "D for del": (term("kappa phi D[phi, mu] D[phi, mu]"), "Write del"),
    "exponent as in Fortran": (parameter("k2 == {Value -> 5E-1}"), "means 5*E - 1", "write 5*^-1"),
    "component without a value": (
        parameter("z == {ParameterType -> External, Indices -> {Index[Generation]}, Value -> {z[1] -> 3, z[3] -> 4}}"),
        "z[2] has no Value, and so is 1",
    ),
    "class outside the list": (("Lgauge :=", CHI + " (*!*)\nLgauge :="), "chi is outside M$ClassesDescription"),
    "misspelt list": (
        ("Lgauge :=", "M$InteractionOrderHierachy = {}; (*!*)\nLgauge :="),
        "Did you mean M$InteractionOrderHierarchy?",
    ),
    "field in no vertex": ((PHI, f"{PHI},\n{CHI} (*!*)"), "chi appears in no vertex"),
    "parameter N": (parameter("N == {Value -> 3}"), "N is built into the language"),
    "names that differ in case": (parameter("Kappa == {Value -> 1}"), "only in case from that of kappa at model.fr:6"),
    "real but complex": (lam("2 kappa", "Sqrt[kappa - 1]"), "lam is declared real, but evaluates to"),
    "no interaction order": (lam(", InteractionOrder -> {QED, 1}", ""), "no interaction order"),
    "charge violated": (term("kappa phi CC[ebar].m"), "Q is not conserved"),
    "flavour index three times": (term("y[f1, f1] phi lbar[s, f1].l[s, f1]"), "the index f1 occurs 4 times"),
}


@pytest.fixture
def export(tmp_path, monkeypatch, capsys):
    monkeypatch.chdir(tmp_path)

    def run(text, *flags):
        (tmp_path / "model.fr").write_text(text)
        status = main(["export", "madgraph", "model.fr", "-L", "L", "-o", "ufo", *flags])
        return status, capsys.readouterr().err

    return run


def changed(old, new):
    assert MODEL.count(old) == 1
    return MODEL.replace(old, new)


def assert_names_the_line(text, messages, severity, causes):
    [(number, line)] = [(n, line) for n, line in enumerate(text.splitlines(), 1) if "(*!*)" in line]
    assert f"model.fr:{number}: {severity}: " in messages
    assert line.strip()[:60] in messages
    for cause in causes:
        assert cause in messages


def test_the_correct_model_gets_no_message(export):
    assert export(MODEL, "--strict") == (0, "")


@pytest.mark.parametrize("case", ERRORS)
def test_what_would_make_the_output_wrong_is_an_error(export, tmp_path, case):
    change, *causes = ERRORS[case]
    status, messages = export(changed(*change))
    assert_names_the_line(changed(*change), messages, "error", causes)
    assert status == 1
    assert not (tmp_path / "ufo").exists()


@pytest.mark.parametrize("case", WARNINGS)
def test_what_feynrules_survives_is_a_warning_unless_strict(export, tmp_path, case):
    change, *causes = WARNINGS[case]
    status, messages = export(changed(*change), "--strict")
    assert_names_the_line(changed(*change), messages, "error", causes)
    assert status == 1
    assert not (tmp_path / "ufo").exists()

    status, messages = export(changed(*change))
    assert_names_the_line(changed(*change), messages, "warning", causes)
    assert status == 0
    warnings = [line for line in messages.splitlines() if "warning: " in line]
    assert len(warnings) == len(set(warnings))


def test_a_parameter_used_before_its_definition_is_sorted(export, tmp_path):
    later = LAM.replace("2 kappa", "k2") + "k2 == {ParameterType -> Internal, Value -> 3 kappa},"
    assert export(changed(LAM, later), "--strict") == (0, "")
    written = (tmp_path / "ufo" / "parameters.py").read_text()
    assert written.index("\nk2 = ") < written.index("\nlam = ")


def test_several_mistakes_are_reported_in_one_run(export):
    _, messages = export(changed(TERM, "kapa phi lbar.l +\n kappa A[mu] lbar.l +\n kappa phi[a] lbar.l;"))
    assert [f"model.fr:{n}: error" in messages for n in (19, 20, 21)] == [True] * 3

    text = changed(LAM, "lam == {ParameterType -> Intern},").replace("phi, SelfConjugate -> True", "phi")
    _, messages = export(text)
    assert "ParameterType of lam" in messages
    assert "SelfConjugate of phi" in messages


@pytest.mark.parametrize("change", [term("kapa (phi^2 + phi^3)"), ("phi^3 +\n  ", "phi^3\n  + ")])
def test_one_slip_gets_one_message(export, change):
    _, messages = export(changed(*change))
    assert messages.count("model.fr:") == 1


def test_what_only_looks_like_a_slip_gets_no_message(export):
    more = 'x = 2 E - 1; (* 1E-3 *) note = "1E-3";\nV3 := D[phi^4, phi] + D[phi, phi] + D[phi, kappa];\n'
    more += "If[x > 0, z = 1] If[x > 0, w = 1]\n"
    assert export(MODEL + more, "--strict") == (0, "")


def test_a_majorana_fermion_among_four_is_beyond_madgraph(export):
    majorana = "F[2] == {ClassName -> chi, SelfConjugate -> True, Mass -> 0, Width -> 0}"
    _, messages = export(changed(PHI, f"{PHI}, {majorana}").replace(TERM, "kappa chibar.chi ebar.e;"))
    assert "Majorana" in messages
    assert "chi" in messages
