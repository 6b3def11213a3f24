"""Superfields against the component expressions of the textbooks, with the metric (+, -, -, -)."""

import pytest

THETA2 = "theta[s1].theta[s1]"
THETABAR2 = "thetabar[s2].thetabar[s2]"
CURRENT = "theta[s3].thetabar[s4] si[{}, s3, s4]"


def assert_equal(session, ours, textbook):
    assert session.run(f"GrassmannExpand[ExpandIndices[{textbook}]]") != "0"
    assert session.run(f"GrassmannExpand[ExpandIndices[({ours}) - ({textbook})]]") == "0"


def kinetic(scalar, weyl):
    """|Dφ|² + i ψσDψ̄, with the derivatives shared as superspace leaves them."""
    bar, weylbar = (name.replace("[", "bar[") if "[" in name else name + "bar" for name in (scalar, weyl))
    return f"""DC[{bar}, mu] DC[{scalar}, mu] - 1/4 del[del[{bar} {scalar}, mu], mu]
        + I/2 si[mu, a, b] ({weyl.format("a")}.DC[{weylbar.format("b")}, mu]
                            - DC[{weyl.format("a")}, mu].{weylbar.format("b")})"""


@pytest.mark.parametrize(
    ("ours", "textbook"),
    [
        ("ScalarComponent[PHI]", "z"),
        ("ThetaComponent[PHI, a]", "Sqrt[2] psi[a]"),
        ("ThetaThetabarComponent[PHI, mu]", "-I del[z, mu]"),
        ("Theta2Component[PHI]", "-FF"),
        ("Theta2ThetabarComponent[PHI, a]", "-I/Sqrt[2] sibar[mu, a, b] del[psi[b], mu]"),
        ("Theta2Thetabar2Component[PHI]", "-1/4 del[del[z, mu], mu]"),
        ("ThetabarComponent[OMEGA, a]", "Sqrt[2] xi[a]"),
        ("ThetaThetabarComponent[OMEGA, mu]", "I del[w, mu]"),
        ("Thetabar2Component[OMEGA]", "-FTerm1"),
        ("Thetabar2ThetaComponent[OMEGA, a]", "-I/Sqrt[2] si[mu, a, b] del[xi[b], mu]"),
        ("GrassmannExpand[HC[PHI]]", "HC[GrassmannExpand[PHI]]"),
        ("ThetaThetabarComponent[VA, mu]", "A[mu]"),
        ("Thetabar2ThetaComponent[VA, a]", "-I lam[a]"),
        ("Theta2ThetabarComponent[VA, a]", "I lambar[a]"),
        ("Theta2Thetabar2Component[VA]", "DD/2"),
        ("GrassmannExpand[VA^2]", f"1/2 {THETA2} {THETABAR2} A[mu] A[mu]"),
        ("Theta2Component[PHI^3]", "-3 z^2 FF - 3 z psi[a].psi[a]"),
        ("Theta2Component[del[PHI, mu] del[PHI, mu]]", "-2 del[z, mu] del[FF, mu] - del[psi[a], mu].del[psi[a], mu]"),
        (
            "ThetaThetabarComponent[PHIbar PHI, mu]",
            "I z del[zbar, mu] - I zbar del[z, mu] + psi[a].psibar[b] si[mu,a,b]",
        ),
        ("SF2Components[PHI OMEGAbar][[2, 5]]", "-z FTerm1bar - wbar FF - psi[a].xibar[a]"),
        ("SF2Components[PHI VA][[1]]", "PHI VA"),
        ("Theta2Thetabar2Component[PHI PHIbar]", kinetic("z", "psi[{}]") + " + FF FFbar"),
    ],
)
def test_components(sqed, ours, textbook):
    assert_equal(sqed, ours, textbook)


@pytest.mark.parametrize(
    "zero",
    [
        "GrassmannExpand[VA^3]",
        "ThetabarComponent[PHI^2]",
        "Thetabar2Component[PHI]",
        "GrassmannExpand[del[theta[a], mu]]",
    ],
)
def test_components_that_vanish(sqed, zero):
    assert sqed.run(zero) == "0"


def test_the_nine_components_rebuild_the_superfield(sqed):
    basis = ["#", "theta[a].#", "thetabar[ad].#", CURRENT.format("mu") + " #", f"{THETA2} #", f"{THETABAR2} #"]
    basis += [f"{THETA2} thetabar[ad].#", f"{THETABAR2} theta[a].#", f"{THETA2} {THETABAR2} #"]
    sqed.run("k = PHI OMEGA (1 + VA); parts = SF2Components[k, mu, a, ad][[2]]")
    assert_equal(sqed, " + ".join(b.replace("#", f"parts[[{n}]]") for n, b in enumerate(basis, 1)), "k")


