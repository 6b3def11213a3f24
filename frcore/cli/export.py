"""`frcore export`."""

from __future__ import annotations

import argparse
from pathlib import Path

from frcore.cli import loading
from frcore.cli.terminal import Terminal
from frcore.errors import FrcoreError


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("target", metavar="TARGET", help="a calculator, such as madgraph; see `frcore plugins`")
    loading.add_model_arguments(parser)
    parser.add_argument("-o", "--output", metavar="DIR", help="the folder to write; by default named after the model")
    loading.add_pairs(parser, "--option", "set an option of the target; see `frcore plugins`")
    loading.add_flavour_argument(parser)
    parser.add_argument("--max-particles", type=int, metavar="N", help="leave out vertices with more than N legs")


def run(arguments: argparse.Namespace, terminal: Terminal) -> None:
    from frcore.rules.selection import Selection

    if arguments.max_particles is not None and arguments.max_particles < 3:
        raise FrcoreError(f"--max-particles must be at least 3, not {arguments.max_particles}")
    interpreter = loading.start(arguments, terminal)
    interface = interpreter.registry.interface(arguments.target)
    lagrangian = loading.load(interpreter, arguments)
    flavours = loading.flavours(arguments) if interface.keeps_classes else True
    vertices = interpreter.derive(lagrangian, flavours, Selection(max_particles=arguments.max_particles))
    if not vertices:
        raise FrcoreError("the Lagrangian gives no vertex, so nothing is written")
    folder = Path(arguments.output or interpreter.default_folder(interface.name))
    interpreter.write(interface.name, vertices, folder, dict(arguments.option))
    loading.summarise(interpreter, terminal)
