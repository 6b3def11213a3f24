"""The three commands that each calculator interface gives to scripts."""

from __future__ import annotations

from typing import Any

from frcore.language import names as s
from frcore.language.commands.call import RULES_OPTIONS, Call
from frcore.language.conservation import warn_of_violations
from frcore.language.entries import flattened, text_of
from frcore.registry.interface import Interface
from frcore.rules.feynman import merge_vertices
from frcore.wolfram import Value


def run(call: Call, interface: Interface) -> Value:
    interpreter, name = call.interpreter, str(call.expr.head)
    model, folder = call.theory.model, interpreter.default_folder(interface.name)
    call.accept([*RULES_OPTIONS, "Output", "Input", *(option.script_name for option in interface.options)])
    options = _options(call, interface)
    if name == interface.write_ext_params_command:
        interpreter.registry.write_ext_params(interface.name, model, call.path("Output", folder), options)
    elif name == interface.read_ext_params_command:
        call.options.setdefault("Input", call.arguments[0] if call.arguments else s.Automatic)
        new = interpreter.registry.read_ext_params(interface.name, model, call.path("Input", folder), options)
        call.theory.update({p.name: p.value for p in new.external})
    else:
        flavours = call.flavours() if interface.keeps_classes else True
        selection = call.selection()
        vertices = interpreter.derive(call.lagrangian(), flavours, selection, call.conserved())
        if given := call.theory.vertex_lists.vertices(call.options["Input"]) if "Input" in call.options else ():
            warn_of_violations(call.theory, given, 0, call.conserved())
            merged = merge_vertices(model, [*vertices, *given], call.theory.expanded_kinds(flavours))
            vertices = tuple(vertex for vertex in merged if selection.allows_legs(vertex.legs))
        interpreter.write(interface.name, vertices, call.path("Output", folder), options)
    return s.Null


def _options(call: Call, interface: Interface) -> dict[str, Any]:
    options: dict[str, Any] = {}
    for option in interface.options:
        value = call.options.get(option.script_name, s.Automatic)
        if value is s.Automatic:
            continue
        if isinstance(option.default, bool):
            options[option.name] = (
                str(value) == "On" if str(value) in ("On", "Off") else call.flag(option.script_name, option.default)
            )
        elif isinstance(option.default, int):
            options[option.name] = call.integer(option.script_name)
        else:
            options[option.name] = ",".join(map(text_of, flattened(value)))
    return options
