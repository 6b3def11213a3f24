import pytest

from frcore import Report, Session

TOY = """
IndexRange[Index[Colour]] = NoUnfold[Range[3]]; IndexRange[Index[Gluon]] = NoUnfold[Range[8]];
IndexRange[Index[Sextet]] = NoUnfold[Range[6]]; IndexRange[Index[Gen]] = Range[2];
M$GaugeGroups = {
  U1 == {Abelian -> True, GaugeBoson -> A, CouplingConstant -> ee, Charge -> Q},
  SU3C == {Abelian -> False, GaugeBoson -> G, CouplingConstant -> gs, StructureConstant -> f,
    SymmetricTensor -> dSUN, Representations -> {{T, Colour}, {T6, Sextet}}}};
external[value_] := {ParameterType -> External, Value -> value};
M$Parameters = {
  ee == external[0.3], gs == external[1.2], y == external[0.7], same == external[0.7], off == external[0],
  th == external[0.4], cs == {ParameterType -> Internal, Value -> Cos[th]},
  sn == {ParameterType -> Internal, Value -> Sin[th]},
  z == {ParameterType -> Internal, ComplexParameter -> True, Value -> y Exp[I th]},
  Y == {ParameterType -> Internal, Indices -> {Index[Gen], Index[Gen]},
    Value -> {Y[1, 1] -> y, Y[1, 2] -> z, Y[2, 1] -> Conjugate[z], Y[2, 2] -> same}},
  N2 == {ParameterType -> External, Indices -> {Index[Gen], Index[Gen]}, ComplexParameter -> False,
    Value -> {N2[1, 1] -> 1, N2[1, 2] -> 2, N2[2, 1] -> 3, N2[2, 2] -> 4}}};
M$ClassesDescription = {
  V[1] == {ClassName -> A, SelfConjugate -> True, Mass -> 0},
  V[2] == {ClassName -> G, SelfConjugate -> True, Mass -> 0, Indices -> {Index[Gluon]}},
  V[3] == {ClassName -> X, SelfConjugate -> True, Mass -> {MX, 90}},
  V[4] == {ClassName -> W, SelfConjugate -> False, Mass -> {MW, 80}, QuantumNumbers -> {Q -> 1}},
  F[1] == {ClassName -> l, SelfConjugate -> False, ClassMembers -> {e, m}, Indices -> {Index[Gen]},
    FlavorIndex -> Gen, Mass -> {Ml, {Me, 1}, {Mm, 2}}, QuantumNumbers -> {Q -> -1, Lepton -> 1}},
  F[2] == {ClassName -> q, SelfConjugate -> False, Indices -> {Index[Colour]}, Mass -> {Mq, 5},
    QuantumNumbers -> {Q -> 1/3}},
  F[3] == {ClassName -> chi, SelfConjugate -> True, Mass -> {Mchi, 30}},
  F[4] == {ClassName -> go, SelfConjugate -> True, Mass -> {Mgo, 40}, Indices -> {Index[Gluon]}},
  F[5] == {ClassName -> xi, SelfConjugate -> True, Mass -> {Mxi, 50}, MajoranaPhase -> th},
  S[1] == {ClassName -> h, SelfConjugate -> True, Mass -> {Mh, 125}},
  S[2] == {ClassName -> k, SelfConjugate -> True, Mass -> {Mk, 60}},
  S[3] == {ClassName -> phi, SelfConjugate -> False, Mass -> {Mphi, 70}, QuantumNumbers -> {Q -> -1}},
  S[4] == {ClassName -> sq, SelfConjugate -> False, Indices -> {Index[Colour]}, QuantumNumbers -> {Q -> 1/3}},
  S[5] == {ClassName -> six, SelfConjugate -> False, Indices -> {Index[Sextet]}, QuantumNumbers -> {Q -> 2/3}},
  T[1] == {ClassName -> gr, SelfConjugate -> True},
  U[1] == {ClassName -> gh, SelfConjugate -> False, Indices -> {Index[Gluon]}, Ghost -> G}};
real[x_] := x + HC[x];
"""


@pytest.fixture(scope="session")
def toy(tmp_path_factory):
    """QED and QCD with fields of every kind."""
    path = tmp_path_factory.mktemp("toy") / "toy.fr"
    path.write_text(TOY)
    session = Session(Report())
    session.load(path)
    return session


@pytest.fixture
def standard_model(tmp_path):
    """Loads the bundled Standard Model after some replacements in its text."""
    from frcore.language.interpreter import LIBRARY

    def load(*changes, report=None):
        text = (LIBRARY / "SM.fr").read_text()
        for old, new in changes:
            assert old in text
            text = text.replace(old, new, 1)
        (tmp_path / "changed.fr").write_text(text)
        session = Session(report or Report())
        session.load(tmp_path / "changed.fr")
        return session

    return load
