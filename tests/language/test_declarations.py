"""Options and their defaults, as the paper and FeynRules 2.3 have them."""

import math
from fractions import Fraction

import pytest
from pytest import approx

from frcore import Report

from ..rules.oracle.sessions import loaded

INDICES = "IndexRange[Index[Gen]] = Range[2]; IndexRange[Index[Colour]] = Range[3];"
SCALAR = "S[1] == {ClassName -> h, SelfConjugate -> True}"
LEPTONS = """F[1] == {ClassName -> l, ClassMembers -> {e, m}, Indices -> {Index[Gen]}, FlavorIndex -> Gen,
                      SelfConjugate -> False, %s}"""


def session_with(parameters="", classes=SCALAR, **options):
    return loaded(f"{INDICES} M$Parameters = {{{parameters}}}; M$ClassesDescription = {{{classes}}};", **options)


def couplings(session, lagrangian):
    (vertex,) = session.feynman_rules(lagrangian, flavor_expand=True)
    return {t.coupling.orders: t.coupling.formula.evaluate(session.model.values) for t in vertex.terms}


def test_a_scalar_parameter_is_external_real_and_one():
    session = session_with("a == {}")
    a = session.model.parameters["a"]
    assert (a.value, a.block, a.code, a.orders) == (1, "FRBlock", (1,), ())
    assert not session.feynman_rules("a h^3 - HC[a h^3]")


def test_a_tensor_parameter_is_internal_and_complex():
    session = session_with("y == {Indices -> {Index[Gen]}, Value -> {y[1] -> I, y[2] -> 2}}")
    assert [(p.name, p.symbol, p.is_complex) for p in session.model.internal] == [
        ("y1", "y[1]", True),
        ("y2", "y[2]", True),
    ]
    assert couplings(session, "y[i] Conjugate[y[i]] h^3/6") == {(): 5j}


def test_external_parameters_are_numbered_by_their_place_in_their_block():
    model = session_with(
        """a == {}, b == {BlockName -> NEW}, c == {ParameterType -> Internal, Value -> a}, d == {},
           g == {BlockName -> NEW, OrderBlock -> 7}, k == {BlockName -> NEW},
           x == {Indices -> {Index[Gen], Index[Gen]}, ParameterType -> External, BlockName -> MIX,
                 ComplexParameter -> False, Value -> {x[i_, j_] :> 10 i + j}}"""
    ).model
    assert {block.name: {p.code: p.name for p in block.parameters} for block in model.EParamList} == {
        "FRBlock": {(1,): "a", (2,): "d"},
        "NEW": {(1,): "b", (7,): "g", (3,): "k"},
        "MIX": {(1, 1): "x1x1", (1, 2): "x1x2", (2, 1): "x2x1", (2, 2): "x2x2"},
    }
    assert model.values["x2x1"] == 21


def test_a_complex_external_parameter_has_two_entries_in_the_card():
    session = session_with("z == {Value -> 3 + 4 I, ComplexParameter -> True, BlockName -> CP, OrderBlock -> 2}")
    found = [(p.name, p.block, p.code, p.value) for block in session.model.EParamList for p in block.parameters]
    assert found == [("Rez", "CP", (2,), 3), ("Imz", "IMCP", (2,), 4)]
    assert couplings(session, "HC[z h^3/6]") == {(): 4 + 3j}
    assert session.update_parameters(z=1 - 2j).values["z"] == 1 - 2j


def test_internal_parameters_may_come_in_any_order():
    model = session_with(
        """g == {ParameterType -> Internal, Value -> Sqrt[4 Pi al]},
           al == {ParameterType -> Internal, Value -> 1/\\[Alpha]M1},
           \\[Alpha]M1 == {Value -> 137, ParameterName -> aM1}"""
    ).model
    assert [p.name for p in model.IParamList] == ["al", "g"]
    assert model.values["g"] == approx(math.sqrt(4 * math.pi / 137))


def test_orders_add_up_and_split_a_vertex():
    session = session_with(
        """a == {Value -> 2, InteractionOrder -> {{QED, 1}, {NP, 2}}}, v == {Value -> 3, InteractionOrder -> {QED, -1}},
           al == {Value -> 25, InteractionOrder -> {QCD, 2}}, b == {ParameterType -> Internal, Value -> a}"""
    )
    assert couplings(session, "(a^2/v + a v + Sqrt[al] + b) h^3/6") == {
        (("NP", 4), ("QED", 3)): approx(4j / 3),
        (("NP", 2),): 6j,
        (("QCD", 1),): 5j,
        (): 2j,  # no order is inferred from a value
    }


def test_the_orders_of_a_tensor_count_with_and_without_flavour_expansion():
    parameters = "y == {Indices -> {Index[Gen]}, AllowSummation -> True, Value -> {1, 2}, InteractionOrder -> {QED, 1}}"
    session = session_with(parameters, f"{SCALAR}, {LEPTONS % 'Mass -> 0'}")
    for expand, count in ((False, 1), (True, 2)):
        vertices = session.feynman_rules("y[i] h lbar[s, i].l[s, i]", flavor_expand=expand)
        assert [t.coupling.orders for vertex in vertices for t in vertex.terms] == [(("QED", 1),)] * count


