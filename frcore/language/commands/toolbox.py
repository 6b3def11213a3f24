"""Commands that pick terms out of a Lagrangian, and ask about fields. Before a model is loaded they wait."""

from __future__ import annotations

from collections.abc import Callable
from functools import partial

from frcore.language import names as s
from frcore.language import predicates
from frcore.language.commands.call import RULES_OPTIONS, Call
from frcore.language.sectors import sector
from frcore.wolfram import Symbol, Value
from frcore.wolfram.expr import boolean, list_of


def _terms(name: str, call: Call) -> Value | None:
    if not call.interpreter.is_loaded:
        return None
    call.accept([*RULES_OPTIONS, "Fields"])
    if "Fields" in call.options:
        call.options.setdefault("Contains", call.options["Fields"])
    return sector(call.theory, call.lagrangian(), name, call.flavours(), call.selection(min_particles=0))


GetKineticTerms = partial(_terms, "kinetic")
GetMassTerms = partial(_terms, "mass")
GetQuadraticTerms = partial(_terms, "quadratic")
GetInteractionTerms = partial(_terms, "interaction")


def SelectFieldContent(call: Call) -> Value | None:
    if len(call.arguments) != 2:
        raise call.error("takes a Lagrangian and a list such as {{G, G, G}, {G, G, G, G}}")
    contents = call.options["SelectParticles"] = call.arguments.pop()
    return 0 if contents == s.List() else _terms("all", call)


def _question(answer: Callable[[Call, Value], Value | None], call: Call) -> Value | None:
    return answer(call, call.expr.args[0]) if call.interpreter.is_loaded and len(call.expr.args) == 1 else None


def _index_list(call: Call, value: Value) -> Value | None:
    kinds = predicates.index_list(call.theory, value)
    return None if kinds is None else list_of(s.Index(Symbol(kind)) for kind in kinds)


def __getattr__(name: str) -> Callable[[Call], Value | None]:
    if name == "$IndList":
        return partial(_question, _index_list)
    if name == "MajoranaPhase":
        return partial(_question, lambda call, value: predicates.majorana_phase(call.theory, value))
    if name in predicates.PREDICATES:
        return partial(_question, lambda call, value: boolean(predicates.PREDICATES[name](call.theory, value)))
    raise AttributeError(name)
