"""Every way to write a term gives the vertex of its explicit form."""

import pytest

from frcore import FrcoreError, Report

from ..rules.oracle.sessions import extended, shared

GLUON = "G[mu, a] T[a, i, j] Ga[mu, s, r] qbar[s, g, i].q[r, g, j]"
SAME = [
    ("G[mu, a] qbar.Ga[mu].T[a].q", GLUON),
    ("G[mu, a] qbar.T[a].Ga[mu].q", GLUON),
    ("qbar.(G[mu, a] T[a]).Ga[mu].q", GLUON),
    ("G[mu, a] qbar[s, g, i].Ga[mu].T[a].q[r, g, j]", GLUON),
    ("G[mu, a] (q1bar.Ga[mu].T[a].q1 + q2bar.Ga[mu].T[a].q2 + q3bar.Ga[mu].T[a].q3)", GLUON),
    ("-G[mu, a] T[a, i, j] Ga[mu, s, r] q[r, g, j].qbar[s, g, i]", GLUON),
    ("G[mu, a] T[a, i, j] Ga[mu, s, r] q[r, g, j] qbar[s, g, i]", GLUON),
    ("A[mu] psibar[s].Ga[mu].left[psi[r]]", "A[mu] ProjM[mu, s, r] psibar[s].psi[r]"),
    ("A[mu] left[psibar[s]].Ga[mu].psi[s]", "A[mu] Ga[mu, s, t] ProjM[t, r] psibar[s].psi[r]"),
    ("A[mu] psibar[s].Ga[mu].left[psi[s]]", "A[mu] ProjM[mu, s, r] psibar[s].psi[r]"),
    ("h lbar.M.Un.l", "h M[i, k] Un[k, j] lbar[s, i].l[s, j]"),
    ("h lbar.HC[M.Un].l", "h Conjugate[Un[k, i] M[j, k]] lbar[s, i].l[s, j]"),
    ("h lbar.Transpose[M].Conjugate[Un].l", "h M[k, i] Conjugate[Un[k, j]] lbar[s, i].l[s, j]"),
    ("h lbar.(M + 2).l", "h (M[i, j] + 2 IndexDelta[i, j]) lbar[s, i].l[s, j]"),
    ("h lbar.CC[M.l]", "h Conjugate[M[i, j]] lbar[s, i].CC[l[s, j]]"),
    ("A[mu] chibar.CC[Ga[mu].left[psi]]", "-A[mu] chibar.Ga[mu].ProjP.CC[psi]"),
    ("LLbar.M.l Phi", "M[i, j] LLbar[s, k, i].l[s, j] Phi[k]"),
    ("so[a] sqbar.T[a].sq", "so[a] T[a, i, j] sqbar[g, i] sq[g, j]"),
    ("h Inner[Dot, {psibar, l1bar}, {l2, psi}]", "h psibar.l2 + h l1bar.psi"),
    ("h {psibar, l1bar}.{{1, 2}, {3, 0}}.{l2, psi}", "h (psibar.l2 + 2 psibar.psi + 3 l1bar.l2)"),
    ("psibar.Ga[mu].psi.l1bar.Ga[mu].l1", "Ga[mu, s, r] Ga[mu, t, u] psibar[s].psi[r] l1bar[t].l1[u]"),
    ("(psibar.Ga[mu].psi)^2", "Ga[mu, s, r] Ga[mu, t, u] psibar[s].psi[r] psibar[t].psi[u]"),
    ("(Phibar.Phi)^2", "Phibar[i] Phi[i] Phibar[j] Phi[j]"),
    ("(h^2 + A[mu] Z[mu])^2", "h^4 + 2 h^2 A[mu] Z[mu] + A[mu] Z[mu] A[nu] Z[nu]"),
    ("h anti[psi].anti[l1bar]", "h psibar.l1"),
    ("h^2 (Re[ph] + I Im[ph])", "h^2 ph"),
    ("h^3 ME[mu, mu]", "4 h^3"),
    ("h^3 PauliSigma[a, i, j] PauliSigma[a, j, i]", "6 h^3"),
    ("h^2 Eps[i, j] Eps[j, k] Phibar[i] Phi[k]", "-h^2 Phibar.Phi"),
    ("h y[g] lbar[s, g].l[s, g]", "h (y[1] l1bar.l1 + y[2] l2bar.l2 + y[3] l3bar.l3)"),
    ("h y[i] sn[i] (y[i] sn[i] + M[i, j] sn[j])", "h y[i]^2 sn[i]^2 + h y[i] sn[i] M[i, j] sn[j]"),
    ("h/y[g] lbar[s, g].l[s, g]", "h (l1bar.l1/y[1] + l2bar.l2/y[2] + l3bar.l3/y[3])"),
]