def test_defaults_of_a_class():
    model = session_with(classes="S[1] == {ClassName -> x, SelfConjugate -> False}").model
    (x,) = model.particles
    assert (x.name, x.antiname, x.pdg, x.colour, x.charge) == ("x", "x~", 9000001, 1, 0)
    assert (x.mass, x.width, model.values["Mx"], model.values["Wx"]) == ("Mx", "Wx", 1, 1)


def test_automatic_codes_pass_over_unphysical_classes_and_codes_in_use():
    model = session_with(
        classes=f"""S[2] == {{ClassName -> p, SelfConjugate -> True, Unphysical -> True, Definitions -> {{p -> h}}}},
                    {SCALAR}, {LEPTONS % "Width -> 0"},
                    V[1] == {{ClassName -> Z, SelfConjugate -> True, PDG -> 9000003}}"""
    ).model
    assert {p.name: p.pdg for p in model.particles} == {"h": 9000001, "e": 9000002, "m": 9000004, "Z": 9000003}


@pytest.mark.parametrize(
    ("option", "masses"),
    [
        ("0", [("ZERO", 0), ("ZERO", 0)]),
        ("{ME1, MM}", [("ME1", 1), ("MM", 1)]),
        ("{ML, 5}", [("ML", 5), ("ML", 5)]),
        ("{{ME1, 0}, {MM, 0.1}}", [("ZERO", 0), ("MM", 0.1)]),
        ("{ML, {ME1, 2}, {MM, 3}}", [("ME1", 2), ("MM", 3)]),
        ("{{ME1, 2}, {heavy, Internal}}", [("ME1", 2), ("heavy", 8)]),
    ],
)
def test_ways_to_give_masses(option, masses):
    model = session_with("heavy == {ParameterType -> Internal, Value -> 8}", LEPTONS % f"Mass -> {option}").model
    assert [(p.mass, model.values[p.mass]) for p in model.particles] == masses


def test_the_mass_of_a_class_is_a_summable_tensor():
    session = session_with(classes=f"{SCALAR}, {LEPTONS % 'Mass -> {ML, {ME1, 0}, {MM, 3}}'}")
    (vertex,) = session.feynman_rules("ML[i] h lbar[s, i].l[s, i]", flavor_expand=True)
    assert (vertex.names, str(vertex.terms[0].coupling.formula)) == (("m~", "m", "h"), "I*MM")


def test_names_charges_and_colours():
    model = session_with(
        classes="""F[1] == {ClassName -> u, SelfConjugate -> False, Indices -> {Index[Colour]}, PDG -> 2,
                            QuantumNumbers -> {Q -> 2/3}, ParticleName -> "up", AntiParticleName -> "UP"}"""
    ).model
    (u,) = model.particles
    assert (u.colour, u.charge, model.PartName("u"), model.PartName("ubar")) == (3, Fraction(2, 3), "up", "UP")


def test_files_are_merged_in_order():
    first = (
        f'M$ModelName = "A"; M$Parameters = {{a == {{Value -> 2}}}}; M$ClassesDescription = {{{SCALAR}}}; LA = a h^3;'
    )
    second = """M$ModelName = "B"; M$Parameters = {b == {ParameterType -> Internal, Value -> 3 a}, c == {}};
                M$ClassesDescription = {S[2] == {ClassName -> x, SelfConjugate -> True}}; LB := LA + b h x^2;"""
    session = loaded(first, second)
    model = session.model
    assert (model.name, model.values["b"], model.parameters["c"].code) == ("B", 6, (2,))
    assert [vertex.names for vertex in session.feynman_rules("LB")] == [("h", "h", "h"), ("h", "x", "x")]


def test_two_models_in_one_process_share_nothing():
    real = session_with("a == {Value -> 2}")
    before = real.feynman_rules("HC[a h^3]")
    other = session_with("a == {Value -> I, ComplexParameter -> True}", SCALAR.replace("True", "False"))
    other.run("FR$DSign = -1")
    assert [vertex.names for vertex in other.feynman_rules("HC[a h^3]")] == [("h~", "h~", "h~")]
    assert (couplings(other, "HC[a h^3]"), couplings(real, "HC[a h^3]")) == ({(): 6}, {(): 12j})
    assert (real.feynman_rules("HC[a h^3]"), real.run("FR$DSign")) == (before, "1")


def test_a_restriction_removes_parameters_masses_and_vertices():
    report = Report()
    session = session_with(
        """a == {Value -> 2}, b == {Value -> 3}, c == {ParameterType -> Internal, Value -> a + b},
           V == {Indices -> {Index[Gen], Index[Gen]}, Value -> {{1, 2}, {3, 4}}}""",
        f"{SCALAR}, {LEPTONS % 'Mass -> {{ME1, 2}, {MM, 3}}'}",
        restriction="a -> 0, ME1 -> 0, V[i_, j_] :> 0 /; NumericQ[i] && NumericQ[j] && i != j",
        report=report,
    )
    model = session.model
    assert not {"a", "ME1", "V1x2"} & model.parameters.keys()
    assert (model.values["c"], model.particles[1].mass) == (3, "ZERO")
    vertices = session.feynman_rules("a h^3 + h lbar.V.l", flavor_expand=True)
    assert [vertex.names for vertex in vertices] == [("e~", "e", "h"), ("m~", "m", "h")]
    assert not report.warnings
