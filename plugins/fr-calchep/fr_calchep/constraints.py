"""The table of constraints: internal parameters, and abbreviations for couplings and long formulas."""

from __future__ import annotations

import math
import re
from collections.abc import Mapping

from fr_calchep.names import Namespace
from fr_calchep.real import Splitter
from fr_calchep.settings import Settings
from frcore import ZERO, Formula, InternalParameter, Model, Printer, symbol


class _Printer(Printer):
    def number(self, value: int | float) -> str:
        return repr(float(value) if value >= 2**31 else value)

    def power(self, base: str, exponent: str) -> str:
        return f"{base}^{exponent}"

    def function(self, name: str, arguments: list[str]) -> str:
        if name in ("if_less", "if_equal"):
            # C would divide a choice between integers as an integer.
            a, b = arguments[:2]
            then, otherwise = (text + ".0" if re.fullmatch(r"-?\d+", text) else text for text in arguments[2:])
            difference = a if b == "0" else f"{a}-({b})"
            if name == "if_equal":
                return f"if(fabs({difference}),{otherwise},{then})"
            return f"if(-({difference}),{then},{otherwise})"
        return super().function("fabs" if name == "abs" else name, arguments)


class Constraints:
    """`rows` holds a name, a formula and a comment, each formula after those that it uses."""

    def __init__(self, model: Model, names: Mapping[str, str], space: Namespace, settings: Settings) -> None:
        self.rows: list[tuple[str, str, str]] = []
        self.split = Splitter(model.values)
        self._space, self._limit = space, settings.expression_length
        self._printer = _Printer()
        if settings.comphep:
            self._printer.pi = repr(math.pi)
        self._abbreviations: dict[Formula, str] = {}
        self._shortened: dict[Formula, Formula] = {}
        for external in model.external:
            self.split.parts[external.name] = symbol(names[external.name]), ZERO
        needed = {name for p in model.particles for name in (p.mass, p.width)}
        for parameter in model.internal:
            self._add(parameter, names[parameter.name], model.values[parameter.name], parameter.name in needed)

    def define(self, name: str, formula: Formula, comment: str = "") -> Formula:
        text = self._text(self._short(formula))
        self.rows.append((name, text, comment))
        return symbol(name)

    def abbreviate(self, formula: Formula) -> str:
        """The name of a parameter that equals a real formula."""
        if formula.op == "symbol":
            return str(formula.args[0])
        if formula not in self._abbreviations:
            short = self._short(formula)
            name = self._abbreviations[formula] = self._space.numbered("x")
            self.rows.append((name, self._text(short), ""))
        return self._abbreviations[formula]

    def _add(self, parameter: InternalParameter, name: str, value: complex, needed: bool) -> None:
        real, imaginary = self.split(parameter.formula)
        comment = parameter.description
        if imaginary is ZERO or not (parameter.is_complex or value.imag):
            defined = self.define(name, real, comment)
            self.split.parts[parameter.name] = ZERO if real is ZERO else defined, ZERO
            return
        if real is not ZERO or needed:
            # A mass or a width keeps its name, for the table of particles.
            real = self.define(name if needed else self._space.similar("R" + name), real, f"Re {parameter.symbol}")
        imaginary = self.define(self._space.similar("I" + name), imaginary, f"Im {parameter.symbol}")
        self.split.parts[parameter.name] = real, imaginary

    def _text(self, formula: Formula) -> str:
        return self._printer(formula).replace(" ", "")

    def _fits(self, formula: Formula) -> bool:
        return len(self._text(formula)) <= self._limit

    def _short(self, formula: Formula) -> Formula:
        """An equal formula that fits in a row. It works from the leaves up, so no long text is ever made."""
        if not formula.operands:
            return formula
        if formula not in self._shortened:
            op, operands = formula.op, [self._short(operand) for operand in formula.operands]
            if op in ("add", "mul"):
                while len(operands) > 2 and not self._fits(Formula(op, *operands)):
                    grouped = self._grouped(op, operands)
                    if len(grouped) == len(operands):
                        grouped = [self._named(operand) for operand in operands]
                    operands = grouped
            for k in sorted(range(len(operands)), key=lambda k: -len(self._text(operands[k]))):
                if not self._fits(Formula(op, *operands)):
                    operands[k] = self._named(operands[k])
            self._shortened[formula] = Formula(op, *operands)
        return self._shortened[formula]

    def _grouped(self, op: str, operands: list[Formula]) -> list[Formula]:
        """Runs of terms or factors, each under one name."""
        runs: list[list[Formula]] = [[]]
        used = 0
        for operand in operands:
            size = len(self._text(operand)) + 3
            if runs[-1] and used + size > self._limit:
                runs.append([])
                used = 0
            runs[-1].append(operand)
            used += size
        return [self._named(Formula(op, *run)) if len(run) > 1 else run[0] for run in runs]

    def _named(self, formula: Formula) -> Formula:
        return symbol(self.abbreviate(formula))
