"""Runs the examples of docs/tutorial.md, docs/moving-from-feynrules.md and docs/mistakes.md."""

import re
import shlex
from pathlib import Path

import numpy as np
import pytest
from ufoamp.analysis import MatrixElement

from frcore.cli import main

DOCS = Path(__file__).parents[2] / "docs"
TUTORIAL, MOVING, MISTAKES = (
    (DOCS / f"{name}.md").read_text(encoding="utf-8") for name in ("tutorial", "moving-from-feynrules", "mistakes")
)
PICOBARN = 0.3893793721e9
ENERGY = 250


def blocks(language, page):
    return re.findall(rf"```{language}\n(.*?)```", page, re.DOTALL)


def rows(page, header):
    table = page[page.index(header) :].split("\n\n")[0]
    cells = [line.split("|")[1:-1] for line in table.splitlines()[2:]]
    return [[re.sub(r"^(`+)(.*)\1$", r"\2", cell.strip()) for cell in row] for row in cells]


[MODEL] = blocks("mathematica", TUTORIAL)


@pytest.fixture
def frcore(tmp_path, monkeypatch, capsys):
    """Runs a command line in a new folder with the tutorial's model, and gives the status and both streams."""
    monkeypatch.chdir(tmp_path)
    Path("Zprime.fr").write_text(MODEL)
    return lambda line: (main(shlex.split(line.removeprefix("$ "))[1:]), *capsys.readouterr())


@pytest.mark.parametrize("example", blocks("console", TUTORIAL), ids=lambda text: text.split()[2])
def test_the_tutorial_shows_what_its_commands_print(frcore, example):
    command, shown = example.split("\n", 1)
    status, out, err = frcore(command + " --strict")
    assert status == ("failed" in shown), err
    assert out.startswith(shown.removesuffix("...\n")) if shown.endswith("...\n") else out == shown


def analytic(coupling):
    """The tutorial's formula, from the inputs that the Standard Model documents."""
    alpha, fermi, mz, wz, mass, s = 1 / 127.9, 1.16637e-5, 91.1876, 2.4952, 600, 4 * ENERGY**2
    sw2 = (1 - np.sqrt(1 - 4 * np.pi * alpha / (np.sqrt(2) * fermi * mz**2))) / 2
    e = np.sqrt(4 * np.pi * alpha)
    z = e / np.sqrt(sw2 * (1 - sw2)) * np.array([sw2 - 0.5, sw2])
    width = (3 / 12 + 3 / 24) * coupling**2 * mass / np.pi
    amplitudes = (
        e**2 / s + np.outer(z, z) / (s - mz**2 + 1j * mz * wz) + coupling**2 / (s - mass**2 + 1j * mass * width)
    )
    return PICOBARN * s / (48 * np.pi) * np.sum(abs(amplitudes) ** 2)


def test_the_cross_section_of_the_tutorial(frcore):
    frcore(blocks("console", TUTORIAL)[-1].splitlines()[0])
    element = MatrixElement("Zprime_UFO", "e+ e- > mu+ mu-")
    integral = 0.0
    for c, weight in zip(*np.polynomial.legendre.leggauss(4), strict=True):
        x = np.sqrt(1 - c**2)
        integral += weight * element.m2(ENERGY * np.array([[1, 0, 0, 1], [1, 0, 0, -1], [1, x, 0, c], [1, -x, 0, -c]]))
    assert PICOBARN * integral / (32 * np.pi * 4 * ENERGY**2) == pytest.approx(analytic(0.2), rel=1e-8)

    formula, madgraph, standard = (value for _, value in rows(TUTORIAL, "| Source |"))
    assert (formula, standard) == (f"{analytic(0.2):#.5g}", f"{analytic(0):#.5g}")
    value, error = map(float, madgraph.split("±"))
    assert value == pytest.approx(analytic(0.2), abs=2 * error)


def test_the_script_and_the_command_write_the_same_ufo(frcore):
    Path("export.m").write_text(blocks("mathematica", MOVING)[0])
    written = []
    for command in blocks("sh", MOVING):
        status, _, err = frcore(command + " --strict")
        assert status == 0, err
        folder = Path("Zprime_UFO").rename(f"ufo{len(written)}")
        written.append({path.name: path.read_bytes() for path in folder.iterdir()})
    assert written[0] == written[1]


@pytest.mark.parametrize(("code", "result"), [row[1:3] for row in rows(MOVING, "| Feature | In a script |")])
def test_a_script_that_asks_for_what_is_missing(frcore, code, result):
    Path("missing.m").write_text(f'LoadModel["SM", "Zprime.fr"];\n{code}\n')
    status, _, err = frcore("frcore run missing.m")
    assert status == (result == "error")
    assert err.startswith("note: " if result == "note" else f"missing.m:2: {result}: ")


@pytest.mark.parametrize(("code", "result"), [row[1:] for row in rows(MOVING, "| Feature | In a model |")])
def test_a_model_that_asks_for_what_is_missing(frcore, code, result):
    Path("missing.fr").write_text(code)
    status, _, err = frcore("frcore rules SM missing.fr -L L")
    assert status == 1
    assert re.match(f"missing.fr:1: {result}: .*frcore lacks", err)


def test_the_message_that_is_shown_in_full(frcore):
    Path("Zprime.fr").write_text(MODEL.replace("gZp Zp", "gzp Zp"))
    command, shown = blocks("console", MISTAKES)[0].split("\n", 1)
    assert frcore(command) == (1, "", shown)


@pytest.mark.parametrize("row", rows(MISTAKES, "| Kind |"), ids=lambda row: row[0])
def test_each_kind_of_mistake(frcore, row):
    _, wrong, right, result, cause = row
    Path("Zprime.fr").write_text(MODEL.replace(right, wrong))
    status, _, err = frcore("frcore export madgraph SM Zprime.fr -L LSM -L LZp")
    assert status == (result == "error")
    assert re.search(rf"Zprime.fr:\d+: {result}: ", err)
    assert cause in err
