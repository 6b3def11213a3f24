"""Exports for the tests, and the real models of the conformance suite."""

import json
import os
import random
import re
import shutil
from contextlib import chdir
from functools import lru_cache
from pathlib import Path
from tempfile import TemporaryDirectory

import pytest

from frcore import Interface, Registry, Report, Session, hookimpl

from .contraction import core_totals
from .model_files import ModelFiles

HERE = Path(__file__).parent
CASES = HERE.parents[3] / "shared" / "conformance" / "models"
needs_cases = pytest.mark.skipif(not CASES.is_dir(), reason="the conformance cases are not beside the repository")
FEYNARTS = Path(os.environ.get("FEYNARTS_DIR", ""))
needs_feynarts = pytest.mark.skipif(not os.environ.get("FEYNARTS_DIR"), reason="set FEYNARTS_DIR to FeynArts 3.12")
slow = pytest.mark.skipif(not os.environ.get("FR_FEYNARTS_ALL_CASES"), reason="set FR_FEYNARTS_ALL_CASES=1")
ZOO = re.findall(r"^(L\w+) :=", (HERE / "zoo.fr").read_text(), re.MULTILINE)
"""The Lagrangians of zoo.fr."""


def cases_of(*tiers):
    found = sorted(CASES.glob("*/case.json"))
    return [file.parent.name for file in found if json.loads(file.read_text())["tier"] in tiers]


def generic_point(model):
    """The model with no two external parameters equal, and none zero."""
    generator = random.Random(7)
    return model.with_values(
        {p.name: p.value * generator.uniform(0.99, 1.01) or generator.uniform(0.1, 0.3) for p in model.external}
    )


def export(model, vertices, folder, **options):
    """Export, and give the messages."""
    messages = []
    Registry(Report(messages.append)).export("feynarts", model, vertices, folder, options)
    return "\n".join(map(str, messages))


def files_of(folder):
    return [folder / (folder.name + suffix) for suffix in (".gen", ".mod", ".pars")]


def differences(model, exported, expanded, folder, **options):
    """Where the files written for `exported` differ from the core's vertices `expanded`."""
    export(model, exported, folder, **options)
    files = ModelFiles(*files_of(folder))
    assert not files.report.warnings
    expected = core_totals(model, expanded)
    assert any(expected.values.values())
    return files.totals(model).differences(expected)


class _Catcher:
    """Takes the place of the UFO writer in a case's script."""

    def __init__(self, keeps_classes):
        self.keeps_classes = keeps_classes

    @hookimpl
    def describe_interface(self):
        return Interface(
            name="madgraph",
            summary="",
            export_command="WriteUFO",
            write_ext_params_command="WriteUFOExtParams",
            read_ext_params_command="ReadUFOExtParams",
            folder_suffix="",
            keeps_classes=self.keeps_classes,
        )

    @hookimpl
    def write_vertices(self, model, vertices):
        self.caught = model, vertices


@lru_cache(maxsize=8)
def case_vertices(case, *, by_class):
    """The model at a generic point, and the vertices that the case's script exports."""
    session, catcher = Session(Report()), _Catcher(by_class)
    session.registry.register(catcher)
    with TemporaryDirectory() as folder, chdir(shutil.copytree(CASES / case / "input", Path(folder) / "input")):
        session.run(f"SetDirectory[{json.dumps(str(Path.cwd()))}]")
        session.run_script("export.m")
    model, vertices = catcher.caught
    return generic_point(model), vertices
