import pytest

from frcore import Report, Session


@pytest.fixture(scope="module")
def sm():
    session = Session(Report())
    session.load("SM")
    return session
