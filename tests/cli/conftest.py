from typing import NamedTuple

import pytest

from frcore.cli import main

SCALAR = """
M$ModelName = "Scalar";
M$Parameters = {
  lam == {ParameterType -> External, Value -> 0.5, BlockName -> NEW, OrderBlock -> 1, InteractionOrder -> {NP, 1}},
  twice == {ParameterType -> Internal, Value -> 2 lam, InteractionOrder -> {NP, 1}}};
M$ClassesDescription = {S[1] == {ClassName -> phi, SelfConjugate -> True, Mass -> {mass, 10}, Width -> 0, PDG -> 99}};
Cubic = True;
L := lam phi^4 + If[Cubic, twice phi^3, 0];
LEarly = lam phi^4 + If[Cubic, twice phi^3, 0] + If[TrueQ[Quintic], lam phi^5, 0];
"""


class Outcome(NamedTuple):
    status: int
    out: str
    err: str


@pytest.fixture
def frcore(tmp_path, monkeypatch, capsys):
    """Runs a command line in a new folder that holds scalar.fr."""
    monkeypatch.chdir(tmp_path)
    monkeypatch.delenv("FRCORE_DEBUG", raising=False)
    (tmp_path / "scalar.fr").write_text(SCALAR)

    def run(*words):
        try:
            status = main(words)
        except SystemExit as stop:
            status = stop.code
        return Outcome(status, *capsys.readouterr())

    return run


@pytest.fixture
def export(frcore):
    return lambda *words, lagrangian="L": frcore("export", "template", "scalar.fr", "-L", lagrangian, *words)
