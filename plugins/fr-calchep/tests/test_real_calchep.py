"""CalcHEP itself reads the tables. These tests need CALCHEP_DIR, a compiled CalcHEP with bin/s_calchep.

The reference is ufoamp on the UFO of the same model, or a formula from the literature.
"""

import json
import os
import re
import shutil
import subprocess
import sys
from pathlib import Path

import numpy as np
import pytest

import frcore

CALCHEP = Path(os.environ.get("CALCHEP_DIR", "")).resolve()
pytestmark = pytest.mark.skipif("CALCHEP_DIR" not in os.environ, reason="set CALCHEP_DIR to a compiled CalcHEP")
CONFORMANCE = Path(__file__).parents[4] / "shared/conformance/models"
ENERGY = 1200.0
# CalcHEP compiles the values of parameters with seven digits.
TOLERANCE = 2e-5


def run(command: list, folder: Path, text: str = "") -> str:
    done = subprocess.run(command, cwd=folder, input=text, capture_output=True, text=True, timeout=900)
    assert done.returncode == 0, (done.stdout + done.stderr)[-3000:]
    return done.stdout


def check_model(folder: Path) -> str:
    """Press the keys for Edit model and CHECK MODEL, on the tables in folder/models, and give what CalcHEP says."""
    for name in ("tmp", "results"):
        (folder / name).mkdir(exist_ok=True)
    keys = "{[[{[[[[[[{{}0"
    done = subprocess.run([CALCHEP / "bin/s_calchep", "-blind", keys], cwd=folder, capture_output=True, text=True)
    return "accepted" if done.returncode == 0 and "ERROR" not in done.stdout else done.stdout or f"{done.returncode}"


@pytest.fixture(scope="session")
def driver(tmp_path_factory) -> Path:
    folder = tmp_path_factory.mktemp("driver")
    shutil.copy(Path(__file__).with_name("squared.c"), folder / "m2.c")
    run(["sh", CALCHEP / "bin/make_main", "m2.c"], folder)
    return folder / "m2"


def momenta(masses: list[float], cosine: float, energy: float = ENERGY) -> np.ndarray:
    found = []
    for (a, b), c in ((masses[:2], 1), (masses[2:], cosine)):
        e = (energy**2 + a**2 - b**2) / (2 * energy)
        p = np.sqrt(e**2 - a**2) * np.array([np.sqrt(1 - c**2), 0, c])
        found += [[e, *p], [energy - e, *-p]]
    return np.array(found)


def describe(model: frcore.Model, process: str) -> tuple[list[int], list[float]]:
    """The PDG codes and the masses."""
    table = {p.antiname: (-p.pdg, p.mass) for p in model.particles} | {p.name: (p.pdg, p.mass) for p in model.particles}
    found = [table[name] for name in process.replace(" > ", " ").split()]
    return [code for code, _ in found], [abs(model.values[mass]) for _, mass in found]


def calchep(driver: Path, folder: Path, model: frcore.Model, process: str, cosine: float, energy=ENERGY) -> float:
    """|M|², averaged, and without the factor for identical particles."""
    a, b, _, c, d = process.split()
    p = momenta(describe(model, process)[1], cosine, energy)
    lines = [f"{a},{b}->{c},{d}|{model.values['G']} " + " ".join(map(str, q.flat)) for q in (p, p[[0, 1, 3, 2]])]
    shutil.rmtree(folder / "aux", ignore_errors=True)
    found = re.findall(r"RESULT (\S+) \S+ \S+ (\S+)", run([driver, "1"], folder, "\n".join(lines)))
    return float(found[found[0][1] != c][0]) * (2 if c == d else 1)


def ufoamp(folder: Path, model: frcore.Model, process: str, cosine: float, energy=ENERGY) -> float:
    from ufoamp.analysis import MatrixElement

    codes, masses = describe(model, process)
    element = MatrixElement(str(folder / "ufo"), (codes[:2], codes[2:]), gauge="unitary", massless_light_quarks=False)
    return float(element.m2(momenta(masses, cosine, energy)))


