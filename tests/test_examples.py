"""The scripts in examples/, and the code in the pages about Python and about output."""

import json
import re
import runpy
import shlex
from pathlib import Path

import pytest

from frcore import Session, read_card, read_rules
from frcore.cli import main

ROOT = Path(__file__).parents[1]
WRITTEN = {
    "look_at_rules.py": ["electron.json", "electron.tex"],
    "qcd.py": ["QCD_UFO/vertices.py"],
    "scan.py": ["SM_UFO/vertices.py", "scan/MH130/param_card.dat"],
    "singlet_majorana.py": ["Portal_UFO/vertices.py", "Portal.tex"],
}


@pytest.fixture(autouse=True)
def in_a_new_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


def run(name):
    return runpy.run_path(str(ROOT / "examples" / name), run_name="__main__")


def blocks(page, language):
    return re.findall(rf"```{language}\n(.*?)```", (ROOT / "docs" / page).read_text(encoding="utf-8"), re.DOTALL)


@pytest.mark.parametrize("name", sorted(path.name for path in (ROOT / "examples").glob("*.py")))
def test_an_example_writes_its_files(name):
    run(name)
    assert all(Path(file).stat().st_size for file in WRITTEN[name])


def test_the_scan_derives_nothing_again_for_its_points(monkeypatch, capsys):
    derived = []
    derive = Session.feynman_rules
    monkeypatch.setattr(
        Session, "feynman_rules", lambda *args, **options: derived.append(1) or derive(*args, **options)
    )
    model = run("scan.py")["model"]
    assert len(derived) == 2  # the export, and the vertex that is printed
    for mass, line in zip((120, 125, 130), capsys.readouterr().out.splitlines(), strict=True):
        assert read_card(f"scan/MH{mass}/param_card.dat").values_for(model)["MH"] == mass
        assert float(line.split()[-3]) == pytest.approx(-3 * mass**2 / 246.22, abs=0.01)


@pytest.mark.parametrize("page", ["python-api.md", "output-formats.md"])
def test_the_python_of_a_page_runs_and_prints_what_it_says(page, capsys):
    code = "\n".join(blocks(page, "python"))
    exec(compile(code, page, "exec"), {})
    assert capsys.readouterr().out.splitlines() == re.findall(r"print\(.*\)  # (.*)", code)


def test_the_commands_of_the_page_about_output(capsys):
    (console,) = blocks("output-formats.md", "console")
    for command, shown in re.findall(r"\$ frcore (.*)\n((?:[^$].*\n)*)", console):
        assert main(shlex.split(command)) == 0
        assert capsys.readouterr().out == shown
    session = Session()
    assert len(read_rules("rules.json", session.load("SM"))) == 1
    (shown,) = blocks("output-formats.md", "json")
    assert json.loads(Path("rules.json").read_text())["vertices"] == [json.loads(shown)]


def test_the_script_of_the_page_about_output():
    (script,) = blocks("output-formats.md", "mathematica")
    Path("script.m").write_text(script)
    Session().run_script("script.m")
    assert Path("qcd.tex").read_text().count(r"\begin{tikzpicture}") == 3
