"""Ways of writing a model that FeynRules takes. Each must give the vertices of its plain spelling."""

import pytest

from frcore import FrcoreError, Report, Session

MODEL = """
IndexRange[Index[Generation]] = Range[2];
IndexRange[Index[Gluon]] = NoUnfold[Range[8]];
M$GaugeGroups = {SU3C == {Abelian -> False, GaugeBoson -> G, CouplingConstant -> g, StructureConstant -> f}};
M$Parameters = {
  g == {Value -> 0.3, InteractionOrder -> {QED, 1}},
  c == {ParameterType -> External, Indices -> {Index[Generation]}, Value -> {c[1] -> 0.1, c[2] -> 0.2},
    ComplexParameter -> False, AllowSummation -> True}
  PARAMETERS
};
M$ClassesDescription = {
  V[1] == {ClassName -> G, SelfConjugate -> True, Indices -> {Index[Gluon]}, Mass -> 0, Width -> 0},
  F[1] == {ClassName -> l, ClassMembers -> {e, m}, Indices -> {Index[Generation]}, FlavorIndex -> Generation,
    SelfConjugate -> False, Mass -> 0, Width -> 0},
  S[1] == {ClassName -> h, SelfConjugate -> True, Mass -> {Mh, 10}, Width -> 0},
  S[2] == {ClassName -> x, SelfConjugate -> False, Mass -> 0, Width -> 0}
  CLASSES
};
"""


class Loaded:
    def __init__(self, file):
        self.report = Report()
        self.session = Session(self.report)
        self.model = self.session.load(file)

    @property
    def warnings(self):
        return [warning.message for warning in self.report.warnings]

    def same(self, idiom, plain):
        rules = [self.session.feynman_rules(text, flavor_expand=True) for text in (idiom, plain)]
        return bool(rules[0]) and rules[0] == rules[1]

    def particle(self, symbol):
        return next(p for p in self.model.particles if p.symbol == symbol)


@pytest.fixture
def load(tmp_path):
    def run(*, parameters="", classes="", rest=""):
        text = MODEL.replace("PARAMETERS", parameters and f", {parameters}")
        (tmp_path / "model.fr").write_text(text.replace("CLASSES", classes and f", {classes}") + rest)
        return Loaded(tmp_path / "model.fr")

    return run


def unphysical(label, name, options):
    return f"{label} == {{ClassName -> {name}, Unphysical -> True, SelfConjugate -> False, {options}}}"


def scalar(options):
    return f"S[3] == {{ClassName -> k, SelfConjugate -> True, {options}}}"


@pytest.mark.parametrize("dagger", ["HC", "anti"])
def test_the_hermitian_conjugate_of_a_matrix_is_transposed(load, dagger):
    m = "{{h, x}, {0, 0}}"
    assert load().same(f"g h Tr[{dagger}[{m}].{m}]", "g h (h^2 + xbar x)")


def test_an_index_of_a_definition_is_not_summed(load):
    options = "Indices -> {Index[Generation]}, FlavorIndex -> Generation, Definitions -> {n[s_, i_] -> c[i] l[s, i]}"
    model = load(classes=unphysical("F[2]", "n", options))
    assert model.same("g h nbar.n", "g h (c[1]^2 ebar.e + c[2]^2 mbar.m)")


def test_a_definition_in_braces(load):
    model = load(classes=unphysical("F[2]", "n", "Definitions -> {n[s_] -> {e[s] + 2 m[s]}}"))
    assert model.same("g h nbar.e", "g h (ebar.e + 2 mbar.e)")


def test_a_definition_with_an_undeclared_index(load):
    model = load(classes=unphysical("S[3]", "k", "Definitions -> {k[1] -> x, k[2] -> I h}"))
    assert model.same("g h (k[1] kbar[1] + k[2] HC[k[2]])", "g h (x xbar + h^2)")


