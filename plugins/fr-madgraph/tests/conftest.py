from collections.abc import Callable
from pathlib import Path

import pytest

import frcore


@pytest.fixture(scope="session")
def standard_model() -> tuple[frcore.Model, tuple[frcore.Vertex, ...]]:
    session = frcore.Session()
    session.load("SM")
    return session.model, tuple(session.feynman_rules("LSM", flavor_expand=True))


@pytest.fixture
def sm_ufo(standard_model, tmp_path: Path) -> Path:
    frcore.Registry().export("madgraph", *standard_model, tmp_path / "SM_UFO")
    return tmp_path / "SM_UFO"


@pytest.fixture(scope="session")
def toy() -> Callable[[str], tuple[frcore.Model, tuple[frcore.Vertex, ...]]]:
    """The model of toy.fr, and the vertices of a Lagrangian."""
    session = frcore.Session()
    session.load(Path(__file__).parent / "toy.fr")
    return lambda lagrangian: (session.model, tuple(session.feynman_rules(lagrangian, flavor_expand=True)))
