"""Parameter cards in the format of the SUSY Les Houches Accord."""

from __future__ import annotations

import math
import re
from collections.abc import Iterator, Mapping
from pathlib import Path
from typing import TYPE_CHECKING

from frcore.errors import Diagnostic, FrcoreError, Location
from frcore.text import read_text

if TYPE_CHECKING:
    from frcore.model.model import Model

Key = tuple[str, tuple[int, ...]]

_INTEGER = re.compile(r"[+-]?[0-9]{1,18}")
# Fortran drops the letter from an exponent of three digits: 1.0-100.
_NUMBER = re.compile(r"([+-]?(?:[0-9]+(?:\.[0-9]*)?|\.[0-9]+))(?:[ed]([+-]?[0-9]+)|([+-][0-9]{3}))?", re.IGNORECASE)
_MINUS_SIGNS = str.maketrans("−–", "--")
_STANDARD_CODES = frozenset((*range(1, 7), *range(11, 17), *range(21, 26)))
_SPIN_STATES = {"S": 1, "F": 2, "V": 3, "T": 5}


class Card(Mapping[Key, float]):
    """The numbers of a card, as in `card["MASS", (25,)]`. Block names are in capitals.

    A width is `card["DECAY", (25,)]`, an entry with no index `card["ALPHA", ()]`, and a quantum number
    `card["QNUMBERS", (pdg, 1)]`. `Auto` widths, branching ratios and text are left out. A fault in a block
    is an error only for those who look into that block, because cards carry blocks for other programs.
    """

    def __init__(self, text: str, file: str) -> None:
        self._entries: dict[Key, tuple[float, Location]] = {}
        self._faults: dict[str, list[Diagnostic]] = {}
        self._read(text, file)

    def __getitem__(self, key: Key) -> float:
        block, code = key
        if block.upper() in self._faults:
            raise FrcoreError.of(self._faults[block.upper()])
        return self._entries[block.upper(), code][0]

    def __iter__(self) -> Iterator[Key]:
        return (key for key in self._entries if key[0] not in self._faults)

    def __len__(self) -> int:
        return sum(1 for _ in self)

    def values_for(self, model: Model) -> dict[str, float]:
        """The card's values for the model's external parameters, by name."""
        blocks = {p.block.upper() for p in model.external}
        if faults := [fault for block, found in self._faults.items() if block in blocks for fault in found]:
            raise FrcoreError.of(faults)
        values = {}
        for parameter in model.external:
            key = parameter.block.upper(), parameter.code
            if key not in self._entries and key in (("FRALPHA", (1,)), ("ALPHA", (1,))):
                key = "ALPHA", ()  # a model cannot declare an entry with no index
            if key in self:
                values[parameter.name] = self[key]
        return values

    def _read(self, text: str, file: str) -> None:
        block: str | None = None  # empty within a table of decays or cross-sections
        prefix: tuple[int, ...] = ()
        for number, line in enumerate(re.split(r"\r\n?|\n", text), 1):
            words = line.partition("#")[0].translate(_MINUS_SIGNS).split()
            if not words:
                continue
            where, keyword = Location(file, number, text=line), words[0].upper()
            if keyword == "BLOCK":
                if len(words) < 2:
                    raise FrcoreError("this block has no name", where)
                block = words[1].upper()
                prefix = _leading_integers(words[2:3]) if block == "QNUMBERS" else ()
            elif keyword == "DECAY":
                if len(words) < 3 or not _INTEGER.fullmatch(words[1]):
                    raise FrcoreError("expected DECAY, a particle's code and its width", where)
                self._add(("DECAY", (int(words[1]),)), words[2:], where)
                block = ""
            elif keyword in ("XSECTION", "DECAY1L"):
                block = ""
            elif block is None or not (_NUMBER.fullmatch(words[0]) or (block and len(words) > 1 and _is_entry(words))):
                raise FrcoreError("expected BLOCK, DECAY or an entry of a block", where, "A comment starts with #.")
            elif block and not block.endswith("INFO"):
                code = _leading_integers(words[:-1])
                self._add((block, prefix + code), words[len(code) :], where)

    def _add(self, key: Key, words: list[str], where: Location) -> None:
        if key[0] == "DECAY" and re.fullmatch(r"auto(@nlo)?", " ".join(words), re.IGNORECASE):
            return
        value = _number(words[0]) if len(words) == 1 else None
        if value is None:
            fault = Diagnostic("expected integer indices, then one finite number", where, "A comment starts with #.")
        elif (first := self._entries.setdefault(key, (value, where)))[0] != value:
            entry = " ".join(map(str, (key[0], *key[1])))
            fault = Diagnostic(f"{entry} already has another value, at {first[1]}", where, "Keep one of them.")
        else:
            return
        self._faults.setdefault(key[0], []).append(fault)


