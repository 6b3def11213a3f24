"""The operators of a Lagrangian: `del`, `DC`, `FS`, `HC` and their kin.

They act as soon as a model is declared, because files apply rules to their results. Until then nothing tells a
field from a parameter, and they wait.
"""

from __future__ import annotations

from collections.abc import Callable
from fractions import Fraction
from typing import TYPE_CHECKING

from frcore.algebra.lorentz import parity
from frcore.errors import FrcoreError
from frcore.language import names as s
from frcore.language.groups import Group
from frcore.language.scalars import FUNCTION_NAMES
from frcore.language.vocabulary import FieldSymbol
from frcore.wolfram import Complex, Evaluator, Expr, Symbol, Value, power, times
from frcore.wolfram.expr import has_head, is_call, list_of, operands, root_symbol
from frcore.wolfram.printer import brief

if TYPE_CHECKING:
    from frcore.language.theory import Theory

_I = Complex(0, 1)
_PAULI: dict[int, tuple[tuple[Value, Value], tuple[Value, Value]]] = {
    1: ((0, 1), (1, 0)),
    2: ((0, Complex(0, -1)), (_I, 0)),
    3: ((1, 0), (0, -1)),
}
_DIRAC = frozenset(map(Symbol, ("Ga", "ProjM", "ProjP", "Sig", "si", "sibar", "SlashedP", "TensDot")))
_OTHER_PROJECTOR: dict[Value, Value] = {s.ProjM: s.ProjP, s.ProjP: s.ProjM}


