"""Values as text."""

from __future__ import annotations

from fractions import Fraction

from frcore.errors import FrcoreError
from frcore.wolfram import operators as op
from frcore.wolfram import symbols as S
from frcore.wolfram.expr import Complex, Expr, Symbol, Value, has_head, is_call
from frcore.wolfram.limits import check_string
from frcore.wolfram.numbers import HALF, is_integer, is_rational, is_real_number, magnitude

_LONG = 1_000_000
_TIGHT = {".", "^", "?"}
_BINARY = {
    head: (sign if sign in _TIGHT else f" {sign} ", level, grouping)
    for sign, (head, level, grouping) in op.BINARY.items()
    if sign.isascii() and head is not S.Function
}
_BINARY |= {head: (f" {sign} ", op.COMPARISON, op.FLAT) for sign, head in op.COMPARISONS.items()}
_BINARY[S.CompoundExpression] = ("; ", op.COMPOUND, op.FLAT)
_BLANKS: dict[Value, str] = {S.Blank: "_", S.BlankSequence: "__", S.BlankNullSequence: "___"}
_STRING_ESCAPES = str.maketrans({"\\": "\\\\", '"': '\\"', "\n": "\\n", "\t": "\\t", "\r": "\\r"})
_WRAPPERS = frozenset({"HoldForm", "Style", "TableForm", "MatrixForm", "StandardForm", "TraditionalForm", "OutputForm"})


def input_form(value: Value) -> str:
    """Text that parses and evaluates back to the same value."""
    try:
        return _Printer(quoted=True).show(value, 0)
    except RecursionError:
        raise FrcoreError("an expression is nested too deeply to print") from None


def display_form(value: Value) -> str:
    """What Print and ToString give: strings without quotes, and floats to six digits."""
    return _Printer(quoted=False).show(value, 0)


def brief(value: Value, width: int = 80) -> str:
    """The start of a value, for a message."""
    text = input_form(_pruned(value, 6))
    return text if len(text) <= width else text[: width - 3] + "..."


def _pruned(value: Value, depth: int) -> Value:
    if type(value) is not Expr or value.size < 60:
        return value
    if not depth:
        return Symbol("...")
    args = [_pruned(arg, depth - 1) for arg in value.args[:4]]
    return Expr(_pruned(value.head, depth - 1), (*args, Symbol("...")) if value.args[4:] else tuple(args))


def full_form(value: Value) -> str:
    if type(value) is Expr:
        return f"{full_form(value.head)}[{', '.join(map(full_form, value.args))}]"
    if type(value) is Fraction:
        return f"Rational[{_digits(value.numerator)}, {_digits(value.denominator)}]"
    if type(value) is Complex:
        return f"Complex[{full_form(value.re)}, {full_form(value.im)}]"
    return input_form(value)


def _digits(number: int) -> str:
    if number.bit_length() < 10_000:
        return str(number)
    from decimal import Decimal  # Python's own conversion refuses long integers.

    return str(Decimal(number))


