"""Tokens to expressions, by precedence climbing."""

from __future__ import annotations

import re
from typing import NamedTuple

from frcore.errors import Diagnostic, FrcoreError, Location
from frcore.wolfram import operators as op
from frcore.wolfram import symbols as S
from frcore.wolfram.expr import Expr, Symbol, Value, has_head
from frcore.wolfram.lexer import ATOM, END, tokenize
from frcore.wolfram.limits import ACTIVE, Limits

_STARTS = frozenset({ATOM, "(", "{", "<|", "√", "¬"})
_OPERAND_STARTS = _STARTS | {"-", "+", "±", "∓", "!", "!!", "++", "--", ";;"}
_CLOSERS = {"(": ")", "[": "]", "{": "}", "<|": "|>", "〚": "〛"}
_LEVELS = {
    **{sign: entry[1] for sign, entry in op.BINARY.items()},
    **{sign: entry[1] for sign, entry in op.POSTFIX.items()},
    **dict.fromkeys(op.COMPARISONS, op.COMPARISON),
    **dict.fromkeys(_STARTS | {"*"}, op.TIMES),
    ";": op.COMPOUND,
    "/:": op.SET,
    "//": 70,
    ":": op.PATTERN,
    ";;": op.SPAN,
    "+": op.PLUS,
    "-": op.PLUS,
    "/": op.DIVIDE,
    "@@@": op.APPLY,
    "~": op.INFIX_CALL,
    "@": op.PREFIX_CALL,
    "'": op.DERIVATIVE,
    "[": op.CALL,
    "〚": op.CALL,
    "::": 750,
}
_TAGGED = {"=": Symbol("TagSet"), ":=": Symbol("TagSetDelayed"), "=.": Symbol("TagUnset")}
_CELL_LABEL = re.compile(r"\s*(In\[\d+\]:=|Out\[\d+\]=)")
# Comments and strings come first, so that what they hold is passed over.
_EXPONENT = re.compile(r'\(\*.*?(?:\*\)|$)|"[^"]*"|(?<![\w$.])(\d+\.?\d*|\.\d+)([eE])([-+]\d+)')


class Program(NamedTuple):
    statements: list[tuple[Value, Location]]
    mentions: dict[Symbol, list[Location]]
    warnings: list[Diagnostic]


def parse(text: str, file: str = "<input>") -> list[Value]:
    """The statements of a text, unevaluated."""
    return [statement for statement, _ in parse_program(text, file, ACTIVE.get()).statements]


def parse_program(text: str, file: str, limits: Limits) -> Program:
    start = text[:2000]
    if "application/vnd.wolfram.mathematica" in start or "\nNotebook[{" in "\n" + start or file.endswith(".nb"):
        raise FrcoreError(
            "this is a Mathematica notebook, not a plain-text program",
            Location(file, 1),
            "Copy its input cells as plain text into a .m or .fr file, or use File > Save As > Package.",
        )
    parser = _Parser(text, file, limits)
    try:
        return parser.program()
    except RecursionError:
        raise limits.refuse("nesting", "the expression is nested too deeply", parser.places[parser.at]) from None


