"""Sherpa itself compiles and runs the model. These tests need SHERPA_DIR, the folder with bin/Sherpa."""

import cmath
import os
import re
import shlex
import subprocess
from pathlib import Path

import numpy as np
import pytest
from attrs import evolve
from ufoamp.analysis import MatrixElement

import frcore
from frcore import InternalParameter, Registry, call, number, symbol

SHERPA = os.environ.get("SHERPA_DIR", "")
pytestmark = pytest.mark.skipif(not SHERPA, reason="set SHERPA_DIR to a Sherpa 3 installation")

INPUTS = {"aEWM1": 132.507, "Gf": 1.16639e-5, "MZ": 91.188, "WZ": 2.441404, "WW": 2.0476}
PICOBARN = 0.3893793721e9
HYPERBOLIC = ("sinh", "cosh", "tanh", "asinh", "acosh", "atanh")


def run(command: list[str], folder: Path) -> str:
    command = [str(Path(SHERPA, "bin", command[0]).resolve()), *command[1:]]
    environment = os.environ | {"LD_LIBRARY_PATH": f"{folder / 'lib'}:{os.environ.get('LD_LIBRARY_PATH', '/')}"}
    done = subprocess.run(
        command, cwd=folder, env=environment, stdin=subprocess.DEVNULL, capture_output=True, timeout=1800
    )
    log = re.sub(r"\x1b\[[0-9;]*m", "", (done.stdout + done.stderr).decode(errors="replace"))
    assert done.returncode == 0, log[-3000:]
    return log


def compiled(model: frcore.Model, vertices, folder: Path) -> Path:
    """Export, and run the command that the export prints."""
    notes: list[frcore.Diagnostic] = []
    Registry(frcore.Report(notes.append)).export("sherpa", model, vertices, folder)
    command = shlex.split(notes[-1].message.split("&&")[1])
    log = run([*command, "--install_dir", str(folder / "lib")], folder)
    assert list(folder.glob("lib/libSherpaFR_*")), log[-3000:]  # its exit status ignores the compiler's
    return folder


def assert_cross_section(
    folder: Path, expected: float, process: str = "", cut: float = 0, accuracy: float = 0.005
) -> None:
    """Within three standard deviations, for the run card as it is or with another process."""
    card = (folder / "Sherpa.yaml").read_text().replace("ERROR: 0.01", f"ERROR: {accuracy}")
    if process:
        card = card.replace("11 -11 -> 13 -13", process).replace("[11, -11]", f"[{', '.join(process.split()[:2])}]")
    if cut:
        card += f"SELECTORS:\n- [PT, {process.split()[-1]}, {cut}, E_CMS]\n"
    (folder / "run.yaml").write_text(card)
    value, error = map(float, re.findall(r": (\S+) pb \+- \( (\S+) pb", run(["Sherpa", "run.yaml"], folder))[-1])
    assert error < 1.1 * accuracy * expected
    assert value == pytest.approx(expected, abs=3 * error)


def ufoamp_cross_section(ufo: Path, process: str, mass: float, cut: float = 0) -> float:
    """At 200 GeV, for light beams and two products of equal mass."""
    codes = [int(word) for word in process.split() if word != "->"]
    element = MatrixElement(str(ufo), (codes[:2], codes[2:]))
    p = np.sqrt(100**2 - mass**2)
    edge, integral = np.sqrt(1 - (cut / p) ** 2), 0.0
    for c, weight in zip(*(edge * x for x in np.polynomial.legendre.leggauss(20)), strict=True):
        x, z = p * np.sqrt(1 - c**2), p * c
        integral += weight * element.m2(
            np.array([[100, 0, 0, 100], [100, 0, 0, -100], [100, x, 0, z], [100, -x, 0, -z]])
        )
    return PICOBARN * integral * p / 100 / (32 * np.pi * 200**2) / (2 if codes[2] == codes[3] else 1)


@pytest.fixture(scope="module")
def standard_model(tmp_path_factory: pytest.TempPathFactory) -> Path:
    session = frcore.Session()
    session.load("SM")
    vertices = session.feynman_rules("LSM", flavor_expand=True)
    return compiled(session.model.with_values(INPUTS), vertices, tmp_path_factory.mktemp("sm"))


@pytest.fixture(scope="module")
def extension(tmp_path_factory: pytest.TempPathFactory) -> tuple[Path, frcore.Model, tuple[frcore.Vertex, ...]]:
    session = frcore.Session()
    session.load("SM", Path(__file__).parent / "extension.fr")
    vertices = tuple(session.feynman_rules("LSM + LNew", flavor_expand=True))
    model = session.model.with_values({"Me": 0, "MU": 0})
    return compiled(model, vertices, tmp_path_factory.mktemp("extension")), model, vertices


@pytest.mark.parametrize(("process", "expected"), [("", 2.8443), ("11 -11 -> 24 -24", 19.447)])
def test_known_cross_sections_of_the_standard_model(standard_model: Path, process: str, expected: float) -> None:
    assert_cross_section(standard_model, expected, process, accuracy=0.002)


@pytest.mark.parametrize(
    ("process", "mass", "contact", "cut"),
    [
        ("11 -11 -> 1000022 1000022", 60, 0, 0),
        ("2 -2 -> 2000002 -2000002", 70, 0, 0),
        ("11 -11 -> 11 -11", 0, 1e-5, 60),
        ("11 -11 -> 13 -13", 0.10566, 2e-6, 0),
        ("11 -11 -> 15 -15", 1.777, 2e-6, 0),
    ],
)
def test_new_processes_agree_with_ufoamp(extension, tmp_path: Path, process, mass, contact, cut) -> None:
    folder, model, vertices = extension
    model = model.with_values({"cX": contact})
    Registry().write_ext_params("sherpa", model, folder)
    Registry().export("madgraph", model, vertices, tmp_path)
    assert_cross_section(folder, ufoamp_cross_section(tmp_path, process, mass, cut), process, cut)


def test_a_model_without_the_standard_model_and_with_awkward_formulas(tmp_path: Path) -> None:
    session = frcore.Session()
    session.load(Path(__file__).parent / "qed.fr")
    negative, zero = symbol("double"), symbol("M_PI")
    parameters = {
        "double": (number(-4), -4),
        "M_PI": (number(0), 0),
        "less": (call("if_less", negative, zero, number(0.5), number(7)), 0.5),
        "equal": (
            call("if_less", zero, zero, number(9), call("if_equal", zero, number(0), number(2), negative / zero)),
            2,
        ),
        "square": ((1 + (-negative) ** 0.5 * -1) ** 3, -1),
        "root": (negative ** number(0.25) + call("log", negative), (-4) ** 0.25 + cmath.log(-4)),
        "tanh": (sum(call(f, negative / 8) for f in HYPERBOLIC), sum(getattr(cmath, f)(-0.5) for f in HYPERBOLIC)),
    }
    added = [
        InternalParameter(name=name, symbol=name, formula=formula, is_complex=isinstance(value, complex))
        for name, (formula, value) in parameters.items()
    ]
    charge = call("abs", frcore.add(symbol(p.name, real=not p.is_complex) for p in added))
    internal = (*added, InternalParameter(name="ee", symbol="ee", formula=charge))
    model = evolve(session.model, external=(), internal=internal)
    compiled(model, session.feynman_rules("LQED", flavor_expand=True), tmp_path)
    alpha = abs(sum(value for _, value in parameters.values())) ** 2 / (4 * np.pi)
    assert_cross_section(tmp_path, PICOBARN * 4 * np.pi * alpha**2 / (3 * 200**2))
