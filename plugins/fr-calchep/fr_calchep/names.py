"""Names that CalcHEP accepts. They end up in C code and in shell commands, so the alphabets are narrow."""

from __future__ import annotations

import re
import unicodedata
from collections.abc import Iterable
from itertools import count

from fr_calchep.settings import Settings
from frcore import FrcoreError, Model

# Momenta, indices, built-in constants, and variables that CalcHEP or micrOMEGAs overwrite.
_RESERVED = re.compile(r"[pmM]\d*|P[1-9]|[iIQ]|[gG]5|pi|Sqrt2|GG|SC|Helicity[12]|N_p1p2_|N_pol_\d\d_")


class Namespace:
    """Hands out each name once."""

    def __init__(self, pattern: str, length: int, *, ignore_case: bool = False) -> None:
        self._pattern, self._length = re.compile(pattern), length
        self._ignore_case = ignore_case
        self._taken: set[str] = set()
        self._counters: dict[str, count[int]] = {}

    def claim(self, name: str) -> bool:
        """Take the name if it is legal and free."""
        key = name.lower() if self._ignore_case else name
        if key in self._taken or len(name) > self._length or not self._pattern.fullmatch(name):
            return False
        self._taken.add(key)
        return True

    def similar(self, name: str, end: str = "") -> str:
        """A free name that resembles `name`, and ends in `end`."""
        room = self._length - len(end)
        # The last characters tend to tell relatives apart, as in Mixing1x2.
        tail = min(3, room // 2)
        name = name if len(name) <= room else name[: room - tail] + name[len(name) - tail :]
        for mark in ("", "x", *map(str, range(2, 1000))):
            if len(mark) < room and self.claim(candidate := name[: room - len(mark)] + mark + end):
                return candidate
        return self.numbered("x")

    def numbered(self, prefix: str) -> str:
        for n in self._counters.setdefault(prefix, count(1)):
            name = prefix + (str(n) if self._length > 4 else _base36(n))
            if len(name) > self._length:
                break
            if self.claim(name):
                return name
        raise FrcoreError(f"the model needs more names than {self._length} characters can spell")


def parameter_names(model: Model, settings: Settings) -> tuple[dict[str, str], Namespace]:
    """Each parameter's name in the tables. It depends on the model alone, so that values can be read back."""
    pattern = rf"(?!(?:{_RESERVED.pattern})$)[A-Za-z][A-Za-z0-9{'' if settings.comphep else '_'}]*"
    space = Namespace(pattern, settings.parameter_name_length, ignore_case=settings.comphep)
    kept = {name for name in model.parameters if space.claim(name)}
    names = {}
    for name in model.parameters:
        spelt = _spelt(name, "A-Za-z0-9")
        names[name] = name if name in kept else space.similar(spelt if spelt[:1].isalpha() else "x" + spelt)
    return names, space


def particle_names(model: Model, settings: Settings) -> tuple[dict[tuple[str, bool], str], Namespace]:
    """The name of each symbol and `anti` flag, for all but ghosts and Goldstones."""
    space = Namespace(r"[A-Za-z0-9_+~-]+", settings.particle_name_length)
    wanted = {}
    for particle_class in model.PartList:
        for p in particle_class.members:
            if p.spin != "U" and p.goldstone_of is None:
                odd = not {particle_class.name, p.symbol, p.name, p.antiname}.isdisjoint(settings.odd_particles)
                for anti, name in ((False, p.name), (True, p.antiname))[: 2 - p.self_conjugate]:
                    wanted[p.symbol, anti] = "~" + name if odd and not name.startswith("~") else name
    kept = {key for key, name in wanted.items() if space.claim(name)}
    names = {}
    for key, name in wanted.items():
        spelt = _spelt(name.replace("'", "p"), "A-Za-z0-9_+~-") or "x"
        end = spelt[-1] if len(spelt) > 1 and spelt[-1] in "+-~" else ""
        names[key] = name if key in kept else space.similar(spelt.removesuffix(end), end)
    return names, space


def listed(items: Iterable[str], most: int = 6) -> str:
    found = list(items)
    return ", ".join(found[:most]) + (f" and {len(found) - most} more" if len(found) > most else "")


def _spelt(text: str, alphabet: str) -> str:
    def letter(match: re.Match[str]) -> str:
        words = unicodedata.name(match[0], "").split()
        if words[:1] != ["GREEK"] or not words[-1].isalpha():
            return ""
        word = words[-1].replace("LAMDA", "LAMBDA")
        return word.capitalize() if "CAPITAL" in words else word.lower()

    return re.sub(f"[^{alphabet}]", letter, text)


def _base36(n: int) -> str:
    return (_base36(n // 36) if n >= 36 else "") + "0123456789abcdefghijklmnopqrstuvwxyz"[n % 36]
