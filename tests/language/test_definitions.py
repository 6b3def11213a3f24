"""A definition holds for every form of its field: barred, conjugated, differentiated, by class or by member."""

import pytest

from ..rules.oracle.sessions import extended

MIXING = """
unphysical[name_, real_, indices_, rules_] := class[name, real, indices, Unphysical -> True, Definitions -> rules];
omega = (-1)^(2/3);
M$Parameters = {
  Yd == {Indices -> matrix, Definitions -> {Yd[i_, j_] :> Module[{k}, Un[i, k] M[k, j]]}},
  tri == {Indices -> matrix, Definitions -> {tri[i_, j_] :> 0 /; NumericQ[i] && NumericQ[j] && i > j},
          Value -> {tri[i_, j_] :> omega^(i j)}},
  sw == {ParameterType -> Internal, Value -> Sin[th]}, cw == {ParameterType -> Internal, Value -> Sqrt[1 - sw^2]},
  zz == {ComplexParameter -> True, Definitions -> {zz -> omega z}}};
M$ClassesDescription = {
  S[11] == unphysical[rot, False, {}, {rot -> omega ph + I h}],
  S[12] == unphysical[twice, False, {}, {twice -> z rotbar}],
  F[11] == unphysical[lg, False, {Gen}, {lg[s_, i_] :> Module[{j}, M[i, j] l[s, j]]}],
  F[12] == unphysical[dirac, False, {}, {dirac[s_] :> (n1[s] + I n2[s])/Sqrt[2]}],
  F[13] == unphysical[maj, True, {}, {maj[s_] :> left[psi[s]] + right[CC[psi[s]]]}],
  F[14] == unphysical[slashed, False, {}, {slashed[s_] :> Module[{r, mu}, z A[mu] ProjM[mu, s, r] psi[r]]}],
  V[11] == unphysical[Vg, False, {}, {Vg[mu_] -> z W[mu] + del[ph, mu]}],
  U[11] == unphysical[cg, False, {}, {cg -> z c}]};
"""


@pytest.fixture(scope="module")
def model():
    return extended(MIXING)


@pytest.mark.parametrize(
    ("written", "meaning"),
    [
        ("so[a]^2 rotbar", "so[a]^2 ((-1)^(-2/3) phbar - I h)"),
        ("A[mu] h del[twice, mu]", "z A[mu] h ((-1)^(-2/3) del[phbar, mu] - I del[h, mu])"),
        ("h lgbar.lg", "h lbar.HC[M].M.l"),
        ("h nbar.CC[lg]", "h nbar.Conjugate[M].CC[l]"),
        ("h CC[lgbar].n", "h CC[lbar].Transpose[M].n"),
        ("h psibar[s].lg[s, 2]", "h M[2, j] psibar[s].l[s, j]"),
        ("A[mu] diracbar.Ga[mu].dirac", "I A[mu] n1bar.Ga[mu].n2"),
        ("A[mu] majbar.Ga[mu].Ga[5].maj", "-2 A[mu] psibar.Ga[mu].ProjM.psi"),
        ("h majbar.maj", "h CC[psibar].ProjM.psi + h psibar.ProjP.CC[psi]"),
        ("h slashedbar.chi", "Conjugate[z] h A[mu] psibar.ProjM[mu].chi"),
        ("h chibar.CC[slashed]", "-Conjugate[z] h A[mu] chibar.ProjP[mu].CC[psi]"),
        ("h CC[slashedbar].chi", "-z h A[mu] CC[psibar].ProjP[mu].chi"),
        ("h A[mu] Vgbar[mu]", "h A[mu] (Conjugate[z] Wbar[mu] + del[phbar, mu])"),
        ("h FS[Vg, mu, nu] FS[Z, mu, nu]", "z h FS[W, mu, nu] FS[Z, mu, nu]"),
        ("h cgbar.cg", "z Conjugate[z] h cbar.c"),
        ("h lbar.HC[Yd].l", "h lbar.HC[M].HC[Un].l"),
        ("h lbar[s, 2].l[s, j] Conjugate[tri[2, j]]", "h l2bar.(Conjugate[tri[2, 2]] l2 + Conjugate[tri[2, 3]] l3)"),
        ("HC[zz h^3]", "(-1)^(-2/3) Conjugate[z] h^3"),
    ],
)
def test_definitions(model, written, meaning):
    assert model.feynman_rules(meaning, flavor_expand=True)
    assert not model.feynman_rules(f"{written} - ({meaning})", flavor_expand=True)


def test_an_identity_among_internal_parameters_removes_a_vertex(model):
    assert not model.feynman_rules("(sw^2 + cw^2 - 1) h^3")


@pytest.mark.parametrize(
    "coupling",
    [
        "sw - Sin[1/2]",
        "g1 - 0.4",
        "cw - Cos[th]^3",
        "sw^2 + cw^2 - 1 + 10^-9 g1",
        "Abs[v - 3/2] + v - 3/2",
        "z - HC[z]",
    ],
)
def test_a_coupling_that_vanishes_only_for_some_values_stays(model, coupling):
    assert model.feynman_rules(f"({coupling}) h^3")
