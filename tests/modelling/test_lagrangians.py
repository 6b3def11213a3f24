"""A Lagrangian in Python gives the vertices of the same one in the Wolfram Language, or those of a textbook."""

import numpy
import pytest
import sympy

from frcore import FrcoreError, Report, Session
from frcore.modelling import CC, DC, FS, HC, Eps, Ga, I, ProjM, ProjP, Sig, dual_FS, indices, partial, sqrt, symbols

Phi, QL, LL, lR, dR, uq, dq, e, ve, muon, H, A, Z, G, B, Wi = symbols("Phi QL LL lR dR uq dq e ve mu H A Z G B Wi")
T, Ta, CKM, yd, Mu, ee, vev, ghG = symbols("T Ta CKM yd Mu ee vev ghG")
mu, nu, a, s, r, i, j, f, g, c = indices("mu nu a s r i j f g c")
HH = Phi.bar[i] * Phi[i]


@pytest.fixture(scope="module")
def sm() -> Session:
    session = Session(Report(strict=True))
    session.load("SM")
    return session


def rules(session, lagrangian):
    """Every vertex, with its couplings as numbers."""
    found = {}
    for vertex in session.feynman_rules(lagrangian, flavor_expand=True, conserved_quantum_numbers=False):
        for term in vertex.terms:
            for factor, product in term.lorentz.terms:
                key = (vertex.names, term.colour, product)
                found[key] = found.get(key, 0) + factor * term.coupling.formula.evaluate(session.model.values)
    return found


@pytest.mark.parametrize(
    ("python", "wolfram"),
    [
        (ee * muon.bar * Ga[mu] * muon * A[mu], "ee mubar.Ga[al].mu A[al]"),
        (I * QL.bar * Ga[mu] * DC(QL, mu), "I QLbar.Ga[al].DC[QL, al]"),
        (DC(Phi, mu).bar * DC(Phi, mu), "DC[Phibar[x], al] DC[Phi[x], al]"),
        (-1 / 4 * FS(Wi, mu, nu, a) ** 2, "-1/4 FS[Wi, al, be, x] FS[Wi, al, be, x]"),
        (H * FS(G, mu, nu, a) * dual_FS(G, mu, nu, a), "H FS[G, al, be, x] Dual[FS][G, al, be, x]"),
        (uq.bar * Sig[mu, nu] * T[a] * uq * FS(G, mu, nu, a), "uqbar.Sig[al, be].T[x].uq FS[G, al, be, x]"),
        (HC(I * H * uq.bar * CKM * ProjM * dq), "HC[I H uqbar.CKM.ProjM.dq]"),
        (H * CC(ve).bar * ProjM * ve, "H CC[vebar].ProjM.ve"),
        (H * Mu[f] ** 2 * uq.bar[s, f, c] * uq[s, f, c], "H Mu[x]^2 uqbar[y, x, z].uq[y, x, z]"),
        (H * uq.bar[s, f, c] * uq[s, f, c] * Mu[f], "H Mu[x] uqbar[y, x, z].uq[y, x, z]"),
        (partial(H**2, mu) ** 2, "4 H^2 del[H, al] del[H, al]"),
        (H * (2 * A + Z)[mu] * Z[mu] / sqrt(2), "H (2 A[al] + Z[al]) Z[al]/Sqrt[2]"),
        (sum(k * H**k for k in (3, 4)) - 1j * numpy.float64(0.5) * H**5, "3 H^3 + 4 H^4 - I/2 H^5"),
        (numpy.int64(2) * H**3, "2 H^3"),
        # A product keeps its order, and so the signs of anticommuting fields.
        (H * e[s] * e.bar[s], "-H ebar.e"),
        (H * ghG[a] * ghG.bar[a], "-H ghGbar[x].ghG[x]"),
        (e.bar[s] * muon.bar[r] * e[s] * muon[r], "-ebar.e mubar.mu"),
        ((e.bar * Ga[mu] * e) * (muon.bar * Ga[mu] * muon), "ebar.Ga[al].e mubar.Ga[al].mu"),
        ((e.bar * Ga[mu] * muon) ** 2, "ebar.Ga[al].mu ebar.Ga[al].mu"),
        # A bracket keeps what it contracts.
        (HH * HH, "Phibar[x] Phi[x] Phibar[y] Phi[y]"),
        (HH**3, "Phibar[x] Phi[x] Phibar[y] Phi[y] Phibar[z] Phi[z]"),
        (Phi.bar[i] * HH * Phi[i], "Phibar[x] Phi[x] Phibar[y] Phi[y]"),
        (Phi.bar * (Phi.bar * Phi) * Phi, "Phibar[x] Phi[x] Phibar[y] Phi[y]"),
        ((Phi.bar * Ta[a] * Phi) ** 2, "Phibar[x] Phi[x] Phibar[y] Phi[y]/4"),  # the Fierz identity of SU(2)
        (e.bar * (muon.bar * muon) * ProjP * e, "ebar.ProjP.e mubar.mu"),
        (
            LL.bar * Ga[mu] * (partial(Phi.bar, mu) * LL) * Phi,
            "Ga[al, y, v] LLbar[y, x, z].LL[v, w, z] del[Phibar[w], al] Phi[x]",
        ),
        (HC(I * LL.bar * (Phi.bar * Phi) * Phi * lR), "-I lRbar[y, z].LL[y, x, z] Phibar[x] Phibar[w] Phi[w]"),
        (
            (Eps[i, j] * Phi[i] * partial(Phi[j], mu)) ** 2,
            "Eps[x, y] Phi[x] del[Phi[y], al] Eps[z, w] Phi[z] del[Phi[w], al]",
        ),
    ],
    ids=lambda given: given if isinstance(given, str) else "",
)
def test_python_means_what_the_wolfram_language_does(sm, python, wolfram):
    expected = rules(sm, wolfram)
    assert expected
    assert rules(sm, python) == pytest.approx(expected)