@pytest.mark.parametrize(
    ("left", "right"),
    [
        ("theta[a].psi[a] theta[b].lam[b]", f"-1/2 {THETA2} psi[a].lam[a]"),
        ("thetabar[a].xi[a] thetabar[b].lambar[b]", f"-1/2 {THETABAR2} xi[a].lambar[a]"),
        (CURRENT.format("mu") + " theta[a].thetabar[b] si[nu, a, b]", f"1/2 {THETA2} {THETABAR2} ME[mu, nu]"),
        ("theta[a].psi[a] thetabar[b].xi[b]", f"1/2 {CURRENT.format('mu')} psi[a].xi[b] si[mu, a, b]"),
        ("psi[a].xi[b] si[mu, a, b]", "-xi[b].psi[a] sibar[mu, b, a]"),
    ],
)
def test_fierz_identities(sqed, left, right):
    assert_equal(sqed, left, right)


@pytest.mark.parametrize(
    ("explicit", "dotted"),
    [
        ("Ueps[b, a] nc[theta[a], psi[b]]", "theta[a].psi[a]"),
        ("Ueps[b, a] nc[psi[b], theta[a]]", "-theta[a].psi[a]"),
        ("Ueps[a, b] nc[thetabar[a], xi[b]]", "thetabar[a].xi[a]"),
        ("Ueps[a, c] Ueps[b, d] si[mu, a, b] nc[psi[c], xi[d]]", "psi[a].xi[b] si[mu, a, b]"),
        ("Ueps[a, c] Ueps[b, d] si[mu, a, b] nc[lambar[d], psi[c]]", "-psi[a].lambar[b] si[mu, a, b]"),
        ("Ueps[a, c] Ueps[b, d] si[mu, a, b] nc[lam[c], psibar[d]]", "lam[a].psibar[b] si[mu, a, b]"),
        ("Ueps[b, c] Deps[a, b] Ueps[d, a] nc[psi[c], lam[d]]", "psi[a].lam[a]"),
        ("Ueps[a, c] si[mu, a, b] sibar[nu, b, d] nc[psi[c], lam[d]]", "psi[a].lam[d] si[mu, a, b] sibar[nu, b, d]"),
        ("Ueps[a, c] si[mu, a, b] sibar[nu, b, d] nc[lam[c], psi[d]]", "lam[a].psi[d] si[mu, a, b] sibar[nu, b, d]"),
        ("Tonc[GrassmannExpand[PHI]]", "nc[PHI]"),
        (
            """1/4 Ueps[a, b] nc[SuperfieldStrengthL[VA, b], SuperfieldStrengthL[VA, a]]
             + 1/4 Ueps[a, b] nc[SuperfieldStrengthR[VA, a], SuperfieldStrengthR[VA, b]]""",
            "VSFKineticTerms[VA]",
        ),
    ],
)
def test_explicit_epsilons(sqed, explicit, dotted):
    assert_equal(sqed, f"ToGrassmannBasis[{explicit}]", dotted)


def test_square_of_the_field_strength(sqed):
    """With Tr[γ^μ γ^ν γ^ρ γ^σ γ^5] = 4i ε^{μνρσ} (see test_traces.py), its imaginary part is F F̃."""
    assert_equal(
        sqed,
        "Theta2Component[SuperfieldStrengthL[VA, a].SuperfieldStrengthL[VA, a]]",
        """DD^2 + 2 I lam[a].del[lambar[b], mu] si[mu, a, b] - 1/2 FS[A, mu, nu] FS[A, mu, nu]
         - I/4 Eps[mu, nu, ro, sg] FS[A, mu, nu] FS[A, ro, sg]""",
    )


def test_wess_zumino_model(sqed):
    assert_equal(
        sqed,
        "SolveEqMotionF[Theta2Thetabar2Component[CSFKineticTerms[PHI]] + FTerms[m/2 PHI^2 + y/6 PHI^3]]",
        kinetic("z", "psi[{}]") + "- (m z + y/2 z^2) HC[m z + y/2 z^2] - (# + HC[#] &)[(m + y z)/2 psi[a].psi[a]]",
    )


def test_supersymmetric_qed(sqed):
    assert_equal(
        sqed,
        """SolveEqMotionFD[LVector + Theta2Thetabar2Component[CSFKineticTerms[EL] + CSFKineticTerms[EC]]
                           + FTerms[m EL EC]]""",
        f"""-1/4 FS[A, mu, nu] FS[A, mu, nu] + I/2 si[mu, a, b] (lam[a].del[lambar[b], mu] - del[lam[a], mu].lambar[b])
            + {kinetic("sL", "eL[{}]")} + {kinetic("sC", "eC[{}]")}
            - m^2 (sLbar sL + sCbar sC) - g^2/2 (sCbar sC - sLbar sL)^2
            + (# + HC[#] &)[-m eL[a].eC[a] - I Sqrt[2] g (sCbar eC[a].lam[a] - sLbar eL[a].lam[a])]""",
    )


