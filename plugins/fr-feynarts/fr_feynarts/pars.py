"""The `.pars` file: Wolfram Language rules for the values of the parameters."""

from __future__ import annotations

import math
import re
from collections.abc import Iterator
from pathlib import Path

from fr_feynarts.names import FORMCALC_COUPLINGS, FORMCALC_SQUARES, Names
from fr_feynarts.wolfram import WolframPrinter, numeral
from frcore import FrcoreError, Location, Model, Report, Session

VERSION = 1
_MOST_BYTES = 50_000_000
_BLOCKS = {"MASS": "M$Masses", "DECAY": "M$Widths"}
_EXTERNAL_LISTS = ("M$ExtParams", *_BLOCKS.values())
_NUMBER = r"(?:\d+\.?\d*|\.\d+)(?:`{1,2}[\d.]*)?(?:\*\^[-+]?\d+)?"
_CONSTANT = re.compile(
    rf"(?:(?>{_NUMBER})|[-+*/^()\],\s]|(?:Pi|E|I|Degree)\b|(?:Sqrt|Exp|Log|(?:Arc)?(?:Sin|Cos|Tan)|Complex)\[)+"
)


def lists(model: Model, names: Names) -> dict[str, dict[str, str]]:
    """The rules of each list in the file."""
    found: dict[str, dict[str, str]] = {name: {} for name in _EXTERNAL_LISTS}
    for p in model.external:
        found[_BLOCKS.get(p.block.upper(), "M$ExtParams")][names.parameter(p.name)] = numeral(p.value)
    printer = WolframPrinter(names)
    values = {names.parameter(name): model.values[name] for name in model.parameters}
    squares = {square: values[mass] ** 2 for mass, square in FORMCALC_SQUARES.items() if mass in values}
    for coupling, alpha in FORMCALC_COUPLINGS.items():
        if coupling in values:
            squares[alpha] = values[coupling] ** 2 / (4 * math.pi)
            squares[alpha + "2"] = squares[alpha] ** 2
    return found | {
        "M$IntParams": {names.parameter(p.name): numeral(model.values[p.name]) for p in model.internal},
        "M$FormCalcParams": {name: numeral(value) for name, value in squares.items()},
        "M$IntParamFormulas": {names.parameter(p.name): printer(p.formula) for p in model.internal},
    }


def read_values(model: Model, path: Path) -> dict[str, float]:
    """The external parameters of `model` in a file of ours, or in one from FeynRules, which has no version."""
    file = _File(_find(path))
    names, external = Names(model), {p.name for p in model.external}
    # FeynRules renames nothing in this file, and has one entry for a complex parameter.
    meant = {names.parameter(name) if file.has_version() else name: name for name in external}
    values: dict[str, float] = {}
    for symbol, text, where in file.rules():
        if symbol in meant:
            value = _evaluate(symbol, text, where)
            if value.imag:
                raise FrcoreError(f"{symbol} must be real, not {text}", where)
            parts = {meant[symbol]: value.real}
        elif {"Re" + symbol, "Im" + symbol} <= external:
            value = _evaluate(symbol, text, where)
            parts = {"Re" + symbol: value.real, "Im" + symbol: value.imag}
        else:
            continue
        for name, part in parts.items():
            if values.setdefault(name, part) != part:
                raise FrcoreError(f"{symbol} has two different values", where)
    return values


def _find(path: Path) -> Path:
    if not path.is_dir():
        return path
    own = path / f"{path.resolve().name}.pars"
    found = [own] if own.is_file() else sorted(path.glob("*.pars"))
    if len(found) != 1:
        raise FrcoreError(f"{path} has {'several .pars files' if found else 'no .pars file'}", hint="Name the file.")
    return found[0]


