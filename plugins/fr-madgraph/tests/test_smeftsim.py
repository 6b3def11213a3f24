"""MadGraph gives the same |M|² from our export of SMEFTsim as from the UFO that its authors wrote with FeynRules.

SMEFTSIM_UFO is the folder UFO_models/SMEFTsim_U35_MwScheme_UFO of github.com/SMEFTsim/SMEFTsim, version 3.0.2.
"""

import os
import re
import shutil
import sys
import tomllib
from pathlib import Path

import pytest

from .real_madgraph import madgraph, needs_madgraph, run, squared, standalone

ROOT = Path(__file__).parents[3]
CASE = ROOT.parent / "shared/conformance/models/smeftsim-u35-mw"
PUBLISHED = os.environ.get("SMEFTSIM_UFO", "")
pytestmark = [
    needs_madgraph,
    pytest.mark.skipif(not PUBLISHED, reason="set SMEFTSIM_UFO to the published SMEFTsim_U35_MwScheme_UFO"),
    pytest.mark.skipif(not CASE.is_dir(), reason="the conformance cases are not beside the repository"),
]

# Each process, with operators that must interfere with the Standard Model in it.
PROCESSES = {
    "e+ e- > w+ w-": ["cW", "cHWB", "cHl3", "cHe"],
    "g g > t t~": ["cG", "cHG", "cuGRe"],
    "e- e- > e- e-": ["cll", "cll1", "cee", "cle"],
    "u u > u u": ["cqq1", "cqq31", "cuu", "cuu1", "cqu8"],
    # Summed over spins, ε needs four independent momenta. The interference then has the sign of ε.
    "e+ e- > mu+ mu- h": ["cHWtil", "cHBtil", "cHWBtil", "cHW"],
    "e+ e- > w+ w- a": ["cWtil"],
    "u u~ > t t~ g": ["cGtil", "cuGIm"],
}


@pytest.fixture(scope="module")
def programs(tmp_path_factory: pytest.TempPathFactory) -> dict[str, tuple[Path, ...]]:
    """For each process, MadGraph's program from our UFO and from the published one."""
    ours = shutil.copytree(CASE / "input", tmp_path_factory.mktemp("ours") / "input")
    accepted = tomllib.loads((ROOT / "tests/conformance/accepted.toml").read_text("utf-8"))
    (ours / "export.m").write_text(accepted[CASE.name]["driver"])
    run([sys.executable, "-m", "frcore", "run", "export.m"], ours)

    published = shutil.copytree(PUBLISHED, tmp_path_factory.mktemp("published") / "UFO")
    madgraph(published, f"convert model {published} -f", load=False)  # from Python 2

    processes = [f"{process} NP=1 QED=9 QCD=9 SMHLOOP=0 NPprop=0" for process in PROCESSES]
    pairs = zip(standalone(ours / "UFO", *processes), standalone(published, *processes), strict=True)
    return dict(zip(PROCESSES, pairs, strict=True))


def contributions(folder: Path) -> tuple[float, dict[str, float]]:
    """The Standard Model's |M|², and the terms linear and quadratic in each Wilson coefficient, relative to it."""
    card = folder.parents[1] / "Cards/param_card.dat"
    default = card.read_text()
    blocks = "".join(re.findall(r"(?ims)^block smeft(?:cpv)? *$.*?^#", default))

    def value(name: str, c: float) -> float:
        card.write_text(re.sub(rf"(?m)\S+( # {name} *)$", rf"{c}\1", default))
        return squared(run(["./check"], folder))

    standard, terms = squared(run(["./check"], folder)), {}
    for name in re.findall(r"\d # (\w+)", blocks):
        plus, minus = value(name, 1.0) / standard, value(name, -1.0) / standard
        terms |= {name.lower(): (plus - minus) / 2, f"{name.lower()}²": (plus + minus) / 2 - 1}
    card.write_text(default)
    return standard, terms


@pytest.mark.parametrize("process", PROCESSES)
def test_each_operator_contributes_as_in_the_published_ufo(programs, process: str) -> None:
    (standard, terms), (published_standard, published) = map(contributions, programs[process])
    assert all(abs(published[name.lower()]) > 1e-6 for name in PROCESSES[process])
    # MadGraph rounds the numbers within formulas to seven digits.
    assert standard == pytest.approx(published_standard, rel=1e-6)
    assert terms == pytest.approx(published, rel=1e-6, abs=1e-11)
