from pathlib import Path

import pytest

import frcore


def _session(file):
    session = frcore.Session(frcore.Report())
    session.load(file)
    return session


@pytest.fixture(scope="session")
def sm():
    return _session("SM")


@pytest.fixture(scope="session")
def zoo():
    return _session(Path(__file__).parent / "zoo.fr")


@pytest.fixture(scope="session")
def mixing():
    return _session(Path(__file__).parent / "mixing.fr")


@pytest.fixture
def load(tmp_path):
    """A session with the model that a text declares."""

    def loaded(text):
        (tmp_path / "model.fr").write_text(text, "utf-8")
        return _session(tmp_path / "model.fr")

    return loaded
