"""Plugins are found through real entry points, in a folder that stands for site-packages."""

import sys
from collections.abc import Callable, Iterator
from pathlib import Path

import importlib_metadata
import pytest

from frcore import FrcoreError, Registry, Report
from frcore.registry import KNOWN_COMMANDS

GOOD = """
from frcore import Interface, hookimpl

@hookimpl
def describe_interface():
    return Interface(
        name="NAME", summary="", export_command="WriteNAME", write_ext_params_command="WriteNAMEParams",
        read_ext_params_command="ReadNAMEParams", folder_suffix="",
    )
"""
Install = Callable[..., None]


@pytest.fixture
def install(tmp_path: Path, monkeypatch: pytest.MonkeyPatch) -> Iterator[Install]:
    real = importlib_metadata.distributions
    monkeypatch.setattr(importlib_metadata, "distributions", lambda: real(path=[str(tmp_path)]))
    monkeypatch.syspath_prepend(tmp_path)

    def install(target: str, source: str = GOOD, package: str = "") -> None:
        module = f"fake_plugin_{package or target}"
        (tmp_path / f"{module}.py").write_text(source.replace("NAME", target))
        info = tmp_path / f"{module}-1.dist-info"
        info.mkdir()
        (info / "METADATA").write_text(f"Name: {module}\nVersion: 1\n")
        (info / "entry_points.txt").write_text(f"[frcore]\n{target} = {module}\n")

    yield install
    for name in [name for name in sys.modules if name.startswith("fake_plugin_")]:
        del sys.modules[name]


@pytest.mark.parametrize(
    ("source", "expected"),
    [
        ("import no_such_module", "No module named 'no_such_module'"),
        ("def broken(:", "SyntaxError"),
        ("raise SystemExit(3)", "SystemExit"),
        ("", "no describe_interface"),
        (GOOD + "@hookimpl\ndef write_vertex(): pass", "Did you mean write_vertices?"),
        (GOOD + "@hookimpl\ndef write_vertices(modle): pass", "modle"),
        (GOOD + "def write_vertices(model): pass", "does not mark write_vertices"),
        (GOOD.replace("return", "return 1/0 or"), "failed in describe_interface: ZeroDivisionError"),
        (GOOD.replace('name="NAME"', 'name="other"'), "calls itself other"),
    ],
)
def test_a_broken_plugin_is_named_and_stops_no_other(install: Install, source: str, expected: str) -> None:
    install("bad", source)
    install("good")
    report = Report()
    assert list(Registry(report).interfaces()) == ["good"]
    (warning,) = report.warnings
    assert "the plugin bad" in warning.message
    assert expected in str(warning)
    with pytest.raises(FrcoreError, match="the plugin bad"):
        Registry(report).interface("bad")


def test_one_target_imports_only_its_plugin(install: Install) -> None:
    install("madgraph")
    install("other")
    registry = Registry(Report())
    assert registry.find_command("WriteUFO") == registry.interface("madgraph")
    assert "fake_plugin_other" not in sys.modules


def test_a_missing_target_names_its_package_or_a_close_one(install: Install) -> None:
    install("whizard")
    registry = Registry(Report())
    for target, hint in [("calchep", "fr-calchep"), ("wizard", "Did you mean whizard"), ("x", "Installed: whizard")]:
        with pytest.raises(FrcoreError, match=hint):
            registry.interface(target)
    with pytest.raises(FrcoreError, match="fr-sherpa"):
        registry.find_command("ReadSHExtParams")
    assert KNOWN_COMMANDS["WriteCHExtVars"] == "calchep"


def test_commands_of_other_plugins_are_found(install: Install) -> None:
    install("WO")
    registry = Registry(Report())
    assert list(registry.command_names()) == ["WriteWO", "WriteWOParams", "ReadWOParams"]
    assert registry.find_command("ReadWOParams") == registry.interface("WO")
    assert registry.find_command("WriteNothing") is None


def test_two_plugins_cannot_share_a_target(install: Install) -> None:
    install("same", package="one")
    install("same", package="two")
    with pytest.raises(FrcoreError, match="fake_plugin_one and fake_plugin_two"):
        Registry(Report()).interface("same")
