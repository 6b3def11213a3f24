"""Source text to tokens."""

from __future__ import annotations

import re
from fractions import Fraction
from math import isfinite
from typing import Any, NamedTuple

from frcore.errors import FrcoreError, Location
from frcore.wolfram import symbols as S
from frcore.wolfram.characters import LETTERS, NAMED, named_character
from frcore.wolfram.expr import Expr, Real, Symbol, Value
from frcore.wolfram.limits import check_bits
from frcore.wolfram.numbers import reduced

ATOM, END = "atom", "end"

_CONSTANTS = {"π": "Pi", "°": "Degree", "∞": "Infinity", "\uf74d": "E", "\uf74e": "I", "\uf74f": "I"}
_CONSTANTS |= {"ⅇ": "E", "ⅈ": "I"}
_SPELLINGS = {
    "->": "→⟶\uf522",
    ":>": "⇒⧴\uf51f",
    "-": "−–—‐‑",
    "*": "×·⋅∗\u2062",
    "/": "÷∕",
    "==": "\uf431\uf7d9⩵",
    "!=": "≠",
    "<=": "≤⩽",
    ">=": "≥⩾",
    "&&": "∧",
    "||": "∨",
    "'": "’",
    "^": "ˆ",
    ",": "\uf765",
    "<|": "\uf113",
    "|>": "\uf114",
    "|->": "\uf4a1↦",
    "〚": "〚⟦",
    "〛": "〛⟧",
    "\uf3c9": "\uf3c9\uf3ce",
}
_SIGNS = {sign: operator for operator, signs in _SPELLINGS.items() for sign in signs}
_SIGNS |= {sign: sign for sign in "¬∈√⊗⊕⋀⋆±∓\uf4a0\uf3c7\uf3c8\uf523"}
_BLANK = "\u200b\u200c\u200d\u2060\ufeff\xad\uf360\uf380\uf381\uf382\uf383\uf3b1\uf760"
_EXTRA_LETTERS = frozenset(LETTERS.values())
_BLANKS = (S.Blank, S.BlankSequence, S.BlankNullSequence)
_ESCAPES = {"n": "\n", "t": "\t", "r": "\r", "b": "\b", "f": "\f", '"': '"', "\\": "\\", "\n": "", "<": "", ">": ""}

# Characters outside ASCII, and escapes, are first sorted into letters and signs by `_Lexer.special`.
_NAME = r"`?[A-Za-z$][A-Za-z0-9$]*(?:`[A-Za-z$][A-Za-z0-9$]*)*"
_TOKEN = re.compile(
    rf"""[ \t]*(?:
    (?P<name>(?>{_NAME})(?![_\\`]|[^\x00-\x7f]))
    |(?P<line>\n)
    |(?P<comment>\(\*)
    |(?P<number>\d+\^\^[0-9a-zA-Z]+|(?:\d+(?:\.(?!\.)\d*)?|\.\d+)(?:``?(?:\d+\.?\d*)?)?(?:\*\^[-+]?\d+)?)
    |(?P<sign>[][{{}}(),]|===|=!=|\^:=|//\.(?!\d)|//@|@@@|\.\.\.|\|->|>>>|->|:>|:=|\^=|==|!=|<=|>=|&&|\|\||/\.(?!\d)
        |/;|/@|//|/:|/\*|@\*|@@|\+\+|--|\+=|-=|\*=|/=|\*\*|<>|<\||\|>|;;|::|<<|>>|~~|\.\.|=[ ]*\.(?![\d.])|!!
        |[-+*/^=<>!&|;:.?@~'])
    |(?P<string>"(?:[^"\\]++|\\.)*+")
    |(?P<slot>\#\#?\d*)
    |(?P<other>.|\Z))""",
    re.VERBOSE | re.DOTALL | re.ASCII,
)
_COMMENT = re.compile(r"\(\*|\*\)")
_ESCAPE = re.compile(r"\\(?:\[(\w+)\]|:([0-9a-fA-F]{4})|\.([0-9a-fA-F]{2})|([0-3][0-7]{2})|(.))", re.DOTALL)


class Tokens(NamedTuple):
    """Parallel lists. A kind is ATOM, END or the spelling of an operator."""

    kinds: list[str]
    values: list[Any]
    places: list[Location]
    line_starts: set[int]
    mentions: dict[Symbol, list[Location]]


def tokenize(text: str, file: str) -> Tokens:
    return _Lexer(text.replace("\r\n", "\n").replace("\r", "\n"), file).run()


