"""`frcore rules`."""

from __future__ import annotations

import argparse
import re
from pathlib import Path
from typing import TYPE_CHECKING

from frcore.cli import loading
from frcore.cli.terminal import Terminal
from frcore.errors import FrcoreError, did_you_mean

if TYPE_CHECKING:
    from collections.abc import Sequence

    from frcore.language.theory import Theory
    from frcore.model.model import Model
    from frcore.model.vertices import Vertex
    from frcore.rules.selection import Selection

_FORMATS = ("text", "json", "tex")


def add_arguments(parser: argparse.ArgumentParser) -> None:
    loading.add_model_arguments(parser)
    loading.add_flavour_argument(parser)
    parser.add_argument("--format", choices=_FORMATS, help="by default text, or what the suffix of --output says")
    parser.add_argument("-o", "--output", metavar="FILE", help="write to a file instead of standard output")
    group = parser.add_argument_group("selection", "FIELDS are symbols of the Lagrangian, such as ebar,e,A.")
    group.add_argument("--min-particles", type=int, default=3, metavar="N", help="at least N legs; by default 3")
    group.add_argument("--max-particles", type=int, metavar="N", help="at most N legs")
    group.add_argument("--min-canonical-dimension", type=int, metavar="N", help="operators of at least this dimension")
    group.add_argument("--max-canonical-dimension", type=int, metavar="N", help="operators of at most this dimension")
    for flag, meaning in (
        ("--select-particles", "the vertex with exactly these legs; give it again for another"),
        ("--contains", "vertices with all of these"),
        ("--free", "vertices with none of these"),
    ):
        group.add_argument(flag, action="append", default=[], metavar="FIELDS", help=meaning)


def run(arguments: argparse.Namespace, terminal: Terminal) -> None:
    from frcore.registry.output import Output

    path = Path(arguments.output) if arguments.output else None
    if path and path.suffix == ".fr":
        raise FrcoreError(f"-o names the model file {path}", hint="Rules go to a .txt, .json or .tex file.")
    interpreter = loading.start(arguments, terminal)
    lagrangian = loading.load(interpreter, arguments)
    vertices = interpreter.derive(lagrangian, loading.flavours(arguments), _selection(interpreter.theory, arguments))
    interpreter.report.raise_errors()
    text = _formatted(arguments.format or (path.suffix[1:] if path else ""), interpreter.theory.model, vertices)
    count = f"{len(vertices):,} {'vertex' if len(vertices) == 1 else 'vertices'}"
    if path:
        output = Output(path.parent, interpreter.report)
        output.write(path.name, text)
        output.commit()
        terminal.say(f"wrote {count} to {path}")
    else:
        if text:
            terminal.say(text.removesuffix("\n"))
        terminal.tell(count)


def _formatted(kind: str, model: Model, vertices: Sequence[Vertex]) -> str:
    if kind == "json":
        from frcore.formats.rules_json import format_rules

        return format_rules(model, vertices)
    if kind == "tex":
        from frcore.formats.tex.document import document

        return document(model, vertices)
    from frcore.formats.listing import listing

    return listing(vertices)


def _selection(theory: Theory, arguments: argparse.Namespace) -> Selection:
    from frcore.rules.selection import Selection

    known = {symbol.name: field.head.class_name for symbol, field in theory.vocabulary.fields.items()}
    symbols = {p.antiname: p.symbol + "bar" for p in theory.model.particles}
    symbols |= {p.name: p.symbol for p in theory.model.particles}

    def fields(flag: str, *lists: str) -> tuple[str, ...]:
        names = tuple(name for text in lists for name in re.findall(r"[^\s,{}]+", text))
        if lists and not names:
            raise FrcoreError(f"{flag} names no field")
        for name in names:
            if name not in known:
                hint = f"Did you mean {symbols[name]}?" if name in symbols else did_you_mean(name, known)
                raise FrcoreError(f"{flag} names {name}, which is no field of {theory.model.name}", hint=hint)
            if theory.by_name[known[name]].unphysical:
                raise FrcoreError(f"{flag} names {name}, which is unphysical, and so is in no vertex")
        return names

    if arguments.min_particles < 1:
        raise FrcoreError(f"--min-particles must be at least 1, not {arguments.min_particles}")
    if arguments.max_particles is not None and arguments.max_particles < arguments.min_particles:
        message = f"--max-particles is {arguments.max_particles}, below --min-particles, {arguments.min_particles}"
        raise FrcoreError(message)
    return Selection(
        min_particles=arguments.min_particles,
        max_particles=arguments.max_particles,
        min_canonical_dimension=arguments.min_canonical_dimension,
        max_canonical_dimension=arguments.max_canonical_dimension,
        select_particles=tuple(fields("--select-particles", text) for text in arguments.select_particles) or None,
        contains=fields("--contains", *arguments.contains),
        free=fields("--free", *arguments.free),
    )