class Operators:
    def __init__(self, evaluator: Evaluator) -> None:
        self.theory: Theory | None = None
        self._ev = evaluator
        self._constants: dict[Value, bool] = {}
        for name, function in {
            "del": self._del,
            "DC": self._covariant_derivative,
            "FS": self._field_strength,
            "HC": self._hc,
            "anti": lambda _, e: s.HC(*e.args) if self.theory else None,
            "CC": lambda _, e: e.args[0].args[0] if len(e.args) == 1 and is_call(e.args[0], s.CC, 1) else None,
            "PauliSigma": _pauli,
            "Eps": _epsilon,
            "IndexDelta": lambda _, e: (
                int(e.args[0] == e.args[1]) if len(e.args) == 2 and _are_integers(e.args) else None
            ),
            "Index": lambda _, e: e.args[1] if len(e.args) == 2 and isinstance(e.args[1], int) else None,
            "K3": _k3,
            "K3bar": _k3,
        }.items():
            evaluator.define(name, function)
        evaluator.extend("Dot", self._dot)
        evaluator.define_subvalue(
            "CC", lambda _, e: s.CC(Expr(e.head.args[0], e.args, e.pos)) if is_call(e.head, s.CC, 1) else None
        )
        evaluator.define_subvalue("Dual", self._dual)
        evaluator.define_subvalue("HC", self._hc_with_indices)
        evaluator.is_real = self._is_real

    def use(self, theory: Theory | None) -> None:
        """Act for this model from now on. What has waited for it is evaluated again when it is next used."""
        self.theory, self._constants = theory, {}
        self._ev.invalidate()

    def _is_real(self, value: Value) -> bool:
        if self.theory is None:
            return False
        v = self.theory.vocabulary
        if value in v.scalars:
            return v.scalars[value].is_real
        if not isinstance(value, Expr) or not isinstance(value.head, Symbol):
            return False
        tensor = v.tensors.get(value.head)
        if tensor is not None:
            return (
                tensor.conjugate is tensor and not tensor.transposes and not self.theory.definitions.defines(value.head)
            )
        return value.head in (s.Eps, s.IndexDelta, s.ME)

    def _is_constant(self, value: Value) -> bool:
        """Whether this surely holds no field."""
        if not isinstance(value, Expr | Symbol):
            return True
        if self.theory is None:
            return False
        known = self._constants.get(value)
        if known is None:
            root = root_symbol(value)
            if isinstance(value, Expr) and (str(value.head) in FUNCTION_NAMES or value.head is s.Dot):
                known = all(map(self._is_constant, value.args))
            else:
                known = root in _DIRAC or root is s.PauliSigma or root in self.theory.vocabulary.tensors
                known = known or self.theory.scalars.is_scalar(value)
            self._constants[value] = known
        return known

    def _linear(self, value: Value, apply: Callable[[Value], Value]) -> Value | None:
        """A derivative of a list, a sum, a constant or a multiple; None for anything else."""
        if has_head(value, s.List) or has_head(value, s.Plus):
            return value.with_args(map(apply, value.args))
        if self._is_constant(value):
            return 0
        if has_head(value, s.Times):
            constants = [factor for factor in value.args if self._is_constant(factor)]
            if constants:
                return times([*constants, apply(times(f for f in value.args if not self._is_constant(f)))])
        return None

    def _del(self, _: Evaluator, expr: Expr) -> Value | None:
        if len(expr.args) != 2:
            return None
        return self._linear(expr.args[0], lambda part: expr.with_args((part, expr.args[1])))

    def _dot(self, _: Evaluator, expr: Expr) -> Value | None:
        """Parameters leave a chain, so that Expand, Series and Coefficient see them."""
        if self.theory is None or any(has_head(arg, s.List) for arg in expr.args):
            return None
        is_scalar = self.theory.scalars.is_scalar
        outside: list[Value] = []
        inside: list[Value] = []
        for k, arg in enumerate(expr.args):
            if has_head(arg, s.Plus) and not is_scalar(arg):
                return s.Plus(*(expr.with_args((*expr.args[:k], term, *expr.args[k + 1 :])) for term in arg.args))
            rest: list[Value] = []
            for factor in operands(arg, s.Times):
                (outside if is_scalar(factor) else rest).append(factor)
            inside += [times(rest)] if rest else []
        if not outside:
            return None
        return Expr(s.Times, (*outside, *([expr.with_args(inside)] if len(inside) > 1 else inside)), expr.pos)

    def _sign(self) -> Value:
        sign = self._ev.evaluate(Symbol("FR$DSign"))
        if sign not in (1, -1):
            raise FrcoreError(f"FR$DSign must be 1 or -1, not {brief(sign)}", self._ev.assigned_at(Symbol("FR$DSign")))
        return sign

    def _field_strength(self, ev: Evaluator, expr: Expr) -> Value | None:
        """F^a_{μν} = ∂_μ A^a_ν - ∂_ν A^a_μ + g f^{abc} A^b_μ A^c_ν, with the sign of g set by FR$DSign."""
        if self.theory is None or len(expr.args) < 3:
            return None
        boson, mu, nu, *rest = expr.args
        group = next((g for g in self.theory.groups if g.boson is boson and not g.abelian), None)
        if len(rest) == 3:
            interaction = rest[1:]
        elif group is not None and len(rest) != 1:
            return None  # it is an error only in a Lagrangian that is used
        else:
            interaction = [group.structure_constant, group.coupling] if group else []

        def field(*indices: Value) -> Expr:
            return Expr(boson, indices, expr.pos)

        own = rest[:1] if interaction else rest
        terms: list[Value] = [s.DEL(field(nu, *own), mu), s.Times(-1, s.DEL(field(mu, *own), nu))]
        if interaction:
            b, c = ev.unique("a"), ev.unique("a")
            terms.append(
                s.Times(self._sign(), interaction[1], Expr(interaction[0], (rest[0], b, c)), field(mu, b), field(nu, c))
            )
        return Expr(s.Plus, tuple(terms), expr.pos)

    def _dual(self, ev: Evaluator, expr: Expr) -> Value | None:
        if self.theory is None or not is_call(expr.head, Symbol("Dual"), 1) or len(expr.args) < 3:
            return None
        boson, mu, nu, *rest = expr.args
        rho, sigma = ev.unique("mu"), ev.unique("mu")
        strength = ev.evaluate(Expr(expr.head.args[0], (boson, rho, sigma, *rest), expr.pos))
        # It must be a sum: the square of a product would be ε² F².
        terms = [s.Times(Fraction(1, 2), s.Eps(mu, nu, rho, sigma), term) for term in operands(strength, s.Plus)]
        return Expr(s.Plus, tuple(terms), expr.pos)

    def _covariant_derivative(self, _: Evaluator, expr: Expr) -> Value | None:
        """D_μ = ∂_μ - i g A^a_μ T^a, with the sign of g set by FR$DSign."""
        if self.theory is None or len(expr.args) != 2:
            return None
        value, mu = expr.args

        def derivative(part: Value) -> Value:
            return expr.with_args((part, mu))

        if (linear := self._linear(value, derivative)) is not None:
            return linear
        if (product := _leibniz(value, derivative)) is not None:
            return product
        core: Value = value
        derivatives: list[Value] = []
        while isinstance(core, Expr) and core.head is s.DEL and len(core.args) == 2:
            derivatives.insert(0, core.args[1])
            core = core.args[0]
        root = core.head if isinstance(core, Expr) else core
        field = self.theory.vocabulary.fields.get(root) if isinstance(root, Symbol) else None
        if field is None:
            inner = _leibniz(core, lambda part: s.DEL(part, derivatives[0])) if derivatives else None
            return None if inner is None else derivative(_differentiated(inner, derivatives[1:]))
        args = core.args if isinstance(core, Expr) else ()

        def with_indices(indices: tuple[Value, ...]) -> Value:
            return _differentiated(Expr(root, indices, expr.pos) if indices else root, derivatives)

        terms = [
            term for group in self.theory.groups for term in self._gauge_terms(group, field, args, with_indices, mu)
        ]
        return Expr(s.Plus, (Expr(s.DEL, (value, mu), expr.pos), s.Times(self._sign(), s.Plus(*terms))), expr.pos)

    def _gauge_terms(
        self,
        group: Group,
        field: FieldSymbol,
        args: tuple[Value, ...],
        with_indices: Callable[[tuple[Value, ...]], Value],
        mu: Value,
    ) -> list[Value]:
        assert self.theory is not None
        head = field.head
        factor = s.Times(_I if head.anti else Complex(0, -1), group.coupling)
        if group.abelian:
            charge = self.theory.by_name[head.class_name].charges.get(group.charge.name if group.charge else "", 0)
            return [s.Times(factor, charge, group.boson(mu), with_indices(args))] if charge != 0 else []
        terms: list[Value] = []
        for k, kind in enumerate(head.slots):
            if kind != group.adjoint and kind not in group.representations:
                continue
            a, j = self._ev.unique("a"), self._ev.unique("j")
            place = k - (0 <= field.flavour_slot < k)
            own: Value = field.member if k == field.flavour_slot else args[place] if place < len(args) else s.OPEN
            if kind == group.adjoint:
                weight, matrix = group.coupling, group.structure_constant(own, a, j)
            else:
                weight, matrix = factor, group.representations[kind](*((a, j, own) if head.anti else (a, own, j)))
            if k == field.flavour_slot:
                members = range(1, self.theory.vocabulary.size(kind) + 1)
                symbols = [self.theory.vocabulary.field_symbols[head, n] for n in members]
                swap = [
                    self._ev.rules([s.Rule(j, n), s.Rule(symbols[field.member - 1], symbols[n - 1])]) for n in members
                ]
                rotated: Value = s.Plus(*(rules.replace_all(s.Times(matrix, with_indices(args))) for rules in swap))
            elif own is s.OPEN:
                rotated = s.ACT(matrix, s.Index(Symbol(kind), j), with_indices(args))
            else:
                rotated = s.Times(matrix, with_indices((*args[:place], j, *args[place + 1 :])))
            terms.append(s.Times(weight, group.boson(mu, a), rotated))
        return terms

    def _hc(self, _: Evaluator, expr: Expr) -> Value | None:
        if len(expr.args) != 1:
            return None
        value = expr.args[0]
        if has_head(value, s.List):
            rows = [row.args for row in value.args if has_head(row, s.List)]
            if len(rows) == len(value.args) and len(set(map(len, rows))) == 1:
                return list_of(list_of(map(s.HC, column)) for column in zip(*rows, strict=True))
            return value.with_args(map(s.HC, value.args))
        if self.theory is None and isinstance(value, Expr | Symbol):
            return None
        result = self._conjugate(value, {})
        return None if result == expr else result

    def _hc_with_indices(self, _: Evaluator, expr: Expr) -> Value | None:
        name = expr.head.args[0] if is_call(expr.head, s.HC, 1) else None
        if self.theory is None or not isinstance(name, Symbol) or name not in self.theory.vocabulary.tensors:
            return None
        if len(expr.args) > 1:
            message = f"as in FeynRules, {brief(expr)} conjugates the component, and does not transpose {name}"
            self.theory.report.warn(
                message, expr.pos, "Write Conjugate[...] with the indices in the order that you mean."
            )
        return s.Conjugate(Expr(name, expr.args, expr.pos))

    def _conjugate(self, value: Value, known: dict[Value, Value]) -> Value:
        if isinstance(value, Complex):
            return Complex(value.re, -value.im)
        if not isinstance(value, Expr | Symbol):
            return value
        if isinstance(value, Expr) and value.head in (s.Plus, s.Times):
            return value.with_args([self._conjugate(arg, known) for arg in value.args])
        if value not in known:
            known[value] = self._conjugate_factor(value, known)
        return known[value]

    def _conjugate_factor(self, value: Expr | Symbol, known: dict[Value, Value]) -> Value:
        assert self.theory is not None
        v = self.theory.vocabulary
        head, args = (value.head, value.args) if isinstance(value, Expr) else (value, ())

        def rebuilt(new_head: Value, new_args: tuple[Value, ...]) -> Value:
            return Expr(new_head, new_args, value.pos) if isinstance(value, Expr) else new_head

        if isinstance(head, Symbol) and head in v.fields:
            form, _, member = v.fields[head]
            return rebuilt(
                v.field_symbols[form.conjugate.flipped if form.spin == "W" else form.conjugate, member], args
            )
        if head in (s.Dot, s.TensDot):
            return rebuilt(head, tuple(self._conjugate(arg, known) for arg in reversed(args)))
        if head in (s.DEL, s.DC, s.CC, s.left, s.right) and args:
            return rebuilt(head, (self._conjugate(args[0], known), *args[1:]))
        if head is s.ACT and len(args) == 3:
            return rebuilt(head, (self._conjugate(args[0], known), args[1], self._conjugate(args[2], known)))
        if head is s.Power and isinstance(args[1], int):
            return rebuilt(head, (self._conjugate(args[0], known), args[1]))
        if head is s.HC and len(args) == 1:
            return args[0]
        if has_head(head, s.TensDot) and len(args) == 2:
            return rebuilt(self._conjugate(head, known), args[::-1])
        if head in _DIRAC:
            own = 2 if str(head) == "Sig" else len(args) % 2
            # γ0 (γ^μ P_L)† γ0 = γ^μ P_L, but γ0 P_L† γ0 = P_R.
            new_head = _OTHER_PROJECTOR[head] if head in _OTHER_PROJECTOR and not own else head
            matrix = rebuilt(new_head, (*args[:own], *args[own:][::-1]))
            return s.Times(-1, matrix) if head is s.Ga and args[:1] == (5,) else matrix
        tensor = v.tensors.get(head) if isinstance(head, Symbol) else None
        if head is s.PauliSigma or (tensor is not None and tensor.transposes):
            return (
                rebuilt(head, (*args[:-2], *args[-2:][::-1])) if len(args) == (tensor.rank if tensor else 3) else value
            )
        if tensor is not None and tensor.role == "tensor" and len(args) == tensor.rank:
            return rebuilt(Symbol(tensor.conjugate.name), args)
        return s.Conjugate(value) if self.theory.scalars.is_scalar(value) else s.HC(value)