@pytest.mark.parametrize("term", ["Exp[g h] ebar.e", "h^2/(1 + h)", "Hc[x ebar.m]", "Erf[h]", "h typo[h]^2"])
def test_a_term_that_hides_its_legs_is_an_error(load, term):
    with pytest.raises(FrcoreError):
        load().session.feynman_rules(f"g h^3 + {term}")


def test_a_slip_in_a_kinetic_term_is_a_warning(load):
    model = load()
    assert model.same("g h^3 + Hc[del[x, mu]] del[x, mu]", "g h^3")
    assert model.warnings == ["Hc is not declared; its term gives no vertex, and is left out"]


def test_a_gauge_fixing_term_needs_no_warning(load):
    model = load()
    assert model.same("g h^3 - del[G[mu, a], mu] del[G[nu, a], nu]/(2 GaugeXi[G])", "g h^3")
    assert not model.warnings


@pytest.mark.parametrize(
    ("term", "cause"),
    [
        ("shape h^3", "form factors"),
        ("FR$CT h^3", "NLO counterterms"),
        ("GaugeXi[G] h^3", "gauge parameter"),
        ("FS[G, mu, nu] FS[G, mu, nu]", "adjoint"),
    ],
)
def test_what_is_refused_is_refused_only_where_it_is_used(load, term, cause):
    model = load(rest=f"M$FormFactors = {{shape == {{Particles -> {{h, h, h}}, Value -> 1}}}}; Lother = {term};")
    assert model.same("g h^3", "h^3 g")
    with pytest.raises(FrcoreError, match=cause):
        model.session.feynman_rules("Lother")


def test_a_declaration_that_is_repeated(load):
    model = load(parameters='g == {Value -> 0.3, InteractionOrder -> {QED, 1}, Description -> "again"}')
    assert model.model.values["g"] == 0.3
    assert "g repeats its declaration" in model.warnings[0]


def test_one_name_for_two_parameters(load):
    model = load(parameters="a == {Value -> 2, ParameterName -> one}, b == {Value -> 2, ParameterName -> one}")
    assert (model.model.values["one"], model.model.values["b"]) == (2, 2)
    with pytest.raises(FrcoreError, match="both have the name b"):
        load(parameters="a == {Value -> 2, ParameterName -> b}, b == {Value -> 3}")


def test_the_mass_in_a_class_wins(load):
    model = load(parameters="Mh == {Value -> 30}")
    assert model.model.values["Mh"] == 10
    assert "replaces 30" in model.warnings[0]


def test_a_parameter_that_is_its_own_value_has_none(load):
    assert load(parameters="a == {Value -> a}").model.values["a"] == 1


@pytest.mark.parametrize(("members", "name"), [('{"~k1", "~k2"}', "~k2"), ("Array[k, 2]", "k2")])
def test_members_that_are_no_symbols(load, members, name):
    model = load(classes=scalar(f"ClassMembers -> {members}, Indices -> {{Generation}}, FlavorIndex -> Generation"))
    assert model.particle("k2").name == name
    assert model.same("g h k[i] k[i]", "g h (k1^2 + k2^2)")


@pytest.mark.parametrize(
    ("change", "warning"),
    [
        ({"rest": "IndexStyle[Generation f];"}, "IndexStyle"),
        ({"classes": scalar('PropagatorArrow -> None FullName -> "k"')}, "a comma is missing"),
        ({"classes": scalar("QuantumNumbers -> {Y}")}, "gives Y no value"),
        ({"classes": scalar("Width -> {Wk, Internal}")}, "becomes external"),
        ({"parameters": "y == {Indices -> {Generation, Generation}}"}, "so are 3 more"),
        ({"parameters": "y == {Indices -> {Generation}, Value -> {z[1] -> 1, z[2] -> 1, y[_] -> 2}}"}, "and 1 more"),
    ],
)
def test_a_harmless_slip_gets_one_warning(load, change, warning):
    [message] = load(**change).warnings
    assert warning in message


