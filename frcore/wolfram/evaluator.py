"""The evaluator as its users see it: files, definitions and hooks."""

from __future__ import annotations

import os
from collections.abc import Callable, Iterable
from pathlib import Path
from typing import TypeAlias

from frcore.errors import FrcoreError, Location, Report, did_you_mean
from frcore.text import read_text
from frcore.wolfram import symbols as S
from frcore.wolfram.attributes import MATCHING, attribute_bits
from frcore.wolfram.builtins.registry import Builtin, is_system_name
from frcore.wolfram.engine import Engine, returned
from frcore.wolfram.expr import Complex, Expr, Symbol, Value, has_head, identity, list_of, operands
from frcore.wolfram.limits import Limits
from frcore.wolfram.matchers import Matcher
from frcore.wolfram.parser import Program, parse_program
from frcore.wolfram.patterns import compile_pattern
from frcore.wolfram.rules import RuleSet
from frcore.wolfram.signals import Quit

Function: TypeAlias = Callable[["Evaluator", Expr], Value | None]

_PATH, _INPUT_FILE = Symbol("$Path"), Symbol("$InputFileName")
_INITIAL: dict[str, Value] = {
    "I": Complex(0, 1),
    "$Path": list_of(()),
    "$InputFileName": "",
    "$Assumptions": S.true,
    "$VersionNumber": 13.0,
    "$Version": "frcore",
    "$Notebooks": S.false,
    "$FrontEnd": Symbol("Null"),
    "$HomeDirectory": "~",
    "$UserBaseDirectory": "~/.Mathematica",
    "$KernelCount": 0,
    "$ProcessorCount": 1,
    "$PathnameSeparator": "/",
    "$MachineEpsilon": 2.0**-52,
}
_CACHED_PATTERNS = 512


