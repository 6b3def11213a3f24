"""Scalar expressions of the language as formulas, and back."""

from __future__ import annotations

import re
from collections.abc import Callable
from fractions import Fraction
from itertools import pairwise, repeat

from frcore.algebra import formula as f
from frcore.algebra.formula import IMAGINARY_UNIT, ONE, PI, ZERO, Formula, call, number
from frcore.errors import Diagnostic, did_you_mean
from frcore.language import names as s
from frcore.language.entries import items
from frcore.language.sums import summed
from frcore.language.vocabulary import Vocabulary
from frcore.wolfram import Complex, Expr, Symbol, Value, plus, power, times
from frcore.wolfram.expr import has_head
from frcore.wolfram.printer import brief

_DIRECT = {
    **{name.capitalize(): name for name in "sin cos tan sinh cosh tanh exp log abs re im conjugate".split()},  # noqa: SIM905
    **{"Arc" + name.capitalize(): "a" + name for name in ("sin", "cos", "tan", "sinh", "cosh", "tanh")},
}
_SPELLINGS = {op: Symbol(name) for name, op in _DIRECT.items()}
_RECIPROCALS = {"Cot": "tan", "Sec": "cos", "Csc": "sin", "Coth": "tanh", "Sech": "cosh", "Csch": "sinh"}
_DERIVED: dict[tuple[str, int], Callable[..., Formula]] = {
    **{(name, 1): lambda x, op=op: call(op, x) ** -1 for name, op in _RECIPROCALS.items()},
    **{("Arc" + name, 1): lambda x, op=op: call("a" + op, x**-1) for name, op in _RECIPROCALS.items()},
    ("Sqrt", 1): lambda x: x ** Fraction(1, 2),
    ("HC", 1): Formula.conjugate,
    ("Log", 2): lambda base, x: call("log", x) / call("log", base),
    ("Log10", 1): lambda x: call("log", x) / call("log", number(10)),
    ("Log2", 1): lambda x: call("log", x) / call("log", number(2)),
    ("Arg", 1): lambda z: Formula("im", Formula("log", z)),
    ("ArcTan", 2): lambda x, y: call("im", call("log", x + IMAGINARY_UNIT * y)),
    ("Sign", 1): lambda x: call("if_equal", x, ZERO, ZERO, x / call("abs", x)),
    # Functions of the UFO's library, which FeynRules lets pass.
    ("cond", 3): lambda x, then, otherwise: call("if_equal", x, ZERO, then, otherwise),
    ("complexconjugate", 1): Formula.conjugate,
    ("UnitStep", 1): lambda x: call("if_less", x, ZERO, ZERO, ONE),
    ("HeavisideTheta", 1): lambda x: call("if_less", x, ZERO, ZERO, ONE),
}
FUNCTION_NAMES = frozenset({*_DIRECT, *(name for name, _ in _DERIVED), "Plus", "Times", "Power", "Min", "Max"})
_CONSTANTS = {s.Pi: PI, s.E: call("exp", ONE), Symbol("Degree"): PI / 180, Symbol("ZERO"): ZERO}
_CONSTANTS[Symbol("EulerGamma")] = number(0.5772156649015329)