def prepare(rules, folder: Path, export, ufo_rules=None) -> frcore.Model:
    """Write the tables and the UFO. Widths are zero, since the programs treat them differently."""
    model = rules[0].with_values({entry.name: 0 for entry in rules[0].WidthList if entry.external})
    export((model, rules[1]), folder / "models", auto_widths=False)
    frcore.Registry().export("madgraph", model, (ufo_rules or rules)[1], folder / "ufo")
    return model


@pytest.mark.parametrize("gauge", ["Feynman", "unitary"])
def test_check_model_accepts_the_standard_model(standard_model, export, tmp_path: Path, gauge: str) -> None:
    export(standard_model(gauge), tmp_path / "models")
    assert check_model(tmp_path) == "accepted"


def test_check_model_does_refuse_a_missing_conjugate(standard_model, export, tmp_path: Path) -> None:
    export(standard_model(), tmp_path / "models")
    table = tmp_path / "models/lgrng1.mdl"
    table.write_text(re.sub(r"(?m)^ve~ *\|e- *\|W\+ .*\n", "", table.read_text()))
    assert "conjugated vertex" in check_model(tmp_path)


def test_check_model_accepts_every_kind_of_vertex(zoo, export, tmp_path: Path) -> None:
    names = re.findall(r"(?m)^(L\w+) =", Path(__file__).with_name("zoo.fr").read_text())
    export(zoo("+".join(["LSM", *names])), tmp_path / "models")
    assert check_model(tmp_path) == "accepted"


STANDARD_PROCESSES = [
    *("e- e+ > mu- mu+", "e- e+ > e- e+", "e- e+ > ve ve~", "e- e+ > W+ W-", "e- e+ > Z Z", "e- e+ > Z H"),
    *("e- e+ > t t~", "a a > W+ W-", "a Z > W+ W-", "Z Z > W+ W-", "W+ W- > W+ W-", "W+ W- > H H", "Z Z > H H"),
    *("H H > H H", "t t~ > W+ W-", "t t~ > Z H", "t b~ > W+ H", "u s~ > W+ a", "g g > g g", "g g > t t~"),
    *("u g > d W+", "u u > u u"),
]


@pytest.mark.parametrize("gauge", ["Feynman", "unitary"])
@pytest.mark.parametrize("process", STANDARD_PROCESSES)
def test_standard_model_processes(standard_model, export, driver, tmp_path: Path, gauge: str, process: str) -> None:
    model = prepare(standard_model(gauge), tmp_path, export, standard_model("unitary"))
    expected = ufoamp(tmp_path, model, process, 0.3)
    assert calchep(driver, tmp_path, model, process, 0.3) == pytest.approx(expected, rel=TOLERANCE)


NEW_PROCESSES = [
    ("LMajorana", "e- e+ > n1 n1"),
    ("LMajorana", "e- e+ > n1 n2"),
    ("LMajorana", "e- e- > se se"),
    ("LMajorana", "n1 n1 > Z H"),
    ("LMajorana", "e- a > n1 se"),
    ("LGluino", "u u~ > go go"),
    ("LGluino", "g g > go go"),
    ("LGluino", "u g > go sb"),
    ("LGluino", "u u > sa sb"),
    ("LGluino", "g g > sa sa~"),
    ("LGluino + LSquarks", "sa sa~ > sa sb~"),
    ("LGluino + LSquarks", "sa sb > sa sb"),
    ("LGluino + LSquarks", "sa sa > sa sa"),
    ("LLeptoquark", "e- e+ > u u~"),
    ("LLeptoquark", "u g > lq e+"),
    ("LLeptoquark + LEpsilon", "u d > u d"),
    ("LLeptoquark + LEpsilon", "u g > lq~ d~"),
    ("LLeptoquark + LEpsilon", "u d > e+ u~"),
    ("LOctet", "g g > s8 s8"),
    ("LOctet", "u g > u s8"),
    ("LOctet", "s8 s8 > s8 s8"),
    ("LVector", "g g > vq vq~"),
    ("LVector", "d g > vq e-"),
    ("LDoublyCharged", "e- e- > e- e-"),
    ("LDoublyCharged", "e- e+ > ta- ta+"),
    ("LAxion", "a t > ax t"),
    ("LDark", "v0 v0 > v1 v1~"),
    ("LDark", "v1 v1~ > v1 v1~"),
    ("LDipole", "g g > t t~"),
    ("LContact", "e- e+ > e- e+"),
    ("LContact", "u u~ > t t~"),
]


