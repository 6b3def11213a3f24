"""The hooks that frcore calls."""

from __future__ import annotations

from collections.abc import Iterator, Mapping
from pathlib import Path
from typing import Any

from fr_feynarts import pars
from fr_feynarts.check import check
from fr_feynarts.names import Names
from fr_feynarts.wolfram import string
from fr_feynarts.writer import Writer, stem
from frcore import Diagnostic, Interface, Model, Option, Output, Vertex, hookimpl


@hookimpl
def describe_interface() -> Interface:
    return Interface(
        name="feynarts",
        summary="Model, generic and parameter files for FeynArts and FormCalc",
        export_command="WriteFeynArtsOutput",
        write_ext_params_command="WriteFeynArtsExtParams",
        read_ext_params_command="ReadFeynArtsExtParams",
        folder_suffix="_FA",
        keeps_classes=True,
        options=(
            Option(
                name="coupling_rename",
                script_name="CouplingRename",
                default=True,
                help="Write gc1, gc2, ... for the couplings, and their formulas in M$FACouplings.",
            ),
            Option(
                name="generic_file",
                script_name="GenericFile",
                default=True,
                help="Write a generic file; without one, the couplings are for FeynArts' Lorentz.gen.",
            ),
            Option(
                name="dirac_indices",
                script_name="DiracIndices",
                default="Automatic",
                help="Give fermions explicit Dirac indices: True, False, or if there are four-fermion vertices.",
            ),
            Option(
                name="unitary_propagators",
                script_name="UnitaryPropagators",
                default=True,
                help="A massive vector for which no Goldstone boson interacts gets the propagator of unitary gauge.",
            ),
        ),
    )


@hookimpl
def check_model(model: Model, vertices: tuple[Vertex, ...], options: Mapping[str, Any]) -> Iterator[Diagnostic]:
    return check(model, vertices, options)


@hookimpl
def write_particles(model: Model, vertices: tuple[Vertex, ...], options: Mapping[str, Any], output: Output) -> None:
    # The classes share their file with the couplings, so they wait for write_vertices.
    output.scratch["writer"] = Writer(model, vertices, options, output)


@hookimpl
def write_ext_params(model: Model, output: Output) -> None:
    # The file also holds the values of the internal parameters, which change with the external ones.
    output.render(
        f"{stem(output)}.pars",
        "parameters.pars.jinja",
        package="fr_feynarts",
        name=string(model.name),
        version=pars.VERSION,
        lists=pars.lists(model, Names(model)),
    )


@hookimpl
def write_vertices(output: Output) -> None:
    output.scratch["writer"].write()


@hookimpl
def read_ext_params(model: Model, path: Path) -> Mapping[str, float]:
    return pars.read_values(model, path)
