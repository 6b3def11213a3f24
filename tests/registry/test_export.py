import errno
import os
from collections.abc import Callable
from pathlib import Path
from types import SimpleNamespace

import pytest

from frcore import Diagnostic, ExternalParameter, FrcoreError, Interface, Model, Option, Registry, Report, hookimpl

MODEL = Model(
    name="toy",
    external=tuple(ExternalParameter(name=n, symbol=n, value=1.0, block="B", code=(k,)) for k, n in enumerate("ab")),
)
INTERFACE = Interface(
    name="toy",
    summary="",
    export_command="WriteToy",
    write_ext_params_command="WriteToyParams",
    read_ext_params_command="ReadToyParams",
    folder_suffix="",
    options=(
        Option(name="flag", script_name="Flag", default=False, help=""),
        Option(name="count", script_name="Count", default=1, help=""),
        Option(name="title", script_name="Title", default="", help=""),
    ),
)


def toy(report: Report | None = None, **hooks: Callable[..., object]) -> Registry:
    hooks["describe_interface"] = lambda: INTERFACE
    registry = Registry(report or Report())
    registry.register(SimpleNamespace(__name__="toy", **{name: hookimpl(hook) for name, hook in hooks.items()}))
    return registry


def snapshot(folder: Path) -> dict[str, str | None]:
    return {str(p.relative_to(folder)): p.read_text() if p.is_file() else None for p in folder.rglob("*")}


def write_new(output) -> None:
    for name in ("a", "b", "sub/c"):
        output.write(name, "new")
    output.discard("*.cache")


@pytest.fixture
def previous(tmp_path: Path) -> dict[str, str | None]:
    for name in ("a", "b", "mine", "x.cache"):
        (tmp_path / name).write_text("old")
    return snapshot(tmp_path)


def test_hooks_run_in_order_and_share_scratch_within_one_export(tmp_path: Path) -> None:
    def step(name: str) -> Callable[..., object]:
        return lambda output: output.scratch.setdefault("log", []).append(name)

    registry = toy(
        write_vertices=lambda output: output.write("log", " ".join(output.scratch["log"])),
        write_int_params=step("internal"),
        write_ext_params=step("external"),
        write_particles=step("particles"),
    )
    for _ in range(2):
        assert registry.export("toy", MODEL, (), tmp_path / "x/y") == (tmp_path / "x/y/log",)
        assert (tmp_path / "x/y/log").read_text() == "particles external internal"


def test_other_files_are_left_alone(tmp_path: Path, previous) -> None:
    toy(write_particles=write_new).export("toy", MODEL, (), tmp_path)
    assert snapshot(tmp_path) == {"a": "new", "b": "new", "sub": None, "sub/c": "new", "mine": "old"}


def test_all_errors_of_the_check_come_before_any_writing(tmp_path: Path) -> None:
    problems = [Diagnostic("one"), Diagnostic("mild", severity="warning"), Diagnostic("two")]
    report = Report()
    with pytest.raises(FrcoreError) as caught:
        toy(report, check_model=lambda: problems, write_particles=write_new).export("toy", MODEL, (), tmp_path / "out")
    assert [d.message for d in caught.value.diagnostics] == ["one", "two"]
    assert report.warnings == [problems[1]]
    assert snapshot(tmp_path) == {}


def test_a_crash_names_plugin_and_hook_and_writes_nothing(tmp_path: Path, previous) -> None:
    with pytest.raises(FrcoreError, match="the plugin toy failed in write_vertices: ZeroDivisionError"):
        toy(write_particles=write_new, write_vertices=lambda: 1 / 0).export("toy", MODEL, (), tmp_path)
    with pytest.raises(FrcoreError, match="the plugin toy failed in check_model: ZeroDivisionError"):
        toy(check_model=lambda: (1 / n for n in [0])).export("toy", MODEL, (), tmp_path)
    assert snapshot(tmp_path) == previous


def test_under_strict_a_late_warning_stops_the_export(tmp_path: Path, previous) -> None:
    registry = toy(Report(strict=True), write_particles=write_new, write_vertices=lambda output: output.warn("odd"))
    with pytest.raises(FrcoreError, match="odd"):
        registry.export("toy", MODEL, (), tmp_path)
    assert snapshot(tmp_path) == previous


@pytest.mark.parametrize("failing", range(6))
@pytest.mark.parametrize(
    ("error", "after"),
    [(OSError(errno.ENOSPC, "disk full"), False), (KeyboardInterrupt(), False), (KeyboardInterrupt(), True)],
)
def test_failure_at_any_move_restores_the_previous_output(
    tmp_path, previous, monkeypatch, failing, error, after
) -> None:
    real, calls = os.replace, iter(range(100))

    def replace(source: Path, destination: Path) -> None:
        fails = next(calls) == failing
        if after or not fails:
            real(source, destination)
        if fails:
            raise error

    monkeypatch.setattr(os, "replace", replace)
    with pytest.raises(FrcoreError if isinstance(error, OSError) else KeyboardInterrupt):
        toy(write_particles=write_new).export("toy", MODEL, (), tmp_path)
    assert snapshot(tmp_path) == previous


