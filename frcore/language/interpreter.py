"""An evaluator that speaks FeynRules: it holds the loaded model, and runs scripts."""

from __future__ import annotations

import re
from collections.abc import Callable, Iterable, Mapping
from functools import cached_property
from os import PathLike
from pathlib import Path
from typing import TYPE_CHECKING

from frcore.checks.charges import declared_numbers
from frcore.errors import FrcoreError, Location, Report, did_you_mean
from frcore.language import commands, lint
from frcore.language import names as s
from frcore.language.commands.call import Call
from frcore.language.conservation import Conserved, warn_of_violations
from frcore.language.credit import credit
from frcore.language.declarations import Declarations
from frcore.language.entries import flattened
from frcore.language.operators import Operators
from frcore.language.theory import Flavours, Theory
from frcore.model.vertices import Vertex
from frcore.registry import KNOWN_COMMANDS, Registry
from frcore.rules.selection import Selection
from frcore.text import read_text
from frcore.wolfram import Evaluator, Expr, Limits, Symbol, Value, parse
from frcore.wolfram.expr import operands, symbols_in
from frcore.wolfram.printer import brief
from frcore.wolfram.rules import is_rule

if TYPE_CHECKING:
    Progress = Callable[[str, int, int], None]

LIBRARY = Path(__file__).parent.parent / "library"
File = str | PathLike[str]


