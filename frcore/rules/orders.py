"""Interaction orders of couplings."""

from __future__ import annotations

from collections.abc import Iterable

from frcore.algebra.formula import Formula
from frcore.algebra.networks import Network
from frcore.algebra.poly import Monomial
from frcore.algebra.structures import Rational
from frcore.model.model import Model
from frcore.model.parameters import Orders

_Counts = dict[str, Rational]


def _combined(parts: Iterable[tuple[Iterable[tuple[str, Rational]], Rational]]) -> _Counts:
    total: _Counts = {}
    for orders, exponent in parts:
        for name, order in orders:
            total[name] = total.get(name, 0) + order * exponent
    return {name: order for name, order in total.items() if order}


def _whole(counts: _Counts) -> Orders:
    return tuple(sorted((name, int(order)) for name, order in counts.items() if int(order)))


class OrderCounter:
    """Adds up the orders that parameters declare. As in FeynRules, none is inferred from a parameter's value."""

    def __init__(self, model: Model) -> None:
        self._model = model
        self._monomials: dict[Monomial, Orders] = {}

    def of_monomial(self, m: Monomial) -> Orders:
        orders = self._monomials.get(m)
        if orders is None:
            orders = self._monomials[m] = _whole(_combined((self._of(atom).items(), n) for atom, n in m.powers))
        return orders

    def with_tensors(self, orders: Orders, flavour: Network) -> Orders:
        tensors = [self._model.tensors[t.name].orders for t in flavour if t.name in self._model.tensors]
        return _whole(_combined((its, 1) for its in (orders, *tensors))) if tensors else orders

    def _of(self, formula: Formula) -> _Counts:
        op, args = formula.op, formula.args
        if op == "symbol":
            return dict(self._model.parameters[args[0]].orders)
        if op in ("conjugate", "re", "im", "abs", "mul"):
            return _combined((self._of(arg).items(), 1) for arg in args)
        if op == "pow" and args[1].op == "number":
            return _combined([(self._of(args[0]).items(), args[1].args[0])])
        if op == "add":
            # A sum under a root or in a denominator counts as its leading term.
            return min((self._of(arg) for arg in args), key=lambda counts: sum(counts.values()))
        return {}
