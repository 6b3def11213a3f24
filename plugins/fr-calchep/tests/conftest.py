from collections.abc import Callable
from functools import cache
from pathlib import Path

import pytest

import frcore

Rules = tuple[frcore.Model, tuple[frcore.Vertex, ...]]


@pytest.fixture(scope="session")
def standard_model() -> Callable[..., Rules]:
    """The bundled model and the vertices of a Lagrangian, in either gauge."""

    @cache
    def rules(gauge: str = "Feynman", lagrangian: str = "LSM") -> Rules:
        session = frcore.Session()
        session.load("SM")
        session.run(f"FeynmanGauge = {gauge == 'Feynman'}")
        return session.model, session.feynman_rules(lagrangian, flavor_expand=True)

    return rules


@pytest.fixture(scope="session")
def zoo() -> Callable[[str], Rules]:
    """The model of zoo.fr in unitary gauge, and the vertices of a Lagrangian."""
    session = frcore.Session()
    session.load("SM", Path(__file__).parent / "zoo.fr")
    session.run("FeynmanGauge = False")
    return cache(lambda lagrangian: (session.model, session.feynman_rules(lagrangian, flavor_expand=True)))


@pytest.fixture(scope="session")
def export() -> Callable[..., list[str]]:
    """Write the tables, and give the warnings and notes."""

    def write(rules: Rules, folder: Path, **options: object) -> list[str]:
        messages: list[str] = []
        report = frcore.Report(lambda problem: messages.append(problem.message))
        frcore.Registry(report).export("calchep", *rules, folder, options)
        return messages

    return write
