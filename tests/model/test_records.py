"""The paper's five lists, and vertices as records."""

import math

import pytest
import sympy
from attrs.exceptions import FrozenInstanceError
from pytest import approx

from frcore import Chain, FrcoreError, Report, Session

from ..rules.oracle.sessions import shared


@pytest.fixture(scope="module")
def model():
    return Session(Report()).load("SM")


def test_the_particle_list_has_the_physical_classes_and_their_members(model):
    classes = {c.name: c for c in model.PartList}
    assert not {"QL", "Phi", "B", "Wi"} & classes.keys()
    assert [(p.name, p.antiname, p.pdg, p.colour, p.mass) for p in classes["uq"].members] == [
        ("u", "u~", 2, 3, "MU"),
        ("c", "c~", 4, 3, "MC"),
        ("t", "t~", 6, 3, "MT"),
    ]
    assert (model.PartName("e"), model.PartName("ebar"), model.PartName("Wbar")) == ("e-", "e+", "W-")


def test_masses_and_widths_are_listed_once_under_the_code_of_their_particle(model):
    masses = {entry.name: (entry.pdg, entry.external) for entry in model.MassList}
    assert len(masses) == len(model.MassList)
    assert (masses["MT"], masses["MZ"], masses["MW"]) == ((6, True), (23, True), (24, False))
    assert {entry.name: entry.pdg for entry in model.WidthList} == {"WZ": 23, "WW": 24, "WT": 6, "WH": 25}


def test_the_external_parameters_are_listed_by_block(model):
    blocks = {block.name: block.parameters for block in model.EParamList}
    assert not {"MASS", "DECAY"} & blocks.keys()
    assert [(p.code, p.name, p.orders) for p in blocks["SMINPUTS"]] == [
        ((1,), "aEWM1", (("QED", -2),)),
        ((2,), "Gf", (("QED", 2),)),
        ((3,), "aS", (("QCD", 2),)),
    ]


def test_each_internal_parameter_needs_only_earlier_ones(model):
    known = {p.name for p in model.external}
    for parameter in model.IParamList:
        assert set(parameter.formula.names) <= known
        known.add(parameter.name)
    assert model.values["vev"] == approx((math.sqrt(2) * model.values["Gf"]) ** -0.5)
    assert (model.ParamRules["gs"], model.ParamRules["CKM[1,2]"]) == ("G", "CKM1x2")


def test_new_values_make_a_new_model(model):
    before = dict(model.values)
    assert model.with_values({"aS": 1 / math.pi}).values["G"] == approx(2)
    assert model.values == before
    with pytest.raises(FrozenInstanceError):
        model.name = "other"
    with pytest.raises(FrcoreError, match="internal"):
        model.with_values({"MW": 80})


def test_a_vertex_in_sympy():
    chain, ga, t, metric, vector = map(sympy.Function, ("DiracChain", "Ga", "T", "ME", "FV"))
    s1, s2, mu1, mu2, mu3, p2, p3, left = sympy.symbols("s1 s2 mu1 mu2 mu3 p2 p3 ProjM")
    gs = sympy.Symbol("gs", real=True)
    (quarks,) = shared().feynman_rules("gs G[mu, a] q1bar.Ga[mu].ProjM.T[a].q1", flavor_expand=True)
    colour = t(*sympy.symbols("Gluon3 Colour1 Colour2"))
    assert quarks.expression == sympy.I * gs * colour * chain(s1, s2, ga(mu3), left)
    (current,) = shared().feynman_rules("I A[mu] (phbar del[ph, mu] - ph del[phbar, mu])")
    assert [leg.symbol for leg in current.legs] == ["A", "ph", "phbar"]
    assert sympy.expand(current.expression - sympy.I * (vector(p2, mu1) - vector(p3, mu1))) == 0
    (seagull,) = shared().feynman_rules("Conjugate[z] h A[mu]^2")
    assert seagull.expression == 2 * sympy.I * sympy.conjugate(sympy.Symbol("z")) * metric(mu1, mu2)


def test_exchanging_two_fermions_gives_a_sign_and_reversing_their_line_gives_another():
    (vertex,) = shared().feynman_rules("h psibar.ProjM.chi")
    for rows, factor, chain in (((), -1, Chain(2, 1, (), "L")), ((1,), 1, Chain(1, 2, (), "L"))):
        swapped = vertex.reordered([2, 1, 3], rows=rows)
        ((found, product),) = swapped.terms[0].lorentz.terms
        assert (swapped.names, found, product.chains) == (("chi", "psi~", "h"), factor, (chain,))
    with pytest.raises(ValueError, match="permutation"):
        vertex.reordered([1, 1, 3])


def test_the_conjugate_of_a_leg():
    (vertex,) = shared().feynman_rules("T[a, i, j] q1bar[s, i].go[s, a] sq1[j]", flavor_expand=True)
    assert [(leg.symbol, leg.colour) for leg in vertex.legs] == [("q1bar", -3), ("go", 8), ("sq1", 3)]
    assert [(leg.conjugate().symbol, leg.conjugate().colour) for leg in vertex.legs] == [
        ("q1", 3),
        ("go", 8),
        ("sq1bar", -3),
    ]
