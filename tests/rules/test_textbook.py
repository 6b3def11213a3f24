"""Rules as in Peskin and Schroeder, whose conventions are frcore's defaults. All momenta are incoming."""

from math import factorial

import numpy as np
import pytest
from pytest import approx

from .oracle.fields import g1, g2, gs, phase, th, v, z
from .oracle.sessions import shared
from .oracle.tensors import COLOUR, EPSILON, GAMMA, GAMMA5, PROJECTORS, SIGMA, levi_civita
from .oracle.vertices import Legs, applied, slash

e = g1 * np.cos(th)  # psi has the charge -1, and ph +2
ONE, LEFT, RIGHT = (PROJECTORS[side] for side in ("", "L", "R"))
T, f, d = (COLOUR[name] for name in "Tfd")
YANG_MILLS = "-1/4 FS[G, mu, nu, a] FS[G, mu, nu, a]"


@pytest.fixture
def model():
    return shared()


def test_the_reference_matrices_obey_their_algebras():
    assert np.einsum("aij,bjk->abik", GAMMA, GAMMA) + np.einsum("bij,ajk->abik", GAMMA, GAMMA) == approx(
        2 * np.einsum("ab,ik->abik", np.eye(4), ONE)
    )
    assert np.einsum("aij,bjk,ckl,dlm,mi->abcd", *[GAMMA] * 4, GAMMA5) == approx(4j * EPSILON)
    for t, casimir in ((T, 4 / 3), (COLOUR["T6"], 10 / 3)):
        product = np.einsum("aij,bjk->abik", t, t)
        assert product - product.swapaxes(0, 1) == approx(1j * np.einsum("abc,cik->abik", f, t))
        assert np.einsum("aaik->ik", product) == approx(casimir * np.eye(len(t[0])))
    assert (f[0, 1, 2], d[0, 0, 7]) == approx((1, 3**-0.5))


def test_qed(model):
    legs = Legs("psibar psi A")
    photon = legs.each("Lorentz")[2]
    assert legs.rule(model, "I psibar.Ga[mu].DC[psi, mu]") == approx(-1j * e * legs.line(1, slash(photon), 2))


def test_scalar_qed(model):
    lagrangian, charge = "DC[phbar, mu] DC[ph, mu]", 2 * e
    legs = Legs("ph phbar A")
    (p, minus_p_out, _), photon = legs.each("momentum"), legs.each("Lorentz")[2]
    assert legs.rule(model, lagrangian) == approx(1j * charge * (p - minus_p_out) @ photon)
    legs = Legs("A A ph phbar")
    a, b, *_ = legs.each("Lorentz")
    assert legs.rule(model, lagrangian) == approx(2j * charge**2 * a @ b)


def test_quark_gluon_vertex(model):
    legs = Legs("q2bar q2 G")
    (i, j, _), a = legs.each("Colour"), legs.each("Gluon")[2]
    expected = 1j * gs * applied(T, a, i, j) * legs.line(1, slash(legs.each("Lorentz")[2]), 2)
    assert legs.rule(model, "I qbar.Ga[mu].DC[q, mu]") == approx(expected)


def test_three_gluon_vertex(model):
    legs = Legs("G G G")
    (k, p, q), (mu, nu, rho) = legs.each("momentum"), legs.each("Lorentz")
    lorentz = (mu @ nu) * ((k - p) @ rho) + (nu @ rho) * ((p - q) @ mu) + (rho @ mu) * ((q - k) @ nu)
    assert legs.rule(model, YANG_MILLS) == approx(gs * applied(f, *legs.each("Gluon")) * lorentz)


def test_four_gluon_vertex(model):
    legs = Legs("G G G G")
    colours, eps = legs.each("Gluon"), legs.each("Lorentz")
    expected = sum(
        np.einsum("abe,cde,a,b,c,d", f, f, *(colours[n] for n in (0, b, c, d)), optimize=True)
        * ((eps[0] @ eps[c]) * (eps[b] @ eps[d]) - (eps[0] @ eps[d]) * (eps[b] @ eps[c]))
        for b, c, d in ((1, 2, 3), (2, 1, 3), (3, 1, 2))
    )
    assert legs.rule(model, YANG_MILLS) == approx(-1j * gs**2 * expected)


