import json

import pytest

from frcore import FrcoreError, Report, Session, format_rules, read_rules
from frcore.modelling import HC, ModelSpec

EFFECTIVE = """LSM + H FS[G, al, be, x] Dual[FS][G, al, be, x]/vev + 0.25 Sin[cabi] ebar.Ga[al].ProjM.mu mubar.Ga[al].e
    + H uqbar.Sig[al, be].uq FS[A, al, be]""".replace("\n", "")


@pytest.fixture(scope="module")
def sm():
    session = Session(Report())
    session.load("SM")
    return session


@pytest.fixture(scope="module")
def qed(sm):
    return format_rules(
        sm.model, sm.feynman_rules("LFermions", flavor_expand=True, select_particles=["ebar", "e", "A"])
    )


@pytest.mark.parametrize("expand", [False, True])
def test_vertices_come_back_as_they_were(sm, tmp_path, expand):
    vertices = sm.feynman_rules(EFFECTIVE, flavor_expand=expand)
    (tmp_path / "rules.json").write_text(format_rules(sm.model, vertices))
    assert read_rules(tmp_path / "rules.json", sm.model) == vertices


def test_an_external_parameter_that_is_declared_complex_stays_so(tmp_path):
    spec, session = ModelSpec("Complex"), Session(Report())
    term = spec.external("y", 0.5, complex=True) * spec.scalar("X", self_conjugate=False) ** 3
    model = session.load(spec)
    vertices = session.feynman_rules(term + HC(term))
    (tmp_path / "rules.json").write_text(format_rules(model, vertices))
    assert read_rules(tmp_path / "rules.json", model) == vertices


def test_the_vertex_of_qed(qed):
    data = json.loads(qed)
    assert (data["format"], data["version"], data["model"]) == ("frcore-rules", 1, "Standard Model")
    assert {"name": "aEW", "complex": False, "value": [1 / 127.9, 0], "formula": ["pow", "aEWM1", -1]} in data[
        "parameters"
    ]
    (vertex,) = data["vertices"]
    assert [leg["pdg"] for leg in vertex["legs"]] == [-11, 11, 22]
    chain = {"row": 1, "column": 2, "gammas": ["mu3"], "projector": ""}
    assert vertex["terms"] == [
        {
            "coupling": ["mul", -1, ["I"], "ee"],
            "value": [0, pytest.approx(-((4 * 3.14159265 / 127.9) ** 0.5))],
            "orders": {"QED": 1},
            "colour": [],
            "flavour": [],
            "lorentz": [{"factor": [1, 1], "dots": [], "epsilons": [], "chains": [chain]}],
        }
    ]


@pytest.mark.parametrize(
    ("old", "new", "message"),
    [
        ('"version": 1', '"version": 2', "has version 2, and this frcore reads version 1"),
        ("frcore-rules", "other", "holds no Feynman rules"),
        ('"model"', "model", r"rules.json:1: error: this is no JSON"),
        ('["I"], "ee"]', '["I"], "eee"]', r"vertices\[0\].terms\[0\] of .*'eee' is no parameter.*\n.*Did you mean ee"),
        ('["I"], "ee"]', '["eval", 1], "ee"]', "is no formula"),
        ('["I"], "ee"]', '["I"], NaN]', "is no formula"),
        ('"member": "e"', '"member": "u"', "'u' is no member of the class l"),
        ('"mu3"', '"mu4"', "there is no leg 4"),
        ('"factor": [1, 1]', '"factor": [1, 0]', "no numerator and denominator"),
        ('"projector": ""', '"projector": 0', '"projector" is missing, or is no str'),
    ],
)
def test_a_damaged_file_is_refused(sm, qed, tmp_path, old, new, message):
    assert old in qed
    (tmp_path / "rules.json").write_text(qed.replace(old, new))
    with pytest.raises(FrcoreError, match=message):
        read_rules(tmp_path / "rules.json", sm.model)
