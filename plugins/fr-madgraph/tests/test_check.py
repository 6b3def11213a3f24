from pathlib import Path

import pytest
from attrs import evolve
from ufoamp.couplings import evaluate
from ufoamp.ufo_model import load

from frcore import Diagnostic, FrcoreError, Index, InternalParameter, Model, Registry, Report, Tensor, number, symbol


def messages(model: Model, vertices, folder: Path, **options: object) -> str:
    shown: list[Diagnostic] = []
    report = Report(shown.append)
    Registry(report).export("madgraph", model, vertices, folder, options)
    return "\n".join(map(str, shown))


def changed(model: Model, name: str, /, **changes: object) -> Model:
    classes = (evolve(c, members=(evolve(c.members[0], **changes),)) if c.name == name else c for c in model.classes)
    return evolve(model, classes=tuple(classes))


def test_the_standard_model_gets_no_warning(standard_model, tmp_path: Path) -> None:
    assert messages(*standard_model, tmp_path) == ""


def test_a_majorana_fermion_among_four(toy, tmp_path: Path) -> None:
    with pytest.raises(FrcoreError, match=r"Majorana fermion is among four fermions in the vertex \(.*chi"):
        messages(*toy("y chibar.chi ebar.e"), tmp_path)


@pytest.mark.parametrize(
    ("lagrangian", "expected"),
    [
        ("y Eps[i, j, k] CC[dbar][r, i].d[s, j] Ga[mu, r, w] ProjP[w, s] del[s3[k], mu]", "mixes up the colours"),
        ("y CC[ebar].ProjP.e mbar.ProjP.e", "may fail on the vertex"),
        ("y K6[k, i, j] s6bar[k] CC[dbar][r, i].d[s, j] ProjP[r, s] + LProtonDecay + LIdentical", None),
    ],
)
def test_identical_fermions_that_madgraph_gets_wrong(toy, tmp_path: Path, lagrangian: str, expected) -> None:
    found = messages(*toy(lagrangian), tmp_path)
    assert expected in found if expected else not found


def test_a_coupling_with_no_order_gets_one(toy, tmp_path: Path) -> None:
    message = messages(*toy("sebar se ebar.e/Lam"), tmp_path)
    assert "toy.fr:" in message
    assert "Give InteractionOrder to the right ones of Lam" in message
    assert [coupling.order for coupling in load(str(tmp_path)).couplings] == [{"NOORDER": 1}]


def test_negative_orders_can_be_refused(toy, tmp_path: Path) -> None:
    assert messages(*toy("y/ee sebar se ebar.e"), tmp_path).startswith("note: ")
    with pytest.raises(FrcoreError, match="negative interaction order"):
        messages(*toy("y/ee sebar se ebar.e"), tmp_path, NegativeInteractionOrder=False)


@pytest.mark.parametrize(("name", "cause"), [("Y", "only in case"), ("g", "only in case"), ("lambda", "misread")])
def test_a_name_that_would_be_misread_is_changed_everywhere(toy, tmp_path: Path, name: str, cause: str) -> None:
    model, vertices = toy("LGauge")
    added = (
        InternalParameter(name=name, symbol=name, formula=number(3)),
        InternalParameter(name="product", symbol="product", formula=symbol(name) * symbol("y")),
    )
    assert cause in messages(evolve(model, internal=model.internal + added), vertices, tmp_path)
    values, _ = evaluate(load(str(tmp_path)))
    assert name not in values
    assert values["product"] == 1.5


def test_only_the_strong_coupling_is_called_g(toy, tmp_path: Path) -> None:
    model, vertices = toy("LGauge")
    internal = tuple(evolve(p, formula=number(7)) if p.name == "G" else p for p in model.internal)
    assert "is called G_2" in messages(evolve(model, internal=internal), vertices, tmp_path)


@pytest.mark.parametrize(
    ("changes", "message"),
    [
        ({"name": "s'"}, "does not accept the particle name"),
        ({"pdg": -11}, "the same PDG code, 11"),
        ({"pdg": 0}, "PDG code 0"),
        ({"antiname": "a"}, "the same name, a"),
        ({"antiname": "s3"}, "just if it is self-conjugate"),
    ],
)
def test_particles_that_madgraph_cannot_load(toy, tmp_path: Path, changes, message: str) -> None:
    model, vertices = toy("LGauge")
    with pytest.raises(FrcoreError, match=rf"toy.fr:\d+: error: .*{message}"):
        messages(changed(model, "s3", **changes), vertices, tmp_path)


@pytest.mark.parametrize(
    ("changes", "message"),
    [
        ({"flavour": (Tensor("delta", (Index("SU2", 1), Index("SU2", 2))),)}, "other than colour is left"),
        ({"colour": (Tensor("T", (Index("Gluon", 3), Index("Colour", 2), Index("Colour", 1))),)}, "not conserved"),
        ({"colour": (Tensor("T", (Index("Gluon", 3), 1, Index("Colour", 2))),)}, "fixed value"),
        ({"colour": ()}, "not contracted"),
    ],
)
def test_indices_that_a_ufo_cannot_express(toy, tmp_path: Path, changes, message: str) -> None:
    model, vertices = toy("LGauge")
    (vertex,) = [v for v in vertices if v.names == ("u~", "u", "g")]
    with pytest.raises(FrcoreError, match=rf"\(ubar u G\), .*{message}"):
        messages(model, [evolve(vertex, terms=(evolve(vertex.terms[0], **changes),))], tmp_path)


@pytest.mark.parametrize("indices", [("Isospin",), ("Colour", "Isospin"), ("Colour", "Gluon")])
def test_a_particle_has_one_index_at_most_and_it_is_colour(standard_model, tmp_path: Path, indices) -> None:
    model, _ = standard_model
    model = evolve(model, classes=tuple(evolve(c, indices=indices) if c.name == "H" else c for c in model.classes))
    with pytest.raises(FrcoreError, match=f"H has the indices {', '.join(indices)}, and a UFO knows just one"):
        messages(model, (), tmp_path)
