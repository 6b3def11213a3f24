from pathlib import Path

import pytest

from frcore import Report, Session

INVARIANT = {
    "Yang-Mills": "FS[G, mu, nu, a] FS[G, mu, nu, a]",
    "gauge fixing": "FS[G, mu, nu, a] FS[G, mu, nu, a] + del[G[mu, a], mu] del[G[nu, a], nu] + del[A[mu], nu]^2",
    "G^3": "f[a, b, c] FS[G, mu, nu, a] FS[G, nu, rho, b] FS[G, rho, mu, c]",
    "an axion": "h FS[G, mu, nu, a] Dual[FS][G, mu, nu, a]",
    "Chern-Simons, up to a total derivative": "del[h, mu] A[nu] Dual[FS][A, mu, nu]",
    "d G G F": "dSUN[a, b, c] FS[G, mu, nu, a] FS[G, mu, nu, b] gobar[s, c].chi[s]",
    "quarks": "I qbar.Ga[mu].DC[q, mu] - Mq qbar.q",
    "a dipole": "qbar.Sig[mu, nu].T[a].q FS[G, mu, nu, a]",
    "gluinos": "I/2 gobar.Ga[mu].DC[go, mu] + real[sqbar[i] T[a, i, j] gobar[s, a].q[s, j]]",
    "sextets": "DC[sixbar[n], mu] DC[six[n], mu] + real[K6bar[n, i, j] sixbar[n] CC[qbar][s, i].q[s, j]]",
    "a charged vector": "DC[Wbar[nu], mu] DC[W[nu], mu]",
    "four fermions": "qbar.Ga[mu].T[a].q qbar.Ga[mu].T[a].q + lbar.l chibar.chi",
    "spin 2": "gr[mu, nu] FS[G, mu, al, a] FS[G, nu, al, a]",
    "the other sign of g": "I ebar.Ga[mu].del[e, mu] + ee A[mu] ebar.Ga[mu].e",
}
BROKEN = {
    "A[mu] A[mu]": ("U1", ("A",)),
    "A[mu] A[mu] + del[A[mu], mu] del[A[nu], nu]": ("U1", ("A",)),
    "G[mu, a] G[mu, a]": ("SU3C", ("G",)),
    "I ebar.Ga[mu].del[e, mu]": ("U1", ("ebar", "e")),
    "I ebar.Ga[mu].del[e, mu] - 0.301 A[mu] ebar.Ga[mu].e": ("U1", ("ebar", "e")),
    "I/2 gobar.Ga[mu].del[go, mu]": ("SU3C", ("go", "go")),
    "off phi h^2": ("U1", ("h", "h", "phi")),
    "h del[G[mu, a], nu] (del[G[mu, a], nu] - del[G[nu, a], mu])": ("SU3C", ("G", "G", "h")),
    "sqbar[i] sq[j] T[a, j, i] gobar[s, a].chi[s]": ("SU3C", ("chi", "go", "sqbar", "sq")),
}
WRONG_HYPERCHARGE = ("Y -> 2/3", "Y -> 1/3")


@pytest.mark.parametrize("lagrangian", INVARIANT.values(), ids=INVARIANT)
def test_invariant(toy, lagrangian):
    result = toy.check(lagrangian).gauge_invariance()
    assert result, result


@pytest.mark.parametrize(("lagrangian", "expected"), BROKEN.items())
def test_broken(toy, lagrangian, expected):
    offences = toy.check(lagrangian).gauge_invariance().offences
    assert [(offence.group, offence.fields) for offence in offences] == [expected]


@pytest.mark.parametrize("feynman", [True, False])
def test_the_standard_model_passes_everything(standard_model, feynman):
    report = Report()
    session = standard_model(report=report)
    session.run(f"FeynmanGauge = {feynman}")
    assert [str(result) for result in session.check("LSM").all() if not result] == []
    assert report.warnings == []
    assert session.run("FeynmanGauge") == str(feynman)


@pytest.mark.parametrize("feynman", [True, False])
def test_one_wrong_hypercharge_fails(standard_model, feynman):
    session = standard_model(WRONG_HYPERCHARGE)
    session.run(f"FeynmanGauge = {feynman}")
    checks = session.check("LSM")
    offences = checks.gauge_invariance().offences
    assert {offence.group for offence in offences} == {"U1Y"}
    assert ("tbar", "t", "H") in {offence.fields for offence in offences}
    assert {name for offence in offences for name, _ in offence.sources} == {"LYukawa"}
    anomalies = {offence.group: offence.reason for offence in checks.anomalies().offences}
    assert anomalies.keys() == {"U1Y^3", "SU3C^2 U1Y", "gravity^2 U1Y"}
    # Nine right-handed states: 9 ((2/3)^3 - (1/3)^3), 3 (2/3 - 1/3)/2 and 9 (2/3 - 1/3).
    assert "adds up to 7/3 " in anomalies["U1Y^3"]
    assert "adds up to 1/2 " in anomalies["SU3C^2 U1Y"]
    assert "adds up to 3 " in anomalies["gravity^2 U1Y"]


