"""The arguments and options of one command."""

from __future__ import annotations

from collections.abc import Collection
from functools import cached_property
from pathlib import Path
from typing import TYPE_CHECKING

from frcore.errors import FrcoreError, Location, did_you_mean
from frcore.language import names as s
from frcore.language.entries import flattened, items, text_of
from frcore.rules.selection import Selection
from frcore.wolfram import Expr, Symbol, Value, plus
from frcore.wolfram.expr import has_head
from frcore.wolfram.printer import brief
from frcore.wolfram.rules import is_rule

if TYPE_CHECKING:
    from frcore.language.interpreter import Interpreter
    from frcore.language.theory import Flavours, Theory

SELECTION_OPTIONS = ("MinParticles", "MaxParticles", "SelectParticles", "Contains", "Free", "Exclude4Scalars")
RULES_OPTIONS = (
    *SELECTION_OPTIONS,
    *("MinCanonicalDimension", "MaxCanonicalDimension", "FlavorExpand", "ConservedQuantumNumbers", "ScreenOutput"),
    # These change only how FeynRules arrives at the same vertices.
    *("Name", "IndexExpand", "ApplyMomCons", "SymmetryFactor", "StandAlone", "FermionFlow"),
)
# Options of FeynRules that frcore lacks. At these values, they ask for nothing.
_INERT = {"NoDefinitions": s.FALSE} | dict.fromkeys(("R2Vertices", "UVCounterterms", "CTParameters"), s.List())


class Call:
    def __init__(self, interpreter: Interpreter, expr: Expr) -> None:
        self.interpreter, self.expr = interpreter, expr

    @property
    def theory(self) -> Theory:
        if not self.interpreter.is_loaded:
            raise self.error("needs a model: call LoadModel first")
        return self.interpreter.theory

    @property
    def location(self) -> Location | None:
        return self.expr.pos or self.interpreter.evaluator.location

    def error(self, problem: str, hint: str = "") -> FrcoreError:
        return FrcoreError(f"{self.expr.head} {problem}", self.location, hint)

    def require_script(self) -> None:
        """Only the user's own script may write. A model must not, at once or from a delayed definition."""
        if not self.interpreter.is_script(self.expr.pos):
            raise self.error("cannot be called from a model, or while a model is loading", "Move it to a script.")

    @cached_property
    def arguments(self) -> list[Value]:
        return [arg for arg in self.expr.args if not _is_options(arg)]

    @cached_property
    def options(self) -> dict[str, Value]:
        rules = [
            rule for arg in self.expr.args if _is_options(arg) for rule in flattened(arg) if isinstance(rule, Expr)
        ]
        return {text_of(rule.args[0]): self.interpreter.evaluator.evaluate(rule.args[1]) for rule in reversed(rules)}

    def accept(self, known: Collection[str]) -> None:
        for name in self.options:
            if name in _INERT and self.options[name] != _INERT[name]:
                raise self.error(f"can only take {name} -> {brief(_INERT[name])} in frcore")
            if name not in known and name not in _INERT and (name, self.options[name]) != ("Restrictions", s.List()):
                message = f"{name} is no option of {self.expr.head}, and is ignored"
                self.interpreter.report.warn(message, self.location, did_you_mean(name, known))

    def argument(self) -> Value:
        if len(self.arguments) != 1:
            raise self.error(f"takes one argument, not {len(self.arguments)}")
        return self.arguments[0]

    def lagrangian(self) -> Value:
        """The sum of the arguments, which may come in lists."""
        return self.interpreter.checked_lagrangian(
            plus(part for arg in self.arguments for part in flattened(arg)), self.location
        )

    def flag(self, option: str, default: bool) -> bool:
        value = self.options.get(option, s.Automatic)
        if value not in (s.TRUE, s.FALSE, s.Automatic):
            raise self.error(f"needs True or False for {option}, not {brief(value)}")
        return default if value is s.Automatic else value is s.TRUE

    def integer(self, option: str) -> int | None:
        value = self.options.get(option, s.Automatic)
        if isinstance(value, int):
            return value
        if str(value) not in ("Automatic", "Infinity", "All"):
            raise self.error(f"needs an integer for {option}, not {brief(value)}")
        return None

    def path(self, option: str, default: str) -> Path:
        value = self.options.get(option, s.Automatic)
        if not isinstance(value, str) and value is not s.Automatic:
            raise self.error(f"needs a file name in quotes for {option}, not {brief(value)}")
        return self.interpreter.evaluator.directory / (value if isinstance(value, str) else default)

    def flavours(self, default: bool = False) -> Flavours:
        value = self.options.get("FlavorExpand", s.Automatic)
        if value in (s.TRUE, s.FALSE, s.Automatic):
            return self.flag("FlavorExpand", default)
        return [text_of(kind.args[0] if has_head(kind, s.Index) else kind) for kind in flattened(value)]

    def conserved(self) -> bool | list[str]:
        value = self.options.get("ConservedQuantumNumbers", s.Automatic)
        if value in (s.TRUE, s.FALSE, s.Automatic):
            return self.flag("ConservedQuantumNumbers", True)
        return [text_of(name) for name in flattened(value)]

    def particles(self, value: Value | None) -> tuple[str, ...]:
        """The symbols of fields. A charge conjugate counts as the antiparticle that it annihilates."""
        fields = self.theory.vocabulary.fields
        names = []
        for item in flattened(None if value is s.Automatic else value):
            item = self.interpreter.evaluator.evaluate(s.HC(item.args[0])) if has_head(item, s.CC) else item
            if not isinstance(item, Symbol) or item not in fields:
                raise self.error(f"names {brief(item)}, which is no field", did_you_mean(brief(item), map(str, fields)))
            names.append(item.name)
        return tuple(names)

    def contents(self, value: Value) -> tuple[tuple[str, ...], ...]:
        """A list of lists of fields; a single list may stand alone."""
        nested = all(has_head(item, s.List) for item in items(value))
        return tuple(map(self.particles, items(value) if nested else [value]))

    def selection(self, min_particles: int = 3) -> Selection:
        wanted, least = self.options.get("SelectParticles", s.Automatic), self.integer("MinParticles")
        return Selection(
            min_particles=min_particles if least is None else least,
            max_particles=self.integer("MaxParticles"),
            min_canonical_dimension=self.integer("MinCanonicalDimension"),
            max_canonical_dimension=self.integer("MaxCanonicalDimension"),
            select_particles=None if wanted is s.Automatic else self.contents(wanted) or None,
            contains=self.particles(self.options.get("Contains")),
            free=self.particles(self.options.get("Free")),
            exclude_4_scalars=self.flag("Exclude4Scalars", False),
        )


def _is_options(value: Value) -> bool:
    return is_rule(value) or (has_head(value, s.List) and bool(value.args) and all(map(_is_options, value.args)))
