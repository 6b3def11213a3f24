"""Scripts name the folders of the machine that they were written on. Here they run all the same."""

from __future__ import annotations

import os
import re
from pathlib import Path

from frcore.errors import FrcoreError
from frcore.language.commands.call import Call
from frcore.language.interpreter import LIBRARY
from frcore.wolfram import Value
from frcore.wolfram.printer import brief

_ABSOLUTE = re.compile(r"[/~]|[A-Za-z]:[\\/]")


def SetDirectory(call: Call) -> Value:
    """The folder in which frcore was started stands in for one that does not exist."""
    ev, report = call.interpreter.evaluator, call.interpreter.report
    name = call.argument() if call.arguments else "~"
    ev.directory_stack.append(ev.directory)
    if isinstance(name, str) and os.path.isdir(folder := ev.directory / os.path.expanduser(name)):
        ev.directory = Path(os.path.abspath(folder))
        return str(ev.directory)
    if isinstance(name, str) and _ABSOLUTE.match(name):
        report.note(f"there is no folder {brief(name)} here, so the script works in the current folder")
        ev.directory = Path.cwd()
    else:
        report.warn(f"there is no folder {brief(name)}, so the script stays in {ev.directory}", call.location)
    # Not $Failed, since scripts go on to build other paths from $FeynRulesPath.
    return name


def find_input(call: Call, name: str, suffix: str) -> Path:
    """A model or restriction file. If it does not exist, one of the same name nearby or in the library, with a note."""
    interpreter = call.interpreter
    if os.path.isfile(here := interpreter.evaluator.directory / name):
        return Path(os.path.abspath(here))
    try:
        return interpreter.find(name, suffix)
    except FrcoreError as missing:
        *folders, base = re.split(r"[\\/]", name)
        # A wrong name in a folder that exists is a slip, not a path of another machine.
        if folders and not (_ABSOLUTE.match(name) and not os.path.isdir(os.path.expanduser("/".join(folders) + "/"))):
            raise
        try:
            found = interpreter.find(base, suffix)
        except FrcoreError:
            found = LIBRARY / base
        if not os.path.isfile(found):
            raise missing from None
    shown = f"the bundled {found.name}" if found.parent == LIBRARY else found
    interpreter.report.note(f"there is no file {brief(name)}, so {shown} is loaded in its place")
    return found
