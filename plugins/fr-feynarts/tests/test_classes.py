"""Classes, their options and their names."""

import pytest

import frcore.testing
from frcore import FrcoreError

from .exports import export, files_of
from .model_files import ModelFiles

SCALARS = """
IndexRange[Index[Fam]] = {range}; IndexRange[Index[Family2]] = Range[2];
M$ModelName = {name};
M$Parameters = {{ y == {{Value -> 0.5}}, {parameters} }};
M$ClassesDescription = {{
  S[4] == {{ClassName -> a, SelfConjugate -> True, Mass -> {{Ma, 10}}, {options}}},
  S[7] == {{ClassName -> b, SelfConjugate -> True, Indices -> {{Index[Fam], Index[Family2]}}, FlavorIndex -> Fam,
    ClassMembers -> {{b1, b2}}, Mass -> {{{{Mb1, 1}}, {{Mb2, 2}}}}}},
  S[8] == {{ClassName -> c, SelfConjugate -> True, Mass -> {{Mc, 10}}}},
  V[1] == {{ClassName -> v, SelfConjugate -> True, Mass -> 0}},
  F[1] == {{ClassName -> f, SelfConjugate -> True, Mass -> 0}},
  S[9] == {{ClassName -> m, SelfConjugate -> True, Mass -> {{Mm, 10}}, {mixing}}}
}};
"""


@pytest.fixture
def scalars(load, tmp_path):
    """Export a small model, and give the files and the messages."""

    def exported(coupling="y", **parts):
        defaults = {"range": "Range[2]", "name": '"Toy"', "parameters": "x == {Value -> 1}"}
        session = load(SCALARS.format(**defaults | {"options": "Width -> 0", "mixing": "Width -> 0"} | parts))
        vertices = session.feynman_rules(f"({coupling}) a b[i, j] b[i, j]")
        messages = export(session.model, vertices, tmp_path / "Toy", coupling_rename=False)
        return ModelFiles(*files_of(tmp_path / "Toy")), messages

    return exported


def option(files, field, name):
    return files.text(f"{name} /. First[Cases[M$ClassesDescription, ({field} == options_) :> options]]")


@pytest.mark.parametrize("check", frcore.testing.CHECKS)
def test_contract(check, tmp_path):
    check("feynarts", tmp_path)


def test_standard_model_keeps_its_classes(sm, tmp_path):
    export(sm.model, sm.feynman_rules("LSM"), tmp_path)
    files = ModelFiles(*files_of(tmp_path))
    assert option(files, "F[3]", "Indices") == "{Index[Generation], Index[Colour]}"
    assert option(files, "F[3]", "QuantumNumbers") == "{2*Q/3}"
    assert option(files, "V[4]", "PropagatorType") == "Cycles"
    assert option(files, "V[3]", "{PropagatorType, PropagatorArrow, SelfConjugate}") == "{Sine, Forward, False}"
    assert files.text("IndexRange /@ {Index[Colour], Index[Generation]}") == "{NoUnfold[{1, 2, 3}], {1, 2, 3}}"
    assert files.text("{TheMass[F[3, {3, c}]], TheMass[F[2, {i}]], TheLabel[F[4, {3, c}]]}") == '{MT, Ml[i], "b"}'
    assert files.text("GaugeXi /@ {S[1], S[3], U[2], V[4, {g}]}") == "{1, GaugeXi[W], GaugeXi[Z], GaugeXi[G]}"
    assert files.text("Union[Cases[M$CouplingMatrices /. M$FACouplings, EL | GS | ee | gs, Infinity]]") == "{EL, GS}"
    # A diagonal Yukawa matrix shows as such, so that FeynArts draws no Higgs between an electron and a muon.
    higgs = "Cases[M$CouplingMatrices, (C[-F[2, _], F[2, _], S[1]] == vector_) :> vector]"
    assert files.text(f"Union[Flatten[{higgs}]] /. _IndexDelta -> 0") == "{0, 0}"


def test_expanded_classes_are_numbered_as_in_feynrules(sm, tmp_path):
    export(sm.model, sm.feynman_rules("LSM", flavor_expand=True), tmp_path)
    files = ModelFiles(*files_of(tmp_path))
    assert files.text('{"e", "t", "ghWp", "ghG"} /. FR$ClassesTranslation') == "{F[4], F[9], U[3], U[5]}"
    assert option(files, "F[9]", "{Indices, Mass}") == "{{Index[Colour]}, MT}"
    assert files.text("TheMass[F[9, {c}]]") == "MT"


