"""The hooks that frcore calls."""

from __future__ import annotations

from collections.abc import Iterator, Mapping
from pathlib import Path
from typing import Any

from fr_madgraph.check import check_madgraph, check_ufo
from fr_madgraph.writer import UfoWriter, without_particles
from frcore import Diagnostic, Interface, Model, Option, Output, Vertex, format_card, hookimpl, read_card

_CARD = "param_card.dat"
_NO_EFFECT = "Accepted for the sake of existing scripts; it has no effect."
_LEFTOVERS = {
    "restrict_default.dat": "applies it to the new model",
    "decays.py": "takes its widths for those of the new model",
}


@hookimpl
def describe_interface() -> Interface:
    return Interface(
        name="madgraph",
        summary="A UFO model for MadGraph5_aMC@NLO",
        export_command="WriteUFO",
        write_ext_params_command="WriteUFOExtParams",
        read_ext_params_command="ReadUFOExtParams",
        folder_suffix="_UFO",
        options=(
            Option(name="remove_ghosts", script_name="RemoveGhosts", default=False, help="Leave out the ghosts."),
            Option(
                name="negative_interaction_order",
                script_name="NegativeInteractionOrder",
                default="Automatic",
                help="A coupling with a negative order gets a note (Automatic), passes (True) or is an error (False).",
            ),
            Option(
                name="add_decays",
                script_name="AddDecays",
                default=False,
                help="Gives only a note, since MadGraph computes widths itself.",
            ),
            Option(name="simplify_decays", script_name="SimplifyDecays", default=False, help=_NO_EFFECT),
            Option(name="optimization", script_name="Optimization", default="Automatic", help=_NO_EFFECT),
            Option(name="debug", script_name="Debug", default=False, help=_NO_EFFECT),
            Option(name="dialog_box", script_name="DialogBox", default="Off", help=_NO_EFFECT),
        ),
    )


@hookimpl
def check_model(model: Model, vertices: tuple[Vertex, ...], options: Mapping[str, Any]) -> Iterator[Diagnostic]:
    model, vertices = _selected(model, vertices, options)
    yield from check_ufo(model, vertices)
    yield from check_madgraph(model, vertices, options["negative_interaction_order"])


@hookimpl
def write_particles(model: Model, vertices: tuple[Vertex, ...], options: Mapping[str, Any], output: Output) -> None:
    model, output.scratch["vertices"] = _selected(model, vertices, options)
    writer = output.scratch["writer"] = UfoWriter(model, output)
    writer.write_particles()


@hookimpl
def write_ext_params(model: Model, output: Output) -> None:
    output.write(_CARD, format_card(model))
    # MadGraph keeps a pickled model, and judges its age by file dates, which copying a folder resets.
    output.discard("*model.pkl")
    output.discard("*model_Feynman.pkl")
    if "writer" not in output.scratch:
        # MadGraph takes its defaults from parameters.py, so a new card alone would go unnoticed.
        UfoWriter(model, output).update_parameters()


@hookimpl
def write_int_params(output: Output) -> None:
    output.scratch["writer"].write_parameters()


@hookimpl
def write_vertices(options: Mapping[str, Any], output: Output) -> None:
    output.scratch["writer"].write_vertices(output.scratch["vertices"])
    for name, effect in _LEFTOVERS.items():
        if (output.folder / name).exists():
            message = f"{output.folder / name} is not from this export, and MadGraph {effect}"
            output.warn(message, hint="Delete it unless you want that.")
    if options["add_decays"]:
        output.note("AddDecays writes no decays.py: MadGraph computes a width itself when the card says Auto.")


@hookimpl
def read_ext_params(model: Model, path: Path) -> Mapping[str, float]:
    return read_card(path / _CARD if path.is_dir() else path).values_for(model)


def _selected(
    model: Model, vertices: tuple[Vertex, ...], options: Mapping[str, Any]
) -> tuple[Model, tuple[Vertex, ...]]:
    return (
        without_particles(model, vertices, lambda p: p.spin == "U") if options["remove_ghosts"] else (model, vertices)
    )
