"""`frcore plugins`."""

from __future__ import annotations

import argparse

from frcore.cli.terminal import Terminal
from frcore.errors import Report


def add_arguments(parser: argparse.ArgumentParser) -> None:
    """It takes none."""


def run(arguments: argparse.Namespace, terminal: Terminal) -> int:
    from frcore.registry import Registry

    report = Report(terminal.tell)
    interfaces = Registry(report).interfaces()
    if not interfaces and not report.warnings:
        terminal.say("No interface is installed. Each is a package of its own, such as fr-madgraph.")
    for name, interface in interfaces.items():
        commands = (interface.export_command, interface.write_ext_params_command, interface.read_ext_params_command)
        terminal.say(f"{name}: {interface.summary}\n    in scripts: {', '.join(commands)}")
        for option in interface.options:
            terminal.say(f"    --option {option.name}={option.default} ({option.script_name}): {option.help}")
    return 1 if report.warnings else 0
