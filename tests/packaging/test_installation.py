"""Installed outside the checkout, the distributions do the main job. Nothing here uses the network."""

import os
import re
import shutil
import subprocess
import sys
import sysconfig
import tomllib
import venv
from importlib import metadata
from pathlib import Path

import pytest
from packaging.requirements import Requirement

ROOT = Path(__file__).parents[2]
PROJECT = tomllib.loads((ROOT / "pyproject.toml").read_text())
PLUGINS = sorted(path.parent.name for path in ROOT.glob("plugins/*/pyproject.toml"))
SM_VERTICES = 147  # in the UFO that FeynRules writes for the Standard Model

pytestmark = pytest.mark.skipif(os.name != "posix", reason="the commands are those of a POSIX shell")


def link_distributions(requirements, folder):
    """Make just these distributions of the running environment, and what they need, importable from a folder."""
    for requirement in map(Requirement, requirements):
        if requirement.marker is None or requirement.marker.evaluate({"extra": ""}):
            found = metadata.distribution(requirement.name)
            for top in {file.parts[0] for file in found.files} - {"..", "__pycache__"}:
                if not (folder / top).exists():
                    (folder / top).symlink_to(found.locate_file(top))
            link_distributions(found.requires or (), folder)


class Environment:
    """A new virtual environment that holds only frcore's declared dependencies, pip and the build backend."""

    def __init__(self, folder):
        self.folder = folder
        venv.create(folder / "venv", symlinks=True)
        site = sysconfig.get_path("purelib", "venv", {"base": folder / "venv"})
        link_distributions([*PROJECT["project"]["dependencies"], "pip", "hatchling"], Path(site))

    def run(self, script, **variables):
        inherited = {k: v for k, v in os.environ.items() if not k.startswith(("PYTHON", "PIP_"))}
        # pip reads a false value of this variable as --no-build-isolation.
        offline = {"PIP_NO_INDEX": "1", "PIP_NO_BUILD_ISOLATION": "0", "PIP_CONFIG_FILE": os.devnull}
        path = f"{self.folder / 'venv' / 'bin'}{os.pathsep}{os.environ['PATH']}"
        env = inherited | offline | {"PATH": path} | variables
        done = subprocess.run(["sh", "-ec", script], cwd=self.folder, env=env, capture_output=True, text=True)
        assert done.returncode == 0, done.stdout + done.stderr
        return done.stdout

    def assert_main_job(self):
        assert str(self.folder) in self.run("python -c 'import frcore; print(frcore.__file__)'")
        assert f"{SM_VERTICES} vertices" in self.run("frcore export madgraph SM -L LSM -o ufo")
        assert self.run("python -c 'import ufo; print(len(ufo.all_vertices))'") == f"{SM_VERTICES}\n"


@pytest.fixture(scope="module")
def source(tmp_path_factory):
    folder = tmp_path_factory.mktemp("source")
    for name in ("frcore", "plugins"):
        shutil.copytree(ROOT / name, folder / name, ignore=shutil.ignore_patterns("__pycache__", ".*"))
    for name in ("pyproject.toml", "README.md", "LICENSE"):
        shutil.copy(ROOT / name, folder)
    return folder


@pytest.fixture(scope="module")
def wheels(source, tmp_path_factory):
    folder = tmp_path_factory.mktemp("wheels")
    for project in (source, *(source / "plugins" / name for name in PLUGINS)):
        command = [sys.executable, "-m", "hatchling", "build", "-t", "wheel", "-d", folder]
        subprocess.run(command, cwd=project, check=True, capture_output=True)
    return folder


def test_from_wheels(wheels, tmp_path):
    environment = Environment(tmp_path)
    environment.run(f"python -m pip install '{wheels}'/*.whl")
    environment.assert_main_job()
    for name in PLUGINS:
        assert "vertices" in environment.run(f"frcore export {name.removeprefix('fr-')} SM -L LSM --restrict Massless")


@pytest.mark.skipif(not shutil.which("git"), reason="git is not installed")
def test_from_a_git_url(source, tmp_path):
    environment = Environment(tmp_path)
    shutil.copytree(source, tmp_path / "repository")
    environment.run(
        "cd repository; git init -q; git add .; git -c user.name=test -c user.email=test@example.org commit -qm All",
        GIT_CONFIG_GLOBAL=os.devnull,
    )
    url = f"git+{(tmp_path / 'repository').as_uri()}"
    environment.run(f"python -m pip install '{url}' '{url}#subdirectory=plugins/fr-madgraph'")
    environment.assert_main_job()
    assert "Install the package fr-calchep" in environment.run("! frcore export calchep SM -L LSM 2>&1")


@pytest.mark.skipif(not shutil.which("perl"), reason="the guide renames with perl")
def test_a_new_author_follows_the_guide(source, wheels, tmp_path):
    environment = Environment(tmp_path)
    environment.run(f"python -m pip install '{wheels}'/frcore-*.whl")
    guide = (ROOT / "docs" / "writing-an-interface.md").read_text(encoding="utf-8")
    said = environment.run(re.search(r"```sh\n(.*?)```", guide, re.DOTALL)[1], FRCORE=str(source))
    assert f"mycalc: wrote {SM_VERTICES} vertices to sm" in said
    assert "e- | e+ | 11" in (tmp_path / "sm" / "particles.txt").read_text()
    assert 'check("mycalc"' in (tmp_path / "fr-mycalc" / "tests" / "test_contract.py").read_text()
    (tmp_path / "export.m").write_text('LoadModel["QCD"]\nWriteMyCalcOutput[LQCD, ShowValues -> True]\n')
    assert "QCD_MyCalc" in environment.run("frcore run export.m")


def test_the_import_contracts_cover_every_plugin():
    packages = {name.replace("-", "_") for name in PLUGINS}
    linter = PROJECT["tool"]["importlinter"]
    assert set(linter["root_packages"]) == {"frcore", *packages}
    for contract in linter["contracts"]:
        for key in ("modules", "source_modules", "forbidden_modules"):
            assert packages & set(contract.get(key, ())) in (set(), packages), contract["name"]
