"""`frcore run`."""

from __future__ import annotations

import argparse

from frcore.cli import loading
from frcore.cli.terminal import Terminal


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("script", metavar="SCRIPT", help="a FeynRules script in plain text, such as export.m")
    loading.add_interpreter_arguments(parser)


def run(arguments: argparse.Namespace, terminal: Terminal) -> None:
    interpreter = loading.start(arguments, terminal)
    try:
        interpreter.run_script(arguments.script)
    finally:
        # What was written before a failure stays written, so say so.
        loading.summarise(interpreter, terminal)
    if arguments.script.endswith(".fr") and not interpreter.is_loaded:
        interpreter.report.note(f"{arguments.script} looks like a model, not a script; see `frcore export --help`")
