"""The examples of docs/model-language.md."""

import re
from pathlib import Path

import pytest

from frcore import FrcoreError, Report

from ..rules.oracle.sessions import loaded

PAGE = (Path(__file__).parents[2] / "docs" / "model-language.md").read_text(encoding="utf-8")
(MODEL,) = re.findall(r"```mathematica\n(.*?)```", PAGE, re.DOTALL)


def table(heading):
    rows = PAGE.split(f"| This | {heading} |\n|---|---|\n")[1].split("\n\n")[0]
    return [tuple(row.split("`")[1::2]) for row in rows.splitlines()]


@pytest.fixture(scope="module")
def session():
    return loaded(MODEL)


def test_the_model_gives_its_vertices_without_warnings():
    report = Report()
    names = {" ".join(vertex.names) for vertex in loaded(MODEL, report=report).feynman_rules("L", flavor_expand=True)}
    assert names == {"G G G", "G G G G", "chi chi h"} | {f"{q}~ {q} {boson}" for q in "uc" for boson in "AGh"}
    assert not report.warnings


def test_the_restriction_removes_the_coupling_of_the_light_quark():
    vertices = loaded(MODEL, restriction="MU -> 0").feynman_rules("L", flavor_expand=True, contains=["h"])
    assert {vertex.names for vertex in vertices} == {("c~", "c", "h"), ("chi", "chi", "h")}


@pytest.mark.parametrize(("short", "explicit"), table("is the same as"))
def test_equal_terms(session, short, explicit):
    assert session.feynman_rules(short)
    assert not session.feynman_rules(f"{short} - ({explicit})", flavor_expand=True)


@pytest.mark.parametrize(("term", "message"), table("is refused, with"))
def test_refused_terms(session, term, message):
    with pytest.raises(FrcoreError, match=message):
        session.feynman_rules(term)