def test_a_diagonal_parameter_gets_one_warning(load):
    model = load(parameters="y == {Indices -> {Generation}, Value -> {y[i_] -> i}}")
    model.session.feynman_rules("y[i] h lbar[s, i].l[s, i] + y[j] h^2 lbar[s, j].l[s, j]")
    [warning] = model.report.warnings
    assert "AllowSummation" in warning.hint


def test_an_index_that_is_named_like_a_fermion_is_no_leg(load):
    assert load().same("g h^3 + Unknown[m] ebar.Ga[m].e", "g h^3")


def test_a_lone_fermion_is_an_error(load):
    with pytest.raises(FrcoreError, match="chibar is not declared"):
        load().session.feynman_rules("g h chibar.e")


@pytest.mark.parametrize(
    ("expression", "value"),
    [
        ("Q[k] - Q[kbar] + Q[h]", 4),
        ("Mass[h] + Mass[e]", 10),
        ("If[0 < g < 1, 1, 2] + If[0 < g <= 0.2, 10, 20]", 21),
        ("Boole[g > 0] + 2 Boole[g > 1]", 1),
        ("Exp[EulerGamma]", 1.78107241799),
    ],
)
def test_functions_in_a_value(load, expression, value):
    model = load(
        parameters=f"a == {{ParameterType -> Internal, Value -> {expression}}}",
        classes=unphysical("S[3]", "k", "QuantumNumbers -> {Q -> 2}"),
    )
    assert model.model.values["a"] == pytest.approx(value)


def test_kronecker_delta_joins_indices(load):
    assert load().same("g h KroneckerDelta[i, j] lbar[s, i].l[s, j]", "g h lbar.l")


def test_widths_stop_a_script_only_where_they_change_the_model(load):
    model = load()
    assert model.session.run("FRPalette[]; decays = ComputeWidths[{}]; 1 + 1") == "2"
    assert "decay widths" in model.warnings[0]
    with pytest.raises(FrcoreError, match="decay widths"):
        model.session.run("UpdateWidths[decays]")


def test_the_default_name_of_an_antiparticle_follows_the_symbol(load):
    model = load(classes='S[3] == {ClassName -> k, SelfConjugate -> False, ParticleName -> "k+"}')
    assert (model.particle("k").name, model.particle("k").antiname) == ("k+", "k~")


def test_plus_minus_may_stand_before_a_number(load):
    model = load(parameters=r"a == {Value -> 1, TeX -> Superscript[M, \[PlusMinus] 2]}")
    assert model.session.run(r"\[PlusMinus] 2 === PlusMinus[2]") == "True"
    assert r"\pm" in model.model.parameters["a"].tex


@pytest.mark.parametrize(
    ("expression", "value"),
    [
        ("y[k, k]", 3 + 6),
        ("Module[{k}, y[1, k] Conjugate[y[2, k]]]", 3 * 4 + 5 * 6),
        ("1 + Sqrt[Abs[y[1, k]]^2 + 2]", 7),
        ("y[1, k]^2 y[2, k]^2", 12**2 + 30**2),
        ("y[1, k] (y[k, n] y[n, 1] + y[k, 2])", 3 * (29 + 5) + 5 * (36 + 6)),
    ],
)
@pytest.mark.parametrize("option", ["Value -> {}", "Definitions -> {{a :> {}}}"])
def test_repeated_indices_in_a_value_are_summed(load, option, expression, value):
    y = "y == {Indices -> {Generation, Generation}, Value -> {y[i_, j_] :> i + 2 j}}"
    model = load(parameters=f"{y}, a == {{ParameterType -> Internal, {option.format(expression)}}}")
    assert model.model.values["a"] == pytest.approx(value)
    assert not model.warnings


def test_the_error_for_gamma_zero_says_what_to_write(load):
    with pytest.raises(FrcoreError, match="already its bar"):
        load().session.feynman_rules("g h HC[e].Ga[0].m")
