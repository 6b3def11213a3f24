"""`WriteTeXOutput`."""

from __future__ import annotations

import re
from collections.abc import Iterable, Sequence
from pathlib import Path
from typing import TYPE_CHECKING

from frcore.formats.tex.document import document
from frcore.language import names as s
from frcore.language.commands.call import Call
from frcore.language.entries import flattened
from frcore.model.vertices import Vertex
from frcore.registry.output import Output
from frcore.wolfram import Value

if TYPE_CHECKING:
    from frcore.language.interpreter import Interpreter


def WriteTeXOutput(call: Call) -> Value:
    interpreter = call.interpreter
    call.require_script()
    call.accept(["Output", "PrintLagrangian"])
    lists = call.theory.vertex_lists
    vertices = [vertex for argument in call.arguments for vertex in lists.vertices(argument)]
    shown = flattened(call.options.get("PrintLagrangian"))
    if s.TRUE in shown:
        raise call.error("needs Lagrangians for PrintLagrangian, not True", "Write PrintLagrangian -> {L1, L2}.")
    lagrangians = [interpreter.checked_lagrangian(part, call.location) for part in shown if part is not s.FALSE]
    write(interpreter, vertices, call.path("Output", default_name(interpreter)), lagrangians)
    return s.Null


def default_name(interpreter: Interpreter) -> str:
    return (re.sub(r"[^\w.+-]+", "_", interpreter.theory.model.name).lstrip(".-") or "Model") + ".tex"


def write(interpreter: Interpreter, vertices: Iterable[Vertex], path: Path, lagrangians: Sequence[Value]) -> Path:
    """As in FeynRules, a name gets `.tex` if it lacks it."""
    output = Output(path.parent, interpreter.report)
    output.write(path.name.removesuffix(".tex") + ".tex", document(interpreter.theory.model, vertices, lagrangians))
    return output.commit()[0]