def test_operators_of_the_broken_phase(standard_model):
    session = standard_model()
    weinberg = "Eps[i, j] Eps[k, n] Phi[j] Phi[n] CC[LLbar][s, i, 1].LL[s, k, 1]"
    assert session.check(f"{weinberg} + Phibar[i] Phi[i] FS[Wi, mu, nu, a] FS[Wi, mu, nu, a]").gauge_invariance()
    for term in ("Wbar[mu] W[mu]", "ebar.e", "H^3", "Phi[1] Phibar[1]"):
        result = session.check(f"LHiggs + {term}").gauge_invariance()
        assert "SU2L" in {offence.group for offence in result.offences}, term


def test_an_r_xi_gauge_is_left_out(standard_model):
    session = standard_model()
    fixing = "LGauge + LHiggs - del[A[mu], mu] del[A[nu], nu]/2 - (del[Z[mu], mu] - 2 MZ G0)^2/4"
    assert session.check(fixing).gauge_invariance()
    assert not session.check(f"{fixing} + A[mu] A[mu]").gauge_invariance()


def test_without_goldstones_only_the_unbroken_group_is_decided(standard_model):
    for changes, status in (((), "undecided"), ((WRONG_HYPERCHARGE,), "failed")):
        result = standard_model(*changes).check("LSM /. (G0 | GP | GPbar) -> 0").gauge_invariance()
        assert result.status == status
        assert "unitary gauge" in result.doubts[0]
        assert {offence.group for offence in result.offences} <= {"the unbroken part of U1Y x SU2L"}


def test_feynman_gauge_cannot_vouch_for_another_lagrangian(standard_model):
    session = standard_model()
    session.run("FeynmanGauge = False")
    assert session.check("LSM + If[FeynmanGauge, 0, A[mu] A[mu]]").gauge_invariance().status == "failed"


DARK = """
IndexRange[Index[Adj]] = NoUnfold[Range[{adjoint}]]; IndexRange[Index[Fun]] = NoUnfold[Range[{n}]];
M$GaugeGroups = {{Dark == {{Abelian -> False, GaugeBoson -> V0, CouplingConstant -> g, StructureConstant -> fD,
  Representations -> {{TD, Fun}}}}}};
M$Parameters = {{g == {{ParameterType -> External, Value -> 1}}}};
M$ClassesDescription = {{
  V[1] == {{ClassName -> V0, SelfConjugate -> True, Mass -> 0, Indices -> {{Index[Adj]}}}},
  F[1] == {{ClassName -> psi, SelfConjugate -> False, Indices -> {{Index[Fun]}}}}}};
Lgauge := -FS[V0, mu, nu, a] FS[V0, mu, nu, a]/4;
Lleft := I psibar.Ga[mu].ProjM.DC[psi, mu];
Lright := I psibar.Ga[mu].ProjP.DC[psi, mu];
"""


@pytest.mark.parametrize(("n", "anomaly"), [(2, "global Dark"), (4, "Dark^3")])
def test_a_dark_group(tmp_path, n, anomaly):
    (tmp_path / "dark.fr").write_text(DARK.format(n=n, adjoint=n * n - 1))
    session = Session(Report())
    session.load(tmp_path / "dark.fr")
    checks = session.check("Lgauge + Lleft + Lright")
    assert checks.gauge_invariance()
    assert checks.anomalies()
    assert not session.check("Lgauge + I psibar.Ga[mu].del[psi, mu]").gauge_invariance()
    assert [offence.group for offence in session.check("Lgauge + Lleft").anomalies().offences] == [anomaly]


def test_couplings_written_by_hand_are_not_judged(toy):
    result = toy.check("I/2 chibar.Ga[mu].del[chi, mu] + A[mu] chibar.Ga[mu].Ga[5].chi").gauge_invariance()
    assert result.status == "undecided"
    assert "U1 cannot be decided: the gauge couplings of chi are written by hand" in result.doubts[0]


MODELS = Path(__file__).parents[3] / "shared" / "conformance" / "models"


@pytest.mark.skipif(not MODELS.is_dir(), reason="needs ../shared/conformance")
@pytest.mark.parametrize(("case", "lagrangian"), [("sm-146-feynman", "LSM"), ("weyl-rh-neutrino", "WeylToDirac[LSM]")])
def test_public_models_pass(case, lagrangian):
    session = Session(Report())
    session.load(*(MODELS / case / "input").glob("*.fr"))
    assert [str(result) for result in session.check(lagrangian).all() if not result] == []