class Scalars:
    """Converts both ways. What has no meaning becomes an unknown atom, which the vocabulary explains."""

    def __init__(self, vocabulary: Vocabulary) -> None:
        self._v = vocabulary
        self._formulas: dict[Value, Formula] = {}
        self._values: dict[Formula, Value] = {}

    def formula(self, value: Value) -> Formula:
        if isinstance(value, int | Fraction | float):
            return number(value)
        if isinstance(value, Complex):
            return IMAGINARY_UNIT * value.im + value.re
        found = self._v.scalars.get(value) or self._formulas.get(value)
        if found is None:
            found = self._formulas[value] = self._convert(value) or self._v.unknown_atom(value, self._explain(value))
        return found

    def of_parameter(self, value: Value) -> Formula:
        """The formula for the value of a parameter, in which repeated indices are summed."""
        formula = self.formula(value)
        if any(node.op == "unknown" for node in formula.nodes()):
            return self.formula(summed(value, self._v))
        return formula

    def _convert(self, value: Value) -> Formula | None:
        if isinstance(value, Symbol):
            return _CONSTANTS.get(value)
        if not isinstance(value, Expr) or not isinstance(value.head, Symbol):
            return None
        name, args = value.head.name, value.args
        if value in self._v.properties:
            return self.formula(self._v.properties[value])
        if name == "Boole" and len(args) == 1:
            return self._choice(args[0], ONE, ZERO)
        if name in ("If", "Which", "Piecewise"):
            return self._cases(name, args)
        if name not in FUNCTION_NAMES or not args or (value.pos and self._field_among(args)):
            return None
        operands = [self.formula(arg) for arg in args]
        if name in ("Plus", "Times"):
            return f.add(operands) if name == "Plus" else f.multiply(operands)
        if name == "Power" and len(args) == 2:
            return call("exp", operands[1]) if args[0] is s.E else f.power(*operands)
        if name in ("Min", "Max"):
            best = operands[0]
            for other in operands[1:]:
                best = call("if_less", best, other, *((best, other) if name == "Min" else (other, best)))
            return best
        if (name, len(args)) in _DERIVED:
            return _DERIVED[name, len(args)](*operands)
        return call(_DIRECT[name], *operands) if name in _DIRECT and len(args) == 1 else None

    def _field_among(self, args: tuple[Value, ...]) -> Symbol | None:
        return next(
            (a for a in args if isinstance(a, Symbol) and a in self._v.fields and a not in self._v.scalars), None
        )

    def _cases(self, name: str, args: tuple[Value, ...]) -> Formula | None:
        otherwise: Value | None
        if name == "If":
            cases, otherwise = [list(args[:2])], args[2] if len(args) == 3 else None
        elif name == "Which":
            cases = [list(args[k : k + 2]) for k in range(0, len(args) - 2, 2)]
            otherwise = args[-1] if len(args) > 1 and args[-2] is s.TRUE else None
        else:
            cases, otherwise = [items(case)[::-1] for case in items(args[0])], args[1] if len(args) > 1 else 0
        if otherwise is None or any(len(case) != 2 for case in cases):
            return None
        # These functions hold their branches.
        result: Formula | None = self.formula(self._v.ev.evaluate(otherwise))
        for test, then in reversed(cases):
            result = result and self._choice(self._v.ev.evaluate(test), self.formula(self._v.ev.evaluate(then)), result)
        return result

    def _choice(self, test: Value, then: Formula, otherwise: Formula) -> Formula | None:
        if not isinstance(test, Expr):
            return then if test is s.TRUE else otherwise if test is s.FALSE else None
        name, args = str(test.head), test.args
        if name == "Not" and len(args) == 1:
            return self._choice(args[0], otherwise, then)
        if len(args) > 2 and name in ("Inequality", "Less", "Greater", "LessEqual", "GreaterEqual"):
            sides, signs = (args[::2], args[1::2]) if name == "Inequality" else (args, repeat(test.head))
            name, args = "And", tuple(Expr(sign, pair) for sign, pair in zip(signs, pairwise(sides), strict=False))
        if name in ("And", "Or"):
            result: Formula | None = then if name == "And" else otherwise
            for part in reversed(args):
                result = result and self._choice(part, *((result, otherwise) if name == "And" else (then, result)))
            return result
        if name not in ("Less", "Greater", "LessEqual", "GreaterEqual", "Equal", "Unequal") or len(args) != 2:
            return None
        a, b = map(self.formula, args[::-1] if name in ("Greater", "LessEqual") else args)
        branches = (then, otherwise) if name in ("Less", "Greater", "Equal") else (otherwise, then)
        return call("if_equal" if name in ("Equal", "Unequal") else "if_less", a, b, *branches)

    def _explain(self, value: Value) -> Diagnostic:
        v = self._v
        root = value.head if isinstance(value, Expr) else value
        if isinstance(root, Symbol) and (local := re.fullmatch(r"(.+)\$\d+", root.name)):
            return Diagnostic(f"the local variable {local[1]} of a Module has no value", v.ev.mention(Symbol(local[1])))
        location = (value.pos if isinstance(value, Expr) else None) or (
            v.ev.mention(root) if isinstance(root, Symbol) else None
        )
        if not isinstance(root, Symbol):
            return Diagnostic(f"{brief(value)} is no number, parameter or field", location or v.ev.location)
        if root in v.lacking:
            return Diagnostic(f"{root} needs what frcore lacks: {v.lacking[root]}", location or v.ev.location)
        if isinstance(value, Expr) and str(root) == "FS" and len(value.args) > 2 and value.args[0] in v.fields:
            return Diagnostic(f"{brief(value)} needs one index of the adjoint representation of its group", location)
        if isinstance(value, Expr) and root.name in FUNCTION_NAMES:
            root = self._field_among(value.args) or root
        if root in v.fields:
            return Diagnostic(
                f"the field {root} stands where only parameters can, as under a root or in a denominator", location
            )
        if root in v.tensors or root in v.scalars:
            slots = ", ".join(v.tensors[root].slots) if root in v.tensors else "none"
            return Diagnostic(f"{brief(value)} does not fit the indices of {root} ({slots})", location)
        if root is s.Null:
            hint = "A Block or Module whose body ends in `;` gives Null, and so does If without its third part."
            return Diagnostic("a part of the expression evaluates to Null", v.ev.location, hint)
        if isinstance(value, Expr) and (v.ev.is_builtin(root.name) or v.ev.has_definitions(root)):
            return Diagnostic(f"{brief(value)} stays unevaluated", location)
        if root.name in _VOCABULARY and isinstance(value, Symbol):
            misused = re.compile(rf"\b{root}\s*\(")
            if place := next((place for place in v.ev.mentions(root) if misused.search(place.text)), None):
                return Diagnostic(f"{root} needs square brackets: {root}[...]", place)
        candidates = [*map(str, v.declared), *map(str, v.ev.user_symbols()), *_VOCABULARY]
        return Diagnostic(f"{root} is not declared", location or v.ev.location, did_you_mean(root.name, candidates))

    def value(self, formula: Formula) -> Value:
        found = self._values.get(formula)
        if found is None:
            found = self._values[formula] = self._spell(formula)
        return found

    def _spell(self, formula: Formula) -> Value:
        op, args = formula.op, formula.args
        if op == "number":
            return args[0]  # type: ignore[no-any-return]
        if op == "symbol":
            return self._v.spellings[args[0]]
        if op == "unknown":
            return self._v.unknown[formula].value
        if op in ("I", "pi"):
            return Complex(0, 1) if op == "I" else s.Pi
        values = [self.value(arg) for arg in args]
        if op in ("add", "mul"):
            return plus(values) if op == "add" else times(values)
        if op == "pow":
            return power(values[0], values[1])
        if op in f.CONDITIONALS:
            return Symbol("If")(Symbol("Less" if op == "if_less" else "Equal")(*values[:2]), *values[2:])
        return self._v.ev.evaluate(_SPELLINGS[op](*values))

    def is_scalar(self, value: Value) -> bool:
        """Whether this is built of numbers and declared parameters with all their indices."""
        if isinstance(value, Symbol):
            return value in self._v.scalars or value in _CONSTANTS
        if not isinstance(value, Expr):
            return not isinstance(value, str)
        if not isinstance(value.head, Symbol):
            return False
        if value in self._v.properties:
            return True
        if value.head.name in FUNCTION_NAMES:
            return all(map(self.is_scalar, value.args))
        tensor = self._v.tensors.get(value.head)
        if tensor is not None:
            return tensor.rank == len(value.args) and s.OPEN not in value.args
        return (
            has_head(value, s.Eps)
            or value.head in (s.IndexDelta, s.ME)
            or (value.head is s.PauliSigma and len(value.args) == 3)
        )


_VOCABULARY = """HC CC DC FS del Ga ProjM ProjP Eps ME IndexDelta PauliSigma Sig Dual anti left right Conjugate Sqrt
    Pi Sin Cos Tan Exp Log Abs""".split()  # noqa: SIM905