class _Lexer:
    def __init__(self, text: str, file: str) -> None:
        self.text = text
        self.file = file
        self.lines = text.split("\n")
        self.line = 1
        self.line_offset = 0
        self.tokens = Tokens([], [], [], set(), {})

    def place(self, offset: int) -> Location:
        return Location(self.file, self.line, offset - self.line_offset + 1, self.lines[self.line - 1])

    def pass_lines(self, start: int, end: int) -> None:
        if count := self.text.count("\n", start, end):
            self.line += count
            self.line_offset = self.text.rindex("\n", start, end) + 1

    def emit(self, kind: str, value: object, place: Location) -> None:
        self.tokens.kinds.append(kind)
        self.tokens.values.append(value)
        self.tokens.places.append(place)

    def run(self) -> Tokens:
        text, match = self.text, _TOKEN.match
        kinds, values, places, line_starts, mentions = self.tokens
        offset = 0
        place = self.place(0)
        while True:
            found: Any = match(text, offset)
            group = found.lastgroup
            offset = found.end()
            if group == "line":
                self.line += 1
                self.line_offset = offset
                line_starts.add(len(kinds))
                continue
            word = found[group]
            start = offset - len(word)
            # Columns only choose the excerpt of a long line, so neighbours share one location.
            if place.line != self.line or start - self.line_offset - place.column > 40:
                place = self.place(start)
            value: Value | None = None
            kind = ATOM
            if group == "sign":
                kind = "=." if word[-1] == "." and word[0] == "=" else word
                if word == "<<":
                    offset = self.file_name(offset, place)
                    continue
            elif group == "name":
                value = Symbol(word)
                if value in mentions:
                    mentions[value].append(place)
                else:
                    mentions[value] = [place]
            elif group == "number":
                value = int(word) if len(word) < 19 and word.isdigit() else _number(word, place)
            elif group == "string":
                value = _unescaped(word[1:-1])
                self.pass_lines(start, offset)
            elif group == "slot":
                if text[offset : offset + 1].isalpha() and word == "#":
                    name, offset = self.name(offset)
                    value = Expr(S.Slot, (name,), place)
                else:
                    number = _number(word.lstrip("#") or "1", place)
                    value = Expr(S.SlotSequence if word.startswith("##") else S.Slot, (number,), place)
            elif group == "comment":
                offset = self.comment(start)
                continue
            elif not word:
                self.emit(END, None, places[-1] if places else place)
                return self.tokens
            else:
                offset = self.special(start, self.place(start))
                continue
            kinds.append(kind)
            values.append(value)
            places.append(place)

    def comment(self, start: int) -> int:
        depth = 0
        for found in _COMMENT.finditer(self.text, start):
            depth += 1 if found[0] == "(*" else -1
            if not depth:
                self.pass_lines(start, found.end())
                return found.end()
        raise FrcoreError(
            "the comment that opens here is never closed", self.place(start), "Comments nest: each (* needs its own *)."
        )

    def file_name(self, offset: int, place: Location) -> int:
        found = re.compile(r'[ \t]*(?:"((?:[^"\\\n]|\\.)*)"|([^\s;,"()\[\]{}]+))').match(self.text, offset)
        if found is None:
            raise FrcoreError("<< needs the name of a file", place)
        self.emit(ATOM, Expr(Symbol("Get"), (found[2] or _unescaped(found[1]),), place), place)
        return found.end()

    def character(self, offset: int) -> tuple[str, int]:
        """The character at an offset, with an escape resolved, and the offset after it."""
        found = _ESCAPE.match(self.text, offset)
        if found is None or (found[5] and found[5] != "\n"):
            return self.text[offset : offset + 1], offset + 1
        if found[1] and named_character(found[1]) is None:
            from frcore.errors import did_you_mean

            raise FrcoreError(f"{found[0]} is not a known character", self.place(offset), did_you_mean(found[1], NAMED))
        return _escaped(found), found.end()

    def name(self, offset: int) -> tuple[str, int]:
        name = ""
        while offset < len(self.text):
            character, after = self.character(offset)
            if not character and name:
                self.pass_lines(offset, after)
            elif _is_letter(character) or (name and character in "0123456789") or character == "`":
                name += character
            else:
                break
            offset = after
        if name.endswith("`"):
            raise FrcoreError(f"a name is missing after the context {name}", self.place(offset))
        return name, offset

    def symbol(self, name: str, place: Location) -> Symbol:
        symbol = Symbol(_CONSTANTS.get(name, name))
        self.tokens.mentions.setdefault(symbol, []).append(place)
        return symbol

    def special(self, start: int, place: Location) -> int:
        """Patterns, and whatever involves an escape or a character outside ASCII."""
        character, after = self.character(start)
        if not character:
            self.pass_lines(start, after)
        elif character == "_" or character == "`" or _is_letter(character):
            return self.word(start, place)
        elif character in _SIGNS:
            self.emit(_SIGNS[character], None, place)
        elif character in "\n\uf3a3\u2028":
            self.tokens.line_starts.add(len(self.tokens.kinds))
        elif character in "“”„":
            found = re.compile('[“”"]').search(self.text, after)
            if found is None:
                raise FrcoreError("the string that opens here is never closed", place)
            self.emit(ATOM, _unescaped(self.text[after : found.start()]), place)
            self.pass_lines(start, found.end())
            return found.end()
        elif not (character.isspace() or character in _BLANK):
            raise self.stray(character, start, place)
        return after

    def stray(self, character: str, offset: int, place: Location) -> FrcoreError:
        if character == '"':
            # One missing quote turns the rest of the file inside out; the first long string shows where.
            for value, opened in zip(self.tokens.values, self.tokens.places, strict=True):
                if isinstance(value, str) and "\n" in value and opened.text.count('"') % 2:
                    return FrcoreError("the string that opens here is not closed on this line, nor later", opened)
            return FrcoreError("the string that opens here is never closed", place)
        if character == "%":
            return FrcoreError(
                "% (the previous output) has no meaning in a file", place, "Comments are (* like this *)."
            )
        if self.text.startswith(("\\!", "\\("), offset):
            return FrcoreError(
                "this is typeset notebook input", place, "Convert the cell to InputForm before you copy it."
            )
        shown = character if character.isprintable() else f"U+{ord(character):04X}"
        return FrcoreError(f"the character {shown} is not allowed here", place)

    def word(self, start: int, place: Location) -> int:
        name, offset = self.name(start)
        text = self.text
        if not text.startswith("_", offset):
            self.emit(ATOM, self.symbol(name, place), place)
            return offset
        count = 3 if text.startswith("___", offset) else 2 if text.startswith("__", offset) else 1
        head, offset = self.name(offset + count)
        value = Expr(_BLANKS[count - 1], (self.symbol(head, place),) if head else (), place)
        if name:
            value = Expr(S.Pattern, (self.symbol(name, place), value), place)
        if count == 1 and not head and text.startswith(".", offset) and not text.startswith("..", offset):
            value, offset = Expr(S.Optional, (value,), place), offset + 1
        self.emit(ATOM, value, place)
        return offset


