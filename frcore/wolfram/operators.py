"""The operators, with the precedences that the language documents."""

from __future__ import annotations

from frcore.wolfram.expr import Symbol

LEFT, RIGHT, FLAT = "left", "right", "flat"
COMPOUND, SET, FUNCTION, PATTERN, COMPARISON, SPAN, PLUS, TIMES, DIVIDE, MINUS = (
    10, 40, 90, 150, 290, 305, 310, 400, 470, 480,
)  # fmt: skip
POWER, APPLY, INFIX_CALL, PREFIX_CALL, DERIVATIVE, CALL, ATOMIC = 590, 620, 630, 640, 670, 700, 1000

_BINARY = (
    (">>", "Put", 30, LEFT),
    (">>>", "PutAppend", 30, LEFT),
    ("=", "Set", SET, RIGHT),
    (":=", "SetDelayed", SET, RIGHT),
    ("^=", "UpSet", SET, RIGHT),
    ("^:=", "UpSetDelayed", SET, RIGHT),
    ("|->", "Function", FUNCTION, RIGHT),
    ("+=", "AddTo", 100, RIGHT),
    ("-=", "SubtractFrom", 100, RIGHT),
    ("*=", "TimesBy", 100, RIGHT),
    ("/=", "DivideBy", 100, RIGHT),
    ("/.", "ReplaceAll", 110, LEFT),
    ("//.", "ReplaceRepeated", 110, LEFT),
    ("->", "Rule", 120, RIGHT),
    (":>", "RuleDelayed", 120, RIGHT),
    ("/;", "Condition", 130, LEFT),
    ("~~", "StringExpression", 135, FLAT),
    ("|", "Alternatives", 160, FLAT),
    ("\uf523", "Implies", 200, RIGHT),
    ("||", "Or", 214, FLAT),
    ("&&", "And", 216, FLAT),
    ("∈", "Element", 250, LEFT),
    ("===", "SameQ", 280, FLAT),
    ("=!=", "UnsameQ", 280, FLAT),
    ("±", "PlusMinus", PLUS, LEFT),
    ("∓", "MinusPlus", PLUS, LEFT),
    ("⊕", "CirclePlus", 330, FLAT),
    ("⋆", "Star", 390, FLAT),
    ("⊗", "CircleTimes", 420, FLAT),
    ("⋀", "Wedge", 440, FLAT),
    (".", "Dot", 490, FLAT),
    ("\uf4a0", "Cross", 500, FLAT),
    ("**", "NonCommutativeMultiply", 510, FLAT),
    ("^", "Power", POWER, RIGHT),
    ("<>", "StringJoin", 600, FLAT),
    ("/@", "Map", APPLY, RIGHT),
    ("//@", "MapAll", APPLY, RIGHT),
    ("@@", "Apply", APPLY, RIGHT),
    ("/*", "RightComposition", 648, FLAT),
    ("@*", "Composition", 650, FLAT),
    ("?", "PatternTest", 710, LEFT),
)
_POSTFIX = (
    ("=.", "Unset", SET),
    ("&", "Function", FUNCTION),
    ("..", "Repeated", 170),
    ("...", "RepeatedNull", 170),
    ("\uf3c7", "Transpose", 605),
    ("\uf3c8", "Conjugate", 605),
    ("\uf3c9", "ConjugateTranspose", 605),
    ("!", "Factorial", 610),
    ("!!", "Factorial2", 610),
    ("++", "Increment", 660),
    ("--", "Decrement", 660),
)
_PREFIX = (
    ("!", "Not", 230),
    ("¬", "Not", 230),
    ("±", "PlusMinus", 480),
    ("∓", "MinusPlus", 480),
    ("√", "Sqrt", 580),
    ("++", "PreIncrement", 660),
    ("--", "PreDecrement", 660),
)
_COMPARISONS = {"==": "Equal", "!=": "Unequal", "<": "Less", "<=": "LessEqual", ">": "Greater", ">=": "GreaterEqual"}

BINARY = {sign: (Symbol(name), level, grouping) for sign, name, level, grouping in _BINARY}
POSTFIX = {sign: (Symbol(name), level) for sign, name, level in _POSTFIX}
PREFIX = {sign: (Symbol(name), level) for sign, name, level in _PREFIX}
COMPARISONS = {sign: Symbol(name) for sign, name in _COMPARISONS.items()}
