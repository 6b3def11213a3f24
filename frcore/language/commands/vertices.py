"""Commands that make and combine lists of vertices."""

from __future__ import annotations

from frcore.language.commands.call import RULES_OPTIONS, SELECTION_OPTIONS, Call
from frcore.rules.feynman import merge_vertices
from frcore.wolfram import Value


def FeynmanRules(call: Call) -> Value:
    call.accept(RULES_OPTIONS)
    vertices = call.interpreter.derive(call.lagrangian(), call.flavours(), call.selection())
    if call.flag("ScreenOutput", True):
        call.interpreter.evaluator.output("\n".join(map(str, vertices)))
    return call.theory.vertex_lists.expression(vertices)


def SelectVertices(call: Call) -> Value:
    call.accept(SELECTION_OPTIONS)
    if len(call.arguments) not in (1, 2):
        raise call.error("takes a list of vertices")
    if len(call.arguments) == 2:
        call.options["SelectParticles"] = call.arguments[1]
    selection, lists = call.selection(min_particles=0), call.theory.vertex_lists
    return lists.expression([v for v in lists.vertices(call.arguments[0]) if selection.allows_legs(v.legs)])


def MergeVertices(call: Call) -> Value:
    lists = call.theory.vertex_lists
    return lists.expression(
        merge_vertices(call.theory.model, [v for arg in call.arguments for v in lists.vertices(arg)])
    )


def FlavorExpansion(call: Call) -> Value:
    theory = call.theory
    vertices = theory.vertex_lists.vertices(call.argument())
    return theory.vertex_lists.expression(merge_vertices(theory.model, vertices, theory.expanded_kinds(True)))
