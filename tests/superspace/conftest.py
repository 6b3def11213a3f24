from pathlib import Path

import pytest

from frcore import Report, Session

HERE = Path(__file__).parent


def loaded(name):
    session = Session(Report())
    session.load(HERE / name)
    return session


@pytest.fixture
def sqed():
    return loaded("multiplets.fr")


@pytest.fixture
def yang_mills():
    return loaded("yang_mills.fr")
