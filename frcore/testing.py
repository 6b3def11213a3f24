"""Checks that any installed interface can run on itself. They test the contract, not the calculator's physics.

Each takes the target's name and an empty folder, and raises AssertionError. With pytest:

    @pytest.mark.parametrize("check", frcore.testing.CHECKS)
    def test_contract(check, tmp_path):
        check("template", tmp_path)
"""

from __future__ import annotations

import ast
import math
import os
import re
import subprocess
import sys
from collections.abc import Callable
from pathlib import Path

from frcore.errors import FrcoreError, Report
from frcore.language.session import Session
from frcore.registry import Registry

__all__ = ["CHECKS"]

_NEW_VALUES = {"MH": 131.25, "WH": 0.0078125, "ymt": 166.5, "cabi": 0.25, "aEWM1": 130.5}
_COUPLING = "M$Parameters = {kit == {ParameterType -> External, Value -> 0.5, InteractionOrder -> {QED, 1}}};"
_NEW_CLASS = "M$ClassesDescription = {{{} == {{ClassName -> new, Mass -> {{Mnew, 500}}, Width -> {{Wnew, 1}}, {}}}}};"
# Many calculators lack these. Each is a declaration and a term.
_UNUSUAL = {
    "five legs": ("", "H^5"),
    "an epsilon tensor": ("", "H Eps[m1, m2, m3, m4] FS[A, m1, m2] FS[A, m3, m4]"),
    "four fermions": ("", "ebar.Ga[m1].e tbar.Ga[m1].t"),
    "a symmetric colour tensor": ("", "dSUN[a1, a2, a3] G[m1, a1] G[m1, a2] del[G[m2, a3], m2]"),
    "a Majorana fermion": (_NEW_CLASS.format("F[90]", "SelfConjugate -> True"), "newbar.Ga[m1].Ga[5].new Z[m1]"),
    "spin 2": (_NEW_CLASS.format("T[90]", "SelfConjugate -> True"), "new[m1, m2] Z[m1] Z[m2]"),
}


def describes_itself(target: str, folder: Path) -> None:
    """Its commands and options can be typed, have help, and are its own."""
    registry = Registry()
    its = registry.interface(target)
    _require(its.summary.strip(), "the interface has no summary")
    commands = [its.export_command, its.write_ext_params_command, its.read_ext_params_command]
    for command in commands:
        _require(re.fullmatch(r"(Write|Read)[A-Z][A-Za-z0-9]*", command), f"{command} is no Write... or Read...")
        _require(list(registry.command_names()).count(command) == 1, f"the command {command} is provided twice")
    for option in its.options:
        _require(option.name.isidentifier() and option.script_name.isalnum(), f"{option.name} cannot be typed")
        _require(option.help.strip(), f"the option {option.name} has no help")
    _require(len({option.name for option in its.options}) == len(its.options), "two options have one name")


def exports_the_standard_model(target: str, folder: Path) -> None:
    """Both gauges export without a warning, and a file that is not the interface's stays."""
    (folder / "model").mkdir()
    (folder / "model" / "notes.mine").write_text("mine")
    for gauge in ("True", "False"):
        report = Report()
        session = _standard_model(report)
        session.run(f"FeynmanGauge = {gauge}")
        _require(session.export(target, "LSM", folder / "model"), "the export writes no file")
        _require(not report.warnings, "\n".join(map(str, report.warnings)))
    _require(_files(folder / "model").get("notes.mine") == b"mine", "the export changes a file of the user's")


def writes_every_sign(target: str, folder: Path) -> None:
    """The output depends on the sign of a coupling."""
    session = _standard_model()
    plus, minus = (_exported(session, target, f"LGauge {s} ee vev H Z[m1] Z[m1]", folder / s) for s in "+-")
    _require(plus != minus, "the output is the same for both signs of a vertex")


def is_deterministic(target: str, folder: Path) -> None:
    """The bytes depend on no earlier export, parent folder or hash seed, and SymPy is never imported."""
    session = _standard_model()
    _exported(session, target, "LGauge", folder / "earlier")
    expected = _exported(session, target, "LSM", folder / "here")
    code = (
        "import sys, frcore; session = frcore.Session(); session.load('SM');"
        "session.export(sys.argv[1], 'LSM', sys.argv[2]); print('sympy' in sys.modules)"
    )
    for seed in ("1", "2"):
        command = [sys.executable, "-c", code, target, str(folder / seed / "model")]
        done = subprocess.run(command, env={**os.environ, "PYTHONHASHSEED": seed}, capture_output=True, text=True)
        _require(done.returncode == 0, f"the export fails in a new process: {done.stderr}")
        _require(done.stdout.strip().endswith("False"), "the export imports SymPy, which takes longer than the rest")
        _require_same(_files(folder / seed / "model"), expected, "in a new process")


def reads_back_its_parameters(target: str, folder: Path) -> None:
    """`read_ext_params` finds the values of an export, and those of `write_ext_params` alone."""
    session = _standard_model()
    registry, model = session.registry, session.model
    session.export(target, "LSM", folder / "model")
    changed = model.with_values(_NEW_VALUES)
    for written, start in ((model, changed), (changed, model)):
        if written is changed:
            registry.write_ext_params(target, changed, folder / "model")
        found = registry.read_ext_params(target, start, folder / "model")
        for p in written.external:
            value = found.values[p.name].real
            _require(math.isclose(value, p.value, rel_tol=1e-12), f"{p.name} = {p.value} is read back as {value}")