def _is_letter(character: str) -> bool:
    return (
        character.isalpha() or character == "$" or character in _EXTRA_LETTERS or character in _CONSTANTS
    ) and character not in _SIGNS


def _escaped(found: re.Match[str]) -> str:
    name, wide, narrow, octal, other = found.groups()
    if name:
        return named_character(name) or found[0]
    if other:
        return _ESCAPES.get(other, found[0])
    code = int(octal, 8) if octal else int(wide or narrow, 16)
    return "\ufffd" if 0xD800 <= code < 0xE000 else chr(code)


def _unescaped(body: str) -> str:
    return _ESCAPE.sub(_escaped, body) if "\\" in body else body


def _number(word: str, place: Location) -> Real:
    try:
        if "^^" in word:
            base, digits = word.split("^^")
            return int(digits, int(base))
        mantissa, _, exponent = word.partition("*^")
        digits, mark, _ = mantissa.partition("`")
        if mark or "." in digits:
            number = float(f"{digits}e{exponent or 0}")
            if not isfinite(number):
                raise ValueError
            return number
        check_bits((len(digits) + abs(int(exponent or 0))) * 10 // 3)
        whole = 0
        for start in range(0, len(digits), 4000):  # Python converts only so many digits at once.
            chunk = digits[start : start + 4000]
            whole = whole * 10 ** len(chunk) + int(chunk)
        return reduced(whole * Fraction(10) ** int(exponent or 0))
    except ValueError:
        raise FrcoreError(f"{word[:40]} is not a number that can be represented", place) from None
    except FrcoreError as error:
        raise FrcoreError(error.diagnostics[0].message, place, error.diagnostics[0].hint) from None
