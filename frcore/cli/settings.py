"""`--preset`, `--set` and `--card`: each takes effect, or says why it cannot."""

from __future__ import annotations

import re
from collections.abc import Iterable
from fractions import Fraction

from frcore.errors import FrcoreError, did_you_mean
from frcore.language.interpreter import Interpreter
from frcore.wolfram import Expr, Symbol, Value, input_form, parse
from frcore.wolfram.expr import root_symbol, symbols_in

# The Wolfram Language would read 1e-3 as e - 3.
_EXPONENT = re.compile(r'("[^"]*")|(?<![\w$.])(\d+\.?\d*|\.\d+)[eE]\+?(-?\d+)(?![\w.])')
_BOOLEANS = ("True", "False")
_SETTINGS_OF_FEYNRULES = ("FR$", "M$", "$")


class Settings:
    def __init__(self, interpreter: Interpreter, lagrangians: Iterable[str]) -> None:
        self._interpreter, self._ev = interpreter, interpreter.evaluator
        self._in_lagrangian = {symbol for text in lagrangians for symbol in symbols_in(*parse(text, "-L"))}
        self._switches: list[Symbol] = []
        self._presets: dict[Symbol, Value | None] = {}

    def check_product(self, lagrangian: str) -> None:
        """In the Wolfram Language, a space between two names multiplies them."""
        for names in re.findall(r"(?<![\w$])(?=([A-Za-z$][\w$]*)\s+([A-Za-z$][\w$]*))", lagrangian):
            if all(isinstance(self._ev.own_value(Symbol(name)), Expr) for name in names):
                message = f"-L multiplies {names[0]} by {names[1]}"
                self._interpreter.report.warn(message, hint="Is a + missing? For a product, write *.")

    def preset(self, name: str, value: str) -> None:
        symbol = self._assign("--preset", name, value)
        self._presets[symbol] = self._ev.own_value(symbol)

    def check_presets(self) -> None:
        for symbol, value in self._presets.items():
            self._require_use("--preset", symbol)
            as_mass = re.compile(rf"(Mass|Width)\s*->\s*\{{\s*{re.escape(symbol.name)}\s*,")
            if symbol in self._interpreter.theory.vocabulary.declared or any(
                as_mass.search(place.text) for place in self._ev.mentions(symbol)
            ):
                raise FrcoreError(f"--preset {symbol} would replace a name that the model declares", hint="Use --set.")
            if self._ev.own_value(symbol) != value:
                raise FrcoreError(
                    f"the model assigns {symbol} itself, which undoes --preset",
                    self._ev.assigned_at(symbol),
                    "Use --set, which assigns after loading.",
                )

    def set(self, name: str, value: str) -> None:
        theory = self._interpreter.theory
        model, target = theory.model, _parsed("--set", name)
        key = next((k for k in (name, "".join(name.split())) if k in model.parameters or k in model.ParamRules), None)
        if key is not None:
            theory.update({key: self._number(name, value)})
        elif root_symbol(target) in theory.vocabulary.declared:
            raise FrcoreError(
                f"--set cannot give {name} a value: the model declares it, but not as one external parameter",
                hint="It may be a field or a whole tensor, or a definition or restriction may have replaced it.",
            )
        else:
            symbol = self._assign("--set", name, value)
            self._require_use("--set", symbol)
            self._switches.append(symbol)

    def check_switches(self) -> None:
        """A Lagrangian defined with `=` has read its switches while loading, before `--set`."""
        reached, waiting = set[Symbol](), [*self._in_lagrangian, Symbol("MR$Definitions")] if self._switches else []
        while waiting:
            if (symbol := waiting.pop()) not in reached:
                reached.add(symbol)
                waiting += symbols_in(*self._ev.lookup(symbol).values())
        for symbol in self._switches:
            if symbol not in reached and not symbol.name.startswith(_SETTINGS_OF_FEYNRULES):
                self._interpreter.report.warn(
                    f"--set {symbol} changes nothing: once the model is loaded, the Lagrangian does not depend on it",
                    self._ev.mention(symbol),
                    "A switch that is read while loading needs --preset, or another value in the file.",
                )

    def read_card(self, path: str) -> None:
        from frcore.formats.slha import read_card

        theory = self._interpreter.theory
        values = read_card(path).values_for(theory.model)
        if not values:
            raise FrcoreError(f"{path} has no value for any parameter of {theory.model.name}")
        theory.update(values)
        if kept := [p.name for p in theory.model.external if p.name not in values]:
            names = ", ".join(kept[:8]) + (f" and {len(kept) - 8} more" if len(kept) > 8 else "")
            self._interpreter.report.warn(f"{path} gives no number for {names}", hint="The model's own values stay.")

    def _assign(self, flag: str, name: str, value: str) -> Symbol:
        target = _parsed(flag, name)
        symbol = root_symbol(target)
        if symbol is None or (self._ev.is_builtin(symbol.name) and not symbol.name.startswith("$")):
            raise FrcoreError(f"{flag} cannot assign to {name}")
        was_boolean = str(self._ev.own_value(symbol)) in _BOOLEANS
        self._ev.run(f"{name} = ({_wolfram(value)})", flag)
        if (was_boolean or value.title() in _BOOLEANS) and str(self._ev.evaluate(target)) not in _BOOLEANS:
            raise FrcoreError(f"the switch {name} needs True or False, not {value}")
        return symbol

    def _number(self, name: str, text: str) -> float:
        value = self._ev.call(Symbol("N"), _parsed("--set", _wolfram(text)))
        if not isinstance(value, int | float | Fraction):
            raise FrcoreError(f"the parameter {name} needs a real number, not {input_form(value)}")
        return float(value)

    def _require_use(self, flag: str, symbol: Symbol) -> None:
        """A misspelt name would leave the model as it was, without a word."""
        in_files = any(place.file not in ("--set", "--preset") for place in self._ev.mentions(symbol))
        if not in_files and symbol not in self._in_lagrangian and not symbol.name.startswith(_SETTINGS_OF_FEYNRULES):
            known = [*map(str, self._ev.user_symbols()), *self._interpreter.theory.model.parameters]
            raise FrcoreError(
                f"{flag} names {symbol}, which the model never uses", hint=did_you_mean(symbol.name, known)
            )


def _wolfram(text: str) -> str:
    return _EXPONENT.sub(lambda m: m[1] or f"{m[2]}{'' if '.' in m[2] else '.'}*^{m[3]}", text)


def _parsed(flag: str, text: str) -> Value:
    statements = parse(text, flag)
    if len(statements) != 1:
        raise FrcoreError(f"{flag} takes one expression on each side of =, not {text!r}")
    return statements[0]
