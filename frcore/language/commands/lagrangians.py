"""Commands that rewrite a Lagrangian. Before a model is loaded they wait, like the operators."""

from __future__ import annotations

from collections.abc import Callable
from functools import lru_cache

from frcore.algebra.terms import Terms, fields_of
from frcore.language import names as s
from frcore.language.commands.call import RULES_OPTIONS, Call
from frcore.model.parameters import Orders
from frcore.wolfram import Expr, Symbol, Value, power, times
from frcore.wolfram.expr import has_head, operands


def _rewrite(call: Call, change: Callable[[Value], Value]) -> Value | None:
    def each(value: Value) -> Value:
        return value.with_args(map(each, value.args)) if has_head(value, s.List) else change(value)

    return each(call.argument()) if call.interpreter.is_loaded else None


def selected(call: Call, terms: Terms) -> Terms:
    """The terms that the selection options of a command allow."""
    if not call.options.keys() - {"FlavorExpand"}:
        return terms
    selection, theory = call.selection(min_particles=0), call.theory
    return {
        term: c for term, c in terms.items() if selection.allows_term(term) and selection.allows_legs(theory.legs(term))
    }


def ExpandIndices(call: Call) -> Value | None:
    def expand(value: Value) -> Value:
        theory = call.theory
        call.accept(RULES_OPTIONS)
        return theory.expression(selected(call, theory.expand(value, theory.index_kinds(call.flavours(default=True)))))

    return _rewrite(call, expand)


def OptimizeIndex(call: Call) -> Value | None:
    """Names summed indices alike in all terms, so that equal ones add up."""
    del call.arguments[1:]  # FeynRules takes names for the indices here
    return _rewrite(call, lambda value: call.theory.writer.expression(call.theory.closer.terms(value), "FR$i"))


def WeylToDirac(call: Call) -> Value | None:
    def convert(value: Value) -> Value:
        terms = call.theory.closer.terms(value)
        if any(head.spin == "W" for term in terms for head, _ in fields_of(term)):
            return call.theory.expression(call.theory.expand(value, frozenset(), physical=True))
        return value

    return _rewrite(call, convert)


def GetIntOrder(call: Call) -> Value | None:
    """The interaction orders of a product, as a product such as NP QED^2. FeynRules keeps it private; models use it."""
    if len(call.expr.args) != 1 or not call.interpreter.is_loaded:
        return None
    theory, factors = call.theory, operands(call.expr.args[0], s.Times)
    return _order_product(tuple([theory.orders(factor) for factor in factors if isinstance(factor, (Expr, Symbol))]))


@lru_cache(maxsize=4096)
def _order_product(orders: tuple[Orders, ...]) -> Value:
    return times([power(Symbol(name), order) for its in orders for name, order in its])
