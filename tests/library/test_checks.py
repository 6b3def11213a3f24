import re
import shlex
from pathlib import Path

import pytest

from frcore.cli import main
from frcore.language.interpreter import LIBRARY

MANUAL = (Path(__file__).parents[2] / "docs" / "bundled-models.md").read_text(encoding="utf-8")


@pytest.mark.parametrize("name", ["SM", "QCD", "MUED"])
def test_it_passes_every_check(name):
    assert main(["check", name, "-L", f"L{name}", "--strict"]) == 0


def test_three_site_passes_every_check_that_can_be_decided_for_nonlinear_links(capsys):
    assert main(["check", "ThreeSite", "-L", "LThreeSite"]) == 0
    out = capsys.readouterr().out
    assert re.findall(r"(?m)^(\w[\w ]+): undecided", out) == ["gauge invariance"]
    assert "the unbroken part of SU20 x SU21 x U1Y is a symmetry" in out


def test_the_manual_has_every_file_and_its_examples_run(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    assert [path.name for path in LIBRARY.iterdir() if f"`{path.stem}`" not in MANUAL] == []
    for block in re.findall(r"```sh\n(.*?)```", MANUAL, re.DOTALL):
        for line in block.splitlines():
            assert main([*shlex.split(line)[1:], "--strict"]) == 0, line