def test_unfold_splits_a_class(scalars):
    files, _ = scalars(range="Unfold[Range[2]]")
    assert files.text("FR$ClassesTranslation") == (
        '{"a" -> S[1], "b1" -> S[2], "b2" -> S[3], "c" -> S[4], "v" -> V[1], "f" -> F[1], "m" -> S[5]}'
    )


def test_a_class_without_a_mass_symbol_gets_one(scalars):
    files, _ = scalars()
    assert files.text("{TheMass[S[7, {2, j}]], TheMass[S[7, {i, j}]]}") == "{Mb2, Mb[i]}"


def test_index_types_differ_in_their_first_three_letters(scalars):
    assert option(scalars()[0], "S[7]", "Indices") == "{Index[Fam], Index[FRFamily2]}"


def test_feynarts_options_pass(scalars):
    files, messages = scalars(
        parameters="TB == {Value -> 3}",
        options="InsertOnly -> {Internal, Loop}, MatrixTraceFactor -> 3 TB, GaugeXi -> GaugeXi[Zp], "
        'PropagatorLabel -> ComposedChar["\\\\phi", Null, "0"], PropagatorType -> Straight, PropagatorArrow -> True',
        mixing="MixingPartners -> {S[4], S[8]}",
    )
    assert option(files, "S[4]", "{InsertOnly, MatrixTraceFactor}") == "{{Internal, Loop}, 3*FRTB}"
    assert option(files, "S[4]", "{PropagatorType, PropagatorArrow}") == "{Straight, Forward}"
    assert option(files, "S[4]", "PropagatorLabel") == 'ComposedChar["\\\\phi", Null, "0"]'
    assert files.text("GaugeXi[S[4]]") == "GaugeXi[Zp]"
    assert option(files, "Mix[S, S][9]", "MixingPartners") == "{S[4], S[8]}"
    assert "the mixing field m gets a standard propagator" in messages


def test_a_field_with_vertices_is_no_mixing_field(scalars):
    files, messages = scalars(options="MixingPartners -> {S[7], S[9]}")
    assert option(files, "S[4]", "MixingPartners") == "MixingPartners"
    assert "MixingPartners of a is left out" in messages


@pytest.mark.parametrize(
    ("partners", "problem"),
    [
        ("S[4], S[5]", r"names S\[5\], which is not one class"),
        ("S[4], S[7]", "b cannot be one of the MixingPartners of m"),
        ("S[4], S[9]", "m cannot be one of the MixingPartners of m"),
        ("S[4], F[1]", "must both have its spin, or be a scalar and a vector"),
    ],
)
def test_fields_that_cannot_mix_are_refused(scalars, partners, problem):
    with pytest.raises(FrcoreError, match=rf"model\.fr:12: error: .*{problem}"):
        scalars(mixing=f"MixingPartners -> {{{partners}}}")


def test_the_halves_of_a_mixing_field(mixing, tmp_path):
    messages = export(mixing.model, mixing.feynman_rules("LScalars"), tmp_path)
    files = ModelFiles(*files_of(tmp_path))
    assert option(files, "Mix[V, V][3]", "{MixingPartners, PropagatorLabel}") == '{{V[1], V[2]}, {"A", "B"}}'
    assert option(files, "Mix[S, V][4]", "MixingPartners") == "{S[4], V[1]}"
    assert "$GenericMixing = True" in messages


def test_scalar_vector_mixing_needs_the_generic_file(mixing, tmp_path):
    with pytest.raises(FrcoreError, match="no working propagator for the mixing field vs"):
        export(mixing.model, mixing.feynman_rules("LScalars"), tmp_path, generic_file=False)


@pytest.mark.parametrize(
    ("options", "problem"),
    [
        ("MatrixTraceFactor -> myFunction[3]", r"MatrixTraceFactor of a cannot be written .* 'myFunction\['"),
        ('GaugeXi -> "one"', "GaugeXi of a cannot be written"),
        ("InsertOnly -> {Inside}", "InsertOnly of a has Inside"),
        ("MixingPartners -> {S[4]}", "MixingPartners of a must be two fields"),
    ],
)
def test_bad_options_are_refused(scalars, tmp_path, options, problem):
    with pytest.raises(FrcoreError, match=rf"model\.fr:6: error: .*{problem}"):
        scalars(options=options)
    assert not (tmp_path / "Toy").exists()


