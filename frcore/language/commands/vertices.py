"""Commands that make, combine and simplify lists of vertices."""

from __future__ import annotations

from frcore.formats.listing import listing
from frcore.language.commands.call import RULES_OPTIONS, SELECTION_OPTIONS, Call
from frcore.language.entries import items
from frcore.language.vertex_lists import is_entry
from frcore.rules.feynman import merge_vertices
from frcore.rules.momentum import apply_momentum_conservation, momentum_replace
from frcore.wolfram import Value
from frcore.wolfram.printer import brief


def FeynmanRules(call: Call) -> Value:
    call.accept([*RULES_OPTIONS, "TeXOutput"])
    interpreter = call.interpreter
    vertices = interpreter.derive(call.lagrangian(), call.flavours(), call.selection(), call.conserved())
    if vertices and call.flag("ScreenOutput", True):
        interpreter.evaluator.output(listing(vertices).removesuffix("\n"))
    if isinstance(call.options.get("TeXOutput"), str):
        from frcore.language.commands import tex

        call.require_script()
        tex.write(interpreter, vertices, call.path("TeXOutput", ""), ())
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
    call.accept(())
    lists = call.theory.vertex_lists
    return lists.expression(
        merge_vertices(call.theory.model, [v for arg in call.arguments for v in lists.vertices(arg)])
    )


def FlavorExpansion(call: Call) -> Value:
    call.accept(["OptimizeFermionChains", "SaveVertices"])
    theory = call.theory
    vertices = theory.vertex_lists.vertices(call.argument())
    return theory.vertex_lists.expression(merge_vertices(theory.model, vertices, theory.expanded_kinds(True)))


def MomentumReplace(call: Call) -> Value:
    if len(call.arguments) != 2 or not is_entry(call.arguments[0]):
        raise call.error("takes one vertex, such as verts[[1]], and the number of a leg")
    (entry, leg), lists = call.arguments, call.theory.vertex_lists
    if not isinstance(leg, int) or not 1 <= leg <= len(items(items(entry)[0])):
        raise call.error(f"needs a leg from 1 to {len(items(items(entry)[0]))}, not {brief(leg)}")
    found = lists.with_place(entry, leg)
    return items(lists.expression([momentum_replace(call.theory.model, *found)]))[0] if found else entry


def ApplyMomentumConservation(call: Call) -> Value:
    given, lists = call.argument(), call.theory.vertex_lists
    result = lists.expression(apply_momentum_conservation(call.theory.model, lists.vertices(given)))
    return items(result)[0] if is_entry(given) and len(items(result)) == 1 else result
