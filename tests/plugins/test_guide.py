"""The guide for interface authors covers the whole contract."""

import inspect
import re
from pathlib import Path

import fr_template.plugin
import pytest

import frcore
from frcore import hookspecs
from frcore.testing import CHECKS

GUIDE = (Path(__file__).parents[2] / "docs" / "writing-an-interface.md").read_text(encoding="utf-8")
SECTIONS = dict(re.findall(r"^#+ ([^\n]+)\n(.*?)(?=^#|\Z)", GUIDE, re.MULTILINE | re.DOTALL))
HOOKS = [name for name, value in vars(hookspecs).items() if hasattr(value, "frcore_spec")]
RECORD_MODULES = re.compile(r"frcore\.(model\.\w+|algebra\.(structures|formula|printer)|registry\.(interface|output))")
RECORDS = ["Diagnostic", "Location"] + [
    name
    for name in frcore.__all__
    if inspect.isclass(value := getattr(frcore, name)) and RECORD_MODULES.fullmatch(value.__module__)
]


def mentioned(section):
    return set(re.findall(r"`(\w+)[`(]", SECTIONS[section]))


@pytest.mark.parametrize("hook", HOOKS)
def test_each_hook_is_documented_with_its_arguments(hook):
    assert set(inspect.signature(getattr(hookspecs, hook)).parameters) <= mentioned(hook)


@pytest.mark.parametrize("hook", HOOKS)
def test_the_template_implements_each_hook(hook):
    assert hasattr(getattr(fr_template.plugin, hook), "frcore_impl")


@pytest.mark.parametrize("record", RECORDS)
def test_each_record_is_documented_with_its_members(record):
    its = getattr(frcore, record)
    members = {name for name in (*vars(its), *inspect.get_annotations(its)) if not name.startswith("_")}
    assert members - mentioned(record) == set()


def test_each_check_of_the_kit_is_documented():
    assert {check.__name__ for check in CHECKS} <= mentioned("The test kit")
