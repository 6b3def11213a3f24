"""Arguments of the wrong type get a message that says what to give."""

import pytest

from frcore import Session


def test_lists_are_no_models_or_lagrangians():
    session = Session()
    with pytest.raises(TypeError, match="each file or ModelSpec as an argument, not a list"):
        session.load(["QCD"])
    session.load("QCD")
    with pytest.raises(TypeError, match="expression or text"):
        session.feynman_rules(["LGauge", "LQuark"])
