"""The entries `label == {option -> value, ...}` of a model's declaration lists."""

from __future__ import annotations

from collections.abc import Collection

from frcore.errors import FrcoreError, Location, Report, did_you_mean
from frcore.language import names as s
from frcore.wolfram import Expr, Symbol, Value, input_form
from frcore.wolfram.expr import has_head, operands, symbols_in
from frcore.wolfram.printer import brief
from frcore.wolfram.rules import is_rule

LABELS = frozenset(
    {"Description", "FullName", "TeX", "TeXParticleName", "TeXAntiParticleName", "TeXClassName"}
    | {"PropagatorLabel", "PropagatorType", "PropagatorArrow"}
)
"""The options that change only how things are shown."""


def items(value: Value | None) -> list[Value]:
    """The elements of a list, without the Null that a stray comma leaves. Anything else is one element."""
    return [] if value is None else [item for item in operands(value, s.List) if item is not s.Null]


def flattened(value: Value | None) -> list[Value]:
    return [leaf for item in items(value) for leaf in (flattened(item) if has_head(item, s.List) else [item])]


def text_of(value: Value) -> str:
    return value if isinstance(value, str) else input_form(value)


class Entry:
    """One declaration. Of an option that is given twice, the first counts, as in FeynRules."""

    def __init__(self, label: Value, location: Location | None) -> None:
        self.label, self.location = label, location
        self.options: dict[str, Value] = {}
        self._locations: dict[str, Location | None] = {}

    def add(self, name: str, value: Value, location: Location | None) -> None:
        self.options.setdefault(name, value)
        self._locations.setdefault(name, location)

    def repeats(self, other: Entry) -> bool:
        """Whether the two declare the same thing, apart from how it is shown."""
        names = (self.options.keys() | other.options.keys()) - LABELS
        return self.label == other.label and all(self.options.get(name) == other.options.get(name) for name in names)

    def where(self, option: str) -> Location | None:
        return self._locations.get(option) or self.location

    def error(self, option: str, problem: str, hint: str = "") -> FrcoreError:
        return FrcoreError(
            f"{option} of {brief(self.options.get('ClassName', self.label))} {problem}", self.where(option), hint
        )

    def flag(self, option: str, default: bool | None = False) -> bool:
        value = self.options.get(option)
        if value is None and default is not None:
            return default
        if value not in (s.TRUE, s.FALSE):
            raise self.error(option, "is missing" if value is None else f"must be True or False, not {brief(value)}")
        return value is s.TRUE

    def symbol(self, option: str) -> Symbol | None:
        value = self.options.get(option)
        if value is not None and not isinstance(value, Symbol):
            hint = "A symbol that has been given a value, or a built-in such as I, cannot be a name."
            raise self.error(option, f"must be a symbol, not {brief(value)}", hint)
        return value

    def required(self, option: str) -> Symbol:
        value = self.symbol(option)
        if value is None:
            raise self.error(option, "is missing")
        return value

    def text(self, option: str, default: str = "") -> str:
        return text_of(self.options[option]) if option in self.options else default


def read_entries(value: Value, known: Collection[str], where: Location | None, report: Report) -> list[Entry]:
    entries = []
    for item in flattened(value):
        location = (item.pos if isinstance(item, Expr) else None) or where
        if has_head(item, s.Equal) and len(item.args) > 2:
            report.error(f"a comma is missing after the declaration of {brief(item.args[0])}", location)
        elif not has_head(item, s.Equal) or not has_head(item.args[1], s.List):
            hint = "A name that has a value, or is built in like I, cannot be declared." if item is s.FALSE else ""
            report.error(f"expected a declaration `name == {{options}}`, not {brief(item)}", location, hint)
        else:
            entries.append(Entry(item.args[0], location))
            for option in items(item.args[1]):
                _read_option(entries[-1], option, known, report)
    return entries


def _read_option(entry: Entry, option: Value, known: Collection[str], report: Report) -> None:
    location = (option.pos if isinstance(option, Expr) else None) or entry.location
    if not isinstance(option, Expr) or not is_rule(option) or not isinstance(option.args[0], Symbol):
        report.warn(f"{brief(option)} is no `option -> value` of {brief(entry.label)}, and is ignored", location)
        return
    name, value = option.args[0].name, option.args[1]
    # `a -> x b -> y` reads as a -> ((x b) -> y).
    if isinstance(value, Expr) and is_rule(value):
        following = [symbol.name for symbol in symbols_in(value.args[0]) if symbol.name in known]
        if following and {name, *following} <= LABELS | {"ParameterName"} and not is_rule(value.args[1]):
            report.warn(f"a comma is missing between the options {name} and {following[0]}; both are ignored", location)
            return
        if following and name != "Definitions":
            report.error(f"a comma is missing between the options {name} and {following[0]}", location)
            return
        if following or value.args[0] == 0:
            report.error(f"a comma is missing after the option {name}", location)
            return
    if name in known:
        entry.add(name, value, location)
    else:
        report.warn(f"{name} is no option of {brief(entry.label)}, and is ignored", location, did_you_mean(name, known))