class Evaluator(Engine):
    """Runs programs. Each evaluator has definitions of its own."""

    def __init__(self, report: Report, limits: Limits | None = None) -> None:
        super().__init__(report, limits or Limits())
        self.directory = Path.cwd()
        self.directory_stack: list[Path] = []
        self.output: Callable[[str], None] = print
        self.is_real: Callable[[Value], bool] = lambda _: False
        self.inspect: Callable[[Program], None] | None = None
        """Sees each program before it runs."""
        self.packages: set[str] = set()
        self.sown: list[list[tuple[Value, Value]]] = []
        self._files: list[Path] = []
        self._mentions: dict[Symbol, list[Location]] = {}
        self._defined: set[str] = set()
        self._rule_sets: dict[tuple[Value, int], RuleSet] = {}
        self._matchers: dict[tuple[object, bool, int], Matcher] = {}
        for name, value in _INITIAL.items():
            self.edit(Symbol(name)).own = value

    def run(self, text: str, file: str = "<input>") -> Value:
        """Evaluate a text statement by statement, and give the last value."""
        program = parse_program(text, file, self.limits)
        for symbol, places in program.mentions.items():
            self._mentions.setdefault(symbol, []).extend(places)
        for warning in program.warnings:
            self.report.add(warning)
        if self.inspect:
            self.inspect(program)
        outer = self.location
        result: Value = S.Null
        try:
            for n, (statement, self.location) in enumerate(program.statements, 1):
                if self.depth:
                    result = returned(self.evaluate(statement))
                elif (value := self.guard(self._statement, statement)) is not None:
                    result = value
                else:
                    if n < len(program.statements):
                        self.warn("Quit ends the program here, so the statements below are not run")
                    return S.Null
        finally:
            self.location = outer
        return result

    def _statement(self, statement: Value) -> Value | None:
        try:
            return returned(self.evaluate(statement))
        except Quit:
            return None

    def get(self, path: str | os.PathLike[str]) -> Value:
        """Run a file, looking for it as Get does."""
        found = self.find_file(path)
        if len(self._files) >= self.limits.includes:
            what = f"{found.name} loads itself" if found in self._files else "files load each other too deeply"
            raise self.limits.refuse("includes", what, self.location)
        text = read_text(found, self.limits.file_bytes)
        outer = self.table[_INPUT_FILE].own
        self._files.append(found)
        self.edit(_INPUT_FILE).own = str(found)
        try:
            return self.run(text, _shown(found))
        finally:
            self._files.pop()
            self.edit(_INPUT_FILE).own = outer

    def find_file(self, name: str | os.PathLike[str]) -> Path:
        """Look beside the file being read, then in `directory`, then along $Path."""
        name = os.fspath(name)
        if name.startswith("!"):
            raise FrcoreError(f"{name} would run a command, which frcore does not allow", self.location)
        extra = [entry for entry in operands(self.evaluate(_PATH), S.List) if isinstance(entry, str)]
        folders = [*[file.parent for file in self._files[-1:]], self.directory, *[self.directory / e for e in extra]]
        stem = os.path.expanduser(name) if "\0" not in name else ""
        spellings = [stem, stem.replace("\\", "/")]
        if name.endswith("`"):
            spellings = [name[:-1].replace("`", "/") + ending for ending in (".m", ".wl")]
        for folder in folders:
            for spelling in spellings:
                if spelling and os.path.exists(folder / spelling):
                    return Path(os.path.abspath(folder / spelling))
        hint = did_you_mean(os.path.basename(name), [entry for folder in folders[:2] for entry in _entries(folder)])
        searched = ", ".join(dict.fromkeys(map(str, folders)))
        hint = hint or ("" if os.path.isabs(name) else f"Looked in {searched}.")
        raise FrcoreError(f"cannot find the file {name}", self.location, hint)

    def mention(self, symbol: Symbol) -> Location | None:
        """The first occurrence of a symbol in the texts that were run."""
        return next(iter(self._mentions.get(symbol, ())), None)

    def mentions(self, symbol: Symbol) -> list[Location]:
        return list(self._mentions.get(symbol, ()))

    def assigned_at(self, symbol: Symbol) -> Location | None:
        """Where the symbol was last given a definition."""
        return self.table[symbol].place

    def own_value(self, symbol: Symbol) -> Value | None:
        return self.lookup(symbol).own

    def assign(self, symbol: Symbol, value: Value) -> None:
        definition = self.edit(symbol)
        definition.own, definition.place = value, self.location

    def clear(self, symbol: Symbol) -> None:
        """Remove the values that the program gave a symbol. What `define` gave it stays."""
        if self.lookup(symbol).has_values():
            definition = self.edit(symbol)
            definition.own = definition.down = definition.sub = definition.up = definition.place = None

    def has_definitions(self, symbol: Symbol) -> bool:
        return self.lookup(symbol).has_values()

    def user_symbols(self) -> Iterable[Symbol]:
        return [s for s, definition in self.table.items() if definition.has_values() and s.name not in _INITIAL]

    def is_builtin(self, name: str) -> bool:
        """Whether the name belongs to the language, or was given to `define`."""
        return name in self._defined or name in _INITIAL or is_system_name(name)

    def define(self, name: str, function: Function, attributes: Iterable[str | Symbol] = (), pure: bool = True) -> None:
        """Make `function(ev, expr)` the meaning of `name[...]`. It gives None to leave the call as it is."""
        self._defined.add(name)
        symbol = Symbol(name)
        self.edit(symbol).builtins = (Builtin(function if pure else _forgetful(function), whole=True, pure=pure),)
        self.set_attributes(symbol, attribute_bits(attributes))

    def extend(self, name: str, function: Function) -> None:
        """Try `function` on the calls that the existing built-in leaves alone."""
        self.edit(Symbol(name)).builtins += (Builtin(function, whole=True),)

    def define_subvalue(self, name: str, function: Function) -> None:
        """Make `function` the meaning of `name[...][...]`."""
        self.edit(Symbol(name)).sub_builtins += (Builtin(function, whole=True),)

    def set_attributes(self, symbol: Symbol, bits: int) -> None:
        if changed := self.table[symbol].attributes ^ bits:
            self.edit(symbol).attributes = bits
            self.pattern_epoch += bool(changed & MATCHING)

    def unique(self, prefix: str) -> Symbol:
        """A new symbol, `prefix$n`."""
        while True:
            self.serial += 1
            symbol = Symbol(f"{prefix.rstrip('$')}${self.serial}")
            if symbol not in self._mentions:
                return symbol

    def rules(self, values: Value | Iterable[Value]) -> RuleSet:
        """Compile a rule, a list of rules, or a Python iterable of either."""
        if type(values) is not Expr and isinstance(values, Iterable) and not isinstance(values, str):
            values = list_of(values)
        key = (values, self.pattern_epoch)
        found = self._rule_sets.pop(key, None)
        if found is None:
            found = self.guard(lambda given: RuleSet(self, _flattened(given)), values)
            if len(self._rule_sets) > _CACHED_PATTERNS:
                del self._rule_sets[next(iter(self._rule_sets))]
        self._rule_sets[key] = found
        return found

    def matcher(self, pattern: Value, partial: bool = False) -> Matcher:
        key = (identity(pattern), partial, self.pattern_epoch)
        found = self._matchers.get(key)
        if found is None:
            if len(self._matchers) > 20 * _CACHED_PATTERNS:
                self._matchers.clear()
            found = self._matchers[key] = compile_pattern(self, pattern, partial)
        return found

    def call(self, function: Value, *args: Value) -> Value:
        """Evaluate `function[args]`."""
        return self.evaluate(Expr(function, args))


def _forgetful(function: Function) -> Function:
    """A function with side effects may change what other functions give."""

    def call(ev: Evaluator, expr: Expr) -> Value | None:
        try:
            return function(ev, expr)
        finally:
            ev.clock += 1
            ev.memo_floor = ev.clock

    return call


def _flattened(rules: Value) -> list[Value]:
    if has_head(rules, S.List) or has_head(rules, S.Association):
        return [rule for item in rules.args for rule in _flattened(item)]
    return [rules]


def _entries(folder: Path) -> list[str]:
    try:
        return os.listdir(folder)
    except (OSError, ValueError):
        return []


def _shown(path: Path) -> str:
    """A path as short as it can be while a terminal can still open it."""
    here = Path.cwd()
    return str(path.relative_to(here) if path.is_relative_to(here) else path)
