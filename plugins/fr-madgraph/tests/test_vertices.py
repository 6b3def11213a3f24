"""Signs and conventions, against the rules of the textbooks and against an independent reader."""

from itertools import permutations
from pathlib import Path

import numpy as np
import pytest
from ufoamp.analysis import MatrixElement
from ufoamp.ufo_model import load

from frcore import Registry


def rules(folder: Path, *names: str) -> set[tuple[str, str, str]]:
    """Colour, Lorentz structure and coupling of each term of the vertices that list these particles."""
    ufo = load(str(folder))
    particles, structures = ufo.p_by_pyname(), ufo.lorentz_by_name()
    values = {coupling.name: coupling.value for coupling in ufo.couplings}
    return {
        (vertex.color[c], structures[vertex.lorentz[s]].structure, values[coupling])
        for vertex in ufo.vertices
        if tuple(particles[p].name for p in vertex.particles) == names
        for (c, s), coupling in vertex.couplings.items()
    }


@pytest.mark.parametrize(
    ("lagrangian", "names", "colour", "structure", "coupling"),
    [
        ("LGauge", "e+ e- a", "1", "Gamma(3,2,1)", "-complex(0,1)*ee"),
        ("LGauge", "u~ u g", "T(3,2,1)", "Gamma(3,2,1)", "complex(0,1)*G"),
        # iL has -i e (p + p') for an incoming and an outgoing selectron, and outgoing momenta are -p and p'.
        ("LMajorana", "a er+ er-", "1", "P(1,2) - P(1,3)", "complex(0,1)*ee"),
        ("LMajorana", "e+ n1 er-", "1", "ProjP(2,1)", "complex(0,1)*y"),
        ("LMajorana", "n1 e- er+", "1", "ProjM(2,1)", "complex(0,1)*y"),
        ("LSextet", "d~ u~ s6", "K6(3,1,2)", "ProjP(2,1)", "complex(0,1)*y"),
        ("LSextet", "d u s6~", "K6Bar(3,1,2)", "ProjM(2,1)", "complex(0,1)*y"),
        ("LEpsilon", "d~ u~ s3~", "EpsilonBar(1,2,3)", "ProjP(2,1)", "-complex(0,1)*y"),
        ("LEpsilon", "d u s3", "Epsilon(1,2,3)", "ProjM(2,1)", "-complex(0,1)*y"),
        (
            "y h[mu, nu] A[mu] A[nu]",
            "a a h",
            "1",
            "Metric(1,1003)*Metric(2,2003) + Metric(1,2003)*Metric(2,1003)",
            "complex(0,1)*y",
        ),
    ],
)
def test_rules_in_the_conventions_of_a_ufo(toy, tmp_path: Path, lagrangian, names, colour, structure, coupling) -> None:
    Registry().export("madgraph", *toy(lagrangian), tmp_path)
    assert rules(tmp_path, *names.split()) == {(colour, structure, coupling)}


def test_multiples_of_a_structure_are_written_once(toy, tmp_path: Path) -> None:
    Registry().export("madgraph", *toy("y A[mu] (ebar.Ga[mu].e - 2/3 mbar.Ga[mu].m + ubar.Ga[mu].u)"), tmp_path)
    ufo = load(str(tmp_path))
    assert (len(ufo.vertices), len(ufo.lorentz), len(ufo.couplings)) == (3, 1, 2)


def test_the_ghost_sign_does_not_depend_on_the_order_of_legs(standard_model, tmp_path: Path) -> None:
    model, vertices = standard_model
    (vertex,) = [v for v in vertices if v.names == ("ghG~", "ghG", "g")]
    Registry().export("madgraph", model, [vertex], tmp_path / "usual")
    Registry().export("madgraph", model, [vertex.reordered((2, 1, 3))], tmp_path / "swapped")
    ((colour, structure, coupling),) = rules(tmp_path / "usual", "ghG", "ghG~", "g")
    swapped = structure.replace(",1)", ",x)").replace(",2)", ",1)").replace(",x)", ",2)")
    opposite = coupling[1:] if coupling.startswith("-") else "-" + coupling  # from f(2,1,3) alone
    assert rules(tmp_path / "swapped", "ghG~", "ghG", "g") == {(colour, swapped, opposite)}


S, T, U = 1e6, -2e5, -8e5
MOMENTA = np.array([[500.0, 0, 0, 500], [500, 0, 0, -500], [500, 400, 0, 300], [500, -400, 0, -300]])
PHOTON, CONTACT = 0.3**2 / S, 0.5 / 2000**2


@pytest.mark.parametrize(
    ("lagrangian", "left_left"),
    [
        ("LTwoFlows", 3),
        ("LClashing", 1),
        ("LTwoFlows + LClashing", 4),
    ],
)
def test_fierz_equivalent_operators_interfere_alike(toy, tmp_path: Path, lagrangian: str, left_left: int) -> None:
    model, vertices = toy(f"LGauge + {lagrangian}")
    expected = U**2 * (PHOTON + left_left * CONTACT) ** 2 + (U**2 + 2 * T**2) * PHOTON**2
    for order in list(permutations((1, 2, 3, 4)))[::5]:
        shuffled = [v.reordered(order) if [leg.spin for leg in v.legs] == ["F"] * 4 else v for v in vertices]
        Registry().export("madgraph", model, shuffled, tmp_path)
        assert MatrixElement(str(tmp_path), "e- e+ > mu- mu+").m2(MOMENTA) == pytest.approx(expected, rel=1e-10)


def test_identical_fermions_stay_in_one_vertex(toy, tmp_path: Path) -> None:
    Registry().export("madgraph", *toy("y/2 ebar.e ebar.e"), tmp_path)
    assert len(load(str(tmp_path)).vertices) == 1
    assert rules(tmp_path, "e+", "e-", "e+", "e-") == {
        ("1", "Identity(2,1)*Identity(4,3)", "complex(0,1)*y"),
        ("1", "Identity(4,1)*Identity(2,3)", "complex(0,1)*y"),
    }
