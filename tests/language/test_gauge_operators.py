"""`DC` and `FS` against their definitions, and against [D_μ, D_ν] = -i g F_{μν}."""

import pytest

from ..rules.oracle.sessions import extended, shared

DARK = """
IndexRange[Index[Dark]] = Range[2]; IndexRange[Index[DarkAdjoint]] = Unfold[Range[3]];
IndexRange[Index[Triplet]] = Unfold[Range[3]];
M$GaugeGroups = {
  U1X == {Abelian -> True, GaugeBoson -> Zp, CouplingConstant -> gx, Charge -> QX},
  SU2D == {Abelian -> False, GaugeBoson -> Vi, CouplingConstant -> gd, StructureConstant -> fd,
           Representations -> {{Td, Dark}, {Tt, Triplet}},
           Definitions -> {fd -> Eps, Td[a_, i_, j_] -> PauliSigma[a, i, j]/2, Tt[a_, i_, j_] -> -I Eps[a, i, j]}}};
M$Parameters = {gx == {Value -> 0.2}, gd == {Value -> 0.3}, qx == {Value -> 5}};
M$ClassesDescription = {
  V[11] == class[Zp, True, {}],
  V[12] == class[Vi, True, {DarkAdjoint}, FlavorIndex -> DarkAdjoint],
  S[11] == class[dk, False, {Dark}, FlavorIndex -> Dark, QuantumNumbers -> {QX -> qx, Y -> 1}],
  S[12] == class[tr, False, {Triplet}, FlavorIndex -> Triplet]};
commutator[field_] := DC[DC[field, nu], mu] - DC[DC[field, mu], nu];
"""


@pytest.fixture(scope="module", params=[1, -1])
def model(request):
    return extended(DARK, f"FR$DSign = {request.param}; sign = {request.param};")


def assert_same(model, left, right):
    assert model.feynman_rules(right, flavor_expand=True, conserved_quantum_numbers=False)
    assert not model.feynman_rules(f"{left} - ({right})", flavor_expand=True, conserved_quantum_numbers=False)


def test_the_covariant_derivative_has_a_term_for_each_group(model):
    explicit = "-I sign (2/3 g1 B[mu] qbar.Ga[mu].q + gs G[mu, a] qbar.Ga[mu].T[a].q)"
    assert_same(model, "qbar.Ga[mu].DC[q, mu]", explicit)
    assert_same(model, "Ga[mu, s, r] qbar[s, g, i].DC[q[r, g, i], mu]", explicit)
    assert_same(model, "-DC[qbar, mu].Ga[mu].q", explicit)
    assert_same(model, "CC[qbar].Ga[mu].DC[CC[q], mu]", explicit)


def test_further_groups_and_a_charge_that_is_a_parameter(model):
    explicit = "-I sign A[mu] ((g1 B[mu] + gx qx Zp[mu]) dkbar.dk + gd Vi[mu, a] dkbar.PauliSigma[a].dk/2)"
    assert_same(model, "A[mu] dkbar.(DC[dk, mu] - del[dk, mu])", explicit)
    members = "dk1bar (DC[dk1, mu] - del[dk1, mu]) + dk2bar (DC[dk2, mu] - del[dk2, mu])"
    assert_same(model, f"A[mu] ({members})", explicit)


def test_the_field_strength(model):
    explicit = "del[G[nu, a], mu] - del[G[mu, a], nu] + sign gs f[a, b, k] G[mu, b] G[nu, k]"
    assert_same(model, "so[a] A[mu] Z[nu] FS[G, mu, nu, a]", f"so[a] A[mu] Z[nu] ({explicit})")


@pytest.mark.parametrize(
    ("left", "field", "curvature"),
    [
        ("phbar", "ph", "2 g1 FS[B, mu, nu] ph"),
        ("ph", "phbar", "-2 g1 FS[B, mu, nu] phbar"),
        ("Phibar[i]", "Phi[i]", "g1/2 FS[B, mu, nu] Phi[i] + g2 FS[Wi, mu, nu, a] Ta[a, i, j] Phi[j]"),
        ("Phi[i]", "Phibar[i]", "-g1/2 FS[B, mu, nu] Phibar[i] - g2 FS[Wi, mu, nu, a] Ta[a, j, i] Phibar[j]"),
        ("trbar[i]", "tr[i]", "gd FS[Vi, mu, nu, a] Tt[a, i, j] tr[j]"),
    ],
)
def test_the_commutator_of_two_derivatives_is_the_field_strength(model, left, field, curvature):
    outside = f"X[mu, rho] A[rho] Z[nu] {left}"
    assert_same(model, f"{outside} commutator[{field}]", f"-I sign {outside} ({curvature})")


def test_nested_derivatives_with_suppressed_indices(model):
    assert_same(model, "LLbar.CC[DC[DC[LL, mu], mu]]", "LLbar[s, i, g].CC[DC[DC[LL[s, i, g], mu], mu]]")
    assert_same(model, "qbar.DC[DC[q, mu], mu]", "qbar[s, g, i].DC[DC[q[s, g, i], mu], mu]")


def test_the_derivative_of_a_singlet_is_the_partial_one(model):
    assert_same(model, "A[mu] DC[Phibar[i] Phi[i], mu]", "A[mu] del[Phibar[i] Phi[i], mu]")
    assert_same(model, "A[mu] DC[qbar.q, mu]", "A[mu] del[qbar.q, mu]")


def test_the_adjoint_generator_is_minus_i_times_the_structure_constant():
    term = "Wi[mu, a] Wi[nu, b] del[Wi[mu, k], nu]"
    assert_same(shared(), f"FSU2[a, b, k] {term}", f"-I Eps[a, b, k] {term}")
    assert_same(shared(), f"FSU3[a, b, k] {term.replace('Wi', 'G')}", f"-I f[a, b, k] {term.replace('Wi', 'G')}")


def test_operators_wait_for_the_model_when_a_lagrangian_is_assigned_at_once():
    model = extended("L = h Dual[FS][A, mu, nu]^2 + HC[z h psibar.Ga[mu].DC[psi, mu]];")
    assert_same(model, "L", "-h FS[A, mu, nu]^2 + Conjugate[z] h DC[psibar, mu].Ga[mu].psi")
