"""The hooks that frcore calls."""

from __future__ import annotations

import shlex
from collections.abc import Iterator, Mapping
from pathlib import Path

from fr_madgraph import UfoWriter, check_ufo, without_particles

from fr_sherpa.adapt import class_name, completed, for_card, missing_particles, with_short_codes
from fr_sherpa.example import example_process
from fr_sherpa.formulas import SherpaPrinter
from fr_sherpa.limits import check_sherpa, is_unphysical, particle_obstacle, vertex_obstacle
from frcore import Diagnostic, Interface, Model, Output, Vertex, format_card, hookimpl, read_card

_CARD = "param_card.dat"


@hookimpl
def describe_interface() -> Interface:
    return Interface(
        name="sherpa",
        summary="A UFO model, a parameter card and a run card for Sherpa 3",
        export_command="WriteSHOutput",
        write_ext_params_command="WriteSHExtParams",
        read_ext_params_command="ReadSHExtParams",
        folder_suffix="_Sherpa",
    )


@hookimpl
def check_model(model: Model, vertices: tuple[Vertex, ...]) -> Iterator[Diagnostic]:
    yield from check_sherpa(*without_particles(model, vertices, is_unphysical))
    yield from check_ufo(*_supported(model, vertices))


@hookimpl
def write_particles(model: Model, vertices: tuple[Vertex, ...], output: Output) -> None:
    model, output.scratch["vertices"] = _supported(model, vertices)
    if missing := missing_particles(model):
        output.note(f"Sherpa needs {', '.join(p.name for p in missing)}, so they are added, with no interactions.")
    model = completed(model)
    writer = UfoWriter(model, output, subfolder=class_name(model), printer=SherpaPrinter(model))
    output.scratch["writer"] = writer
    writer.write_particles()


@hookimpl
def write_ext_params(model: Model, output: Output) -> None:
    # The compiled model reads the card at each run, so new values need nothing else.
    output.write(_CARD, format_card(for_card(model)))


@hookimpl
def write_int_params(output: Output) -> None:
    output.scratch["writer"].write_parameters()


@hookimpl
def write_vertices(model: Model, output: Output) -> None:
    vertices: tuple[Vertex, ...] = output.scratch["vertices"]
    # Sherpa uses only the first listing of a set of particles that it finds, and adds no sign for crossed lines.
    output.scratch["writer"].write_vertices(vertices, signed_lines=True)
    most_legs = max((len(vertex.legs) for vertex in vertices), default=0)
    command = f"Sherpa-generate-model {class_name(model)} --overwrite" + (
        f" --nmax {most_legs}" if most_legs > 4 else ""
    )
    output.render(
        "Sherpa.yaml",
        "Sherpa.yaml.jinja",
        package="fr_sherpa",
        name=class_name(model),
        command=command,
        card=_CARD,
        process=example_process(model, vertices),
    )
    output.note(f"To compile and run it: cd {shlex.quote(str(output.folder))} && {command} && Sherpa")


@hookimpl
def read_ext_params(model: Model, path: Path) -> Mapping[str, float]:
    card = read_card(path / _CARD if path.is_dir() else path)
    return card.values_for(model) | card.values_for(with_short_codes(model))


def _supported(model: Model, vertices: tuple[Vertex, ...]) -> tuple[Model, tuple[Vertex, ...]]:
    model, vertices = without_particles(model, vertices, lambda p: is_unphysical(p) or bool(particle_obstacle(p)))
    return model, tuple(vertex for vertex in vertices if not vertex_obstacle(vertex))