def test_the_ghost_vertex_has_the_momentum_of_the_outgoing_ghost(model):
    legs = Legs("cGbar G cG")
    outgoing = -legs[0].momentum
    legs[1].momentum = outgoing - legs[2].momentum
    expected = -gs * applied(f, *legs.each("Gluon")) * outgoing @ legs.each("Lorentz")[1]
    assert legs.rule(model, "-cGbar[a].del[DC[cG[a], mu], mu]") == approx(expected)


def test_ghosts_anticommute(model):
    legs = Legs("cbar c h")
    assert (legs.rule(model, "h cbar.c"), legs.rule(model, "h c.cbar")) == (1j, -1j)
    assert not model.feynman_rules("cbar.c cbar.c")


def test_a_dot_keeps_its_order_beside_fermions_that_are_only_multiplied(model):
    assert model.feynman_rules("c.cbar psibar[s] psi[s]") == model.feynman_rules("-cbar.c psibar.psi") != ()


@pytest.mark.parametrize(
    ("chain", "matrix"),
    [
        ("psibar.psi", ONE),
        ("psibar.Ga[5].psi", GAMMA5),
        ("psibar.ProjM.psi", (ONE - GAMMA5) / 2),
        ("psibar.right[psi]", (ONE + GAMMA5) / 2),
        ("left[psibar].psi", RIGHT),
        ("right[psibar].left[psi]", LEFT),
        ("left[psibar].left[psi]", 0 * ONE),
        ("HC[z psibar.ProjM.psi]", z.conjugate() * RIGHT),
        ("HC[I psibar.Ga[5].psi]", 1j * GAMMA5),
        ("psibar.Ga[mu].Ga[5].Ga[mu].psi", -4 * GAMMA5),
        ("psibar.Sig[mu, nu].Sig[mu, nu].psi", 12 * ONE),
        ("I/24 Eps[a, b, r, s] psibar.Ga[a].Ga[b].Ga[r].Ga[s].psi", GAMMA5),
    ],
)
def test_yukawa_couplings(model, chain, matrix):
    legs = Legs("psibar psi h")
    assert legs.rule(model, f"h {chain}") == approx(1j * legs.line(1, matrix, 2))


def test_magnetic_moment(model):
    legs = Legs("psibar psi A")
    sigma = np.einsum("abij,a,b->ij", SIGMA, legs[2].momentum, legs.each("Lorentz")[2])
    assert legs.rule(model, "psibar.Sig[mu, nu].psi FS[A, mu, nu]") == approx(2 * legs.line(1, sigma, 2))


def test_the_dual_of_a_magnetic_moment_is_an_electric_one(model):
    """γ5 σ^{μν} = -(i/2) ε^{μνρσ} σ_{ρσ}, as γ5 γ0 γ1 = i γ2 γ3 shows."""
    legs = Legs("psibar psi A")
    electric = legs.rule(model, "psibar.Ga[5].Sig[mu, nu].psi FS[A, mu, nu]")
    assert electric == approx(-1j * legs.rule(model, "psibar.Sig[mu, nu].psi Dual[FS][A, mu, nu]"))


@pytest.mark.parametrize("count", [3, 4, 6, 12])
def test_identical_scalars_cancel_their_factorial(model, count):
    assert Legs("h " * count).rule(model, f"-h^{count}/{factorial(count)}") == approx(-1j)


def test_the_higgs_doublet_gives_the_couplings_of_its_masses(model):
    lagrangian, w_mass = "DC[Phibar[i], mu] DC[Phi[i], mu]", g2 * v / 2
    legs = Legs("W Wbar h")
    a, b, _ = legs.each("Lorentz")
    assert legs.rule(model, lagrangian) == approx(2j * w_mass**2 / v * a @ b)
    assert Legs("h h h").rule(model, "-(Phibar.Phi)^2") == approx(-6j * v)


def test_higher_derivatives(model):
    legs = Legs("h ph phbar")
    p, q, r = legs.each("momentum")
    assert legs.rule(model, "del[del[h, mu], nu] del[ph, mu] del[phbar, nu]") == approx(1j * (p @ q) * (p @ r))
    assert legs.rule(model, "h del[del[ph phbar, mu], mu]") == approx(-1j * (q + r) @ (q + r))