def test_photon_couples_to_the_electron_as_in_qed(sqed):
    matter = "SolveEqMotionFD[LVector + Theta2Thetabar2Component[CSFKineticTerms[EL] + CSFKineticTerms[EC]]]"
    [ours] = sqed.feynman_rules(f"WeylToDirac[{matter}]", select_particles=[("ebar", "e", "A")])
    [qed] = sqed.feynman_rules("I ebar.Ga[mu].DC[e, mu]")
    assert str(ours) == str(qed)


def test_right_handed_superfield_has_its_declared_charge(sqed):
    sqed.run("k = Theta2Thetabar2Component[CSFKineticTerms[ER]] /. {lam[_] -> 0, lambar[_] -> 0, DD -> 0, FTerm4 -> 0}")
    assert_equal(sqed, "k", kinetic("sR", "eR[{}]").replace("si[", "sibar["))


def test_fayet_iliopoulos_term(sqed):
    sqed.run("k = LVector + Theta2Thetabar2Component[CSFKineticTerms[EC] + 2 m VA]")
    assert_equal(sqed, "SolveEqMotionD[k] - (k /. DD -> 0)", "-1/2 (m - g sCbar sC)^2")


def test_auxiliary_field_with_a_factor_and_a_derivative(sqed):
    assert_equal(
        sqed,
        "SolveEqMotionF[m FF FFbar + del[FF, mu] A[mu] + del[FFbar, mu] A[mu]]",
        "-del[A[mu], mu] del[A[nu], nu]/m",
    )


def test_super_yang_mills(yang_mills):
    yang_mills.run("lag = Theta2Component[VSFKineticTerms[]] + Thetabar2Component[VSFKineticTerms[]]")
    yang_mills.run("dual = Select[lag, !FreeQ[#, Eps[_, _, _, _]] &]")
    assert not yang_mills.feynman_rules("dual", min_particles=2)
    assert_equal(
        yang_mills,
        "lag - dual",
        """-1/4 FS[A, mu, nu, c] FS[A, mu, nu, c] + DTerm1[c]^2/2
           + I/2 si[mu, a, b] (lam[a, c].DC[lambar[b, c], mu] - DC[lam[a, c], mu].lambar[b, c])""",
    )


def test_non_abelian_strength_carries_the_coupling(yang_mills):
    assert_equal(yang_mills, "ScalarComponent[SuperfieldStrengthL[VW, a, 1]]", "2 I g lam[a, 1]")


def test_doublet_kinetic_terms(yang_mills):
    assert_equal(
        yang_mills,
        "Theta2Thetabar2Component[CSFKineticTerms[H]]",
        kinetic("h[i, f]", "hw[{}, i, f]")
        + """+ FTerm2bar[i, f] FTerm2[i, f] - g DTerm1[c] hbar[i, f] Ta[c, i, j] h[j, f]
             + (# + HC[#] &)[-I Sqrt[2] g hbar[i, f] Ta[c, i, j] hw[a, j, f].lam[a, c]]""",
    )


def test_adjoint_kinetic_terms(yang_mills):
    assert_equal(
        yang_mills,
        "Theta2Thetabar2Component[CSFKineticTerms[TR]]",
        kinetic("t[i]", "tw[{}, i]")
        + """+ FTerm3bar[i] FTerm3[i] + I g DTerm1[c] tbar[i] ep[c, i, j] t[j]
             + (# + HC[#] &)[-Sqrt[2] g tbar[i] ep[c, i, j] tw[a, j].lam[a, c]]""",
    )


@pytest.mark.parametrize("prepare", ["Identity", "ExpandIndices"])
def test_potential_of_a_singlet_with_two_doublets(yang_mills, prepare):
    """The superpotential of the NMSSM, whether or not the indices are written out before F is eliminated."""
    yang_mills.run("""
        squares = FTerm2bar[i, f] FTerm2[i, f] + FTerm4bar FTerm4;
        lag = squares + FTerms[l NS (H[1, 1] H[2, 2] - H[2, 1] H[1, 2]) + k/3 NS^3] /. _Dot -> 0""")
    assert_equal(
        yang_mills,
        f"SolveEqMotionF[{prepare}[lag]]",
        """-(# HC[#] &)[l (h[1, 1] h[2, 2] - h[2, 1] h[1, 2]) + k n^2]
           - l^2 nbar n (hbar[i, 1] h[i, 1] + hbar[i, 2] h[i, 2])""",
    )
