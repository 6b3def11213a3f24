"""`frcore check`."""

from __future__ import annotations

import argparse

from frcore.cli import loading
from frcore.cli.terminal import Terminal
from frcore.errors import FrcoreError

NAMES = ("hermiticity", "kinetic-mixing", "mass-mixing", "normalisation", "masses", "charges", "gauge", "anomalies")
FAILED = 1


def add_arguments(parser: argparse.ArgumentParser) -> None:
    loading.add_model_arguments(parser)
    for flag, purpose in (("--only", f"run only this check: {', '.join(NAMES)}"), ("--skip", "leave this check out")):
        parser.add_argument(flag, action="append", default=[], choices=NAMES, metavar="CHECK", help=purpose)
    parser.add_argument("--max-particles", type=int, metavar="N", help="leave out terms with more than N fields")
    parser.add_argument("--all-terms", action="store_true", help="list every offending term, not only the first")


def run(arguments: argparse.Namespace, terminal: Terminal) -> int:
    """A check that cannot be decided fails only with --strict."""
    from frcore.language.checking import ALL, Checks
    from frcore.language.entries import flattened
    from frcore.rules.selection import Selection
    from frcore.wolfram import parse, plus
    from frcore.wolfram.expr import list_of

    names = [name for name in NAMES if name in (arguments.only or NAMES) and name not in arguments.skip]
    if not names:
        raise FrcoreError("--only and --skip leave no check to run")
    if arguments.max_particles is not None and arguments.max_particles < 3:
        raise FrcoreError(f"--max-particles must be at least 3, not {arguments.max_particles}")
    interpreter = loading.start(arguments, terminal)
    first = [loading.load(interpreter, arguments)]
    written = list_of(last for text in arguments.lagrangian for last in parse(text, "-L")[-1:])
    checks = Checks(
        interpreter,
        lambda: first.pop() if first else plus(flattened(interpreter.evaluator.evaluate(written))),
        written,
        Selection(min_particles=0, max_particles=arguments.max_particles),
    )
    statuses = set()
    for name in names:
        result = ALL[name](checks)
        terminal.say(result.text() if arguments.all_terms else result)
        statuses.add(result.status)
    interpreter.report.raise_errors()
    return FAILED if "failed" in statuses or (arguments.strict and "undecided" in statuses) else 0