def test_text_stays_text(scalars, tmp_path):
    literal = r'"*) \"; marker = 1; (* \\ \n é"'
    files, _ = scalars(name=literal, options=f"PropagatorLabel -> {literal}")
    assert files.ev.run("FR$ModelName") == files.ev.run(option(files, "S[4]", "PropagatorLabel"))
    assert files.ev.run("FR$ModelName") == '*) "; marker = 1; (* \\ \n é'
    assert files.text("marker") == "marker"
    assert all(file.read_bytes().isascii() for file in files_of(tmp_path / "Toy"))


@pytest.mark.parametrize(
    ("declared", "symbol"),
    [
        ('ParameterName -> "Gamma"', "FRGamma"),  # Mathematica
        ('ParameterName -> "Mass"', "FRMass"),  # FeynArts
        ('ParameterName -> "MH2"', "FRMH2"),  # FormCalc's MH^2
        ('ParameterName -> "SB"', "FRSB"),  # FormCalc's sin β
        ('ParameterName -> "gc1"', "FRgc1"),
        ('ParameterName -> "e1x1"', "FRe1x1"),
        ('ParameterName -> "g_x"', "FRgx"),
        ('ParameterName -> "MT", ComplexParameter -> True, ParameterType -> Internal', "FRMT"),
        ('ParameterName -> "MT"', "MT"),
    ],
)
def test_symbols_keep_clear_of_the_calculators(scalars, declared, symbol):
    files, messages = scalars("x", parameters=f"x == {{Value -> 0.25, {declared}}}")
    assert files.text("M$CouplingMatrices[[1, 2, 1, 1]] /. _IndexDelta -> 1") == f"2*I*{symbol}"
    assert files.values[symbol] == 0.25
    assert (f" is {symbol}" in messages) == symbol.startswith("FR")


def test_a_new_name_is_not_one_that_the_model_has(scalars):
    files, _ = scalars("TB FRTB", parameters="TB == {Value -> 2}, FRTB == {Value -> 3}")
    assert (files.values["F2RTB"], files.values["FRTB"]) == (2, 3)


def test_four_fermions_bring_a_warning_about_signs(zoo, tmp_path):
    vertices = zoo.feynman_rules("LFermi")
    assert "gives no diagram its fermion sign" in export(zoo.model, vertices, tmp_path)
    assert ModelFiles(*files_of(tmp_path)).text("{$FermionLines, KinematicIndices[F]}") == "{False, {Dirac}}"
    for options in ({"dirac_indices": False}, {"generic_file": False}):
        with pytest.raises(FrcoreError, match=r"four.fermion.*lbar l lbar l"):
            export(zoo.model, vertices, tmp_path, **options)


def test_sextets_bring_a_warning_about_formcalc(zoo, tmp_path):
    assert "FormCalc cannot do the colour algebra" in export(zoo.model, zoo.feynman_rules("LSextet"), tmp_path)
    assert "warning:" not in export(zoo.model, zoo.feynman_rules("LChromo + LColourEpsilon + LSymmetric"), tmp_path)


def test_a_vector_without_goldstone_is_in_unitary_gauge(zoo, sm, tmp_path):
    vertices = zoo.feynman_rules("LMajorana")
    assert "No Goldstone boson interacts for X" in export(zoo.model, vertices, tmp_path)
    files = ModelFiles(*files_of(tmp_path))
    assert files.text("{UnitaryTerm[MX] MX^2, UnitaryTerm[0], GaugeXi[V[2]]}") == "{1, 0, 1}"
    assert "but Lorentz.gen expects one" in export(zoo.model, vertices, tmp_path, generic_file=False)
    for model, its, unitary in ((zoo.model, vertices, False), (sm.model, sm.feynman_rules("LSM"), True)):
        export(model, its, tmp_path, unitary_propagators=unitary)
        assert "UnitaryTerm" not in files_of(tmp_path)[0].read_text()
