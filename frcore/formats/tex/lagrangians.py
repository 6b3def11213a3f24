"""A Lagrangian in LaTeX, as it stands: with its covariant derivatives, or expanded."""

from __future__ import annotations

from collections.abc import Sequence
from fractions import Fraction

from frcore.algebra.formula import Number
from frcore.formats.tex import formulas as f
from frcore.formats.tex.names import Names, barred, scripted, word
from frcore.language.tex import letters
from frcore.wolfram import Complex, Expr, Symbol, Value, input_form
from frcore.wolfram.expr import has_head, operands

_PLUS, _INDEX = Symbol("Plus"), Symbol("Index")
_PRODUCTS = ("Times", "Dot", "TensDot", "FR$Product")
_SYMBOLS = {
    "Pi": r"\pi ",
    "E": "e",
    "ProjM": "P_L",
    "ProjP": "P_R",
    "Eps": r"\epsilon ",
    "IndexDelta": r"\delta ",
    "ME": r"\eta ",
    "FR$Open": r"\cdot ",
}
# The sign of each matrix, and how many of its indices are not a row or a column.
_MATRICES = {
    "Ga": (r"\gamma ", 1),
    "Sig": (r"\sigma ", 2),
    "si": (r"\sigma ", 1),
    "sibar": (r"\bar{\sigma}", 1),
    "PauliSigma": (r"\sigma ", 1),
}
_MARKS = {"HC": r"\dagger", "CC": "c", "Conjugate": "*", "Transpose": "T", "ConjugateTranspose": r"\dagger"}
_FUNCTIONS = {"Sin", "Cos", "Tan", "Sinh", "Cosh", "Tanh", "Exp", "Log", "Abs", "Re", "Im"}
_FUNCTIONS |= {"ArcSin", "ArcCos", "ArcTan"}


