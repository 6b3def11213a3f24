from pathlib import Path

import pytest

from frcore import FrcoreError, Report, Session

MODEL = (Path(__file__).parent / "multiplets.fr").read_text()


def load(tmp_path, old, new):
    assert MODEL.count(old) == 1
    (tmp_path / "model.fr").write_text(MODEL.replace(old, new))
    session = Session(report := Report())
    session.load(tmp_path / "model.fr")
    return session, report


@pytest.mark.parametrize(
    ("old", "new", "message"),
    [
        ("Weyl -> psi,", "Weyl -> psy,", "Weyl of PHI is psy, which is no class of Weyl fields"),
        ("Weyl -> xi}", "Weyl -> psi}", "Weyl of OMEGA must have Chirality -> Right"),
        ("Scalar -> w, ", "", "Scalar of OMEGA is missing"),
        ("Scalar -> w,", "Scalar -> DD,", "Scalar of OMEGA must have SelfConjugate -> False"),
        ("Auxiliary -> DD", "Auxiliary -> FF", "Auxiliary of VA must have SelfConjugate -> True"),
        ("Weyl -> xi}", "Weyl -> xi, Indices -> {Index[Lorentz]}}", "must have the Indices of the superfield"),
        ("Superfield -> VA", "Superfield -> PHI", "is PHI, which is no vector superfield"),
        ("Superfield -> VA", "Superfield -> VA, GaugeBoson -> z", "must be A, the vector field of VA"),
        ("CSF[2]", "XSF[2]", "must look like CSF"),
        ("ClassName -> OMEGA", "ClassName -> z", "z is declared as a field here, and as a field"),
    ],
)
def test_a_wrong_declaration_names_its_line(tmp_path, old, new, message):
    with pytest.raises(FrcoreError, match=message) as caught:
        load(tmp_path, old, new)
    assert caught.value.diagnostics[0].location.line == MODEL[: MODEL.index(old)].count("\n") + 1


def test_charges_of_a_superfield_and_its_components_must_agree(tmp_path):
    _, report = load(tmp_path, "Weyl -> eC, QuantumNumbers -> {Q -> 1}", "Weyl -> eC")
    assert [w.message for w in report.warnings] == [f"EC has Q = 0, but its component {c} has 1" for c in ("sC", "eC")]


def test_theta_may_name_a_parameter(tmp_path):
    session, _ = load(tmp_path, "m == {", "theta == {Value -> 1}, m == {")
    assert session.run("Theta2Component[theta PHI] + theta FF") == "0"


@pytest.mark.parametrize(
    ("lagrangian", "message"),
    [
        ("PHI^3", "take a component"),
        ("Theta2Component[PHI^3]", "apply SolveEqMotionF"),
        ("Theta2Thetabar2Component[PHIbar Exp[VA] PHI]", "the field VA stands where only parameters can"),
        ("Theta2Component[PHII PHI^2]", "PHII is not declared"),
        ("Theta2Component[PHI, mu]", "Theta2Component takes an expression"),
        ("SolveEqMotionF[FTerms[PHI^3]]", "cannot solve for FF: the Lagrangian lacks its square"),
        ("SolveEqMotionF[Theta2Thetabar2Component[PHI^2 PHIbar^2]]", "cannot solve for FF: it is not linear"),
        ("CSFKineticTerms[VA]", "names VA, which is no chiral superfield"),
        ("SuperfieldStrengthL[VA, a, i, j]", "SuperfieldStrengthL takes VA, a spinor index"),
        ("GrassmannExpand[Ueps[a, b] nc[psi[a], xi[b]]]", "the spinor indices between psi and xi do not fit"),
        ("GrassmannExpand[Ueps[a, b] psi[b]]", "Ueps and Deps must stand in a line"),
        ("z Ueps[a, b] nc[psi[b], lam[a]]", "Ueps cannot carry"),
        ("GrassmannExpand[theta[a].theta[b]]", "at most one free spinor index"),
        ("DSUSY[PHI, a]", "DSUSY needs what frcore lacks"),
        ("DeltaSUSY[PHI, eps1]", "DeltaSUSY needs what frcore lacks"),
    ],
)
def test_what_cannot_be_computed_is_an_error(sqed, lagrangian, message):
    with pytest.raises(FrcoreError, match=message):
        sqed.feynman_rules(lagrangian)


def test_other_models_keep_the_name_nc():
    session = Session(Report())
    assert session.run("nc[1, 2]") == "nc[1, 2]"
    assert session.run("nc = 3; 2 nc") == "6"
