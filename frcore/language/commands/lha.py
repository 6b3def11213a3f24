"""Commands that read and write parameter cards, and restrict a model to what a card needs."""

from __future__ import annotations

from pathlib import Path

from frcore.formats.slha import format_card, read_card
from frcore.language import names as s
from frcore.language.commands.call import Call
from frcore.registry.transaction import replace_files
from frcore.wolfram import Value, input_form
from frcore.wolfram.printer import brief


def ReadLHAFile(call: Call) -> Value:
    call.accept(["Input", "ScreenOutput"])
    name = call.argument() if call.arguments else call.options.get("Input", "LHAFile.dat")
    if not isinstance(name, str):
        raise call.error(f"needs a file name in quotes, not {brief(name)}")
    model = call.theory.model
    values = read_card(call.interpreter.find(name, ".dat")).values_for(model)
    if missing := [p.name for p in model.external if p.name not in values]:
        names = ", ".join(missing[:8]) + f" and {len(missing) - 8} more" * (len(missing) > 8)
        call.interpreter.report.warn(f"{name} has no value for {names}, which stay as they were", call.location)
    call.theory.update(values)
    return s.Null


def WriteLHAFile(call: Call) -> Value:
    _write(call, _output(call, "LHAFile.dat"), format_card(call.theory.model))
    return s.Null


def WriteRestrictionFile(call: Call) -> Value:
    """Sets to zero each parameter, external or internal, whose value is zero."""
    path = _output(call, "ZeroValues.rst")
    model, spellings = call.theory.model, call.theory.vocabulary.spellings
    names = [p.name for p in model.external] + [p.name for p in model.internal]
    rules = ",\n".join(f"  {input_form(spellings[name])} -> 0" for name in names if model.values[name] == 0)
    _write(call, path, f"(* The parameters whose value was zero. *)\nM$Restrictions = {{\n{rules}\n}};\n")
    return s.Null


def _output(call: Call, default: str) -> Path:
    call.require_script()
    if call.arguments:
        raise call.error("takes only options", f'Name the file with Output -> "{default}".')
    call.accept(["Output", "ScreenOutput"])
    return call.path("Output", default)


def _write(call: Call, path: Path, text: str) -> None:
    try:
        replace_files(path.parent, {path.name: text.encode()}, ())
    except OSError as error:
        raise call.error(f"cannot write {path}: {error.strerror}") from None
