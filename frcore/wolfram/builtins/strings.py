"""Strings, and conversions between strings and expressions."""

from __future__ import annotations

import re
from collections.abc import Callable, Iterable, Iterator, Sequence

from frcore.errors import FrcoreError
from frcore.wolfram import symbols as S
from frcore.wolfram.builtins.parts import taken
from frcore.wolfram.builtins.registry import builtin
from frcore.wolfram.builtins.support import compound, elements, integer, symbol, text
from frcore.wolfram.evaluator import Evaluator
from frcore.wolfram.expr import Expr, Symbol, Value, boolean, has_head, head_of, is_call, leaf_count, list_of, operands
from frcore.wolfram.limits import check_string
from frcore.wolfram.numbers import is_integer
from frcore.wolfram.parser import parse_program
from frcore.wolfram.printer import brief, display_form, full_form, input_form
from frcore.wolfram.signals import Complaint, Unsupported


def _pieces(values: Iterable[Value]) -> Iterator[Value]:
    for value in values:
        yield from _pieces(value.args) if has_head(value, S.List) else (value,)


def _joined(pieces: Sequence[str], separator: str = "") -> str:
    check_string(sum(map(len, pieces)) + len(separator) * len(pieces))
    return separator.join(pieces)


@builtin("StringJoin", "Flat OneIdentity")
def string_join(ev: Evaluator, *values: Value) -> Value | None:
    ev.spend(sum(map(leaf_count, values)))
    pieces = list(_pieces(values))
    for piece in pieces:
        if not isinstance(piece, str):
            raise Complaint(f"{brief(piece)} is not a string")
    return _joined([text(piece) for piece in pieces])


@builtin("ToString")
def to_string(ev: Evaluator, value: Value, form: Value = S.Automatic) -> Value:
    check_string(leaf_count(value))
    name = symbol(form.args[1] if is_call(form, S.Rule, 2) else form).name
    if name in ("TeXForm", "CForm", "FortranForm") or head_of(value) in (Symbol("CForm"), Symbol("FortranForm")):
        raise Unsupported("in this form")
    return _joined([(input_form if name == "InputForm" else full_form if name == "FullForm" else display_form)(value)])


@builtin("ToExpression", "Listable", pure=False)
def to_expression(ev: Evaluator, source: Value, form: Value = S.Automatic, wrapper: Value | None = None) -> Value:
    if form is Symbol("TeXForm"):
        raise Unsupported("from TeX")
    ev.spend(len(text(source)))
    try:
        statements = parse_program(text(source), "<string>", ev.limits).statements
    except FrcoreError as error:
        ev.warn(f"ToExpression cannot read {brief(source)}: {error.diagnostics[0].message}")
        return S.failed
    values = tuple(_placeless(statement) for statement, _ in statements)
    return Expr(S.CompoundExpression if wrapper is None else wrapper, values)


def _placeless(value: Value) -> Value:
    """A line of a string means nothing to the user, so messages fall back on the statement."""
    return Expr(_placeless(value.head), tuple(map(_placeless, value.args))) if type(value) is Expr else value


@builtin("Symbol", pure=False)
def symbol_(ev: Evaluator, name: Value) -> Value:
    spelling = text(name)
    if not re.fullmatch(r"(?![\d`]|.*`$)(?:[A-Za-z0-9$`]|[^\x00-\x7f])+", spelling):
        raise Complaint(f"{brief(name)} cannot be the name of a symbol")
    return Symbol(spelling)


builtin("SymbolName")(lambda ev, value: symbol(value).name)
builtin("StringLength", "Listable")(lambda ev, value: len(text(value)))
builtin("StringReverse", "Listable")(lambda ev, value: text(value)[::-1])
builtin("ToUpperCase", "Listable")(lambda ev, value: text(value).upper())
builtin("ToLowerCase", "Listable")(lambda ev, value: text(value).lower())
builtin("Capitalize", "Listable")(lambda ev, value: text(value)[:1].upper() + text(value)[1:])
builtin("StringTrim", "Listable")(lambda ev, value: text(value).strip())
builtin("Characters", "Listable")(lambda ev, value: list_of(text(value)))
builtin("ToCharacterCode", "Listable")(lambda ev, value: list_of(map(ord, text(value))))
builtin("FromCharacterCode")(lambda ev, codes: "".join(chr(integer(n, 0)) for n in operands(codes, S.List)))
builtin("DigitQ")(lambda ev, value: boolean(isinstance(value, str) and all(map(str.isdecimal, value))))
builtin("LetterQ")(lambda ev, value: boolean(isinstance(value, str) and all(map(str.isalpha, value))))
builtin("UpperCaseQ")(lambda ev, value: boolean(isinstance(value, str) and all(map(str.isupper, value))))
builtin("LowerCaseQ")(lambda ev, value: boolean(isinstance(value, str) and all(map(str.islower, value))))