def test_a_full_disk_leaves_no_new_folder_and_no_promise(tmp_path: Path, monkeypatch: pytest.MonkeyPatch) -> None:
    def full(*_: object) -> None:
        raise OSError(errno.ENOSPC, "disk full")

    monkeypatch.setattr(Path, "write_bytes", full)
    shown: list[Diagnostic] = []
    registry = toy(
        Report(shown.append), write_particles=write_new, write_vertices=lambda output: output.note("Run it.")
    )
    with pytest.raises(FrcoreError, match="disk full"):
        registry.export("toy", MODEL, (), tmp_path / "x/y")
    assert (snapshot(tmp_path), shown) == ({}, [])


@pytest.mark.parametrize("name", ["../x", "sub/../../x", "ABSOLUTE", "..\\x", "C:x", "", "link/x"])
def test_names_cannot_leave_the_folder(tmp_path: Path, name: str) -> None:
    (tmp_path / "out").mkdir()
    (tmp_path / "out/link").symlink_to(tmp_path)
    name = name.replace("ABSOLUTE", str(tmp_path / "x"))
    with pytest.raises(FrcoreError, match=r"inside the output folder|leads out"):
        toy(write_particles=lambda output: output.write(name, "")).export("toy", MODEL, (), tmp_path / "out")
    assert not (tmp_path / "x").exists()


def test_a_folder_or_file_in_the_way_is_kept(tmp_path: Path) -> None:
    (tmp_path / "b").mkdir()
    (tmp_path / "b/thesis").write_text("old")
    with pytest.raises(FrcoreError, match="a folder has that name"):
        toy(write_particles=write_new).export("toy", MODEL, (), tmp_path)
    with pytest.raises(FrcoreError, match="is a file"):
        toy(write_particles=write_new).export("toy", MODEL, (), tmp_path / "b/thesis")
    assert snapshot(tmp_path) == {"b": None, "b/thesis": "old"}


def test_templates_come_from_the_plugins_package(tmp_path: Path, monkeypatch: pytest.MonkeyPatch) -> None:
    (tmp_path / "toy_templates/templates").mkdir(parents=True)
    (tmp_path / "toy_templates/__init__.py").touch()
    (tmp_path / "toy_templates/templates/t").write_text("{% if name %}\nx = {{ name|python }}\n{% endif %}\n")
    monkeypatch.syspath_prepend(tmp_path)
    registry = toy(write_particles=lambda output: output.render("f", "t", package="toy_templates", name="γ'\n"))
    registry.export("toy", MODEL, (), tmp_path)
    assert (tmp_path / "f").read_text() == 'x = "\\u03b3\'\\n"\n'


def test_options_get_defaults_and_types(tmp_path: Path) -> None:
    seen = []
    registry = toy(write_particles=lambda options: seen.append(dict(options)))
    registry.export("toy", MODEL, (), tmp_path)
    registry.export("toy", MODEL, (), tmp_path, {"Flag": "true", "count": "-3", "Title": False})
    assert seen == [{"flag": False, "count": 1, "title": ""}, {"flag": True, "count": -3, "title": "False"}]


@pytest.mark.parametrize(
    ("options", "message"),
    [({"Titel": ""}, "Did you mean title"), ({"flag": 2}, "True or False"), ({"count": True}, "an integer")],
)
def test_bad_options_are_refused(tmp_path: Path, options, message: str) -> None:
    with pytest.raises(FrcoreError, match=f"(?i){message}"):
        toy().export("toy", MODEL, (), tmp_path, options)


def test_external_parameters_can_be_written_alone(tmp_path: Path) -> None:
    registry = toy(write_particles=write_new, write_ext_params=lambda model, output: output.write("card", model.name))
    registry.write_ext_params("toy", MODEL, tmp_path)
    assert snapshot(tmp_path) == {"card": "toy"}


def test_reading_says_which_parameters_kept_their_values(tmp_path: Path) -> None:
    report = Report()
    model = toy(report, read_ext_params=lambda: {"a": 2.5}).read_ext_params("toy", MODEL, tmp_path)
    assert (model.values["a"], model.values["b"]) == (2.5, 1.0)
    assert report.warnings[0].message.endswith("gives no number for b")
    with pytest.raises(FrcoreError, match="no value for any parameter"):
        toy(read_ext_params=lambda: None).read_ext_params("toy", MODEL, tmp_path)
    with pytest.raises(FrcoreError, match="does not offer read_ext_params"):
        toy().read_ext_params("toy", MODEL, tmp_path)
