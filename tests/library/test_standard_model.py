"""The bundled Standard Model can take the place of FeynRules' SM.fr 1.4.7."""

import json
import os
import shutil
import tomllib
from pathlib import Path

import pytest

from frcore import Report, Session

MODELS = Path(__file__).parents[3] / "shared" / "conformance" / "models"
ACCEPTED = Path(__file__).parents[1] / "conformance" / "accepted.toml"
ORIGINAL = MODELS / "sm-147-massless-diagckm" / "input"


def is_original(path):
    return (ORIGINAL / path.name).is_file() and path.read_bytes() == (ORIGINAL / path.name).read_bytes()


CASES = sorted(path.parents[1].name for path in MODELS.glob("*/input/SM.fr") if is_original(path))


@pytest.mark.parametrize(
    ("case", "gauge", "restrictions"),
    [
        ("sm-146-feynman", "True", []),
        ("sm-147-massless-diagckm", "True", ["Massless", "DiagonalCKM"]),
        ("sm-147-unitary-massless", "False", ["Massless"]),
    ],
)
def test_it_agrees_with_the_ufo_of_feynrules(ufocheck, tmp_path, case, gauge, restrictions):
    session = Session(Report(strict=True))
    session.load("SM")
    session.restrict(*restrictions)
    session.run(f"FeynmanGauge = {gauge}")
    session.export("madgraph", "LSM", tmp_path)
    reference = ufocheck.read_model(MODELS / case / "reference.json.gz")
    assert ufocheck.compare(ufocheck.read_model(tmp_path), reference).differences == {}


@pytest.mark.parametrize("case", CASES)
def test_an_extension_gives_the_same_on_either(ufocheck, tmp_path, monkeypatch, case):
    if json.loads((MODELS / case / "case.json").read_text())["tier"] == "large" and not os.environ.get("FRCORE_SLOW"):
        pytest.skip("a large model; set FRCORE_SLOW=1")
    accepted = tomllib.loads(ACCEPTED.read_text()) if ACCEPTED.exists() else {}
    script = accepted.get(case, {}).get("driver") or (MODELS / case / "input" / "export.m").read_text()
    models = []
    for bundled in (True, False):
        folder = tmp_path / str(bundled)
        folder.mkdir()
        for path in (MODELS / case / "input").iterdir():
            if not (bundled and is_original(path)):
                shutil.copyfile(path, folder / path.name)
        (folder / "export.m").write_text(script)
        monkeypatch.chdir(folder)
        said = []
        Session(Report(said.append)).run_script("export.m")
        assert any("the bundled SM.fr" in note.message for note in said) == bundled
        models.append(ufocheck.read_model(folder / "UFO"))
    assert ufocheck.compare(*models).differences == {}
