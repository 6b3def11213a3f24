"""A model in Python exports as the same model in a `.fr` file does."""

import runpy
from pathlib import Path

import pytest

from frcore import FrcoreError, Registry, Report, Session
from frcore.modelling import (
    DC,
    FS,
    Eps,
    Ga,
    I,
    Mass,
    ModelSpec,
    PauliSigma,
    ProjM,
    cos,
    indices,
    sin,
    sqrt,
    symbols,
)

EXAMPLES = Path(__file__).parents[2] / "examples"
TARGETS = sorted(Registry().interfaces())
mu, nu, a, s, r, i, j = indices("mu nu a s r i j")


def exported(target, folder, models, lagrangian):
    session = Session(Report())
    session.load(*models)
    return {path.relative_to(folder): path.read_text() for path in session.export(target, lagrangian, folder)}


@pytest.mark.parametrize("target", TARGETS)
def test_qcd_exports_identically(target, tmp_path):
    example = runpy.run_path(str(EXAMPLES / "qcd.py"))
    fr = Path(__file__).with_name("qcd.fr")
    assert exported(target, tmp_path, [example["qcd"]], example["L"]) == exported(target, tmp_path, [fr], "LQCD")


def test_qcd_has_the_vertices_of_the_bundled_model():
    example = runpy.run_path(str(EXAMPLES / "qcd.py"))
    found = []
    for model, lagrangian in ((example["qcd"], example["L"]), ("QCD", "LQCD")):
        session = Session(Report(strict=True))
        session.load(model)
        found.append({v.names: v.terms for v in session.feynman_rules(lagrangian, flavor_expand=True)})
    assert found[0] == found[1]
    assert len(found[0]) == 6 + 3


@pytest.mark.parametrize("target", TARGETS)
def test_a_singlet_and_a_majorana_fermion_export_identically(target, tmp_path):
    example = runpy.run_path(str(EXAMPLES / "singlet_majorana.py"))
    python = exported(target, tmp_path, ["SM", example["portal"]], example["LSM"] + example["LNP"])
    assert python == exported(target, tmp_path, ["SM", EXAMPLES / "singlet_majorana.fr"], "LSM + LNP")
    assert any("chi" in text for text in python.values())


def coupling(session, lagrangian, *legs):
    (vertex,) = session.feynman_rules(lagrangian, select_particles=[legs])
    (term,) = vertex.terms
    ((factor, product),) = term.lorentz.terms
    return factor * term.coupling.formula.evaluate(session.model.values), str(product)


def test_definitions_and_gauge_groups_give_the_electroweak_couplings():
    m = ModelSpec("Electroweak")
    SU2W, SU2D = m.index("SU2W", 3, unfold=True), m.index("SU2D", 2, unfold=True)
    e, theta = m.external("el", 0.3), m.external("theta", 0.5)
    g, g1 = m.internal("g", e / sin(theta)), m.internal("g1", e / cos(theta))
    MZ = Mass("MZ", 91)
    A, Z = m.vector("A", self_conjugate=True), m.vector("Z", self_conjugate=True, mass=MZ)
    W = m.vector("W", self_conjugate=False, mass=m.internal("MW", MZ * cos(theta)), quantum_numbers={"Q": 1})
    ve, el = m.fermion("ve", self_conjugate=False), m.fermion("e", self_conjugate=False, quantum_numbers={"Q": -1})
    B = m.vector("B", self_conjugate=True, unphysical=True)
    Wi = m.vector("Wi", self_conjugate=True, unphysical=True, indices=[SU2W], flavor_index=SU2W)
    LL = m.fermion(
        "LL", self_conjugate=False, unphysical=True, indices=[SU2D], flavor_index=SU2D, quantum_numbers={"Y": -1 / 2}
    )
    (Ta,) = symbols("Ta")
    m.abelian_group("U1Y", boson=B, coupling=g1, charge="Y")
    m.gauge_group("SU2L", boson=Wi, coupling=g, structure_constant=Eps, representations=[(Ta, SU2D)])
    m.define(Ta[a, i, j], PauliSigma[a, i, j] / 2)
    m.define(B[mu], cos(theta) * A[mu] - sin(theta) * Z[mu])
    m.define(Wi[mu, 1], (W.bar[mu] + W[mu]) / sqrt(2))
    m.define(Wi[mu, 2], (W.bar[mu] - W[mu]) / (I * sqrt(2)))
    m.define(Wi[mu, 3], sin(theta) * A[mu] + cos(theta) * Z[mu])
    m.define(LL[s, 1], ProjM[s, r] * ve[r])
    m.define(LL[s, 2], ProjM[s, r] * el[r])

    session = Session(Report(strict=True))
    values = session.load(m).values
    L = I * LL.bar * Ga[mu] * DC(LL, mu) - FS(Wi, mu, nu, a) ** 2 / 4
    left = "(Ga[mu3].ProjM)[s1,s2]"
    assert values["MW"] == pytest.approx(91 * 0.8775825619)
    assert coupling(session, L, "ebar", "e", "A") == (pytest.approx(-0.3j), left)
    assert coupling(session, L, "vebar", "e", "W") == (pytest.approx(1j * values["g"] / 2**0.5), left)
    assert coupling(session, L, "vebar", "ve", "Z") == (pytest.approx(0.3j / 0.8414709848), left)  # e / sin 2θ