@pytest.mark.parametrize(("lagrangian", "process"), NEW_PROCESSES)
def test_new_physics_processes(zoo, export, driver, tmp_path: Path, lagrangian: str, process: str) -> None:
    model = prepare(zoo("LSM + " + lagrangian), tmp_path, export)
    expected = ufoamp(tmp_path, model, process, 0.3)
    assert expected > 0
    assert calchep(driver, tmp_path, model, process, 0.3) == pytest.approx(expected, rel=TOLERANCE)


def test_sextet_pairs_from_gluons(zoo, export, driver, tmp_path: Path) -> None:
    model = prepare(zoo("LSM + LSextet"), tmp_path, export)
    p = momenta(describe(model, "g g > s6 s6~")[1], 0.3)
    # Scalar QED, times the colour factor of a representation with dimension 6 and Casimir 10/3.
    s, t, u = (2 * p[0] @ np.diag([1, -1, -1, -1]) @ q for q in p[1:])
    x = model.values["Ms6"] ** 2 * s / (t * u)
    expected = model.values["G"] ** 4 * 2 * (1 - 2 * x + 2 * x**2) * 6 * 10 / 3 * (10 / 3 - 3 * t * u / s**2) / 64
    assert calchep(driver, tmp_path, model, "g g > s6 s6~", 0.3) == pytest.approx(expected, rel=TOLERANCE)


def test_sextet_exchange_between_identical_quarks(zoo, export, driver, tmp_path: Path) -> None:
    model = prepare(zoo("LSextet"), tmp_path, export)
    s = ENERGY**2
    # Each vertex is 2 za K6, and the colour sum is the dimension of the sextet.
    expected = 6 / 36 * abs(2 * model.values["za"]) ** 4 * s**2 / (s - model.values["Ms6"] ** 2) ** 2
    assert calchep(driver, tmp_path, model, "u u > u u", 0.3) == pytest.approx(expected, rel=TOLERANCE)


def test_exchange_of_spin_two(zoo, export, driver, tmp_path: Path) -> None:
    model = prepare(zoo("LGraviton"), tmp_path, export)
    s, c = ENERGY**2, 0.3
    expected = model.values["kc"] ** 4 * s**4 * (1 - 3 * c**2 + 4 * c**4) / (64 * (s - model.values["Mgr"] ** 2) ** 2)
    assert calchep(driver, tmp_path, model, "e- e+ > ta- ta+", c) == pytest.approx(expected, rel=TOLERANCE)


def test_majorana_fermions_in_a_contact_term(zoo, export, driver, tmp_path: Path) -> None:
    model, vertices = zoo("LMajoranaContact")
    export((model, vertices), tmp_path / "models")
    s, c = ENERGY**2, 0.3
    # The axial current is a P wave, and the identical fields double the vertex.
    expected = (2 * model.values["kc"] ** 2) ** 2 * s * (s - 4 * model.values["Mn1"] ** 2) * (1 + c**2)
    assert calchep(driver, tmp_path, model, "e- e+ > n1 n1", c) == pytest.approx(expected, rel=TOLERANCE)


def bsm_cases() -> list[str]:
    return [
        f.parent.name for f in sorted(CONFORMANCE.glob("*/case.json")) if json.loads(f.read_text())["tier"] == "bsm"
    ]


@pytest.mark.skipif(not CONFORMANCE.is_dir(), reason="the conformance models are not beside the repository")
@pytest.mark.parametrize("case", [*bsm_cases(), "mssm-sps1a"])
def test_check_model_accepts_published_models(tmp_path: Path, case: str) -> None:
    shutil.copytree(CONFORMANCE / case / "input", tmp_path, dirs_exist_ok=True, copy_function=shutil.copyfile)
    script = (tmp_path / "export.m").read_text().replace("WriteUFO", "WriteCHOutput").replace('"UFO"', '"models"')
    (tmp_path / "export.m").write_text(re.sub(r", *AddDecays *-> *\w+", "", script))
    run([sys.executable, "-m", "frcore", "run", "export.m"], tmp_path)
    assert check_model(tmp_path) == "accepted"