class _File:
    """The text of a `.pars` file, with blanks in place of its comments and strings. It is read, never run."""

    def __init__(self, path: Path) -> None:
        self._path = path
        try:
            if not path.is_file() or path.stat().st_size > _MOST_BYTES:
                raise FrcoreError(f"{path} is no .pars file" if path.exists() else f"there is no file {path}")
            source = path.read_text("utf-8-sig", errors="replace")
        except OSError as error:
            raise FrcoreError(f"cannot read {path}: {error.strerror}") from None
        self._lines = source.split("\n")
        self._text = source
        self._text = "".join(self._blanked(source))

    def has_version(self) -> bool:
        found = re.search(r"FR\$ParsVersion\s*=\s*([^;\s]*)", self._text)
        if found and found[1] != str(VERSION):
            message = f"this file has the format version {found[1]}, and fr-feynarts reads version {VERSION}"
            raise FrcoreError(message, self._at(found.start()), "A newer fr-feynarts may read it.")
        return bool(found)

    def rules(self) -> Iterator[tuple[str, str, Location]]:
        starts = list(re.finditer(rf"(?<![\w$])({'|'.join(map(re.escape, _EXTERNAL_LISTS))})\s*=\s*\{{", self._text))
        if not starts:
            raise FrcoreError(f"{self._path} is no .pars file: it has none of the lists {', '.join(_EXTERNAL_LISTS)}")
        for opening in starts:
            for start, end in self._items(opening):
                item = self._text[start:end]
                if item.strip():
                    where = self._at(end - len(item.lstrip()))
                    symbol, arrow, value = item.partition("->")
                    if not arrow or "->" in value:
                        raise FrcoreError(f"{opening[1]} must hold rules such as MZ -> 91.2, between commas", where)
                    yield symbol.strip(), value.strip(), where

    def _items(self, opening: re.Match[str]) -> Iterator[tuple[int, int]]:
        start, depth = opening.end(), 0
        for mark in re.compile(r"[][(){},;]").finditer(self._text, start):
            if mark[0] == ";":
                break
            if depth == 0 and mark[0] in ",}":
                yield start, mark.start()
                if mark[0] == "}":
                    return
                start = mark.end()
            depth += (mark[0] in "[({") - (mark[0] in "])}")
        raise FrcoreError(f"the list {opening[1]} is not closed", self._at(opening.start()))

    def _blanked(self, source: str) -> Iterator[str]:
        position = 0
        while found := re.compile(r'\(\*|"(?:[^"\\]|\\.)*"').search(source, position):
            end, depth = found.end(), int(found[0] == "(*")
            while depth:
                mark = re.compile(r"\(\*|\*\)").search(source, end)
                if not mark:
                    raise FrcoreError("this comment is not closed", self._at(found.start()))
                end, depth = mark.end(), depth + (1 if mark[0] == "(*" else -1)
            yield source[position : found.start()] + re.sub(r"[^\n]", " ", source[found.start() : end])
            position = end
        yield source[position:]

    def _at(self, position: int) -> Location:
        line = self._text.count("\n", 0, position)
        return Location(str(self._path), line + 1, 0, self._lines[line])


def _evaluate(symbol: str, text: str, where: Location) -> complex:
    value = _literal(text)
    # Mathematica would multiply two numbers that a stray blank has made of one.
    if (
        value is None
        and _CONSTANT.fullmatch(text)
        and not re.search(r"[\d.]\s+[\d.]|\.\d*\.", re.sub(r"`[\d.]*", "", text))
    ):
        session = Session(Report())
        try:
            real, imaginary = (_literal(session.run(f"N[{part}[N[{text}]]]")) for part in ("Re", "Im"))
            value = None if real is None or imaginary is None else real + 1j * imaginary
        except FrcoreError:
            value = None
    if value is None or not math.isfinite(value.real + value.imag):
        hint = "Write 1.5*^-3 for 1.5e-3." if re.fullmatch(r"[-+]?[\d.]+[eEdD][-+]?\d+", text) else ""
        raise FrcoreError(f"the value of {symbol} must be a finite number, not {text or 'nothing'}", where, hint)
    return value


def _literal(text: str) -> complex | None:
    if not re.fullmatch(rf"[-+]?{_NUMBER}", text):
        return None
    return float(re.sub(r"`+[\d.]*", "", text).replace("*^", "e"))