def refuses_a_bad_parameter_file(target: str, folder: Path) -> None:
    """A missing, foreign or binary file is an error of the input, not a crash."""
    (folder / "prose").write_text("Dear colleague,\nhere = the values | that you asked for.\n")
    (folder / "binary").write_bytes(bytes(range(256)))
    session = _standard_model()
    for path in (folder / "missing", folder, folder / "prose", folder / "binary"):
        try:
            session.registry.read_ext_params(target, session.model, path)
        except FrcoreError as error:
            _require_no_crash(error, f"reading {path.name}")
        else:
            raise AssertionError(f"{path} is taken for a parameter file")


def runs_from_a_script(target: str, folder: Path) -> None:
    """The script command writes what the Python call writes."""
    session = _standard_model()
    command = session.registry.interface(target).export_command
    output = (folder / "script" / "model").as_posix()
    (folder / "export.m").write_text(f'LoadModel["SM"]\n{command}[LSM, Output -> "{output}"]\n', encoding="utf-8")
    Session(Report()).run_script(folder / "export.m")
    _require_same(_files(Path(output)), _exported(session, target, "LSM", folder / "python"), "from a script")


def keeps_text_as_text(target: str, folder: Path) -> None:
    """Quotes and line breaks in a model's name, authors and descriptions stay inside their string or comment."""
    text = r'''"it's \"quoted\" \"\"\" *) \\\nSTRAY\n"'''
    declarations = (
        f"M$ModelName = {text}; M$Information = {{Authors -> {{{text}}}, Version -> {text}}};"
        + _COUPLING.replace("Value", f"Description -> {text}, Value")
        + _NEW_CLASS.format("S[90]", f"SelfConjugate -> True, FullName -> {text}")
    )
    session = _extended(declarations, folder)
    for name, content in _exported(session, target, "LGauge + kit new H^3", folder).items():
        _require(not re.search(rb"(?m)^STRAY", content), f"in {name}, the model's text starts a line of its own")
        if name.endswith(".py"):
            try:
                names = {node.id for node in ast.walk(ast.parse(content)) if isinstance(node, ast.Name)}
            except SyntaxError as error:
                raise AssertionError(f"the model's text breaks {name}: {error}") from None
            _require("STRAY" not in names, f"the model's text becomes code in {name}")


def drops_nothing_in_silence(target: str, folder: Path) -> None:
    """An unusual vertex is written, or is refused or warned of; a refusal writes nothing."""
    for k, (what, (declarations, term)) in enumerate(_UNUSUAL.items()):
        session = _extended(_COUPLING + declarations, folder)
        # A registry of its own, so that only the interface's warnings count.
        report = Report()
        registry, place = Registry(report), folder / str(k)
        expand = not registry.interface(target).keeps_classes
        rules = [session.feynman_rules(f"LGauge + {n} kit {term}", flavor_expand=expand) for n in (0, 1)]
        try:
            registry.export(target, session.model, rules[0], place / "without" / "model")
            report.warnings.clear()
            registry.export(target, session.model, rules[1], place / "with" / "model")
        except FrcoreError as error:
            _require_no_crash(error, f"a model with {what}")
            _require(not (place / "with").exists(), f"a model with {what} is refused, but files are written")
        else:
            written = _files(place / "with") != _files(place / "without")
            _require(written or report.warnings, f"a vertex with {what} is left out without a warning")


CHECKS: tuple[Callable[[str, Path], None], ...] = (
    describes_itself,
    exports_the_standard_model,
    writes_every_sign,
    is_deterministic,
    reads_back_its_parameters,
    refuses_a_bad_parameter_file,
    runs_from_a_script,
    keeps_text_as_text,
    drops_nothing_in_silence,
)


def _standard_model(report: Report | None = None) -> Session:
    session = Session(report or Report())
    session.load("SM")
    return session


def _extended(declarations: str, folder: Path) -> Session:
    (folder / "extension.fr").write_text(declarations)
    session = Session(Report())
    session.load("SM", folder / "extension.fr")
    return session


def _exported(session: Session, target: str, lagrangian: str, parent: Path) -> dict[str, bytes]:
    # Always the same last name, since some calculators name the model after its folder.
    session.export(target, lagrangian, parent / "model")
    return _files(parent / "model")


def _files(folder: Path) -> dict[str, bytes]:
    return {path.relative_to(folder).as_posix(): path.read_bytes() for path in folder.rglob("*") if path.is_file()}


def _require(condition: object, problem: str) -> None:
    if not condition:
        raise AssertionError(problem)


def _require_same(found: dict[str, bytes], expected: dict[str, bytes], when: str) -> None:
    differing = sorted(name for name in found.keys() | expected.keys() if found.get(name) != expected.get(name))
    _require(not differing, f"{when}, these files differ: {', '.join(differing)}")


def _require_no_crash(error: FrcoreError, when: str) -> None:
    _require(not re.match(r"the plugin \S+ failed in", error.diagnostics[0].message), f"{when}: {error}")
