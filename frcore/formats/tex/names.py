"""A model's text and names in LaTeX. Nothing that a model says reaches a document by another way."""

from __future__ import annotations

import re
import unicodedata
from collections.abc import Mapping
from contextlib import suppress

from frcore.errors import FrcoreError
from frcore.language.tex import GREEK, harmless, letters, tex
from frcore.model.model import Model
from frcore.model.particles import Particle
from frcore.model.vertices import Leg
from frcore.wolfram import parse

_TEXT = {c: "\\" + c for c in "$#%&_{}"} | {
    "\\": r"\textbackslash{}",
    "^": r"\textasciicircum{}",
    "~": r"\textasciitilde{}",
    "<": r"\textless{}",
    ">": r"\textgreater{}",
    "|": r"\textbar{}",
    '"': "''",
    "`": "'",
    "[": "{[}",
    "*": "{*}",
    "/": r"/\allowbreak{}",
    "ß": r"\ss{}",
    "ø": r"\o{}",
    "ł": r"\l{}",
    "–": "--",
    "’": "'",
}
_ACCENTS = dict(zip("\u0300\u0301\u0302\u0303\u0308\u030c\u0327", "`'^~\"vc", strict=True))
_LETTERS = {"Lorentz": r"\mu ", "Spin": "s", "Colour": "i", "Colourb": "i", "Sextet": "u", "Gluon": "a"}


def text(plain: str) -> str:
    """Text for a paragraph, in ASCII."""
    return "".join(map(_text_character, unicodedata.normalize("NFC", " ".join(plain.split()))))


def _text_character(c: str) -> str:
    if c in _TEXT or c.isascii():
        return _TEXT.get(c, c if c.isprintable() else "")
    parts = unicodedata.normalize("NFD", c)
    if parts[0].isascii() and parts[0].isalpha() and parts[1:2] in _ACCENTS:
        return f"\\{_ACCENTS[parts[1]]}{{{parts[0]}}}"
    return f"${sign}$" if (sign := letters(c)) else "?"


def word(name: str) -> str:
    """A bare name: `x`, a Greek letter by its name, or else upright."""
    stem = name.rstrip("0123456789")
    if stem in GREEK:
        return f"\\{stem} " + (f"_{{{name[len(stem) :]}}}" if stem != name else "")
    return harmless(letters(name), words=True) or "{}"


def scripted(base: str, below: str = "", above: str = "") -> str:
    """Scripts on something that may have its own."""
    if not below and not above:
        return base
    if re.search(r"[_^']", base):
        base = "{{}" + base + "}"
    return base + (f"_{{{below}}}" if below else "") + (f"^{{{above}}}" if above else "")


def barred(base: str) -> str:
    return rf"\bar{{{base}}}" if re.fullmatch(r"[A-Za-z]|\\[A-Za-z]+ ", base) else rf"\overline{{{base}}}"


def particle(its: Particle, *, anti: bool = False) -> str:
    """`TeXParticleName`, or else the name for calculators with its charge raised and `~` as a bar."""
    anti = anti and not its.self_conjugate
    name, given = (its.antiname, its.tex_antiname) if anti else (its.name, its.tex_name)
    if given and given != name:
        return _given(given)
    if anti and name == its.name + "~":
        return barred(particle(its))
    stem, charge, bar = re.fullmatch(r"(.*?)([+-]*)(~?)", name, re.DOTALL).groups()  # type: ignore[union-attr]
    return scripted(barred(word(stem)) if bar else word(stem), above=charge)


def _given(name: str) -> str:
    if re.fullmatch(r"[A-Z][A-Za-z]+\[.*\]", name):  # an expression, such as Subscript[ν, e]
        with suppress(FrcoreError):
            name = tex(parse(name, "TeXParticleName")[0])
    return harmless(name, words=True) or "{}"


def leg(its: Leg) -> str:
    """The incoming particle."""
    if its.particle:
        return particle(its.particle, anti=its.anti)
    name = word(its.particle_class.name)
    return barred(name) if its.anti else name


class Names:
    """The LaTeX of a model's parameters, fields and indices. Without a model, names stand for themselves."""

    def __init__(self, model: Model | None = None, given: Mapping[str, str] | None = None) -> None:
        self.model = model
        self._given = dict(given or {})
        self._known: dict[str, str] = {}
        self._fields: dict[str, str] = {}
        if model is not None:
            for tensor in model.tensors.values():
                self._given[tensor.name] = tensor.tex
            self._given |= {parameter.symbol: parameter.tex for parameter in model.parameters.values()}
            for c in model.classes:
                self._fields[c.name] = word(c.name)
                for p in c.members:
                    self._fields[p.symbol] = particle(p) if p.tex_name not in ("", p.name) else word(p.symbol)

    def parameter(self, name: str) -> str:
        """By its name for calculators, as in formulas."""
        found = self.model.parameters.get(name) if self.model else None
        return self.symbol(found.symbol if found else name)

    def symbol(self, name: str) -> str:
        """A field, tensor or parameter, by its spelling in a Lagrangian."""
        if name not in self._known:
            stem, given = name.removesuffix("bar"), self._given.get(name, name)
            if name in self._fields:
                self._known[name] = self._fields[name]
            elif stem != name and stem in self._fields:
                self._known[name] = barred(self._fields[stem])
            else:
                self._known[name] = word(name) if given in ("", name) else harmless(given, words=True) or "{}"
        return self._known[name]

    def letter(self, kind: str) -> str:
        """The letter of an index type: its `IndexStyle`."""
        declared = self.model.indices.get(kind) if self.model else None
        if declared and declared.style:
            return word(declared.style)
        return _LETTERS.get(kind) or word(kind[:1].lower())