class _Parser:
    def __init__(self, text: str, file: str, limits: Limits) -> None:
        self.kinds, self.values, self.places, self.line_starts, self.mentions = tokenize(text, file)
        self.limits = limits
        self.at = 0
        self.depth = 0
        self.open: list[int] = []
        self.warnings: list[Diagnostic] = []

    def program(self) -> Program:
        statements: list[tuple[Value, Location]] = []
        while (kind := self.kinds[self.at]) != END:
            place = self.places[self.at]
            if kind == ";":
                self.at += 1
                continue
            if kind == ATOM and (label := _CELL_LABEL.match(place.text)):
                raise FrcoreError(
                    f"{label[1]} is the label of a notebook's cell", place, "Delete the labels, and the output cells."
                )
            lost = bool(statements) and kind in ("+", "-", "*") and _ends_in_assignment(statements[-1][0])
            if lost:
                self.warnings.append(
                    Diagnostic(
                        f"this line starts with {kind}, but the assignment above is already complete: "
                        "these terms are lost",
                        place,
                        f"Move the {kind} to the end of the line above, or put the right-hand side in parentheses.",
                        "warning",
                    )
                )
                self.at += kind == "*"
            statements.append((self.expression(0), place))
            if self.kinds[self.at] != END and self.at not in self.line_starts:
                raise self.unexpected()
        self.check_exponents()
        return Program(statements, self.mentions, self.warnings)

    def check_exponents(self) -> None:
        lines = {place.line: place for name in "eE" for place in self.mentions.get(Symbol(name), ())}
        for place in lines.values():
            for digits, letter, exponent in _EXPONENT.findall(place.text):
                if digits:
                    message = f"{digits}{letter}{exponent} means {digits}*{letter} {exponent[0]} {exponent[1:]}"
                    hint = f"For a power of ten, write {digits}*^{exponent.removeprefix('+')}."
                    self.warnings.append(Diagnostic(message, place, hint, "warning"))

    def peek(self) -> str:
        """The next kind. Outside brackets a new line ends whatever is complete."""
        return END if not self.open and self.at in self.line_starts else self.kinds[self.at]

    def expression(self, floor: int) -> Value:
        """Read operators that bind more tightly than `floor`."""
        at, kinds = self.at, self.kinds
        place = self.places[at]
        depth = self.depth
        self.depth = depth + 1
        left: Value
        if kinds[at] == ATOM:
            self.at = at + 1
            left = self.values[at]
            if kinds[at + 1] == ":" and floor > op.PATTERN and type(left) is Symbol and self.peek() == ":":
                # A pattern's name is just the symbol before the colon: a x:f[_] is a (x:f[_]).
                self.check_depth()
                left = self.infix(left, ":", op.PATTERN, place)
        else:
            self.check_depth()
            left = self.prefix(place)
        while True:
            kind = kinds[self.at]
            level = _LEVELS.get(kind, 0)
            if level <= floor or (not self.open and self.at in self.line_starts):
                self.depth = depth
                return left
            self.depth += 1
            if self.depth > self.limits.nesting:
                self.check_depth()
            left = self.infix(left, kind, level, place)

    def check_depth(self) -> None:
        if self.depth > self.limits.nesting:
            raise self.limits.refuse("nesting", "the expression is nested too deeply", self.places[self.at])

    def prefix(self, place: Location) -> Value:
        kind = self.kinds[self.at]
        if kind == "{" or kind == "<|":
            return Expr(S.List if kind == "{" else S.Association, self.arguments(), place)
        if kind == "(":
            self.open.append(self.at)
            self.at += 1
            inner = self.expression(0)
            self.close()
            return inner
        if kind == ";;":
            return self.span(1, place)
        if kind not in _OPERAND_STARTS:
            raise self.unexpected(operand=True)
        self.at += 1
        if kind == "+":
            return self.expression(op.MINUS)
        if kind == "-":
            operand = self.expression(op.MINUS)
            if type(operand) is int or type(operand) is float:
                return -operand
            return Expr(S.Times, (-1, operand), place)
        if kind == "!!":
            return Expr(S.Not, (Expr(S.Not, (self.expression(op.PREFIX["!"][1]),), place),), place)
        head, level = op.PREFIX[kind]
        return Expr(head, (self.expression(level),), place)

    def arguments(self) -> tuple[Value, ...]:
        kinds = self.kinds
        closer = _CLOSERS[kinds[self.at]]
        self.open.append(self.at)
        self.at += 1
        args: list[Value] = []
        if kinds[self.at] != closer:
            while True:
                kind = kinds[self.at]
                args.append(S.Null if kind == "," or kind == closer else self.expression(0))
                if kinds[self.at] != ",":
                    break
                self.at += 1
        self.close()
        return tuple(args)

    def close(self) -> None:
        if self.kinds[self.at] != _CLOSERS[self.kinds[self.open[-1]]]:
            raise self.unexpected()
        self.open.pop()
        self.at += 1

    def infix(self, left: Value, kind: str, level: int, place: Location) -> Value:
        if kind == "[":
            if self.kinds[self.at + 1] != "[":
                return Expr(left, self.arguments(), place)
            self.open.append(self.at)
            self.at += 1
            indices = self.arguments()
            self.close()
            return Expr(S.Part, (left, *indices), place)
        if kind in op.BINARY:
            head, _, grouping = op.BINARY[kind]
            self.at += 1
            args = [left, self.expression(level - 1 if grouping == op.RIGHT else level)]
            while grouping == op.FLAT and self.peek() == kind:
                self.at += 1
                args.append(self.expression(level))
            return Expr(head, tuple(args), place)
        if level == op.TIMES or level == op.DIVIDE:
            return self.product(left, place)
        if level == op.PLUS:
            return self.sum(left, place)
        if level == op.COMPARISON:
            return self.comparison(left, place)
        if kind == ";":
            items = [left]
            while self.peek() == ";":
                self.at += 1
                items.append(self.expression(op.COMPOUND) if self.peek() in _OPERAND_STARTS else S.Null)
            return Expr(S.CompoundExpression, tuple(items), place)
        if kind == ";;":
            return self.span(left, place)
        if kind == "〚":
            return Expr(S.Part, (left, *self.arguments()), place)
        self.at += 1
        if kind in op.POSTFIX:
            return Expr(op.POSTFIX[kind][0], (left,), place)
        return self.irregular(left, kind, level, place)

    def irregular(self, left: Value, kind: str, level: int, place: Location) -> Value:
        if kind == "//":
            return Expr(self.expression(level), (left,), place)
        if kind == "@":
            return Expr(left, (self.expression(level - 1),), place)
        if kind == "@@@":
            return Expr(Symbol("Apply"), (left, self.expression(level - 1), Expr(S.List, (1,), place)), place)
        if kind == "'":
            order = 1
            while self.peek() == "'":
                self.at += 1
                order += 1
            return Expr(Expr(S.Derivative, (order,), place), (left,), place)
        if kind == ":":
            return Expr(S.Pattern if type(left) is Symbol else S.Optional, (left, self.expression(level)), place)
        middle = self.expression(level)
        if kind == "::":
            return Expr(S.MessageName, (left, middle.name if type(middle) is Symbol else middle), place)
        second = self.kinds[self.at]
        if second not in (("~",) if kind == "~" else _TAGGED):
            wanted = "a second ~" if kind == "~" else "= or :="
            raise FrcoreError(f"{kind} must be followed by an expression and then {wanted}", self.places[self.at - 1])
        self.at += 1
        if kind == "~":
            return Expr(middle, (left, self.expression(level)), place)
        rest = () if second == "=." else (self.expression(level - 1),)
        return Expr(_TAGGED[second], (left, middle, *rest), place)

    def product(self, left: Value, place: Location) -> Value:
        # -(a + b) c is one product, so that the sign is not multiplied into the sum.
        factors = list(left.args) if has_head(left, S.Times) and left.args[:1] == (-1,) else [left]
        while True:
            kind = self.peek()
            if kind == "/":
                self.at += 1
                factors.append(Expr(S.Power, (self.expression(op.DIVIDE), -1), place))
            elif kind == "*" or kind in _STARTS:
                self.at += kind == "*"
                factors.append(self.expression(op.DIVIDE))
            else:
                return Expr(S.Times, tuple(factors), place)

    def sum(self, left: Value, place: Location) -> Value:
        terms = [left]
        while (kind := self.peek()) == "+" or kind == "-":
            self.at += 1
            here = self.places[self.at]
            term = self.expression(op.PLUS)
            if kind == "-":
                if type(term) is int or type(term) is float:
                    term = -term
                else:
                    term = Expr(S.Times, (-1, *term.args) if has_head(term, S.Times) else (-1, term), here)
            terms.append(term)
        return Expr(S.Plus, tuple(terms), place)

    def comparison(self, left: Value, place: Location) -> Value:
        chain = [left]
        while (kind := self.peek()) in op.COMPARISONS:
            self.at += 1
            chain += (op.COMPARISONS[kind], self.expression(op.COMPARISON))
        if all(relation is chain[1] for relation in chain[1::2]):
            return Expr(chain[1], tuple(chain[::2]), place)
        return Expr(S.Inequality, tuple(chain), place)

    def span(self, left: Value, place: Location) -> Value:
        bounds = [left]
        while len(bounds) < 3 and self.kinds[self.at] == ";;":
            self.at += 1
            given = self.peek() in _OPERAND_STARTS and self.peek() != ";;"
            bounds.append(self.expression(op.SPAN) if given else S.All)
        return Expr(S.Span, tuple(bounds), place)

    def unexpected(self, operand: bool = False) -> FrcoreError:
        kind, place = self.kinds[self.at], self.places[self.at]
        before = self.kinds[self.at - 1] if self.at else ""
        if self.open:
            opener, opened = self.kinds[self.open[-1]], self.places[self.open[-1]]
            closer = _CLOSERS[opener]
            if kind == END:
                return FrcoreError(
                    f"the {opener} that opens here is never closed", opened, f"Add the missing {closer}."
                )
            if kind in _CLOSERS.values() and kind != closer:
                return FrcoreError(
                    f"the {opener} that opens here is closed by {kind} on line {place.line}",
                    opened,
                    f"Either a {closer} is missing, or that {kind} is one too many.",
                )
            if kind == "," and not operand:
                return FrcoreError(
                    f"a comma cannot stand inside the parentheses that open on line {opened.line}",
                    place,
                    "Either a ) is missing, or a function call needs square brackets: f[x, y].",
                )
        elif kind in _CLOSERS.values():
            hint = "This looks like the end of a comment that was never opened." if before + kind == "*)" else ""
            return FrcoreError(f"this {kind} closes nothing", place, hint)
        elif kind == ",":
            return FrcoreError("a comma stands outside any bracket", place, "A bracket above may close too early.")
        if kind == END:
            return FrcoreError(f"the text ends after {before}, where an expression should follow", place)
        if operand and before and before != ATOM and self.at not in self.line_starts:
            return FrcoreError(f"an expression is missing between {before} and {kind}", place)
        return FrcoreError(f"an expression is missing before {kind}", place)


def _ends_in_assignment(statement: Value) -> bool:
    if has_head(statement, S.CompoundExpression) and statement.args:
        statement = statement.args[-1]
    return type(statement) is Expr and (statement.head in (S.Set, S.SetDelayed) or statement.head in _TAGGED.values())
