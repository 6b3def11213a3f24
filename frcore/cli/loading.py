"""The arguments that subcommands share, and the way from them to a loaded model and its Lagrangian."""

from __future__ import annotations

import argparse
from pathlib import Path
from typing import TYPE_CHECKING

from frcore.cli.terminal import Terminal
from frcore.errors import FrcoreError, Report, did_you_mean

if TYPE_CHECKING:
    from frcore.language.interpreter import Interpreter
    from frcore.language.theory import Flavours
    from frcore.wolfram import Value


def pair(text: str) -> tuple[str, str]:
    """The type of an argument `NAME=VALUE`."""
    name, _, value = (part.strip() for part in text.partition("="))
    if not name or not value:
        raise argparse.ArgumentTypeError(f"expected NAME=VALUE, not {text!r}")
    return name, value


def add_pairs(parser: argparse.ArgumentParser, flag: str, help: str) -> None:
    parser.add_argument(flag, type=pair, action="append", default=[], metavar="NAME=VALUE", help=help)


def add_interpreter_arguments(parser: argparse.ArgumentParser) -> None:
    """For every subcommand that evaluates files."""
    parser.add_argument("--strict", action="store_true", help="make every warning an error")
    parser.add_argument("-j", "--jobs", type=int, metavar="N", help="processes for large models; by default one a core")
    add_pairs(parser, "--limit", "change a limit on the input, such as terms=5000000")


def add_model_arguments(parser: argparse.ArgumentParser) -> None:
    """For the subcommands that take `FILE... -L EXPR`."""
    parser.add_argument("files", nargs="+", metavar="FILE", help="model files in order, or a bundled model such as SM")
    parser.add_argument(
        "-L",
        "--lagrangian",
        action="append",
        required=True,
        metavar="EXPR",
        help='the Lagrangian, such as "LSM + LNP"; several are added',
    )
    add_pairs(parser, "--set", "after loading, set a switch or an external parameter: FeynmanGauge=False, MH=130")
    add_pairs(parser, "--preset", "set a switch before loading")
    parser.add_argument(
        "--restrict",
        action="append",
        default=[],
        metavar="FILE",
        help="apply a restriction file, or the bundled Massless or DiagonalCKM",
    )
    parser.add_argument("--card", metavar="FILE", help="take the external parameters from a Les Houches card")
    add_interpreter_arguments(parser)


def add_flavour_argument(parser: argparse.ArgumentParser) -> None:
    parser.add_argument(
        "--flavor-expand",
        nargs="*",
        metavar="INDEX",
        help="write out these flavour indices, or with no name all, where vertices would be by class",
    )


def flavours(arguments: argparse.Namespace) -> Flavours:
    """The value of `FlavorExpand` that `--flavor-expand` asks for."""
    if arguments.flavor_expand is None:
        return False
    return [name for names in arguments.flavor_expand for name in names.split(",") if name] or True


def start(arguments: argparse.Namespace, terminal: Terminal) -> Interpreter:
    """An interpreter with no model yet."""
    from frcore.language.interpreter import Interpreter
    from frcore.wolfram import Limits

    limits = {}
    for name, value in arguments.limit:
        if name not in Limits._fields:
            hint = did_you_mean(name, Limits._fields) or f"The limits are {', '.join(Limits._fields)}."
            raise FrcoreError(f"there is no limit {name}", hint=hint)
        try:
            limits[name] = int(float(value))
        except (ValueError, OverflowError):
            limits[name] = 0
        if limits[name] < 1:
            raise FrcoreError(f"the limit {name} must be a positive whole number, not {value}")
    interpreter = Interpreter(
        Report(terminal.tell, strict=arguments.strict), Limits(**limits), terminal.progress, arguments.jobs
    )
    interpreter.evaluator.output = terminal.say
    return interpreter


def load(interpreter: Interpreter, arguments: argparse.Namespace) -> Value:
    """Load the model as the arguments say, and give the Lagrangian."""
    from frcore.cli.settings import Settings
    from frcore.language.entries import flattened
    from frcore.wolfram import plus

    settings = Settings(interpreter, arguments.lagrangian)
    for name, value in arguments.preset:
        settings.preset(name, value)
    if twice := [file for k, file in enumerate(arguments.files) if file in arguments.files[:k]]:
        raise FrcoreError(f"the model {twice[0]} is given twice")
    interpreter.load(*arguments.files)
    interpreter.restrict(*arguments.restrict)
    settings.check_presets()
    if arguments.card:
        settings.read_card(arguments.card)
    for name, value in arguments.set:
        settings.set(name, value)
    settings.check_switches()
    interpreter.report.raise_errors()
    for text in arguments.lagrangian:
        settings.check_product(text)
    parts = [interpreter.evaluator.run(text, "-L") for text in arguments.lagrangian]
    lagrangian = interpreter.checked_lagrangian(plus(term for part in parts for term in flattened(part)), None)
    interpreter.report.raise_errors()
    return lagrangian


def summarise(interpreter: Interpreter, terminal: Terminal) -> None:
    """One line for each export so far."""
    here = Path.cwd()
    for target, folder, count in interpreter.exports:
        shown = folder.relative_to(here) if folder.is_relative_to(here) else folder
        terminal.say(f"{target}: wrote {count:,} {'vertex' if count == 1 else 'vertices'} to {shown}")
