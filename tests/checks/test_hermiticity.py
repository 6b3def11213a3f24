import pytest

HERMITIAN = {
    "a kinetic term, up to a total derivative": "I lbar.Ga[mu].DC[l, mu]",
    "a pseudoscalar with its i": "I y h ebar.Ga[5].e",
    "a complex coupling with its conjugate": "real[z h ebar.ProjM.m]",
    "a matrix that is hermitian only by its values": "Y[i, j] h lbar[s, i].l[s, j]",
    "a Majorana axial current": "X[mu] chibar.Ga[mu].Ga[5].chi",
    "a Majorana vector current, which vanishes": "I X[mu] chibar.Ga[mu].chi",
    "a Majorana fermion with a phase": "I/2 xibar.Ga[mu].del[xi, mu] + h xibar.xi",
    "a Majorana mass for a Dirac field": "real[z phibar^2 CC[ebar].ProjM.e]",
    "momentum conservation": "I del[h^2 k X[mu], mu]",
    "a relation among parameters": "I (cs^2 + sn^2 - 1) h^3",
    "the Jacobi identity": "I G[mu, a] G[nu, b] del[G[mu, c], rho] del[del[G[nu, d], rho], al] X[al] "
    "(f[a, b, x] f[x, c, d] + f[b, c, x] f[x, a, d] + f[c, a, x] f[x, b, d])",
    "the colour Fierz identity": "I qbar[s, i].q[s, j] sqbar[n] sq[o] (T[a, i, j] T[a, n, o] "
    "- IndexDelta[i, o] IndexDelta[n, j]/2 + IndexDelta[i, j] IndexDelta[n, o]/6)",
    "the Dirac Fierz identity": "I (ebar.Ga[mu].ProjM.e mbar.Ga[mu].ProjM.m - ebar.Ga[mu].ProjM.m mbar.Ga[mu].ProjM.e)",
    # σ^{01} γ5 = i σ^{23}, and ε^{0123} = -1.
    "a dual tensor": "FS[X, mu, nu] (ebar.Sig[mu, nu].Ga[5].e + I/2 Eps[mu, nu, al, be] ebar.Sig[al, be].e)",
    "the Schouten identity": "I h (FS[A, mu, al] Dual[FS][A, nu, al] - ME[mu, nu] FS[A, al, be] Dual[FS][A, al, be]/4) "
    "gr[mu, nu]",
    "ghosts": "-ghbar[a].del[DC[gh[a], mu], mu]",
}
NOT_HERMITIAN = {
    "y h ebar.Ga[5].e": {"ebar", "e", "h"},
    "FS[X, mu, nu] (ebar.Sig[mu, nu].Ga[5].e - I/2 Eps[mu, nu, al, be] ebar.Sig[al, be].e)": {"ebar", "e", "X"},
    "z h^3": {"h"},
    "I h": {"h"},
    "ebar.Ga[mu].del[e, mu]": {"ebar", "e"},
    "I X[mu] chibar.Ga[mu].Ga[5].chi": {"chi", "X"},
    "h chibar.ProjM.chi": {"chi", "h"},
    "N2[i, j] h lbar[s, i].l[s, j]": {"ebar", "m", "h"},
    "I (cs^2 - sn^2) h^3": {"h"},
    "I gs G[mu, a] qbar.Ga[mu].T[a].q": {"qbar", "q", "G"},
    "h^4 + 10^-9 I h^2 del[h, mu] del[h, mu]": {"h"},
}


@pytest.mark.parametrize("lagrangian", HERMITIAN.values(), ids=HERMITIAN)
def test_hermitian(toy, lagrangian):
    result = toy.check(lagrangian).hermiticity()
    assert result, result


@pytest.mark.parametrize(("lagrangian", "fields"), NOT_HERMITIAN.items())
def test_not_hermitian(toy, lagrangian, fields):
    result = toy.check(lagrangian).hermiticity()
    assert result.status == "failed"
    assert [set(offence.fields) for offence in result.offences] == [fields]


@pytest.mark.parametrize("lagrangian", ["I off h^3", "y h ebar.m + same h mbar.e"])
def test_default_values_hide_nothing(toy, lagrangian):
    [offence] = toy.check(lagrangian).hermiticity().offences
    assert "not for others" in offence.reason


def test_selection_leaves_terms_out(toy):
    assert toy.check("h^3 + I h^4", max_particles=3).hermiticity()
    assert toy.check("h^3 + I k^4", free=["k"]).hermiticity()


def test_the_part_at_fault_is_named_with_its_line(toy):
    toy.run("Lgood = y h^3;\nLbad := z h^2 k;\nLboth := Lgood + Lbad")
    [offence] = toy.check("Lboth + k^4").hermiticity().offences
    assert [(name, place.line) for name, place in offence.sources] == [("Lbad", 2)]