class LagrangianWriter:
    def __init__(self, names: Names) -> None:
        self._names = names
        self._indices: dict[Value, str] = {}
        self._counts: dict[str, int] = {}

    def terms(self, value: Value) -> list[str]:
        """Each term with its sign, except for a plus before the first."""
        found: list[str] = []
        for term in operands(value, _PLUS):
            self._indices, self._counts = {}, {}
            tex = self._write(term)
            found.append("+" + tex if found and not tex.startswith("-") else tex)
        return found

    def _write(self, value: Value) -> str:
        if isinstance(value, str):
            return rf"\mathrm{{{letters(value)}}}"
        if isinstance(value, Symbol):
            return _SYMBOLS.get(value.name) or self._names.symbol(value.name)
        if isinstance(value, Complex) and value.re:
            return f.summed([self._write(value.re), self._write(Complex(0, value.im))])
        if not isinstance(value, Expr) or str(value.head) in _PRODUCTS or _is_below(value):
            return self._product(value)
        if value.head is _PLUS:
            return f.summed(map(self._write, value.args))
        name = value.head.name if isinstance(value.head, Symbol) else ""
        return self._operation(name, value.args) or self._indexed(value.head, value.args)

    def _factor(self, value: Value) -> str:
        tex = self._write(value)
        is_sum = has_head(value, _PLUS) or (isinstance(value, Complex) and bool(value.re))
        return f.bracketed(tex) if is_sum else tex

    def _base(self, value: Value) -> str:
        """Something that scripts can go on."""
        return self._write(value) if _is_atom(value) else f.bracketed(self._write(value))

    def _product(self, value: Value) -> str:
        constant: Number = 1
        scalars: list[str] = []
        below: list[str] = []
        rest: list[str] = []
        pending = [(value, 0)]
        while pending:
            factor, depth = pending.pop()
            if isinstance(factor, int | Fraction | float):
                constant *= factor
            elif isinstance(factor, Complex) and not factor.re:
                constant *= factor.im
                scalars.insert(0, "i")
            elif isinstance(factor, Expr) and _is_below(factor):
                base, exponent = factor.args[0], -factor.args[1]  # type: ignore[operator]
                below.append(self._factor(base if exponent == 1 else factor.with_args((base, exponent))))
            elif isinstance(factor, Expr) and str(factor.head) in _PRODUCTS:
                if depth and str(factor.head) == "FR$Product":
                    rest.append(f.bracketed(self._write(factor)))
                else:
                    pending += [(arg, depth + 1) for arg in reversed(factor.args)]
            else:
                (scalars if self._is_parameter(factor) else rest).append(self._factor(factor))
        if not rest:
            return f.product(constant, scalars, below)
        front = f.product(constant, scalars, below)
        return front[:-1] + f.joined(rest) if front in ("1", "-1") else f.joined([front, *rest])

    def _is_parameter(self, value: Value) -> bool:
        model = self._names.model
        if isinstance(value, Expr) and model and str(value.head) in model.tensors:
            return True
        if isinstance(value, Expr):
            return str(value.head) in {"Power", "Sqrt", "Plus", "Times", "Conjugate", *_FUNCTIONS} and all(
                map(self._is_parameter, value.args)
            )
        return not isinstance(value, Symbol) or value.name == "Pi" or bool(model and value.name in model.ParamRules)

    def _operation(self, name: str, args: Sequence[Value]) -> str | None:
        if name == "Power" and len(args) == 2:
            exponent = str(args[1]) if isinstance(args[1], Fraction) else self._write(args[1])
            return f.raised(self._write(args[0]), exponent, atom=_is_atom(args[0]))
        if name in ("del", "DC") and len(args) == 2:
            operator = scripted(r"\partial " if name == "del" else "D", self._index(args[1]))
            bare = _is_atom(args[0]) or (isinstance(args[0], Expr) and str(args[0].head) in ("del", "DC"))
            return operator + (self._write(args[0]) if bare else self._base(args[0]))
        if name in ("FS", "FR$Dual") and len(args) >= 3:
            boson = self._base(args[0]) if name == "FS" else rf"\widetilde{{{self._base(args[0])}}}"
            return scripted(boson, self._listed(args[1:3]), self._listed(args[3:4]))
        if name == "FR$Act" and len(args) == 3:
            return f.joined([self._factor(args[0]), scripted(self._base(args[2]), self._index(args[1]))])
        if len(args) != 1:
            return None
        if name == "Sqrt":
            return f.raised(self._write(args[0]), "1/2", atom=False)
        if name in _FUNCTIONS:
            return f.function(name.lower().replace("arc", "a"), self._write(args[0]))
        if name == "anti" and _is_atom(args[0]):
            return barred(self._write(args[0]))
        if name in ("left", "right"):
            return scripted(self._base(args[0]), name[0].upper())
        mark = _MARKS.get("HC" if name == "anti" else name)
        return scripted(self._base(args[0]), above=mark) if mark else None

    def _indexed(self, head: Value, args: Sequence[Value]) -> str:
        if not all(isinstance(arg, int | Symbol) or has_head(arg, _INDEX) for arg in args):
            return self._base(head) + f.bracketed(r",\allowbreak ".join(map(self._write, args)))
        name = head.name if isinstance(head, Symbol) else ""
        if name in _MATRICES:
            sign, own = _MATRICES[name]
            return scripted(sign, self._listed(args[own:]), self._listed(args[:own]))
        if name in ("ProjM", "ProjP") and len(args) % 2:
            matrix = scripted(r"\gamma ", above=self._index(args[0])) + _SYMBOLS[name]
            return f"({matrix})_{{{self._listed(args[1:])}}}" if args[1:] else matrix
        base = self._base(head)
        return f"{base}_{{{self._listed(args)}}}" if base.endswith(")") else scripted(base, self._listed(args))

    def _listed(self, indices: Sequence[Value]) -> str:
        return r"\,".join(map(self._index, indices))

    def _index(self, index: Value) -> str:
        """A name that the user chose stays. One that was generated is numbered within its term."""
        kind, name = index.args[:2] if has_head(index, _INDEX) and len(index.args) > 1 else (None, index)
        if not isinstance(name, Symbol) or name.name in _SYMBOLS:
            return self._write(name) if not isinstance(name, Expr) else letters(input_form(name))
        if name not in self._indices:
            stem, _, serial = name.name.partition("$")
            if serial in ("", "0"):
                self._indices[name] = word(stem)
            else:
                letter = self._names.letter(str(kind)) if kind else word(stem)
                self._counts[letter] = self._counts.get(letter, 0) + 1
                self._indices[name] = scripted(letter, str(self._counts[letter]))
        return self._indices[name]


def _is_below(value: Expr) -> bool:
    exponent = value.args[1] if str(value.head) == "Power" and len(value.args) == 2 else None
    return isinstance(exponent, int | Fraction) and exponent < 0


def _is_atom(value: Value) -> bool:
    """A name, perhaps with a bar and indices."""
    if not isinstance(value, Expr):
        return isinstance(value, Symbol) or (isinstance(value, int) and value >= 0)
    if isinstance(value.head, Expr):
        return _is_atom(value.head)
    if str(value.head) in ("anti", "CC"):
        return all(map(_is_atom, value.args))
    return str(value.head) not in {"Plus", "Power", "Sqrt", "del", "DC", "FR$Act", *_PRODUCTS, *_MARKS, *_FUNCTIONS}
