"""The `frcore` command. Each subcommand is a module with `add_arguments(parser)` and `run(arguments, terminal)`."""

from __future__ import annotations

import argparse
import gc
import os
import re
import sys
from collections.abc import Sequence
from importlib import import_module

from frcore.cli.terminal import Terminal
from frcore.errors import FrcoreError

COMMANDS = {
    "export": "write a model for a calculator",
    "rules": "print the Feynman rules of a Lagrangian",
    "check": "check a Lagrangian: hermiticity, masses, charges, gauge invariance, anomalies",
    "run": "run a FeynRules script",
    "plugins": "list the installed calculator interfaces and their options",
}
BAD_INPUT, INTERNAL_ERROR, INTERRUPTED, BROKEN_PIPE = 1, 70, 130, 141


def main(argv: Sequence[str] | None = None) -> int:
    """Run a command line, and give its exit status."""
    words = list(sys.argv[1:] if argv is None else argv)
    if argv is None:
        # Expressions hold no cycles, and searching millions of them for one takes longer than making them.
        gc.set_threshold(2_000_000, 100, 100)
    terminal = Terminal()
    debug = bool(os.environ.get("FRCORE_DEBUG"))
    try:
        try:
            arguments = _parser(words).parse_args(words)
            debug = debug or arguments.debug
            status: int | None = import_module(f"{__name__}.{arguments.command}").run(arguments, terminal)
            return status or 0
        finally:
            terminal.clear()
            sys.stdout.flush()
    except BrokenPipeError:
        _abandon_output()
        return BROKEN_PIPE
    except (Exception, KeyboardInterrupt) as error:
        if debug:
            raise
        message, failure = _explain(error)
    finally:
        if argv is None:
            gc.freeze()  # spares the collection at exit
    # Outside the handler, so that what filled the memory has been released.
    try:
        terminal.tell(message)
        sys.stdout.flush()
    except OSError:
        _abandon_output()
    return failure


def _parser(words: Sequence[str]) -> argparse.ArgumentParser:
    parser = argparse.ArgumentParser(
        prog="frcore",
        description="Feynman rules from FeynRules model files, for MadGraph, CalcHEP, FeynArts and Sherpa.",
        epilog="For example: frcore export madgraph SM -L LSM -o ufo",
        allow_abbrev=False,
    )
    parser.add_argument("--version", action=_Version, nargs=0, help="show the version and exit")
    debug_help = "show the traceback of an error"
    parser.add_argument("--debug", action="store_true", help=debug_help)
    commands = parser.add_subparsers(dest="command", metavar="COMMAND", required=True)
    chosen = next((word for word in words if not word.startswith("-")), None)
    for name, summary in COMMANDS.items():
        description = f"{summary[0].upper()}{summary[1:]}."
        command = commands.add_parser(name, help=summary, description=description, allow_abbrev=False)
        if name == chosen:  # only its module is imported
            import_module(f"{__name__}.{name}").add_arguments(command)
            command.add_argument("--debug", action="store_true", default=argparse.SUPPRESS, help=debug_help)
    return parser


class _Version(argparse.Action):
    def __call__(self, parser: argparse.ArgumentParser, *_: object, **__: object) -> None:
        from importlib_metadata import version

        print(f"frcore {version('frcore')}")
        parser.exit()


def _explain(error: BaseException) -> tuple[str, int]:
    match error:
        case FrcoreError():
            return re.sub(r"raise Limits\.(\w+)", r"raise it with --limit \1=NUMBER", str(error)), BAD_INPUT
        case KeyboardInterrupt():
            return "interrupted", INTERRUPTED
        case MemoryError():
            return "error: out of memory\n  Export the Lagrangian in parts, or limit its vertices' legs.", BAD_INPUT
        case RecursionError():
            return "error: an expression is nested too deeply, or a definition refers to itself", BAD_INPUT
        case OSError():
            return f"error: {error.strerror or error}" + (f": {error.filename}" if error.filename else ""), BAD_INPUT
    cause = " ".join(str(error).split())[:200]
    return (
        f"internal error: {type(error).__name__}: {cause}\n"
        "  This is a fault in frcore. Run the command again with --debug, and report it with the model's files.",
        INTERNAL_ERROR,
    )


def _abandon_output() -> None:
    """Python flushes the streams again at exit, and would complain."""
    nowhere = os.open(os.devnull, os.O_WRONLY)
    for stream in (sys.stdout, sys.stderr):
        os.dup2(nowhere, stream.fileno())