@builtin("StringRepeat")
def string_repeat(ev: Evaluator, value: Value, count: Value) -> Value:
    check_string(len(text(value)) * integer(count, 0))
    return text(value) * integer(count)


@builtin("StringTake")
def string_take(ev: Evaluator, value: Value, spec: Value) -> Value:
    if has_head(value, S.List):
        return list_of(string_take(ev, item, spec) for item in value.args)
    whole = text(value)
    return "".join([whole[n] for n in taken(len(whole), spec)])


@builtin("StringDrop")
def string_drop(ev: Evaluator, value: Value, spec: Value) -> Value:
    if has_head(value, S.List):
        return list_of(string_drop(ev, item, spec) for item in value.args)
    gone = taken(len(text(value)), spec)
    return "".join([c for n, c in enumerate(text(value)) if n not in gone])


@builtin("StringRiffle")
def string_riffle(ev: Evaluator, items: Value, separator: Value = " ") -> Value:
    if any(has_head(item, S.List) for item in elements(items)):
        raise Unsupported("on nested lists")
    return _joined([display_form(item) for item in elements(items)], text(separator))


@builtin("IntegerString")
def integer_string(ev: Evaluator, number: Value, base: Value = 10, width: Value | None = None) -> Value:
    if not is_integer(base, 10):
        raise Unsupported("in another base")
    digits = input_form(integer(number)).lstrip("-")
    check_string(integer(width or 0, 0))
    return digits if width is None else digits.zfill(integer(width))[-integer(width) :]


def _words(pattern: Value) -> list[str]:
    """The strings that a pattern stands for. Only literal patterns are implemented."""
    if has_head(pattern, S.List) or has_head(pattern, S.Alternatives):
        return [word for option in pattern.args for word in _words(option)]
    if not isinstance(pattern, str):
        raise Unsupported("with a string pattern that is not literal")
    return [pattern]


def _finder(words: Iterable[str]) -> re.Pattern[str]:
    return re.compile("|".join(map(re.escape, words)) or "(?!)")


def _on_strings(name: str, function: Callable[[str, Value], Value]) -> None:
    def apply(ev: Evaluator, value: Value, pattern: Value) -> Value:
        if has_head(value, S.List):
            return list_of(apply(ev, item, pattern) for item in value.args)
        return function(text(value), pattern)

    builtin(name, subject=0)(apply)


def _matches(value: str, pattern: Value) -> Value:
    from fnmatch import fnmatchcase

    if any("@" in word or "\\" in word for word in _words(pattern)):
        raise Unsupported("with @ or an escape in the pattern")
    return boolean(any(fnmatchcase(value, re.sub(r"([\[?])", r"[\1]", word)) for word in _words(pattern)))


def _replaced(value: str, rules: Value) -> Value:
    table: dict[str, str] = {}
    for rule in operands(rules, S.List):
        for word in _words(compound(rule).args[0]):
            table.setdefault(word, text(compound(rule).args[1]))
    finder = _finder(table)
    check_string(len(value) + sum(len(table[word]) for word in finder.findall(value)))
    return finder.sub(lambda found: table[found[0]], value)


_on_strings("StringContainsQ", lambda value, pattern: boolean(any(word in value for word in _words(pattern))))
_on_strings("StringFreeQ", lambda value, pattern: boolean(not any(word in value for word in _words(pattern))))
_on_strings("StringStartsQ", lambda value, pattern: boolean(value.startswith(tuple(_words(pattern)))))
_on_strings("StringEndsQ", lambda value, pattern: boolean(value.endswith(tuple(_words(pattern)))))
_on_strings("StringCount", lambda value, pattern: len(_finder(_words(pattern)).findall(value)))
_on_strings("StringMatchQ", _matches)
_on_strings("StringReplace", _replaced)


@builtin("StringSplit")
def string_split(ev: Evaluator, value: Value, separator: Value | None = None) -> Value:
    if has_head(value, S.List):
        return list_of(string_split(ev, item, separator) for item in value.args)
    pieces = text(value).split() if separator is None else _finder(_words(separator)).split(text(value))
    filled = [n for n, piece in enumerate(pieces) if piece]
    return list_of(pieces[filled[0] : filled[-1] + 1] if filled else ())