def test_scalar_and_pseudoscalar_to_two_photons(model):
    legs = Legs("A A h")
    (p, q, _), (a, b, _) = legs.each("momentum"), legs.each("Lorentz")
    assert legs.rule(model, "-h FS[A, mu, nu]^2/4") == approx(1j * ((p @ q) * (a @ b) - (p @ b) * (q @ a)))
    assert legs.rule(model, "h FS[A, mu, nu] Dual[FS][A, mu, nu]/4") == approx(1j * applied(EPSILON, a, b, p, q))


def test_epsilon_with_upper_indices_0123_is_minus_one(model):
    legs = Legs("A Z W Wbar")
    for wave, axis in zip(legs, np.diag([1, -1j, -1j, -1j]), strict=True):
        wave.parts["Lorentz"] = axis  # the unit vectors with a lower index
    assert legs.rule(model, "Eps[a, b, r, s] A[a] Z[b] W[r] Wbar[s]") == approx(-1j)


def test_products_of_two_lorentz_epsilons(model):
    assert Legs("h h h").rule(model, "h^3/6 Eps[a, b, r, s] Eps[a, b, r, s]") == -24j
    assert not model.feynman_rules("h Eps[a, b, r, mu] Eps[a, b, r, nu] A[mu] Z[nu] + 6 h A[mu] Z[mu]")
    assert not model.feynman_rules("h Dual[FS][A, mu, nu]^2 + h FS[A, mu, nu]^2")
    assert not model.feynman_rules("Dual[FS][G, mu, nu, a] Dual[FS][G, mu, nu, a] + FS[G, mu, nu, a]^2")


def test_the_bianchi_identity(model):
    assert not model.feynman_rules("h Z[nu] del[Dual[FS][A, mu, nu], mu]")
    assert Legs("so Z G G").rule(model, "so[a] Z[nu] DC[Dual[FS][G, mu, nu, a], mu]") == approx(0)
    assert Legs("so Z G G G").rule(model, "so[a] Z[nu] DC[Dual[FS][G, mu, nu, a], mu]") == approx(0)
    assert abs(Legs("so Z G G").rule(model, "so[a] Z[nu] DC[FS[G, mu, nu, a], mu]")) > 0.01


def test_four_identical_fermions_have_a_direct_and_an_exchange_term(model):
    legs = Legs("psibar psi psibar psi")

    def currents(a, b, c, d):
        return sum(legs.line(a, gamma, b) * legs.line(c, gamma, d) for gamma in GAMMA)

    expected = 2j * (currents(1, 2, 3, 4) - currents(1, 4, 3, 2))
    assert legs.rule(model, "psibar.Ga[mu].psi psibar.Ga[mu].psi") == approx(expected)


def test_fierz_identities_of_left_handed_currents(model):
    legs = Legs("l1bar l1 l2bar l2")
    direct = legs.rule(model, "l1bar.ProjM[mu].l1 l2bar.ProjM[mu].l2")
    assert abs(direct) > 0.01
    assert legs.rule(model, "l1bar.ProjM[mu].l2 l2bar.ProjM[mu].l1") == approx(direct)
    assert legs.rule(model, "2 l1bar.ProjP.CC[l2] CC[l2bar].ProjM.l1") == approx(direct)


@pytest.mark.parametrize("chain", ["A[mu] chibar.Ga[mu].chi", "FS[A, mu, nu] chibar.Sig[mu, nu].chi"])
def test_a_majorana_fermion_has_no_vector_or_tensor_current(model, chain):
    assert not model.feynman_rules(chain)


def test_a_majorana_current_is_axial(model):
    legs = Legs("chi chi Z")
    axial = legs.line(1, slash(legs.each("Lorentz")[2]) @ GAMMA5, 2)
    assert legs.rule(model, "Z[mu] chibar.Ga[mu].Ga[5].chi") == approx(2j * axial)
    assert legs.rule(model, "Z[mu] chibar.Ga[mu].ProjM.chi") == approx(-1j * axial)