def _differentiated(value: Value, indices: list[Value]) -> Value:
    for index in indices:
        value = s.DEL(value, index)
    return value


def _leibniz(value: Value, derivative: Callable[[Value], Value]) -> Value | None:
    if has_head(value, s.Times) or has_head(value, s.Dot):
        parts = value.args
        return s.Plus(
            *(value.with_args((*parts[:k], derivative(parts[k]), *parts[k + 1 :])) for k in range(len(parts)))
        )
    if is_call(value, s.Power, 2) and isinstance(value.args[1], int):
        return s.Times(value.args[1], power(value.args[0], value.args[1] - 1), derivative(value.args[0]))
    if isinstance(value, Expr) and value.head in (s.CC, s.left, s.right, s.Conjugate, s.ACT) and value.args:
        return value.with_args((*value.args[:-1], derivative(value.args[-1])))
    return None


def _are_integers(values: tuple[Value, ...]) -> bool:
    return all(isinstance(value, int) for value in values)


def _pauli(_: Evaluator, expr: Expr) -> Value | None:
    a, *rest = expr.args or (0,)
    if not _are_integers(expr.args) or a not in _PAULI or not isinstance(a, int):
        return None
    if not rest:
        return list_of(map(list_of, _PAULI[a]))
    i, j = rest[0], rest[-1]
    return (
        _PAULI[a][i - 1][j - 1]
        if len(rest) == 2 and isinstance(i, int) and isinstance(j, int) and {i, j} <= {1, 2}
        else None
    )


def _epsilon(_: Evaluator, expr: Expr) -> Value | None:
    if not expr.args or not _are_integers(expr.args):
        return None
    return parity(expr.args) if len(set(expr.args)) == len(expr.args) else 0


def _k3(_: Evaluator, expr: Expr) -> Value:
    return times([power(2, Fraction(-1, 2)), Expr(s.Eps, expr.args, expr.pos)])