def test_the_quartic_vertex_is_minus_six_i_lambda(sm):
    (vertex,) = sm.feynman_rules(-(HH**2) / 3, select_particles=[("H",) * 4])
    assert vertex.terms[0].coupling.expression == -2 * sympy.I


def test_a_float_that_is_a_simple_fraction_stays_exact(sm):
    (vertex,) = sm.feynman_rules(2 / 7 * H**3)
    assert vertex.terms[0].coupling.expression == sympy.I * sympy.Rational(12, 7)


def test_a_loaded_lagrangian_is_a_term_like_any_other(sm):
    (LHiggs,) = symbols("LHiggs")
    assert rules(sm, LHiggs + H**3) == pytest.approx(rules(sm, "LHiggs + H^3"))


@pytest.mark.parametrize(
    ("make", "message"),
    [
        (lambda: H**2 * symbols("Phii")[0], "Phii is not declared"),
        (lambda: H**2 * A[mu], "the index mu of A is free"),
        (lambda: H**2 * A[mu, nu], "the number of indices is 2"),
        (lambda: HH * Phi.bar[i] * Phi[i], "the index i occurs 4 times"),
        (lambda: H * yd[f, g] ** 2 * dq.bar[s, f, c] * dq[s, g, c], "the index f occurs 3 times"),
        (lambda: H * Mu[f] ** 2 * (uq.bar[s, f, c] * uq[s, f, c]), "the index f is summed within a bracket"),
        (lambda: H * e * e, "joins two columns"),
        (lambda: H**2 * A[mu] * G[a, mu], "is a Lorentz index"),
        (lambda: H**4 / H, "the field H stands where only parameters can"),
        (lambda: H**3 / 0, "division by zero"),
        (lambda: H**3 * "ee", "'ee' is no number"),
        (lambda: A[muon], "mu is no index"),
        (lambda: partial(H, 0), "0 is no Lorentz index"),
        (lambda: symbols("g_s"), "'g_s' cannot be a name"),
    ],
)
def test_a_mistake_names_its_line_of_python(sm, make, message):
    with pytest.raises(FrcoreError, match=message) as caught:
        sm.feynman_rules(make())
    location = caught.value.diagnostics[0].location
    assert (location.file, location.line) == (__file__, make.__code__.co_firstlineno)
    assert message in location.text
