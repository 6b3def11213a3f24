"""Vertices that a script has changed are read back from their expressions."""

import re

import pytest

from frcore import FrcoreError

LAGRANGIANS = [
    "FS[G, mu, nu, a] FS[G, mu, nu, a]",
    "I qbar.Ga[mu].DC[q, mu] + I/2 gobar.Ga[mu].DC[go, mu]",
    "Y[i, j] h lbar[s, i].l[s, j] + I lbar.Ga[mu].DC[l, mu]",
    "real[z phibar^2 CC[ebar].ProjM.e] + real[phi ebar.ProjP.chi]",
    "chibar.chi chibar.chi + chibar.Ga[mu].Ga[5].chi chibar.Ga[mu].Ga[5].chi",
    "ebar.e ebar.e + ebar.Sig[mu, nu].m mbar.Sig[mu, nu].e + lbar.l lbar.l",
    "real[CC[ebar].e ebar.chi phibar] + real[CC[ebar].m CC[ebar].e phibar^4]",
    "h xibar.xi + real[z k xibar.ProjM.chi] + real[phi ebar.xi]",
    "h FS[A, mu, nu] Dual[FS][X, mu, nu] + I h ebar.Ga[mu].del[e, mu] + del[h, mu] del[k, mu] h",
    "real[K6bar[n, i, j] sixbar[n] CC[qbar][s, i].q[s, j]] + DC[sixbar[n], mu] DC[six[n], mu]",
    "real[Eps[i, j, n] sq[i] del[sq[j], mu] del[del[sq[n], mu], nu] Wbar[nu]]",
    "gr[mu, nu] FS[A, mu, al] FS[A, nu, al] - ghbar[a].del[DC[gh[a], mu], mu]",
]
QUIET = "ScreenOutput -> False, ConservedQuantumNumbers -> False"


def rules(folder):
    """The vertices of a UFO, whatever their order and the names of their couplings."""
    couplings = dict(re.findall(r"name='(GC_\d+)', (.*)", (folder / "couplings.py").read_text()))
    vertices = re.split(r"V_\d+ = Vertex\(\s*name='V_\d+'", (folder / "vertices.py").read_text())[1:]
    return sorted(re.sub(r"GC_\d+", lambda name: couplings[name[0]], vertex).strip() for vertex in vertices)


@pytest.mark.parametrize("expand", [False, True])
@pytest.mark.parametrize("lagrangian", LAGRANGIANS)
def test_a_changed_list_gives_the_rules_of_the_changed_lagrangian(toy, lagrangian, expand):
    toy.run(f"v = FeynmanRules[{lagrangian}, FlavorExpand -> {expand}, {QUIET}]")
    toy.run(f"w = FeynmanRules[-2 ({lagrangian}), FlavorExpand -> {expand}, {QUIET}]")
    assert toy.run("Length[v] > 0") == "True"
    assert toy.run("MergeVertices[{#[[1]], 2 #[[2]]} & /@ v, w]") == "{}"


@pytest.mark.parametrize(
    "arguments",
    [
        "Input -> FeynmanRules[La + Lb]",
        "{}, Input -> FeynmanRules[La + Lb, FlavorExpand -> True]",
        "La, Input -> FeynmanRules[Lb]",
        "Input -> Join[FeynmanRules[La], FeynmanRules[Lb]]",
        "Input -> {FeynmanRules[La], FeynmanRules[Lb]}",
        "Input -> (FeynmanRules[La + Lb + off k^3 /. y -> same] /. {same -> y, off -> 0})",
        "{La, Lb}, FermionFlow -> False, NoDefinitions -> False, Restrictions -> {}, R2Vertices -> {}",
    ],
)
def test_every_way_to_an_export_gives_the_same_vertices(toy, tmp_path, arguments):
    toy.run("La = y h^3 + I lbar.Ga[mu].DC[l, mu]; Lb = 2 y h^3 + y k chibar.chi")
    toy.run(f'WriteUFO[La + Lb, Output -> "{tmp_path}/direct"]; WriteUFO[{arguments}, Output -> "{tmp_path}/other"]')
    direct, other = rules(tmp_path / "direct"), rules(tmp_path / "other")
    assert len(direct) == 4
    assert other == direct


def test_python_exports_vertices(toy, tmp_path):
    lagrangian = "y h^3 + I lbar.Ga[mu].DC[l, mu]"
    toy.export("madgraph", lagrangian, tmp_path / "direct")
    toy.export("madgraph", toy.feynman_rules(lagrangian + " + k^3", free=["k"]), tmp_path / "other")
    assert rules(tmp_path / "other") == rules(tmp_path / "direct")


@pytest.mark.parametrize(("bar", "plain", "sign"), [(2, 3, 1), (3, 2, -1)])
def test_a_vertex_written_by_hand_has_the_sign_of_its_numbering(toy, bar, plain, sign):
    current = f"{sign} I y Ga[Index[Lorentz, Ext[1]], Index[Spin, Ext[{bar}]], Index[Spin, Ext[{plain}]]]"
    toy.run(f"vertex = List[List[{{X, 1}}, {{ebar, {bar}}}, {{e, {plain}}}], {current}]")
    assert toy.run("MergeVertices[{vertex}, FeynmanRules[-y X[mu] ebar.Ga[mu].e, FlavorExpand -> True]]") == "{}"


@pytest.mark.parametrize(
    ("code", "message"),
    [
        ("MergeVertices[nothing]", "expected a list of vertices"),
        ("MergeVertices[{{{{h, 1}, {h, 2}, {y, 3}}, 1}}]", "no field"),
        ("MergeVertices[{{{{h, 1}, {h, 1}, {h, 3}}, 1}}]", "numbered from 1"),
        ("MergeVertices[{{{{h, 1}, {h, 2}, {X, 3}}, 1}}]", "do not fit its legs"),
        ("MergeVertices[{{{{h, 1}, {h, 2}, {h, 3}}, misspelt}}]", "misspelt is not declared"),
        ("FeynmanRules[h^3, NoDefinitions -> True]", "can only take NoDefinitions -> False"),
    ],
)
def test_bad_lists(toy, code, message):
    with pytest.raises(FrcoreError, match=message):
        toy.run(code)