@pytest.mark.parametrize(("short", "explicit"), SAME)
def test_suppressed_indices_are_restored(short, explicit):
    assert shared().feynman_rules(explicit, flavor_expand=True)
    assert not shared().feynman_rules(f"{short} - ({explicit})", flavor_expand=True)


@pytest.mark.parametrize("product", ["Un.HC[Un]", "HC[Un].Un", "Or3.Transpose[Or3]", "Transpose[Or3].Conjugate[Or3]"])
def test_unitary_and_orthogonal_matrices_cancel_before_flavours_are_expanded(product):
    assert not shared().feynman_rules(f"h lbar.{product}.l - h lbar.l")


@pytest.mark.parametrize("product", ["Un.Conjugate[Un]", "Un.Transpose[Un]", "Or3.Or3", "M.HC[M]", "H.H"])
def test_other_products_of_matrices_do_not_cancel(product):
    assert shared().feynman_rules(f"h lbar.{product}.l - h lbar.l", flavor_expand=True)


def test_a_hermitian_matrix_makes_a_real_term():
    assert not shared().feynman_rules("h lbar.H.l - HC[h lbar.H.l]")
    assert shared().feynman_rules("h lbar.M.l - HC[h lbar.M.l]")


@pytest.mark.parametrize(
    ("written", "meaning", "warning"),
    [
        ("A[mu] Z[mu] (h + W[mu] Wbar[mu])", "A[mu] Z[mu] (h + W[nu] Wbar[nu])", "summed inside a bracket"),
        ("(sn[i] sn[i])^2", "sn1^4 + sn2^4 + sn3^4", "occurs 4 times"),
        (
            "Module[{mu, nu}, FS[A, mu, nu] FS[Z, mu, nu]]^2",
            "FS[A, mu, nu]^2 FS[Z, rho, sigma]^2",
            "summed in each of two squares",
        ),
    ],
)
def test_a_reused_index_gets_a_warning(written, meaning, warning):
    report = Report()
    assert not extended(report=report).feynman_rules(f"{written} - ({meaning})", flavor_expand=True)
    assert any(warning in found.message for found in report.warnings)


@pytest.mark.parametrize(
    ("term", "message"),
    [
        ("h^2 A[mu]", "mu of A is free"),
        ("(A[mu] Z[mu])^2", "occurs 4 times"),
        ("h lbar.psi", "nothing to be contracted with"),
        ("sn^4", "several ways"),
        ("h psi[s].psi[s]", "joins two columns"),
        ("G[mu, a] T[a] qbar.Ga[mu].q", "Colour indices of T are joined to no field"),
        ("h M.H lbar.l", "Gen indices of M are joined to no field"),
        ("A[mu] psibar.(Ga[mu] (1 - Ga[5])).psi", "Times forgets their order"),
        ("h lbar.(Un M).l", "Times forgets their order"),
        ("h^3 IndexDelta[i, i]", "range of the indices"),
    ],
)
def test_a_term_without_one_meaning_is_refused(term, message):
    with pytest.raises(FrcoreError, match=message):
        shared().feynman_rules(term)


@pytest.mark.parametrize("term", ["h bibar.bi", "A[mu] bibar[i, j] DC[bi, mu][i, j]"])
def test_two_indices_of_one_type_on_a_field_must_be_written_out(term):
    model = extended("M$ClassesDescription = {S[11] == class[bi, False, {Iso, Iso}]}")
    with pytest.raises(FrcoreError, match="must be written out"):
        model.feynman_rules(term)