@pytest.mark.parametrize(
    ("matrix", "flipped"),
    [
        ("h ProjM", "h ProjM"),
        ("h Ga[5]", "h Ga[5]"),
        ("A[mu] Ga[mu]", "-A[mu] Ga[mu]"),
        ("A[mu] Ga[mu].Ga[5]", "A[mu] Ga[mu].Ga[5]"),
        ("A[mu] Ga[mu].ProjM", "-A[mu] Ga[mu].ProjP"),
        ("A[mu] Z[nu] Sig[mu, nu]", "-A[mu] Z[nu] Sig[mu, nu]"),
    ],
)
def test_denners_rule_reverses_a_fermion_line(model, matrix, flipped):
    for a, b in (("psi", "l1"), ("chi", "psi"), ("n1", "n2"), ("lam", "chi")):
        line = f"{a}bar.({matrix}).{b}"
        assert model.feynman_rules(line)
        assert not model.feynman_rules(f"{line} - CC[{b}bar].({flipped}).CC[{a}]")


def test_a_doubly_charged_scalar_couples_to_identical_leptons(model):
    legs = Legs("psi psi ph")
    assert legs.rule(model, "ph CC[psibar].ProjM.psi") == approx(2j * legs.line(1, LEFT, 2))
    legs = Legs("psibar psibar phbar")
    assert legs.rule(model, "HC[z ph CC[psibar].ProjM.psi]") == approx(2j * z.conjugate() * legs.line(1, RIGHT, 2))


def test_charge_conjugation_flips_chirality(model):
    assert not model.feynman_rules("h chibar.(CC[left[psi]] - right[CC[psi]])")
    assert model.feynman_rules("h chibar.(CC[left[psi]] - left[CC[psi]])")


def test_a_majorana_phase_is_shared_among_the_vertices(model):
    assert not model.feynman_rules("h psibar.(CC[lam] - Exp[I phase] lam)")
    legs = Legs("lam lam h")
    assert legs.rule(model, "h lambar.lam") == approx(2j * legs.line(1, ONE, 2))
    legs = Legs("psibar lam h")
    assert legs.rule(model, "h psibar.lam") == approx(1j * np.exp(-0.5j * phase) * legs.line(1, ONE, 2))


def test_gluino_gluon_vertex(model):
    legs = Legs("go go G")
    a, b, gluon = legs.each("Gluon")
    generator = -1j * applied(f, gluon, a, b)
    expected = 1j * gs * generator * legs.line(1, slash(legs.each("Lorentz")[2]), 2)
    assert legs.rule(model, "I/2 gobar[s, a].Ga[mu].DC[go[s, a], mu]") == approx(expected)


def test_three_octets_couple_through_d_but_not_f(model):
    legs = Legs("so so so")
    assert legs.rule(model, "dSUN[a, b, r] so[a] so[b] so[r]") == approx(6j * applied(d, *legs.each("Gluon")))
    assert not model.feynman_rules("f[a, b, r] so[a] so[b] so[r]")


def test_the_colour_epsilon_needs_different_flavours(model):
    legs = Legs("sq3 sq1 sq2")
    expected = 1j * applied(levi_civita(3), *legs.each("Colour"))
    assert legs.rule(model, "Eps[i, j, k] sq1[i] sq2[j] sq3[k]") == approx(expected)
    assert not model.feynman_rules("Eps[i, j, k] sq1[i] sq1[j] sq3[k]")
    assert not model.feynman_rules("Eps[i, j, k] sq3[i] CC[q1bar[s, j]].q1[s, k]")


def test_a_sextet_couples_to_identical_quarks_and_to_gluons(model):
    legs = Legs("q1 q1 sxbar")
    colour = applied(COLOUR["K6"], legs.each("Sextet")[2], *legs.each("Colour")[:2])
    lagrangian = "K6bar[m, i, j] sxbar[m] CC[q1bar[s, i]].ProjP.q1[s, j]"
    assert legs.rule(model, lagrangian) == approx(2j * colour * legs.line(1, RIGHT, 2))
    legs = Legs("sxbar sx G")
    colour = applied(COLOUR["T6"], legs.each("Gluon")[2], *legs.each("Sextet")[:2])
    expected = 1j * gs * colour * (legs[1].momentum - legs[0].momentum) @ legs.each("Lorentz")[2]
    assert legs.rule(model, "DC[sxbar[m], mu] DC[sx[m], mu]") == approx(expected)