class _Printer:
    def __init__(self, quoted: bool) -> None:
        self.quoted = quoted

    def show(self, value: Value, floor: int) -> str:
        text, level = self.render(value)
        return f"({text})" if level <= floor else text

    def listed(self, items: tuple[Value, ...]) -> str:
        texts = []
        length = 0
        for item in items:
            texts.append(self.show(item, 0))
            length += len(texts[-1])
            if length > _LONG:
                check_string(length // 10)  # A whole Lagrangian may be longer than a string of the language.
        return ", ".join(texts)

    def render(self, value: Value) -> tuple[str, int]:
        if type(value) is Symbol:
            return value.name, op.ATOMIC
        if type(value) is Expr:
            found = self.special(value.head, value.args) if type(value.head) is Symbol else None
            return found or (f"{self.show(value.head, op.CALL - 1)}[{self.listed(value.args)}]", op.CALL)
        if isinstance(value, str):
            return f'"{value.translate(_STRING_ESCAPES)}"' if self.quoted else value, op.ATOMIC
        if type(value) is Complex:
            unit = Symbol("I")
            imaginary = unit if is_integer(value.im, 1) else S.Times(value.im, unit)
            return self.render(imaginary if is_integer(value.re, 0) else S.Plus(value.re, imaginary))
        if isinstance(value, float):
            mantissa, _, exponent = (repr(value) if self.quoted else f"{value:.6g}").partition("e")
            text = mantissa.rstrip("0") if "." in mantissa else mantissa + "."
            text += f"*^{int(exponent)}" if exponent else ""
        elif value.denominator != 1:
            return f"{_digits(value.numerator)}/{_digits(value.denominator)}", op.TIMES
        else:
            text = _digits(value.numerator)
        return text, op.TIMES if text[0] == "-" else op.ATOMIC

    def special(self, head: Symbol, args: tuple[Value, ...]) -> tuple[str, int] | None:
        count = len(args)
        if head is S.List:
            return f"{{{self.listed(args)}}}", op.ATOMIC
        if head is S.Association:
            return f"<|{self.listed(args)}|>", op.ATOMIC
        if head is S.Plus and count > 1:
            terms = [self.show(arg, op.PLUS) for arg in args]
            return terms[0] + "".join([f" - {t[1:]}" if t[0] == "-" else f" + {t}" for t in terms[1:] if t]), op.PLUS
        if (head is S.Times and count > 1) or (head is S.Power and count == 2 and _is_negative(args[1])):
            return self.product(args if head is S.Times else (Expr(head, args),)), op.TIMES
        if head is S.Power and count == 2 and type(args[1]) is Fraction and args[1] == HALF:
            return f"Sqrt[{self.show(args[0], 0)}]", op.CALL
        if head in _BINARY and count > 1:
            sign, level, grouping = _BINARY[head]
            if head is S.Dot and not all(type(arg) is Symbol or type(arg) is Expr for arg in args):
                sign = " . "
            if count == 2 or grouping == op.FLAT:
                texts = [self.show(arg, level) for arg in args]
                if sign == "." and any(text.endswith(("_", "#", "1")) for text in texts):
                    sign = " . "
                return sign.join(texts), level
        if head in _BLANKS and (not args or (count == 1 and type(args[0]) is Symbol)):
            return _BLANKS[head] + self.listed(args), op.ATOMIC
        if head is S.Pattern and count == 2 and type(args[0]) is Symbol:
            inner, level = self.render(args[1])
            if level == op.ATOMIC and type(args[1]) is Expr and args[1].head in _BLANKS:
                return args[0].name + inner, op.ATOMIC
            return f"{args[0].name}:{self.show(args[1], op.PATTERN)}", op.PATTERN
        if head is S.Part and count > 1:
            return f"{self.show(args[0], op.CALL - 1)}[[{self.listed(args[1:])}]]", op.CALL
        if count == 1:
            if (head is S.Slot or head is S.SlotSequence) and type(args[0]) is int and args[0] >= 0:
                return ("#" if head is S.Slot else "##") + str(args[0]), op.CALL
            if head is S.Function:
                return self.show(args[0], op.FUNCTION) + " &", op.FUNCTION
            if head is S.Not:
                return "!" + self.show(args[0], op.PREFIX["!"][1]), op.PREFIX["!"][1]
        return self.displayed(head.name, args) if args and not self.quoted else None

    def displayed(self, name: str, args: tuple[Value, ...]) -> tuple[str, int] | None:
        if name in _WRAPPERS:
            return self.render(args[0])
        if name == "InputForm" or name == "FullForm":
            return (input_form if name == "InputForm" else full_form)(args[0]), op.ATOMIC
        if name == "Row" and has_head(args[0], S.List):
            separator = self.show(args[1], 0) if args[1:] else ""
            return separator.join([self.show(item, 0) for item in args[0].args]), op.ATOMIC
        if name == "StringForm" and isinstance(args[0], str):
            pieces = args[0].split("`")
            for n in range(1, len(pieces) - 1, 2):
                index = int(pieces[n]) if pieces[n].isdecimal() else (n + 1) // 2
                pieces[n] = self.show(args[index], 0) if index < len(args) else f"`{pieces[n]}`"
            return "".join(pieces), op.ATOMIC
        return None

    def product(self, factors: tuple[Value, ...]) -> str:
        sign = ""
        above: list[Value] = []
        below: list[Value] = []
        first = factors[0]
        if type(first) is Complex and is_integer(first.re, 0):
            factors = (first.im, Symbol("I"), *factors[1:])
            first = first.im
        if is_real_number(first):
            sign, first, factors = "-" if first < 0 else "", magnitude(first), factors[1:]
            if not is_rational(first):
                above.append(first)
            else:
                above += [first.numerator] if first.numerator != 1 else []
                below += [first.denominator] if first.denominator != 1 else []
        for factor in factors:
            if is_call(factor, S.Power, 2) and is_rational(exponent := factor.args[1]) and exponent < 0:
                below.append(factor.args[0] if exponent == -1 else S.Power(factor.args[0], -exponent))
            else:
                above.append(factor)
        text = sign + ("*".join([self.show(factor, op.TIMES) for factor in above]) or "1")
        if not below:
            return text
        divisor = "*".join([self.show(factor, op.TIMES) for factor in below])
        return f"{text}/({divisor})" if len(below) > 1 else f"{text}/{divisor}"


def _is_negative(value: Value) -> bool:
    return is_rational(value) and value < 0