def read_card(path: Path | str) -> Card:
    """Read a parameter card or a spectrum file."""
    return Card(read_text(Path(path)), str(path))


def format_card(model: Model) -> str:
    """The card of the model's external parameters, with what event generators need to know of its particles."""
    blocks: dict[str, list[tuple[tuple[int, ...], float, str]]] = {}
    for parameter in model.external:
        blocks.setdefault(parameter.block.upper(), []).append((parameter.code, parameter.value, parameter.name))
    particles = [p for p in model.particles if p.spin in _SPIN_STATES and p.goldstone_of is None]
    for block, attribute in (("MASS", "mass"), ("DECAY", "width")):
        taken = {abs(code[0]) for code, _, _ in blocks.setdefault(block, []) if code}
        for particle in particles:
            if abs(particle.pdg) not in taken:
                name = getattr(particle, attribute)
                remark = f"{particle.name} : {name}, set by the model and not read from here"
                blocks[block].append(((abs(particle.pdg),), model.values[name].real, remark))

    lines = [f"# Parameters of {_one_line(model.name)}"]
    # MASS comes just before the widths: Sherpa looks for optional entries of SMINPUTS, and fails on a DECAY line.
    for block in sorted(blocks, key=lambda name: (name == "DECAY", name == "MASS", name)):
        lines += [""] if block == "DECAY" else ["", f"Block {_one_line(block)}"]
        for code, value, remark in sorted(blocks[block]):
            indices = " ".join(f"{n:4d}" for n in code)
            lines.append(f"{'DECAY' if block == 'DECAY' else ''} {indices} {_exact(value)} # {_one_line(remark)}")
    for particle in particles:
        if abs(particle.pdg) not in _STANDARD_CODES:
            sign = -1 if particle.pdg < 0 else 1
            lines += [
                "",
                f"Block QNUMBERS {abs(particle.pdg)} # {_one_line(particle.name if sign > 0 else particle.antiname)}",
                f"    1 {float(3 * sign * particle.charge):g} # three times the electric charge",
                f"    2 {_SPIN_STATES[particle.spin]} # 2S+1",
                f"    3 {particle.colour * (1 if particle.colour in (1, 8) else sign)} # colour representation",
                f"    4 {int(not particle.self_conjugate)} # 1 if the antiparticle is distinct",
            ]
    return "\n".join(lines) + "\n"


def _is_entry(words: list[str]) -> bool:
    """Whether a line that starts with text ends in a number. A misspelt BLOCK line does not."""
    return _number(words[-1]) is not None and "=" not in "".join(words)


def _leading_integers(words: list[str]) -> tuple[int, ...]:
    count = next((k for k, word in enumerate(words) if not _INTEGER.fullmatch(word)), len(words))
    return tuple(map(int, words[:count]))


def _number(word: str) -> float | None:
    match = _NUMBER.fullmatch(word)
    value = float(f"{match[1]}e{match[2] or match[3] or 0}") if match else math.nan
    return value if math.isfinite(value) else None


def _exact(value: float) -> str:
    return next(text for digits in range(6, 18) if float(text := f"{value:.{digits}e}") == value)


def _one_line(text: str) -> str:
    # Sherpa ends a line at a semicolon.
    return "".join(c if c.isprintable() and c.isascii() and c != ";" else "?" for c in text)