def test_several_specs_add_up_and_can_be_loaded_again():
    first, second = ModelSpec("First", information={"Authors": "A"}), ModelSpec("Second", information={"Authors": "B"})
    X = first.scalar("X", self_conjugate=True)
    k = second.internal("k", 2 * first.external("k0", 1.5))
    Y = second.scalar("Y", self_conjugate=True)
    session = Session(Report(strict=True))
    for _ in range(2):
        model = session.load(first, second)
        assert (model.name, model.information) == ("Second", {"Authors": ("A", "B")})
        assert [(c.name, c.number) for c in model.classes] == [("X", 1), ("Y", 2)]
        assert coupling(session, k * X**2 * Y, "X", "X", "Y")[0] == pytest.approx(6j)


def test_a_majorana_phase_a_goldstone_boson_and_a_graviton_are_those_of_a_file(tmp_path):
    m = ModelSpec("Mixed")
    angle = m.external("angle", 0.3)
    N = m.fermion("chi", self_conjugate=True, majorana_phase=2 * angle)
    W = m.vector("W", self_conjugate=False, mass=Mass("MW", 80))
    m.scalar("GM", self_conjugate=False, mass=Mass("MW", 80), goldstone_of=W.bar)
    h = m.spin2("h", self_conjugate=True)
    (tmp_path / "mixed.fr").write_text("""
        M$Parameters = {angle == {Value -> 0.3}};
        M$ClassesDescription = {
          F[1] == {ClassName -> chi, SelfConjugate -> True, MajoranaPhase -> 2 angle, Mass -> 0, Width -> 0},
          V[1] == {ClassName -> W, SelfConjugate -> False, Mass -> {MW, 80}, Width -> 0},
          S[1] == {ClassName -> GM, SelfConjugate -> False, Mass -> {MW, 80}, Width -> 0, Goldstone -> Wbar},
          T[1] == {ClassName -> h, SelfConjugate -> True, Mass -> 0, Width -> 0}};""")
    python, file = Session(Report()), Session(Report())
    assert python.load(m).classes == file.load(tmp_path / "mixed.fr").classes
    vertices = python.feynman_rules(h[mu, nu] * W[mu] * W.bar[nu] + h[mu, mu] * N.bar * ProjM * N)
    assert len(vertices) == 2
    assert vertices == file.feynman_rules("h[mu, nu] W[mu] Wbar[nu] + h[mu, mu] chibar.ProjM.chi")


def test_the_checks_take_a_model_and_a_lagrangian_from_python():
    example = runpy.run_path(str(EXAMPLES / "singlet_majorana.py"))
    session = Session(Report())
    session.load("SM", example["portal"])
    assert session.check(example["LNP"]).hermiticity()
    assert not session.check(example["yukawa"]).hermiticity()


def test_a_new_representation_of_a_loaded_group():
    m = ModelSpec("Sextet")
    Sextet, (T6,) = m.index("Sextet", 6, unfold=False), symbols("T6")
    D = m.scalar("Six", self_conjugate=False, indices=[Sextet])
    m.representation("SU3C", T6, Sextet)
    session = Session(Report(strict=True))
    session.load("QCD", m, ModelSpec("Later"))
    (vertex,) = session.feynman_rules(DC(D, mu).bar * DC(D, mu), max_particles=3)
    assert [tensor.name for tensor in vertex.terms[0].colour] == ["T6"]


def test_restrictions_apply_to_an_extended_model():
    example = runpy.run_path(str(EXAMPLES / "singlet_majorana.py"))
    session = Session(Report())
    session.load("SM", example["portal"])
    assert "yme" in session.model.parameters
    assert {"yme", "cS"} & session.restrict("Massless").parameters.keys() == {"cS"}


def test_files_cannot_follow_a_spec():
    with pytest.raises(FrcoreError, match="must come before"):
        Session().load(ModelSpec("Mine"), "SM")


Generation, vev = symbols("Generation vev")


@pytest.mark.parametrize(
    ("declare", "message"),
    [
        (lambda m: m.scalar("H", self_conjugate=True), "H is declared as a field here"),
        (lambda m: m.scalar("X", self_conjugate=True, mas=0), "mas is no option of X"),
        (lambda m: m.scalar("X", self_conjugate=True, mass=100), "in mass of X, 100 has no name"),
        (lambda m: m.scalar("X", self_conjugate=True, mass=symbols("MX")[0]), "says that MX is Internal"),
        (lambda m: m.scalar("X", self_conjugate="yes"), "'yes' is no bool"),
        (lambda m: m.scalar("X", self_conjugate=True, indices=symbols("Color")), "index Color, which has no"),
        (lambda m: m.internal("k", 2 * symbols("vevv")[0]), "vevv is not declared"),
        (lambda m: m.external("k", 2 * vev), "depends on vev"),
        (lambda m: m.external("k", float("nan")), "nan is no finite number"),
        (lambda m: m.external("k", [1, 2], indices=[Generation]), "nested lists of the shape 3"),
        (lambda m: m.external("k", 1, orders={"NP": 0.5}), "0.5 is no int"),
        (lambda m: m.define(vev, 0), "vev is no field, parameter or generator"),
        (lambda m: m.index("Dark", 0), "must be from 1 to 1000"),
    ],
)
def test_a_wrong_declaration_names_its_line_of_python(declare, message):
    m = ModelSpec("Wrong")
    with pytest.raises(FrcoreError, match=message) as caught:
        declare(m)
        Session(Report(strict=True)).load("SM", m)
    location = caught.value.diagnostics[0].location
    assert (location.file, location.line) == (__file__, declare.__code__.co_firstlineno)