class Interpreter:
    def __init__(
        self, report: Report, limits: Limits | None = None, progress: Progress | None = None, jobs: int | None = None
    ) -> None:
        if jobs is not None and jobs < 1:
            raise FrcoreError(f"the number of jobs must be at least 1, not {jobs}")
        self.report, self.jobs = report, jobs
        self.evaluator = ev = Evaluator(report, limits)
        self.progress: Progress = progress or (lambda stage, done, total: None)
        self.exports: list[tuple[str, Path, int]] = []
        """The target, folder and number of vertices of each export so far."""
        self._operators = Operators(ev)
        self._pending: list[tuple[str, Value, Location | None]] = []
        self._folders: list[Path] = []
        self._loading = False
        self._scripts = {"<input>"}
        ev.packages.add("FeynRules`")
        ev.assign(Symbol("FR$DSign"), 1)
        commands.install(self, ev)
        for name in KNOWN_COMMANDS:
            ev.define(name, self._interface_command, pure=False)

    @cached_property
    def registry(self) -> Registry:
        return Registry(self.report)

    @property
    def is_loaded(self) -> bool:
        return self._operators.theory is not None

    def is_script(self, location: Location | None) -> bool:
        """Whether this is in text that the user ran: a script, a file that it names in Get, or code from Python."""
        return not self._loading and location is not None and Path(location.file).name in self._scripts

    @property
    def theory(self) -> Theory:
        if self._operators.theory is None:
            raise FrcoreError("no model is loaded", self.evaluator.location)
        return self._operators.theory

    def find(self, name: File, suffix: str) -> Path:
        """A user's file; or else one beside the model's files; or else one of the library, such as `SM`."""
        try:
            found = self.evaluator.find_file(name)
            if found.is_file() or not (LIBRARY / f"{name}{suffix}").is_file():
                return found
        except FrcoreError as error:
            bundled = LIBRARY / f"{name}{suffix}" if re.fullmatch(r"[\w-]+", str(name)) else None
            for candidate in [*(folder / name for folder in self._folders), bundled]:
                if candidate and candidate.is_file():
                    return candidate
            for path in LIBRARY.glob(f"*{suffix}"):
                if str(name).lower() in (path.name.lower(), path.stem.lower()):
                    hint = f"The bundled one is called {path.stem}."
                    raise FrcoreError.of(cause._replace(hint=hint) for cause in error.diagnostics) from None
            raise
        return LIBRARY / f"{name}{suffix}"

    def load(self, *files: File) -> None:
        if self._loading:
            raise FrcoreError(
                "a model file cannot call LoadModel", self.evaluator.location, "Use Get, or load both files."
            )
        paths = [self.find(file, ".fr") for file in files]
        self._folders = [path.parent for path in paths if path.parent != LIBRARY]
        self._operators.use(None)
        self.progress("loading the model", 0, 0)
        self._loading = True
        try:
            theory = Theory(self.evaluator, Declarations(self.evaluator, paths, self.report), self.report, self.jobs)
        finally:
            self._loading = False
        self._operators.use(theory)
        pending, self._pending = self._pending, []
        for representation in pending:
            self.add_representation(*representation)
        lint.check_declarations(theory.model, self.report)
        self.report.raise_errors()
        self.evaluator.assign(Symbol("MR$QuantumNumbers"), s.List(*map(Symbol, declared_numbers(theory.model))))
        if files and (authors := credit(theory.model)):
            self.report.note(authors)
        self.progress("evaluating the Lagrangian", 0, 0)

    def add_representation(self, group: str, pair: Value, where: Location | None) -> None:
        if self.is_loaded:
            self.theory.add_representation(group, pair, where)
            self._operators.use(self.theory)
        else:
            self._pending.append((group, pair, where))

    def restrict(self, *files: File) -> None:
        name = Symbol("M$Restrictions")
        for file in files:
            theory = self.theory
            self.evaluator.clear(name)
            self.evaluator.get(self.find(file, ".rst"))
            if self.evaluator.own_value(name) is None:
                raise FrcoreError(f"{file} does not define M$Restrictions", self.evaluator.location)
            rules = flattened(self.evaluator.evaluate(name))
            for rule in rules:
                if not is_rule(rule):
                    raise FrcoreError(
                        f"a restriction must be a rule, not {brief(rule)}", self.evaluator.assigned_at(name)
                    )
            theory.restrict(rules)
            self._operators.use(theory)

    def run_script(self, file: File) -> None:
        """Run a script. Unlike in Mathematica, a statement that calls nothing known is an error."""
        path = self.evaluator.find_file(file)
        statements = parse(read_text(path, self.evaluator.limits.file_bytes), str(file))
        calls = [
            c
            for statement in statements
            for c in operands(statement, Symbol("CompoundExpression"))
            if isinstance(c, Expr)
        ]
        included = [arg for call in calls if str(call.head) == "Get" for arg in _strings(call)]
        self._scripts |= {path.name, *(Path(name).name for name in included if not name.endswith((".fr", ".rst")))}
        places = {(call.head, call.pos.line) for call in calls if call.pos}
        names = [s.name for s in symbols_in(*statements) if re.match("(Write|Read)[A-Z]", s.name)]

        def command(_: Evaluator, expr: Expr) -> Value | None:
            if self._loading:
                return None
            if str(expr.head).startswith(("Write", "Read")) and self.registry.find_command(str(expr.head)):
                return self._interface_command(self.evaluator, expr)
            declared = self.is_loaded and expr.head in self.theory.vocabulary.declared
            if expr.pos and (expr.head, expr.pos.line) in places and not declared:
                known = [
                    *" ".join(commands.COMMANDS.values()).split(),
                    *KNOWN_COMMANDS,
                    *map(str, self.evaluator.user_symbols()),
                ]
                raise FrcoreError(
                    f"{brief(expr)} calls nothing that is defined", expr.pos, did_you_mean(str(expr.head), known)
                )
            return None

        for name in dict.fromkeys([*names, *(call.head.name for call in calls if isinstance(call.head, Symbol))]):
            if len(name) > 3 and not self.evaluator.is_builtin(name):
                self.evaluator.define(name, command, pure=False)
        self.evaluator.get(path)
        self.report.raise_errors()

    def _interface_command(self, _: Evaluator, expr: Expr) -> Value:
        from frcore.language.commands.exports import run

        call = Call(self, expr)
        call.require_script()
        interface = self.registry.find_command(str(expr.head))
        assert interface is not None
        return run(call, interface)

    def checked_lagrangian(self, value: Value, where: Location | None) -> Value:
        """A bare name among the terms is a Lagrangian that was never defined."""
        known = self.theory.vocabulary
        for term in operands(value, s.Plus):
            name = (
                term.args[1]
                if isinstance(term, Expr) and term.head is s.Times and term.args[:1] == (-1,) and len(term.args) == 2
                else term
            )
            if name is s.Null:
                hint = "A definition that ends in `;` inside Block or Module gives Null."
                raise FrcoreError("a part of the Lagrangian evaluates to Null", self._null_block() or where, hint)
            if isinstance(name, Symbol) and name not in known.fields and name not in known.scalars:
                defined = [str(symbol) for symbol in self.evaluator.user_symbols()]
                likely = sorted(text for text in defined if re.match("L|[lL]ag", text))
                hint = did_you_mean(name.name, defined) or (
                    f"The model defines {', '.join(likely[:12])}." if likely else ""
                )
                raise FrcoreError(f"the Lagrangian {name} is not defined", self.evaluator.mention(name) or where, hint)
        return value

    def _null_block(self) -> Location | None:
        """The place of the definition that ends in `;` inside Block or Module, if there is just one."""
        found = []
        for symbol in self.evaluator.user_symbols():
            value = self.evaluator.own_value(symbol)
            if isinstance(value, Expr) and str(value.head) in ("Block", "Module") and value.args:
                value = next(reversed(operands(value.args[-1], Symbol("CompoundExpression"))), None)
            if value is s.Null:
                found.append(self.evaluator.assigned_at(symbol))
        return found[0] if len(found) == 1 else None

    def derive(
        self, lagrangian: Value, flavours: Flavours, selection: Selection, conserved: Conserved = True
    ) -> tuple[Vertex, ...]:
        self.progress("expanding the Lagrangian", 0, 0)
        vertices = self.theory.vertices(
            lagrangian, flavours, selection, lambda done, total: self.progress("deriving vertices", done, total)
        )
        warn_of_violations(self.theory, vertices, lagrangian, conserved)
        return vertices

    def default_folder(self, target: str) -> str:
        return (
            re.sub(r"[^\w.+-]+", "_", self.theory.model.name).lstrip(".")
            + self.registry.interface(target).folder_suffix
        )

    def write(
        self, target: str, vertices: Iterable[Vertex], folder: Path, options: Mapping[str, object] | None
    ) -> tuple[Path, ...]:
        vertices = tuple(vertices)
        self.progress("writing files", 0, 0)
        lint.check_values(self.theory.model, self.report)
        lint.check_coverage(self.theory.model, vertices, self.report)
        files = self.registry.export(target, self.theory.model, vertices, folder, options)
        self.exports.append((target, folder, len(vertices)))
        return files


def _strings(value: Value) -> list[str]:
    if isinstance(value, Expr):
        return [text for arg in value.args for text in _strings(arg)]
    return [value] if isinstance(value, str) else []
